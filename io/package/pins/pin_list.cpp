#include "io/package/pins/pin_list.h"

#include <fmt/core.h>

#include "io/text/encoding.h"
#include "io/text/records.h"

namespace weft::package {

void PinList::add(Pin pin) {
    if (pins.size() == most_pins) Source{file, pin.line}.fail(fmt::format("more than the limit of {} pins", most_pins));
    if (!is_def && (pin.net == "-" || is_keyword(pin.net, "nc") || is_keyword(pin.net, "n/c"))) pin.net.clear();
    parts.try_emplace(pin.part, ListedPart{.line = pin.line});
    pins.push_back(std::move(pin));
}

ListFormat format_of_list(std::string_view text) {
    constexpr std::size_t looked_at = 1U << 16U;
    const std::vector<std::string_view> lines = words_of(text.substr(0, looked_at), "\r\n");
    for (const std::string_view line : lines) {
        const std::vector<std::string_view> words = words_of(line, " \t,\"");
        if (!words.empty() && is_keyword(words[0], "[database]")) return ListFormat::aif;
        if (words.size() >= 2 && is_keyword(words[0], "units") && is_keyword(words[1], "distance"))
            return ListFormat::def;
        if (words.size() == 3 && is_keyword(words[0], "design") && words[2] == ";") return ListFormat::def;
    }
    return ListFormat::table;
}

std::string plain_text_of(const TextFile& file) {
    const std::string recoded = recode_as_plain_text(file.text, file.name).value_or(file.text);
    std::string text;
    for (std::size_t k = 0; k < recoded.size(); ++k)
        if (recoded[k] != '\r' || recoded[k + 1] != '\n') text += recoded[k] == '\r' ? '\n' : recoded[k];
    return text;
}

}  // namespace weft::package

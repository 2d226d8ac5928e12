#include "io/picture/xml_text.h"

#include <fmt/core.h>

#include "io/picture/font.h"

namespace weft::picture {

std::string as_xml_text(std::string_view text) {
    std::string safe;
    while (!text.empty()) {
        const std::string_view before = text;
        const char32_t letter = take_letter(text);
        if (letter < U' ' || (letter >= replacement_letter && letter <= 0xffff))
            safe += "\xef\xbf\xbd";  // XML has no way to write these
        else if (letter == U'<' || letter == U'>' || letter == U'&' || letter == U'"')
            safe += fmt::format("&#{};", static_cast<std::uint32_t>(letter));
        else
            safe += before.substr(0, before.size() - text.size());
    }
    return safe;
}

}  // namespace weft::picture

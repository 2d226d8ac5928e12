#include "io/kicad/writing/writing.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "io/text/hash.h"

#include "io/kicad/versions.h"

namespace weft::pcb::kicad {

std::string millimetres(Nanometres length) {
    std::string text =
        fmt::format("{}{}.{:06}", length < 0 ? "-" : "", std::abs(length) / millimetre, std::abs(length) % millimetre);
    text.erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.')) text.pop_back();
    return text;
}

std::string place_text(Vec at) { return millimetres(at.x) + " " + millimetres(-at.y); }

std::string quoted_text(std::string_view text) {
    constexpr std::string_view special = "\"\\\n\r";
    constexpr std::string_view codes = "\"\\nr";
    std::string result = "\"";
    for (const char c : text) {
        const std::size_t code = special.find(c);
        result += code == std::string_view::npos ? std::string{c} : std::string{'\\', codes[code]};
    }
    return result + '"';
}

Uuids::Uuids(std::string_view seed) : numbers_(hash_of(seed)) {}

std::string Uuids::next() {
    const std::uint64_t high = numbers_();
    const std::uint64_t low = numbers_();
    return fmt::format("{:08x}-{:04x}-4{:03x}-{:04x}-{:012x}", high >> 32U, high >> 16U & 0xffffU, high & 0xfffU,
                       0x8000U | low >> 50U, low & 0xffff'ffff'ffffU);
}

void Splices::set_contents(const Node& list, std::string contents) {
    if (list.words.empty()) return append(list, contents);
    splices_.push_back({offset_of(list.words[0]), list.end, std::move(contents)});
}

void Splices::replace(const specctra::Word& word, std::string text) {
    splices_.push_back({offset_of(word), offset_of(word) + word.spelling.size(), std::move(text)});
}

void Splices::append(const Node& list, const std::string& item) {
    const std::size_t at = before_space(list.end);
    splices_.push_back({at, at, " " + item});
}

void Splices::remove(const Node& list) { splices_.push_back({before_space(start_of(list)), list.end + 1, ""}); }

std::string Splices::result() && { return result(0, text_.size()); }

std::string Splices::children_of(const Node& list) && {
    return result(before_space(start_of(list.children[0])), before_space(list.end));
}

std::string Splices::result(std::size_t from, std::size_t to) {
    std::stable_sort(splices_.begin(), splices_.end(),
                     [](const Splice& a, const Splice& b) { return a.from < b.from; });
    std::string result;
    std::size_t copied = from;
    for (const Splice& splice : splices_) {
        result.append(text_.substr(copied, splice.from - copied)).append(splice.text);
        copied = splice.to;
    }
    return result.append(text_.substr(copied, to - copied));
}

std::size_t Splices::offset_of(const specctra::Word& word) const {
    return static_cast<std::size_t>(word.spelling.data() - text_.data());
}

std::size_t Splices::start_of(const Node& list) const {
    std::size_t first = list.words.empty() ? list.end : offset_of(list.words[0]);
    if (!list.children.empty()) first = std::min(first, start_of(list.children[0]));
    return text_.rfind('(', first - 1);
}

std::size_t Splices::before_space(std::size_t offset) const {
    const std::size_t end = text_.find_last_not_of(" \t\r\n", offset - 1) + 1;
    // A comment must keep its line end.
    if (text_.substr(end, offset - end).find('\n') == std::string_view::npos) return end;
    const std::size_t line = text_.find_first_not_of(" \t", text_.rfind('\n', end - 1) + 1);
    return text_[line] == '#' ? offset : end;
}

void set_lock(const Node& item, bool locks, std::int64_t file_version, Splices& splices) {
    const bool has_status = file_version < version::kicad_6 && !item.is("footprint", "module");
    for (const specctra::Word& word : item.words)
        if (word.text == "locked") splices.replace(word, "");
    if (const Node& flag = item.one(has_status ? "status" : "locked")) splices.remove(flag);
    if (!locks) return;
    if (has_status || file_version >= version::kicad_8)
        return splices.append(item, has_status ? "(status 40000)" : "(locked yes)");
    const std::size_t at = splices.extent_of(item.children[0])[0];
    splices.replace(at, at, " locked");
}

}  // namespace weft::pcb::kicad

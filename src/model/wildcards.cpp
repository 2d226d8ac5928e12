#include "model/wildcards.h"

namespace weft {

/// Not fnmatch, to which the brackets of a bus and the backslash of an overbar mean something.
bool matches_wildcards(std::string_view pattern, std::string_view name, Case letters) {
    const auto folded = [&](char c) { return letters == Case::ignored && c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
    const auto after_character = [&](std::size_t at) {
        while (++at < name.size() && (static_cast<unsigned char>(name[at]) & 0xC0U) == 0x80U) {
        }
        return at;
    };
    std::size_t after_star = 0;
    std::size_t star_end = 0;
    std::size_t next = 0;
    for (std::size_t at = 0; at < name.size();) {
        const char wanted = next < pattern.size() ? pattern[next] : '\0';
        if (wanted == '*') {
            after_star = ++next;
            star_end = at;
        } else if (wanted == '?' || folded(wanted) == folded(name[at])) {
            at = wanted == '?' ? after_character(at) : at + 1;
            ++next;
        } else if (after_star > 0) {
            next = after_star;
            at = star_end = after_character(star_end);
        } else {
            return false;
        }
    }
    return pattern.find_first_not_of('*', next) == std::string_view::npos;
}

}  // namespace weft

#include "place/part_kinds.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <string_view>

namespace weft::placing {
namespace {

constexpr std::array<std::string_view, 11> connector_references{"j",    "p",   "cn", "con", "conn", "usb",
                                                                "jack", "hdr", "xs", "xp",  "sv"};
constexpr std::array<std::string_view, 10> connector_footprints{
    "conn", "header", "pinhead", "pinsocket", "socket_strip", "usb", "jack", "terminal", "rj45", "barrel"};

std::string in_lower_case(std::string text) {
    for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    return text;
}

/// `word` is in lower case.
bool starts_with_word(std::string_view text, std::string_view word) {
    const auto is_like = [](unsigned char own, char wanted) { return std::tolower(own) == wanted; };
    return std::ranges::equal(text.substr(0, word.size()), word, is_like);
}

/// Without its library.
std::string_view bare_footprint(const Part& part) {
    return std::string_view(part.footprint).substr(part.footprint.find(':') + 1);
}

/// Whether a word of the footprint's name starts so. The library's name, which may be the project's, does not count.
bool footprint_mentions(const Part& part, std::string_view word) {
    const std::string_view name = bare_footprint(part);
    for (std::size_t k = 0; k < name.size(); ++k)
        if ((k == 0 || std::isalnum(static_cast<unsigned char>(name[k - 1])) == 0) &&
            starts_with_word(name.substr(k), word))
            return true;
    return false;
}

}  // namespace

bool is_connector(const Part& part) {
    const std::string name = in_lower_case(part.name);
    const std::string letters = name.substr(0, name.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
    return std::count(connector_references.begin(), connector_references.end(), letters) != 0 ||
           starts_with_word(part.footprint, "connector") ||
           std::any_of(connector_footprints.begin(), connector_footprints.end(),
                       [&](std::string_view word) { return footprint_mentions(part, word); });
}

bool is_shield(const Part& part) { return footprint_mentions(part, "shield"); }

bool is_mounting(const Part& part) { return starts_with_word(bare_footprint(part), "mounting"); }

bool is_bare_via(const Part& part) {
    const bool is_unnamed =
        part.name.find_first_of("0123456789") == std::string::npos || part.name.find('*') != std::string::npos;
    return is_unnamed && part.pins.size() == 1 && part.pins[0].sides == both_sides;
}

}  // namespace weft::placing

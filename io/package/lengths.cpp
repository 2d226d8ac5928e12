#include "io/package/lengths.h"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <map>

#include "io/error.h"

namespace weft::package {

std::optional<double> unit_named(std::string_view word) {
    static const std::map<std::string, double, std::less<>> units{
        {"nm", 1},     {"nanometer", 1},    {"nanometre", 1},    {"um", 1e3},         {"µm", 1e3},
        {"μm", 1e3},   {"micron", 1e3},     {"micrometer", 1e3}, {"micrometre", 1e3}, {"mm", 1e6},
        {"cm", 1e7},   {"millimeter", 1e6}, {"millimetre", 1e6}, {"mil", 25'400},     {"thou", 25'400},
        {"in", 254e5}, {"inch", 254e5},     {"inche", 254e5}};
    std::string name = in_lower_case(word);
    if (name.size() > 3 && name.ends_with('s')) name.pop_back();
    const auto found = units.find(name);
    return found == units.end() ? std::nullopt : std::optional(found->second);
}

std::optional<double> number_in(std::string_view word) {
    if (word.starts_with('+')) word.remove_prefix(1);
    double number = 0;
    const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), number);
    return error == std::errc{} && stop == word.data() + word.size() && std::isfinite(number) ? std::optional(number)
                                                                                              : std::nullopt;
}

void Source::fail(std::string_view cause) const { throw InputError(file, line, cause); }

Nanometres Source::length(double number, double unit) const {
    if (!(std::abs(number * unit) <= most_coordinate))
        fail(fmt::format("{:g} mm is beyond the limit of {} mm", number * unit / pcb::millimetre,
                         most_coordinate / pcb::millimetre));
    return std::llround(number * unit);
}

Nanometres Source::length(std::string_view word, double unit, std::string_view what) const {
    const std::optional<double> number = number_in(word);
    if (!number)
        fail(fmt::format("expected a number for {}, found {}", what, word.empty() ? "nothing" : in_quotes(word)));
    return length(*number, unit);
}

Nanometres Source::size(std::string_view word, double unit, std::string_view what) const {
    const Nanometres found = length(word, unit, what);
    if (found <= 0) fail(fmt::format("expected a size above 0 for {}, found {}", what, in_quotes(word)));
    return found;
}

std::vector<std::string_view> words_of(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> words;
    for (std::size_t start = text.find_first_not_of(separators); start != std::string_view::npos;
         start = text.find_first_not_of(separators, start + words.back().size()))
        words.push_back(text.substr(start, text.find_first_of(separators, start) - start));
    return words;
}

std::string in_lower_case(std::string_view word) {
    std::string lower(word);
    for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return lower;
}

Figure rectangle(const Box& box) {
    return {{{box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}}}, true, 0};
}

Figure rectangle(Vec size) {
    const Vec half{size.x / 2, size.y / 2};
    return rectangle(Box{half - size, half});
}

Figure Placing::operator()(Figure figure) const {
    for (std::vector<Vec>& ring : figure.rings)
        for (Vec& point : ring) point = (*this)(point);
    return figure;
}

}  // namespace weft::package

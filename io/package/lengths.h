#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geom/figure.h"

namespace weft::package {

using pcb::Box;
using pcb::Figure;
using pcb::Nanometres;
using pcb::Vec;

inline constexpr double micrometre = 1000;
/// GDSII holds twice as much.
inline constexpr Nanometres most_coordinate = 1'000 * pcb::millimetre;
inline constexpr std::string_view unit_names = "nm, um, mm, cm, mil or inch";

/// In nanometres, by any of its usual names in any case.
std::optional<double> unit_named(std::string_view word);

/// Nothing unless all of the word is a finite number.
std::optional<double> number_in(std::string_view word);

/// Where a value was read, for messages.
struct Source {
    std::string file;
    std::size_t line = 0;

    [[noreturn]] void fail(std::string_view cause) const;
    Nanometres length(double number, double unit) const;
    /// `what` is the value's name.
    Nanometres length(std::string_view word, double unit, std::string_view what) const;
    /// Above 0.
    Nanometres size(std::string_view word, double unit, std::string_view what) const;
};

/// Parted by any of the separators, and none of them empty.
std::vector<std::string_view> words_of(std::string_view text, std::string_view separators = " \t\r");
std::string in_lower_case(std::string_view word);

Figure rectangle(const Box& box);
/// Round the origin.
Figure rectangle(Vec size);
/// Mirrored left to right if it is flipped, then turned anticlockwise, and then moved.
struct Placing {
    Vec at{};
    double degrees = 0;
    bool is_flipped = false;

    Vec operator()(Vec own) const { return at + pcb::rotated({is_flipped ? -own.x : own.x, own.y}, degrees); }
    Figure operator()(Figure figure) const;
};

}  // namespace weft::package

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/artwork.h"

namespace weft::artwork {

/// Finer holes are made by laser or by etching, and keep their exact sizes and places.
inline constexpr Nanometres least_bit = 50'000;

/// The holes that one bit drills, in order.
struct Tool {
    Nanometres diameter = 0;
    bool is_for_vias = false;
    std::vector<Hole> holes;
};

/// What one file drills.
struct DrillJob {
    Span span;
    bool is_plated = true;
    std::vector<Tool> tools;
    bool is_partial = false;  ///< the span has further holes, of unknown size
    bool is_backdrill = false;
};

/// Excellon in decimal millimetres, with X2 attributes in comments.
std::string format_excellon(const DrillJob& job, int layers);

/// Knows the commands that are written here, and throws InputError for any other. The span and the plating are those of
/// the attribute .FileFunction.
std::vector<Drill> parse_excellon(std::string_view text, std::string_view file_name, int layers);

}  // namespace weft::artwork

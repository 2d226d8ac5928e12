#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "model/assembly/assembly.h"

namespace weft::placing {

inline Vec at_mm(double x, double y) { return {std::llround(x * millimetre), std::llround(y * millimetre)}; }

inline Figure rectangle(double left, double bottom, double right, double top) {
    return {{{at_mm(left, bottom), at_mm(right, bottom), at_mm(right, top), at_mm(left, top)}}, true};
}

inline Assembly empty_board(double width, double height, std::size_t nets) {
    Assembly assembly{rectangle(0, 0, width, height), {}, {}};
    for (std::size_t k = 0; k < nets; ++k) assembly.nets.push_back({"N" + std::to_string(k), 0, 400'000});
    assembly.clearance = assembly.edge_clearance = 200'000;
    return assembly;
}

/// A row of pads 2 mm apart, from the origin on, in a courtyard that is 2 mm high. A net below 0 is none.
inline Part& add_part(Assembly& assembly, const std::string& name, Vec at, const std::vector<int>& nets) {
    Part& part = assembly.parts.emplace_back(Part{name});
    part.pose.at = at;
    for (const int net : nets) {
        const Vec own = at_mm(2.0 * static_cast<double>(part.pins.size()), 0);
        part.pins.push_back({std::to_string(part.pins.size() + 1),
                             own,
                             net < 0 ? no_net : static_cast<NetId>(net),
                             front,
                             {Figure::disc(own, millimetre / 2)}});
    }
    part.shapes.push_back(
        {Shape::Kind::courtyard, front, rectangle(-1, -1, 2.0 * static_cast<double>(nets.size()) - 1, 1)});
    return part;
}

}  // namespace weft::placing

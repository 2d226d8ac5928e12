#include "place/score/penalties.h"

#include <bit>
#include <cmath>
#include <utility>

#include "geom/polygons.h"
#include "place/floor/wire_room.h"
#include "place/score/trees.h"

namespace weft::placing {
namespace {

/// A tile is about this many wires wide, but there are no more than so many tiles for each part, and in all.
constexpr double wires_per_tile = 8;
constexpr std::size_t most_tiles_per_part = 8;
constexpr std::size_t most_tiles = 8192;
/// Up to this share of a tile's room, wires and pads pass free. Less spreads a layout out, and lengthens it.
constexpr double free_load = 0.45;
/// The penalty for a wire that lies wholly over a barrier or off the board.
constexpr double barrier_penalty = 3;
/// The share of the way that a penalty goes in one update.
constexpr double penalty_step = 0.3;

Tiles tiles_for(const Problem& problem, double pitch) {
    const auto wanted = static_cast<std::size_t>(area_of(problem.area) / std::pow(wires_per_tile * pitch, 2));
    return {problem.area, std::clamp<std::size_t>(
                              wanted, 4, std::min(256 + most_tiles_per_part * problem.pieces.size(), most_tiles))};
}

double pad_area_of(const Assembly& assembly, const Part& part) {
    double area = 0;
    for (const Terminal& pin : part.pins)
        if (!pin.copper.empty())
            area += area_of(pin.copper[0].box().grown(assembly.clearance / 2)) *
                    (pin.sides == both_sides ? assembly.wire_layers : 1);
    return area;
}

}  // namespace

Penalties::Penalties(const Problem& problem)
    : problem_(problem),
      usual_pitch_(in_mm(placing::usual_pitch(problem.assembly))),
      barred_(tiles_for(problem, usual_pitch_)),
      taken_(barred_),
      for_pads_(barred_),
      for_wires_(barred_) {
    const Assembly& assembly = problem.assembly;
    for (const Part& part : assembly.parts) pad_areas_.push_back(pad_area_of(assembly, part));
    const Nanometres step = from_mm(std::sqrt(barred_.tile_area()) / 4) + 1;
    const auto bar = [&](const Figure& figure, double share) {
        for (const Box& box : cover_with_boxes(figure, 0, step)) barred_.add(box, share);
    };
    for (const Figure& outside :
         pcb::parts_of(pcb::without(pcb::polygons_of(filled_figure(problem.area)), pcb::polygons_of(assembly.area))))
        bar(outside, 1);
    for (const Shape& shape : assembly.obstacles)
        if (shape.kind == Shape::Kind::barrier) bar(shape.figure, std::popcount(shape.sides) / 2.0);
    for (double& share : barred_.values()) share = std::min(share, 1.0);
}

void Penalties::count_wire(const Span& span, Nanometres pitch) {
    taken_.spread(span.box(), in_mm(distance(span.from, span.to)) * in_mm(pitch));
}

void Penalties::update(const Layout& layout, double congestion_weight) {
    const int layers = problem_.assembly.wire_layers;
    for (std::uint32_t k = 0; k < layout.size(); ++k) taken_.spread(problem_.bounds(k, layout[k]), pad_areas_[k]);
    for (std::size_t k = 0; k < taken_.values().size(); ++k) {
        const double barred = barred_.values()[k];
        const double load = layers == 0 ? 0 : std::exchange(taken_.values()[k], 0) / (layers * (1 - barred / 2));
        double& penalty = for_pads_.values()[k];
        penalty += (congestion_weight * std::clamp(load - free_load, 0.0, 1.0) - penalty) *
                   (is_first_update_ ? 1 : penalty_step);
        for_wires_.values()[k] = penalty + barrier_penalty * barred;
    }
    for_pads_.sum_up();
    for_wires_.sum_up();
    is_first_update_ = false;
}

}  // namespace weft::placing

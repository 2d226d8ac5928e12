#include "model/assembly/pour_owner.h"

#include <map>

#include "geom/region.h"

namespace weft::placing {
namespace {

/// Of the board's box, and in boxes round the part's pads.
constexpr double most_board_share = 0.25;
constexpr double most_part_sizes = 30;

double box_area(const Box& box) { return in_mm(box.high.x - box.low.x) * in_mm(box.high.y - box.low.y); }

double size_of_pads(const Part& part) {
    Box box{part.pins[0].at, part.pins[0].at};
    for (const Terminal& pin : part.pins)
        for (const Figure& copper : pin.copper) box = joined(box, copper.box());
    return box_area(box);
}

}  // namespace

std::optional<std::uint32_t> owner_of_pour(const Assembly& assembly, const std::vector<PinRef>& pins,
                                           const Figure& pour) {
    if (pour.rings.empty() || box_area(pour.box()) > most_board_share * box_area(assembly.area.box()))
        return std::nullopt;
    const pcb::Region region(pour);
    std::map<std::uint32_t, double> areas;
    double whole = 0;
    for (const PinRef ref : pins) {
        if (assembly.pin(ref).copper.empty() || !region.is_near(assembly.place_of(ref), 0)) continue;
        const double area = box_area(assembly.pin(ref).copper[0].box());
        areas[ref.part] += area;
        whole += area;
    }
    for (const auto& [part, area] : areas)
        if (2 * area > whole && box_area(pour.box()) <= most_part_sizes * size_of_pads(assembly.parts[part]))
            return part;
    return std::nullopt;
}

}  // namespace weft::placing

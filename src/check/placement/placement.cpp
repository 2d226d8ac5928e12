#include "check/placement/placement.h"

#include <fmt/core.h>

#include <algorithm>

#include "geom/body.h"
#include "geom/polygons.h"

namespace weft::placing {
namespace {

using pcb::Body;
using pcb::BoxTree;
using Kind = PlacementFault::Kind;

/// For the rounding of turned shapes, and for chords in place of arcs.
constexpr Nanometres tolerance = 2 * pcb::arc_tolerance;

struct Item {
    std::optional<std::uint32_t> part;
    bool is_courtyard = false;
    Sides sides = 0;
    Figure figure;
    Nanometres clearance = 0;
};

std::vector<Item> items_of(const Assembly& assembly) {
    std::vector<Item> items;
    const auto add = [&](std::optional<std::uint32_t> part, const Shape& shape, const Pose& pose) {
        if (shape.kind == Shape::Kind::body || shape.kind == Shape::Kind::barrier || shape.kind == Shape::Kind::pour)
            return;
        const bool is_courtyard = shape.kind == Shape::Kind::courtyard;
        items.push_back({part, is_courtyard, shape.kind == Shape::Kind::hole ? both_sides : shape.sides,
                         pose(shape.figure), is_courtyard ? 0 : assembly.clearance});
    };
    for (const Shape& shape : assembly.obstacles) add({}, shape, {});
    for (std::uint32_t k = 0; k < assembly.parts.size(); ++k) {
        const Part& part = assembly.parts[k];
        for (const Shape& shape : part.shapes) add(k, shape, part.pose);
        for (const Terminal& pin : part.pins)
            for (const Figure& figure : pin.copper)
                items.push_back({k, false, pin.sides, part.pose(figure), std::max(pin.clearance, assembly.clearance)});
    }
    return items;
}

bool collide(const Item& a, const Item& b) {
    if (a.part == b.part || a.is_courtyard != b.is_courtyard || (a.sides & b.sides) == 0) return false;
    if (a.is_courtyard) return !pcb::common(pcb::polygons_of(a.figure, -tolerance), pcb::polygons_of(b.figure)).empty();
    const Nanometres reach = a.figure.radius + b.figure.radius + std::max(a.clearance, b.clearance) - tolerance;
    return Body(a.figure).cores_within(Body(b.figure), std::max<Nanometres>(reach, 0));
}

bool has_pad_off_board(const Assembly& assembly, const Body& board, const Part& part) {
    for (const Terminal& pin : part.pins) {
        for (const Figure& figure : pin.copper) {
            const Body copper(part.pose(figure));
            const Nanometres reach = std::max<Nanometres>(copper.radius() + assembly.edge_clearance - tolerance, 0);
            if (!board.encloses(copper.first_edge().from) || board.edges_within(copper, reach)) return true;
        }
    }
    return false;
}

}  // namespace

std::vector<PlacementFault> check_placement(const Assembly& assembly, const std::vector<bool>& chosen) {
    const std::vector<Item> items = items_of(assembly);
    std::vector<BoxTree::Entry> entries;
    entries.reserve(items.size());
    for (std::uint32_t k = 0; k < items.size(); ++k)
        entries.push_back({items[k].figure.box().grown(items[k].clearance), k});
    const BoxTree tree(entries);

    std::vector<PlacementFault> faults;
    std::vector<bool> unjudged = chosen;
    for (const auto& [box, number] : entries) {
        const Item& item = items[number];
        if (!item.part) continue;
        const std::uint32_t part = *item.part;
        tree.for_each(box, [&](std::uint32_t k) {
            if (!unjudged[part] || !collide(item, items[k])) return;
            unjudged[part] = false;
            const Kind kind = !item.is_courtyard ? Kind::copper : items[k].part ? Kind::courtyards : Kind::keepout;
            faults.push_back({kind, part, items[k].part});
        });
    }
    const Body board(assembly.area);
    for (std::uint32_t part = 0; part < chosen.size(); ++part)
        if (unjudged[part] && has_pad_off_board(assembly, board, assembly.parts[part]))
            faults.push_back({Kind::outside, part});
    return faults;
}

std::string describe(const Assembly& assembly, const PlacementFault& fault) {
    const std::string& name = assembly.parts[fault.part].name;
    const std::string other = fault.other ? assembly.parts[*fault.other].name : "the board's own";
    switch (fault.kind) {
        case Kind::courtyards:
            return fmt::format("the courtyards of {} and {} overlap", name, other);
        case Kind::copper:
            return fmt::format("the copper of {} is too near {}{}", name, fault.other ? "that of " : "", other);
        case Kind::outside:
            return fmt::format("a pad of {} is off the board or too near its edge", name);
        case Kind::keepout:
            break;
    }
    return fmt::format("{} lies in a keep-out", name);
}

}  // namespace weft::placing

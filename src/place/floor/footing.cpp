#include "place/floor/footing.h"

#include <array>
#include <cmath>
#include <optional>

#include "geom/polygons.h"
#include "place/floor/wire_room.h"
#include "place/part_kinds.h"

namespace weft::placing {
namespace {

/// Steps in which boxes follow a curve. Finer ones waste less room, and each test takes longer.
constexpr Nanometres outline_step = 200'000;
constexpr Nanometres steps_round_a_part = 7;
/// Round a drawing or pads that stand in for a courtyard.
constexpr Nanometres body_margin = 50'000;
/// KiCad's usual clearance from a hole to copper.
constexpr Nanometres hole_margin = 250'000;
/// A drawing that covers this much of the board shows the board itself, or another that is stacked on it.
constexpr double share_of_a_template = 0.6;

bool is_kind(const Shape& shape, Shape::Kind kind) { return shape.kind == kind; }

bool spans_board(const Assembly& assembly, const Box& box) {
    return area_of(box) > share_of_a_template * area_of(assembly.area.box());
}

void add(std::vector<Claim>& claims, const std::vector<Box>& boxes, Levels levels) {
    for (const Box& box : boxes) claims.push_back({box, levels});
}

/// Half of the clearance is each party's.
Nanometres copper_margin(const Assembly& assembly, Nanometres own = 0) {
    return std::max(own, assembly.clearance) - assembly.clearance / 2;
}

/// By `Sides`.
std::array<std::vector<Box>, 4> copper_of(const Assembly& assembly, const Part& part, const Pose& turned) {
    std::array<std::vector<Box>, 4> boxes;
    for (const Terminal& pin : part.pins)
        for (const Figure& figure : pin.copper)
            boxes[pin.sides].push_back(turned(figure).box().grown(copper_margin(assembly, pin.clearance)));
    for (const Shape& shape : part.shapes)
        if (is_kind(shape, Shape::Kind::hole))
            boxes[both_sides].push_back(turned(shape.figure).box().grown(copper_margin(assembly) + hole_margin));
    for (std::vector<Box>& each : boxes) each = merged(std::move(each));
    return boxes;
}

std::optional<Box> drawn_body(const Part& part, const Pose& turned, const std::array<std::vector<Box>, 4>& copper) {
    std::optional<Box> body;
    const auto include = [&](const Box& box) { body = body ? joined(*body, box) : box; };
    for (const Sides sides : {part.side, both_sides})
        for (const Box& box : copper[sides]) include(box);
    // Without pads it is a logo or a label, which has no height.
    if (!body) return body;
    for (const Shape& shape : part.shapes)
        if (is_kind(shape, Shape::Kind::body) && (shape.sides & part.side) != 0) include(turned(shape.figure).box());
    return body->grown(body_margin);
}

std::vector<Box> cover_outside(const Figure& area, Nanometres inset) {
    const Box frame = area.box().grown(std::max(size_of(area.box()).x, size_of(area.box()).y) + 1000 * millimetre);
    const Box inner = area.box().grown(outline_step);
    std::vector<Box> boxes{{frame.low, {frame.high.x, inner.low.y}},
                           {{frame.low.x, inner.high.y}, frame.high},
                           {{frame.low.x, inner.low.y}, {inner.low.x, inner.high.y}},
                           {{inner.high.x, inner.low.y}, {frame.high.x, inner.high.y}}};
    const pcb::Polygons rim = pcb::without(pcb::polygons_of(filled_figure(inner)), pcb::polygons_of(area, -inset));
    for (const Box& box : cover_with_boxes(pcb::figure_of(rim), 0, outline_step)) boxes.push_back(box);
    return boxes;
}

}  // namespace

bool is_stacked_board(const Assembly& assembly, const Part& part) {
    if (is_shield(part)) return true;
    const std::optional<Box> body = drawn_body(part, {}, copper_of(assembly, part, {}));
    return body && spans_board(assembly, *body);
}

Footing footing_of(const Assembly& assembly, const Part& part, double degrees, Fit fit) {
    const Pose turned{{}, degrees};
    Footing footing;
    std::vector<Claim>& claims = footing.claims;
    Sides has_courtyard = 0;
    for (const Shape& shape : part.shapes) {
        const bool is_courtyard = is_kind(shape, Shape::Kind::courtyard);
        if (!is_courtyard && !is_kind(shape, Shape::Kind::copper)) continue;
        const Figure figure = turned(shape.figure);
        const Nanometres step = std::max(outline_step, size_of(figure.box()).y / steps_round_a_part + 1);
        const std::vector<Box> boxes = cover_with_boxes(figure, is_courtyard ? 0 : copper_margin(assembly), step);
        add(claims, boxes, is_courtyard ? above(shape.sides) : copper_on(shape.sides));
        if (is_courtyard) has_courtyard |= shape.sides;
    }
    const std::array<std::vector<Box>, 4> copper = copper_of(assembly, part, turned);
    const bool has_height = !is_bare_via(part);
    Sides has_body = has_courtyard;
    const std::optional<Box> body = drawn_body(part, turned, copper);
    const bool body_stands_in =
        body && has_height && (has_courtyard & part.side) == 0 && !spans_board(assembly, *body) && !is_shield(part);
    if (body_stands_in && fit != Fit::by_pads) {
        claims.push_back({*body, above(part.side)});
        has_body |= part.side;
    }
    // Leads stand out on the far side too.
    for (const Sides sides : {front, back, both_sides})
        add(claims, copper[sides], copper_on(sides) | (has_height ? above(sides & ~has_body) : 0));
    // Pads on inner layers alone are in the way of those that go through.
    add(claims, copper[0], copper_on(both_sides));

    std::stable_sort(claims.begin(), claims.end(),
                     [](const Claim& a, const Claim& b) { return area_of(a.box) > area_of(b.box); });
    if (!claims.empty()) footing.bounds = claims[0].box;
    for (const Claim& claim : claims) footing.bounds = joined(footing.bounds, claim.box);
    add_wire_room(assembly, part, turned, footing);
    for (const Shape& shape : part.shapes)
        if (is_kind(shape, Shape::Kind::pour)) footing.halo = joined(footing.halo, turned(shape.figure).box());
    // A body that may be entered is still avoided where there is room.
    if (body_stands_in && fit == Fit::by_pads) footing.halo = joined(footing.halo, *body);
    if ((has_body != 0 || body_stands_in) && !spans_board(assembly, footing.halo))
        for (const Terminal& pin : part.pins) footing.halo_sides |= pin.net == no_net ? 0 : pin.sides;
    footing.reach = joined(footing.bounds, footing.halo);
    for (const Claim& apron : footing.aprons) footing.reach = joined(footing.reach, apron.box);
    return footing;
}

std::vector<Claim> obstacles_of(const Assembly& assembly, Fit fit) {
    std::vector<Claim> claims;
    if (fit == Fit::whole) add(claims, cover_outside(assembly.area, 0), above(both_sides));
    const Nanometres to_edge = std::max(assembly.edge_clearance, assembly.clearance);
    add(claims, cover_outside(assembly.area, to_edge - assembly.clearance / 2), copper_on(both_sides));
    for (const Shape& shape : assembly.obstacles) {
        if (is_kind(shape, Shape::Kind::courtyard))
            add(claims, cover_with_boxes(shape.figure, 0, outline_step), above(shape.sides));
        else if (is_kind(shape, Shape::Kind::copper))
            add(claims, cover_with_boxes(shape.figure, copper_margin(assembly), 2 * outline_step),
                copper_on(shape.sides));
        else if (is_kind(shape, Shape::Kind::hole))
            claims.push_back({shape.figure.box().grown(copper_margin(assembly) + hole_margin), copper_on(both_sides)});
    }
    return claims;
}

}  // namespace weft::placing

#include "route/board/finish/teardrops.h"

#include <numbers>

#include "model/board/layout/layout.h"
#include "model/board/wirings.h"
#include "route/board/pairs/beside.h"
#include "route/board/state/obstacles.h"

namespace weft::pcb {
namespace {

// KiCad's usual proportions, so that little changes when it makes them anew.
constexpr Nanometres longest_teardrop = millimetre;
constexpr Nanometres widest_teardrop = 2 * millimetre;
constexpr double widest_track_share = 0.9;
constexpr Filling teardrop_filling{
    .least_width = 25'400, .contact = PourContact::solid, .priority = 30'000, .least_island = 0, .is_teardrop = true};

struct Land {
    Vec at;
    Nanometres radius = 0;
};

std::optional<Land> land_of(const Layout& layout, const Patch& patch) {
    const Item& item = layout.items()[patch.item];
    if (patch.is_hole) return std::nullopt;
    if (item.kind == Item::Kind::via) return Land{layout.via(item).at, patch.body.radius()};
    if (item.kind != Item::Kind::pad) return std::nullopt;
    const Pad& pad = layout.board().pads[item.index];
    if (!patch.body.is_nearer_than(Body({pad.at, pad.at}, 0), 0)) return std::nullopt;
    return Land{pad.at, pad.narrow_side / 2};
}

/// `line` starts in the land.
std::optional<Figure> teardrop_along(const Segment& line, Nanometres width, Land land, const Body& copper) {
    const double radius = static_cast<double>(std::min(land.radius, widest_teardrop / 2));
    const Heading heading = Heading::from(line.to - line.from);
    const auto is_inside = [&](Vec at) { return copper.is_nearer_than(Body({at, at}, 0), 0); };
    if (static_cast<double>(width) > 2 * radius * widest_track_share || !is_inside(line.from) || is_inside(line.to))
        return std::nullopt;
    double edge = 0;
    while (is_inside(line.from + heading.times(edge))) edge += radius / 16;
    const double length = std::min(edge + std::min(radius, static_cast<double>(longest_teardrop)), line.length());
    if (length < edge + radius / 4) return std::nullopt;
    const Vec tip = line.from + heading.times(length);
    const Vec side = heading.left().times(static_cast<double>(width) / 2);
    const auto tangent_from = [&](Vec at, double turn) {
        const double cosine = std::min(radius / length_of(at - land.at), 1.0);
        return land.at +
               rotated(Heading::from(at - land.at).times(radius), turn * std::acos(cosine) * 180 / std::numbers::pi);
    };
    return Figure{
        {{land.at, tangent_from(tip - side, -1), tip - side, tip + side, tangent_from(tip + side, 1)}}, true, 0};
}

/// Whether each of its corners lies on other copper of its net.
bool is_in_place(const Layout& layout, const Plane& teardrop) {
    constexpr Nanometres leeway = 20'000;
    // The flanks of a curved one have corners of their own, which lie inside the others.
    return std::ranges::all_of(convex_hull(teardrop.area.figure.rings[0]), [&](Vec corner) {
        const Body spot({corner, corner}, leeway);
        bool is_held = false;
        layout.for_each_patch(teardrop.area.layer, spot.box(), [&](const Patch& patch) {
            is_held |= layout.items()[patch.item].net == teardrop.net && patch.body.is_nearer_than(spot, 0);
        });
        return is_held;
    });
}

}  // namespace

std::vector<Plane> find_teardrops(const Board& board, const Wiring& added) {
    if (std::ranges::none_of(board.nets, &Net::has_teardrops)) return {};
    const Layout layout(board, added);
    Obstacles obstacles(board);
    for (const Stroke& stroke : strokes_of(board, added)) obstacles.add(stroke);
    std::vector<BoxTree::Entry> entries;
    for (std::uint32_t k = 0; k < board.planes.size(); ++k)
        if (is_teardrop(board.planes[k])) entries.push_back({board.planes[k].area.figure.box(), k});
    const BoxTree known(std::move(entries));
    const auto is_wanted = [&](const Track& track, const std::vector<Vec>& ring) {
        bool is_there = false;
        const Vec middle = Box{ring[1], ring[3]}.middle();
        known.for_each({middle, middle}, [&](std::uint32_t k) {
            is_there |= board.planes[k].area.layer == track.layer && encloses(board.planes[k].area.figure, middle);
        });
        return !is_there && std::ranges::all_of(std::array{1, 3}, [&](int corner) {
            const Stroke flank = Stroke::wire(ring[corner], ring[corner + 1], 1, track.layer, track.net);
            return obstacles.allows(flank) && !obstacles.clashes(flank);
        });
    };
    std::vector<Plane> teardrops;
    for (const Track& track : joined(board.wiring, added).tracks) {
        if (track.net == no_net || !board.nets[index(track.net)].has_teardrops || track.is_arc) continue;
        for (const Segment& piece : segments_through(track.points))
            for (const Segment& line : {piece, Segment{piece.to, piece.from}})
                layout.for_each_patch(track.layer, {line.from, line.from}, [&](const Patch& patch) {
                    const std::optional<Land> land = land_of(layout, patch);
                    if (!land || land->radius == 0 || layout.items()[patch.item].net != track.net ||
                        line.from == line.to)
                        return;
                    if (const auto figure = teardrop_along(line, track.width, *land, patch.body);
                        figure && is_wanted(track, figure->rings[0]))
                        teardrops.push_back({track.net, {track.layer, *figure}, teardrop_filling});
                });
    }
    // KiCad wants zones that meet to differ in priority.
    for (std::size_t k = 0; k < teardrops.size(); ++k)
        teardrops[k].filling->priority += static_cast<int>(board.planes.size() + k);
    return teardrops;
}

void drop_stale_teardrops(Board& board, const Wiring& added) {
    if (std::ranges::none_of(board.planes, is_teardrop)) return;
    const Layout layout(board, added);
    std::vector<Plane> kept;
    std::ranges::copy_if(board.planes, std::back_inserter(kept),
                         [&](const Plane& plane) { return !is_teardrop(plane) || is_in_place(layout, plane); });
    board.planes = std::move(kept);
}

}  // namespace weft::pcb

#include <algorithm>
#include <cmath>
#include <map>

#include "model/board/layout/layout.h"
#include "route/board/finish/finish.h"

namespace weft::pcb {
namespace {

/// Keeps the pieces outside an area clear of it, whatever the rounding.
constexpr Nanometres cut_margin = 1'000;
/// A cut this near to an end would leave a piece of no use.
constexpr double least_piece = 10'000;

}  // namespace

void reach_into_pads(const Board& board, Wiring& added) {
    const auto is_picky = [](const Pad& pad) { return pad.joins_by_outline || pad.lands.optional != 0; };
    const auto has_optional_lands = [](const Padstack& stack) { return stack.lands.optional != 0; };
    if (std::ranges::none_of(board.pads, is_picky) && std::ranges::none_of(board.padstacks, has_optional_lands)) return;
    const Layout layout(board, added);
    // By pad or via and layer: the shortest track that would do, or none if one joins already.
    std::map<std::pair<std::uint32_t, int>, std::optional<Track>> links;
    for (std::uint32_t number = 0; number < layout.size(); ++number) {
        const Item& item = layout.items()[number];
        if (!item.added || item.kind != Item::Kind::track) continue;
        for (const Patch& wire : layout.patches_of(number))
            layout.for_each_patch(wire.layer, wire.body.box(), [&](const Patch& patch) {
                const Lands* lands = layout.lands_of(patch.item);
                if (lands == nullptr || layout.items()[patch.item].net != item.net ||
                    layout.is_drilled_away(patch.item, patch.layer))
                    return;
                if (layout.joins(wire, patch)) return links[{patch.item, patch.layer}].reset();
                const std::vector<Figure> land = layout.rule_item(patch).figures(patch.layer);
                if (std::ranges::none_of(
                        land, [&](const Figure& figure) { return wire.body.is_nearer_than(Body(figure), 0); }))
                    return;
                const Body& core =
                    has_layer(lands->optional, patch.layer) ? layout.bore_of(patch.item)->body : patch.body;
                if (&core == &patch.body && !core.is_loop()) return;
                const Vec start = wire.body.nearest_to(wire.body.approach(core, most_extent).middle);
                const Track link{item.net, wire.layer, layout.track(item).width, {start, core.nearest_to(start)}};
                const auto length = [](const Track& each) { return Segment{each.points[0], each.points[1]}.length(); };
                if (const auto [known, is_new] = links.try_emplace({patch.item, patch.layer}, link);
                    known->second && length(link) < length(*known->second))
                    known->second = link;
            });
    }
    for (const auto& [land, link] : links)
        if (link) added.tracks.push_back(*link);
}

void cut_at_rule_areas(const Obstacles& design, Wiring& added) {
    const Board& board = design.board();
    if (board.book->areas.empty()) return;
    Obstacles obstacles = design.without_wires();
    for (const Stroke& stroke : strokes_of(board, added)) obstacles.add(stroke);
    std::vector<Box> boxes;
    for (const RuleArea& area : board.book->areas)
        if (!area.figure.rings.empty()) boxes.push_back(area.figure.box());
    for (Track& track : added.tracks) {
        std::vector<Vec> points{track.points[0]};
        for (std::size_t k = 1; k < track.points.size(); ++k) {
            const Segment line{track.points[k - 1], track.points[k]};
            std::vector<double> cuts;
            for (const Box& box : boxes)
                if (const auto near =
                        stretch_within(line, box.grown(track.width / 2 + cut_margin + std::llround(least_piece))))
                    cuts.insert(cuts.end(), {near->from, near->to});
            std::ranges::sort(cuts);
            for (const double share : cuts)
                if (const Vec at = line.at(share);
                    Segment{points.back(), at}.length() >= least_piece && Segment{at, line.to}.length() >= least_piece)
                    points.push_back(at);
            points.push_back(line.to);
        }
        if (points.size() == track.points.size()) continue;
        Track cut = track;
        cut.points = std::move(points);
        const std::vector<Stroke> pieces = strokes_of(board, {{cut}, {}});
        const auto is_legal = [&](const Stroke& piece) {
            return obstacles.allows(piece) && obstacles.allows_size(piece) && !obstacles.clashes(piece);
        };
        if (!std::ranges::all_of(pieces, is_legal)) continue;
        for (const Stroke& stroke : strokes_of(board, {{track}, {}})) obstacles.remove(stroke);
        for (const Stroke& piece : pieces) obstacles.add(piece);
        track = std::move(cut);
    }
}

}  // namespace weft::pcb

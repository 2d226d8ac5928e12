#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <map>
#include <string_view>

#include "io/artwork/make_artwork.h"
#include "model/board/pours/pour.h"

namespace weft::artwork {
namespace {

Span span_of(const std::vector<pcb::LayerFigure>& figures) {
    Span span{figures.front().layer, figures.front().layer};
    for (const pcb::LayerFigure& each : figures)
        span = {std::min(span.top, each.layer), std::max(span.bottom, each.layer)};
    return span;
}

Nanometres land_of(const pcb::Padstack& via) {
    const Box box = via.figures.front().figure.box();
    return box.high.x - box.low.x;
}

/// The middle of a convex figure. A pad's own origin may lie off its copper.
Vec point_on(const Figure& figure) {
    const std::vector<Vec>& ring = figure.rings.front();
    if (!figure.filled) return middle(ring.front(), ring[ring.size() > 1 ? 1 : 0]);
    const Box box = figure.box();
    const Nanometres y = middle(box.low, box.high).y;
    std::vector<Nanometres> crossings;
    figure.for_each_edge([&](Vec a, Vec b) {
        if ((a.y > y) != (b.y > y))
            crossings.push_back(a.x + static_cast<Nanometres>(__int128_t{b.x - a.x} * (y - a.y) / (b.y - a.y)));
    });
    std::sort(crossings.begin(), crossings.end());
    return crossings.empty() ? ring.front() : middle({crossings[0], y}, {crossings[1], y});
}

Terminal terminal_of(const pcb::Pad& pad) {
    const std::size_t dash = pad.part.empty() ? pad.name.rfind('-') : pad.part.size();
    const int layer = span_of(pad.figures).top;
    const Figure& figure = std::find_if(pad.figures.begin(), pad.figures.end(), [&](const pcb::LayerFigure& each) {
                               return each.layer == layer;
                           })->figure;
    Figure upright = figure;
    for (std::vector<Vec>& ring : upright.rings)
        for (Vec& at : ring) at = pcb::rotated(at - pad.at, -pad.degrees);
    Vec size = upright.box().high - upright.box().low;
    if (!figure.filled && figure.rings[0].size() == 1) size.y = 0;
    Terminal terminal{pad.net,
                      pad.name.substr(0, dash),
                      dash < pad.name.size() ? pad.name.substr(dash + 1) : "",
                      point_on(figure),
                      layer,
                      size};
    terminal.degrees = pad.degrees;
    return terminal;
}

Faces faces_of(const pcb::Board& board, pcb::LayerSet layers) {
    if (board.is_package) return both_faces;
    return (pcb::has_layer(layers, 0) ? 1 : 0) | (pcb::has_layer(layers, board.bottom_layer()) ? 2 : 0);
}

void add_backdrills(const pcb::Lands& lands, Vec at, Artwork& artwork) {
    for (const auto [diameter, layers, is_counterbore] : lands.backdrills)
        if (!is_counterbore)
            artwork.drills.push_back({.hole = {at, at, diameter},
                                      .span = {std::countr_zero(layers), static_cast<int>(std::bit_width(layers)) - 1},
                                      .is_plated = false,
                                      .is_backdrill = true});
}

/// Of a track or via. `figure_on` takes an outer layer.
void add_openings(const pcb::FilledBoard& filled, std::uint32_t item, const pcb::Exposure& exposure, Artwork& artwork,
                  const auto& figure_on) {
    pcb::for_each_layer(artwork.coatings ? exposure.sides : 0, [&](int layer) {
        Figure figure = figure_on(layer);
        figure.radius += filled.rules.mask_expansion(filled.layout.rule_item(item), exposure.margin, layer);
        const Use use = figure.rings[0].size() == 1 ? Use::via_pad : Use::drawing;
        if (figure.radius > 0)
            (*artwork.coatings)[layer == 0 ? 0 : 1].mask_openings.push_back({std::move(figure), use});
    });
}

void coat_as_drawn(const pcb::Board& board, Artwork& artwork) {
    for (const pcb::Pad& pad : board.pads)
        for (const auto& [layer, figure] : pad.figures) {
            if (!pcb::has_layer(board.outer_layers(), layer)) continue;
            Coating& coating = (*artwork.coatings)[layer == 0 ? 0 : 1];
            coating.mask_openings.push_back({figure, Use::surface_pad});
            if (pad.kind == pcb::Copper::smd) coating.paste.push_back({figure, Use::surface_pad});
        }
}

void note_least_sizes(const pcb::Board& board, const pcb::Wiring& added, Order& order) {
    for (const pcb::Wiring* wiring : {&board.wiring, &added})
        for (const pcb::Track& track : wiring->tracks) {
            const Nanometres gap =
                board.clearance(track.net, pcb::Copper::wire, track.net, pcb::Copper::wire, track.layer);
            order.least_gap = order.least_width == 0 ? gap : std::min(order.least_gap, gap);
            order.least_width = order.least_width == 0 ? track.width : std::min(order.least_width, track.width);
        }
    for (const pcb::DifferentialPair& pair : board.pairs) order.least_gap = std::min(order.least_gap, pair.gap);
}

/// The lands of a pad or via that are made.
std::vector<pcb::LayerFigure> lands_of(const pcb::Layout& layout, std::uint32_t item) {
    std::vector<pcb::LayerFigure> lands;
    for (const pcb::Patch& patch : layout.patches_of(item))
        if (!patch.is_hole) lands.push_back({patch.layer, layout.figure_of(patch)});
    return lands;
}

/// For each pad, a number that it shares with the pads that its own part joins it to: as a net tie, or by copper, as a
/// bridged solder jumper does. Otherwise 0.
std::vector<std::uint32_t> find_ties(const pcb::Layout& layout) {
    const pcb::Board& board = layout.board();
    // References may be missing or repeated in a KiCad board, so its parts go by number.
    const auto part_of = [&](std::uint32_t number) -> std::string {
        const pcb::Item& item = layout.items()[number];
        if (!board.book) return item.kind == pcb::Item::Kind::pad ? board.pads[number].part : "";
        if (item.kind != pcb::Item::Kind::pad && item.kind != pcb::Item::Kind::graphic) return "";
        const std::uint32_t part = (*board.book)[layout.rule_item(number).origin].part;
        return part == pcb::nobody ? "" : std::to_string(part);
    };
    Groups groups(layout.size());
    for (std::uint32_t number = 0; number < layout.size(); ++number) {
        if (part_of(number).empty()) continue;
        if (number < board.pads.size() && board.pads[number].tie != 0) groups.join(number, board.pads[number].tie - 1);
        for (const pcb::Patch& mine : layout.patches_of(number))
            layout.for_each_patch(mine.layer, mine.body.box(), [&](const pcb::Patch& theirs) {
                if (theirs.item < number && part_of(theirs.item) == part_of(number) &&
                    mine.body.is_nearer_than(theirs.body, 1))
                    groups.join(number, theirs.item);
            });
    }
    std::vector<std::uint32_t> ties(board.pads.size());
    for (std::uint32_t pad = 0; pad < ties.size(); ++pad)
        if (const std::uint32_t first = groups.of(pad); first != pad) ties[pad] = ties[first] = first + 1;
    return ties;
}

void add_pad(const pcb::Pad& pad, std::uint32_t tie, Faces bare, bool tells_holes, Artwork& artwork) {
    // Copper that was drawn with a net belongs to no part.
    if (pad.part.empty() && pad.name.find('-') == std::string::npos) {
        for (const pcb::LayerFigure& each : pad.figures)
            artwork.layers[each.layer].push_back({each.figure, Use::conductor, pad.net});
        return;
    }
    const auto number = static_cast<std::uint32_t>(artwork.terminals.size());
    Terminal& terminal = artwork.terminals.emplace_back(terminal_of(pad));
    terminal.tie = tie;
    terminal.bare = bare;
    terminal.jumper = pad.jumper;
    terminal.is_free = pad.is_free;
    if (pad.hole || (!tells_holes && pad.kind == pcb::Copper::pin)) {
        terminal.drill = static_cast<std::uint32_t>(artwork.drills.size());
        artwork.drills.push_back({pad.hole.value_or(Hole{terminal.at, terminal.at, 0}),
                                  {0, static_cast<int>(artwork.layers.size()) - 1},
                                  true,
                                  false,
                                  pad.net});
        add_backdrills(pad.lands, artwork.drills.back().hole.from, artwork);
    }
    for (const pcb::LayerFigure& each : pad.figures)
        artwork.layers[each.layer].push_back(
            {each.figure, terminal.drill ? Use::hole_pad : Use::surface_pad, pad.net, number});
}

void add_wiring(const pcb::FilledBoard& filled, Artwork& artwork) {
    const pcb::Layout& layout = filled.layout;
    for (std::uint32_t number = 0; number < layout.size(); ++number) {
        const pcb::Item& item = layout.items()[number];
        if (item.kind == pcb::Item::Kind::track) {
            const pcb::Track& track = layout.track(item);
            artwork.layers[track.layer].push_back(
                {{{track.points}, false, track.width / 2}, Use::conductor, track.net});
            add_openings(filled, number, track.exposure, artwork,
                         [&](int layer) { return artwork.layers[layer].back().figure; });
        }
        if (item.kind != pcb::Item::Kind::via) continue;
        const pcb::Via& via = layout.via(item);
        const pcb::Padstack& stack = layout.board().padstacks[via.padstack];
        for (pcb::LayerFigure& land : lands_of(layout, number))
            artwork.layers[land.layer].push_back({std::move(land.figure), Use::via_pad, via.net});
        if (const Span span = span_of(stack.figures); span.top < span.bottom)
            artwork.drills.push_back({{via.at, via.at, drill_of(stack)},
                                      span,
                                      true,
                                      true,
                                      via.net,
                                      land_of(stack),
                                      faces_of(layout.board(), stack.exposure.sides)});
        add_backdrills(stack.lands, via.at, artwork);
        add_openings(filled, number, stack.exposure, artwork, [&](int layer) {
            return (layer == 0 ? stack.figures.front() : stack.figures.back()).figure.moved(via.at);
        });
    }
}

}  // namespace

Nanometres drill_of(const pcb::Padstack& via) {
    if (via.drill > 0) return via.drill;
    constexpr std::string_view unit = "_um";
    const std::size_t colon = via.name.rfind(':');
    if (!via.name.starts_with("Via[") || !via.name.ends_with(unit) || colon == std::string::npos) return 0;
    const char* const end = via.name.data() + via.name.size() - unit.size();
    double micrometres = 0;
    if (std::from_chars(via.name.data() + colon + 1, end, micrometres).ptr != end) return 0;
    const double drill = micrometres * 1000;
    return drill > 0 && drill <= static_cast<double>(land_of(via)) ? std::llround(drill) : 0;
}

Artwork board_artwork(const pcb::Board& board, const pcb::Wiring& added, bool tells_holes,
                      const std::vector<pcb::Plane>& saved_fills) {
    Artwork artwork;
    if (!board.is_package) artwork.coatings.emplace();
    if (!board.book) coat_as_drawn(board, artwork);
    note_least_sizes(board, added, artwork.order);
    artwork.layers.resize(board.layers.size());
    artwork.outline = board.area;
    artwork.shows_y_negated = board.shows_y_negated;
    artwork.loose_edges = board.loose_edges;
    for (const pcb::Net& net : board.nets) artwork.nets.push_back(net.name);
    const pcb::FilledBoard filled(board, added);
    const std::vector<std::uint32_t> ties = find_ties(filled.layout);
    for (std::uint32_t k = 0; k < board.pads.size(); ++k) {
        pcb::Pad pad = board.pads[k];
        // A tester needs one land to probe.
        if (std::vector<pcb::LayerFigure> lands = lands_of(filled.layout, k); !lands.empty())
            pad.figures = std::move(lands);
        else
            pad.figures = {{0, pad.hole->figure()}};
        add_pad(pad, ties[k], faces_of(board, board.book ? pad.exposure.sides : layers_of(pad.figures)), tells_holes,
                artwork);
    }
    add_wiring(filled, artwork);
    for (const pcb::Plane& fill : saved_fills)
        artwork.layers[fill.area.layer].push_back({fill.area.figure, Use::conductor, fill.net});
    for (const pcb::PourPiece& piece : filled.pieces)
        if (const pcb::Plane& plane = board.planes[piece.plane]; !piece.is_removed && saved_fills.empty())
            artwork.layers[plane.area.layer].push_back({piece.figure, Use::conductor, plane.net});
    for (const pcb::Graphic& graphic : board.graphics)
        if (!graphic.is_stand_in) artwork.layers[graphic.copper.layer].push_back({graphic.copper.figure, Use::drawing});
    for (const Hole& hole : board.bare_holes)
        artwork.drills.push_back({hole, {0, static_cast<int>(board.layers.size()) - 1}, false});
    return artwork;
}

}  // namespace weft::artwork

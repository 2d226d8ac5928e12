#include "route/board/pours/thermals.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "model/board/pours/spokes.h"
#include "model/board/pours/starved_pads.h"

namespace weft::pcb {
namespace {

/// A track into one pour may take a spoke from another.
constexpr int most_feed_rounds = 3;
constexpr int feed_directions = 32;
constexpr Nanometres feed_step = 25'000;
/// Beyond the thermal gap.
constexpr Nanometres longest_feed = 3 * millimetre / 2;
/// How deep in the pour a track must end, for it to do so in KiCad's too.
constexpr Nanometres least_depth = 30'000;

using PadInPour = std::pair<std::uint32_t, std::uint32_t>;

/// With KiCad's gaps, and with slightly wider ones, which may cost a spoke that only just fits.
class Starvation {
public:
    Starvation(const Board& board, const Wiring& added, bool is_in_haste)
        : wary(board, added, is_in_haste ? 0 : pour_safety) {
        const std::vector<StarvedPad> perhaps = find_starved_pads(wary);
        // Where one spoke is enough, a pad is starved only by one that leads nowhere, and narrower gaps open more ways.
        const bool is_sure = is_in_haste || (perhaps.empty() && board.book->least_spokes < 2);
        const std::vector<StarvedPad> surely = is_sure ? perhaps : find_starved_pads(FilledBoard(board, added));
        for (const std::vector<StarvedPad>& some : {surely, perhaps})
            for (const StarvedPad& starved : some) {
                int& lack = lacks[{starved.pad, starved.plane}];
                lack = std::max(lack, starved.needed - starved.spokes);
            }
        const Severity usual = board.book->severity_of("starved_thermal");
        for (const StarvedPad& starved : surely)
            if ((starved.rule != nullptr ? starved.rule->severity.value_or(usual) : usual) == Severity::error)
                errors.insert({starved.pad, starved.plane});
    }

    FilledBoard wary;
    std::map<PadInPour, int> lacks;
    std::set<PadInPour> errors;
};

class Feeder {
public:
    Feeder(const Obstacles& design, const Wiring& added, const FilledBoard& filled)
        : board_(design.board()), filled_(filled), obstacles_(design.without_wires()) {
        for (const Stroke& stroke : strokes_of(board_, added)) obstacles_.add(stroke);
    }

    /// The shortest tracks that lead into the pour, those that make a new way before those along a spoke.
    void feed(const Pad& pad, std::uint32_t plane, int count, std::vector<Track>& tracks) {
        const Plane& pour = board_.planes[plane];
        const int layer = pour.area.layer;
        const Net& net = board_.nets[index(pad.net)];
        if (net.is_skipped || !has_layer(net.wire_layers, layer) || board_.layers[layer].role == LayerRole::off ||
            (pad.spokes && !pad.spokes->templates.empty()))
            return;
        const Nanometres full =
            std::min(board_.width(pad.net, layer), std::max(pad.narrow_side, board_.neck_width(pad)));
        std::vector<Way> ways = ways_into(pad, plane);
        for (const Nanometres width : {full, std::min(full, board_.neck_width(pad))})
            std::erase_if(ways, [&](const Way& way) {
                const Stroke stroke = Stroke::wire(way.from, way.to, (width + 1) / 2, layer, pad.net);
                if (count == 0 || !obstacles_.allows(stroke) || !obstacles_.allows_size(stroke) ||
                    obstacles_.clashes(stroke))
                    return false;
                obstacles_.add(stroke);
                tracks.push_back({pad.net, layer, width, {way.from, way.to}});
                --count;
                return true;
            });
    }

private:
    struct Way {
        bool is_along_spoke;
        double length;
        Vec from;
        Vec to;
    };

    std::vector<Way> ways_into(const Pad& pad, std::uint32_t plane) const {
        const Plane& pour = board_.planes[plane];
        const RuleItem item = RuleItem::of(pad);
        const Nanometres gap = filled_.rules.thermal_gap(item, pour);
        const std::vector<Figure> land = item.figures(pour.area.layer);
        const Body relief(figure_of(round_land(land, gap, feed_step)));
        const Box window = relief.box().grown(longest_feed);
        std::vector<const Body*> pieces;
        for (const PourPiece& piece : filled_.pieces)
            if (piece.plane == plane && !piece.is_removed && piece.body.box().meets(window))
                pieces.push_back(&piece.body);
        const auto is_poured = [&](Vec at, Nanometres depth) {
            return std::ranges::any_of(pieces, [&](const Body* piece) {
                return piece->encloses(at) && !Body({at, at}, 0).edges_within(*piece, depth);
            });
        };
        const Vec centre = pad.hole ? pad.at : spoke_plan_of(pad).centre;
        std::vector<Way> ways;
        for (int k = 0; k < feed_directions; ++k) {
            bool is_along_spoke = false;
            for (Nanometres length = feed_step;; length += feed_step) {
                const Vec at = centre + rotated({length, 0}, pad.degrees + 360.0 * k / feed_directions);
                if (!window.meets({at, at})) break;
                if (relief.encloses(at)) {
                    is_along_spoke = is_poured(at, 0);
                } else if (is_poured(at, least_depth)) {
                    // Level and slanted tracks look better.
                    ways.push_back({is_along_spoke,
                                    static_cast<double>(length) * (k % (feed_directions / 8) == 0 ? 1 : 2), centre,
                                    at});
                    break;
                }
            }
        }
        std::ranges::stable_sort(ways, {}, [](const Way& way) { return std::pair(way.is_along_spoke, way.length); });
        return ways;
    }

    const Board& board_;
    const FilledBoard& filled_;
    Obstacles obstacles_;
};

/// That of the new wiring nearest to the pad, which has most likely taken its spoke.
std::optional<NetId> intruder_near(const Layout& layout, const Pad& pad, int layer) {
    const Box box = pad.figures[0].figure.box();
    const Body centre({box.middle(), box.middle()}, 0);
    std::optional<NetId> nearest;
    double least = HUGE_VAL;
    layout.for_each_patch(layer, box.grown(2 * longest_feed), [&](const Patch& patch) {
        const Item& item = layout.items()[patch.item];
        if (!item.added || item.net == pad.net) return;
        if (const double distance = centre.approach(patch.body, most_extent).distance; distance < least)
            std::tie(least, nearest) = std::pair(distance, item.net);
    });
    return nearest;
}

}  // namespace

int feed_starved_pads(const Obstacles& design, Wiring& added, bool is_in_haste) {
    const Board& board = design.board();
    if (!has_pours(board) || board.book->severity_of("starved_thermal") == Severity::ignore) return 0;
    const Wiring nothing;
    int laid = 0;
    std::optional<std::set<PadInPour>> starved_from_the_start;
    for (int round = 0;; ++round) {
        std::vector<Track> feeds;
        std::set<NetId> intruders;
        {
            const Starvation starvation(board, added, is_in_haste);
            if (starvation.lacks.empty()) return laid;
            if (round < most_feed_rounds) {
                Feeder feeder(design, added, starvation.wary);
                for (const auto& [where, lack] : starvation.lacks)
                    feeder.feed(board.pads[where.first], where.second, lack, feeds);
            }
            if (feeds.empty() && !starvation.errors.empty()) {
                if (!starved_from_the_start) starved_from_the_start = Starvation(board, nothing, true).errors;
                for (const auto& [pad, plane] : starvation.errors)
                    if (!starved_from_the_start->contains({pad, plane}))
                        if (const std::optional<NetId> net =
                                intruder_near(starvation.wary.layout, board.pads[pad], board.planes[plane].area.layer))
                            intruders.insert(*net);
            }
        }
        if (feeds.empty() && intruders.empty()) return laid;
        laid += static_cast<int>(feeds.size());
        added.tracks.insert(added.tracks.end(), feeds.begin(), feeds.end());
        std::erase_if(added.tracks, [&](const Track& track) { return intruders.contains(track.net); });
        std::erase_if(added.vias, [&](const Via& via) { return intruders.contains(via.net); });
    }
}

}  // namespace weft::pcb

#include "engine/edit/board_pen.h"
#include "engine/scene/board_scene.h"

namespace weft::view {
namespace {

/// Between the two ends of a pair.
constexpr pcb::Nanometres most_spread = 10 * pcb::millimetre;

}  // namespace

const pcb::DifferentialPair* BoardPen::pair_of(NetId net) const {
    const auto pair =
        std::ranges::find_if(board_.pairs, [&](const auto& each) { return std::ranges::count(each.nets, net) > 0; });
    return pair == board_.pairs.end() ? nullptr : &*pair;
}

std::optional<BoardPen::Anchor> BoardPen::twin_of(const Anchor& anchor, NetId partner) const {
    std::optional<Anchor> best;
    auto least = static_cast<double>(board_.scaled(most_spread));
    const auto consider = [&](pcb::Vec at, pcb::LayerSet layers, const pcb::Pad* pad) {
        // A pad goes with a pad, even if a wire lies nearer.
        const double gap = pcb::length_of(at - anchor.at) / (pad != nullptr && anchor.pad != nullptr ? 2 : 1);
        if (pcb::has_layer(layers, anchor.layer) && gap < least)
            std::tie(best, least) = std::pair(Anchor{partner, at, anchor.layer, pad}, gap);
    };
    for (const pcb::Pad& pad : board_.pads)
        if (pad.net == partner) consider(pad.at, layers_of(pad.figures), &pad);
    for (const pcb::Via& via : wiring_.vias)
        if (via.net == partner) consider(via.at, layers_of(board_.padstacks[via.padstack].figures), nullptr);
    for (const pcb::Track& track : wiring_.tracks)
        if (track.net == partner)
            for (const pcb::Vec at : track.points) consider(at, pcb::only_layer(track.layer), nullptr);
    return best;
}

pcb::Wiring BoardPen::pair_of_wires(const Stroke& stroke, const std::vector<Anchor>& starts,
                                    const std::vector<Anchor>& ends) const {
    const std::array nets{starts[0].net, starts[1].net};
    const pcb::DifferentialPair& pair = *pair_of(nets[0]);
    // Rounding must not take the gap below the clearance.
    const pcb::Nanometres spare = 2 * board_.resolution + 2;
    pcb::Wiring drawn;
    pcb::PairEnds from{starts[0].at, starts[1].at};
    int layer = starts[0].layer;
    std::vector<pcb::Vec> waypoints;
    const auto run_to = [&](const std::optional<pcb::PairEnds>& to) {
        return run_of_pair(board_, from, waypoints, to, width_of(stroke, nets[0], layer) + pair.gap_on(layer) + spare);
    };
    const auto draw = [&](const pcb::PairRun& run) {
        for (const int k : {0, 1})
            drawn.tracks.push_back({nets[k], layer, width_of(stroke, nets[0], layer), run.paths[k]});
    };
    for (std::size_t k = 1; k < stroke.points.size(); ++k) {
        if (const int next = stroke.points[k].layer; next != layer) {
            if (!waypoints.empty()) {
                const std::uint32_t stack = via_between(nets[0], layer, next, waypoints.back());
                const pcb::Stroke first = stroke_of(board_, {nets[0], stack, waypoints.back()});
                const pcb::Stroke second = stroke_of(board_, {nets[1], stack, waypoints.back()});
                const pcb::RuleResolver& rules = site_.obstacles().rules();
                pcb::PairRun run = run_to({});
                from =
                    spread_ends(board_, run,
                                2 * first.radius +
                                    std::max(rules.between(first, second), rules.between_vias(first, second)) + spare);
                for (const int side : {0, 1}) run.paths[side].push_back(from[side]);
                draw(run);
            }
            for (const int side : {0, 1})
                if (needs_via(from[side], nets[side], layer, next))
                    drawn.vias.push_back({nets[side], via_between(nets[side], layer, next, from[side]), from[side]});
            waypoints.clear();
            layer = next;
        }
        const bool is_end = k + 1 == stroke.points.size() && !ends.empty();
        const pcb::Vec at = vec_of(stroke.points[k].at);
        if (!is_end && at != vec_of(stroke.points[k - 1].at)) waypoints.push_back(at);
    }
    if (ends.empty() && waypoints.empty()) return drawn;
    const pcb::PairRun run = run_to(ends.empty() ? std::nullopt : std::optional(pcb::PairEnds{ends[0].at, ends[1].at}));
    if (run.is_crossed)
        throw Refusal("from this side the two wires would cross: come from the other", stroke.points.back().at);
    draw(run);
    return drawn;
}

}  // namespace weft::view

#include "engine/edit/board_pen.h"
#include "engine/scene/board_scene.h"
#include "geom/polygons.h"
#include "model/board/rules/widths.h"
#include "model/board/wirings.h"
#include "route/board/board_router.h"

namespace weft::view {
namespace {

/// Round the ends of an offer, with half their distance. More finds longer detours, and takes longer.
constexpr pcb::Nanometres offer_margin = 8 * pcb::millimetre;

/// The far end of the net's open connection that is nearest to a place.
const pcb::Pad* target_from(const pcb::Board& board, const std::vector<pcb::OpenPads>& open, NetId net, pcb::Vec at) {
    const pcb::Pad* target = nullptr;
    double least = HUGE_VAL;
    for (const auto [a, b] : open)
        for (const auto& [own, other] : {std::pair(a, b), std::pair(b, a)})
            if (const double gap = pcb::length_of(board.pads[own].at - at); board.pads[own].net == net && gap < least)
                std::tie(target, least) = std::pair(&board.pads[other], gap);
    return target;
}

}  // namespace

pcb::Wiring BoardPen::offer(const Stroke& stroke, const std::vector<Anchor>& starts,
                            const pcb::WiringChange& change) const {
    std::vector<pcb::Pad> ends;
    pcb::Box window = box_of(change.drawn, starts[0].at);
    for (Anchor tip : starts) {
        const pcb::Pad* const target = target_from(board_, open_(), tip.net, tip.at);
        if (target == nullptr) return {};
        for (const pcb::Track& track : change.drawn.tracks)
            if (track.net == tip.net) tip = {tip.net, track.points.back(), track.layer};
        const pcb::Nanometres width = width_of(stroke, tip.net, tip.layer);
        const pcb::Pad point{
            "tip", tip.net, pcb::Copper::smd, tip.at, {{tip.layer, pcb::Figure::disc(tip.at, width / 2)}}, width};
        ends.insert(ends.end(), {tip.pad != nullptr ? *tip.pad : point, *target});
        window = window.including(target->at);
    }
    window = window.grown(board_.scaled(offer_margin) + std::llround(pcb::length_of(ends[1].at - ends[0].at) / 2));
    const pcb::Wiring near = joined(without(site_.wiring_near(window, wiring_), change.gone), change.drawn);

    // With the nets' other copper gone, the router has just these ends to join.
    pcb::Board task = site_.surroundings(window, near);
    task.area = pcb::figure_of(pcb::common(pcb::polygons_of(task.area), pcb::rectangle_of(window)));
    if (task.area.rings.empty()) return {};
    const auto is_own = [&](const auto& item) { return std::ranges::count(starts, item.net, &Anchor::net) > 0; };
    std::erase_if(task.pads, is_own);
    task.wiring = those_of(task.wiring, std::not_fn(is_own));
    task.pads.insert(task.pads.end(), ends.begin(), ends.end());
    for (pcb::Net& net : task.nets) net.is_skipped = true;
    for (const Anchor& start : starts) {
        task.nets[index(start.net)].is_skipped = false;
        if (stroke.width <= 0) continue;
        set_width(task, start.net, nanometres_of(stroke.width));
        task.rules[task.nets[index(start.net)].rules].necks.clear();
    }
    if (stroke.is_pair) task.pairs.push_back(*pair_of(starts[0].net));
    RouteOptions options;
    options.effort = Effort::fast;
    const pcb::Wiring rest = route_board(task, options).added;
    return !check_board(task, rest).open.empty() || site_.judge(near, rest) ? pcb::Wiring{} : rest;
}

}  // namespace weft::view

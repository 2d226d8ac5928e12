#include "engine/rework/rework.h"
#include "engine/rework/tasks.h"
#include "route/board/finish/teardrops.h"
#include "route/board/rework/fan_out.h"

namespace weft::engine::rework {
namespace {

bool is_within(const pcb::Track& track, const Bounds& bounds) {
    const auto meets = [&](const pcb::Segment& line) {
        return std::ranges::any_of(bounds.regions,
                                   [&](const pcb::Box& box) { return stretch_within(line, box).has_value(); });
    };
    return bounds.meet_layers(track.layer, track.layer) &&
           (bounds.regions.empty() || std::ranges::any_of(pcb::segments_through(track.points), meets));
}

bool is_within(const pcb::Board& board, const pcb::Via& via, const Bounds& bounds) {
    const pcb::LayerSet layers = stroke_of(board, via).layers;
    return bounds.meet({{via.at, via.at}, std::countr_zero(layers), static_cast<int>(std::bit_width(layers)) - 1});
}

bool is_net_chosen(const pcb::Board& board, NetId net, const CopperSelection& selection) {
    return net == pcb::no_net ? std::ranges::count(selection.nets, false) == 0
                              : selection.nets[index(net)] && !board.nets[index(net)].is_skipped;
}

Draft fanned_out(Workshop& shop, const Scope& scope) {
    const pcb::Board task = shop.task(shop.start().wiring, scope.nets);
    const Wiring found = fan_out(task, scope.pads, shop.options(), shop.hooks());
    Draft draft = shop.judged(joined(task.wiring, in_segments(found)));
    shop.must_stop();
    return draft;
}

}  // namespace

bool is_chosen(const pcb::Board& board, const pcb::Track& track, const CopperSelection& selection) {
    return is_net_chosen(board, track.net, selection) && is_within(track, selection.bounds);
}

bool is_chosen(const pcb::Board& board, const pcb::Via& via, const CopperSelection& selection) {
    return is_net_chosen(board, via.net, selection) && is_within(board, via, selection.bounds);
}

Scope scope_of(const pcb::Board& board, const Wiring& all, const CopperSelection& selection) {
    const Wiring chosen =
        those_of(in_segments(all), [&](const auto& item) { return is_chosen(board, item, selection); });
    Scope scope{Nets(board.nets.size()), selection.pins, unlocked(chosen)};
    mark_nets(chosen, scope.nets);
    for (std::size_t k = 0; k < board.pads.size(); ++k)
        if (const NetId net = board.pads[k].net; selection.pins[k] && net != pcb::no_net)
            scope.nets[index(net)] = !board.nets[index(net)].is_skipped;
    return scope;
}

Scope whole_scope(const pcb::Board& board, const Wiring& all) {
    Scope scope = scope_of(board, all, {Nets(board.nets.size(), true), std::vector(board.pads.size(), true)});
    scope.pads = pads_to_fan_out(board);
    return scope;
}

void set_wiring(pcb::Board& board, Wiring& added, const Wiring& all) {
    board.wiring = common(board.wiring, all);
    added = without(all, board.wiring);
    for (pcb::Track& track : added.tracks) track.origin = {};
    drop_stale_teardrops(board, added);
}

Log rework_board(pcb::Board& board, Wiring& added, Task task, const Scope& scope, const RouteOptions& options,
                 const RouteHooks& hooks) {
    board.remember_fills();
    const Wiring all = joined(board.wiring, added);
    Workshop shop(board, all, options, hooks);
    const Draft draft = task == Task::fan_out   ? fanned_out(shop, scope)
                        : task == Task::repair  ? repair(shop, scope)
                        : task == Task::reroute ? reroute(shop, shop.start(), scope)
                        : task == Task::tune    ? tune(shop, shop.start(), scope)
                                                : tidy(shop, shop.start(), scope);
    // A repair that is stopped half way has cut more than it has mended.
    if (draft.open_count() > shop.start().open_count() && shop.must_stop()) return shop.take_log();
    // The tracks of the other nets are not left in segments.
    const Nets changed = shop.changed_nets(draft.wiring);
    const auto has_changed = [&](const auto& item) { return item.net == pcb::no_net || changed[index(item.net)]; };
    set_wiring(board, added, joined(without(all, those_of(all, has_changed)), those_of(draft.wiring, has_changed)));
    return shop.take_log();
}

}  // namespace weft::engine::rework

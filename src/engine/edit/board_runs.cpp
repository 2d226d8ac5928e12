#include "engine/edit/board_runs.h"

#include <map>
#include <set>

#include "engine/files/edited_source.h"
#include "engine/rework/rework.h"
#include "engine/rework/tasks.h"
#include "engine/run.h"
#include "engine/scene/board_scene.h"
#include "io/rules/rules.h"
#include "route/board/rework/fan_out.h"
#include "route/board/rework/prune.h"
#include "route/board/state/distance.h"

namespace weft::view {
namespace {

namespace rework = engine::rework;

/// A stub that ends further from a part than this is not the part's.
constexpr pcb::Nanometres stub_reach = 3 * pcb::millimetre;
/// The page waits for a move, and cannot stop it.
constexpr double most_seconds_to_follow = 30;

pcb::Board with_wiring(pcb::Board board, const Job& job, const pcb::Wiring& wiring) {
    board.wiring = wiring;
    for (std::size_t k = 0; k < board.nets.size(); ++k) board.nets[k].is_skipped |= job.locked_nets[k];
    return board;
}

/// What is as it was keeps its place in the file.
pcb::Wiring with_origins(const pcb::Wiring& old, const pcb::Wiring& now) {
    pcb::Wiring fresh = without(now, old);
    for (pcb::Track& track : fresh.tracks) track.origin = {};
    for (pcb::Via& via : fresh.vias) via.origin = {};
    return joined(common(old, now), fresh);
}

pcb::Vec start_of(const pcb::Track& track) { return track.points[0]; }
pcb::Vec start_of(const pcb::Via& via) { return via.at; }

/// The pieces that led nowhere before the move either, such as a fan-out, away from the pads that have changed.
pcb::Wiring stubs_to_keep(const pcb::Board& old, const rework::Nets& nets, const std::vector<pcb::Box>& changed) {
    if (std::ranges::count(nets, true) == 0) return {};
    std::vector<pcb::Nanometres> reaches;
    for (const bool is_chosen : nets) reaches.push_back(is_chosen ? pcb::most_extent : 0);
    return those_of(without(old.wiring, pruned(old, reaches)), [&](const auto& item) {
        const pcb::Vec at = start_of(item);
        return std::ranges::none_of(changed, [&](const pcb::Box& box) { return box.meets({at, at}); });
    });
}

void refuse_to_leave(const pcb::Wiring& locked, const pcb::Pad& was, const pcb::Pad& is) {
    const auto covers = [](const pcb::Pad& pad, int layer, pcb::Vec at) {
        return std::ranges::any_of(pad.figures, [&](const pcb::LayerFigure& each) {
            return each.layer == layer && gap_to(each.figure, at, at) <= 0;
        });
    };
    for (const pcb::Track& track : locked.tracks)
        for (const pcb::Vec end : {track.points.front(), track.points.back()})
            if (track.net == was.net && covers(was, track.layer, end) && !covers(is, track.layer, end))
                throw Refusal("a locked wire ends on " + was.name, place_of(end));
}

/// No repair can mend these, however long it tries.
void refuse_new_faults_of_locked(const rework::Workshop& shop, const pcb::BoardCheck& was) {
    const pcb::Wiring& wiring = shop.start().wiring;
    const auto pad_of = [](const pcb::BoardFault& fault) {
        return fault.culprit.is_wiring() && fault.other && fault.other->kind == pcb::Item::Kind::pad
                   ? std::optional(fault.other->index)
                   : std::nullopt;
    };
    std::set<std::optional<std::uint32_t>> known{std::nullopt};
    for (const pcb::BoardFault& fault : was.design_faults) known.insert(pad_of(fault));
    for (const pcb::BoardFault& fault : shop.start().check.design_faults) {
        if (known.contains(pad_of(fault))) continue;
        const pcb::Item& item = fault.culprit;
        if ((item.kind == pcb::Item::Kind::via ? wiring.vias[item.index].lock : wiring.tracks[item.index].lock) !=
            pcb::Lock::none)
            throw Refusal("a locked wire is in the way: " + describe(shop.task(wiring, {}), fault), place_of(fault.at));
    }
}

}  // namespace

pcb::Wiring wiring_after(const Job& job, const pcb::Board& bare, const pcb::Wiring& wiring) {
    pcb::Board board = with_wiring(bare, job, wiring);
    const Scene design = scene_of_design(board, {});
    const bool adds = job.task == engine::Task::route;
    RouteHooks hooks = job.hooks;
    hooks.on_tracks = [&](const pcb::Wiring& found) {
        Scene scene = design;
        add_wiring(scene, bare, adds ? joined(wiring, found) : found);
        job.show(std::move(scene));
    };
    if (adds) {
        for (std::size_t k = 0; k < board.nets.size(); ++k) board.nets[k].is_skipped |= !job.nets[k];
        StoredBoard stored;
        stored.design.board = std::move(board);
        const engine::Settings settings{.options = job.options, .explains_open = false};
        return joined(wiring, engine::route({std::move(stored)}, settings, hooks).design.board()->added);
    }
    rework::Scope scope{job.nets, {}, in_segments(those_of(unlocked(wiring), [&](const auto& item) {
                            return item.net != pcb::no_net && job.nets[index(item.net)] &&
                                   !job.pinned.contains(key_of(bare, item));
                        }))};
    for (std::size_t k = 0; k < board.nets.size(); ++k) scope.nets[k] = scope.nets[k] && !board.nets[k].is_skipped;
    if (!job.words.empty()) {
        const CopperSelection chosen = select(job.words, "the selection", bare);
        scope.pads = chosen.pins;
        for (const NetId net : chosen.excepted) board.nets[index(net)].is_skipped = true;
    } else if (job.task == engine::Task::fan_out &&
               std::ranges::count(job.nets, true) + std::ranges::count(job.locked_nets, true) == std::ssize(job.nets)) {
        scope.pads = pads_to_fan_out(bare);
    } else {
        scope.pads.assign(bare.pads.size(), true);
    }
    pcb::Wiring added;
    rework::rework_board(board, added, job.task, scope, job.options, hooks);
    return with_origins(wiring, joined(board.wiring, added));
}

pcb::Wiring wiring_that_follows(const Job& job, const pcb::Board& old, const pcb::BoardCheck& was,
                                const pcb::Board& bare, const pcb::Wiring& old_wiring) {
    if (old_wiring == pcb::Wiring{}) return {};
    const pcb::Wiring wiring = renumbered(old_wiring, old, bare);
    const pcb::Board before = with_wiring(old, job, in_segments(old_wiring));
    std::map<std::string_view, NetId> by_name;
    for (std::uint32_t k = 0; k < bare.nets.size(); ++k) by_name.emplace(bare.nets[k].name, NetId{k});
    const auto now = [&](NetId net) {
        const auto found = net == pcb::no_net ? by_name.end() : by_name.find(old.nets[index(net)].name);
        return found == by_name.end() ? pcb::no_net : found->second;
    };
    pcb::Board board = bare;
    board.wiring = wiring;
    // A net that was not finished loses what is in the way, and is not routed for that.
    rework::Nets was_open(old.nets.size());
    for (const pcb::OpenPads& link : was.open) was_open[index(old.pads[link.from].net)] = true;
    for (std::uint32_t k = 0; k < old.nets.size(); ++k)
        if (const NetId net = now(NetId{k}); net != pcb::no_net)
            board.nets[index(net)].is_skipped |= was_open[k] || job.locked_nets[k];

    rework::Nets nets(bare.nets.size());
    std::vector<pcb::Box> changed;
    const pcb::Wiring locked = without(old_wiring, unlocked(old_wiring));
    for (std::size_t k = 0; k < std::min(old.pads.size(), bare.pads.size()); ++k) {
        if (old.pads[k].figures == bare.pads[k].figures && now(old.pads[k].net) == bare.pads[k].net) continue;
        refuse_to_leave(locked, old.pads[k], bare.pads[k]);
        for (const pcb::Pad* pad : {&old.pads[k], &bare.pads[k]})
            changed.push_back(pad->figures[0].figure.box().grown(bare.scaled(stub_reach)));
        for (const NetId net : {now(old.pads[k].net), bare.pads[k].net})
            if (net != pcb::no_net) nets[index(net)] = true;
    }
    const RouteHooks hooks;
    RouteOptions options = job.options;
    options.time_limit = most_seconds_to_follow;
    rework::Workshop shop(board, wiring, options, hooks);
    refuse_new_faults_of_locked(shop, was);
    for (const pcb::BoardFault& fault : shop.start().check.design_faults) {
        const bool is_near = std::ranges::any_of(changed, [&](const pcb::Box& box) {
            return box.meets({fault.at, fault.at});
        });
        if (is_near && fault.culprit.net != pcb::no_net) nets[index(fault.culprit.net)] = true;
    }
    rework::Draft draft = repair(shop, {nets, {}, unlocked(of_nets(shop.start().wiring, nets))});

    const rework::Nets touched = shop.changed_nets(draft.wiring);
    for (std::uint32_t k = 0; k < was_open.size(); ++k)
        was_open[k] = was_open[k] && now(NetId{k}) != pcb::no_net && touched[index(now(NetId{k}))];
    if (const pcb::Wiring stubs =
            without(renumbered(stubs_to_keep(before, was_open, changed), old, bare), draft.wiring);
        stubs != pcb::Wiring{})
        if (rework::Draft kept = shop.judged(joined(draft.wiring, stubs));
            kept.check.design_faults.size() <= draft.check.design_faults.size())
            draft = std::move(kept);
    const auto is_touched = [&](const auto& item) { return item.net != pcb::no_net && touched[index(item.net)]; };
    return with_origins(wiring, joined(those_of(wiring, std::not_fn(is_touched)), those_of(draft.wiring, is_touched)));
}

}  // namespace weft::view

#include "engine/edit/board_runs.h"

#include <map>

#include "engine/files/edited_source.h"
#include "engine/rework/rework.h"
#include "engine/rework/tasks.h"
#include "engine/run.h"
#include "engine/scene/board_scene.h"
#include "io/rules/rules.h"
#include "route/board/rework/fan_out.h"
#include "route/board/rework/prune.h"

namespace weft::view {
namespace {

namespace rework = engine::rework;

/// A stub that ends further from a part than this is not the part's.
constexpr pcb::Nanometres stub_reach = 3 * pcb::millimetre;
/// A pair that loses more of its coupling to a patch is routed again.
constexpr double most_lost_coupling = 0.05;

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
    if (!job.words.empty())
        scope.pads = select(job.words, "the selection", bare).pins;
    else if (job.task == engine::Task::fan_out &&
             std::ranges::count(job.nets, true) + std::ranges::count(job.locked_nets, true) == std::ssize(job.nets))
        scope.pads = pads_to_fan_out(bare);
    else
        scope.pads.assign(bare.pads.size(), true);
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
    for (std::size_t k = 0; k < std::min(old.pads.size(), bare.pads.size()); ++k) {
        if (old.pads[k].figures == bare.pads[k].figures && now(old.pads[k].net) == bare.pads[k].net) continue;
        for (const pcb::Pad* pad : {&old.pads[k], &bare.pads[k]})
            changed.push_back(pad->figures[0].figure.box().grown(bare.scaled(stub_reach)));
        for (const NetId net : {now(old.pads[k].net), bare.pads[k].net})
            if (net != pcb::no_net) nets[index(net)] = true;
    }
    const RouteHooks hooks;
    rework::Workshop shop(board, wiring, job.options, hooks);
    for (const pcb::BoardFault& fault : shop.start().check.design_faults) {
        const bool is_near = std::ranges::any_of(changed, [&](const pcb::Box& box) {
            return box.meets({fault.at, fault.at});
        });
        if (is_near && fault.culprit.net != pcb::no_net) nets[index(fault.culprit.net)] = true;
    }
    rework::Draft draft = repair(shop, {nets, {}, unlocked(of_nets(shop.start().wiring, nets))});

    rework::Nets loose = shop.no_nets();
    for (std::size_t k = 0; k < old.pairs.size(); ++k)
        for (std::size_t own = 0; own < bare.pairs.size(); ++own)
            if (now(old.pairs[k].nets[0]) == bare.pairs[own].nets[0] &&
                draft.check.pairs[own].coupled < was.pairs[k].coupled - most_lost_coupling)
                for (const NetId net : bare.pairs[own].nets) loose[index(net)] = !board.nets[index(net)].is_skipped;
    if (std::ranges::count(loose, true) > 0)
        draft = reroute(shop, draft, {loose, {}, unlocked(of_nets(draft.wiring, loose))});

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

#include <deque>
#include <map>
#include <span>

#include "engine/rework/tasks.h"
#include "geom/groups.h"
#include "route/board/lengths/matching.h"
#include "route/board/rework/among_wires.h"
#include "route/board/rework/cuts.h"

namespace weft::engine::rework {
namespace {

/// How many times its length a pair's uncoupled stretch costs on top, and its skew. The second is the greater, as the
/// meander that evens a pair out uncouples a few times its gain.
constexpr double uncoupled_weight = 4;
constexpr double skew_weight = 20;
/// A change that saves a lesser share is not worth a designer's review.
constexpr double least_saving = 0.002;
/// Each costs a check of the board.
constexpr int most_lots = 32;

/// Stitching and thermal vias serve no connection, so they would be the first to go.
Wiring without_free_vias(const pcb::Board& board, Wiring chosen, const Wiring& all) {
    Nets poured(board.nets.size());
    for (const pcb::Plane& plane : board.planes)
        if (plane.net != pcb::no_net) poured[index(plane.net)] = true;
    const Wiring tracks = of_nets(all, poured);
    std::vector<pcb::BoxTree::Entry> entries;
    for (const pcb::Track& track : tracks.tracks)
        for (const pcb::Vec end : {track.points.front(), track.points.back()})
            entries.push_back({{end, end}, static_cast<std::uint32_t>(track.net)});
    const pcb::BoxTree ends(std::move(entries));
    std::erase_if(chosen.vias, [&](const pcb::Via& via) {
        bool has_track = false;
        ends.for_each(stroke_of(board, via).box(), [&](std::uint32_t net) { has_track |= NetId{net} == via.net; });
        return via.net == pcb::no_net || (poured[index(via.net)] && !has_track);
    });
    std::erase_if(chosen.tracks, [](const pcb::Track& track) { return track.net == pcb::no_net; });
    return chosen;
}

/// What speaks against some nets' wiring.
struct Demerit {
    int open = 0;
    int faults = 0;
    double cost = 0;
    double of_pairs = 0;  ///< the part of the cost that shorter wires elsewhere cannot make up for

    void add(const Demerit& more) {
        *this = {open + more.open, faults + more.faults, cost + more.cost, of_pairs + more.of_pairs};
    }
    bool is_less_than(const Demerit& other) const {
        return open <= other.open && faults <= other.faults &&
               (open < other.open || faults < other.faults ||
                (cost < (1 - least_saving) * other.cost && of_pairs <= other.of_pairs));
    }
};

/// By net. `task` has the widths that the nets should have.
std::vector<Demerit> demerits_of(const pcb::Board& task, const Draft& draft) {
    std::vector<Wiring> by_net(task.nets.size());
    for (const pcb::Track& track : draft.wiring.tracks)
        if (track.net != pcb::no_net) by_net[index(track.net)].tracks.push_back(track);
    for (const pcb::Via& via : draft.wiring.vias)
        if (via.net != pcb::no_net) by_net[index(via.net)].vias.push_back(via);
    const std::vector<int> open = draft.open_by_net(task);
    std::vector<Demerit> demerits;
    for (std::size_t net = 0; net < by_net.size(); ++net)
        demerits.push_back({open[net], 0, cost_of(task, by_net[net])});
    for (const pcb::BoardFault& fault : draft.check.design_faults)
        if (fault.culprit.net != pcb::no_net) ++demerits[index(fault.culprit.net)].faults;
    for (const pcb::UnmatchedGroup& group : draft.check.unmatched)
        ++demerits[index(task.groups[group.group].nets[0])].faults;
    for (std::size_t k = 0; k < task.pairs.size(); ++k) {
        const std::size_t net = index(task.pairs[k].nets[0]);
        demerits[net].cost += demerits[net].of_pairs =
            uncoupled_weight * (1 - draft.check.pairs[k].coupled) * static_cast<double>(draft.check.net_lengths[net]) +
            skew_weight * static_cast<double>(draft.check.pairs[k].skew);
    }
    return demerits;
}

Demerit sum_of(const std::vector<Demerit>& demerits, const Nets& nets) {
    Demerit sum;
    for (std::size_t net = 0; net < nets.size(); ++net)
        if (nets[net]) sum.add(demerits[net]);
    return sum;
}

bool nets_within(const Nets& some, const Nets& all) {
    for (std::size_t net = 0; net < some.size(); ++net)
        if (some[net] && !all[net]) return false;
    return true;
}

/// Takes the trial's wiring for each set of nets that gains by it. Nets that take each other's room, or whose lengths
/// go together, are one set.
Draft best_of(Workshop& shop, const pcb::Board& task, const Draft& from, const Draft& trial) {
    const Wiring drawn = without(trial.wiring, from.wiring);
    const Wiring gone = without(from.wiring, trial.wiring);
    Groups sets(task.nets.size());
    for (const auto [a, b] : clashing_nets(drawn, gone, shop.obstacles()))
        if (a != pcb::no_net && b != pcb::no_net) sets.join(index(a), index(b));
    for (const pcb::DifferentialPair& pair : task.pairs) sets.join(index(pair.nets[0]), index(pair.nets[1]));
    for (const std::vector<pcb::LengthGroup>* groups : {&task.groups, &task.skew_groups})
        for (const pcb::LengthGroup& group : *groups)
            for (const NetId net : group.nets) sets.join(index(net), index(group.nets[0]));

    const std::vector<Demerit> before = demerits_of(task, from);
    const std::vector<Demerit> after = demerits_of(task, trial);
    std::map<std::uint32_t, std::array<Demerit, 2>> by_set;
    for (std::uint32_t net = 0; net < task.nets.size(); ++net) {
        by_set[sets.of(net)][0].add(before[net]);
        by_set[sets.of(net)][1].add(after[net]);
    }
    // All at once, as a stitch in a pour is a loss by itself.
    const Nets all(task.nets.size(), true);
    const bool has_stitches = std::ranges::any_of(task.planes, [&](const pcb::Plane& plane) {
        return plane.net != pcb::no_net && after[index(plane.net)].cost > before[index(plane.net)].cost;
    });
    if (has_stitches && trial.is_no_worse_than(from) && sum_of(after, all).is_less_than(sum_of(before, all)))
        return trial;
    Nets gaining = shop.no_nets();
    for (std::uint32_t net = 0; net < task.nets.size(); ++net)
        gaining[net] = by_set[sets.of(net)][1].is_less_than(by_set[sets.of(net)][0]);
    // A pour may be cut by wires that are each harmless. Then the sets are taken in ever smaller lots.
    std::vector<std::uint32_t> waiting;
    Nets differing = shop.no_nets();
    mark_nets(joined(drawn, gone), differing);
    for (std::uint32_t net = 0; net < task.nets.size(); ++net)
        if (gaining[net] && differing[net] && std::ranges::count(waiting, sets.of(net)) == 0)
            waiting.push_back(sets.of(net));
    Draft best = from;
    std::deque<std::span<const std::uint32_t>> lots{waiting};
    for (int tries = 0; !waiting.empty() && !lots.empty() && tries < most_lots; ++tries, lots.pop_front()) {
        const std::span<const std::uint32_t> lot = lots.front();
        Nets nets = shop.no_nets();
        for (std::uint32_t net = 0; net < nets.size(); ++net) nets[net] = std::ranges::count(lot, sets.of(net)) > 0;
        Draft mixed = nets_within(differing, nets)
                          ? trial
                          : shop.judged(joined(without(best.wiring, of_nets(gone, nets)), of_nets(drawn, nets)));
        if (mixed.is_no_worse_than(best) && sum_of(demerits_of(task, mixed), nets).is_less_than(sum_of(before, nets)))
            best = std::move(mixed);
        else if (lot.size() > 1)
            lots.insert(lots.end(), {lot.first(lot.size() / 2), lot.subspan(lot.size() / 2)});
    }
    return best;
}

std::int64_t nets_changed(const Workshop& shop, const Draft& draft) {
    return std::ranges::count(shop.changed_nets(draft.wiring), true);
}

/// Those of the scope that a rule on lengths is still not content with, and the others of their groups.
Nets badly_tuned(const pcb::Board& board, const Draft& draft, const Nets& scope) {
    Nets nets(board.nets.size());
    for (const pcb::BoardFault& fault : draft.check.design_faults)
        if (is_of_whole_net(fault.rule)) nets[index(fault.culprit.net)] = true;
    for (const pcb::UnmatchedGroup& group : draft.check.unmatched)
        for (const NetId net : board.groups[group.group].nets) nets[index(net)] = true;
    for (std::size_t net = 0; net < nets.size(); ++net) nets[net] = nets[net] && scope[net];
    return nets;
}

Wiring straight(Wiring wiring) {
    std::erase_if(wiring.tracks,
                  [](const pcb::Track& track) { return track.is_arc || track.exposure != pcb::Exposure{}; });
    return wiring;
}

/// A designer who draws a net in rings wants its copper doubled.
Nets nets_with_rings(const pcb::Board& board, const Wiring& wiring) {
    std::map<std::tuple<NetId, pcb::Vec, int>, std::uint32_t> nodes;
    const auto node_at = [&](NetId net, pcb::Vec at, int layer) {
        return nodes.try_emplace({net, at, layer}, nodes.size()).first->second;
    };
    Groups joined_nodes(2 * wiring.tracks.size() + board.layers.size() * wiring.vias.size());
    for (const pcb::Via& via : wiring.vias)
        for (const pcb::LayerFigure& land : board.padstacks[via.padstack].figures)
            joined_nodes.join(node_at(via.net, via.at, land.layer),
                              node_at(via.net, via.at, board.padstacks[via.padstack].figures[0].layer));
    Nets nets(board.nets.size());
    for (const pcb::Track& track : wiring.tracks)
        if (track.points.front() != track.points.back() &&
            !joined_nodes.join(node_at(track.net, track.points.front(), track.layer),
                               node_at(track.net, track.points.back(), track.layer)))
            nets[index(track.net)] = true;
    return nets;
}

}  // namespace

Draft reroute(Workshop& shop, const Draft& from, const Scope& scope, bool is_brief) {
    const pcb::Board& board = shop.board();
    Nets nets = scope.nets;
    Wiring chosen = scope.wiring;
    for (const pcb::DifferentialPair& pair : board.pairs) {
        const auto [a, b] = pair.nets;
        if (nets[index(a)] == nets[index(b)]) continue;
        // A pair's wires are found together. Of the partner, all goes that is not locked.
        Nets partner = shop.no_nets();
        const NetId other = nets[index(a)] ? b : a;
        nets[index(other)] = partner[index(other)] = !board.nets[index(other)].is_skipped;
        chosen.append(unlocked(of_nets(from.wiring, partner)));
    }
    const Wiring gone = without_free_vias(board, chosen, from.wiring);
    pcb::Board task = shop.task(without(from.wiring, gone), nets);
    follow_widths(task, gone, Widths::no_narrower);
    const pcb::Patching patching{shop.patching().signal_layers, is_brief, false};
    Nets ripped = shop.no_nets();
    mark_nets(gone, ripped);
    Draft best = best_of(shop, task, from, shop.judged(shop.pruned(shop.completed(task, patching), ripped)));
    shop.record("reroute", best, nets_changed(shop, best), "nets changed");
    return best;
}

Draft tune(Workshop& shop, const Draft& from, const Scope& scope) {
    Wiring tracks = straight({of_nets(scope.wiring, scope.nets).tracks, {}});
    pcb::Board task = shop.task(without(from.wiring, tracks), scope.nets);
    // Meanders keep off a net's necks.
    follow_widths(task, tracks, Widths::as_drawn);
    pcb::Board narrow = task;
    for (std::size_t net = 0; net < task.nets.size(); ++net)
        if (task.rules[task.nets[net].rules].width > shop.board().rules_of(static_cast<NetId>(net)).width)
            narrow.nets[net].rules = shop.board().nets[net].rules;
    tune_lengths(pcb::Obstacles(narrow), tracks, std::vector<double>(task.nets.size()));
    Draft best = best_of(shop, task, from, shop.judged(joined(task.wiring, in_segments(tracks))));
    shop.record("meanders", best, nets_changed(shop, best), "nets changed");
    const Nets left = badly_tuned(shop.board(), best, scope.nets);
    if (std::ranges::count(left, true) == 0 || shop.must_stop()) return best;
    // What the scope leaves out stays.
    const Wiring kept = without(from.wiring, scope.wiring);
    Draft anew = reroute(shop, best, {left, {}, of_nets(without(best.wiring, kept), left)});
    return best.is_no_worse_than(anew) ? best : anew;
}

Draft tidy(Workshop& shop, const Draft& from, const Scope& scope) {
    const pcb::Board& board = shop.board();
    Nets nets = nets_with_rings(board, of_nets(from.wiring, scope.nets));
    for (std::size_t k = 0; k < nets.size(); ++k) {
        const pcb::Net& net = board.nets[k];
        nets[k] = scope.nets[k] && !nets[k] && net.least_signal_length == 0 && net.measured_ways.empty();
    }
    for (const pcb::DifferentialPair& pair : board.pairs)
        for (const NetId net : pair.nets) nets[index(net)] = false;
    for (const std::vector<pcb::LengthGroup>* groups : {&board.groups, &board.skew_groups})
        for (const pcb::LengthGroup& group : *groups)
            for (const NetId net : group.nets) nets[index(net)] = false;
    for (const pcb::Track& track : from.wiring.tracks)
        if (track.is_arc && track.net != pcb::no_net) nets[index(track.net)] = false;
    const Wiring loose = straight(without_free_vias(board, of_nets(scope.wiring, nets), from.wiring));
    pcb::Board task = shop.task(without(from.wiring, loose), nets);
    follow_widths(task, loose, Widths::no_narrower);
    const Wiring better = improved(task, loose, shop.options(), shop.hooks(), shop.patching());
    Draft trial = shop.judged(joined(task.wiring, in_segments(better)));
    if (trial.open_count() > from.open_count()) {
        // Mostly a pour has been cut, and a stitch is worth less than all that was gained.
        const std::vector<int> was_open = from.open_by_net(board);
        Nets cut = shop.no_nets();
        for (std::size_t net = 0; net < cut.size(); ++net) cut[net] = was_open[net] == 0;
        trial = shop.judged(shop.completed(shop.task(trial.wiring, cut), shop.patching()));
    }
    Draft best = best_of(shop, task, from, trial);
    shop.must_stop();
    shop.record("tidy", best, nets_changed(shop, best), "nets changed");
    return best;
}

}  // namespace weft::engine::rework

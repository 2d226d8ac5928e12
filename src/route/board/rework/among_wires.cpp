#include "route/board/rework/among_wires.h"

#include <numeric>

#include "model/board/wirings.h"
#include "route/board/finish/finish.h"
#include "route/board/jobs/plan_jobs.h"
#include "route/board/search/negotiation.h"

namespace weft::pcb {
namespace {

/// In wire widths and clearances.
constexpr double pitches_per_via = 12;
/// A net may gain from the room that a later one has freed.
constexpr std::array<int, 3> improving_passes{1, 2, 4};

/// The jobs of a board, with the loose wiring drawn among them.
struct WiredBoard {
    WiredBoard(const Board& board, const Wiring& loose, const Fill& fill, Plan& plan, const Patching& patching)
        : design(board), state(design, Stackup(board, fill.poured_shares()), coarse_lattice), negotiation(state, plan) {
        state.stackup.open_only(patching.signal_layers);
        plan_jobs(state, fill, std::vector<double>(board.nets.size()), {.is_sparing = true});
        state.settle(those_of(loose, [](const auto& item) { return item.net != no_net; }));
    }

    Obstacles design;
    BoardState state;
    Negotiation negotiation;
};

bool improve_net(WiredBoard& wired, NetId net) {
    BoardState& state = wired.state;
    const Wiring old = state.wiring_of(net);
    if (old == Wiring{}) return false;
    state.hold(net, {});
    std::vector<Crew::Call> calls;
    for (const JobId id : state.jobs_of(net))
        calls.push_back({id, {Turn::Aim::complete, wired.negotiation.firm_prices()}, box_of(state.job(id))});
    wired.negotiation.crew().run(std::move(calls));
    const Wiring found = state.wiring_of(net);
    const auto is_done = [&](JobId id) { return state.job(id).open() == 0 && clashing_strokes(state, id).empty(); };
    const bool gains = std::ranges::all_of(state.jobs_of(net), is_done) && found.vias.size() <= old.vias.size() &&
                       cost_of(state.board(), found) < 0.98 * cost_of(state.board(), old);
    state.roll_back();
    state.hold(net, gains ? found : old);
    return gains;
}

}  // namespace

double cost_of(const Board& board, const Wiring& wiring) {
    double cost = 0;
    for (const Track& track : wiring.tracks)
        cost += path_length(track.points) * (track.width < board.width(track.net, track.layer) ? 2 : 1);
    for (const Via& via : wiring.vias)
        cost += pitches_per_via * static_cast<double>(board.rules_of(via.net).width +
                                                      board.clearance(via.net, Copper::wire, via.net, Copper::wire));
    return cost;
}

Wiring find_ways_through(const Board& board, const Wiring& loose, const RouteOptions& options,
                         const Patching& patching) {
    const RouteHooks hooks;
    Plan plan(options, hooks, [] { return std::int64_t{0}; });
    WiredBoard wired(board, loose, Fill(board, loose), plan, patching);
    std::vector<JobId> jobs(wired.state.job_count());
    std::iota(jobs.begin(), jobs.end(), 0);
    wired.negotiation.tread_softly();
    wired.negotiation.draft(std::move(jobs));
    return without(wired.state.wiring(), loose);
}

Wiring improved(const Board& board, const Wiring& loose, const RouteOptions& options, const RouteHooks& hooks,
                const Patching& patching) {
    Plan plan(options, hooks, [] { return std::int64_t{0}; });
    const Fill fill(board, loose);
    // A pour's wires depend on all that cuts it, so they are only pulled tight.
    Board signals = board;
    for (const Plane& plane : board.planes)
        if (plane.net != no_net) signals.nets[index(plane.net)].is_skipped = true;
    WiredBoard wired(signals, loose, Fill(signals, {}), plan, patching);
    bool gains = true;
    for (int pass = 0; pass < improving_passes[index(options.effort)] && std::exchange(gains, false); ++pass)
        for (std::uint32_t net = 0; net < board.nets.size() && !plan.must_stop(); ++net)
            if (!signals.nets[net].is_skipped) gains |= improve_net(wired, NetId{net});
    Wiring wiring = finish(wired.design, {.pours = fill.pours(), .planes = wired.state.stackup.planes()},
                           wired.state.wiring(), [&] { return plan.must_stop(); });
    drop_jogs(board, wiring);
    if (board.book && !board.is_package) {
        reach_into_pads(board, wiring);
        cut_at_rule_areas(wired.design, wiring);
    }
    return wiring;
}

}  // namespace weft::pcb

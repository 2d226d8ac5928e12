#include "route/board/board_router.h"

#include <fmt/core.h>

#include <numeric>
#include <utility>

#include "route/board/access/escapes.h"
#include "route/board/finish/finish.h"
#include "route/board/global/bottlenecks.h"
#include "route/board/global/meander_room.h"
#include "route/board/jobs/plan_jobs.h"
#include "route/board/lengths/matching.h"
#include "route/board/lengths/signal_lengths.h"
#include "route/board/lengths/stubs.h"
#include "route/board/pairs/pair_turn.h"
#include "route/board/pours/thermals.h"
#include "route/board/regular/regular_router.h"
#include "route/board/rows/single_rows.h"
#include "route/board/search/refiner.h"

namespace weft::pcb {
namespace {

std::string in_words(const Bottleneck& neck) {
    return fmt::format("{} net{} must cross {}, which has room for {}", neck.nets, neck.nets == 1 ? "" : "s",
                       neck.place, neck.room);
}

/// In nodes expanded, by effort. A board that is left open after less is routed again on the finer lattice.
constexpr std::array<std::int64_t, 3> most_work_to_retry{0, 40'000'000, 2'000'000'000};
/// Of the fullest bottleneck. Wires that run at all angles between vias fill no cut further.
constexpr double most_load = 0.7;
/// A stitch may cut another pour in its turn.
constexpr int most_stitch_rounds = 14;
constexpr int rounds_of_short_stitches = 2;
/// For each try at a way with room for meanders, what a step without that costs.
constexpr std::array<int, 2> cramped_percents{250, 600};
constexpr int rounds_for_room = 3;
/// As a share of a net's length.
constexpr double least_sought_detour = 0.3;
/// Of a time limit, for what follows the negotiation.
constexpr double finishing_share = 0.15;
/// Checking and writing take about so many times as long as the first fill.
constexpr double fills_to_end = 7;

class BoardRouter {
public:
    BoardRouter(const Obstacles& design, const Fill& first_fill, Plan& plan, int steps_per_wire,
                const std::optional<Patching>& patching)
        : board_(design.board()),
          plan_(plan),
          pours_(first_fill.pours()),
          state_(design, Stackup(board_, first_fill.poured_shares()), steps_per_wire),
          negotiation_(state_, plan),
          refiner_(state_, plan, negotiation_),
          is_brief_(patching && patching->is_brief) {
        plan.count_open_with([this] { return state_.open_count(); });
        if (patching) state_.stackup.open_only(patching->signal_layers);
        if (is_brief_) negotiation_.be_brief();
        uncoupled_ = plan_jobs(state_, first_fill, detours_,
                               {plan_.has(Stage::fan_out), plan_.has(Stage::couple), patching && patching->is_sparing});
        plan_.record("jobs", {state_.job_count(), "jobs"});
    }

    void negotiate() {
        plan_.run(Stage::global_plan, [&] { return plan_globally(); });
        plan_.run(Stage::single_row, [&] { return route_single_rows(state_, plan_.options()); });
        const std::vector<JobId> gridded =
            plan_.has(Stage::regular) ? regular::suitable_jobs(state_) : std::vector<JobId>{};
        if (gridded.empty())
            plan_.run(Stage::fan_out, [&] { return Yield{plan_escapes(state_, plan_.options().seed), "escapes"}; });
        std::vector<JobId> jobs(state_.job_count());
        std::iota(jobs.begin(), jobs.end(), 0);
        plan_.hold_back(finishing_share);
        if (!gridded.empty())
            plan_.run(Stage::regular, [&] {
                // Pairs and wide wires have the least choice, so they choose first.
                std::vector<JobId> others;
                std::ranges::set_difference(jobs, gridded, std::back_inserter(others));
                negotiation_.draft(std::move(others));
                negotiation_.tread_softly();
                return Yield{regular::route_jobs(state_, plan_, gridded), "wires"};
            });
        negotiation_.route(std::move(jobs), true);
        plan_.hold_back(0);
        plan_.run(Stage::polish, [&] { return refiner_.polish(); });
        plan_.hold_back(finishing_share);
        if (plan_.has(Stage::polish) && plan_.has(Stage::negotiate) && state_.open_count() == 0 && !is_brief_)
            plan_.record("trade", refiner_.trade());
        plan_.hold_back(0);
        // The finish fills them anyway.
        if (!is_brief_) stitch([] {});
    }

    bool may_gain_from_a_finer_lattice() const {
        return state_.open_count() > 0 && !is_hopeless_ && plan_.has(Stage::negotiate) && !plan_.stopped_early() &&
               negotiation_.work() < most_work_to_retry[index(plan_.options().effort)];
    }
    std::int64_t open_count() const { return state_.open_count(); }

    BoardOutcome finish_board() {
        plan_.count_open_with([this] { return state_.open_count(); });
        stitch([&] { finish_and_tune(); });
        if (!is_brief_) use_freed_room();
        BoardOutcome outcome{state_.wiring(), {}, false, notes()};
        drop_jogs(board_, outcome.added);
        if (!board_.book || board_.is_package) return outcome;
        reach_into_pads(board_, outcome.added);
        cut_at_rule_areas(state_.obstacles(), outcome.added);
        if (has_pours(board_) && !gives_up() && (is_brief_ || outcome.added != Wiring{}))
            plan_.record("spokes",
                         {feed_starved_pads(state_.obstacles(), outcome.added, plan_.stopped_early()), "tracks"});
        part_into_segments(board_, outcome.added);
        return outcome;
    }

private:
    /// Its caller will make room and come again, so the pours can wait.
    bool gives_up() const { return is_brief_ && state_.open_count() > 0; }

    Yield plan_globally() {
        Bottleneck fullest = find_bottleneck(state_);
        for (; fullest.load() > most_load && state_.stackup.can_open(); fullest = find_bottleneck(state_))
            state_.stackup.open_plane();
        keep_room_for_meanders(state_, detours_);
        is_hopeless_ = fullest.load() > 1;
        if (is_hopeless_) {
            plan_.warn("the board cannot be completed on its layers: " + in_words(fullest));
            negotiation_.lose_patience();
        }
        return {std::llround(100 * fullest.load()), "% of the fullest cut"};
    }

    /// Fills the pours after `prepare`, and joins what they leave apart, until they leave nothing.
    void stitch(const auto& prepare) {
        bool is_stuck = false;
        for (int round = 0;; ++round) {
            prepare();
            if (gives_up() || !has_pours(board_) || round == most_stitch_rounds || is_stuck || plan_.must_stop())
                return;
            const Fill fill(board_, state_.wiring());
            pours_ = fill.pours();
            std::vector<JobId> stitches =
                plan_stitches(state_, fill, round < rounds_of_short_stitches ? Stitches::short_ones : Stitches::firm);
            plan_.record("pour", {std::ssize(stitches), "stitches"});
            if (stitches.empty()) return;
            const std::int64_t open = state_.open_count();
            BoardState::Snapshot before = state_.snapshot();
            negotiation_.route(std::move(stitches), false);
            if (state_.open_count() > open) state_.restore(std::move(before));
            is_stuck = state_.open_count() >= open;
        }
    }

    /// Straightened tracks leave room where those on the lattice did not.
    void use_freed_room() {
        while (state_.open_count() > 0 && plan_.has(Stage::straighten) && plan_.has(Stage::complete) &&
               !plan_.must_stop()) {
            const std::int64_t open = state_.open_count();
            plan_stitches(state_, Fill(board_, state_.wiring()), Stitches::of_all_nets);
            const std::int64_t gained = negotiation_.fill_in();
            plan_.record("leftovers", {gained, "more connections"});
            if (gained == 0) return;
            stitch([&] { finish_and_tune(); });
            if (state_.open_count() >= open) return;
        }
    }

    /// Nets that are still too short then look for ways with more room, and at last take it from others.
    void finish_and_tune() {
        std::vector<double> lacks = finish_loose_nets();
        const auto lengthen = [&](const auto& find_room) {
            for (std::uint32_t k = 0; k < lacks.size() && !plan_.must_stop(); ++k)
                if (lacks[k] > 0 && !state_.has_loose_wires(NetId{k}) && board_.nets[k].chain.empty())
                    find_room(NetId{k}, std::max(detours_[k], least_sought_detour));
            if (std::vector<double> now = finish_loose_nets(); !now.empty()) lacks = std::move(now);
        };
        for (int round = 0; round < rounds_for_room && plan_.has(Stage::negotiate); ++round) {
            for (const int cramped_percent : cramped_percents)
                lengthen([&](NetId net, double detour) { refiner_.seek_room(net, detour, cramped_percent); });
            lengthen([&](NetId net, double detour) { refiner_.take_room(net, detour); });
        }
    }

    /// Returns what each net is then too short by, or nothing if it has tuned none.
    std::vector<double> finish_loose_nets() {
        Surroundings around{.pours = pours_, .planes = state_.stackup.planes()};
        Wiring loose;
        for (std::uint32_t k = 0; k < board_.nets.size(); ++k) {
            const NetId net{k};
            if (!state_.has_loose_wires(net)) {
                around.others.append(state_.wiring_of(net));
                continue;
            }
            Wiring rails;
            for (const JobId id : state_.jobs_of(net)) {
                const Job& job = state_.job(id);
                if (!job.solution || job.is_settled) continue;
                std::ranges::copy_if(job.solution->rails, std::back_inserter(rails.tracks),
                                     [&](const Track& rail) { return rail.net == net; });
                if (job.kind == Job::Kind::wires && !job.solution->trees.empty() &&
                    job.solution->trees[0].task->kit->wide_wires > 0)
                    around.rooms.insert(around.rooms.end(), job.solution->strokes.begin(), job.solution->strokes.end());
            }
            loose.append(wiring_of(without(strokes_of(board_, state_.wiring_of(net)), strokes_of(board_, rails))));
            around.rails.insert(around.rails.end(), rails.tracks.begin(), rails.tracks.end());
        }
        if (loose == Wiring{}) return {};
        plan_.run(Stage::straighten, [&] {
            loose = finish(state_.obstacles(), around, loose, [&] { return plan_.must_stop(); });
            return Yield{std::ssize(loose.tracks), "tracks"};
        });
        loose.append({around.rails, {}});
        loose.append(around.others);
        std::vector<double> lacks;
        if (has_lengths_to_tune(board_) && !plan_.must_stop()) {
            lacks = tune_lengths(state_.obstacles(), loose, side_links());
            plan_.record("meanders",
                         {std::ranges::count_if(lacks, [](double lack) { return lack > 0; }), "nets too short"});
        }
        state_.settle(loose);
        return lacks;
    }

    /// By net, the length of the wires that join further pads to a coupled pair.
    std::vector<double> side_links() const {
        std::vector<double> lengths(board_.nets.size());
        for (const DifferentialPair& pair : board_.pairs) {
            const std::vector<JobId>& jobs = state_.jobs_of(pair.nets[0]);
            if (std::ranges::none_of(jobs, [&](JobId id) { return state_.job(id).kind == Job::Kind::pair; })) continue;
            for (const JobId id : jobs)
                if (const Job& job = state_.job(id); job.kind == Job::Kind::wires && job.solution)
                    for (const Stroke& stroke : job.solution->strokes)
                        lengths[index(stroke.net)] += length_of(stroke.b - stroke.a);
        }
        return lengths;
    }

    BoardNotes notes() const {
        BoardNotes notes{state_.stackup.planes(), 0, uncoupled_};
        for (const Track& track : state_.wiring().tracks)
            if (state_.stackup.is_foreign(track.net, track.layer)) notes.opened_planes |= only_layer(track.layer);
        for (JobId id = 0; id < state_.job_count(); ++id)
            if (const Job& job = state_.job(id);
                job.kind == Job::Kind::pair && std::ranges::count(notes.uncoupled, job.pair, &UncoupledPair::pair) == 0)
                if (std::optional<std::string> reason = why_uncoupled(job))
                    notes.uncoupled.push_back({job.pair, std::move(*reason)});
        return notes;
    }

    const Board& board_;
    Plan& plan_;
    Pours pours_;  ///< of the latest fill
    BoardState state_;
    Negotiation negotiation_;
    Refiner refiner_;
    bool is_brief_;
    std::vector<double> detours_ = wanted_detours(board_);
    std::vector<UncoupledPair> uncoupled_;
    bool is_hopeless_ = false;
};

}  // namespace

LayerNeed find_layer_need(const Board& board) {
    const Obstacles design(board);
    const BoardState state(design, Stackup(board, Fill(board, {}).poured_shares()), coarse_lattice);
    const Bottleneck fullest = find_bottleneck(state);
    return {board.all_layers() & ~state.stackup.planes(), fullest.least_layers,
            fullest.nets > 0 ? in_words(fullest) : ""};
}

BoardOutcome route_board(const Board& board, const RouteOptions& options, const RouteHooks& hooks,
                         const std::optional<Patching>& patching) {
    Plan plan(options, hooks, [] { return std::int64_t{0}; });
    Board chained = board;
    chain_nets_with_stub_limits(chained);
    const Obstacles design(chained);
    const Fill first_fill(chained, {});
    if (options.time_limit > 0) plan.reserve(std::min(fills_to_end * plan.elapsed() / options.time_limit, 0.5));

    auto router = std::make_unique<BoardRouter>(
        design, first_fill, plan, patching && patching->is_fine ? fine_lattice : coarse_lattice, patching);
    router->negotiate();
    if (router->may_gain_from_a_finer_lattice() && !(patching && (patching->is_brief || patching->is_fine))) {
        auto finer = std::make_unique<BoardRouter>(design, first_fill, plan, fine_lattice, patching);
        finer->negotiate();
        if (finer->open_count() < router->open_count() && !plan.stopped_early()) router = std::move(finer);
    }
    BoardOutcome outcome = router->finish_board();
    outcome.stages = plan.take_figures();
    outcome.stopped_early = plan.stopped_early();
    return outcome;
}

}  // namespace weft::pcb

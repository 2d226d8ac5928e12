#include "route/board/search/refiner.h"

#include <numeric>

#include "route/board/pairs/pair_turn.h"

namespace weft::pcb {
namespace {

/// In steps, round a job's wires, where freed room may serve it.
constexpr int freed_margin = 8;
constexpr std::array<int, 3> most_polish_passes{1, 3, 8};
/// In nodes, after which no further pass begins.
constexpr std::array<std::int64_t, 3> most_polish_work{1, 60'000'000, 2'000'000'000};

/// For a net that takes room for meanders: what a step costs that overlaps, or that has no room, and the nodes within
/// which the others must have moved.
constexpr int pushing_price = 3 * step_cost;
constexpr int pushing_percent = 150;
constexpr std::int64_t most_work_to_take_room = 3'000'000;

/// By effort: how many trades are tried at most, and in nodes the work of the whole run after which none is.
constexpr std::array<int, 3> most_trades{0, 4, 12};
constexpr std::array<std::int64_t, 3> most_work_with_trades{0, 70'000'000, 2'000'000'000};
/// Of the cost, what a trade must save for another to follow.
constexpr double least_gain_of_trade = 0.012;
/// In vias, what a step of overlap costs a wire that seeks a trade. Less disturbs more than it saves.
constexpr double trade_sharing = 0.35;
/// In wire pitches, the uncoupled length that is as bad as a via.
constexpr double uncoupled_worth = 8;

std::int64_t vias_of(const Job& job) {
    return job.solution ? std::ranges::count_if(job.solution->strokes, &Stroke::is_via) : 0;
}

}  // namespace

bool Refiner::seek_room(NetId net, double detour, int cramped_percent) {
    BoardState::Snapshot before = state_.snapshot();
    const std::vector<JobId> jobs = state_.unsettle(net);
    Prices roomy = negotiation_.firm_prices();
    roomy.via = negotiation_.prices().via;
    roomy.greed_percent = negotiation_.prices().greed_percent;
    bool has_changed = false;
    for (const JobId id : jobs) {
        const Job& job = state_.job(id);
        const Kit& kit = state_.roomy_kit_of(*job.task, detour, cramped_percent);
        has_changed |=
            !crew_.run({{id, {.aim = Turn::Aim::replace, .prices = roomy, .kit = &kit}, box_of(job)}}).empty();
    }
    if (has_changed && std::ranges::all_of(jobs, [&](JobId id) { return clashing_strokes(state_, id).empty(); })) {
        state_.commit();
        return true;
    }
    state_.restore(std::move(before));
    return false;
}

bool Refiner::take_room(NetId net, double detour) {
    BoardState::Snapshot before = state_.snapshot();
    const std::int64_t open = state_.open_count();
    Prices pushing = negotiation_.prices();
    pushing.sharing = pushing.narrow = pushing_price;
    pushing.minds_history = pushing.minds_directions = false;
    std::vector<Crew::Call> calls;
    for (const JobId id : state_.unsettle(net)) {
        const Job& job = state_.job(id);
        calls.push_back({id,
                         {.aim = Turn::Aim::replace,
                          .prices = pushing,
                          .kit = &state_.roomy_kit_of(*job.task, detour, pushing_percent)},
                         box_of(job)});
    }
    for (JobId id = 0; id < state_.job_count(); ++id) state_.forget_failures(id);
    if (!crew_.run(std::move(calls)).empty() &&
        negotiation_.make_way(state_.jobs_of(net), crew_.work() + most_work_to_take_room, net) &&
        state_.open_count() <= open)
        return true;
    state_.restore(std::move(before));
    return false;
}

std::int64_t Refiner::improve(std::vector<JobId> jobs, int passes) {
    const auto box_round = [&](JobId id) {
        return box_of(state_.job(id)).grown(freed_margin * state_.lattice().pitch());
    };
    const std::int64_t last_work = crew_.work() + most_polish_work[index(plan_.options().effort)];
    std::int64_t improved = 0;
    for (int pass = 0; pass < passes && !jobs.empty() && crew_.work() < last_work; ++pass) {
        std::vector<Crew::Call> calls;
        for (const JobId id : std::exchange(jobs, {}))
            if (const Job& job = state_.job(id); job.solution && !job.solution->strokes.empty())
                calls.push_back({id, {Turn::Aim::improve, negotiation_.firm_prices()}, box_round(id)});
        std::vector<Box> freed;
        for (const JobId id : crew_.run(std::move(calls))) freed.push_back(box_of(state_.job(id)));
        improved += std::ssize(freed);
        // After the first pass, only a via is worth another search.
        for (JobId id = 0; id < state_.job_count(); ++id)
            if (const Job& job = state_.job(id);
                job.kind != Job::Kind::fan_out && vias_of(job) > 0 &&
                std::ranges::any_of(freed, [box = box_round(id)](const Box& room) { return room.meets(box); }))
                jobs.push_back(id);
    }
    state_.commit();
    return improved;
}

Yield Refiner::polish() {
    std::vector<JobId> all(state_.job_count());
    std::iota(all.begin(), all.end(), 0);
    return {improve(std::move(all), most_polish_passes[index(plan_.options().effort)]), "jobs improved"};
}

double Refiner::cost() const {
    const double worth = uncoupled_worth * static_cast<double>(common_wire_pitch(state_.board()));
    double sum = 0;
    for (JobId id = 0; id < state_.job_count(); ++id) {
        const Job& job = state_.job(id);
        sum += static_cast<double>(vias_of(job));
        if (job.kind == Job::Kind::pair && job.solution) sum += uncoupled_length(*job.solution) / worth;
    }
    return sum;
}

double Refiner::try_trade(std::vector<Crew::Call> calls, std::int64_t last_work) {
    const std::int64_t open = state_.open_count();
    const double cost_before = cost();
    BoardState::Snapshot before = state_.snapshot();
    std::vector<JobId> pushers = crew_.run(std::move(calls));
    const bool is_sound =
        negotiation_.make_way(std::move(pushers), std::min(last_work, crew_.work() + crew_.work() / 4)) &&
        state_.open_count() <= open;
    std::vector<JobId> moved;
    for (JobId id = 0; id < state_.job_count() && is_sound; ++id)
        if (state_.job(id).solution != before.jobs[id].first) moved.push_back(id);
    improve(std::move(moved), 1);
    if (is_sound && cost() < cost_before) return 1 - cost() / cost_before;
    state_.restore(std::move(before));
    return 0;
}

Yield Refiner::trade() {
    const std::int64_t last_work = most_work_with_trades[index(plan_.options().effort)];
    const double first_cost = cost();
    Prices thrifty = negotiation_.firm_prices();
    thrifty.overlap = Prices::Overlap::priced;
    thrifty.sharing = static_cast<int>(thrifty.via * trade_sharing);
    thrifty.greed_percent = negotiation_.prices().greed_percent;
    for (int trade = 0;
         trade < most_trades[index(plan_.options().effort)] && crew_.work() < last_work && !plan_.must_stop();
         ++trade) {
        std::vector<Crew::Call> calls;
        for (JobId id = 0; id < state_.job_count(); ++id) {
            state_.forget_failures(id);
            if (const Job& job = state_.job(id);
                (job.kind == Job::Kind::wires && vias_of(job) > 1) ||
                (job.kind == Job::Kind::pair && job.open() == 0 && is_poorly_laid(state_, job)))
                calls.push_back({id, {Turn::Aim::improve, thrifty}, box_of(job)});
        }
        if (try_trade(std::move(calls), last_work) < least_gain_of_trade) break;
    }
    return {std::llround(first_cost - cost()), "vias saved"};
}

}  // namespace weft::pcb

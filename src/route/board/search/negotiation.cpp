#include "route/board/search/negotiation.h"

#include <numeric>

#include "kernels/random.h"

namespace weft::pcb {
namespace {

/// In wire pitches, the length that a via is worth at each effort, and the factor on that once no wires overlap.
constexpr std::array<double, 3> via_worth{12, 22.0, 40};
constexpr int firm_via_factor = 3;
/// As shares of a via, what half a wire pitch of overlap costs: at first, at most, and after a plane has been opened.
constexpr double first_sharing = 0.08;
constexpr double most_sharing = 1.2;
constexpr double sharing_on_a_new_layer = 0.35;
constexpr double sharing_growth = 1.25;
/// For each contest of a node. More drives wires apart sooner, and makes every search spread further.
constexpr int history_price = 2;
constexpr int greed_percent = 135;
constexpr int firm_greed_percent = 115;
/// In steps, what a repair rips up at least, and how often it may double that.
constexpr int least_reach = 8;
constexpr int most_doublings = 7;
constexpr std::uint32_t doubling_percent = 65;
/// Of the repairs, those that shove at a fraction of the price.
constexpr std::uint32_t shoving_percent = 30;
constexpr int shoving_discount = 6;
/// A negotiation has stalled once so many rounds, or so many nodes, have gained less than a tenth.
constexpr int patience_when_swamped = 5;
constexpr int patience_with_many = 15;
constexpr int patience_with_few = 70;
constexpr int patience_with_a_handful = 130;
/// Where nothing else is left to try, by effort.
constexpr std::array<int, 3> last_patience{25, 200, 1000};
constexpr std::array<std::int64_t, 3> most_idle_work{50'000'000, 300'000'000, 2'000'000'000};
constexpr int brief_patience = 20;
constexpr std::int64_t brief_idle_work = 1'000'000;
constexpr std::size_t many_clashes = 40;
/// Repairs that multiply the trouble so are tearing a full board apart.
constexpr std::size_t most_growth = 12;
/// In clashes, after which a pad that a pour joins does without a via.
constexpr int patience_of_optional_jobs = 6;
/// For so many rounds, a net with a priority leaves it to others to give way.
constexpr int privileged_rounds = 12;

int priority_of(const BoardState& state, JobId job) {
    const Job& own = state.job(job);
    return 2 * state.board().nets[index(own.task->net)].priority + (own.has_right_of_way ? 1 : 0);
}

}  // namespace

Negotiation::Negotiation(BoardState& state, Plan& plan)
    : state_(state), plan_(plan), crew_(state, plan), sharing_(first_sharing), effort_(plan.options().effort) {}

Prices Negotiation::prices() const {
    const double steps_per_wire =
        static_cast<double>(common_wire_pitch(state_.board())) / static_cast<double>(state_.lattice().pitch());
    const double via = via_worth[index(plan_.options().effort)] * step_cost * std::clamp(steps_per_wire, 1.0, 8.0);
    return {.via = static_cast<int>(via),
            .sharing = static_cast<int>(via * sharing_ * 2 / std::clamp(steps_per_wire, 2.0, 8.0)),
            .greed_percent = greed_percent,
            .own_sharing = static_cast<int>(via)};
}

void Negotiation::tread_softly() { sharing_ = most_sharing; }

Prices Negotiation::firm_prices() const {
    Prices firm = prices();
    firm.overlap = Prices::Overlap::forbidden;
    firm.via *= firm_via_factor;
    firm.minds_history = false;
    firm.minds_directions = false;
    firm.greed_percent = firm_greed_percent;
    return firm;
}

std::vector<JobId> Negotiation::open_jobs() const {
    std::vector<JobId> open;
    for (JobId id = 0; id < state_.job_count(); ++id)
        if (state_.job(id).open() > 0) open.push_back(id);
    return open;
}

std::vector<Crew::Call> Negotiation::calls_to_complete(std::vector<JobId> jobs, const Prices& prices) const {
    std::ranges::stable_sort(jobs, {}, [&](JobId id) {
        const Job& job = state_.job(id);
        const Box box = box_of(job);
        return std::tuple(-priority_of(state_, id), job.kind != Job::Kind::fan_out, job.kind != Job::Kind::pair,
                          length_of(box.high - box.low));
    });
    std::vector<Crew::Call> calls;
    for (const JobId id : jobs) {
        Crew::Call& call = calls.emplace_back(
            Crew::Call{id, {Turn::Aim::complete, prices}, box_of(state_.job(id)).grown(4 * state_.lattice().pitch())});
        call.turn.prices.minds_directions &= priority_of(state_, id) <= 0;
    }
    return calls;
}

std::vector<JobId> Negotiation::repair_round() {
    Random random(plan_.options().seed, rounds_);
    std::vector<Crew::Call> calls;
    std::vector<JobId> suspects;
    for (const Clash& clash : clashes_) {
        suspects.push_back(clash.job);
        state_.count_failure(clash.job);
        const Job& job = state_.job(clash.job);
        if (job.is_optional && job.failures > patience_of_optional_jobs) {
            state_.cancel(clash.job);
            continue;
        }
        const auto is_below = [&](JobId rival) {
            return state_.job(rival).task->net != unmoved_ &&
                   priority_of(state_, rival) < priority_of(state_, clash.job);
        };
        if (job.failures <= privileged_rounds && !clash.rivals.empty() &&
            (job.task->net == unmoved_ || std::ranges::all_of(clash.rivals, is_below)))
            continue;
        // Most clashes are mended on the spot. One that keeps coming back may need a way that parts far from it.
        int reach = least_reach;
        for (int level = 0; level < std::min(job.failures, most_doublings) && random.below(100) < doubling_percent;
             ++level)
            reach *= 2;
        // A high price finds the least overlap, often a crossing that nobody can undo. A low one shoves its neighbours.
        Prices now = prices();
        if (random.below(100) < shoving_percent) now.sharing = std::max(now.sharing / shoving_discount, 1);
        calls.push_back({clash.job,
                         {Turn::Aim::repair, now, reach},
                         clash.box.grown(reach * state_.lattice().pitch() / 2),
                         clash.rivals});
    }
    random.shuffle(calls);
    // Searches of a like size share a shift, so that none of them keeps the other threads waiting.
    std::ranges::stable_sort(calls, std::greater{}, [](const Crew::Call& call) { return call.turn.reach; });
    crew_.run(std::move(calls));
    return suspects;
}

int Negotiation::patience(bool is_last_try) const {
    if (is_brief_) return brief_patience;
    if (is_last_try) return last_patience[index(effort_)];
    if (clashes_.size() > std::max<std::size_t>(state_.job_count() / 4, many_clashes)) return patience_when_swamped;
    int rounds = patience_with_a_handful;
    if (clashes_.size() > many_clashes / 3) rounds = patience_with_few;
    if (clashes_.size() > many_clashes) rounds = patience_with_many;
    return std::min(rounds, last_patience[index(effort_)]);
}

void Negotiation::negotiate(std::vector<JobId> suspects, bool is_last_try, std::int64_t last_work) {
    std::size_t best = std::numeric_limits<std::size_t>::max();
    std::size_t mark = best;
    int rounds_since_mark = 0;
    std::int64_t work_at_mark = crew_.work();
    for (;; suspects = repair_round()) {
        clashes_ = find_clashes(state_, std::move(suspects));
        const std::size_t trouble = clashes_.size() + 2 * state_.open_count();
        if (trouble <= best || clashes_.empty()) {
            best = trouble;
            state_.commit();
        }
        plan_.end_round(std::ssize(clashes_));
        if (clashes_.empty()) return;
        if (trouble < mark - mark / 10) {
            mark = trouble;
            rounds_since_mark = 0;
            work_at_mark = crew_.work();
        }
        const bool has_stalled =
            ++rounds_since_mark > patience(is_last_try) ||
            crew_.work() - work_at_mark > (is_brief_ ? brief_idle_work : most_idle_work[index(effort_)]);
        const bool runs_away = trouble > most_growth * std::max(best, many_clashes);
        if (has_stalled || runs_away || crew_.work() > last_work || plan_.must_stop()) break;
        add_history(state_, clashes_, history_price);
        sharing_ = std::min(sharing_ * sharing_growth, most_sharing);
        ++rounds_;
    }
    state_.roll_back();
    std::vector<JobId> all(state_.job_count());
    std::iota(all.begin(), all.end(), 0);
    clashes_ = find_clashes(state_, std::move(all));
}

bool Negotiation::take_more_room(bool may_open_planes) {
    if (state_.dear_vias != state_.allowed_vias()) {
        state_.take_dear_vias();
        return true;
    }
    if (!may_open_planes || !state_.stackup.can_open()) return false;
    if (clashes_.empty()) {
        // What the design itself walls in may be no better off.
        const Stackup kept = state_.stackup;
        const std::int64_t open = state_.open_count();
        while (state_.stackup.can_open()) state_.stackup.open_plane();
        crew_.run(calls_to_complete(open_jobs(), prices()));
        const bool gains = state_.open_count() < open;
        state_.roll_back();
        state_.stackup = kept;
        if (!gains) return false;
    }
    state_.stackup.open_plane();
    sharing_ = std::min(sharing_, sharing_on_a_new_layer);
    plan_.record("open-plane", {std::popcount(state_.stackup.opened()), "planes opened"});
    return true;
}

void Negotiation::give_up_clashes() {
    // The wires that are in the most others' way go first.
    std::ranges::stable_sort(clashes_, {}, [&](const Clash& clash) {
        const Job& job = state_.job(clash.job);
        return std::tuple(!job.is_optional, priority_of(state_, clash.job),
                          -std::ssize(clash.rivals) / (job.kind == Job::Kind::pair ? 2 : 1),
                          job.kind != Job::Kind::fan_out);
    });
    PathSearch unused(state_);
    for (const Clash& clash : std::exchange(clashes_, {})) {
        Searcher searcher(unused, clash.job);
        while (std::shared_ptr<const Solution> less = take_turn(state_, searcher, {Turn::Aim::give_up, {}}))
            state_.solve(clash.job, std::move(less));
    }
    state_.commit();
}

void Negotiation::route(std::vector<JobId> jobs, bool may_open_planes) {
    if (!plan_.has(Stage::negotiate) && !plan_.has(Stage::complete)) {
        if (plan_.has(Stage::waves) || plan_.has(Stage::patterns)) plan_.record("waves", {fill_in(), "connections"});
        return;
    }
    if (!may_open_planes) tread_softly();
    for (;;) {
        plan_.begin(Stage::complete);
        std::vector<JobId> suspects = jobs;
        crew_.run(calls_to_complete(std::move(jobs), prices()));
        if (may_open_planes) plan_.record("complete", {std::ssize(suspects), "jobs"});
        for (const Clash& clash : clashes_) suspects.push_back(clash.job);
        const bool has_more_room =
            (may_open_planes && state_.stackup.can_open()) || state_.dear_vias != state_.allowed_vias();
        negotiate(std::move(suspects), !has_more_room);
        plan_.record("negotiate", {std::ssize(clashes_), "jobs overlap"});
        jobs = open_jobs();
        if ((clashes_.empty() && jobs.empty()) || plan_.must_stop() || !take_more_room(may_open_planes)) break;
        for (JobId id = 0; id < state_.job_count(); ++id) {
            // A pair that has parted for want of room tries again.
            if (const Job& job = state_.job(id);
                job.kind == Job::Kind::pair && job.open() == 0 && !job.is_settled && !job.solution->guide)
                jobs.push_back(id);
            else if (job.kind == Job::Kind::pair && std::ranges::any_of(clashes_, [&](const Clash& clash) {
                         return clash.job == id && clash.rivals == std::vector{id};
                     }))
                continue;
            state_.forget_failures(id);
        }
    }
    if (clashes_.empty()) return;
    give_up_clashes();
    plan_.record("settle", {fill_in(), "connections laid again"});
}

std::int64_t Negotiation::fill_in() {
    const std::int64_t open = state_.open_count();
    std::vector<JobId> jobs = open_jobs();
    std::erase_if(jobs, [&](JobId id) { return state_.job(id).is_settled; });
    crew_.run(calls_to_complete(std::move(jobs), firm_prices()));
    state_.commit();
    return open - state_.open_count();
}

bool Negotiation::make_way(std::vector<JobId> pushers, std::int64_t last_work, NetId unmoved) {
    unmoved_ = unmoved;
    negotiate(std::move(pushers), false, last_work);
    unmoved_ = no_net;
    return std::exchange(clashes_, {}).empty();
}

}  // namespace weft::pcb

#include "route/board/pairs/pair_turn.h"

#include "route/board/pairs/beside.h"
#include "route/board/pairs/rails.h"

namespace weft::pcb {
namespace {

/// Leads that clash get so many turns for each that the guide gets.
constexpr int turns_per_guide = 3;
/// After so many rounds in clashes, a pair's wires go their own ways rather than keep others open.
constexpr int most_failures = 80;
/// To stop the rails shorter, where a lead has no way.
constexpr int most_attempts = 3;
/// In steps, how far ahead of a rail its lead may meet the lattice.
constexpr int lead_reach = 2;
/// Of the price of overlap, what a step costs that has room for one wire only.
constexpr int narrow_percent = 30;
/// In wire pitches, the detour that a lead accepts before it pushes others aside.
constexpr double lead_leeway = 6;
constexpr double failures_to_double_leeway = 15;

class PairTurn {
public:
    PairTurn(const BoardState& state, Searcher& searcher, const Turn& turn)
        : state_(state),
          searcher_(searcher),
          turn_(turn),
          job_(state.job(searcher.job())),
          pair_(state.board().pairs[job_.pair]),
          judge_{state, *job_.task, searcher.job()} {
        if (job_.solution) next_ = {job_.solution->trees, job_.solution->guide, job_.solution->rails};
    }

    std::shared_ptr<const Solution> take(std::span<const Stroke> clashing) {
        const bool rails_clash = std::ranges::any_of(rail_strokes(), [&](const Stroke& rail) {
            return std::ranges::count(clashing, rail) > 0 && judge_.clashes_with_others(rail);
        });
        if (turn_.aim == Turn::Aim::give_up) return drawn(state_, searcher_.job(), {.open = 2});
        if (turn_.aim == Turn::Aim::complete || turn_.aim == Turn::Aim::replace) {
            next_ = {.guide = bare_tree(job_, turn_)};
            work_on(*next_.guide, state_, searcher_, guide_turn(), {});
            follow_guide();
        } else if (turn_.aim == Turn::Aim::repair && next_.guide && job_.failures > most_failures) {
            part_ways();
        } else if (turn_.aim == Turn::Aim::repair && next_.guide &&
                   (rails_clash || job_.failures % turns_per_guide == 0)) {
            repair_guide(clashing);
            follow_guide();
        }
        route_leads(clashing);
        for (int attempt = 1; attempt <= most_attempts && (open_nets() > 0 || leads_cross()) && !next_.rails.empty();
             ++attempt) {
            follow_guide(attempt * attempt);
            swaps_leads_ = !swaps_leads_;
            route_leads({});
        }
        if (open_nets() > 0 && next_.guide) {
            part_ways();
            route_leads({});
        }
        next_.open = open_nets();
        next_.strokes = rail_strokes();
        return drawn(state_, searcher_.job(), std::move(next_));
    }

private:
    /// Single wires give way more easily than a pair, and a pair that merely parts has solved nothing.
    Turn guide_turn() const {
        Turn turn = turn_;
        turn.prices.via = turn.prices.via * 3 / 2;
        turn.prices.sharing = turn.prices.sharing / 2 + 1;
        if (turn.prices.overlap == Prices::Overlap::priced)
            turn.prices.narrow = turn.prices.sharing * narrow_percent / 100;
        return turn;
    }

    std::vector<Stroke> rail_strokes() const {
        std::vector<Stroke> strokes = strokes_of(state_.board(), {next_.rails, {}});
        for (Stroke& stroke : strokes) stroke.job = searcher_.job();
        return strokes;
    }

    int open_nets() const {
        return static_cast<int>(std::ranges::count_if(pair_.nets, [&](NetId net) {
            return std::ranges::any_of(next_.trees,
                                       [&](const Tree& lead) { return lead.task->net == net && lead.open > 0; });
        }));
    }

    void repair_guide(std::span<const Stroke> clashing) {
        std::vector<Box> near;
        const Nanometres reach = 2 * state_.lattice().pitch();
        const std::vector<Stroke> rails = rail_strokes();
        for (const Stroke& stroke : clashing)
            if (!std::ranges::binary_search(rails, stroke)) near.push_back(stroke.box().grown(reach));
        const auto is_bad = [&](const Stroke& piece) {
            const Box box = piece.box();
            return std::ranges::any_of(near, [&](const Box& each) { return each.meets(box); }) ||
                   std::ranges::any_of(clashing, [&](const Stroke& rail) {
                       return (rail.layers & piece.layers) != 0 && rail.box().meets(box) &&
                              judge_.clashes_with_others(piece);
                   });
        };
        TreeRouter(state_, searcher_, guide_turn().prices, *next_.guide).repair(is_bad, turn_.reach + 6);
    }

    /// The ways on from the end of a rail.
    Island ahead_of(const Track& rail, bool is_start, const Kit& kit) const {
        const Vec end = is_start ? rail.points.front() : rail.points.back();
        const Heading ahead = Heading::from(end - (is_start ? rail.points[1] : rail.points[rail.points.size() - 2]));
        const Lattice& lattice = state_.lattice();
        const Box near = lattice.steps_of(Box{end, end}.grown(lead_reach * lattice.pitch()));
        Island island;
        for (auto y = static_cast<int>(near.low.y); y <= near.high.y; ++y)
            for (auto x = static_cast<int>(near.low.x); x <= near.high.x; ++x) {
                const Node node{x, y, rail.layer};
                const Vec at = state_.tiles().place(node);
                if (at == end || ahead.along(at - end) < 0.4 * length_of(at - end)) continue;
                const auto straightness = [&](Vec corner) {
                    return corner == end ? 0 : ahead.along(corner - end) / length_of(corner - end);
                };
                const Vec corner = std::ranges::max(state_.board().corner_between(end, at),
                                                    state_.board().corner_between(at, end), {}, straightness);
                for (const Kit::Wire& wire : kit.wires) {
                    const Nanometres radius = wire.radii[rail.layer];
                    const auto is_allowed = [&](Vec a, Vec b) {
                        const Stroke stroke = Stroke::wire(a, b, radius, rail.layer, rail.net);
                        return state_.obstacles().allows(stroke) && state_.obstacles().allows_size(stroke);
                    };
                    if (radius == 0 || !is_allowed(end, corner) || !is_allowed(corner, at)) continue;
                    island.accesses.push_back({node, end, corner, at, radius});
                    break;
                }
            }
        return island;
    }

    /// Keeps the leads whose ends have not moved.
    void list_leads(const std::vector<Rails>& rails) {
        const std::vector<Tree> old = std::exchange(next_.trees, {});
        const std::array<PairEnd, 2>& ends = *job_.ends;
        for (std::size_t gap = 0; gap <= rails.size(); ++gap)
            for (const int net : {0, 1}) {
                const Kit& kit = *job_.lead_kits[net];
                Task task{
                    .net = pair_.nets[net],
                    .kit = &kit,
                    .islands = {gap == 0 ? ends[0].islands[net] : ahead_of(rails[gap - 1][net], false, kit),
                                gap == rails.size() ? ends[1].islands[net] : ahead_of(rails[gap][net], true, kit)},
                    .anchors = {{0, gap == 0 ? ends[0].places[net] : rails[gap - 1][net].points.back()},
                                {1, gap == rails.size() ? ends[1].places[net] : rails[gap][net].points.front()}},
                    .most_length = rails.empty() ? job_.task->most_length : 0};
                const auto known = std::ranges::find_if(old, [&](const Tree& lead) {
                    return lead.task->net == task.net && lead.task->islands[0].accesses == task.islands[0].accesses &&
                           lead.task->islands[1].accesses == task.islands[1].accesses;
                });
                next_.trees.push_back(known != old.end() ? *known
                                                         : Tree{std::make_shared<const Task>(std::move(task))});
            }
    }

    void follow_guide(int steps_back = 0) {
        // Leads that keep clashing may need more room than the rails leave them.
        const int patience = job_.failures / turns_per_guide;
        const double more_room =
            static_cast<double>((steps_back + (patience < 2 ? 0 : patience % 4)) * state_.lattice().pitch());
        const std::vector<Rails> rails = lay_rails(judge_, job_, *next_.guide, more_room);
        next_.rails.clear();
        for (const Rails& both : rails) next_.rails.insert(next_.rails.end(), both.begin(), both.end());
        list_leads(rails);
    }

    void part_ways() {
        next_.guide.reset();
        next_.rails.clear();
        list_leads({});
    }

    std::vector<Stroke> strokes_beside(const Tree& lead) const {
        std::vector<Stroke> strokes = rail_strokes();
        for (const Tree& other : next_.trees)
            if (&other != &lead) add_strokes({state_, *other.task, searcher_.job()}, other, strokes);
        return strokes;
    }

    /// Its strokes that are too near the pair's others.
    std::vector<Stroke> crossings_of(const Tree& lead) const {
        const std::vector<Stroke> others = strokes_beside(lead);
        const Judge judge{state_, *lead.task, searcher_.job(), others};
        std::vector<Stroke> crossed;
        add_strokes(judge, lead, crossed);
        std::erase_if(crossed, [&](const Stroke& stroke) { return !judge.clashes_with_own(stroke); });
        return crossed;
    }

    bool leads_cross() const {
        return turn_.prices.overlap == Prices::Overlap::priced &&
               std::ranges::any_of(next_.trees, [&](const Tree& lead) { return !crossings_of(lead).empty(); });
    }

    /// A lead that goes far round others is uncoupled and skewed all that way, so it is they who should move.
    void cut_detour(Tree& lead, Turn turn) {
        if (turn.prices.overlap != Prices::Overlap::priced || next_.rails.empty() || lead.open > 0) return;
        const Judge judge{state_, *lead.task, searcher_.job()};
        const double length = length_of(judge, lead);
        const double direct = length_of(lead.task->anchors[0].at - lead.task->anchors[1].at);
        const double leeway = lead_leeway * static_cast<double>(common_wire_pitch(state_.board())) *
                              (1 + job_.failures / failures_to_double_leeway);
        if (length < 1.3 * direct + leeway) return;
        turn.aim = Turn::Aim::complete;
        turn.prices.sharing = turn.prices.sharing / 8 + 1;
        turn.prices.minds_history = false;
        Tree shorter{lead.task};
        work_on(shorter, state_, searcher_, turn, {}, strokes_beside(lead));
        if (shorter.open == 0 && length_of(judge, shorter) < length - leeway / 2) lead = std::move(shorter);
    }

    void route_leads(std::span<const Stroke> clashing) {
        const std::size_t swap = swaps_leads_ ? 1 : 0;
        Turn turn = turn_;
        turn.prices.minds_directions = next_.rails.empty();
        // What a lead adds is uncoupled, so others give way sooner.
        if (!next_.rails.empty()) turn.prices.sharing = turn.prices.sharing / 2 + 1;
        for (std::size_t k = 0; k < next_.trees.size(); ++k) {
            Tree& lead = next_.trees[k ^ swap];
            turn.aim = lead.open > 0 ? Turn::Aim::complete : turn_.aim;
            if (work_on(lead, state_, searcher_, turn, clashing, strokes_beside(lead))) cut_detour(lead, turn);
        }
        if (turn_.prices.overlap != Prices::Overlap::priced) return;
        // The first of two leads did not see the second.
        turn.aim = Turn::Aim::repair;
        turn.reach = std::max(turn.reach, 16);
        for (std::size_t k = 0; k < next_.trees.size(); ++k) {
            Tree& lead = next_.trees[k ^ swap];
            if (const std::vector<Stroke> crossed = crossings_of(lead); !crossed.empty())
                work_on(lead, state_, searcher_, turn, crossed, strokes_beside(lead));
        }
    }

    const BoardState& state_;
    Searcher& searcher_;
    const Turn& turn_;
    const Job& job_;
    const DifferentialPair& pair_;
    Judge judge_;  ///< of the guide
    Solution next_;
    bool swaps_leads_ = job_.failures / turns_per_guide % 2 == 1;  ///< so that the second net goes first
};

/// Of its rails, and of its leads.
std::array<double, 2> lengths_of(const Solution& solution) {
    double rails = 0;
    double all = 0;
    for (const Track& rail : solution.rails) rails += path_length(rail.points);
    for (const Stroke& stroke : solution.strokes) all += length_of(stroke.b - stroke.a);
    return {rails, all - rails};
}

}  // namespace

std::shared_ptr<const Solution> take_pair_turn(const BoardState& state, Searcher& searcher, const Turn& turn,
                                               std::span<const Stroke> clashing) {
    if (turn.aim == Turn::Aim::improve && turn.prices.overlap == Prices::Overlap::priced) {
        Prices pushing = turn.prices;
        pushing.via /= 3;
        pushing.sharing /= 5;
        std::shared_ptr<const Solution> fresh = PairTurn(state, searcher, {Turn::Aim::complete, pushing}).take({});
        return fresh->open == 0 &&
                       uncoupled_length(*fresh) < 0.7 * uncoupled_length(*state.job(searcher.job()).solution)
                   ? fresh
                   : nullptr;
    }
    std::shared_ptr<const Solution> next = PairTurn(state, searcher, turn).take(clashing);
    if (turn.aim == Turn::Aim::replace && (next->open > 0 || next->rails.empty())) return nullptr;
    if (turn.aim != Turn::Aim::improve) return next;
    if (next->open > 0) return nullptr;
    // Now that all else has its place, there may be a way on which more of the pair runs side by side.
    const auto [coupled, uncoupled] = lengths_of(*next);
    std::shared_ptr<const Solution> kept =
        next->strokes == state.job(searcher.job()).solution->strokes ? nullptr : next;
    if (uncoupled < coupled / 4) return kept;
    std::shared_ptr<const Solution> fresh = PairTurn(state, searcher, {Turn::Aim::complete, turn.prices}).take({});
    const auto [fresh_coupled, fresh_uncoupled] = lengths_of(*fresh);
    const bool is_better = fresh->open == 0 && is_clear(state, searcher.job(), *fresh) &&
                           fresh_coupled + 4 * fresh_uncoupled < coupled + 4 * uncoupled;
    return is_better ? fresh : kept;
}

double uncoupled_length(const Solution& solution) { return lengths_of(solution)[1]; }

bool is_poorly_laid(const BoardState& state, const Job& job) {
    const auto [coupled, uncoupled] = lengths_of(*job.solution);
    const auto most = static_cast<double>(state.board().pairs[job.pair].most_uncoupled);
    return uncoupled > coupled / 3 || (most > 0 && uncoupled / 2 > 0.8 * most);
}

std::optional<std::string> why_uncoupled(const Job& job) {
    if (!job.solution || job.solution->strokes.empty()) return "no way was found for both wires together";
    if (const auto [coupled, uncoupled] = lengths_of(*job.solution); coupled >= uncoupled) return std::nullopt;
    if (!job.solution->guide) return "its wires had to part to leave room for other nets";
    const std::vector<Edge>& edges = job.solution->guide->edges;
    const bool is_narrow =
        3 * std::ranges::count_if(
                edges, [&](const Edge& edge) { return edge.size >= job.solution->guide->task->kit->wide_wires; }) >
        std::ssize(edges);
    return is_narrow ? "much of its way has room for single wires only"
                     : "most of its length goes into leaving its pads and vias";
}

}  // namespace weft::pcb

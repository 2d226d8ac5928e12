#include "route/board/search/turn.h"

#include "route/board/pairs/pair_turn.h"

namespace weft::pcb {
namespace {

/// By which vias grow dearer, in each try for a net that has too many.
constexpr int via_thrift = 6;

int vias_in(const Judge& judge, const Tree& tree) {
    std::vector<Stroke> strokes;
    add_strokes(judge, tree, strokes);
    return static_cast<int>(std::ranges::count_if(strokes, &Stroke::is_via));
}

/// A tree that breaks its net's limits tries again with less regard for others, who then have to give way.
void keep_limits(Tree& tree, const BoardState& state, Searcher& searcher, Prices prices, std::span<const Stroke> own) {
    const Task& task = *tree.task;
    const Judge judge{state, task, searcher.job()};
    const std::optional<int> most_vias = state.board().nets[index(task.net)].most_vias;
    const Nanometres most_path = state.board().nets[index(task.net)].most_path;
    for (int attempt = 0; task.most_length > 0 || most_vias || most_path > 0 || !task.way_limits.empty(); ++attempt) {
        const bool is_too_long =
            (task.most_length > 0 && length_of(judge, tree) > static_cast<double>(task.most_length)) ||
            (most_path > 0 && main_path_of(judge, tree) > static_cast<double>(most_path)) ||
            breaks_way_limits(judge, tree);
        const bool has_too_many_vias = most_vias && vias_in(judge, tree) > *most_vias;
        if (!is_too_long && !has_too_many_vias) return;
        tree = {tree.task};
        if (attempt == 3) return;
        prices.via = has_too_many_vias ? prices.via * via_thrift : prices.via / 3;
        prices.sharing = attempt == 2 ? 1 : prices.sharing / 4;
        prices.minds_history = attempt == 0;
        prices.minds_directions = false;
        prices.greed_percent = 100;
        TreeRouter(state, searcher, prices, tree, own).complete();
    }
}

/// Wires from a regular grid have no tree to mend.
std::shared_ptr<const Solution> replace_whole(const BoardState& state, Searcher& searcher, Turn turn) {
    if (turn.aim == Turn::Aim::improve || turn.aim == Turn::Aim::complete) return nullptr;
    Tree tree = bare_tree(state.job(searcher.job()), turn);
    if (turn.aim != Turn::Aim::give_up) {
        turn.aim = Turn::Aim::complete;
        work_on(tree, state, searcher, turn, {});
        if (tree.open > 0) return nullptr;
    }
    const int open = tree.open;
    return drawn(state, searcher.job(), {.trees = {std::move(tree)}, .open = open});
}

}  // namespace

Tree bare_tree(const Job& job, const Turn& turn) {
    if (turn.kit == nullptr) return {job.task};
    Task task = *job.task;
    task.kit = turn.kit;
    return {std::make_shared<const Task>(std::move(task))};
}

std::vector<Stroke> clashing_strokes(const BoardState& state, JobId job) {
    const Solution& solution = *state.job(job).solution;
    std::vector<Stroke> found = solution.flaws;
    std::ranges::copy_if(solution.strokes, std::back_inserter(found),
                         [&](const Stroke& stroke) { return state.obstacles().clashes(stroke); });
    return found;
}

bool is_clear(const BoardState& state, JobId job, const Solution& solution) {
    const Obstacles& obstacles = state.obstacles();
    const Solution* const last = state.job(job).solution.get();
    const std::vector<Stroke> fresh = last == nullptr ? solution.strokes : without(solution.strokes, last->strokes);
    return solution.flaws.empty() && std::ranges::none_of(fresh, [&](const Stroke& stroke) {
               const Box near = stroke.box().grown(obstacles.most_room());
               return obstacles.any_rival(stroke, [&](const Stroke& rival) { return rival.job != job; }) ||
                      std::ranges::any_of(solution.strokes, [&](const Stroke& own) {
                          return (own.layers & stroke.layers) != 0 && near.meets(own.box()) &&
                                 obstacles.are_too_near(stroke, own);
                      });
           });
}

bool work_on(Tree& tree, const BoardState& state, Searcher& searcher, const Turn& turn,
             std::span<const Stroke> clashing, std::span<const Stroke> own) {
    const Tree before = tree;
    std::vector<Stroke> beside(own.begin(), own.end());
    const Judge plain{state, *before.task, searcher.job()};
    for (const Edge& edge : tree.edges)
        if (edge.is_via()) beside.push_back(plain.stroke_of(edge));
    const Judge judge{state, *before.task, searcher.job(), beside};
    const auto is_bad = [&](const Stroke& piece) {
        const Box box = piece.box();
        return std::ranges::any_of(
                   clashing,
                   [&](const Stroke& stroke) { return stroke.layers == piece.layers && stroke.box().meets(box); }) &&
               (judge.clashes(piece) || !judge.allows(piece));
    };
    TreeRouter router(state, searcher, turn.prices, tree, own);
    if ((turn.aim == Turn::Aim::complete || turn.aim == Turn::Aim::replace) && tree.open > 0) router.complete();
    if (turn.aim == Turn::Aim::repair) router.repair(is_bad, turn.reach);
    if (turn.aim == Turn::Aim::improve) router.improve();
    if (turn.aim == Turn::Aim::give_up) router.give_up(is_bad);
    if (tree.edges == before.edges && tree.taps == before.taps) return false;
    if (turn.aim != Turn::Aim::give_up) keep_limits(tree, state, searcher, turn.prices, own);
    if (turn.aim == Turn::Aim::improve && tree.open > before.open) tree = before;
    return true;
}

std::shared_ptr<const Solution> drawn(const BoardState& state, JobId job, Solution solution) {
    for (const Tree& tree : solution.trees) add_strokes({state, *tree.task, job}, tree, solution.strokes);
    std::ranges::sort(solution.strokes);
    solution.strokes.erase(std::unique(solution.strokes.begin(), solution.strokes.end()), solution.strokes.end());
    const Solution* const last = state.job(job).solution.get();
    for (const Stroke& stroke : solution.strokes) {
        const bool is_known =
            last != nullptr && last->flaws.empty() && std::ranges::binary_search(last->strokes, stroke);
        if (!is_known && !state.obstacles().allows(stroke)) solution.flaws.push_back(stroke);
    }
    return std::make_shared<const Solution>(std::move(solution));
}

std::shared_ptr<const Solution> take_turn(const BoardState& state, Searcher& searcher, const Turn& turn) {
    const Job& job = state.job(searcher.job());
    std::vector<Stroke> clashing;
    if (turn.aim == Turn::Aim::repair || turn.aim == Turn::Aim::give_up) {
        clashing = clashing_strokes(state, searcher.job());
        if (clashing.empty()) return nullptr;
    }
    if (job.kind == Job::Kind::pair) return take_pair_turn(state, searcher, turn, clashing);
    if (job.solution && job.solution->trees.empty()) return nullptr;
    if (job.solution && job.solution->is_off_lattice) return replace_whole(state, searcher, turn);
    Tree tree = job.solution && turn.aim != Turn::Aim::replace ? job.solution->trees[0] : bare_tree(job, turn);
    if (!work_on(tree, state, searcher, turn, clashing) && job.solution) {
        if (turn.aim != Turn::Aim::give_up) return nullptr;
        tree = {job.task};
    }
    if (turn.aim == Turn::Aim::replace && tree.open > 0) return nullptr;
    const int open = job.solution && job.solution->open < job.solution->trees[0].open ? 0 : tree.open;
    return drawn(state, searcher.job(), {.trees = {std::move(tree)}, .open = open});
}

}  // namespace weft::pcb

#include "route/board/search/tree_router.h"

#include <set>

#include "kernels/graphs/spanning_tree.h"

namespace weft::pcb {
namespace {

/// In steps, round the two ends of a new connection, beside a share of its length.
constexpr int least_margin = 30;
/// In steps, round what a repair has ripped up, beside half its reach.
constexpr int least_repair_margin = 6;
constexpr int most_repair_margin = 160;
/// Of a step of a way off a pad, in percent: a little more than on the lattice, and far more for a neck.
constexpr int access_percent = 105;
constexpr int necked_access_percent = 250;
/// A search that finds no way out within so many nodes is not walled in.
constexpr std::int64_t largest_pocket = 30'000;
/// In steps, how far from its anchor a path may leave a pour.
constexpr int pour_reach = 64;
constexpr int failures_of_leads_that_go_first = 8;

bool holds(const Box& window, const Node& node) { return window.meets({node.steps(), node.steps()}); }

Nanometres steps_between(Vec a, Vec b) { return std::max(std::abs(a.x - b.x), std::abs(a.y - b.y)); }

}  // namespace

TreeRouter::TreeRouter(const BoardState& state, Searcher& searcher, const Prices& prices, Tree& tree,
                       std::span<const Stroke> own)
    : state_(state),
      searcher_(searcher),
      prices_(prices),
      tree_(tree),
      task_(*tree.task),
      own_(own.begin(), own.end()),
      judge_{state, task_, searcher.job()} {
    // At first the leads of a differential pair go straight, and the wires to its further pads give way.
    const Job& own_job = state.job(searcher.job());
    const bool goes_first = own_job.kind == Job::Kind::pair && prices.overlap == Prices::Overlap::priced &&
                            own_job.failures < failures_of_leads_that_go_first;
    // The maps take a net's partner and the other links of its chain for its own copper.
    for (const JobId id : state.jobs_of(task_.net)) {
        const Job& other = state.job(id);
        if (id == searcher.job() || !other.solution || other.is_settled || task_.partner != no_net) continue;
        if (goes_first && other.kind == Job::Kind::wires) continue;
        if (other.kind == Job::Kind::pair || other.task->net != task_.net || other.task->link != task_.link)
            std::ranges::copy_if(other.solution->strokes, std::back_inserter(own_), [&](const Stroke& stroke) {
                return stroke.net != task_.net || stroke.link != task_.link;
            });
    }
    given_ = own_.size();
    judge_.own = own_;
}

void TreeRouter::note_vias() {
    own_.resize(given_);
    for (const Edge& edge : tree_.edges)
        if (edge.is_via()) own_.push_back(judge_.stroke_of(edge));
    judge_.own = own_;
}

std::optional<int> TreeRouter::price_of(const Access& way) const {
    const Tiles& tiles = state_.tiles();
    const double steps = way.length() / static_cast<double>(state_.lattice().pitch());
    const Nanometres full = task_.kit->wires[task_.kit->wide_wires].radii[way.node.layer];
    const int percent = way.radius < full           ? necked_access_percent
                        : task_.kit->wide_wires > 0 ? task_.kit->wires[task_.kit->wide_wires].percent
                                                    : access_percent;
    int history = 0;
    for (const Node node : {way.node, state_.lattice().node_near(Box{way.start, way.end}.middle(), way.node.layer)})
        if (prices_.minds_history)
            history = std::max<int>(
                history,
                tiles.ground(tiles.tile_at(node.x, node.y), node.layer).history[offset_in_tile(node.x, node.y)]);
    bool is_crowded = false;
    bool meets_own = false;
    if (prices_.overlap != Prices::Overlap::ignored)
        judge_.for_each_piece(way, [&](const Stroke& piece) {
            meets_own = meets_own || judge_.clashes_with_own(piece);
            is_crowded = is_crowded || meets_own || judge_.clashes_with_others(piece);
        });
    if (is_crowded && prices_.overlap == Prices::Overlap::forbidden) return std::nullopt;
    const double sharing =
        is_crowded ? (prices_.sharing_at(history) + (meets_own ? prices_.own_sharing : 0)) * (steps + 1) : 0;
    return static_cast<int>(std::min(steps * (step_cost * percent / 100.0 + history) + sharing, 1e6)) +
           prices_.via * way.surcharge / 100;
}

void TreeRouter::seat_copper(Forest& forest, std::uint32_t source, const Box& window,
                             std::array<Side, 2>& sides) const {
    const LayerSet layers = state_.stackup.layers_for(task_.net);
    const auto seat = [&](const Node& node, int cost, const Seat& what) {
        Side& side = sides[forest.piece_of(what.vertex) == source ? 0 : 1];
        side.terminals.push_back({node, cost});
        side.seats.push_back(what);
    };
    for (std::uint32_t vertex = task_.islands.size(); vertex < forest.size(); ++vertex)
        if (holds(window, forest.node_of(vertex))) seat(forest.node_of(vertex), 0, {vertex});
    for (const Edge& edge : tree_.edges)
        if (edge.is_via() && holds(window, edge.a))
            for_each_layer(task_.kit->vias[edge.size].like.layers & layers, [&](int layer) {
                if (layer != edge.a.layer && layer != edge.b.layer)
                    seat(edge.a.on(layer), 1,
                         {.vertex = forest.vertex_of(edge.a), .via = Edge{edge.a, edge.a.on(layer), edge.size}});
            });
    for (std::uint32_t island = 0; island < task_.islands.size(); ++island)
        for (const Access& way : task_.islands[island].accesses)
            if (holds(window, way.node) && (way.takes_via || has_layer(layers, way.node.layer)))
                if (const std::optional<int> cost = price_of(way)) seat(way.node, *cost, {island, way});
}

void TreeRouter::seat_pour(const Pour& pour, std::uint32_t island, Vec near, const Box& window, Side& side) const {
    const Box own = state_.lattice().steps_of(pour.body.box());
    const Box round = Box{near, near}.grown(pour_reach);
    const Box box{
        {std::max({own.low.x, round.low.x, window.low.x}), std::max({own.low.y, round.low.y, window.low.y})},
        {std::min({own.high.x, round.high.x, window.high.x}), std::min({own.high.y, round.high.y, window.high.y})}};
    const Nanometres depth = task_.kit->wires.back().radii[pour.layer] / 2 + state_.lattice().pitch() / 4;
    for (auto y = static_cast<int>(box.low.y); y <= box.high.y; ++y)
        for (auto x = static_cast<int>(box.low.x); x <= box.high.x; ++x) {
            const Node node{x, y, pour.layer};
            if (steps_between(node.steps(), near) > pour_reach / 4 && (x % 3 != 0 || y % 3 != 0)) continue;
            if (const Vec at = state_.tiles().place(node); pour.holds(at, depth)) {
                side.terminals.push_back({node, 0});
                side.seats.push_back({island, Access{node, at, at, at}});
            }
        }
}

FoundPath::Result TreeRouter::search(Forest& forest, const End& from, const End& to, const Box& window,
                                     std::int64_t most_work) {
    const Lattice& lattice = state_.lattice();
    const std::uint32_t source = forest.piece_of(vertex_of(forest, from));
    const std::uint32_t wanted = forest.piece_of(vertex_of(forest, to));
    const Vec start = lattice.steps_near(from.at);
    note_vias();
    std::array<Side, 2> sides;
    seat_copper(forest, source, window, sides);
    PathRequest request{.prices = prices_,
                        .window = window,
                        .goal = lattice.steps_near(to.at),
                        .most_work = most_work,
                        .most_cost = most_cost_};
    std::vector<std::uint32_t> pour_islands;
    for (std::uint32_t island = 0; island < task_.islands.size(); ++island)
        for (const std::shared_ptr<const Pour>& pour : task_.islands[island].pours) {
            if (!lattice.steps_of(pour->body.box()).meets(window)) continue;
            if (forest.piece_of(island) == source) {
                seat_pour(*pour, island, start, window, sides[0]);
                continue;
            }
            request.pours.push_back(pour.get());
            pour_islands.push_back(island);
            if (forest.piece_of(island) != wanted) continue;
            request.goal_layers |= only_layer(pour->layer);
            const auto reach = static_cast<Nanometres>(length_of(request.goal - start)) * lattice.pitch();
            if (Body({from.at, from.at}, 0).cores_within(pour->body, reach))
                request.goal =
                    pour->body.encloses(from.at) ? start : lattice.steps_near(pour->body.nearest_to(from.at, reach));
        }

    // The nearest copper of the wanted piece may be nearer than its end.
    const auto for_each_wanted = [&](const auto& visit) {
        for (std::size_t k = 0; k < sides[1].seats.size(); ++k)
            if (forest.piece_of(sides[1].seats[k].vertex) == wanted)
                visit(sides[1].terminals[k].node, sides[1].seats[k]);
    };
    for_each_wanted([&](const Node& node, const Seat& seat) {
        const Vec steps = seat.way ? lattice.steps_near(seat.way->start) : node.steps();
        if (dot(steps - start, steps - start) < dot(request.goal - start, request.goal - start)) request.goal = steps;
    });
    for_each_wanted([&](const Node& node, const Seat& seat) {
        if (steps_between(seat.way ? lattice.steps_near(seat.way->start) : node.steps(), request.goal) <= 4)
            request.goal_layers |= only_layer(node.layer);
    });
    request.sources = std::move(sides[0].terminals);
    request.targets = std::move(sides[1].terminals);
    if (request.sources.empty()) return FoundPath::Result::none;
    if (request.targets.empty() && request.pours.empty()) return FoundPath::Result::given_up;
    const FoundPath path = searcher_.find(judge_, request);
    if (path.result != FoundPath::Result::found) return path.result;

    const auto take = [&](const Seat& seat, const Node& node) {
        if (seat.way) tree_.taps.push_back({seat.vertex, *seat.way});
        if (seat.via) tree_.edges.push_back(*seat.via);
        forest.join(seat.vertex, forest.vertex_of(node));
    };
    const Vec end = state_.tiles().place(path.end);
    take(sides[0].seats[path.source], request.sources[path.source].node);
    take(path.target < request.targets.size()
             ? sides[1].seats[path.target]
             : Seat{pour_islands[path.target - request.targets.size()], Access{path.end, end, end, end}},
         path.end);
    for (const Edge& edge : path.edges) forest.join(forest.vertex_of(edge.a), forest.vertex_of(edge.b));
    tree_.edges.insert(tree_.edges.end(), path.edges.begin(), path.edges.end());
    return path.result;
}

TreeRouter::Link TreeRouter::link(Forest& forest, const End& from, const End& to, Box window, bool may_widen) {
    using Result = FoundPath::Result;
    constexpr std::int64_t unlimited = std::numeric_limits<std::int64_t>::max();
    const Box all = state_.lattice().extent();
    window = {{std::max(window.low.x, all.low.x), std::max(window.low.y, all.low.y)},
              {std::min(window.high.x, all.high.x), std::min(window.high.y, all.high.y)}};
    // Where wires are walls, the far end is as likely to be shut in as the near one, and that is quick to see.
    const bool is_wary = prices_.overlap == Prices::Overlap::forbidden && may_widen;
    if (!is_wary && search(forest, from, to, window, unlimited) == Result::found) return Link::made;
    if (!may_widen) return Link::failed;
    const std::int64_t before = searcher_.work();
    const Result outwards = search(forest, from, to, all, largest_pocket);
    if (outwards == Result::found) return Link::made;
    // Of two ends that are shut in, that with the less room is to blame.
    const Result inwards = search(forest, to, from, all, std::min(largest_pocket, searcher_.work() - before));
    if (inwards != Result::given_up) return inwards == Result::found ? Link::made : Link::target_is_walled_in;
    if (outwards == Result::none) return Link::source_is_walled_in;
    const Result result = search(forest, from, to, all, unlimited);
    return result == Result::found  ? Link::made
           : result == Result::none ? Link::source_is_walled_in
                                    : Link::target_is_walled_in;
}

bool TreeRouter::join(std::vector<End> ends, const std::optional<Box>& box, int margin, bool may_widen) {
    constexpr int any_degree = 16;
    const Lattice& lattice = state_.lattice();
    Forest forest(tree_);
    const auto piece_of = [&](const End& end) { return forest.piece_of(vertex_of(forest, end)); };
    const auto has_pour = [&](const End& end) {
        for (std::uint32_t island = 0; island < task_.islands.size(); ++island)
            if (!task_.islands[island].pours.empty() && forest.piece_of(island) == piece_of(end)) return true;
        return false;
    };
    bool is_whole = true;
    for (bool must_plan = true; std::exchange(must_plan, false) && ends.size() > 1;) {
        std::vector<PlanePoint> points;
        std::vector<TreeEdge> given;
        std::unordered_map<std::uint32_t, std::uint32_t> last_of_piece;
        for (std::uint32_t k = 0; k < ends.size(); ++k) {
            const Vec steps = lattice.steps_near(ends[k].at);
            points.push_back({static_cast<std::int32_t>(steps.x), static_cast<std::int32_t>(steps.y)});
            if (const auto [last, is_first] = last_of_piece.try_emplace(piece_of(ends[k]), k); !is_first)
                given.push_back({std::exchange(last->second, k), k});
        }
        for (auto [a, b] : complete_tree(points, given, any_degree)) {
            // From the end with less copper, which has the fewer ways.
            const auto weight = [&](const End& end) {
                std::size_t vertices = 0;
                for (std::uint32_t vertex = 0; vertex < forest.size() && !box; ++vertex)
                    vertices += forest.piece_of(vertex) == piece_of(end);
                return std::pair(has_pour(end),
                                 box ? scramble(searcher_.work() + margin + end.at.x + prices_.sharing) : vertices);
            };
            if (weight(ends[b]) < weight(ends[a])) std::swap(a, b);
            Box window = Box{lattice.steps_near(ends[a].at), lattice.steps_near(ends[a].at)}.including(
                lattice.steps_near(ends[b].at));
            if (box) window = joined(window, *box);
            window = window.grown(margin + (box ? 0 : steps_between(window.low, window.high) / 4));
            Link result = Link::made;
            while (result == Link::made && piece_of(ends[a]) != piece_of(ends[b]))
                result = link(forest, ends[a], ends[b], window, may_widen);
            if (result == Link::made) continue;
            if (result == Link::failed) return false;
            const End& walled_in = ends[result == Link::source_is_walled_in ? a : b];
            const std::uint32_t lost = piece_of(walled_in);
            last_walled_in_ = walled_in.island;
            std::erase_if(ends, [&](const End& end) { return piece_of(end) == lost; });
            is_whole = false;
            must_plan = true;
            break;
        }
    }
    return is_whole;
}

void TreeRouter::complete() {
    std::vector<End> ends;
    ends.reserve(task_.anchors.size());
    for (const Anchor& anchor : task_.anchors) ends.push_back({{}, anchor.island, anchor.at});
    join(std::move(ends), {}, least_margin, true);
    prune(tree_);
}

bool TreeRouter::has_bad_piece(std::uint32_t link, const std::function<bool(const Stroke&)>& is_bad) const {
    if (link < tree_.edges.size()) return is_bad(judge_.stroke_of(tree_.edges[link]));
    bool found = false;
    judge_.for_each_piece(tree_.taps[link - tree_.edges.size()].way,
                          [&](const Stroke& piece) { found = found || is_bad(piece); });
    return found;
}

std::vector<bool> TreeRouter::links_near(Forest& forest, std::uint32_t link, int reach, bool stops_at_forks,
                                         const std::vector<bool>& are_bad) const {
    std::vector<bool> is_near(forest.link_count());
    is_near[link] = true;
    std::vector<std::pair<std::uint32_t, int>> stack{{link, reach}};
    while (!stack.empty()) {
        const auto [last, left] = stack.back();
        stack.pop_back();
        for (const std::uint32_t vertex : forest.ends_of(last)) {
            if (forest.is_island(vertex) || (stops_at_forks && forest.links_at(vertex).size() > 2)) continue;
            for (const std::uint32_t next : forest.links_at(vertex)) {
                const bool is_bad = !are_bad.empty() && are_bad[next];
                // A way off a pad is chosen anew with the wire that it led to.
                const bool is_bare_tap = next >= tree_.edges.size() && forest.links_at(vertex).size() == 2;
                if (is_near[next] || (left <= 0 && !is_bad && !is_bare_tap)) continue;
                is_near[next] = true;
                stack.emplace_back(next, is_bad ? reach : left - 1);
            }
        }
    }
    return is_near;
}

std::vector<TreeRouter::End> TreeRouter::cut(Forest& forest, const std::vector<bool>& is_gone,
                                             std::optional<Box>& box) {
    std::vector<End> ends;
    std::set<std::uint32_t> seen;
    for (std::uint32_t link = 0; link < is_gone.size(); ++link)
        for (const std::uint32_t vertex : forest.ends_of(link)) {
            if (!is_gone[link]) continue;
            if (forest.is_island(vertex)) {
                ends.push_back({{}, vertex, tree_.taps[link - tree_.edges.size()].way.start});
                continue;
            }
            const Node node = forest.node_of(vertex);
            box = box.value_or(Box{node.steps(), node.steps()}).including(node.steps());
            if (std::ranges::any_of(forest.links_at(vertex), [&](std::uint32_t other) { return !is_gone[other]; }) &&
                seen.insert(vertex).second)
                ends.push_back({node, 0, state_.tiles().place(node)});
        }
    remove_links(tree_, is_gone);
    return ends;
}

void TreeRouter::repair(const std::function<bool(const Stroke&)>& is_bad, int reach) {
    std::set<Edge> bad_edges;
    std::vector<Tap> bad_taps;
    for (std::uint32_t link = 0; link < tree_.edges.size() + tree_.taps.size(); ++link) {
        if (!has_bad_piece(link, is_bad)) continue;
        if (link < tree_.edges.size())
            bad_edges.insert(tree_.edges[link]);
        else
            bad_taps.push_back(tree_.taps[link - tree_.edges.size()]);
    }
    for (;;) {
        std::vector<bool> are_bad;
        for (const Edge& edge : tree_.edges) are_bad.push_back(bad_edges.contains(edge));
        for (const Tap& tap : tree_.taps) are_bad.push_back(std::ranges::count(bad_taps, tap) > 0);
        const auto first = std::find(are_bad.begin(), are_bad.end(), true);
        if (first == are_bad.end()) return;
        Forest forest(tree_);
        const std::vector<bool> is_gone = links_near(forest, first - are_bad.begin(), reach, false, are_bad);
        for (std::size_t link = 0; link < is_gone.size(); ++link) {
            if (is_gone[link] && link < tree_.edges.size()) bad_edges.erase(tree_.edges[link]);
            if (is_gone[link] && link >= tree_.edges.size())
                std::erase(bad_taps, tree_.taps[link - tree_.edges.size()]);
        }
        std::optional<Box> box;
        std::vector<End> ends = cut(forest, is_gone, box);
        const int margin = std::min(least_repair_margin + reach / 2, most_repair_margin);
        if (tree_.edges.empty() && tree_.taps.empty() && task_.islands.size() == 2 && task_.anchors.size() == 2)
            ends = {{{}, task_.anchors[0].island, task_.anchors[0].at},
                    {{}, task_.anchors[1].island, task_.anchors[1].at}};
        join(std::move(ends), box, margin, prices_.overlap != Prices::Overlap::forbidden);
        prune(tree_);
    }
}

void TreeRouter::give_up(const std::function<bool(const Stroke&)>& is_bad) {
    std::vector<bool> is_gone;
    for (std::uint32_t link = 0; link < tree_.edges.size() + tree_.taps.size(); ++link)
        is_gone.push_back(has_bad_piece(link, is_bad));
    remove_links(tree_, is_gone);
    prune(tree_);
}

int TreeRouter::price_of(const Edge& edge, const Edge* before) const {
    const int standing = state_.job(searcher_.job()).has_right_of_way
                             ? 0
                             : static_cast<int>(state_.tiles().tile_at(edge.a.x, edge.a.y).standing_price);
    if (edge.is_via())
        return before != nullptr && before->is_via() && before->size == edge.size
                   ? 0
                   : prices_.via * task_.kit->vias[edge.size].percent / 100 +
                         standing * steps_under_via(task_.kit->vias[edge.size].like.layers &
                                                    state_.stackup.layers_for(task_.net));
    const Vec way = edge.b.steps() - edge.a.steps();
    const int length = way.x != 0 && way.y != 0 ? diagonal_cost : step_cost;
    const bool bends = before != nullptr && before->b.steps() - before->a.steps() != way;
    return length * task_.kit->wires[edge.size].percent *
               (has_layer(state_.stackup.planes(), edge.a.layer) ? plane_percent : 100) / 10'000 +
           standing * length / step_cost + (bends ? bend_cost : 0);
}

std::int64_t TreeRouter::price() const {
    std::int64_t sum = 0;
    for (std::size_t k = 0; k < tree_.edges.size(); ++k)
        sum += price_of(tree_.edges[k], k == 0 ? nullptr : &tree_.edges[k - 1]);
    for (const Tap& tap : tree_.taps)
        sum += std::llround(step_cost * tap.way.length() / static_cast<double>(state_.lattice().pitch())) +
               prices_.via * tap.way.surcharge / 100;
    return sum;
}

int TreeRouter::improve() {
    int improved = 0;
    std::set<Edge> untried(tree_.edges.begin(), tree_.edges.end());
    for (;;) {
        const auto next = std::ranges::find_if(tree_.edges, [&](const Edge& edge) { return untried.contains(edge); });
        if (next == tree_.edges.end()) return improved;
        Forest forest(tree_);
        const std::vector<bool> is_gone =
            links_near(forest, next - tree_.edges.begin(), std::numeric_limits<int>::max(), true, {});
        for (std::size_t link = 0; link < tree_.edges.size(); ++link)
            if (is_gone[link]) untried.erase(tree_.edges[link]);
        const Tree before = tree_;
        const std::int64_t old_price = price();
        std::optional<Box> box;
        std::vector<End> ends = cut(forest, is_gone, box);
        const std::int64_t saved = old_price - price();
        const Vec apart = ends.size() == 2 ? ends[0].at - ends[1].at : Vec{};
        const double direct = length_of(dogleg_corner({}, apart)) + length_of(apart - dogleg_corner({}, apart));
        // What is nearly straight and has no via to lose is left to the finish.
        const bool may_gain =
            static_cast<double>(saved) >
            step_cost * 1.1 * direct / static_cast<double>(state_.lattice().pitch()) + prices_.via * 0.6;
        most_cost_ = static_cast<int>(std::min<std::int64_t>(saved, std::numeric_limits<int>::max()));
        const bool is_joined = may_gain && join(std::move(ends), box, least_margin, false);
        if (is_joined) prune(tree_);
        if (is_joined && price() + step_cost < old_price)
            ++improved;
        else
            tree_ = before;
    }
}

}  // namespace weft::pcb

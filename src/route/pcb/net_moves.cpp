#include "route/pcb/net_moves.h"

#include <algorithm>
#include <utility>

#include "route/pcb/tree_growth.h"

namespace weft::pcb {
namespace {

/// In lattice steps, how far a search strays. One in `wide_share` may go further.
constexpr int narrow_margin = 56;
constexpr int wide_margin = 128;
constexpr int wide_share = 4;
/// A long branch loses only its clashes and this many nodes on either side, but for one time in `whole_share`.
constexpr int section_reach = 48;
constexpr int whole_share = 3;
/// A net of up to so many branches is sometimes grown afresh.
constexpr std::size_t small_net = 6;
constexpr int afresh_share = 6;
/// What sharing costs a net that would be too long otherwise.
constexpr int sharing_when_too_long = 2;

bool is_among(std::span<const Stroke> sorted, Stroke stroke) {
    if (stroke.b < stroke.a) std::swap(stroke.a, stroke.b);
    return std::binary_search(sorted.begin(), sorted.end(), stroke);
}

bool holds_any(const Branch& branch, std::span<const Stroke> sorted) {
    return std::any_of(branch.strokes.begin(), branch.strokes.end(),
                       [&](const Stroke& stroke) { return is_among(sorted, stroke); });
}

Gap gap_of(const Branch& branch, Nanometres margin) {
    return {{branch.vertex(0), branch.vertex(1)}, branch.box.grown(margin)};
}

/// The first and last position in a branch at which it overlaps something.
std::pair<int, int> clashing_stretch(const NetSearch& search, const Branch& branch) {
    const Obstacles& obstacles = search.terrain().obstacles;
    const auto stub_clashes = [&](int side) {
        if (branch.ends[side].access == nullptr) return false;
        const auto strokes = branch.ends[side].access->strokes(search.net().net, search.net().link);
        return obstacles.clashes(strokes[0]) || obstacles.clashes(strokes[1]);
    };
    const auto clashes = [&](int k) { return obstacles.clashes(search.maker().step(branch.nodes, k)); };
    const int end = static_cast<int>(branch.nodes.size()) - 1;
    int first = 0;
    int last = end;
    if (!stub_clashes(0))
        while (first < end && !clashes(first)) ++first;
    if (!stub_clashes(1))
        while (last > first && !clashes(last)) --last;
    return {first, last};
}

/// Adds to `kept` what lies well away from the branch's clashes.
Gap cut_section(const NetSearch& search, const Branch& branch, Nanometres margin, std::vector<SharedBranch>& kept) {
    const auto [first, last] = clashing_stretch(search, branch);
    const int end = static_cast<int>(branch.nodes.size()) - 1;
    const std::array<int, 2> cuts{std::max(0, first - section_reach), std::min(end, last + section_reach)};
    Gap gap = gap_of(branch, 0);
    const Vec start = search.map().place(branch.nodes[cuts[0]]);
    gap.window = {start, start};
    for (int k = cuts[0]; k <= cuts[1]; ++k)
        gap.window = gap.window.including(search.terrain().lattice.place(branch.nodes[k]));
    for (const int side : {0, 1}) {
        if (cuts[side] != side * end) {
            kept.push_back(search.maker().part(branch, side, cuts[side]));
        } else if (const Access* access = branch.ends[side].access; access != nullptr) {
            gap.window = gap.window.including(access->centre);
        }
    }
    gap.window = gap.window.grown(margin);
    return gap;
}

bool is_too_long(const NetSearch& search, const NetRoute& route) {
    const NetIslands& net = search.net();
    const Nanometres most_path = search.terrain().board.nets[index(net.net)].most_path;
    return (net.most_length > 0 && route.length() > static_cast<double>(net.most_length)) ||
           (most_path > 0 && main_path_of(net, route) > static_cast<double>(most_path));
}

/// Other nets must make way for the shortest route. What even that cannot join within the limit stays open.
void shorten(NetSearch& search, NetRoute& route, Nanometres margin) {
    const BoardPrices usual = search.prices();
    for (const int via : {usual.via / 4, BoardPrices::step}) {
        if (!is_too_long(search, route)) break;
        search.prices() = {.via = via,
                           .sharing = search.may_share() ? sharing_when_too_long : BoardPrices::forbidden,
                           .history = search.terrain().no_history.data()};
        route.branches.clear();
        grow_tree(search, route, {}, margin);
    }
    search.prices() = usual;
    while (is_too_long(search, route)) {
        route.branches.erase(std::max_element(route.branches.begin(), route.branches.end(),
                                              [](const auto& a, const auto& b) { return a->length < b->length; }));
        search.maker().tidy(route.branches);
    }
}

/// Its length and vias, at the search's prices.
int cost_of(NetSearch& search, const NetRoute& route) {
    std::vector<Node> vias;
    for (const SharedBranch& branch : route.branches)
        if (branch->vias > 0)
            std::copy_if(branch->nodes.begin(), branch->nodes.end(), std::back_inserter(vias),
                         [&](Node node) { return node >= search.map().layers() * search.terrain().lattice.spots(); });
    std::sort(vias.begin(), vias.end());
    return search.cost_of_length(route.length()) +
           search.prices().via * static_cast<int>(std::unique(vias.begin(), vias.end()) - vias.begin());
}

}  // namespace

NetRoute reroute(NetSearch& search, NetRoute route, std::span<const Stroke> clashing, Random& random) {
    const Nanometres margin =
        (random.below(wide_share) == 0 ? wide_margin : narrow_margin) * search.terrain().lattice.pitch();
    std::vector<Gap> gaps;
    if (!clashing.empty() && route.branches.size() > 1 && route.branches.size() <= small_net &&
        random.below(afresh_share) == 0)
        route.branches.clear();
    for (SharedBranch& branch : std::exchange(route.branches, {})) {
        if (!holds_any(*branch, clashing))
            route.branches.push_back(std::move(branch));
        else if (std::ssize(branch->nodes) <= 2 * section_reach || random.below(whole_share) == 0)
            gaps.push_back(gap_of(*branch, margin));
        else
            gaps.push_back(cut_section(search, *branch, margin, route.branches));
    }
    random.shuffle(gaps);
    grow_tree(search, route, gaps, margin);
    shorten(search, route, margin);
    return route;
}

NetRoute with_one_more(NetSearch& search, const NetRoute& route, Random& random) {
    NetRoute longer = route;
    const int margin = random.below(wide_share) == 0 ? wide_margin : narrow_margin;
    grow_branch(search, longer, random, margin * search.terrain().lattice.pitch());
    return is_too_long(search, longer) ? route : longer;
}

NetRoute without_clashes(const BranchMaker& maker, NetRoute route, std::span<const Stroke> clashing) {
    std::erase_if(route.branches, [&](const SharedBranch& branch) { return holds_any(*branch, clashing); });
    maker.tidy(route.branches);
    return route;
}

NetRoute improve(NetSearch& search, NetRoute route, Random& random) {
    const NetIslands& net = search.net();
    const Nanometres pitch = search.terrain().lattice.pitch();
    const int missing = missing_connections(net, route);
    const int cost_before = cost_of(search, route);
    int cost = cost_before;
    const auto try_without = [&](const auto& goes) {
        NetRoute trial{{}, route.regions};
        std::vector<Gap> gaps;
        int freed = 0;
        for (const SharedBranch& branch : route.branches) {
            if (!goes(*branch)) {
                trial.branches.push_back(branch);
                continue;
            }
            gaps.push_back(gap_of(*branch, (branch->vias > 0 ? wide_margin : narrow_margin) * pitch));
            freed += search.cost_of_length(branch->length) + branch->vias * search.prices().via;
        }
        if (gaps.empty()) return;
        if (gaps.size() == 1) {
            gaps[0].most_cost = freed + freed / 16 + Lattice::cell_side * BoardPrices::step;
            bridge(search, trial, gaps);
        } else {
            grow_tree(search, trial, gaps, narrow_margin * pitch);
        }
        const int trial_cost = cost_of(search, trial);
        if (trial_cost + BoardPrices::step > cost || missing_connections(net, trial) > missing ||
            is_too_long(search, trial))
            return;
        route = std::move(trial);
        cost = trial_cost;
    };
    std::vector<SharedBranch> order = route.branches;
    random.shuffle(order);
    for (const SharedBranch& chosen : order) try_without([&](const Branch& branch) { return &branch == chosen.get(); });
    std::vector<Branch::Vertex> hubs;
    for (const SharedBranch& branch : route.branches)
        for (const int side : {0, 1})
            if (branch->vias > 0 && branch->ends[side].island == Branch::End::junction)
                hubs.push_back(branch->vertex(side));
    std::sort(hubs.begin(), hubs.end());
    hubs.erase(std::unique(hubs.begin(), hubs.end()), hubs.end());
    for (const Branch::Vertex hub : hubs)
        try_without([&](const Branch& branch) { return branch.vertex(0) == hub || branch.vertex(1) == hub; });
    return cost < cost_before ? std::move(route) : NetRoute{};
}

}  // namespace weft::pcb

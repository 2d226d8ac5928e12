#include "route/module/bound/pair_bound.h"

#include <algorithm>
#include <vector>

#include "kernels/threads/parallel.h"
#include "route/module/bound/crowds.h"
#include "route/module/bound/region.h"

namespace weft {
namespace {

using namespace bounding;

// More searches, and more moves in each, find a tighter rectangle now and then. Each move reads the pins nearby.
constexpr std::size_t searches = 4;
constexpr int most_moves = 8;
/// How far a side may move outwards, in sites, if its box is smaller than that.
constexpr std::int32_t least_reach = 16;

/// Moves the sides in turn, each to its best place, until none gains.
Cut tighten(const Region& whole, const Box& start) {
    const Region region(whole, start.grown(std::max({start.span(0), start.span(1), least_reach})));
    Cut best{start};
    for (int move = 0, settled = 0; move < most_moves && settled < 4; ++move) {
        const Cut cut = region.slide(best.box, move % 2, move % 4 < 2 ? End::high : End::low);
        const bool gained = cut.tighter_than(best);
        if (gained) best = cut;
        settled = gained ? 1 : settled + 1;
    }
    return best;
}

std::int32_t pairs_for(const Cut& cut) {
    constexpr std::int64_t too_many = most_plane_pairs + 1;
    if (cut.room_per_pair == 0) return too_many;
    return static_cast<std::int32_t>(std::min(too_many, (cut.nets + cut.top_pins - 1) / cut.room_per_pair + 1));
}

Site site_at(const Place& place) { return {2 * place[0], 2 * place[1]}; }

}  // namespace

PairBound pair_bound(const Module& module) {
    const Region whole(module);
    const std::vector<Box> crowds = find_crowds(whole, searches);
    // The straight cuts stand first, so that they win ties: they are the easiest to understand.
    std::vector<Cut> cuts(2 + crowds.size());
    for_each_task(cuts.size(), [&](std::size_t k) {
        cuts[k] = k < 2 ? whole.slide(whole.lattice().everything(), static_cast<int>(k), End::high)
                        : tighten(whole, crowds[k - 2]);
    });
    const Cut& best =
        *std::min_element(cuts.begin(), cuts.end(), [](const Cut& a, const Cut& b) { return a.tighter_than(b); });
    if (best.nets == 0) return {};
    return {pairs_for(best),
            Bottleneck{site_at(best.box.low), site_at(best.box.high), best.nets, best.room_per_pair, best.top_pins}};
}

}  // namespace weft

#include "kernels/graphs/single_row.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>

#include "kernels/graphs/via_assignment.h"
#include "kernels/random.h"

namespace weft {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

std::ptrdiff_t drawn(const Row& row, const std::vector<RowSpan>& spans) {
    return std::ranges::count_if(route_single_row(row, spans), [](const auto& tracks) { return !tracks.empty(); });
}

TEST(SingleRow, ThreeSpansThatAllInterleaveNeedAWayBetweenTheNodes) {
    const std::vector<RowSpan> spans{{0, 3}, {1, 4}, {2, 5}};
    EXPECT_EQ(drawn({2, 2, std::vector(5, 0)}, spans), 2);
    EXPECT_EQ(drawn({2, 2, std::vector(5, 3)}, spans), 3);
    EXPECT_EQ(drawn({0, 2, std::vector(5, 3)}, spans), 1);
}

TEST(SingleRow, ABusGoesFromNodeToNodeWithoutAStreet) {
    const std::vector<RowSpan> spans{{0, 1}, {1, 2}, {0, 2}};
    EXPECT_THAT(route_single_row({0, 0, {0, 0}}, spans), ElementsAre(ElementsAre(0, 0), ElementsAre(0, 0), IsEmpty()));
}

TEST(SingleRow, WiresKeepTheirOrderAndTheirStreets) {
    Random random(1);
    for (int trial = 0; trial < 50; ++trial) {
        std::vector<std::uint32_t> nodes(16);
        std::iota(nodes.begin(), nodes.end(), 0);
        random.shuffle(nodes);
        std::vector<RowSpan> spans;
        for (std::size_t k = 0; k < 14; k += 2)
            spans.push_back({std::min(nodes[k], nodes[k + 1]), std::max(nodes[k], nodes[k + 1])});
        const auto tracks = route_single_row({2, 3, std::vector(15, 2)}, spans);
        EXPECT_GE(drawn({2, 3, std::vector(15, 2)}, spans), 4);
        for (std::size_t a = 0; a < spans.size(); ++a) {
            if (tracks[a].empty()) continue;
            EXPECT_EQ(std::ranges::count(tracks[a], 0), 2);
            EXPECT_THAT(tracks[a], testing::Each(testing::AllOf(testing::Ge(-2), testing::Le(3))));
            for (std::size_t b = 0; b < a; ++b) {
                if (tracks[b].empty()) continue;
                const std::uint32_t first = std::max(spans[a].from, spans[b].from);
                const auto gap = [&](std::uint32_t node) {
                    return tracks[a][node - spans[a].from] - tracks[b][node - spans[b].from];
                };
                for (std::uint32_t node = first; node <= std::min(spans[a].to, spans[b].to); ++node)
                    EXPECT_GT(gap(node) * gap(first), 0);
            }
        }
    }
}

/// Pins in the first column and the last, and two columns of vias between.
ViaGrid two_slots(int capacity) {
    ViaGrid grid{{4, 3}, {}, {std::vector(3, capacity), std::vector(4, capacity)}};
    for (int row = 0; row < 3; ++row) grid.is_free.insert(grid.is_free.end(), {false, true, true, false});
    return grid;
}

TEST(ViaAssignment, ALinkWithinARowGetsNoViaAndOthersGetTheirOwn) {
    const std::vector<std::array<GridPoint, 2>> links{{{{0, 1}, {3, 1}}}, {{{0, 0}, {3, 2}}}, {{{0, 2}, {3, 0}}}};
    const auto ways = assign_vias(two_slots(2), links);
    EXPECT_EQ(ways[0].size(), 2U);
    EXPECT_THAT(ways[1], ElementsAre(GridPoint{0, 0}, GridPoint{1, 0}, GridPoint{1, 2}, GridPoint{3, 2}));
    EXPECT_THAT(ways[2], ElementsAre(GridPoint{0, 2}, GridPoint{2, 2}, GridPoint{2, 0}, GridPoint{3, 0}));
}

TEST(ViaAssignment, AFullRowTakesNoMore) {
    const std::vector<std::array<GridPoint, 2>> links{{{{0, 0}, {3, 2}}}, {{{0, 0}, {3, 0}}}};
    EXPECT_THAT(assign_vias(two_slots(1), links), ElementsAre(IsEmpty(), testing::SizeIs(2)));
}

}  // namespace
}  // namespace weft

#include "route/module/top_down/pair_space.h"

#include <gtest/gtest.h>

#include "check/module/check.h"
#include "route/module/samples.h"
#include "route/module/top_down/dense_region.h"

namespace weft {
namespace {

TEST(LWires, AreAllLegalAndIncludeStubs) {
    const Module module = module_from("grid 21 21\nnet a 4 4 top 16 14 top\nfixed 14 4\n");
    ModuleRouting listed(module);
    std::vector<LWire> wires;
    list_l_wires(PairOccupancy(listed, 0).planes(), {2, 2}, {8, 7}, 100, 0, wires);
    EXPECT_EQ(wires.size(), 32U);  // four channels at each end, in two orientations
    std::int64_t most_vias = 0;
    for (const LWire& wire : wires) {
        ModuleRouting routing(module);
        ASSERT_TRUE(PairSpace(routing, 0, {}, true).claim_pattern(ConnectionId{0}, wire));
        const CheckResult result = check_module(module, routing.wiring());
        EXPECT_TRUE(result.complete_and_legal());
        most_vias = std::max(most_vias, result.vias);
    }
    EXPECT_EQ(most_vias, 3);
}

TEST(Junctions, OfTwoWiresThatLeaveAPinSideBySideAreCorrected) {
    const Module module = module_from("grid 13 5\nnet a 2 2 top 4 0 top 4 4 top\n");
    for (const bool correct : {false, true}) {
        ModuleRouting routing(module);
        PairSpace space(routing, 0, {}, correct);
        EXPECT_TRUE(space.claim_pattern(ConnectionId{0}, {{1, 1}, {2, 0}, {2, 0}, 0, 0, 0}));
        EXPECT_EQ(space.claim_pattern(ConnectionId{1}, {{1, 1}, {2, 2}, {2, 2}, 1, 1, 0}), correct);
        EXPECT_TRUE(check_module(module, routing.wiring()).violations.empty());
    }
}

TEST(DenseRegion, IsFoundFromThePinsWhereverTheyLie) {
    Module module = module_from("grid 256 256\nnet io 4 4 through 250 250 through\n");
    std::vector<Pin> chip(400);
    for (int k = 0; k < 400; ++k) chip[k].site = {160 + 2 * (k % 20), 40 + 2 * (k / 20)};
    module.add_net("chip", chip);
    const SpotBox dense = dense_region(module);
    EXPECT_TRUE(dense.holds({83, 23}) && dense.holds({96, 36}));
    EXPECT_LE(dense.area(), 400);
}

TEST(Escapes, EndOutsideTheDenseRegionAndAreFinishedFromThere) {
    const Module module = module_from("grid 41 41\nnet a 38 38 through 10 10 top\n");
    const SpotBox dense{{2, 2}, {8, 8}};
    const ConnectionId id{0};
    ModuleRouting routing(module);
    PairSpace space(routing, 0, dense, true);
    ASSERT_EQ(space.zone(id), Zone::crossing);
    ModuleRoute escape = space.search_escape(id);
    ASSERT_FALSE(escape.empty());
    const Spot exit = escape.path.back().to;
    EXPECT_FALSE(dense.holds(exit));
    ASSERT_TRUE(space.reserve_escape(id, escape));

    ModuleRoute whole = space.search(id, Search::far);
    EXPECT_TRUE(std::any_of(whole.path.begin(), whole.path.end(), [&](const auto& run) { return run.to == exit; }));
    ASSERT_TRUE(space.claim(id, whole));
    EXPECT_TRUE(check_module(module, routing.wiring()).complete_and_legal());
}

}  // namespace
}  // namespace weft

#include "place/module/module_parts.h"

#include <gmock/gmock.h>

#include <utility>

#include "io/mcm/layout.h"
#include "io/mcm/mcm.h"
#include "place/module/find_chips.h"

namespace weft::placing {
namespace {

LaidOutModule design_of(const std::string& lines) { return parse_laid_out_module("mcm 1\ngrid 31 21\n" + lines, "m"); }

const char* const two_chips =
    "chip A 4 4 10 6\nchip B 14 4 18 8 locked\nio 0 0 8 0 4\nfixed 6 4\nfixed 12 6\n"
    "net a 4 4 top 0 0 through\nnet b 10 6 top 14 8 top 30 20 through\n";

TEST(ModuleParts, WhatIsNotMovedComesBackAsItWas) {
    const LaidOutModule design = design_of(two_chips);
    const ModuleParts parts(design);
    const Assembly& assembly = parts.assembly();
    EXPECT_EQ(parts.design_of(assembly), design);
    EXPECT_EQ(assembly.parts[0].hold, Hold::none);
    EXPECT_EQ(assembly.parts[1].hold, Hold::locked);
    EXPECT_EQ(assembly.pools.at(0).size(), 3U);
    EXPECT_EQ(assembly.obstacles.size(), 1U) << "the fixed site in the street";
}

TEST(ModuleParts, AChipTurnsWithItsPinsAndFixedSitesAndAnIoPinTakesAFreeSite) {
    const LaidOutModule design = design_of(two_chips);
    const ModuleParts parts(design);
    Assembly placed = parts.assembly();
    placed.parts[0].pose = {{6 * grid_step, 10 * grid_step}, 90};
    std::swap(placed.pin(placed.pools[0][0]).net, placed.pin(placed.pools[0][2]).net);
    EXPECT_EQ(parts.design_of(placed),
              design_of("room 4 4 18 8\nstreet 4\nchip A 4 8 6 14\nchip B 14 4 18 8 locked\nio 0 0 8 0 4\n"
                        "fixed 6 10\nfixed 12 6\nnet a 6 8 top 8 0 through\nnet b 4 14 top 14 8 top 30 20 through\n"));
}

TEST(ModuleParts, AChainHoldsItsChipsAndPins) {
    LaidOutModule design = design_of(two_chips);
    design.module.rules.nets = {{.chain = {PinId{0}, PinId{1}}}, {}};
    const ModuleParts parts(design);
    EXPECT_EQ(parts.assembly().parts[0].hold, Hold::locked);
    EXPECT_TRUE(parts.assembly().nets[0].keeps_pins);
}

TEST(FindChips, AnArrayOfLikeRectanglesIsFoundAndNothingElse) {
    const std::string array = "fixed 2 2\nfixed 4 4\nnet a 8 2 top 10 4 top 0 20 through\nnet b 2 10 top 4 12 top\n";
    EXPECT_EQ(find_chips(design_of(array).module),
              design_of("chip U1 2 2 4 4\nchip U2 8 2 10 4\nchip U3 2 10 4 12\n").layout.chips);
    EXPECT_THAT(find_chips(design_of(array + "fixed 12 2\n").module), testing::IsEmpty());
    EXPECT_THAT(find_chips(design_of("net a 2 2 top 4 4 top 6 6 top\n").module), testing::IsEmpty());
    EXPECT_EQ(find_io_sites(design_of(array).module), design_of("io 0 20\n").layout.io);
}

}  // namespace
}  // namespace weft::placing

#include <gmock/gmock.h>

#include <numeric>

#include "check/placement/logic.h"
#include "kernels/random.h"
#include "place/assign/assign.h"
#include "place/score/trees.h"
#include "support/gate_samples.h"

namespace weft::placing {
namespace {

using testing::IsEmpty;

Assembly reassigned(const Assembly& before) {
    Assembly after = before;
    reassign(after);
    EXPECT_THAT(prove_same_logic(before, after).faults, IsEmpty());
    return after;
}

/// Each package has a gate whose nets lead to the connector beside the other package.
class Reassign : public testing::Test {
public:
    Reassign() {
        sample.add("U1", "a b - - clk vcc");
        sample.add("U2", "c d - - clk vcc", {0, 50});
        sample.add("J1", "c d clk vcc", {0, -5});
        sample.add("J2", "a b clk2 vcc2", {0, 55});
    }
    std::string first_part() const { return nets_of(reassigned(sample.with(rules)), 0); }

    GateSample sample;
    std::string rules = "parts U*\ngate latch 1 2 5\ngate latch 3 4 5\n";
};

TEST_F(Reassign, ExchangesGatesBetweenPackages) { EXPECT_EQ(first_part(), "c d - - clk vcc"); }

TEST_F(Reassign, KeepsGatesWithTheirClock) {
    sample.assembly.parts[1].pins[4].net = sample.net("clk2");
    EXPECT_EQ(first_part(), "a b - - clk vcc");
}

TEST_F(Reassign, KeepsGatesWithTheirSupplyButMovesThemWithinThePackage) {
    sample.assembly.parts[1].pins[5].net = sample.net("vcc2");
    sample.assembly.parts[3].pose.at.x = 20 * millimetre;
    EXPECT_EQ(first_part(), "- - a b clk vcc");
}

TEST_F(Reassign, LeavesAWiredPartAlone) {
    sample.assembly.parts[0].hold = Hold::wired;
    EXPECT_EQ(first_part(), "a b - - clk vcc");
}

TEST_F(Reassign, MovesAGateToAFreeSlotButNotOneOfAChain) {
    rules += "chain a U1-1 J2-1";
    EXPECT_EQ(first_part(), "a b c d clk vcc");
}

TEST(ReassignPins, MovesAllPadsOfAPin) {
    GateSample sample;
    Part& part = sample.add("U1", "a a b b");
    part.pins[1].name = "1";
    part.pins[3].name = "3";
    sample.add("J1", "b - - a", {0, 5});
    EXPECT_EQ(nets_of(reassigned(sample.with("parts U1\nswap 1 3")), 0), "b b a a");
}

TEST(ReassignPins, TakesNoNetBeyondItsLimit) {
    GateSample sample;
    sample.add("J1", "a", {0, 1});
    sample.add("J2", "b", {10, 1});
    sample.add("U1", "a", {4, 0});
    sample.add("U2", "b");
    EXPECT_EQ(nets_of(reassigned(sample.with("parts J*\npool io 1")), 0), "b");
    sample.assembly.nets[0].most_length = 6 * millimetre;
    EXPECT_EQ(nets_of(reassigned(sample.with("parts J*\npool io 1")), 0), "a");
}

TEST(ReassignPins, ChangesNothingForNoGain) {
    GateSample sample;
    sample.add("J1", "a b -");
    sample.add("U1", "b a", {-9, 0});
    const Assembly before = sample.with("parts J1\npool io *");
    EXPECT_EQ(reassigned(before), before);
}

TEST(ReassignPins, SortsAPoolOfManyWindowsAlmostPerfectly) {
    constexpr int count = 1000;
    std::vector<std::string> names;
    std::string in_order;
    for (int k = 0; k < count; ++k) in_order += names.emplace_back(k % 4 == 0 ? "- " : "n" + std::to_string(k) + " ");
    Random(1).shuffle(names);
    GateSample sample;
    sample.add("J1", std::accumulate(names.begin(), names.end(), std::string()));
    sample.add("U1", in_order, {0, 100});
    const Nanometres best = count * 3 / 4 * 100 * millimetre;
    EXPECT_LT(tree_length(reassigned(sample.with("parts J1\npool io *"))), best + best / 100);
}

/// With pins that share names, gates that share pins, pools that overlap or cut across gates, and large nets.
Assembly random_assembly(Random& random) {
    GateSample sample;
    const std::uint32_t nets = 2 + random.below(40);
    for (std::uint32_t k = 0; k < 10; ++k) {
        std::string pins;
        for (int pin = 0; pin < 6; ++pin)
            pins += random.below(6) == 0 ? "- " : std::to_string(random.below(nets)) + " ";
        pins += random.below(4) == 0 ? "0 " : "1 ";
        Part& part = sample.add("U", pins + (random.below(4) == 0 ? "v" : "w"), {random.below(60), random.below(60)});
        if (random.below(10) == 0) part.hold = Hold::wired;
        if (random.below(5) == 0) part.pins.push_back({"2", {0, millimetre}, part.pins[1 + random.below(4) / 3].net});
        for (const std::uint32_t first : {0U, 3U}) {
            sample.assembly.gates.push_back({k, "g", {first, first + 1, first + 2, 6}, random.below(8) == 0});
            if (random.below(4) > 0) sample.assembly.pools.push_back({{k, first}, {k, first + 1}});
        }
    }
    for (std::uint32_t k = random.below(5); k > 0; --k)
        sample.assembly.pools.push_back({{random.below(3), random.below(8)}, {random.below(3), random.below(8)}});
    sample.assembly.nets[0].keeps_pins = random.below(2) == 0;
    return sample.assembly;
}

TEST(Assignment, KeepsTheLogicOfAnyAssemblyAndNeverLengthensIt) {
    Random random(1);
    int shortened = 0;
    for (int trial = 0; trial < 300; ++trial) {
        const Assembly before = random_assembly(random);
        Assembly packed = before;
        pack_gates(packed);
        const Assembly after = reassigned(packed);
        ASSERT_THAT(prove_same_logic(before, after).faults, IsEmpty()) << trial;
        ASSERT_LE(tree_length(after), tree_length(packed)) << trial;
        shortened += tree_length(after) < tree_length(packed) ? 1 : 0;
    }
    EXPECT_GT(shortened, 250);
}

}  // namespace
}  // namespace weft::placing

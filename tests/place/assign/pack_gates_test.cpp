#include <gmock/gmock.h>

#include <map>
#include <set>

#include "check/placement/logic.h"
#include "place/assign/affinity.h"
#include "place/assign/assign.h"
#include "support/gate_samples.h"

namespace weft::placing {
namespace {

using testing::IsEmpty;
using testing::Pair;
using testing::UnorderedElementsAre;
using Groups = std::vector<std::vector<std::uint32_t>>;

/// The worked example of Nishioka's thesis (figure 3-4): for each gate from 1, its output and its inputs.
///
/// The scan at hand has no gate 30, gives output 37 to gate 27 and 38 to gate 29, and has nothing drive signal 35.
/// Every other gate n drives signal n + 8, and table 3-2 makes gate 30 a NAND. So gate 27 drives 35 here, the line
/// printed for 29 is taken as 30's, and the inputs of 29, which are lost, are guessed to be 33 and 34.
const std::vector<std::vector<std::uint32_t>> circuit{
    {},           {9, 1, 2},    {10, 3, 4},       {11, 1, 2},   {12, 3, 4, 5}, {13, 5, 6},       {14, 3, 7},
    {15, 4, 8},   {16, 15},     {17, 13, 14, 15}, {18, 13},     {19, 11, 12},  {20, 10, 11, 12}, {21, 9, 10},
    {22, 21, 19}, {23, 20, 19}, {24, 19},         {25, 20, 18}, {26, 17, 16},  {27, 17, 19},     {28, 23, 26, 27},
    {29, 24, 25}, {30, 24, 25}, {31, 22, 23},     {32, 30, 31}, {33, 29},      {34, 28, 29},     {35, 34},
    {36, 32, 33}, {37, 33, 34}, {38, 35, 36},     {39, 37}};

/// Table 3-2, for the two kinds that need more than one package.
const Groups printed_nands{{2, 6, 7}, {15, 17, 19, 18}, {1, 13, 5}, {26, 21, 29, 30}};
const Groups printed_nors{{24, 23, 22, 28}, {11, 14, 3}};

GateGraph thesis_graph() {
    std::vector<std::vector<NetId>> signals;
    for (const std::vector<std::uint32_t>& gate : circuit) {
        signals.emplace_back();
        for (const std::uint32_t signal : gate) signals.back().push_back(NetId{signal});
    }
    return GateGraph(signals);
}

Groups regrouped(const Groups& printed) {
    std::vector<std::uint32_t> gates;
    for (const auto& group : printed) gates.insert(gates.end(), group.begin(), group.end());
    return group_by_affinity(thesis_graph(), gates, 4);
}

/// The thesis's measure, but for a constant.
std::size_t signals_at_packages(const Groups& groups) {
    std::set<std::pair<std::size_t, std::uint32_t>> meetings;
    for (std::size_t k = 0; k < groups.size(); ++k)
        for (const std::uint32_t gate : groups[k])
            for (const std::uint32_t signal : circuit[gate]) meetings.emplace(k, signal);
    return meetings.size();
}

TEST(ThesisExample, AffinityIsTenForEachSharedSignalAndOneForEachThatANeighbourShares) {
    // Gate 1 shares two signals with 3 and one with 13. These lead on to 11, 12, 2 and 14.
    EXPECT_THAT(thesis_graph().affinities(1),
                UnorderedElementsAre(Pair(3, 20), Pair(13, 10), Pair(11, 1), Pair(12, 2), Pair(2, 1), Pair(14, 1)));
}

TEST(ThesisExample, PacksTheNorGatesAsPrinted) {
    EXPECT_THAT(regrouped(printed_nors), UnorderedElementsAre(testing::UnorderedElementsAreArray(printed_nors[0]),
                                                              testing::UnorderedElementsAreArray(printed_nors[1])));
}

// The printed groups depend on the lost line, and on ties that the thesis breaks at will.
TEST(ThesisExample, PacksTheNandGatesWithNoMoreConnectionsThanPrinted) {
    const Groups found = regrouped(printed_nands);
    EXPECT_THAT(found, testing::AllOf(testing::SizeIs(4), testing::Each(testing::SizeIs(testing::Le(4)))));
    EXPECT_LE(signals_at_packages(found), signals_at_packages(printed_nands));
}

/// A part for each group, with room for `capacity` gates of one family.
void add_packages(GateSample& sample, const std::string& family, const Groups& groups, std::size_t capacity) {
    const auto pins = static_cast<std::uint32_t>(circuit[groups[0][0]].size());
    for (const auto& group : groups) {
        std::string nets;
        for (std::uint32_t slot = 0; slot < capacity; ++slot) {
            Gate gate{static_cast<std::uint32_t>(sample.assembly.parts.size()), family, {}};
            for (std::uint32_t pin = 0; pin < pins; ++pin) {
                gate.pins.push_back(slot * pins + pin);
                nets += slot < group.size() ? std::to_string(circuit[group[slot]][pin]) + " " : "- ";
            }
            sample.assembly.gates.push_back(gate);
        }
        sample.add(family, nets);
    }
}

Assembly thesis_board(const Groups& nands, const Groups& nors) {
    GateSample sample;
    add_packages(sample, "not", {{27, 8, 10, 16, 25, 31}}, 6);
    add_packages(sample, "nand2", nands, 4);
    add_packages(sample, "nand3", {{12, 20}}, 3);
    add_packages(sample, "nor2", nors, 4);
    add_packages(sample, "nor3", {{4, 9}}, 3);
    sample.add("J1", "1 2 3 4 5 6 7 8 38 39");
    return sample.assembly;
}

std::size_t signals_at_parts(const Assembly& assembly) {
    std::set<std::pair<std::uint32_t, NetId>> meetings;
    for (const std::vector<PinRef>& net : assembly.pins_by_net())
        for (const PinRef pin : net) meetings.emplace(pin.part, assembly.pin(pin).net);
    return meetings.size();
}

TEST(ThesisExample, TheNinePackagesFromAPoorStartHaveNoMoreConnectionsThanPrinted) {
    const Assembly before =
        thesis_board({{1, 7, 18, 29}, {2, 17, 30}, {5, 15, 26}, {6, 13, 19, 21}}, {{3, 14, 24}, {11, 22, 23, 28}});
    const std::size_t printed = signals_at_parts(thesis_board(printed_nands, printed_nors));
    ASSERT_GT(signals_at_parts(before), printed);
    Assembly after = before;
    pack_gates(after);
    EXPECT_LE(signals_at_parts(after), printed);
    EXPECT_THAT(prove_same_logic(before, after).faults, IsEmpty());
}

Assembly two_chains_of_inverters(const std::string& first, const std::string& second) {
    GateSample sample;
    sample.add("U1", first);
    sample.add("U2", second);
    return sample.with("parts U*\ngate not 1 2\ngate not 3 4\ngate not 5 6");
}

TEST(PackGates, BringsAChainIntoOnePackageByWayOfASpareGate) {
    const Assembly before = two_chains_of_inverters("a b x y c d", "b c y z - -");
    Assembly after = before;
    pack_gates(after);
    EXPECT_EQ(nets_of(after, 0), "a b b c c d");
    EXPECT_EQ(nets_of(after, 1), "x y y z - -");
    EXPECT_THAT(prove_same_logic(before, after).faults, IsEmpty());
}

TEST(PackGates, KeepsAPackingThatIsAsGood) {
    const Assembly before = two_chains_of_inverters("- - y z x y", "c d a b b c");
    Assembly after = before;
    pack_gates(after);
    EXPECT_EQ(after, before);
}

}  // namespace
}  // namespace weft::placing

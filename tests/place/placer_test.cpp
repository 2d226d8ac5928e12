#include "place/placer.h"

#include <gmock/gmock.h>

#include <atomic>
#include <mutex>
#include <numeric>

#include "check/placement/placement.h"
#include "kernels/random.h"
#include "place/floor/floor.h"
#include "place/part_kinds.h"
#include "place/score/trees.h"
#include "support/on_threads.h"
#include "support/small_assembly.h"

namespace weft::placing {
namespace {

const PlaceOptions quickly{Effort::fast};
/// The routings that choose among the first layouts, at the usual effort.
constexpr int choosing = 4;

/// Each trial routing is noted in `tried`, and then answered by `outcome`.
PlaceOptions noting_trials(std::vector<Assembly>& tried, const std::function<TrialRouting()>& outcome) {
    PlaceOptions options;
    options.route = [&tried, outcome, mutex = std::make_shared<std::mutex>()](const Assembly& trial,
                                                                              Routing /*routing*/) {
        const std::lock_guard lock(*mutex);
        tried.push_back(trial);
        return outcome();
    };
    return options;
}

std::vector<std::string> faults_of(const Assembly& assembly) {
    std::vector<std::string> faults;
    for (const PlacementFault& fault : check_placement(assembly, std::vector<bool>(assembly.parts.size(), true)))
        faults.push_back(describe(assembly, fault));
    return faults;
}

/// Resistors in series between two connectors, in a heap.
Assembly chain(int resistors, double width, double height) {
    Assembly assembly = empty_board(width, height, resistors + 1);
    add_part(assembly, "J1", at_mm(1, 2), {0});
    add_part(assembly, "J2", at_mm(width - 1, 2), {resistors});
    for (int k = 0; k < resistors; ++k) {
        const int place = k * 7 % resistors;
        add_part(assembly, "R" + std::to_string(place), at_mm(-10, -10), {place, place + 1});
    }
    return assembly;
}

/// An L-shaped board with a keep-out, and parts of mixed sizes and angles on it.
Assembly random_board(std::uint64_t seed) {
    Random random(seed);
    Assembly assembly = empty_board(40, 30, 25);
    assembly.area.rings[0] = {at_mm(0, 0), at_mm(40, 0), at_mm(40, 12), at_mm(18, 30), at_mm(0, 30)};
    assembly.obstacles.push_back({Shape::Kind::courtyard, both_sides, Figure::disc(at_mm(15, 12), 4 * millimetre)});
    for (int k = 0; k < 24; ++k) {
        std::vector<int> nets(2 + random.below(2) * random.below(5));
        for (int& net : nets) net = static_cast<int>(random.below(25));
        Part& part = add_part(assembly, "U" + std::to_string(k), at_mm(random.below(40), random.below(30)), nets);
        part.pose.degrees = 15.0 * random.below(24);
        part.may_turn = k % 6 != 0;
    }
    return assembly;
}

TEST(Placer, LaysAChainOutInOrderBetweenItsConnectors) {
    const Assembly design = chain(10, 50, 12);
    const Placed placed = place(design, {});
    EXPECT_THAT(faults_of(placed.assembly), testing::IsEmpty());
    EXPECT_EQ(placed.assembly.parts[0], design.parts[0]);
    // The connectors are 48 mm apart, and each resistor bridges 2 mm of that.
    EXPECT_LE(tree_length(placed.assembly), 30 * millimetre);
}

TEST(Placer, RespectsOutlineKeepOutAndCourtyardsOnAnyBoard) {
    for (std::uint64_t seed = 1; seed <= 4; ++seed)
        EXPECT_THAT(faults_of(place(random_board(seed), quickly).assembly), testing::IsEmpty()) << seed;
}

TEST(Placer, GivesTheSameOnAnyThreadCountAndFromAnyStart) {
    Assembly design = random_board(5);
    const Assembly first = on_threads(1, [&] { return place(design, quickly).assembly; });
    for (Part& part : design.parts)
        if (part.may_turn) part.pose = {at_mm(3, 4), 90};
    EXPECT_TRUE(on_threads(5, [&] { return place(design, quickly).assembly; }) == first);
}

TEST(Placer, RefiningNeverLengthens) {
    const Assembly design = place(random_board(6), {}).assembly;
    const Assembly refined = place(design, {Effort::fast, 2, true}).assembly;
    EXPECT_LE(tree_length(refined), tree_length(design));
    EXPECT_THAT(faults_of(refined), testing::IsEmpty());
}

TEST(Placer, RefiningTurnsAPartThatLiesTheWrongWayRound) {
    Assembly design = chain(1, 10, 4);
    design.parts[2].pose = {at_mm(6, 2), 180};
    EXPECT_EQ(tree_length(place(design, {Effort::fast, 1, true}).assembly), 6 * millimetre);
}

TEST(Placer, RefiningPartsWhatOverlapsEvenIfThatIsLonger) {
    Assembly design = empty_board(20, 10, 1);
    add_part(design, "TP1", at_mm(10, 5), {0}).hold = Hold::locked;
    add_part(design, "TP2", at_mm(11.5, 5), {0});
    ASSERT_THAT(faults_of(design), testing::Not(testing::IsEmpty()));
    const Assembly refined = place(design, {Effort::fast, 1, true}).assembly;
    EXPECT_THAT(faults_of(refined), testing::IsEmpty());
    EXPECT_LE(tree_length(refined), 3 * millimetre);
}

TEST(Placer, RefiningImprovesTheRestWhereThereIsNoRoomToPartAnOverlap) {
    // Two rows, which are full. In the lower, each of two parts lies at the other's connector.
    Assembly design = empty_board(8, 4, 2);
    add_part(design, "J1", at_mm(1, 1), {0});
    add_part(design, "J2", at_mm(7, 1), {1});
    add_part(design, "TP1", at_mm(3, 1), {1});
    add_part(design, "TP2", at_mm(5, 1), {0});
    for (const double x : {1.0, 2.0, 4.5}) add_part(design, "R1", at_mm(x, 3), {0, 1}).may_turn = false;
    const Assembly refined = place(design, {Effort::fast, 1, true}).assembly;
    EXPECT_EQ(refined.parts[2].pose.at, at_mm(5, 1));
    EXPECT_EQ(refined.parts[3].pose.at, at_mm(3, 1));
}

TEST(Placer, AConnectorOpensOutwards) {
    for (std::uint64_t seed = 1; seed <= 4; ++seed) {
        Assembly design = empty_board(30, 30, 2);
        add_part(design, "U1", at_mm(14, 15), {0, 1}).hold = Hold::locked;
        // Its pins are nearest to the chip if it faces the chip with them, or lies sideways.
        add_part(design, "J1", at_mm(-20, -20), {0, 1}).shapes[0].figure = rectangle(-1, -1, 3, 4);
        const Part placed = place(design, {Effort::fast, seed}).assembly.parts[1];
        const Vec mouth = placed.pose(at_mm(1, 4));
        EXPECT_LE(std::min({mouth.x, mouth.y, 30 * millimetre - mouth.x, 30 * millimetre - mouth.y}), millimetre / 2);
    }
}

TEST(Placer, KeepsPartsOffTheFarSideOfABallGrid) {
    Assembly design = empty_board(40, 40, 36);
    std::vector<int> nets(36);
    std::iota(nets.begin(), nets.end(), 0);
    Part& grid = add_part(design, "U1", at_mm(18, 18), nets);
    grid.hold = Hold::locked;
    grid.shapes[0].figure = rectangle(-1, -1, 6, 6);
    for (int k = 0; k < 36; ++k) {
        grid.pins[k].at = Vec{k % 6 * millimetre, k / 6 * millimetre};
        grid.pins[k].copper = {Figure::disc(grid.pins[k].at, 200'000)};
    }
    Part& resistor = add_part(design, "R1", {}, {14, 16});
    resistor.side = resistor.shapes[0].sides = resistor.pins[0].sides = resistor.pins[1].sides = back;
    const Assembly placed = place(design, quickly).assembly;
    const Box field{at_mm(17.5, 17.5), at_mm(23.5, 23.5)};
    for (const std::uint32_t pin : {0, 1})
        EXPECT_FALSE(holds(field, {placed.place_of({1, pin}), placed.place_of({1, pin})}));
}

TEST(Placer, TakesTheLayoutWhoseRoutingHasTheFewestVias) {
    std::vector<Assembly> tried;
    const PlaceOptions options = noting_trials(tried, [&] { return TrialRouting{{}, tried.size() == 3 ? 0 : 100}; });
    const Placed placed = place(random_board(3), options);
    EXPECT_TRUE(placed.assembly == tried.at(2));
}

TEST(Placer, ALargeBoardIsLegalAndTheSameOnAnyThreadCount) {
    const Assembly design = chain(1300, 150, 150);
    const Assembly first = on_threads(1, [&] { return place(design, quickly).assembly; });
    EXPECT_THAT(faults_of(first), testing::IsEmpty());
    EXPECT_LE(tree_length(first), 1300 * 6 * millimetre);
    EXPECT_TRUE(on_threads(3, [&] { return place(design, quickly).assembly; }) == first);
}

TEST(Placer, LockedAndWiredPartsStay) {
    Assembly design = chain(3, 30, 12);
    design.parts[2].pose.at = at_mm(20, 9);
    design.parts[2].hold = Hold::locked;
    design.parts[3].pose.at = at_mm(5, 9);
    design.parts[3].hold = Hold::wired;
    const Assembly placed = place(design, quickly).assembly;
    for (std::size_t k = 0; k < 4; ++k) EXPECT_EQ(placed.parts[k], design.parts[k]);
}

TEST(Placer, AConnectorInAHeapGoesToTheEdge) {
    Assembly design = chain(3, 30, 30);
    design.parts[1].pose.at = at_mm(-10, -10);
    const Placed placed = place(design, quickly);
    EXPECT_EQ(placed.roles[1], Role::to_edge);
    const Vec at = placed.assembly.parts[1].pose.at;
    EXPECT_LE(std::min({at.x, at.y, 30 * millimetre - at.x, 30 * millimetre - at.y}), 3 * millimetre / 2);
}

TEST(Placer, ALengthLimitOutweighsOtherNets) {
    Assembly design = empty_board(50, 10, 4);
    add_part(design, "J1", at_mm(2, 5), {0, 1, 2});
    add_part(design, "J2", at_mm(48, 5), {3});
    add_part(design, "U1", {}, {0, 1, 2, 3});
    const auto gap_to_j2 = [&] {
        const Assembly placed = place(design, quickly).assembly;
        return distance(placed.place_of({2, 3}), placed.place_of({1, 0}));
    };
    EXPECT_GT(gap_to_j2(), 30 * millimetre);
    design.nets[3].most_length = 10 * millimetre;
    EXPECT_LE(gap_to_j2(), 10 * millimetre);
}

TEST(Placer, ADecouplingCapacitorLiesByItsChip) {
    Assembly design = empty_board(60, 20, 2);
    add_part(design, "J1", at_mm(2, 2), {0, 1, 0, 1, 0, 1});
    add_part(design, "U1", at_mm(45, 17), {0, 1, -1, -1, -1}).hold = Hold::locked;
    add_part(design, "C1", {}, {0, 1});
    const Assembly placed = place(design, quickly).assembly;
    EXPECT_LE(distance(placed.place_of({2, 0}), placed.place_of({1, 0})), 3 * millimetre);
}

TEST(Placer, AHoleWithANetOfItsOwnStays) {
    Assembly design = chain(3, 30, 12);
    design.nets.push_back({"Net-(H1-Pad1)"});
    add_part(design, "H1", at_mm(15, 9), {4});
    EXPECT_EQ(place(design, quickly).roles.back(), Role::stays);
}

TEST(Placer, LeavesRoomForViasBeforeACloseRowOfPins) {
    Assembly design = empty_board(40, 20, 8);
    Part& chip = add_part(design, "U1", at_mm(18, 10), {0, 1, 2, 3, 4, 5, 6, 7});
    chip.hold = Hold::locked;
    chip.shapes[0].figure = rectangle(-0.4, -0.4, 4.6, 0.4);
    for (std::size_t k = 0; k < 8; ++k) {
        chip.pins[k].at = at_mm(0.6 * static_cast<double>(k), 0);
        chip.pins[k].copper = {Figure::disc(chip.pins[k].at, 150'000)};
    }
    add_part(design, "R1", {}, {3, 4});
    const Assembly placed = place(design, quickly).assembly;
    for (const std::uint32_t pin : {0, 1})
        EXPECT_GE(std::abs(placed.place_of({1, pin}).y - 10 * millimetre), 2 * millimetre);
}

TEST(Placer, PlacesAgainUntilATrialRoutingIsComplete) {
    const Assembly design = chain(6, 30, 12);
    std::vector<Assembly> tried;
    const PlaceOptions options =
        noting_trials(tried, [&] { return TrialRouting{OpenEnds(tried.size() < choosing + 3 ? 4 : 0)}; });
    const Placed placed = place(design, options);
    ASSERT_EQ(tried.size(), choosing + 3);
    EXPECT_TRUE(placed.assembly == tried.back());
    EXPECT_EQ(placed.assembly.nets, design.nets);
}

TEST(Placer, PlacesAgainOnlyIfASmallShareOfALargeBoardStaysOpen) {
    Assembly design = chain(6, 130, 130);
    for (int row = 0; row < 28; ++row)
        for (int column = 0; column < 28; ++column)
            add_part(design, "J" + std::to_string(3 + 28 * row + column), at_mm(5 + 4 * column, 15 + 4 * row), {0});
    const auto trials_after = [&](int open) {
        std::atomic<int> trials = -choosing;
        PlaceOptions options;
        options.route = [&](const Assembly& /*trial*/, Routing /*routing*/) {
            return TrialRouting{OpenEnds(++trials == 1 ? 2 * open : 0)};
        };
        place(design, options);
        return trials.load();
    };
    EXPECT_EQ(trials_after(110), 2);
    EXPECT_EQ(trials_after(130), 1);
}

TEST(Placer, MakesRoomRoundThePinsThatStayOpenAndMovesNothingFarFromThem) {
    const Assembly design = chain(12, 120, 20);
    constexpr std::uint32_t crowded = 2;
    Assembly first;
    std::atomic<int> trials = 0;
    PlaceOptions options;
    options.route = [&](const Assembly& trial, Routing /*routing*/) {
        if (trials++ == choosing) first = trial;
        return TrialRouting{
            OpenEnds(trial.parts[crowded].extra_room_percent > 0 ? 0 : 8, trial.place_of({crowded, 0}))};
    };
    const Placed placed = place(design, options);
    EXPECT_EQ(placed.open, 0);
    EXPECT_THAT(faults_of(placed.assembly), testing::IsEmpty());
    int far = 0;
    for (std::uint32_t k = 0; k < design.parts.size(); ++k) {
        EXPECT_EQ(placed.assembly.parts[k].extra_room_percent, 0);
        if (distance(first.place_of({k, 0}), first.place_of({crowded, 0})) < 15 * millimetre) continue;
        EXPECT_TRUE(placed.assembly.parts[k] == first.parts[k]) << k;
        ++far;
    }
    EXPECT_GT(far, 2);
}

TEST(Roles, AConnectorIsToldByItsReferenceOrItsFootprintButNotByTheProjectsLibrary) {
    EXPECT_TRUE(is_connector({"J3"}));
    EXPECT_TRUE(is_connector({"X1", "mine:Micro_USB_B"}));
    EXPECT_TRUE(is_connector({"X1", "Connector_JST:JST_PH"}));
    EXPECT_FALSE(is_connector({"F1", "usb_dongle:Fuse_0603"}));
    EXPECT_FALSE(is_connector({"C1", "C_Feedthrough_3Terminal"}));
}

TEST(Placer, NamesAPartThatCannotFit) {
    Assembly design = chain(2, 12, 8);
    add_part(design, "U9", {}, std::vector<int>(9, 0));
    EXPECT_THAT([&] { place(design, quickly); }, testing::Throws<NoRoom>(testing::Field(&NoRoom::part, 4)));
    EXPECT_THAT([] { place(chain(40, 12, 8), quickly); },
                testing::ThrowsMessage<NoRoom>(testing::HasSubstr("% of the board")));
}

TEST(Placer, TakesABoardOfTheLargestSize) {
    const Assembly placed = place(chain(2, 100'000, 100'000), quickly).assembly;
    EXPECT_THAT(faults_of(placed), testing::IsEmpty());
}

TEST(Floor, FindsTheNearestPlaceBesideAPart) {
    Assembly design = empty_board(20, 10, 1);
    add_part(design, "J1", at_mm(8, 5), {0, 0});
    add_part(design, "R1", {}, {0, 0});
    const Problem problem(design, {Role::stays, Role::moves}, Start::design, Fit::whole);
    const Floor floor(problem);
    EXPECT_EQ(floor.nearest_free({1, {at_mm(8, 5.5)}}), (Stance{at_mm(8, 7)}));
    EXPECT_EQ(floor.nearest_free({1, {at_mm(11.5, 5)}}), (Stance{at_mm(12, 5)}));
    EXPECT_EQ(floor.nearest_free({1, {at_mm(-5, 2)}}), (Stance{at_mm(1, 2)}));
}

}  // namespace
}  // namespace weft::placing

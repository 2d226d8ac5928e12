#include <gtest/gtest.h>

#include <algorithm>

#include "check/placement/placement.h"
#include "place/placer.h"
#include "place/single_layer/perimeter.h"
#include "place/single_layer/tangle.h"
#include "support/on_threads.h"
#include "support/small_assembly.h"

namespace weft::placing {
namespace {

constexpr double crossing_price = 100;

Problem all_moving(const Assembly& assembly) {
    return {assembly, std::vector(assembly.parts.size(), Role::moves), Start::design, Fit::whole};
}

void add_link(Assembly& assembly, int net, Vec from, Vec to) {
    add_part(assembly, "TP1", from, {net});
    add_part(assembly, "TP2", to, {net});
}

double crossings_of(const Assembly& assembly) {
    const Problem problem = all_moving(assembly);
    return Tangle(problem, problem.given, crossing_price).crossings();
}

bool is_legal(const Assembly& assembly) {
    return check_placement(assembly, std::vector(assembly.parts.size(), true)).empty();
}

/// Two locked rows of pads that face each other, and a resistor from each pad to one far along the other row.
Assembly twisted_ladder() {
    Assembly assembly = empty_board(30, 30, 8);
    add_part(assembly, "U1", at_mm(12, 2), {0, 1, 2, 3}).hold = Hold::locked;
    add_part(assembly, "J1", at_mm(12, 28), {4, 5, 6, 7});
    add_part(assembly, "U2", at_mm(12, 20), {7, 6, 5, 4});
    for (int k = 0; k < 4; ++k) add_part(assembly, "R1", at_mm(4 + 6 * k, 10), {k, 7 - k});
    assembly.obstacles.push_back({Shape::Kind::courtyard, both_sides, rectangle(0, 12, 10, 18)});
    return assembly;
}

TEST(Tangle, CountsACrossingAndForgetsItWhenAPartMovesAside) {
    Assembly assembly = empty_board(20, 20, 2);
    add_link(assembly, 0, at_mm(2, 10), at_mm(18, 10));
    add_link(assembly, 1, at_mm(10, 2), at_mm(10, 18));
    const Problem problem = all_moving(assembly);
    Tangle tangle(problem, problem.given, crossing_price);
    EXPECT_NEAR(tangle.price(), 32 + crossing_price, 1e-3);
    const Move aside{3, {at_mm(10, 6)}};
    tangle.move({&aside, 1});
    EXPECT_NEAR(tangle.price(), 20, 1e-3);
    tangle.undo();
    EXPECT_EQ(tangle.crossings(), 1);
    tangle.move({&aside, 1});
    EXPECT_EQ(tangle.crossings(), 0);
}

TEST(Tangle, OneJumperClearsManyTracks) {
    Assembly assembly = empty_board(30, 20, 6);
    for (int net = 0; net < 5; ++net) add_link(assembly, net, at_mm(6 + 4 * net, 2), at_mm(6 + 4 * net, 18));
    add_link(assembly, 5, at_mm(2, 10), at_mm(28, 10));
    EXPECT_EQ(crossings_of(assembly), 3);
}

TEST(Tangle, ATreeTakesALongerLinkThatCrossesNothing) {
    Assembly assembly = empty_board(30, 30, 2);
    add_link(assembly, 0, at_mm(2, 10), at_mm(10, 10));
    add_part(assembly, "TP3", at_mm(6, 28), {0});
    add_link(assembly, 1, at_mm(6, 6), at_mm(6, 14));
    EXPECT_EQ(crossings_of(assembly), 0);
}

TEST(Tangle, PassingBetweenPadsCostsMoreTheWiderTheTrack) {
    const auto with_pitch = [](Nanometres pitch) {
        Assembly assembly = empty_board(20, 20, 1);
        assembly.nets[0].pitch = pitch;
        add_link(assembly, 0, at_mm(10, 2), at_mm(10, 18));
        add_part(assembly, "R1", at_mm(9, 10), {-1, -1});
        return crossings_of(assembly);
    };
    EXPECT_EQ(with_pitch(400'000), 0);
    EXPECT_EQ(with_pitch(600'000), 0.25);
    EXPECT_EQ(with_pitch(900'000), 1);
}

TEST(PartLine, ANetOfFourPartsIsAStarAndOneOfThreeATree) {
    // Three stars on the same four parts are K(3,4). Three trees on three parts only repeat their edges.
    for (const auto& [parts, crossings] : {std::pair(3, 0), std::pair(4, 2)}) {
        Assembly assembly = empty_board(30, 30, 3);
        for (int k = 0; k < parts; ++k) add_part(assembly, "U1", at_mm(5, 5 + 5 * k), {0, 1, 2});
        const PartLine line(all_moving(assembly), 1);
        EXPECT_EQ(line.crossings(), crossings);
        EXPECT_EQ(std::ssize(line.parts()), parts);
    }
}

TEST(Perimeter, GrowsFromItsCornerAndKeepsRoomForTracks) {
    Assembly assembly = empty_board(40, 40, 6);
    for (int k = 0; k < 6; ++k) add_part(assembly, "R1", at_mm(20, 20), {k, (k + 1) % 6});
    const Problem problem = all_moving(assembly);
    const auto grown = grow_perimeter(problem, PartLine(problem, 1), {{}, true, false, millimetre});
    ASSERT_TRUE(grown.has_value());
    const Layout layout = grown.value_or(Layout{});
    EXPECT_TRUE(is_legal(problem.assembled(layout)));
    for (std::uint32_t a = 0; a < layout.size(); ++a) {
        const Box box = problem.bounds(a, layout[a]);
        EXPECT_TRUE(holds({at_mm(20, 0), at_mm(40, 20)}, box));
        for (std::uint32_t b = 0; b < a; ++b)
            EXPECT_EQ(shared_area(box.grown(millimetre / 2), problem.bounds(b, layout[b])), 0) << a << " " << b;
    }
}

TEST(Perimeter, GivesUpOnABoardThatIsTooSmall) {
    Assembly assembly = empty_board(5, 5, 2);
    for (int k = 0; k < 4; ++k) add_part(assembly, "R1", at_mm(2, 2), {0, 1});
    const Problem problem = all_moving(assembly);
    EXPECT_FALSE(grow_perimeter(problem, PartLine(problem, 1), {}).has_value());
}

TEST(SingleLayer, UntanglesALayout) {
    Assembly assembly = twisted_ladder();
    const Problem problem(assembly, roles_of(assembly, Start::design), Start::design, Fit::whole);
    const std::vector<Trial> trials = rank_single_layer(problem, Effort::fast, 1);
    EXPECT_TRUE(std::ranges::is_sorted(trials, {}, &Trial::score));
    EXPECT_EQ(trials.back().origin, Trial::Origin::plain);
    EXPECT_LT(trials[0].crossings, trials.back().crossings / 2);
    EXPECT_EQ(std::ranges::count(trials, Trial::Origin::perimeter, &Trial::origin), 1);
    for (const Trial& trial : trials) EXPECT_TRUE(is_legal(problem.assembled(trial.layout)));
}

TEST(SingleLayer, ThePlainLayoutWinsIfItRoutesBest) {
    const Assembly assembly = twisted_ladder();
    const Assembly plain = place(assembly, {Effort::fast}).assembly;
    const Placed placed =
        place(assembly, {Effort::fast, 1, false, true, [&](const Assembly& trial) { return trial == plain ? 1 : 2; }});
    EXPECT_TRUE(placed.assembly == plain);
    EXPECT_EQ(placed.trials[0].jumpers, 1);
}

TEST(SingleLayer, LeavesLockedPartsAndConnectorsAndIsTheSameOnAnyNumberOfThreads) {
    const Assembly assembly = twisted_ladder();
    const auto run = [&] { return place(assembly, {Effort::fast, 1, false, true}).assembly; };
    const Assembly placed = on_threads(1, run);
    EXPECT_TRUE(placed == on_threads(5, run));
    EXPECT_TRUE(is_legal(placed));
    for (const int fixed : {0, 1}) EXPECT_EQ(placed.parts[fixed].pose, assembly.parts[fixed].pose);
}

TEST(SingleLayer, TakesABoardWithoutPartsOrWithoutConnections) {
    Assembly assembly = empty_board(20, 20, 1);
    EXPECT_EQ(place(assembly, {Effort::fast, 1, false, true}).trials.size(), 1U);
    add_part(assembly, "R1", at_mm(5, 5), {0, -1});
    EXPECT_TRUE(is_legal(place(assembly, {Effort::fast, 1, false, true}).assembly));
}

}  // namespace
}  // namespace weft::placing

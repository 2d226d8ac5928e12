#include "check/board/check_board.h"

#include <gmock/gmock.h>

#include "geom/segment.h"
#include "support/on_threads.h"

#include "model/board/figures.h"

namespace weft::pcb {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr NetId net_a{0};
constexpr NetId net_b{1};

/// Two layers, 20 mm square. Net A has square pads on top at (2, 10) and (18, 10). Tracks are 0.2 mm wide, vias 0.6 mm,
/// and all clearances 0.2 mm.
class BoardRules : public testing::Test {
public:
    BoardRules() {
        board.layers = {{"top"}, {"bottom"}};
        board.area = rectangle(um(0, 0), um(20000, 20000));
        Rules& rules = board.rules.emplace_back();
        rules.width = 200 * micron;
        rules.to_edge.fill(200 * micron);
        rules.clearance.fill(rules.to_edge);
        rules.vias = {0};
        board.padstacks = {padstack("via", 300)};
        board.nets = {{"A", 0, 3}, {"B", 0, 3}};
        add_pad(net_a, um(2000, 10000));
        add_pad(net_a, um(18000, 10000));
    }

    static Padstack padstack(const char* name, Nanometres radius) {
        return {name, {{0, Figure::disc({}, radius * micron)}, {1, Figure::disc({}, radius * micron)}}};
    }
    void add_pad(NetId net, Vec at, Nanometres half = 500) {
        const Figure square = rectangle(at - um(half, half), at + um(half, half));
        board.pads.push_back(
            {"P" + std::to_string(board.pads.size()), net, Copper::smd, at, {{0, square}}, 2 * half * micron});
    }
    static Track track(NetId net, Vec from, Vec to, int layer = 0, Nanometres width = 200) {
        return {net, layer, width * micron, {from, to}};
    }
    static std::string rules_in(const std::vector<BoardFault>& faults) {
        std::string names;
        for (const BoardFault& fault : faults) names += (names.empty() ? "" : " ") + std::string(name_of(fault.rule));
        return names;
    }
    std::string broken_by(const Track& one) const { return rules_in(check_board(board, {{one}, {}}).faults); }
    std::string broken_by(const Via& one) const { return rules_in(check_board(board, {{}, {one}}).faults); }

    Board board;
    Track link = track(net_a, um(2000, 10000), um(18000, 10000));
};

TEST_F(BoardRules, AStraightTrackCompletesItsNet) {
    const BoardCheck check = check_board(board, {{link}, {}});
    EXPECT_TRUE(check.complete_and_legal());
    EXPECT_EQ(check.connections, 1);
    EXPECT_EQ(check.length, 16 * millimetre);
}

TEST_F(BoardRules, ANetThatIsTooLongLosesAllItsWiring) {
    Wiring added{{track(net_a, um(2000, 10000), um(9000, 10000)), track(net_a, um(9000, 10000), um(18000, 10000))}, {}};
    board.nets[0].most_length = 16 * millimetre;
    EXPECT_THAT(check_board(board, added).faults, IsEmpty());
    board.nets[0].most_length = 15 * millimetre;
    const BoardCheck check = check_board(board, added);
    ASSERT_EQ(rules_in(check.faults), "length");
    EXPECT_EQ(check.faults[0].found, 16 * millimetre);
    remove_culprits(added, check.faults);
    EXPECT_THAT(added.tracks, IsEmpty());
}

TEST_F(BoardRules, ViasOfOneNetKeepTheirSpacing) {
    board.via_spacing = 400 * micron;
    board.wiring.vias = {{net_a, 0, um(5000, 5000)}};
    EXPECT_EQ(broken_by(Via{net_a, 0, um(6000, 5000)}), "");
    EXPECT_EQ(broken_by(Via{net_a, 0, um(5990, 5000)}), "via_spacing");
}

TEST_F(BoardRules, AChainPassesItsPadsInOrder) {
    add_pad(net_a, um(10000, 10000));
    board.nets[0].chain = {0, 2, 1};
    EXPECT_TRUE(check_board(board, {{link}, {}}).complete_and_legal());
    board.nets[0].chain = {0, 1, 2};
    EXPECT_EQ(broken_by(link), "chain");
    EXPECT_THAT(check_board(board, {}).open, ElementsAre(OpenPads{0, 1}, OpenPads{1, 2}));
    board.nets[0].may_reorder_chain = true;
    EXPECT_EQ(broken_by(link), "");
}

TEST_F(BoardRules, AChainBranchesOnlyInPads) {
    add_pad(net_a, um(14000, 14000));
    board.nets[0].chain = {0, 1, 2};
    board.wiring.tracks = {link};
    EXPECT_EQ(broken_by(track(net_a, um(18000, 10000), um(14000, 14000))), "");
    EXPECT_EQ(broken_by(track(net_a, um(14000, 10000), um(14000, 14000))), "chain");
    const Wiring below{
        {track(net_a, um(14000, 10000), um(14000, 12000), 1), track(net_a, um(14000, 12000), um(14000, 14000))},
        {{net_a, 0, um(14000, 10000)}, {net_a, 0, um(14000, 12000)}}};
    EXPECT_EQ(rules_in(check_board(board, below).faults), "chain");
}

TEST_F(BoardRules, AChainInAnyOrderHasNoPadWithThreeNeighbours) {
    add_pad(net_a, um(10000, 10000));
    add_pad(net_a, um(10000, 15000));
    board.nets[0].chain = {0, 2, 3, 1};
    board.nets[0].may_reorder_chain = true;
    board.wiring.tracks = {link};
    EXPECT_EQ(broken_by(track(net_a, um(18000, 10000), um(10000, 15000))), "");
    EXPECT_EQ(broken_by(track(net_a, um(10000, 10000), um(10000, 15000))), "chain");
}

TEST_F(BoardRules, WidthAndClearanceAreThoseOfTheLayer) {
    Rules& rules = board.rules[0];
    rules.on_layer.assign(2, {rules.width, rules.clearance, rules.to_edge, {}});
    rules.width = rules.on_layer[1].width = 300 * micron;
    rules.clearance[3][3] = rules.on_layer[1].clearance[3][3] = 900 * micron;
    for (const int layer : {0, 1}) board.wiring.tracks.push_back(track(net_a, um(5000, 5000), um(9000, 5000), layer));
    EXPECT_EQ(broken_by(track(net_b, um(5000, 6000), um(9000, 6000), 0)), "");
    EXPECT_EQ(broken_by(track(net_b, um(5000, 6000), um(9000, 6000), 1)), "clearance width");
}

TEST_F(BoardRules, AnOpenNamesTheNearestPads) {
    add_pad(net_a, um(18000, 15000));
    const BoardCheck check = check_board(board, {{link}, {}});
    ASSERT_EQ(check.open.size(), 1U);
    EXPECT_EQ(describe(board, check.open[0]), "net A from P1 at (18.000, 10.000) to P2 at (18.000, 15.000)");
}

TEST_F(BoardRules, LayersAreJoinedOnlyByVias) {
    Wiring added{{track(net_a, um(2000, 10000), um(5000, 10000)), track(net_a, um(5000, 10000), um(15000, 10000), 1),
                  track(net_a, um(15000, 10000), um(18000, 10000))},
                 {{net_a, 0, um(5000, 10000)}}};
    EXPECT_EQ(check_board(board, added).open.size(), 1U);
    added.vias.push_back({net_a, 0, um(15000, 10000)});
    EXPECT_TRUE(check_board(board, added).complete_and_legal());
}

TEST_F(BoardRules, APlaneJoinsItsNetAndGivesWayToOthers) {
    board.planes.push_back({net_a, {0, board.area}});
    EXPECT_EQ(check_board(board, {}).connections, 0);
    EXPECT_EQ(broken_by(track(net_b, um(5000, 5000), um(9000, 5000))), "");
    board.planes[0].area.figure.rings.push_back(rectangle(um(1000, 9000), um(3000, 11000)).rings[0]);
    EXPECT_EQ(check_board(board, {}).connections, 1);
}

TEST_F(BoardRules, ClearanceMayBeMissedByTheToleranceAndNoMore) {
    Track beside = track(net_b, um(1000, 10798), um(3000, 10798));
    EXPECT_EQ(broken_by(beside), "");
    beside.points[0].y = --beside.points[1].y;
    EXPECT_EQ(broken_by(beside), "clearance");
}

TEST_F(BoardRules, TheStricterClassSetsTheClearance) {
    board.rules.push_back(board.rules[0]);
    board.rules[1].clearance[index(Copper::wire)][index(Copper::smd)] = 400 * micron;
    board.nets[0].rules = 1;
    EXPECT_EQ(broken_by(track(net_b, um(1000, 10900), um(3000, 10900))), "clearance");
}

TEST_F(BoardRules, CrossingTracksAreOneShortThatRemovingTheCulpritMends) {
    Wiring added{{link, track(net_b, um(9000, 5000), um(9000, 15000))}, {}};
    const BoardCheck check = check_board(board, added);
    ASSERT_EQ(check.faults.size(), 1U);
    EXPECT_EQ(describe(board, check.faults[0]),
              "short at (9.000, 10.000) on top: a track of net B touches a track of net A");
    remove_culprits(added, check.faults);
    EXPECT_THAT(added.tracks, ElementsAre(link));
}

TEST_F(BoardRules, CopperWhollyInsideAForeignPadIsAShort) {
    EXPECT_EQ(broken_by(track(net_b, um(1990, 10000), um(2010, 10000))), "short");
}

TEST_F(BoardRules, AKeepoutBarsOnlyItsKind) {
    board.keepouts.push_back({{0, rectangle(um(8000, 8000), um(12000, 12000))}, false, true});
    EXPECT_EQ(broken_by(link), "");
    EXPECT_EQ(broken_by(Via{net_a, 0, um(10000, 10000)}), "keepout");
    board.keepouts[0].bars_wires = true;
    EXPECT_EQ(broken_by(link), "keepout");
}

TEST_F(BoardRules, CopperStaysInsideTheOutlineAndOutOfCutOuts) {
    EXPECT_EQ(broken_by(track(net_b, um(5000, 300), um(9000, 300))), "");
    EXPECT_EQ(broken_by(track(net_b, um(5000, 290), um(9000, 290))), "edge");
    EXPECT_EQ(broken_by(Via{net_b, 0, um(-5000, 5000)}), "outside");
    board.area.rings.push_back(rectangle(um(8000, 8000), um(12000, 12000)).rings[0]);
    EXPECT_EQ(broken_by(link), "outside");
}

TEST_F(BoardRules, ATrackKeepsToTheLayersOfItsNet) {
    board.nets[0].wire_layers = 2;
    EXPECT_EQ(broken_by(link), "layer");
}

TEST_F(BoardRules, ATrackMayNarrowOnlyNearItsPadsAndOnlySoFar) {
    board.rules.push_back(board.rules[0]);
    board.rules[1].width = 500 * micron;
    board.nets[0].rules = 1;
    EXPECT_EQ(broken_by(track(net_a, um(2000, 10000), um(4500, 10000))), "");
    EXPECT_EQ(broken_by(track(net_a, um(2000, 10000), um(4510, 10000))), "width");
    EXPECT_EQ(broken_by(track(net_a, um(2000, 10000), um(3000, 10000), 0, 190)), "width");
    EXPECT_EQ(broken_by(link), "width");
    add_pad(net_a, um(10000, 10000), 4000);
    EXPECT_EQ(broken_by(link), "");
}

TEST_F(BoardRules, AViaNeedsTheCopperOfAnAllowedPadstack) {
    board.padstacks.push_back(padstack("small", 200));
    board.padstacks.push_back(padstack("renamed", 300));
    EXPECT_EQ(broken_by(Via{net_a, 1, um(5000, 5000)}), "via_type");
    EXPECT_EQ(broken_by(Via{net_a, 2, um(5000, 5000)}), "");
}

TEST_F(BoardRules, AViaStandsOnASurfacePadOnlyWhereAllowed) {
    EXPECT_EQ(broken_by(Via{net_a, 0, um(2700, 10000)}), "via_on_pad");
    board.via_at_smd = true;
    EXPECT_EQ(broken_by(Via{net_a, 0, um(2700, 10000)}), "");
}

TEST_F(BoardRules, FaultsOfTheDesignAreListedApart) {
    link.width /= 2;
    board.wiring.tracks = {link};
    const BoardCheck check = check_board(board, {});
    EXPECT_FALSE(check.complete_and_legal());
    EXPECT_TRUE(check.faults.empty() && check.open.empty());
    EXPECT_EQ(rules_in(check.design_faults), "width");
}

TEST_F(BoardRules, ASessionMustRepeatProtectedWiringInAnyPieces) {
    link.lock = Lock::protect;
    board.wiring = {{link}, {{net_a, 0, um(9000, 10000), Lock::protect}}};
    Wiring session{{track(net_a, um(2000, 10000), um(7000, 10000)), track(net_a, um(18000, 10000), um(7000, 10000))},
                   board.wiring.vias};
    Wiring added;
    EXPECT_THAT(check_session(board, session, added).faults, IsEmpty());
    EXPECT_EQ(added, Wiring{});
    session.tracks.pop_back();
    session.vias.clear();
    EXPECT_EQ(rules_in(check_session(board, session, added).faults), "protected protected");
}

TEST_F(BoardRules, ASessionReplacesLooseWiringButNotFixed) {
    Wiring added;
    board.wiring.tracks = {link};
    board.wiring.tracks[0].lock = Lock::fixed;
    EXPECT_TRUE(check_session(board, {}, added).complete_and_legal());
    board.wiring.tracks = {link};
    EXPECT_EQ(check_session(board, {}, added).open.size(), 1U);
}

TEST_F(BoardRules, ALooseTrackThatASessionLengthensCountsOnce) {
    board.wiring.tracks = {track(net_a, um(2000, 10000), um(7000, 10000))};
    Wiring added;
    EXPECT_EQ(check_session(board, {{link}, {}}, added).length, 16 * millimetre);
}

TEST_F(BoardRules, OneFaultAmongManyTracksIsFoundOnAnyNumberOfThreads) {
    board.pads.clear();
    board.area = rectangle(um(-2000, -2000), um(300000, 300000));
    Wiring added;
    for (std::uint32_t k = 0; k < 5000; ++k) {
        const Vec start = um(k % 50 * 6000, k / 50 * 2000);
        const NetId net{k + 2};
        board.nets.push_back({"N", 0, 3});
        add_pad(net, start);
        add_pad(net, start + um(4000, 0));
        Track& each = added.tracks.emplace_back(Track{net, 0, 200 * micron, {}});
        for (int step = 0; step <= 40; ++step) each.points.push_back(start + um(100 * step, step % 2 * 100));
    }
    added.tracks[1234].points[20].y += 1700 * micron;
    const BoardCheck check = on_threads(4, [&] { return check_board(board, added); });
    EXPECT_THAT(check.open, IsEmpty());
    EXPECT_EQ(rules_in(check.faults), "clearance");
    EXPECT_EQ(check.faults, on_threads(1, [&] { return check_board(board, added); }).faults);
}

TEST(BoardGeometry, DistancesAreExactAtTheLargestExtent) {
    const Nanometres unit = most_extent / 5;
    const Segment line{{-4 * unit, -3 * unit}, {4 * unit, 3 * unit}};
    const Vec point{-3 * unit, 4 * unit};
    EXPECT_TRUE(within(line, {point, point}, 5 * unit));
    EXPECT_FALSE(within(line, {point, point}, 5 * unit - 1));
}

TEST_F(BoardRules, AFilledPlaneJoinsOnlyWhatItsCopperReaches) {
    board.planes = {{net_a, {0, board.area}, Filling{200 * micron, 200 * micron, PourContact::solid}}};
    EXPECT_THAT(check_board(board, {}).open, IsEmpty());

    Wiring added{{track(net_b, um(10000, 400), um(10000, 19600))}, {}};
    const BoardCheck cut = check_board(board, added);
    EXPECT_EQ(cut.connections, 1);
    EXPECT_EQ(cut.open.size(), 1);

    added.tracks.push_back(track(net_a, um(9000, 3000), um(11000, 3000), 1));
    added.vias = {{net_a, 0, um(9000, 3000)}, {net_a, 0, um(11000, 3000)}};
    EXPECT_TRUE(check_board(board, added).complete_and_legal());
}

TEST_F(BoardRules, AViaWithAnotherDrillIsNotTheDesigns) {
    board.padstacks.push_back(board.padstacks[0]);
    board.padstacks[1].drill = 500 * micron;
    board.wiring.vias = {{net_a, 0, um(9000, 10000)}};
    const Wiring session{{}, {{net_a, 1, um(9000, 10000)}}};
    Wiring added;
    check_session(board, session, added);
    EXPECT_THAT(board.wiring.vias, IsEmpty());
    EXPECT_EQ(added, session);
}

TEST_F(BoardRules, PadsOfOneNameAreOnePinOfAChainInAnyOrder) {
    add_pad(net_a, um(10400, 10000));
    add_pad(net_a, um(9600, 10000));
    board.nets[0].chain = {0, 2, 3, 1};
    EXPECT_THAT(broken_by(link), testing::HasSubstr("chain"));
    board.pads[3].name = board.pads[2].name;
    EXPECT_TRUE(check_board(board, {{link}, {}}).complete_and_legal());
}

TEST_F(BoardRules, ATrackIsReportedForEveryRuleButNotForEveryPad) {
    for (int k = 0; k < 150; ++k) add_pad(net_b, um(10000, 10000));
    link.width = 100 * micron;
    const std::vector<BoardFault> faults = check_board(board, {{link}, {}}).faults;
    ASSERT_EQ(faults.size(), 101);
    EXPECT_EQ(faults.back().rule, BoardRule::width);
}

}  // namespace
}  // namespace weft::pcb

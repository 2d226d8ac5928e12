#include "model/board/pours/pour.h"

#include <gmock/gmock.h>

#include "geom/region.h"

#include "model/board/figures.h"

namespace weft::pcb {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

constexpr NetId ground{0};
constexpr NetId other{1};

/// 20 by 10 mm, all under a pour on top that keeps 0.3 mm from others and is at least 0.2 mm wide. It has a pad of 2 mm
/// square at (4, 5), with a gap of 0.5 mm round it and spokes of 0.4 mm.
class Pour : public testing::Test {
public:
    Pour() {
        board.layers = {{"top"}, {"bottom"}};
        board.area = rectangle(um(0, 0), um(20000, 10000));
        Rules& rules = board.rules.emplace_back();
        rules.to_edge.fill(200 * micron);
        rules.clearance.fill(rules.to_edge);
        board.padstacks = {{"via", {{0, Figure::disc({}, 300 * micron)}, {1, Figure::disc({}, 300 * micron)}}}};
        board.nets = {{"GND", 0, 3}, {"B", 0, 3}};
        board.planes = {{ground, {0, rectangle(um(-1000, -1000), um(21000, 11000))}, filling}};
        add_pad(ground, um(4000, 5000));
    }

    std::vector<PourPiece> pieces() const { return FilledBoard(board, added, pour_safety).pieces; }

    Pad& add_pad(NetId net, Vec at) {
        const Figure square = rectangle(at - um(1000, 1000), at + um(1000, 1000));
        return board.pads.emplace_back(Pad{"P", net, Copper::smd, at, {{0, square}}, 2000 * micron});
    }

    /// A wire of the other net, 0.2 mm wide, from below the board up to `top`.
    void add_wall(Nanometres x, Nanometres top = 11000) {
        added.tracks.push_back({other, 0, 200 * micron, {um(x, -1000), um(x, top)}});
    }

    bool covers(Nanometres x, Nanometres y, NetId net = ground) const {
        const std::vector<Plane> planes = poured(board, added);
        return std::any_of(planes.begin(), planes.end(), [&](const Plane& plane) {
            return plane.net == net && Region(plane.area.figure).is_near(um(x, y), 0);
        });
    }

    Filling filling{300 * micron, 200 * micron, PourContact::thermal, 500 * micron, 400 * micron};
    Board board;
    Wiring added;
};

TEST_F(Pour, APlaneWithoutAFillingComesBackAsItIs) {
    board.planes[0].filling.reset();
    add_wall(10000);
    EXPECT_FALSE(has_pours(board));
    EXPECT_EQ(poured(board, added), board.planes);
}

TEST_F(Pour, KeepsTheLargerOfItsOwnClearanceAndTheClasses) {
    add_wall(10000, 6000);
    EXPECT_FALSE(covers(10399, 3000));
    EXPECT_TRUE(covers(10420, 3000));
    EXPECT_FALSE(covers(15000, 299));
    EXPECT_TRUE(covers(15000, 320));
    board.rules[0].clearance.fill({600 * micron, 600 * micron, 600 * micron, 600 * micron});
    EXPECT_FALSE(covers(10699, 3000));
}

TEST_F(Pour, KeepsAPadsOwnClearance) {
    add_pad(other, um(14000, 5000)).clearance = 1000 * micron;
    EXPECT_FALSE(covers(15999, 5000));
    EXPECT_TRUE(covers(16020, 5000));
}

TEST_F(Pour, AvoidsHolesGraphicsAndKeepoutsThatBarIt) {
    board.hole_clearance = 500 * micron;
    board.bare_holes = {{um(10000, 2000), um(12000, 2000), 1000 * micron}};
    board.graphics = {{{0, Figure::disc(um(10000, 7000), 500 * micron)}}};
    board.keepouts = {{{0, Figure::disc(um(15000, 5000), 500 * micron)}, false, false, true},
                      {{0, Figure::disc(um(18000, 5000), 500 * micron)}, true, true, false}};
    EXPECT_FALSE(covers(11000, 2999));
    EXPECT_FALSE(covers(10799, 7000));
    EXPECT_FALSE(covers(15000, 5000));
    EXPECT_TRUE(covers(18000, 5000));
}

TEST_F(Pour, AvoidsTheFrameOfATextAndTheHullOfAPadThatAsksForIt) {
    board.pour_obstacles = {{0, rectangle(um(8000, 1000), um(9000, 2000))}};
    EXPECT_FALSE(covers(9299, 1500));
    Pad& pad = add_pad(other, um(12000, 5000));
    pad.figures.push_back({0, Figure::disc(um(17000, 5000), 1000 * micron)});
    EXPECT_TRUE(covers(14500, 5000));
    pad.pours_avoid_hull = true;
    EXPECT_FALSE(covers(14500, 6299));
    EXPECT_TRUE(covers(14500, 6330));
}

TEST_F(Pour, APadMayHaveItsOwnGapAndSpokes) {
    board.pads[0].thermal_gap = 1000 * micron;
    board.pads[0].spoke_width = 800 * micron;
    EXPECT_TRUE(covers(5700, 5390));
    EXPECT_FALSE(covers(5700, 5410));
}

TEST_F(Pour, AnIslandIsRemovedUnlessItLeadsToAPad) {
    add_wall(10000);
    EXPECT_THAT(pieces(), SizeIs(2));
    EXPECT_FALSE(covers(15000, 5000));
    added.vias.push_back({ground, 0, um(12000, 5000)});
    EXPECT_FALSE(covers(15000, 5000));
    added.vias.push_back({ground, 0, um(8000, 5000)});
    added.tracks.push_back({ground, 1, 200 * micron, {um(8000, 5000), um(12000, 5000)}});
    EXPECT_TRUE(covers(15000, 5000));
}

TEST_F(Pour, PassesOnlyAGapOfItsLeastWidth) {
    add_wall(10000, 9050);
    EXPECT_TRUE(covers(15000, 5000));
    add_wall(12000, 9150);
    EXPECT_FALSE(covers(15000, 5000));
}

TEST_F(Pour, SpokesFollowTheSidesOfAPadAndSlantAtARoundOne) {
    add_pad(ground, um(14000, 5000)).figures[0].figure = Figure::disc(um(14000, 5000), 1000 * micron);
    EXPECT_TRUE(covers(5250, 5190));
    EXPECT_FALSE(covers(5250, 5210));
    EXPECT_FALSE(covers(15250, 5000));
    EXPECT_TRUE(covers(14880, 5880));
    EXPECT_THAT(pieces()[0].items, ElementsAre(0, 1));
}

TEST_F(Pour, ASpokeNeedsCopperAtItsTip) {
    add_wall(5900, 7000);
    EXPECT_FALSE(covers(5250, 5000));
    EXPECT_TRUE(covers(2750, 5000));
}

TEST_F(Pour, APadMayAskForSolidContactOrNone) {
    board.pads[0].contact = PourContact::thermal_at_holes;
    EXPECT_TRUE(covers(5250, 5800));
    board.pads[0].contact = PourContact::none;
    EXPECT_FALSE(covers(5150, 5000));
    EXPECT_THAT(pieces()[0].items, IsEmpty());
}

TEST_F(Pour, ATrackIsJoinedWhereverItTouches) {
    board.planes[0].area.figure = rectangle(um(8000, 0), um(12000, 10000));
    added.tracks = {{ground, 0, 200 * micron, {um(4000, 5000), um(16000, 5000)}},
                    {ground, 0, 200 * micron, {um(4000, 5000), um(7950, 2000)}},
                    {ground, 0, 200 * micron, {um(4000, 5000), um(7850, 8000)}}};
    const FilledBoard filled(board, added, pour_safety);
    std::vector<std::uint32_t> tracks;
    for (const std::uint32_t item : filled.pieces[0].items) tracks.push_back(filled.layout.items()[item].index);
    EXPECT_THAT(tracks, ElementsAre(0, 1));
}

TEST_F(Pour, GivesWayToAHigherPriority) {
    filling.priority = 1;
    board.planes.push_back({other, {0, rectangle(um(10000, 2000), um(18000, 8000))}, filling});
    add_pad(other, um(14000, 5000));
    EXPECT_TRUE(covers(10010, 5000, other));
    EXPECT_FALSE(covers(9701, 5000));
    EXPECT_TRUE(covers(9680, 5000));
}

TEST_F(Pour, JoinsAnotherOfItsNet) {
    filling.priority = 1;
    board.planes.push_back({ground, {0, rectangle(um(10000, 2000), um(18000, 8000))}, filling});
    EXPECT_THAT(pieces()[1].pieces, ElementsAre(0));
    EXPECT_TRUE(covers(14000, 5000));
}

}  // namespace
}  // namespace weft::pcb

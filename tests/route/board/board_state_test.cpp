#include <gtest/gtest.h>

#include "kernels/random.h"
#include "route/board/jobs/plan_jobs.h"
#include "route/board/lengths/signal_lengths.h"
#include "route/board/small_board.h"

namespace weft::pcb {
namespace {

class TwoJobs : public testing::Test {
public:
    TwoJobs() { plan_jobs(state, fill, wanted_detours(board), {}); }

    static std::shared_ptr<const Solution> drawing(Stroke stroke, JobId job) {
        stroke.job = job;
        return std::make_shared<const Solution>(Solution{.strokes = {stroke}});
    }

    Board board = board_with("(pin smd 1 2 5) (pin smd 2 18 5) (pin smd 3 10 2) (pin smd 4 10 8)",
                             "(net a (pins U-1 U-2)) (net b (pins U-3 U-4))");
    Fill fill{board, {}};
    BoardState state{Obstacles(board), Stackup(board, fill.poured_shares()), 2};
};

TEST_F(TwoJobs, TheJournalBringsBackWhatWasCommitted) {
    const Stroke across = Stroke::wire(board.pads[0].at, board.pads[1].at, 100'000, 0, NetId{0});
    const Stroke down = Stroke::wire(board.pads[2].at, board.pads[3].at, 100'000, 0, NetId{1});
    state.solve(0, drawing(across, 0));
    state.commit();
    const Wiring committed = state.wiring();
    state.solve(1, drawing(down, 1));
    state.cancel(0);
    EXPECT_FALSE(state.obstacles().clashes(down));
    state.roll_back();
    EXPECT_EQ(state.wiring(), committed);
    EXPECT_EQ(state.open_count(), 1);
    EXPECT_TRUE(state.obstacles().clashes(down));
}

TEST_F(TwoJobs, ASnapshotBringsBackFinishedWiringAcrossCommits) {
    const Stroke across = Stroke::wire(board.pads[0].at, board.pads[1].at, 100'000, 0, NetId{0});
    const Stroke down = Stroke::wire(board.pads[2].at, board.pads[3].at, 100'000, 0, NetId{1});
    state.solve(0, drawing(across, 0));
    const Wiring finished{{{NetId{0}, 0, 200'000, {across.a, {10'000'000, 6'000'000}, across.b}}}, {}};
    state.settle(finished);
    const Wiring before = state.wiring();
    BoardState::Snapshot snapshot = state.snapshot();
    state.unsettle(NetId{0});
    state.cancel(0);
    state.solve(1, drawing(down, 1));
    state.commit();
    state.restore(std::move(snapshot));
    EXPECT_EQ(state.wiring(), before);
    EXPECT_EQ(state.open_count(), 1);
    EXPECT_TRUE(state.obstacles().clashes(down));
    EXPECT_FALSE(state.obstacles().clashes(across));
}

TEST_F(TwoJobs, AMapFollowsTheTrueShapesAsWiresComeAndGo) {
    const Kit::Wire& wire = state.kit_of(NetId{1}).wires[0];
    const Tiles& tiles = state.tiles();
    Random random(5);
    const auto place = [&] { return Vec{random.below(20'000'000), random.below(10'000'000)}; };
    int crowded = 0;
    for (int round = 0; round < 600; ++round) {
        state.solve(0, drawing(Stroke::wire(place(), place(), 50'000 + random.below(900'000), 0, NetId{0}), 0));
        // Some tiles fall so far behind that they are drawn afresh.
        for (int probe = 0; probe < (round % 300 < 20 ? 100 : 0); ++probe) {
            const Node node = state.lattice().node_near(place(), 0);
            const Cell cell = tiles.cells(tiles.tile_at(node.x, node.y), wire.maps[0])[offset_in_tile(node.x, node.y)];
            const bool clashes = state.obstacles().clashes(
                Stroke::wire(tiles.place(node), tiles.place(node), wire.radii[0], 0, NetId{1}));
            ASSERT_EQ(cell.has_stranger(Cell::tag(NetId{1})), clashes);
            crowded += clashes ? 1 : 0;
        }
    }
    EXPECT_GT(crowded, 100);
}

}  // namespace
}  // namespace weft::pcb

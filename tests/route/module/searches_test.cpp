// The waves and the sweeps against the exact search, on pairs with random obstacles.
#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>

#include "check/module/check.h"
#include "kernels/random.h"
#include "route/module/search/exact_search.h"
#include "route/module/search/pair_sweep.h"
#include "route/module/search/wave_search.h"
#include "route/module/state/tracing.h"

namespace weft {
namespace {

constexpr int maze_via_cost = 4;

class Maze {
public:
    explicit Maze(std::uint64_t seed) : random_(seed), planes(SiteGrid(side(), side()), 0) {
        const auto crowding = 10 + random_.below(50);
        for (int i = 0; i < planes.grid.sites(0); ++i) {
            for (int j = 0; j < planes.grid.sites(1); ++j) {
                planes.mark_site({i, j}, random_.below(100) < crowding);
                planes.cells[0].row(j).fill(i, i, random_.below(100) < crowding);
                planes.cells[1].row(i).fill(j, j, random_.below(100) < crowding);
            }
        }
        request.from.spot = any_spot();
        while ((request.to.spot = any_spot()) == request.from.spot) {
        }
        planes.mark_site(request.from.spot, true);
        planes.mark_site(request.to.spot, true);
        request.window = planes.grid.grown({}, 100);
        request.via_cost = maze_via_cost;
    }

    bool is_free(Point point) const {
        const Site at{point.x, point.y};
        return at == site(request.from) || at == site(request.to) || planes.is_free(point);
    }

    std::vector<Point> exact() const {
        return find_exact_wire(
            {site(request.from), site(request.to), 0, 1, maze_via_cost, [&](Point point) { return is_free(point); }});
    }

    bool is_legal(const std::vector<Point>& corners) const {
        Module module;
        module.width = planes.grid.points(0);
        module.height = planes.grid.points(1);
        module.add_net("n", std::vector<Pin>{{site(request.from)}, {site(request.to)}});
        return check_module(module, {{NetId{0}, corners}}).complete_and_legal();
    }

    bool fits(const Path& path) const {
        for (std::size_t k = 0; k < path.size(); ++k)
            if (planes.cells_taken(path[k]) || (k > 0 && planes.site_taken(path[k].from))) return false;
        return is_legal(corners_of(path));
    }

private:
    static Site site(const Terminal& terminal) { return {2 * terminal.spot.i, 2 * terminal.spot.j}; }
    int side() { return 5 + random_.below(40); }
    Spot any_spot() {
        const int i = random_.below(planes.grid.sites(0));
        return {i, static_cast<int>(random_.below(planes.grid.sites(1)))};
    }

    Random random_;

public:
    PairPlanes planes;
    WaveRequest request;
};

int cost_of(const Path& path) { return length_of(path) + maze_via_cost * vias_of(path); }

struct Tally {
    int solvable = 0;
    int solved = 0;
    int cost = 0;
    int exact_cost = 0;
};

/// Counts only the mazes whose best wire has no hook, a shape that is left to the exact search.
Tally against_exact(const auto& search) {
    Tally tally;
    for (std::uint64_t seed = 0; seed < 600; ++seed) {
        const Maze maze(seed);
        const Path found = search(maze);
        const std::vector<Point> points = maze.exact();
        EXPECT_TRUE(points.empty() || maze.is_legal(points)) << seed;
        EXPECT_TRUE(found.empty() || (maze.fits(found) && !points.empty())) << seed;
        const Path best = path_of(points);
        if (!found.empty()) {
            EXPECT_GE(cost_of(found), cost_of(best)) << seed;
        }
        if (best.empty() || std::any_of(best.begin(), best.end(), [](auto& run) { return run.shape == Shape::hook; }))
            continue;
        ++tally.solvable;
        if (found.empty()) continue;
        ++tally.solved;
        tally.cost += cost_of(found);
        tally.exact_cost += cost_of(best);
    }
    EXPECT_GT(tally.solvable, 300);
    return tally;
}

TEST(Waves, FindLegalWiresWhereTheExactSearchDoesAndNearlyAsCheap) {
    WaveSearch waves;
    const Tally tally = against_exact([&](const Maze& maze) { return waves.find(maze.planes, maze.request); });
    EXPECT_EQ(tally.solved, tally.solvable);
    EXPECT_LE(tally.cost, tally.exact_cost * 1.02);
}

TEST(Sweeps, FindLegalWiresWhereTheExactSearchDoesAndNearlyAsCheap) {
    SweepSearch sweeps;
    const Tally tally = against_exact([&](const Maze& maze) { return sweep_pair(sweeps, maze.planes, maze.request); });
    EXPECT_EQ(tally.solved, tally.solvable);
    EXPECT_LE(tally.cost, tally.exact_cost * 1.01);
}

TEST(Sweeps, GiveTheSamePathsWithEveryInstructionSet) {
    const auto solve_all = [] {
        SweepSearch sweeps;
        std::vector<Path> paths;
        for (std::uint64_t seed = 0; seed < 100; ++seed) {
            const Maze maze(seed);
            paths.push_back(sweep_pair(sweeps, maze.planes, maze.request));
        }
        return paths;
    };
    const std::vector<Path> expected = solve_all();
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        EXPECT_EQ(solve_all(), expected) << hwy::TargetName(target);
    }
    hwy::SetSupportedTargetsForTest(0);
}

/// Two pins in one row, with one free site and no channel between them. The only walk passes that site twice.
TEST(Searches, NeverReturnTheLoopThatIsTheOnlyWalk) {
    PairPlanes planes(SiteGrid(5, 3), 0);
    for (int i = 0; i < 3; ++i) planes.cells[1].row(i).fill(0, 1, true);
    planes.cells[0].row(0).fill(0, 2, true);
    WaveRequest request{{{0, 0}}, {{2, 0}}, planes.grid.grown({}, 9)};
    for (const Spot taken : {Spot{0, 0}, Spot{2, 0}, Spot{0, 1}, Spot{1, 1}, Spot{2, 1}}) planes.mark_site(taken, true);
    EXPECT_TRUE(WaveSearch().find(planes, request).empty());

    // The paper's example: a ring on the other layer leads back to the site.
    const std::vector<Point> room{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {3, 0, 0}, {4, 0, 0},
                                  {2, 0, 1}, {2, 1, 1}, {3, 1, 1}, {3, 0, 1}};
    const auto is_free = [&](Point point) { return std::find(room.begin(), room.end(), point) != room.end(); };
    EXPECT_TRUE(find_exact_wire({{0, 0}, {4, 0}, 0, 1, 0, is_free}).empty());
}

}  // namespace
}  // namespace weft

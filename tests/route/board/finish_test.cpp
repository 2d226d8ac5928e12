#include "route/board/finish/finish.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "check/board/check_board.h"
#include "kernels/random.h"
#include "route/board/board_router.h"
#include "route/board/finish/path.h"
#include "route/board/pours/fill.h"
#include "support/on_threads.h"

namespace weft::pcb {
namespace {

using finishing::Path;

constexpr NetId signal{0};
constexpr NetId other{1};
constexpr int top = 0;
constexpr int bottom = 1;

/// In steps of the sketches' resolution.
Nanometres mm(double length) { return std::llround(length * 1e4) * 100; }
Vec at(double x, double y) { return {mm(x), mm(y)}; }

/// A two-layer board of 20 by 10 mm with wires and clearances of 0.2 mm, and wiring for it.
struct Sketch {
    Board board;
    Wiring wiring;

    explicit Sketch(int nets = 2) {
        board.layers = {{"top"}, {"bottom"}};
        board.area = rectangle(at(10, 5), 20, 10);
        board.resolution = 100;
        board.padstacks = {{"via", {{top, Figure::disc({}, mm(0.3))}, {bottom, Figure::disc({}, mm(0.3))}}}};
        Rules& rules = board.rules.emplace_back();
        rules.width = mm(0.2);
        rules.to_edge.fill(mm(0.2));
        rules.clearance.fill(rules.to_edge);
        rules.vias = {0};
        for (int k = 0; k < nets; ++k) board.nets.push_back({.name = std::to_string(k), .wire_layers = 3});
    }

    static Figure rectangle(Vec centre, double length, double width, double degrees = 0) {
        const double cos = std::cos(degrees * std::numbers::pi / 180);
        const double sin = std::sin(degrees * std::numbers::pi / 180);
        const Vec along = at(cos * length / 2, sin * length / 2);
        const Vec across = at(-sin * width / 2, cos * width / 2);
        return {{{centre - along - across, centre + along - across, centre + along + across, centre - along + across}},
                true};
    }

    void pin(Vec centre, NetId net = signal) {
        const Figure disc = Figure::disc(centre, mm(0.5));
        board.pads.push_back({"pin", net, Copper::pin, centre, {{top, disc}, {bottom, disc}}, mm(1)});
    }
    void smd(Vec centre, int layer = top, NetId net = signal, double length = 0.8, double width = 0.8,
             double degrees = 0) {
        board.pads.push_back(
            {"smd", net, Copper::smd, centre, {{layer, rectangle(centre, length, width, degrees)}}, mm(width)});
    }
    void wire(const Path& points, int layer = top, NetId net = signal, double width = 0.2) {
        wiring.tracks.push_back({net, layer, mm(width), points});
    }
    void via(Vec centre) { wiring.vias.push_back({signal, 0, centre}); }
    void widen_signal(double width) {
        board.rules.push_back(board.rules[0]);
        board.rules[1].width = mm(width);
        board.nets[index(signal)].rules = 1;
    }

    /// Every test also proves that no rule is broken and no connection lost.
    Wiring finished() const {
        const BoardCheck before = check_board(board, wiring);
        EXPECT_TRUE(before.faults.empty()) << describe(board, before.faults[0]);
        Wiring result = finish(Obstacles(board), {.pours = Fill(board, {}).pours()}, wiring, [] { return false; });
        const BoardCheck after = check_board(board, result);
        EXPECT_TRUE(after.faults.empty()) << describe(board, after.faults[0]);
        EXPECT_LE(after.open.size(), before.open.size());
        return result;
    }

    /// From its lower end.
    Path only_path() const {
        const Wiring result = finished();
        EXPECT_EQ(result.tracks.size(), 1U);
        Path path = result.tracks.at(0).points;
        if (path.back() < path.front()) std::reverse(path.begin(), path.end());
        return path;
    }
};

double length_in_mm(const Wiring& wiring, Nanometres narrower_than = most_extent) {
    double length = 0;
    for (const Track& track : wiring.tracks)
        if (track.width < narrower_than) length += path_length(track.points);
    return length / millimetre;
}

/// Segments at odd angles, corners off the resolution, and acute angles that no pad or via covers.
int blemishes(const Board& board, const Wiring& wiring) {
    std::vector<std::pair<const Track*, std::array<Vec, 2>>> arms;
    for (const Track& track : wiring.tracks)
        Figure{{track.points}}.for_each_edge([&](Vec a, Vec b) {
            arms.push_back({&track, {a, b}});
            arms.push_back({&track, {b, a}});
        });
    int count = 0;
    for (const auto& [track, arm] : arms) {
        const Vec from = arm[0];
        count += !finishing::is_octilinear(arm[1] - from) || from.x % board.resolution != 0 ||
                 from.y % board.resolution != 0;
        if (std::any_of(board.pads.begin(), board.pads.end(),
                        [&](const Pad& pad) { return gap_to(pad.figures[0].figure, from, from) <= 0; }) ||
            std::any_of(wiring.vias.begin(), wiring.vias.end(), [&](const Via& via) { return via.at == from; }))
            continue;
        for (const auto& [second_track, second] : arms)
            count += second_track->layer == track->layer && second[0] == from && second[1] < arm[1] &&
                     dot(second[1] - from, arm[1] - from) > 0;
    }
    return count;
}

TEST(Finish, TurnsAStaircaseIntoOneDogleg) {
    Sketch sketch;
    sketch.pin(at(2, 2));
    sketch.pin(at(12, 5));
    sketch.wire({at(2, 2), at(4, 2), at(4, 3), at(6, 3), at(6, 4), at(8, 4), at(8, 5), at(12, 5)});
    EXPECT_EQ(sketch.only_path().size(), 3U);
    EXPECT_NEAR(length_in_mm(sketch.finished()), 7 + 3 * std::numbers::sqrt2, 1e-6);
}

TEST(Finish, PullsADetourTightAndChamfersIt) {
    Sketch sketch;
    sketch.pin(at(2, 2));
    sketch.pin(at(18, 2));
    sketch.smd(at(10, 2.5), top, other, 6, 4);
    sketch.wire({at(2, 2), at(2, 9), at(18, 9), at(18, 2)});
    const Path path = sketch.only_path();
    EXPECT_NEAR(finishing::box_round(path).high.y, mm(4.8), mm(0.03));
    for (std::size_t k = 2; k < path.size(); ++k) EXPECT_GT(dot(path[k] - path[k - 1], path[k - 1] - path[k - 2]), 0);
}

TEST(Finish, LetsAWireFollowTheNeighbourThatHeldIt) {
    Sketch sketch;
    for (const double x : {2, 18}) sketch.pin(at(x, 2));
    for (const double x : {4, 16}) sketch.pin(at(x, 0.8), other);
    sketch.wire({at(2, 2), at(2, 9), at(18, 9), at(18, 2)});
    sketch.wire({at(4, 0.8), at(4, 8), at(16, 8), at(16, 0.8)}, top, other);
    EXPECT_DOUBLE_EQ(length_in_mm(sketch.finished()), 16 + 12);
}

TEST(Finish, DoesNotJogBetweenPadsThatAreNearlyInLine) {
    Sketch sketch;
    sketch.smd(at(2, 5));
    sketch.smd(at(8, 5.03));
    sketch.wire({at(2, 5), at(5, 5), at(5.03, 5.03), at(8, 5.03)});
    EXPECT_EQ(sketch.only_path().size(), 2U);
}

TEST(Finish, SquaresOddAnglesBesideAGapThatOnlyJustFits) {
    Sketch sketch;
    sketch.pin(at(2, 5));
    sketch.pin(at(18, 5));
    sketch.smd(at(10, 7.53), top, other, 1, 4);
    sketch.smd(at(10, 2.93), top, other, 1, 4);
    sketch.wire({at(2, 5), at(8, 5), at(9, 5.23), at(11, 5.23), at(12, 5), at(18, 5)});
    EXPECT_EQ(blemishes(sketch.board, sketch.finished()), 0);
}

TEST(Finish, MendsAnAcuteFork) {
    Sketch sketch;
    for (const Vec centre : {at(2, 2), at(18, 2), at(10, 8)}) sketch.pin(centre);
    sketch.wire({at(2, 2), at(18, 2)});
    sketch.wire({at(4, 2), at(10, 8)});
    const Wiring result = sketch.finished();
    EXPECT_EQ(blemishes(sketch.board, result), 0);
    EXPECT_LE(length_in_mm(result), 22);
}

TEST(Finish, RemovesStubsLoopsAndDoubledCopper) {
    Sketch sketch;
    sketch.pin(at(2, 5));
    sketch.pin(at(18, 5));
    sketch.wire({at(2, 5), at(12, 5)});
    sketch.wire({at(10, 5), at(18, 5)});
    sketch.wire({at(4, 5), at(4, 8), at(8, 8), at(8, 5)});
    sketch.wire({at(15, 5), at(15, 2)});
    sketch.via(at(15, 2));
    EXPECT_EQ(sketch.only_path(), (Path{at(2, 5), at(18, 5)}));
    EXPECT_TRUE(sketch.finished().vias.empty());
}

Sketch needless_underpass() {
    Sketch sketch;
    sketch.smd(at(2, 5));
    sketch.smd(at(18, 5));
    sketch.wire({at(2, 5), at(6, 5)});
    sketch.wire({at(6, 5), at(14, 5)}, bottom);
    sketch.wire({at(14, 5), at(18, 5)});
    sketch.via(at(6, 5));
    sketch.via(at(14, 5));
    return sketch;
}

TEST(Finish, RemovesViasWhereTheWireFitsOnOneLayer) { EXPECT_TRUE(needless_underpass().finished().vias.empty()); }

TEST(Finish, KeepsViasThatCrossAKeepout) {
    Sketch sketch = needless_underpass();
    sketch.board.keepouts.push_back({{top, Sketch::rectangle(at(10, 5), 1, 10)}});
    EXPECT_EQ(sketch.finished().vias.size(), 2U);
}

TEST(Finish, SlidesAViaIntoLine) {
    Sketch sketch;
    sketch.smd(at(2, 5));
    sketch.smd(at(12, 5), bottom);
    sketch.wire({at(2, 5), at(4, 5), at(7, 8)});
    sketch.wire({at(7, 8), at(10, 5), at(12, 5)}, bottom);
    sketch.via(at(7, 8));
    EXPECT_DOUBLE_EQ(length_in_mm(sketch.finished()), 10);
}

TEST(Finish, DrawsAViaTowardsItsPadButNotOutOfItsPlane) {
    Sketch sketch;
    sketch.smd(at(2, 5));
    sketch.pin(at(18, 5));
    sketch.board.planes.push_back({signal, {bottom, Sketch::rectangle(at(13, 5), 14, 10)}});
    sketch.wire({at(2, 5), at(12, 5)});
    sketch.via(at(12, 5));
    const Vec place = sketch.finished().vias.at(0).at;
    EXPECT_GE(place.x, mm(6.3));
    EXPECT_LT(place.x, mm(7));
}

TEST(Finish, LeavesASlantedPadAlongItsAxisInsteadOfGrazingIt) {
    Sketch sketch;
    sketch.smd(at(4, 2), top, signal, 3, 0.4, 45);
    sketch.pin(at(16, 8));
    sketch.wire({at(4, 2), at(10, 2), at(16, 8)});
    EXPECT_EQ(sketch.only_path(), (Path{at(4, 2), at(10, 8), at(16, 8)}));
}

TEST(Finish, ShortensANeckToWhatItsNeighboursDemand) {
    Sketch sketch;
    sketch.widen_signal(1);
    for (const double y : {4.5, 5.0, 5.5}) sketch.smd(at(5, y), top, y == 5 ? signal : other, 1.2, 0.25);
    sketch.pin(at(15, 5));
    sketch.wire({at(5, 5), at(7.5, 5)});
    sketch.wire({at(7.5, 5), at(15, 5)}, top, signal, 1);
    EXPECT_NEAR(length_in_mm(sketch.finished(), mm(1)), 1.25, 0.07);
}

TEST(Finish, KeepsTheEndOfAWireOnTheDesignsOwnTrack) {
    Sketch sketch;
    for (const Vec centre : {at(2, 2), at(18, 2), at(10, 8)}) sketch.pin(centre);
    sketch.board.wiring.tracks.push_back({signal, top, mm(0.2), {at(2, 2), at(18, 2)}});
    sketch.wire({at(10, 2), at(10, 3), at(13, 3), at(13, 8), at(10, 8)});
    EXPECT_EQ(sketch.only_path(), (Path{at(10, 2), at(10, 8)}));
}

TEST(Finish, KeepsAConnectionThatOnlyGrazes) {
    Sketch sketch;
    for (const Vec centre : {at(2, 2), at(18, 2), at(10, 8)}) sketch.pin(centre);
    sketch.wire({at(2, 2), at(18, 2)});
    sketch.wire({at(10, 2.15), at(10, 8)});
    EXPECT_TRUE(check_board(sketch.board, sketch.finished()).open.empty());
}

TEST(Finish, KeepsAChainInItsOrder) {
    Sketch sketch;
    for (const Vec centre : {at(2, 5), at(18, 5), at(10, 8)}) sketch.pin(centre);
    sketch.wire({at(2, 5), at(18, 5)});
    sketch.wire({at(18, 5), at(18, 8), at(10, 8)});
    EXPECT_LT(length_in_mm(sketch.finished()), 20);
    sketch.board.nets[index(signal)].chain = {0, 1, 2};
    const Wiring chain = sketch.finished();
    ASSERT_EQ(chain.tracks.size(), 2U);
    for (const Track& track : chain.tracks) EXPECT_EQ(std::max(track.points.front(), track.points.back()), at(18, 5));
}

TEST(Finish, DoesNotLengthenANetThatHasALimit) {
    Sketch sketch;
    sketch.pin(at(2, 2));
    sketch.pin(at(12, 5));
    sketch.wire({at(2, 2), at(12, 5)});
    EXPECT_EQ(sketch.only_path().size(), 3U);
    sketch.board.nets[index(signal)].most_length = mm(10.5);
    EXPECT_EQ(sketch.only_path().size(), 2U);
}

TEST(Finish, ChangesNothingOnceItMustStop) {
    const Sketch sketch = needless_underpass();
    EXPECT_TRUE(finish(Obstacles(sketch.board), {}, sketch.wiring, [] { return true; }) == sketch.wiring);
}

/// Pads of three kinds at any angle, off any grid, as the router joins them before this stage.
Sketch routed_at_random(std::uint64_t seed) {
    constexpr int nets = 8;
    Random random(seed);
    Sketch sketch(nets);
    sketch.widen_signal(0.6);
    for (int place = 0; place < 32; ++place) {
        const int row = place / 8;
        const Vec centre =
            at(1.6 + 2.3 * (place % 8) + 0.001 * random.below(400), 1.4 + 2.3 * row + 0.001 * random.below(400));
        const NetId net{static_cast<std::uint32_t>(random.below(nets))};
        if (place % 4 == 0)
            sketch.pin(centre, net);
        else
            sketch.smd(centre, place % 5 == 0 ? bottom : top, net, 1.2, place % 2 == 0 ? 0.3 : 0.8,
                       15.0 * random.below(12));
    }
    if (seed % 2 == 0) sketch.board.planes.push_back({other, {bottom, Sketch::rectangle(at(6, 5), 12, 10)}});
    RouteOptions options;
    options.effort = Effort::fast;
    options.skip = {"straighten"};
    sketch.wiring = route_board(sketch.board, options).added;
    return sketch;
}

TEST(Finish, LeavesRandomBoardsLegalShorterAndWithFewBlemishes) {
    int before = 0;
    int after = 0;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        SCOPED_TRACE(seed);
        const Sketch sketch = routed_at_random(seed);
        const Wiring result = sketch.finished();
        EXPECT_LT(length_in_mm(result), length_in_mm(sketch.wiring));
        EXPECT_LE(result.vias.size(), sketch.wiring.vias.size());
        before += blemishes(sketch.board, sketch.wiring);
        after += blemishes(sketch.board, result);
    }
    EXPECT_LT(after * 20, before);
}

TEST(Finish, GivesTheSameWiresOnAnyThreadCount) {
    const Sketch sketch = routed_at_random(40);
    const auto wires_on = [&](int threads) { return on_threads(threads, [&] { return sketch.finished(); }); };
    EXPECT_TRUE(wires_on(1) == wires_on(8));
}

}  // namespace
}  // namespace weft::pcb

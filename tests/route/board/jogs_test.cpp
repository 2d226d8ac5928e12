#include <gmock/gmock.h>

#include "route/board/finish/finish.h"

namespace weft::pcb {
namespace {

TEST(Jogs, GoAndTheTracksStayJoined) {
    Wiring wiring{{{NetId{0}, 0, 1000, {{0, 0}, {5000, 0}, {5004, 3}}}, {NetId{0}, 0, 1000, {{5004, 3}, {9000, 0}}}},
                  {}};
    drop_jogs(Board{}, wiring);
    ASSERT_EQ(wiring.tracks.size(), 2);
    EXPECT_EQ(wiring.tracks[0].points.size(), 2);
    EXPECT_EQ(wiring.tracks[0].points.back(), wiring.tracks[1].points.front());
}

}  // namespace
}  // namespace weft::pcb

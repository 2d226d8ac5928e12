#include "io/files.h"
#include "support/command_test.h"

namespace weft {
namespace {

using testing::HasSubstr;
using testing::Not;

/// Nets A and B cross, and their pads are too near the edge for a track to pass round them.
std::string crossing_with(const std::string& pad, const std::string& plane = "") {
    return R"((pcb crossing (resolution um 10) (unit um)
  (structure (layer top (type signal)) (layer bottom (type signal)) )" +
           plane + R"(
    (boundary (rect pcb 0 0 10000 10000)) (via round) (rule (width 400) (clearance 200)))
  (placement (component part (place U1 5000 5000 front 0)))
  (library
    (image part (pin pad 1 -4000 0) (pin pad 2 4000 0) (pin pad 3 0 -4000) (pin pad 4 0 4000))
    (padstack pad )" +
           pad + R"()
    (padstack round (shape (circle top 600)) (shape (circle bottom 600))))
  (network (net A (pins U1-1 U1-2)) (net B (pins U1-3 U1-4)))))";
}

constexpr const char* surface = "(shape (circle top 1400))";
constexpr const char* through = "(shape (circle top 1400)) (shape (circle bottom 1400))";

class OneLayer : public CommandTest {
public:
    int route(const std::string& design, const std::vector<std::string>& more = {}) {
        std::vector<std::string> words{
            "route", "--single-layer", folder.add("board.dsn", design), "-o", session, "--report", report};
        words.insert(words.end(), more.begin(), more.end());
        return weft(words);
    }

    std::string session = folder / "board.ses";
    std::string report = folder / "report.json";
};

TEST_F(OneLayer, AThroughHoleBoardIsRoutedOnTheBackAndTheRestIsAJumper) {
    EXPECT_EQ(route(crossing_with(through), {"--quiet"}), 1);
    EXPECT_THAT(err, testing::ContainsRegex("jumper: net . from U1-. at .* to U1-. at"));
    EXPECT_THAT(read_file(session), HasSubstr("(path bottom"));
    EXPECT_THAT(read_file(session), Not(HasSubstr("(path top")));
    EXPECT_THAT(read_file(report), HasSubstr(R"("single_layer": "bottom")"));
    EXPECT_THAT(read_file(report), HasSubstr("\"jumpers\": [\n"));
    EXPECT_EQ(weft({"check", folder / "board.dsn", session, "--json"}), 1);
    EXPECT_THAT(out, HasSubstr(R"("unrouted":1,"violations":0)"));
}

TEST_F(OneLayer, SurfacePadsChooseTheirSideAndGetNoVias) {
    EXPECT_EQ(route(crossing_with(surface)), 1);
    EXPECT_THAT(err, HasSubstr(" 0 vias\n"));
    EXPECT_THAT(err, HasSubstr("one layer, top: 1 jumper"));
}

TEST_F(OneLayer, TheUserMayNameTheLayer) {
    EXPECT_EQ(route(crossing_with(through), {"--layer", "top"}), 1);
    EXPECT_THAT(err, HasSubstr("one layer, top: 1 jumper"));
    EXPECT_EQ(route(crossing_with(surface), {"--layer", "bottom"}), 1);
    EXPECT_THAT(err, HasSubstr("one layer, bottom: 2 jumpers"));
    EXPECT_EQ(route(crossing_with(through), {"--layer", "middle"}), 2);
    EXPECT_THAT(err, HasSubstr("expected top, bottom"));
}

TEST_F(OneLayer, APourOnTheOtherSideJoinsNothing) {
    EXPECT_EQ(route(crossing_with(through, "(plane A (rect top 0 0 10000 10000))")), 1);
    EXPECT_THAT(err, HasSubstr("0 tracks and 1 pour off bottom"));
    EXPECT_THAT(err, HasSubstr("1 jumper"));
}

TEST_F(OneLayer, APourOnTheSameSideThatATrackCutsNeedsAJumper) {
    EXPECT_EQ(route(crossing_with(through, "(plane A (rect bottom 0 0 10000 10000))")), 1) << err;
}

TEST_F(OneLayer, AStoreWithWiresOnTwoLayersIsNotResumed) {
    const std::string store = folder / "run.h5";
    ASSERT_EQ(weft({"route", folder.add("board.dsn", crossing_with(through)), "-o", store}), 0);
    EXPECT_EQ(route(crossing_with(through), {"--store", store, "--resume"}), 2);
    EXPECT_THAT(err, HasSubstr("cannot resume with --single-layer"));
}

}  // namespace
}  // namespace weft

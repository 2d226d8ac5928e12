#include <nlohmann/json.hpp>

#include "io/files.h"
#include "support/command_test.h"

namespace weft {
namespace {

using testing::HasSubstr;

/// U1's pads are too near the edge for a track to pass round them. Nets A and B cross unless R1 bridges B.
constexpr const char* crossing = R"((pcb crossing (resolution um 10) (unit um)
  (structure (layer top (type signal)) (layer bottom (type signal))
    (boundary (rect pcb 0 0 20000 20000)) (via round) (rule (width 400) (clearance 200)))
  (placement (component frame (place U1 10000 10000 front 0 (lock_type position)))
    (component resistor (place R1 5000 15000 front 0)))
  (library
    (image frame (pin round 1 -9000 0) (pin round 2 9000 0) (pin round 3 0 -9000) (pin round 4 0 9000))
    (image resistor (pin round 1 -2000 0) (pin round 2 2000 0))
    (padstack round (shape (circle top 1400)) (shape (circle bottom 1400))))
  (network (net A1 (pins U1-1 R1-1)) (net A2 (pins R1-2 U1-2)) (net B (pins U1-3 U1-4)))))";

class PlaceForOneLayer : public CommandTest {
public:
    std::string board = folder.add("in.dsn", crossing);
    std::string placed = folder / "placed.dsn";
};

TEST_F(PlaceForOneLayer, TheReportRanksTheTrialsAndTheWinnerNeedsNoJumper) {
    ASSERT_EQ(weft({"place", board, "-o", placed, "--single-layer", "--report", folder / "r.json"}), 0) << err;
    EXPECT_THAT(err, HasSubstr("best of 10 layouts for one layer: a quick routing leaves 0 jumpers"));
    const auto report = nlohmann::json::parse(read_file(folder / "r.json"));
    ASSERT_EQ(report["trials"].size(), 10U);
    EXPECT_EQ(report["trials"][0]["crossings"], 0);
    EXPECT_EQ(report["trials"][0]["spanning_length"], report["spanning_length"]);
    EXPECT_TRUE(report["trials"][9]["jumpers"].is_null());
    EXPECT_EQ(weft({"route", placed, "--single-layer", "-o", folder / "routed.ses"}), 0) << err;
}

TEST_F(PlaceForOneLayer, DoesNotGoWithRefine) {
    EXPECT_THAT(refusal({"place", board, "-o", placed, "--single-layer", "--refine"}), HasSubstr("excludes"));
}

}  // namespace
}  // namespace weft

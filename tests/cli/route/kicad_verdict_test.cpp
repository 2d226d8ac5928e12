#include <nlohmann/json.hpp>

#include "io/files.h"
#include "io/kicad/kicad_sample.h"
#include "support/command_test.h"

namespace weft {
namespace {

using pcb::footprint;
using pcb::two_pads;
using testing::HasSubstr;
using testing::Not;

/// Net A runs from (2, 5) to (18, 5) on each of these boards.
class KicadVerdict : public CommandTest {
public:
    int route(const std::string& items, const std::string& rules = "") {
        folder.add("a.kicad_pcb", pcb::KicadSample{.items = two_pads() + items, .version = "20241229"}.text());
        folder.add("a.kicad_dru", "(version 1)" + rules);
        return weft({"route", board, "-o", routed, "--report", folder / "report.json"});
    }
    nlohmann::json report() const { return nlohmann::json::parse(read_file(folder / "report.json")); }
    pcb::Design result() const { return pcb::parse_kicad_board(read_file(routed), "b"); }

    static std::string pad_of_b(const std::string& at, const std::string& more = "") {
        return footprint("(pad 1 smd rect (at " + at + ") (size 1 1) (layers F.Cu F.Mask) (net 2) " + more + ")");
    }
    static std::string pour_of_b(const std::string& fill = "") {
        return R"((zone (net 2) (layer F.Cu) (connect_pads (clearance 0.2)) (min_thickness 0.2)
            (fill yes (thermal_gap 0.3) (thermal_bridge_width 0.3))
            (polygon (pts (xy 0 0) (xy 20 0) (xy 20 10) (xy 0 10))) )" +
               fill + ")";
    }

    std::string board = folder / "a.kicad_pcb";
    std::string routed = folder / "b.kicad_pcb";
};

TEST_F(KicadVerdict, ATrackKeepsACustomClearance) {
    const std::string rule = R"((rule far (condition "A.NetName == 'B'") (constraint clearance (min 2mm))))";
    ASSERT_EQ(route(pad_of_b("10 6")), 0) << err;
    EXPECT_LT(report()["length"], 16.1);
    folder.add("b.kicad_dru", "(version 1)" + rule);
    EXPECT_EQ(weft({"check", routed}), 1);
    EXPECT_THAT(out, HasSubstr("'far'"));

    ASSERT_EQ(route(pad_of_b("10 6"), rule), 0) << err;
    EXPECT_GT(report()["length"], 16.5);
    EXPECT_EQ(weft({"check", routed}), 0) << out;
}

TEST_F(KicadVerdict, ATrackGoesRoundAnAreaWhereItsNetIsDisallowed) {
    const std::string area = R"((zone (net 0) (name "quiet") (layers F.Cu B.Cu) (keepout (tracks allowed) (vias allowed)
        (pads allowed) (copperpour allowed)) (polygon (pts (xy 8 3) (xy 12 3) (xy 12 10) (xy 8 10)))))";
    ASSERT_EQ(route(area, R"x((rule hush (condition "A.intersectsArea('quiet')") (constraint disallow track)))x"), 0)
        << err;
    EXPECT_GT(report()["length"], 17);
}

TEST_F(KicadVerdict, ATrackStaysOutOfAnotherNetsMaskOpening) {
    ASSERT_EQ(route(pad_of_b("10 6", "(solder_mask_margin 1.5)")), 0) << err;
    EXPECT_TRUE(report()["length"] > 16.2 || report()["vias"] > 0);
    EXPECT_EQ(weft({"check", routed}), 0) << out;
}

TEST_F(KicadVerdict, ATrackStaysOutOfAMaskOpeningOverItsOwnPourAndAnother) {
    const std::string items = R"(
        (zone (net 1) (layer F.Cu) (fill yes) (polygon (pts (xy 8 4) (xy 12 4) (xy 12 6) (xy 8 6))))
        (zone (net 2) (layer F.Cu) (connect_pads yes (clearance 0.2)) (fill yes)
            (polygon (pts (xy 8 1) (xy 12 1) (xy 12 3.7) (xy 8 3.7))))
        (gr_poly (pts (xy 9 5.5) (xy 11 5.5) (xy 11 3) (xy 9 3)) (width 0) (fill yes) (layer F.Mask)))";
    route(pad_of_b("10 1.8") + items);
    EXPECT_EQ(report()["unrouted"], 0) << err;
}

TEST_F(KicadVerdict, ARuleThatNoWayMeetsLeavesTheNetOpenAndIsNamed) {
    EXPECT_EQ(route("", "(rule short (constraint length (max 10mm)))"), 1);
    EXPECT_EQ(report()["violations"], 0);
    EXPECT_EQ(report()["unrouted"], 1);
    EXPECT_THAT(err, Not(HasSubstr("INTERNAL")));
    EXPECT_TRUE(result().board.wiring.tracks.empty());
}

TEST_F(KicadVerdict, TheOldFillGivesWayToOneThatClearsTheNewTracks) {
    const std::string old_fill = "(filled_polygon (layer F.Cu) (pts (xy 4 1) (xy 16 1) (xy 16 9) (xy 4 9)))";
    ASSERT_EQ(route(pad_of_b("10 2") + pour_of_b(old_fill)), 0) << err;
    EXPECT_FALSE(result().saved_fills.empty());
    EXPECT_THAT(read_file(routed), Not(HasSubstr("(xy 16 9)")));
    EXPECT_EQ(weft({"check", routed}), 0) << out;

    const std::string track = "(segment (start 2 5) (end 18 5) (width 0.2) (layer F.Cu) (net 1))";
    folder.add("a.kicad_pcb", pcb::KicadSample{two_pads() + pad_of_b("10 2") + pour_of_b(old_fill) + track}.text());
    EXPECT_EQ(weft({"check", board}), 1);
    EXPECT_THAT(out, HasSubstr("stale_fill"));
}

TEST_F(KicadVerdict, APadWithOneSpokeGetsATrackIntoItsPour) {
    const std::string strip = R"((zone (net 2) (layer F.Cu) (connect_pads (clearance 0.2)) (min_thickness 0.2)
        (fill yes (thermal_gap 0.3) (thermal_bridge_width 0.3))
        (polygon (pts (xy 10 1.5) (xy 16 1.5) (xy 16 2.5) (xy 10 2.5)))))";
    ASSERT_EQ(route(pad_of_b("10 2") + strip), 0) << err;
    EXPECT_THAT(result().board.wiring.tracks, testing::Contains(testing::Field(&pcb::Track::net, NetId{1})));
    EXPECT_EQ(weft({"check", board}), 1);
    EXPECT_THAT(out, HasSubstr("starved_thermal"));
}

TEST_F(KicadVerdict, AStrayViaIsJoinedToItsNet) {
    ASSERT_EQ(route("(via (at 10 8) (size 0.6) (drill 0.3) (layers F.Cu B.Cu) (net 1))"), 0) << err;
    EXPECT_GT(report()["length"], 17);
    EXPECT_EQ(weft({"check", board, "--json"}), 1);
    EXPECT_EQ(nlohmann::json::parse(out)["strays"].size(), 1);
}

TEST_F(KicadVerdict, PadsThatAreTooNearOnlyWarn) {
    ASSERT_EQ(route(pad_of_b("2 6.1")), 0) << err;
    ASSERT_FALSE(report()["warnings"].empty());
    EXPECT_EQ(report()["warnings"][0]["among_pads"], true);
}

TEST_F(KicadVerdict, ANetTieIsReachedAndExportsWithoutAShort) {
    const std::string tie = R"((footprint tie (layer F.Cu) (at 10 2) (net_tie_pad_groups "1, 2")
        (fp_poly (pts (xy -1 -0.3) (xy 1 -0.3) (xy 1 0.3) (xy -1 0.3)) (width 0) (fill solid) (layer F.Cu))
        (pad 1 smd circle (at -1 0) (size 0.6 0.6) (layers F.Cu) (net 1))
        (pad 2 smd circle (at 1 0) (size 0.6 0.6) (layers F.Cu) (net 2))))";
    ASSERT_EQ(route(tie + pad_of_b("16 2")), 0) << err;
    EXPECT_EQ(weft({"export", routed, "--gerber", folder / "fab"}), 0) << out << err;
}

}  // namespace
}  // namespace weft

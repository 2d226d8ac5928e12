#include <filesystem>

#include "io/files.h"
#include "io/kicad/kicad_sample.h"
#include "support/command_test.h"

namespace weft {
namespace {

using pcb::footprint;
using pcb::two_pads;
using testing::HasSubstr;
using testing::Not;

class KicadCommands : public CommandTest {
public:
    /// The router's own check would drop illegal copper, and so leave the board incomplete.
    void expect_routed(const std::string& items, const std::string& rules = "") {
        folder.add("a.kicad_pcb", pcb::KicadSample{items}.text());
        folder.add("a.kicad_pro", R"({"board": {"design_settings": {"rules": {)" + rules + R"(}}},
            "net_settings": {"classes": [{"name": "Default", "track_width": 0.25}]}})");
        EXPECT_EQ(weft({"route", board, "-o", routed}), 0) << err;
        EXPECT_THAT(err, Not(HasSubstr("INTERNAL")));
        EXPECT_EQ(weft({"check", board, routed}), 0) << out;
    }

    std::string project = R"({"net_settings": {"classes": [{"name": "Default", "track_width": 0.33}]}})";
    std::string board = folder.add("a.kicad_pcb", pcb::KicadSample{two_pads()}.text());
    std::string project_file = folder.add("a.kicad_pro", project);
    std::string routed = folder / "b.kicad_pcb";
};

TEST_F(KicadCommands, AFinishedBoardStaysAsItIs) {
    ASSERT_EQ(weft({"route", board, "-o", routed}), 0) << err;
    EXPECT_THAT(read_file(routed), HasSubstr("(width 0.33)"));
    ASSERT_EQ(weft({"route", routed, "-o", folder / "c.kicad_pcb"}), 0) << err;
    EXPECT_EQ(read_file(folder / "c.kicad_pcb"), read_file(routed));
}

TEST_F(KicadCommands, TheResultGetsItsProjectAndAnotherIsSetAside) {
    for (int again = 0; again < 2; ++again) ASSERT_EQ(weft({"route", board, "-o", routed}), 0);
    EXPECT_THAT(folder.names(), testing::ElementsAre("a.kicad_pcb", "a.kicad_pro", "b.kicad_pcb", "b.kicad_pro"));
    folder.add("b.kicad_pro", "{}");
    ASSERT_EQ(weft({"route", board, "-o", routed, "-q"}), 0);
    EXPECT_THAT(err, HasSubstr("b.kicad_pro did not hold the rules of"));
    EXPECT_EQ(read_file(folder / "b.kicad_pro"), project);
    EXPECT_EQ(read_file(folder / "b.kicad_pro.old"), "{}");
}

TEST_F(KicadCommands, NoRulesLieBesideAResultWhoseDesignHasNone) {
    std::filesystem::rename(project_file, folder / "b.kicad_pro");
    folder.add("b.kicad_dru", "(version 1)");
    ASSERT_EQ(weft({"route", board, "-o", routed}), 0) << err;
    EXPECT_THAT(folder.names(),
                testing::ElementsAre("a.kicad_pcb", "b.kicad_dru.old", "b.kicad_pcb", "b.kicad_pro.old"));
}

TEST_F(KicadCommands, AShortInTheBoardFailsEveryVerdict) {
    folder.add("a.kicad_pcb", pcb::KicadSample{two_pads() + R"(
        (footprint x (pad 1 thru_hole circle (at 9 1.5) (size 1 1) (drill 0.5) (layers *.Cu) (net 1))
            (pad 2 thru_hole circle (at 7 3) (size 1 1) (drill 0.5) (layers *.Cu) (net 2)))
        (segment (start 9 1.5) (end 9 4) (width 0.25) (layer B.Cu) (net 1))
        (segment (start 7 3) (end 10 3) (width 0.25) (layer B.Cu) (net 2)))"}
                                  .text());
    EXPECT_EQ(weft({"route", board, "-o", routed, "-q", "--single-layer", "--layer", "F.Cu"}), 1);
    EXPECT_THAT(err, HasSubstr("in the design: short"));
    EXPECT_EQ(weft({"route", board, "-o", routed}), 1);
    EXPECT_THAT(err, testing::AllOf(HasSubstr("in the design: short"), Not(HasSubstr("complete and legal"))));
    EXPECT_EQ(weft({"check", routed}), 1);
    EXPECT_EQ(weft({"draw", routed, "-o", folder / "b.svg"}), 0);
    EXPECT_THAT(err, HasSubstr("break the rules"));
}

TEST_F(KicadCommands, OnlyTheOutputMayReplaceTheInput) {
    EXPECT_THAT(refusal({"route", board, "-o", routed, "--report", board}), HasSubstr("would replace"));
    EXPECT_THAT(refusal({"route", board, "-o", routed, "--report", project_file}), HasSubstr("would replace"));
    EXPECT_THAT(refusal({"route", board, "-o", folder / "a.ses"}), HasSubstr("written as .kicad_pcb"));
    EXPECT_EQ(weft({"check", board}), 1);
    EXPECT_EQ(weft({"route", board, "-o", board}), 0);
    EXPECT_EQ(weft({"check", board}), 0);
}

TEST_F(KicadCommands, AStoreNeedsNoOtherFile) {
    ASSERT_EQ(weft({"route", board, "-o", routed, "--store", folder / "run.h5"}), 0);
    std::filesystem::remove(project_file);
    ASSERT_EQ(weft({"route", folder / "run.h5", "-o", folder / "c.kicad_pcb"}), 0) << err;
    EXPECT_EQ(read_file(folder / "c.kicad_pcb"), read_file(routed));
    EXPECT_EQ(read_file(folder / "c.kicad_pro"), project);
}

TEST_F(KicadCommands, CheckJudgesWhatACopyAdds) {
    const std::string thin = "(segment (start 2 5) (end 18 5) (width 0.1) (layer F.Cu) (net 1))";
    EXPECT_EQ(weft({"check", board, folder.add("b.kicad_pcb", pcb::KicadSample{two_pads() + thin}.text())}), 1);
    EXPECT_THAT(out, HasSubstr("violation: width"));
    EXPECT_THAT(refusal({"check", board, folder.add("c.kicad_pcb", pcb::KicadSample{}.text())}),
                HasSubstr("another board"));
}

TEST_F(KicadCommands, WiresAvoidWhatASpecctraDesignWouldNotShow) {
    for (const std::string& obstacle : {
             footprint("(pad 1 np_thru_hole oval (at 10 5) (size 1 4) (drill oval 1 4) (layers *.Mask))"),
             footprint("(pad 1 thru_hole circle (at 10 5) (size 2.1 2.1) (drill 2) (layers *.Cu) (net 2))"),
             footprint("(pad 1 thru_hole circle (at 10 5) (size 3 3) (drill 2) (layers B.Cu) (net 2))"),
             footprint("(pad 1 smd circle (at 10 5) (size 1 1) (layers F.Cu) (clearance 1.5))"),
             std::string("(gr_text WEFT (at 10 5 90) (layer F.Cu) (effects (font (size 1 1) (thickness 0.2))))"),
         })
        expect_routed(two_pads() + obstacle, R"("min_hole_clearance": 0.6)");
}

TEST_F(KicadCommands, RoundPadsThatMerelyTouchGetAWire) {
    expect_routed(footprint(R"((pad 1 smd circle (at 8 5) (size 1 1) (layers F.Cu) (net 1))
        (pad 2 smd circle (at 9 5) (size 1 1) (layers F.Cu) (net 1)))"));
    EXPECT_EQ(weft({"check", board}), 1);
}

TEST_F(KicadCommands, ANeckIsAsNarrowAsTheBoardAllowsAndNoNarrower) {
    // The pad is in a pocket whose mouth lets a wire of 0.21 mm out.
    const std::string pocket = footprint(R"((pad 1 smd rect (at 5 5) (size 0.3 0.3) (layers F.Cu) (net 1))
        (pad 2 smd rect (at 15 5) (size 1 1) (layers F.Cu) (net 1))
        (fp_line (start 4.5 4.595) (end 5.5 4.595) (width 0.2) (layer F.Cu))
        (fp_line (start 4.5 5.405) (end 5.5 5.405) (width 0.2) (layer F.Cu)))");
    expect_routed(pocket, R"("min_track_width": 0.2)");
    EXPECT_THAT(read_file(routed), HasSubstr("(width 0.25)"));
    folder.add("a.kicad_pro", R"({"board": {"design_settings": {"rules": {"min_track_width": 0.22}}}})");
    EXPECT_EQ(weft({"route", board, "-o", routed}), 1);
    EXPECT_THAT(err, Not(HasSubstr("INTERNAL")));
}

TEST_F(KicadCommands, ViasKeepTheirHolesClear) {
    // Both nets must dive under the wall, and the shortest ways would put their vias close together.
    expect_routed(footprint(R"((pad 1 smd rect (at 8 4.5) (size 0.5 0.5) (layers F.Cu) (net 1))
        (pad 2 smd rect (at 12 4.5) (size 0.5 0.5) (layers F.Cu) (net 1))
        (pad 3 smd rect (at 8 5.5) (size 0.5 0.5) (layers F.Cu) (net 2))
        (pad 4 smd rect (at 12 5.5) (size 0.5 0.5) (layers F.Cu) (net 2)))") +
                      "(gr_line (start 10 0) (end 10 10) (width 0.2) (layer F.Cu))",
                  R"("min_hole_clearance": 0.8, "min_hole_to_hole": 2.5)");
    EXPECT_THAT(out, HasSubstr("4 vias"));
}

}  // namespace
}  // namespace weft

#include <nlohmann/json.hpp>
#include <regex>

#include "io/files.h"
#include "io/picture/picture.h"
#include "io/store/board_store.h"
#include "support/command_test.h"

namespace weft {
namespace {

using testing::HasSubstr;
using testing::Not;

/// Net A runs from (2, 10) to (18, 10), and net B, of the class "power", from (10, 2) to (10, 18).
std::string design_with(const std::string& wiring) {
    return R"((pcb crossing (resolution um 10) (unit um)
  (structure (layer top (type signal)) (layer bottom (type signal))
    (boundary (rect pcb 0 0 20000 20000)) (via round) (rule (width 200) (clearance 200)))
  (placement (component part (place U1 10000 10000 front 0)))
  (library
    (image part (pin square 1 -8000 0) (pin square 2 8000 0) (pin square 3 0 -8000) (pin square 4 0 8000))
    (padstack square (shape (rect top -500 -500 500 500)))
    (padstack round (shape (circle top 600)) (shape (circle bottom 600))))
  (network (net A (pins U1-1 U1-2)) (net B (pins U1-3 U1-4)) (class power B (rule (width 400))))
  (wiring )" +
           wiring + "))";
}

class BoardCommands : public CommandTest {
public:
    std::string session_with(const std::string& nets) const {
        return folder.add("given.ses", "(session given (routes (resolution um 1) (network_out " + nets + ")))");
    }

    std::string board = folder.add("board.dsn", design_with(""));
    std::string session = folder / "board.ses";
    std::string crossing = session_with(
        "(net A (wire (path top 200 2000 10000 18000 10000))) (net B (wire (path top 400 10000 2000 10000 18000)))");
};

TEST_F(BoardCommands, CheckNamesOpenPadsAndTheirPlaces) {
    EXPECT_EQ(weft({"check", board}), 1);
    EXPECT_THAT(out, HasSubstr("open: net A from U1-1 at (2.000, 10.000) to U1-2 at (18.000, 10.000)"));
}

TEST_F(BoardCommands, CheckFindsAShortInASession) {
    EXPECT_EQ(weft({"check", board, crossing, "--json"}), 1);
    EXPECT_THAT(out, HasSubstr(R"("connections":2,"unrouted":0,"violations":1,"length":32.0,"vias":0)"));
    EXPECT_THAT(out, HasSubstr(R"("rule":"short","net":"B","at":[10.0,10.0],"layer":"top","other_net":"A")"));
}

TEST_F(BoardCommands, ARoutedSessionPassesTheCheck) {
    EXPECT_EQ(weft({"route", board, "-o", session, "--report", folder / "report.json"}), 0) << err;
    EXPECT_THAT(read_file(folder / "report.json"), HasSubstr(R"("rejected_wires": 0)"));
    EXPECT_EQ(weft({"check", board, session}), 0) << out;
}

TEST_F(BoardCommands, ProtectedWiringStaysAndItsFaultsAreListedApartButCount) {
    board = folder.add("wired.dsn", design_with("(wire (path top 100 2000 10000 18000 10000) (net A) (type protect))"));
    EXPECT_EQ(weft({"route", board, "-o", session, "--quiet"}), 1) << err;
    EXPECT_THAT(err, HasSubstr("in the design: width"));
    EXPECT_EQ(weft({"check", board, session}), 1) << out;
    EXPECT_THAT(out, HasSubstr("in the design: width"));
    EXPECT_THAT(out, HasSubstr("illegal: 2 of 2 connections routed, 1 violation (1 in the design's own wiring)"));
    EXPECT_EQ(weft({"check", board, session_with("")}), 1);
    EXPECT_THAT(out, HasSubstr("violation: protected"));
}

TEST_F(BoardCommands, WhatOnlyModulesHaveIsRefused) {
    EXPECT_THAT(refusal({"route", board, "-o", folder / "board.wires"}), HasSubstr("written as .ses"));
    EXPECT_THAT(refusal({"route", board, "-o", session, "--pairs", "2"}), HasSubstr("--pairs"));
    EXPECT_THAT(refusal({"draw", board, "-o", folder / "board.svg", "--congestion"}), HasSubstr("--congestion"));
    EXPECT_FALSE(std::filesystem::exists(session));
}

TEST_F(BoardCommands, AFileThatIsNoDesignIsBlamedRatherThanTheOutput) {
    EXPECT_THAT(refusal({"route", folder.add("a.dsn", "\xd0\xcf\x11\xe0"), "-o", session}),
                HasSubstr("a.dsn:1: this is a binary file"));
    EXPECT_THAT(refusal({"route", folder.add("b.dsn", ""), "-o", session}), HasSubstr("b.dsn:1: the file is empty"));
    EXPECT_FALSE(std::filesystem::exists(session));
}

TEST_F(BoardCommands, FreeroutingsCallGivesTheSameSession) {
    EXPECT_EQ(weft({"route", board, "-o", folder / "usual.ses"}), 0);
    EXPECT_EQ(weft({"-de", board, "-do", session, "-mp", "20", "-mt", "1", "--gui.enabled=false"}), 0) << err;
    EXPECT_THAT(err, HasSubstr("--gui.enabled=false has no effect"));
    EXPECT_EQ(read_file(session), read_file(folder / "usual.ses"));
    EXPECT_EQ(weft({"-da", "-de", board, "-host", "KiCad", "6", "--router.via_costs", "150", "-do", session}), 0)
        << err;
    EXPECT_THAT(err, HasSubstr("-host KiCad 6 has no effect"));
    EXPECT_THAT(refusal({"-de", board, "-do", session, "-random_seed", "x"}), HasSubstr("--seed"));
    EXPECT_THAT(refusal({"-de", board, "-do", session, "-dr", "a.rules"}), HasSubstr("--rules"));
    EXPECT_THAT(refusal({"-de", board, "-do", session, "-mp", "x"}), HasSubstr("number of passes"));
    EXPECT_THAT(refusal({"-de", board}), HasSubstr("-do"));
    EXPECT_THAT(refusal({"-de", board, "-do"}), HasSubstr("expected a value"));
}

TEST_F(BoardCommands, FreeroutingsCallSucceedsOnceItHasWrittenAndKeepsOffBarredLayers) {
    const std::string tight = folder.add(
        "tight.dsn", std::regex_replace(design_with(""), std::regex("0 0 20000 20000"), "1250 1250 18750 18750"));
    const std::string report = folder / "drc.json";
    EXPECT_EQ(weft({"-de", tight, "-do", session, "-drc", report, "--router.layers.routable=true,false",
                    "--user_data_path=" + folder / "data"}),
              0)
        << err;
    EXPECT_THAT(err, HasSubstr("open: net"));
    EXPECT_THAT(read_file(session), Not(HasSubstr("path bottom")));
    EXPECT_EQ(nlohmann::json::parse(read_file(report))["unconnected_items"].size(), 1);
}

TEST_F(BoardCommands, APartOfASpecctraDesignCanBeSelected) {
    const std::string design = folder.add("d.dsn", R"((pcb d (resolution um 10) (unit um)
        (structure (layer T (type signal)) (boundary (rect pcb 0 0 20000 10000)) (rule (width 200) (clearance 200)))
        (placement (component p (place R1 2000 3000 front 0) (place R2 18000 3000 front 0)
                                (place R3 2000 7000 front 0) (place R4 18000 7000 front 0)))
        (library (image p (pin s 1 0 0)) (padstack s (shape (circle T 1000))))
        (network (net A (pins R1-1 R2-1)) (net B (pins R3-1 R4-1)))))");
    ASSERT_EQ(weft({"route", design, "-o", session, "--select", "part R3"}), 0) << err;
    EXPECT_THAT(read_file(session), testing::AllOf(HasSubstr("(net B"), Not(HasSubstr("(net A"))));
}

TEST_F(BoardCommands, FreeroutingsCallWritesEachOutputAndSaysWhatACheckIgnores) {
    ASSERT_EQ(weft({"-de", board, "-do", session, "-do", folder / "routed.dsn", "-random_seed", "-7"}), 0) << err;
    EXPECT_TRUE(std::filesystem::exists(session) && std::filesystem::exists(folder / "routed.dsn"));
    ASSERT_EQ(weft({"-de", board, "-drc", folder / "drc.json", "--task", "tidy"}), 0) << err;
    EXPECT_THAT(err, HasSubstr("--task has no effect without -do"));
}

TEST_F(BoardCommands, FreeroutingsCallGoesOnFromASessionAndWritesADesign) {
    const std::string half = session_with("(net A (wire (path top 200 2000 10000 9000 11000 18000 10000)))");
    const std::string routed = folder / "routed.dsn";
    ASSERT_EQ(weft({"-de", board + "+" + half, "-do", routed}), 0) << err;
    EXPECT_THAT(read_file(routed), HasSubstr("9000 11000"));
    EXPECT_EQ(weft({"check", routed}), 0) << out;
}

TEST_F(BoardCommands, RepairMendsAShortInASession) {
    ASSERT_EQ(weft({"route", board, crossing, "--task", "repair", "-o", session}), 0) << err;
    EXPECT_EQ(weft({"check", board, session}), 0) << out;
}

TEST_F(BoardCommands, SkippedClassesAreNamedButDoNotFailTheRun) {
    EXPECT_EQ(weft({"-de", board, "-do", session, "-inc", "power"}), 0);
    EXPECT_THAT(err, HasSubstr("skipped: net B"));
    EXPECT_THAT(err, HasSubstr("1 of 2 connections routed, 1 skipped"));
    EXPECT_THAT(err, Not(HasSubstr("open:")));
    EXPECT_EQ(weft({"check", board, session}), 1);
    EXPECT_EQ(weft({"check", board, session, "--rules", folder.add("r", "rules 1\nonly A")}), 0);
}

TEST_F(BoardCommands, AClassThatNoNetIsInIsRefusedWithTheNearest) {
    EXPECT_THAT(refusal({"route", board, "-o", session, "--skip-classes", "default,POWR"}),
                HasSubstr("--skip-classes: no net is in class 'POWR'; the nearest is 'power'"));
    EXPECT_THAT(refusal({"-de", board, "-do", session, "-inc", "Default"}), HasSubstr("the nearest is 'default'"));
    EXPECT_FALSE(std::filesystem::exists(session));
}

TEST_F(BoardCommands, ARulesFileBindsTheRouterAndTheCheck) {
    const std::string rules = folder.add("r", "rules 1\nmax_length 10 B");
    EXPECT_EQ(weft({"check", board, crossing, "--rules", rules}), 1);
    EXPECT_THAT(out, HasSubstr("makes its net 16.0000 mm long, and the limit is 10.0000"));
    EXPECT_EQ(weft({"route", board, "-o", session, "--rules", rules}), 1);
    EXPECT_THAT(err, HasSubstr("open: net B"));
    EXPECT_THAT(refusal({"route", board, "-o", rules, "--rules", rules}), HasSubstr("would replace"));
}

TEST_F(BoardCommands, AStoreStandsInForTheDesignAndForTheSession) {
    const std::string store = folder / "run.h5";
    ASSERT_EQ(weft({"route", board, "-o", session, "--store", store}), 0) << err;
    EXPECT_EQ(weft({"check", store}), 0);
    EXPECT_EQ(weft({"check", store, session}), 0);
    EXPECT_EQ(weft({"check", board, store}), 0);
    EXPECT_EQ(weft({"draw", store, "-o", folder / "board.svg"}), 0);
    EXPECT_EQ(weft({"route", store, "-o", folder / "again.ses"}), 0);
    EXPECT_EQ(read_file(folder / "again.ses"), read_file(session));
    const std::string other = folder.add("other.dsn", design_with("(via round 5000 5000 (net A))"));
    EXPECT_THAT(refusal({"check", other, store}), HasSubstr("another design"));
}

TEST_F(BoardCommands, ResumingKeepsTheStoredWiresAndAddsTheRest) {
    const std::string store = folder / "run.h5";
    ASSERT_EQ(weft({"route", board, "-o", store, "--rules", folder.add("r", "rules 1\nonly B")}), 0) << err;
    EXPECT_EQ(weft({"check", store}), 0);
    EXPECT_THAT(out, HasSubstr("skipped: net A"));
    const pcb::Wiring first = read_board_store(store).added;
    const std::string strict = folder.add("strict", "rules 1\nmax_length 1 B");
    EXPECT_THAT(refusal({"route", board, "-o", session, "--store", store, "--resume", "--rules", strict}),
                HasSubstr("cannot resume from illegal wires"));
    ASSERT_EQ(weft({"route", board, "-o", session, "--store", store, "--resume"}), 0) << err;
    EXPECT_EQ(weft({"check", board, session}), 0);
    EXPECT_THAT(read_board_store(store).added.tracks, testing::IsSupersetOf(first.tracks));
}

TEST_F(BoardCommands, DrawShowsPadsTracksAndFaultsWithYUpwards) {
    EXPECT_EQ(weft({"draw", board, crossing, "-o", folder / "board.svg"}), 0);
    const std::string svg = read_file(folder / "board.svg");
    EXPECT_THAT(svg, HasSubstr("<title>U1-3</title>"));
    EXPECT_THAT(svg, HasSubstr(R"(<path d="M10 18 10 2"><title>B</title>)"));
    EXPECT_THAT(svg, HasSubstr(R"(<circle cx="10" cy="10")"));
}

TEST(PolygonPicture, PaintsTheSamePixelsAsABoxOfItsShape) {
    picture::Picture box;
    box.width = box.height = 40;
    picture::Picture polygon = box;
    box.design.emplace_back("", picture::Style{picture::Shape::box, 0xffffff}).add({{5, 5}, {30, 20}});
    polygon.design.emplace_back("", picture::Style{picture::Shape::polygon, 0xffffff})
        .add({{5, 5}, {30, 5}, {30, 20}, {5, 20}});
    EXPECT_EQ(to_png(polygon), to_png(box));
}

TEST_F(BoardCommands, ASessionAnswersForAPadThatItMovesOntoFixedWiring) {
    folder.add("board.dsn", design_with("(wire (path top 200 2000 10000 18000 10000) (net A) (type fix))"));
    folder.add("board.ses",
               "(session s (placement (resolution um 1) (component part (place U1 10000 10000 front 90)))"
               " (routes (resolution um 1)))");
    EXPECT_EQ(weft({"check", board, session}), 1) << err;
    EXPECT_THAT(out, HasSubstr("violation: short"));
    EXPECT_THAT(out, Not(HasSubstr("in the design")));
}

}  // namespace
}  // namespace weft

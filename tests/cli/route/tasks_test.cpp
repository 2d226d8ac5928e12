#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "io/files.h"
#include "io/kicad/kicad_sample.h"
#include "support/command_test.h"

namespace weft {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::string land(const std::string& part, double x, double y, int net, const std::string& layer = "F.Cu") {
    return fmt::format(R"((footprint "x" (layer "F.Cu") (at {} {}) (fp_text reference "{}" (at 0 0) (layer "F.SilkS"))
        (pad "1" smd rect (at 0 0) (size 1 1) (layers "{}") (net {}))))",
                       x, y, part, layer, net);
}

std::string track_through(const std::vector<std::array<double, 2>>& points, int net, const std::string& more = "") {
    std::string text;
    for (std::size_t k = 1; k < points.size(); ++k)
        text += fmt::format("\n(segment {} (start {} {}) (end {} {}) (width 0.2) (layer \"F.Cu\") (net {}))", more,
                            points[k - 1][0], points[k - 1][1], points[k][0], points[k][1], net);
    return text;
}

std::string pour_of_ground(const std::string& layer) {
    return R"((zone (net 3) (net_name "GND") (layer ")" + layer + R"(") (connect_pads yes (clearance 0.2))
        (min_thickness 0.2) (polygon (pts (xy 0 0) (xy 20 0) (xy 20 10) (xy 0 10)))))";
}

/// Net A has pads at the ends of y = 3, and net B at those of y = 7.
class BoardTasks : public CommandTest {
public:
    int run(const std::string& items, std::vector<std::string> options) {
        pcb::KicadSample sample{items};
        sample.nets += R"((net 3 "GND"))";
        options.insert(options.begin(), {"route", folder.add("a.kicad_pcb", sample.text()), "-o", output, "--report",
                                         folder / "report.json"});
        const int status = weft(options);
        if (status > 1) return status;
        report = nlohmann::json::parse(read_file(folder / "report.json"));
        result = pcb::parse_kicad_board(read_file(output), output, {}).board;
        return status;
    }

    std::string rules(const std::string& lines) const { return folder.add("a.rules", "rules 2\n" + lines); }
    std::vector<std::string> changed() const { return report["changed_nets"]; }
    double length_of(const std::string& net) const {
        for (const auto& each : report["nets"])
            if (each["net"] == net) return each["length"];
        return 0;
    }

    std::string output = folder / "b.kicad_pcb";
    std::string pads = land("R1", 2, 3, 1) + land("R2", 18, 3, 1) + land("R3", 2, 7, 2) + land("R4", 18, 7, 2);
    std::string straight_a = track_through({{2, 3}, {18, 3}}, 1);
    std::string straight_b = track_through({{2, 7}, {18, 7}}, 2);
    std::vector<std::array<double, 2>> detour{{2, 3}, {4, 1}, {16, 1}, {18, 3}};
    nlohmann::json report;
    pcb::Board result;
};

TEST_F(BoardTasks, EachKindOfWordSelects) {
    for (const std::string words : {"B", "* except A", "part R3", "region 1 6 3 8", "layer F.Cu except A"}) {
        ASSERT_EQ(run(pads, {"--select", words}), 0) << words << err;
        EXPECT_THAT(changed(), ElementsAre("B")) << words;
        EXPECT_EQ(report["skipped"].size(), 1);
    }
    EXPECT_EQ(run(pads, {"--select", "part R9"}), 2);
    EXPECT_THAT(err, HasSubstr("R9"));
}

TEST_F(BoardTasks, ARulesFileSelectsByTheSameWords) {
    ASSERT_EQ(run(pads, {"--rules", rules("width 0.5 part R3")}), 0) << err;
    ASSERT_THAT(result.wiring.tracks, testing::SizeIs(2));
    for (const pcb::Track& track : result.wiring.tracks)
        EXPECT_EQ(track.width, result.nets[index(track.net)].name == "B" ? 500'000 : 200'000);
}

TEST_F(BoardTasks, RerouteTakesABetterWireAndKeepsOneThatIsAsGood) {
    ASSERT_EQ(run(pads + track_through(detour, 1) + straight_b, {"--task", "reroute"}), 0) << err;
    EXPECT_THAT(changed(), ElementsAre("A"));
    EXPECT_NEAR(length_of("A"), 16, 0.01);
}

TEST_F(BoardTasks, LockedCopperNeverMoves) {
    for (const std::string task : {"reroute", "tidy", "repair"}) {
        ASSERT_EQ(run(pads + track_through(detour, 1, "locked") + straight_b, {"--task", task}), 0) << err;
        EXPECT_THAT(changed(), IsEmpty()) << task;
    }
}

TEST_F(BoardTasks, TidyShortens) {
    ASSERT_EQ(run(pads + track_through(detour, 1) + straight_b, {"--task", "tidy"}), 0) << err;
    EXPECT_THAT(changed(), ElementsAre("A"));
    EXPECT_NEAR(length_of("A"), 16, 0.01);
}

TEST_F(BoardTasks, RepairFollowsAMovedPartAndLeavesNoStub) {
    const std::string moved = land("R1", 2, 3, 1) + land("R2", 18, 4.5, 1) + land("R3", 2, 7, 2) + land("R4", 18, 7, 2);
    ASSERT_EQ(run(moved + straight_a + straight_b, {"--task", "repair"}), 0) << err;
    EXPECT_THAT(changed(), ElementsAre("A"));
    EXPECT_LT(length_of("A"), 17);
    EXPECT_THAT(report["warnings"], IsEmpty());
}

TEST_F(BoardTasks, RepairLeadsAWireRoundAPadThatHasComeToLieOnIt) {
    const std::string items = pads + land("R5", 10, 7.2, 0) + straight_a + straight_b;
    EXPECT_EQ(run(items, {}), 1);
    ASSERT_EQ(run(items, {"--task", "repair"}), 0) << err;
    EXPECT_THAT(changed(), ElementsAre("B"));
}

TEST_F(BoardTasks, RepairPushesANeighbourThatWallsAPadIn) {
    const std::string ring = track_through({{2, 3}, {4, 3}, {4, 9.3}, {6, 9.3}, {6, 0.7}, {16, 0.7}, {18, 3}}, 1);
    ASSERT_EQ(run(pads + ring, {"--task", "repair", "--rules", rules("layer B.Cu off")}), 0) << err;
    EXPECT_THAT(changed(), ElementsAre("A", "B"));
    EXPECT_THAT(result.wiring.vias, IsEmpty());
}

TEST_F(BoardTasks, RepairDoesNotPushANetThatIsExcepted) {
    const std::string ring = track_through({{2, 3}, {4, 3}, {4, 9.3}, {6, 9.3}, {6, 0.7}, {16, 0.7}, {18, 3}}, 1);
    EXPECT_EQ(run(pads + ring, {"--task", "repair", "--select", "except A", "--rules", rules("layer B.Cu off")}), 1)
        << err;
    EXPECT_THAT(changed(), IsEmpty());
    EXPECT_THAT(report["planes"], IsEmpty());
}

TEST_F(BoardTasks, ARepairThatIsStoppedLeavesNoMoreOpen) {
    const std::string items = pads + land("R5", 10, 7.2, 0) + straight_a + straight_b;
    run(items, {"--task", "repair", "--time-limit", "0.000001"});
    EXPECT_THAT(report["open"], IsEmpty());
}

TEST_F(BoardTasks, RepairKeepsAPairEven) {
    pcb::KicadSample sample{land("R1", 2, 4.2, 1) + land("R3", 2, 5.8, 2) + land("R2", 18, 3.2, 1) +
                            land("R4", 18, 5.8, 2) +
                            track_through({{2, 4.2}, {2.6, 4.775}, {17.4, 4.775}, {18, 4.2}}, 1) +
                            track_through({{2, 5.8}, {2.6, 5.225}, {17.4, 5.225}, {18, 5.8}}, 2)};
    sample.nets = R"((net 0 "") (net 1 "D+") (net 2 "D-"))";
    ASSERT_EQ(weft({"route", folder.add("p.kicad_pcb", sample.text()), "-o", output, "--task", "repair", "--report",
                    folder / "report.json"}),
              0)
        << err;
    report = nlohmann::json::parse(read_file(folder / "report.json"));
    EXPECT_NEAR(length_of("D+"), length_of("D-"), 0.1);
}

TEST_F(BoardTasks, TeardropsAndStitchesKeepToTheSelection) {
    const std::string items =
        pads + straight_a + straight_b + land("R5", 5, 5, 3) + pour_of_ground("F.Cu") + pour_of_ground("B.Cu");
    ASSERT_EQ(run(items, {"--select", "region 0 0 9 10 except B", "--rules", rules("stitch 4 GND\nteardrops A B")}), 0)
        << err;
    EXPECT_THAT(changed(), ElementsAre("A", "GND"));
    EXPECT_THAT(result.planes, testing::SizeIs(3));
    for (const pcb::Via& via : result.wiring.vias) EXPECT_LE(via.at.x, 9 * pcb::millimetre);
}

TEST_F(BoardTasks, TuneMatchesWiringThatIsThere) {
    const std::string items = pads + track_through(detour, 1) + straight_b;
    EXPECT_EQ(run(items, {"--rules", rules("match 0.1 A B")}), 1);
    ASSERT_EQ(run(items, {"--task", "tune", "--rules", rules("match 0.1 A B")}), 0) << err;
    EXPECT_THAT(changed(), ElementsAre("B"));
    EXPECT_NEAR(length_of("B"), length_of("A"), 0.1);
}

TEST_F(BoardTasks, FanOutDrawsOnlyAViaForEachChosenPad) {
    ASSERT_EQ(run(pads, {"--task", "fan-out", "--select", "part R1"}), 0) << err;
    ASSERT_THAT(result.wiring.vias, testing::SizeIs(1));
    EXPECT_LT(result.wiring.vias[0].at.x, 4 * pcb::millimetre);
    EXPECT_LT(length_of("A"), 2);
}

TEST_F(BoardTasks, TeardropsAreMadeOnceAndOnlyForTheirNets) {
    ASSERT_EQ(run(pads, {"--rules", rules("teardrops A")}), 0) << err;
    ASSERT_THAT(result.planes, testing::SizeIs(2));
    EXPECT_EQ(result.nets[index(result.planes[0].net)].name, "A");
    ASSERT_EQ(weft({"route", output, "-o", folder / "c.kicad_pcb", "--rules", rules("teardrops A")}), 0) << err;
    EXPECT_THAT(pcb::parse_kicad_board(read_file(folder / "c.kicad_pcb"), "c", {}).board.planes, testing::SizeIs(2));
}

TEST_F(BoardTasks, PoursAreStitchedAtTheirPitch) {
    const std::string items = pads + land("R5", 10, 5, 3) + pour_of_ground("F.Cu") + pour_of_ground("B.Cu");
    ASSERT_EQ(run(items, {"--rules", rules("stitch 4 GND")}), 0) << err;
    EXPECT_THAT(result.wiring.vias.size(), testing::AllOf(testing::Ge(8), testing::Le(18)));
    EXPECT_EQ(run(items, {"--rules", rules("stitch 4 A")}), 2);
    EXPECT_THAT(err, HasSubstr("a.rules:2: none of these nets has a pour"));
}

TEST_F(BoardTasks, ASignalsViaGetsAReturnViaBesideIt) {
    const std::string items = land("R1", 2, 3, 1) + land("R2", 18, 3, 1, "B.Cu") + land("R5", 10, 8, 3) +
                              pour_of_ground("F.Cu") + pour_of_ground("B.Cu");
    ASSERT_EQ(run(items, {"--rules", rules("return_vias 1.5 GND A")}), 0) << err;
    const std::vector<pcb::Via>& vias = result.wiring.vias;
    const auto signal = std::ranges::find(vias, result.pads[0].net, &pcb::Via::net);
    ASSERT_NE(signal, vias.end());
    EXPECT_TRUE(std::ranges::any_of(vias, [&](const pcb::Via& via) {
        return via.net != signal->net && std::hypot(via.at.x - signal->at.x, via.at.y - signal->at.y) <= 1.5e6;
    }));
}

TEST_F(BoardTasks, AnArcThatOnlyGrazesAPadIsJoinedToIt) {
    const std::string arc = R"((arc (start 16 4) (mid 16.4 3.3) (end 17.3 3) (width 0.6) (layer "F.Cu") (net 1)))";
    const std::string items = pads + straight_b + track_through({{2, 3}, {15, 4}, {16, 4}}, 1) + arc;
    ASSERT_EQ(run(items, {"--task", "repair"}), 0) << err;
    EXPECT_THAT(changed(), ElementsAre("A"));
}

TEST_F(BoardTasks, RepairCutsOffAnEndThatRunsOnBeyondItsPad) {
    ASSERT_EQ(run(pads + straight_b + track_through({{2, 3}, {19, 3}}, 1), {"--task", "repair"}), 0) << err;
    EXPECT_NEAR(length_of("A"), 16, 0.01);
}

TEST_F(BoardTasks, WhatDoesNotApplyIsRefused) {
    for (const std::vector<std::string>& options : {std::vector<std::string>{"--only", "escape"},
                                                    {"--only", "polish"},
                                                    {"--task", "tidy", "--layers", "2"},
                                                    {"--task", "polish"}}) {
        EXPECT_EQ(run(pads, options), 2) << options[1];
        EXPECT_FALSE(std::filesystem::exists(output));
    }
}

TEST_F(CommandTest, AModulesTasksKeepItWholeAndLeaveOtherNetsAlone) {
    const std::string module = WEFT_SOURCE_DIR "/datasets/nine-chips.mcm";
    const std::string wires = folder / "a.wires";
    const std::string report = folder / "report.json";
    ASSERT_EQ(weft({"route", module, "-o", wires, "--effort", "fast"}), 0) << err;
    for (const std::string task : {"reroute", "repair", "tidy"}) {
        ASSERT_EQ(weft({"route", module, wires, "-o", folder / "b.wires", "--task", task, "--select", "bus0*",
                        "--report", report}),
                  0)
            << task << err;
        EXPECT_THAT(nlohmann::json::parse(read_file(report))["changed_nets"].get<std::vector<std::string>>(),
                    testing::Each(testing::StartsWith("bus0")));
        EXPECT_EQ(weft({"check", module, folder / "b.wires"}), 0) << out;
    }
}

}  // namespace
}  // namespace weft

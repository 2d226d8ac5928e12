#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "io/files.h"
#include "io/kicad/kicad_sample.h"
#include "support/command_test.h"

namespace weft {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// Four layers, 20 by 10 mm, and the nets n1 to n40, GND, D+ and D-.
class DenseBoards : public CommandTest {
public:
    static constexpr int ground = 41;

    static std::string pad(double x, double y, int net, double size = 0.6, const std::string& layer = "F.Cu") {
        return fmt::format("(pad {} smd circle (at {} {}) (size {} {}) (layers {}) (net {}))", net, x, y, size, size,
                           layer, net);
    }
    static std::string plane(const std::string& layer) {
        return fmt::format(R"((zone (net {}) (layer {}) (connect_pads (clearance 0.15)) (min_thickness 0.15)
            (fill yes (thermal_gap 0.3) (thermal_bridge_width 0.3)) (polygon (pts (xy 0 0) (xy 20 0) (xy 20 10) (xy 0 10)))))",
                           ground, layer);
    }
    static std::string wall(const std::string& layers,
                            const std::string& bars = "(tracks not_allowed) (vias allowed)") {
        return "(zone (layers " + layers + ") (keepout " + bars +
               " (copperpour allowed)) (polygon (pts (xy 9 0) (xy 11 0) (xy 11 10) (xy 9 10))))";
    }
    static std::string across() { return pcb::footprint(pad(2, 5, 1) + pad(18, 5, 1)); }

    /// Six by six balls, each with a pad of its own in a column at the right.
    static std::string ball_grid(double pitch, double size) {
        std::string balls;
        std::string column;
        for (int k = 0; k < 36; ++k) {
            const int row = k / 6;
            const int rank = k / 12;
            balls += pad(4 + pitch * (k % 6), 3 + pitch * row, k + 1, size);
            column += pad(13 + 2 * rank, 1.2 + 0.7 * (k % 12), k + 1, 0.4);
        }
        return pcb::footprint(balls) + pcb::footprint(column);
    }

    int route(const std::string& items, std::vector<std::string> options = {}) {
        std::string nets = "(net 41 GND) (net 42 D+) (net 43 D-)";
        for (int k = 1; k < ground; ++k) nets += fmt::format("(net {0} n{0})", k);
        folder.add("a.kicad_pcb",
                   pcb::KicadSample{.items = items,
                                    .layers = "(0 F.Cu signal) (1 In1.Cu signal) (2 In2.Cu signal) (31 B.Cu signal)",
                                    .nets = nets}
                       .text());
        folder.add("a.kicad_pro",
                   R"({"board": {"design_settings": {"rules": {"min_track_width": 0.1, "min_hole_clearance": 0.1,
            "min_via_diameter": 0.4, "min_through_hole_diameter": 0.2, "min_resolved_spokes": 1}}},
            "net_settings": {"classes": [{"name": "Default", "clearance": 0.1, "track_width": 0.25, "via_diameter": 0.8,
            "via_drill": 0.4, "diff_pair_width": 0.15, "diff_pair_gap": 0.15}]}})");
        options.insert(options.begin(),
                       {"route", folder / "a.kicad_pcb", "-o", routed, "--report", folder / "report.json"});
        const int status = weft(options);
        report = nlohmann::json::parse(read_file(folder / "report.json"));
        return status;
    }
    std::vector<std::string> opened_planes() const { return report["opened_planes"]; }
    std::string routed = folder / "b.kicad_pcb";
    nlohmann::json report;
};

TEST_F(DenseBoards, ABallGridTakesSmallerViasAndNecksWhereItsClassDoesNotFit) {
    ASSERT_EQ(route(ball_grid(0.8, 0.45)), 0) << err;
    EXPECT_EQ(report["least_sizes"]["via"], 0.4);
    EXPECT_LT(report["least_sizes"]["track"], 0.25);
    EXPECT_THAT(err, testing::HasSubstr("least sizes: track"));
    EXPECT_EQ(weft({"check", routed}), 0) << out;
}

TEST_F(DenseBoards, ABallGridGivesTheSameBytesOnAnyNumberOfThreads) {
    ASSERT_EQ(route(ball_grid(0.8, 0.45), {"--threads", "1"}), 0);
    const std::string alone = read_file(routed);
    ASSERT_EQ(route(ball_grid(0.8, 0.45), {"--threads", "4"}), 0);
    EXPECT_EQ(read_file(routed), alone);
}

TEST_F(DenseBoards, DearViasAreNamedUntilTheyAreAllowed) {
    std::string balls;
    for (int k = 0; k < 9; ++k) {
        const int row = k / 3;
        balls += pad(4 + 0.5 * (k % 3), 4 + 0.5 * row, k == 4 ? 1 : 10 + k, 0.35);
    }
    const std::string items = pcb::footprint(balls) + pcb::footprint(pad(15, 5, 1));
    EXPECT_EQ(route(items), 1);
    EXPECT_THAT(err, testing::HasSubstr("--allow-vias in-pad would give it a way"));
    EXPECT_EQ(route(items, {"--allow-vias", "in-pad"}), 0) << err;
    EXPECT_EQ(route(items, {"--rules", folder.add("a.rules", "rules 1\nallow_vias IN-PAD")}), 0) << err;
}

TEST_F(DenseBoards, MicroViasStackThroughAPlane) {
    const std::string items =
        pcb::footprint(pad(2, 5, 1) + pad(18, 5, 1, 0.6, "In2.Cu") + pad(5, 8, ground, 0.6, "In1.Cu")) +
        plane("In1.Cu") +
        "(zone (layers B.Cu) (keepout (tracks not_allowed) (vias not_allowed)) (polygon (pts (xy 0 0) (xy 20 0) (xy 20 "
        "10) (xy 0 10))))";
    EXPECT_EQ(route(items), 1);
    ASSERT_EQ(route(items, {"--allow-vias", "micro"}), 0) << err;
    EXPECT_EQ(report["micro_vias"], 2);
    EXPECT_THAT(opened_planes(), IsEmpty());
    ASSERT_EQ(route(items, {"--allow-vias", "blind"}), 0) << err;
    EXPECT_EQ(report["blind_vias"], 1);
}

TEST_F(DenseBoards, EachSupplyPadDropsToItsPlaneByAViaOfItsOwn) {
    std::string pads;
    for (int k = 0; k < 5; ++k) pads += pad(4 + 3 * k, 5, ground);
    ASSERT_EQ(route(pcb::footprint(pads) + plane("In1.Cu")), 0) << err;
    EXPECT_EQ(report["vias"], 5);
    EXPECT_LT(report["length"], 6);
}

TEST_F(DenseBoards, APlaneIsOpenedOnlyWhereTheBoardNeedsIt) {
    const std::string items = across() + pcb::footprint(pad(3, 8, ground)) + plane("In1.Cu") + plane("In2.Cu");
    ASSERT_EQ(route(items + wall("F.Cu")), 0) << err;
    EXPECT_THAT(opened_planes(), IsEmpty());
    ASSERT_EQ(route(items + wall("F.Cu B.Cu")), 0) << err;
    EXPECT_THAT(opened_planes(), testing::SizeIs(1));
    EXPECT_THAT(err, testing::HasSubstr("planes opened for signals: In"));
}

TEST_F(DenseBoards, ARulesFileSaysWhichLayersArePlanes) {
    const std::string items =
        across() + pcb::footprint(pad(3, 8, ground)) + plane("In1.Cu") + plane("In2.Cu") + wall("F.Cu B.Cu");
    ASSERT_EQ(route(items, {"--rules", folder.add("a.rules", "rules 1\nlayer In1.Cu plane")}), 0) << err;
    EXPECT_THAT(opened_planes(), ElementsAre("In2.Cu"));
    EXPECT_EQ(
        route(items, {"--rules", folder.add("b.rules", "rules 1\nlayer In1.Cu plane\nlayer In2.Cu Plane vertical")}),
        1);
    EXPECT_THAT(refusal({"check", routed, "--rules", folder.add("c.rules", "rules 1\nlayer In9.Cu plane")}),
                testing::HasSubstr("c.rules:2: there is no copper layer 'In9.Cu'"));
}

TEST_F(DenseBoards, ABoardThatCannotBeRoutedOnItsLayersIsToldSoWithThePlace) {
    std::string pads;
    for (int k = 0; k < 8; ++k) pads += pad(2, 1.5 + k, k + 1) + pad(18, 1.5 + k, k + 1);
    const std::string slit =
        "(zone (layers F.Cu) (keepout (tracks not_allowed)) (polygon (pts (xy 3 0) (xy 17 0) (xy 17 9) (xy 3 9))))"
        "(zone (layers In1.Cu In2.Cu B.Cu) (keepout (tracks not_allowed)) (polygon (pts (xy 3 0) (xy 17 0) (xy 17 10) "
        "(xy 3 10))))";
    EXPECT_EQ(route(pcb::footprint(pads) + slit), 1);
    EXPECT_THAT(err, testing::HasSubstr("cannot be completed on its layers: 8 nets must cross the line x = "));
}

TEST_F(DenseBoards, APairGoesOnFromItsStubsAndToAThirdEnd) {
    const std::string stubs =
        "(segment (start 2 4.7) (end 3 4.7) (width 0.15) (layer F.Cu) (net 42))"
        "(segment (start 2 5.3) (end 3 5.3) (width 0.15) (layer F.Cu) (net 43))";
    std::string pads;
    for (const double x : {2, 10, 18})
        pads += pad(x, x == 10 ? 6.7 : 4.7, 42, 0.4) + pad(x, x == 10 ? 7.3 : 5.3, 43, 0.4);
    ASSERT_EQ(route(pcb::footprint(pads) + stubs), 0) << err;
    EXPECT_GT(report["differential_pairs"][0]["coupled"], 0.65);
    EXPECT_LE(report["differential_pairs"][0]["skew"], 0.05);
}

TEST_F(DenseBoards, APairThatCannotBeCoupledIsNamedWithTheReason) {
    ASSERT_EQ(route(pcb::footprint(pad(2, 1, 42) + pad(2, 9, 43) + pad(18, 1, 42) + pad(18, 9, 43))), 0) << err;
    EXPECT_THAT(err, testing::HasSubstr("not coupled: D+ and D-: its pads lie within 6 mm"));
    EXPECT_TRUE(report["differential_pairs"][0].contains("not_coupled"));
}

TEST_F(DenseBoards, CustomRulesOnLengthSkewAndViasAreMetInOneRun) {
    const std::string items =
        pcb::footprint(pad(2, 2, 1) + pad(12, 2, 1) + pad(2, 5, 2) + pad(18, 5, 2) + pad(2, 8, 3) + pad(14, 8, 3));
    folder.add("a.kicad_dru", R"((version 1)
        (rule long (condition "A.NetName == 'n1'") (constraint length (min 14mm) (max 15mm)) (constraint via_count (max 0)))
        (rule even (condition "A.NetName == 'n2' || A.NetName == 'n3'") (constraint skew (max 0.3mm))))");
    ASSERT_EQ(route(items), 0) << err;
    EXPECT_GT(report["length"], 14 + 16 + 15.7);
}

TEST_F(DenseBoards, EachLegOfAFlyByNetGetsTheLengthOfItsRule) {
    std::string parts;
    for (const auto& [name, x] : {std::pair("U1", 2), {"U2", 10}, {"U3", 18}})
        parts += fmt::format(
            R"((footprint "x" (layer "F.Cu") (at 0 0) (fp_text reference "{}" (at 0 0) (layer "F.Fab")) {}))", name,
            pad(x, 3, 1) + pad(x, 7, 2));
    folder.add("a.kicad_dru", R"x((version 1)
        (rule first (condition "A.fromTo('U1-*', 'U2-*')") (constraint length (min 14mm) (max 15mm)))
        (rule second (condition "A.fromTo('U2-*', 'U3-*')") (constraint length (min 10mm) (max 11mm))))x");
    ASSERT_EQ(route(parts), 0) << err;
    EXPECT_NEAR(report["length"], 2 * (14.5 + 10.5), 2);
    EXPECT_EQ(weft({"check", routed}), 0) << out;
}

TEST_F(DenseBoards, ALengthFromPadToPadHoldsInTheFileAsWritten) {
    folder.add("a.kicad_dru", R"x((version 1)
        (rule way (condition "A.fromTo('U1-*', 'U1-*')") (constraint length (min 40mm) (max 40.4mm))))x");
    ASSERT_EQ(route(R"((footprint "x" (layer "F.Cu") (at 0 0) (fp_text reference "U1" (at 0 0) (layer "F.Fab")))" +
                    pad(2, 5, 1) + pad(18, 5, 1) + ")"),
              0)
        << err;
    EXPECT_NEAR(report["length"], 40.2, 0.3);
    EXPECT_EQ(weft({"check", routed}), 0) << out;
}

TEST_F(DenseBoards, ATightBusSpreadsOutForItsMeandersAndOpensNoPlane) {
    std::string pads;
    for (int k = 0; k < 6; ++k) pads += pad(2, 4 + 0.45 * k, k + 1, 0.25) + pad(18, 4 + 0.45 * k, k + 1, 0.25);
    folder.add("a.kicad_dru",
               "(version 1) (rule long (constraint length (min 24mm) (max 25mm)) (condition \"A.NetName == 'n*'\"))");
    ASSERT_EQ(route(pcb::footprint(pads + pad(1, 1, ground)) + plane("In1.Cu") + plane("In2.Cu")), 0) << err;
    EXPECT_GT(report["length"], 6 * 20);
    EXPECT_THAT(report["opened_planes"], IsEmpty());
}

TEST_F(DenseBoards, ARuleAreaAllowsANarrowerWireWithinIt) {
    const std::string gate =
        "(zone (layers *.Cu) (keepout (tracks not_allowed) (vias not_allowed)) (polygon (pts (xy 9 0) (xy 11 0) (xy 11 "
        "4.85) (xy 9 4.85))))"
        "(zone (layers *.Cu) (keepout (tracks not_allowed) (vias not_allowed)) (polygon (pts (xy 9 4.94) (xy 11 4.94) "
        "(xy 11 10) (xy 9 10))))"
        "(zone (name fine) (layers *.Cu) (keepout (tracks allowed) (vias allowed)) (polygon (pts (xy 8 3) (xy 12 3) "
        "(xy 12 7) (xy 8 7))))";
    EXPECT_EQ(route(across() + gate), 1);
    folder.add(
        "a.kicad_dru",
        R"x((version 1) (rule neck (condition "A.intersectsArea('fine')") (constraint track_width (min 0.08mm))))x");
    ASSERT_EQ(route(across() + gate), 0) << err;
    EXPECT_EQ(report["least_sizes"]["track"], 0.08);
}

}  // namespace
}  // namespace weft

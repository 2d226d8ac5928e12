#include <gmock/gmock.h>

#include "io/kicad/kicad_sample.h"

namespace weft::pcb {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Width, clearance, via diameter and drill, in micrometres.
std::vector<Nanometres> sizes_of(const Board& board, std::uint32_t net) {
    const Rules& rules = board.rules_of(NetId{net});
    const Padstack& via = board.padstacks[rules.vias.at(0)];
    return {rules.width / 1000, rules.clearance[0][0] / 1000, via.figures[0].figure.radius / 500, via.drill / 1000};
}

TEST(KicadRules, AreKicadsDefaultsWithoutAProject) {
    const Design design = KicadSample{}.design();
    EXPECT_THAT(sizes_of(design.board, 0), ElementsAre(200, 200, 600, 300));
    EXPECT_EQ(design.board.hole_clearance, 250'000);
    EXPECT_THAT(design.warnings, ElementsAre(HasSubstr("no .kicad_pro")));
}

TEST(KicadRules, ComeFromAVersionFiveBoardItself) {
    const Design design = KicadSample{.items = R"((setup (trace_min 0.3) (via_min_size 0.7))
        (net_class Default "" (clearance 0.15) (trace_width 0.2) (via_dia 0.6) (via_drill 0.3))
        (net_class Power "" (clearance 0.4) (trace_width 1) (via_dia 1.2) (via_drill 0.6) (add_net B)))",
                                      .version = "20171130"}
                              .design();
    EXPECT_THAT(sizes_of(design.board, 0), ElementsAre(300, 150, 700, 300));
    EXPECT_THAT(sizes_of(design.board, 1), ElementsAre(1000, 400, 1200, 600));
    EXPECT_EQ(design.board.nets[1].class_name, "Power");
    EXPECT_EQ(design.board.rules[0].to_edge[0], 500'000);
    EXPECT_TRUE(design.warnings.empty());
}

TEST(KicadRules, TheProjectsMinimumsOutrankItsClasses) {
    const Board board = KicadSample{.project = R"({"board": {"design_settings": {"rules": {"min_clearance": 0.3,
        "min_via_annular_width": 0.25, "min_copper_edge_clearance": 0.5, "min_hole_to_hole": 0.6}}},
        "net_settings": {"classes": [{"name": "Wide", "track_width": 0.9, "clearance": 0.1, "nets": ["B"]}]}})"}
                            .board();
    EXPECT_THAT(sizes_of(board, 1), ElementsAre(900, 300, 800, 300));
    EXPECT_EQ(board.rules[0].to_edge[0], 500'000);
    EXPECT_EQ(board.hole_spacing, 600'000);
}

TEST(KicadRules, PatternsAssignSeveralClassesByPriority) {
    const Board board = KicadSample{.project = R"({"net_settings": {"classes": [
        {"name": "Wide", "priority": 1, "track_width": 0.9, "clearance": 0.3},
        {"name": "Far", "priority": 0, "clearance": 0.5}],
        "netclass_assignments": {"C": ["Far"]},
        "netclass_patterns": [{"netclass": "Wide", "pattern": "*V"}, {"netclass": "Far", "pattern": "\\+\\d+V"}]}})",
                                    .nets = R"((net 1 "+12V") (net 2 "-5V") (net 3 "C") (net 4 "D"))"}
                            .board();
    EXPECT_THAT(sizes_of(board, 0), ElementsAre(900, 500, 600, 300));
    EXPECT_THAT(sizes_of(board, 1), ElementsAre(900, 300, 600, 300));
    EXPECT_THAT(sizes_of(board, 2), ElementsAre(200, 500, 600, 300));
    EXPECT_EQ(board.nets[3].class_name, "Default");
}

TEST(KicadRules, NetsArePairedByName) {
    const Board board =
        KicadSample{.project = R"({"net_settings": {"classes": [{"name": "Default", "diff_pair_gap": 0.3}]}})",
                    .nets = "(net 1 D-) (net 2 D+) (net 3 CK_P_1) (net 4 CK_N_1) (net 5 STOP) (net 6 +5V) (net 7 -5V)"}
            .board();
    ASSERT_EQ(board.pairs.size(), 2);
    EXPECT_THAT(board.pairs[0].nets, ElementsAre(NetId{2}, NetId{3}));
    EXPECT_THAT(board.pairs[1].nets, ElementsAre(NetId{1}, NetId{0}));
    EXPECT_EQ(board.pairs[1].gap, 300'000);
}

TEST(KicadRules, AClassHasSmallerSizesToSpareTheListedOnesFirst) {
    const Board board = KicadSample{.project = R"({"board": {"design_settings": {
        "rules": {"min_track_width": 0.1, "min_via_diameter": 0.3, "min_through_hole_diameter": 0.2, "min_via_annular_width": 0.05},
        "track_widths": [0, 0.1], "via_dimensions": [{"diameter": 0.45, "drill": 0.2}, {"diameter": 0.25, "drill": 0.1}]}}})"}
                            .board();
    const Rules& rules = board.rules_of(NetId{0});
    EXPECT_THAT(rules.necks, ElementsAre(100'000));
    std::vector<std::string> vias;
    for (const std::uint32_t via : rules.spare_vias) vias.push_back(board.padstacks[via].name);
    EXPECT_THAT(vias, ElementsAre("Via[0-1]_450:200_um", "Via[0-1]_300:200_um"));
}

TEST(KicadRules, AProjectWithoutRulesOrWithAnUnknownClassGetsAWarning) {
    EXPECT_THAT(KicadSample{.project = "{}"}.design().warnings, ElementsAre(HasSubstr("has no rules in it")));
    EXPECT_THAT(KicadSample{.project = R"({"net_settings": {"classes": [{"name": "Power"}],
        "netclass_patterns": [{"netclass": "Pwr", "pattern": "A"}]}})"}
                    .design()
                    .warnings,
                ElementsAre(HasSubstr("names the class 'Pwr'")));
}

TEST(KicadRules, AClassOfABusHoldsForItsNets) {
    const Board board =
        KicadSample{
            .project = R"({"net_settings": {"classes": [{"name": "Bus",
        "nets": ["/HV[3..1]", "/USB{DP DM}", "/{A Q[0..1]}", "~{EN}"]}]}})",
            .nets = R"((net 1 "/HV0") (net 2 "/HV1") (net 3 "/HV3") (net 4 "/HV12") (net 5 "/USB.DM") (net 6 "/USB.D")
            (net 7 "/A") (net 8 "/Q1") (net 9 "~.EN"))"}
            .board();
    std::vector<std::string> members;
    for (const Net& net : board.nets)
        if (net.class_name == "Bus") members.push_back(net.name);
    EXPECT_THAT(members, ElementsAre("/HV1", "/HV3", "/USB.DM", "/A", "/Q1"));
}

TEST(KicadRules, TheDefaultClassComesLastEvenWhereAPatternNamesIt) {
    const Board board = KicadSample{.project = R"({"net_settings": {"classes": [
        {"name": "Default", "track_width": 1}, {"name": "Fine", "track_width": 0.3}],
        "netclass_patterns": [{"netclass": "Default", "pattern": "A"}, {"netclass": "Fine", "pattern": "*"}]}})"}
                            .board();
    EXPECT_EQ(sizes_of(board, 0)[0], 300);
    EXPECT_EQ(sizes_of(board, 1)[0], 300);
}

TEST(KicadRules, APairHasItsOwnWidthUnlessThatIsThePresetOrItIsASupply) {
    const auto widths = [](const std::string& pair_width) {
        const Board board = KicadSample{.project = R"({"board": {"design_settings": {"rules": {"min_track_width": 0}}},
            "net_settings": {"classes": [{"name": "Default", "track_width": 0.15, "diff_pair_width": )" +
                                                   pair_width + "}]}}",
                                        .nets = R"((net 1 "D+") (net 2 "D-") (net 3 "C"))"}
                                .board();
        return std::vector{sizes_of(board, 0)[0], sizes_of(board, 1)[0], sizes_of(board, 2)[0]};
    };
    EXPECT_THAT(widths("0.4"), ElementsAre(400, 400, 150));
    EXPECT_THAT(widths("0.1"), ElementsAre(100, 100, 150));
    EXPECT_THAT(widths("0.05"), ElementsAre(150, 150, 150));
    EXPECT_THAT(widths("0.2"), ElementsAre(150, 150, 150));  // the preset
}

}  // namespace
}  // namespace weft::pcb

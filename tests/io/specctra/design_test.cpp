#include <gmock/gmock.h>

#include <cmath>

#include "io/design_kind.h"
#include "io/specctra/sample.h"

namespace weft::pcb {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;
using testing::UnorderedElementsAre;

Figure land(const std::string& shape) {
    return Sample{.placement = "(component R (place R1 1000 0 front 0))", .land = "(shape " + shape + ")"}
        .board()
        .pads[0]
        .figures[0]
        .figure;
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
    return text;
}

TEST(SpecctraDesign, PlacesPadsAndGivesThemTheirNets) {
    const Design design = Sample{}.design();
    EXPECT_THAT(design.warnings, IsEmpty());
    ASSERT_THAT(design.board.pads, SizeIs(2));
    const Pad& pad = design.board.pads[1];
    EXPECT_EQ(pad.name, "R1-2");
    EXPECT_EQ(design.board.nets[index(pad.net)].name, "B");
    EXPECT_EQ(pad.at, microns(6000, 5000));
    EXPECT_EQ(pad.kind, Copper::smd);
    EXPECT_EQ(pad.narrow_side, 400 * um);
}

TEST(SpecctraDesign, ReadsTheSameHoweverItWasSaved) {
    const std::string clean = Sample{}.text();
    std::string wide = "\xff\xfe";
    for (const char c : clean) wide += {c, '\0'};
    for (const std::string& text :
         {wide, "\xef\xbb\xbf" + clean, replaced(clean, "\n", "\r\n"), replaced(clean, "\n", "\r# a (comment\r"),
          replaced(clean, " ", "\n\t"), replaced(clean, " (", "("), replaced(clean, "(pin", "(PIN")}) {
        EXPECT_EQ(kind_of_design(text, "a.dsn"), DesignKind::board);
        EXPECT_TRUE(parse_design(text, "a.dsn").board == Sample{}.board()) << text;
    }
}

TEST(SpecctraDesign, TakesItsUnitFromTheResolutionUnlessASectionHasItsOwn) {
    const Board board =
        Sample{.header = "(resolution mil 1000)", .placement = "(unit mm) (component R (place R1 1.5 2 front 0))"}
            .board();
    EXPECT_EQ(board.pads[1].at, microns(1500 + 25400, 2000));
    EXPECT_EQ(board.resolution, 127);  // five steps of 25.4 nm
}

TEST(SpecctraDesign, ReadsNamesInQuotesAndQuotesInNames) {
    const Board board = Sample{.placement = R"x((component R (place "R 1" 0 0 front 0 (PN "))))x"
                                            "\n(component R (place K\" 0 0 front 0))",
                               .image = R"((pin Land "D-" 0 0) (pin Land 2 0 0))",
                               .network = R"x((net "N-(K"-1)" (pins "R 1"-"D-" K"-2)))x"}
                            .board();
    EXPECT_EQ(board.nets[0].name, "N-(K\"-1)");
    EXPECT_EQ(board.pads[0].name, "R 1-D-");
    EXPECT_EQ(board.pads[0].net, NetId{0});
    EXPECT_EQ(board.pads[1].net, no_net);
    EXPECT_EQ(board.pads[3].net, NetId{0});
}

TEST(SpecctraDesign, TurnsPinsAndPartsByAnyAngle) {
    const Pad pad = Sample{.placement = "(component R (place R1 0 0 front 30))",
                           .image = "(pin Land (rotate 60) 1 1000 0)",
                           .network = ""}
                        .board()
                        .pads[0];
    EXPECT_EQ(pad.at, (Vec{866'025, 500'000}));
    EXPECT_EQ(pad.figures[0].figure.box().high, pad.at + microns(200, 400));
}

TEST(SpecctraDesign, MirrorsAPartOnTheBackInTheOrderThatTheFileAsks) {
    Sample sample{.placement = "(component R (place R1 0 0 back 90))"};
    sample.image += "(keepout (circle Top 100 2000 0))";
    EXPECT_EQ(sample.board().pads[1].at, microns(0, -1000));
    EXPECT_EQ(sample.board().pads[1].figures[0].layer, 1);
    EXPECT_EQ(sample.board().keepouts[0].area, (LayerFigure{1, Figure::disc(microns(0, -2000), 50 * um)}));
    sample.placement += "(place_control (flip_style rotate_first))";
    EXPECT_EQ(sample.board().pads[1].at, microns(0, 1000));
}

TEST(SpecctraDesign, ReadsEachShapeOfPad) {
    EXPECT_EQ(land("(circ Top 500 10 20)"), Figure::disc(microns(10, 20), 250 * um));
    EXPECT_EQ(land("(path Top 500 -10 0 10 0)"), Figure::line(microns(-10, 0), microns(10, 0), 250 * um));
    EXPECT_EQ(land("(path Top 500 0 0 0 0)"), Figure::disc({}, 250 * um));
    EXPECT_EQ(land("(polygon Top 2 0 0 9 0 0 9 0 0)"), (Figure{{{{}, microns(9, 0), microns(0, 9)}}, true, um}));
    EXPECT_EQ(land("(rect Top 0 0 9 0)").filled, false);
}

TEST(SpecctraDesign, MeasuresASlantedPadAcrossItsOwnWidth) {
    const Board board = Sample{.land = "(shape (polygon Top 0 0 0 800 600 740 680 -60 80))"}.board();
    EXPECT_EQ(board.pads[0].narrow_side, 100 * um);
}

TEST(SpecctraDesign, ConnectsEveryPadOfAPinThatHasSeveral) {
    const Board board = Sample{.image = "(pin V 1 0 0) (pin V 1 900 0) (pin Land 2 0 900)"}.board();
    EXPECT_EQ(board.pads[0].kind, Copper::pin);
    EXPECT_EQ(board.pads[0].net, NetId{0});
    EXPECT_EQ(board.pads[1].net, NetId{0});
}

TEST(SpecctraDesign, PrefersTheSignalBoundaryAndKeepsCutOuts) {
    Sample sample;
    sample.boundary +=
        "(boundary (rect signal 1 1 90 90)) (boundary (path signal 0 1 1 1 90 90 90 90 1 1 1))"
        "(boundary (rect signal 5 5 9 9))";
    const Figure area = sample.board().area;
    EXPECT_THAT(area.rings, SizeIs(2));
    EXPECT_EQ(area.box().high, microns(90, 90));
}

TEST(SpecctraDesign, JoinsAnOutlineThatComesInPieces) {
    const Board board =
        Sample{.boundary = "(boundary (path pcb 0 0 0 9 0) (path pcb 0 0 9 9 9 9 0) (path pcb 0 0 0 0 9))"}.board();
    EXPECT_THAT(board.area.rings,
                ElementsAre(UnorderedElementsAre(Vec{}, microns(9, 0), microns(9, 9), microns(0, 9))));
}

TEST(SpecctraDesign, TellsTheKindsOfKeepoutApart) {
    const Board board = Sample{.structure =
                                   "(wire_keepout (rect Top 0 0 9 9) (window (rect Top 3 3 6 6)))"
                                   "(via_keepout \"\" (circle Top 8) (rule (clearance 3)))"
                                   "(place_keepout (circle Top 8)) (keepout (circle signal 8))"}
                            .board();
    ASSERT_THAT(board.keepouts, SizeIs(4));
    EXPECT_THAT(board.keepouts[0].area.figure.rings, SizeIs(2));
    EXPECT_TRUE(board.keepouts[0].bars_wires && !board.keepouts[0].bars_vias);
    EXPECT_EQ(board.keepouts[1], (Keepout{{0, Figure::disc({}, 7 * um)}, false, true, false}));
    EXPECT_EQ(board.keepouts[3], (Keepout{{1, Figure::disc({}, 4 * um)}, true, true}));
}

TEST(SpecctraDesign, KeepsWiringWithItsLocks) {
    const Wiring wiring = Sample{.wiring =
                                     "(wire (path Bottom 100 0 0 5 0) (net B) (type protect))"
                                     "(wire (polyline_path Top 100 0 0 0 1  0 0 1 0  7 3 7 4))"
                                     "(via V 1 2 3 4 (net A) (type fix))"}
                              .board()
                              .wiring;
    EXPECT_THAT(wiring.tracks, ElementsAre(Track{NetId{1}, 1, 100 * um, {{}, microns(5, 0)}, Lock::protect},
                                           Track{no_net, 0, 100 * um, {{}, microns(7, 0)}}));
    EXPECT_THAT(wiring.vias, ElementsAre(Via{NetId{0}, 1, microns(1, 2), Lock::fixed},
                                         Via{NetId{0}, 1, microns(3, 4), Lock::fixed}));
}

TEST(SpecctraDesign, FollowsAnArcWithinAMicrometre) {
    const auto points = Sample{.wiring = "(wire (qarc Top 100 0 5000 5000 0 0 0))"}.board().wiring.tracks[0].points;
    EXPECT_EQ(points.front(), microns(0, 5000));
    EXPECT_EQ(points.back(), microns(5000, 0));
    for (std::size_t k = 1; k < points.size(); ++k) {
        const Vec twice_middle = points[k - 1] + points[k];
        EXPECT_GT(points[k].x, points[k - 1].x);
        EXPECT_NEAR(std::hypot(twice_middle.x, twice_middle.y) / 2, 5000 * um, um);
    }
}

TEST(SpecctraDesign, APadstackHasItsSmallestLandOnTheLayersThatItPasses) {
    const Board board = Sample{.layers = "(layer Top) (layer In1) (layer In2) (layer Bottom)",
                               .land = "(shape (circle Top 900)) (shape (circle In2 700))"}
                            .board();
    const Vec at = board.pads[0].at;
    EXPECT_THAT(board.pads[0].figures,
                ElementsAre(LayerFigure{0, Figure::disc(at, 450 * um)}, LayerFigure{1, Figure::disc(at, 350 * um)},
                            LayerFigure{2, Figure::disc(at, 350 * um)}));
}

TEST(SpecctraDesign, AnAbsolutePadstackKeepsItsLayerOnTheBack) {
    Sample sample{.placement = "(component R (place R1 5000 5000 back 0))"};
    EXPECT_EQ(sample.board().pads[0].figures[0].layer, 1);
    sample.land += "(absolute on)";
    EXPECT_EQ(sample.board().pads[0].figures[0].layer, 0);
}

TEST(SpecctraDesign, APartTakesTheImageOfItsSide) {
    const Board board = Sample{.placement = "(component R (place R1 5000 5000 front 0) (place R2 9000 5000 back 0))",
                               .library = "(image R (side back) (pin Land 1 0 2000))"}
                            .board();
    ASSERT_EQ(board.pads.size(), 3);
    EXPECT_EQ(board.pads[0].at, microns(4000, 5000));
    EXPECT_EQ(board.pads[2].at, microns(9000, 7000));
}

TEST(SpecctraDesign, AKeepoutForViasLetsPoursIn) {
    Sample sample{.structure = "(via_keepout (circle Top 500)) (wire_keepout (circle Top 500))"};
    sample.image += "(via_keepout (circle Top 500))";
    std::vector<bool> bars_pours;
    for (const Keepout& each : sample.board().keepouts) bars_pours.push_back(each.bars_pours);
    EXPECT_THAT(bars_pours, ElementsAre(false, true, false));
}

TEST(SpecctraDesign, TheEndMarkOfDosLeavesNamesAsTheyAre) {
    const std::string text = Sample{.network = "(net \xb5V (pins R1-1))"}.text();
    EXPECT_EQ(parse_design(text + '\x1a', "a.dsn").board.nets[0].name, "\xb5V");
}

}  // namespace
}  // namespace weft::pcb

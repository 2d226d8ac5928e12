#include <gmock/gmock.h>

#include <numbers>

#include "io/kicad/kicad_sample.h"

namespace weft::pcb {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

constexpr auto at = kicad_place;

Board board_of(const std::string& items) { return KicadSample{items}.board(); }
Pad pad_of(const std::string& pad) { return board_of(footprint("(pad 1 " + pad + ")")).pads.at(0); }

/// The sides are in KiCad's coordinates.
void expect_box(const Box& box, double left, double top, double right, double bottom) {
    EXPECT_NEAR(box.low.x, at(left, top).x, 1000);
    EXPECT_NEAR(box.high.y, at(left, top).y, 1000);
    EXPECT_NEAR(box.high.x, at(right, bottom).x, 1000);
    EXPECT_NEAR(box.low.y, at(right, bottom).y, 1000);
}

TEST(KicadPads, TakeTheirPlaceFromTheFootprintButNotTheirAngle) {
    const Pad pad =
        board_of(
            footprint(R"((pad "7" smd rect (at 2 0 90) (size 2 1) (layers "B.Cu" "B.Mask") (net 2 "B")))", "5 5 90"))
            .pads.at(0);
    EXPECT_EQ(pad.name, "U1-7");
    EXPECT_EQ(pad.net, NetId{1});
    EXPECT_EQ(pad.at, at(5, 3));
    ASSERT_EQ(pad.figures.size(), 1);
    EXPECT_EQ(pad.figures[0].layer, 1);
    expect_box(pad.figures[0].figure.box(), 4.5, 2, 5.5, 4);
}

TEST(KicadPads, AnOffsetMovesTheCopperAndNotTheSlot) {
    const Pad pad = pad_of("thru_hole oval (at 5 5) (size 4 2) (drill oval 2 1 (offset 0.5 0)) (layers *.Cu)");
    EXPECT_EQ(pad.hole, (Hole{at(4.5, 5), at(5.5, 5), millimetre}));
    ASSERT_EQ(pad.figures.size(), 2);
    EXPECT_EQ(pad.figures[1].figure, Figure::line(at(4.5, 5), at(6.5, 5), millimetre));
}

TEST(KicadPads, HaveTheirTrueCorners) {
    const auto shape = [](const std::string& text) {
        return pad_of("smd " + text + " (at 0 0) (layers F.Cu)").figures[0].figure;
    };
    EXPECT_THAT(shape("trapezoid (size 4 2) (rect_delta 0 1)").rings[0],
                UnorderedElementsAre(at(-2.5, 1), at(2.5, 1), at(1.5, -1), at(-1.5, -1)));
    EXPECT_THAT(shape("roundrect (size 4 2) (roundrect_rratio 0) (chamfer_ratio 0.25) (chamfer top_left)").rings[0],
                UnorderedElementsAre(at(-2, -0.5), at(-1.5, -1), at(2, -1), at(2, 1), at(-2, 1)));
    const Figure rounded = shape("roundrect (size 4 2) (roundrect_rratio 0.25)");
    EXPECT_EQ(rounded.radius, millimetre / 2);
    expect_box(rounded.box(), -2, -1, 2, 1);
}

TEST(KicadPads, ACustomOneReachesBeyondItsAnchor) {
    const Pad pad = pad_of(R"(smd custom (at 5 5) (size 1 1) (layers F.Cu) (options (anchor rect))
        (primitives (gr_line (start 0 0) (end 3 0) (width 0.4)) (gr_circle (center 0 0) (end 2 0) (width 0.2))))");
    ASSERT_EQ(pad.figures.size(), 3);
    EXPECT_EQ(pad.figures[1].figure, Figure::line(at(5, 5), at(8, 5), 200'000));
    EXPECT_FALSE(pad.figures[2].figure.filled);
    expect_box(pad.figures[2].figure.box(), 2.9, 2.9, 7.1, 7.1);
}

TEST(KicadPads, MayDifferByLayer) {
    const Board board = KicadSample{.items = footprint(R"((pad "1" thru_hole circle (at 0 0) (size 2 2) (drill 0.5)
        (layers "*.Cu") (padstack (mode front_inner_back) (layer "Inner" (shape circle) (size 1 1))
        (layer "B.Cu" (shape rect) (size 3 3)))))"),
                                    .version = "20241229",
                                    .layers = R"((0 "F.Cu" signal) (2 "B.Cu" signal) (4 "In1.Cu" signal)
                                        (6 "In2.Cu" signal) (25 "Edge.Cuts" user) (5 "F.SilkS" user))"}
                            .board();
    EXPECT_THAT(board.layers, ElementsAre(Layer{"F.Cu"}, Layer{"In1.Cu"}, Layer{"In2.Cu"}, Layer{"B.Cu"}));
    std::vector<Nanometres> reaches;
    for (const LayerFigure& copper : board.pads.at(0).figures) reaches.push_back(copper.figure.box().high.x);
    EXPECT_THAT(reaches, ElementsAre(1'000'000, 500'000, 500'000, 1'500'000));
}

TEST(KicadPads, AnUnplatedHoleCountsWhateverItsLayers) {
    const Board board = board_of(footprint(R"((clearance 0.7)
        (pad "" np_thru_hole circle (at 5 5) (size 2 2) (drill 2) (layers *.Mask))
        (pad "" np_thru_hole circle (at 9 5) (size 2 2) (drill 2) (layers *.Cu) (clearance 1)))"));
    EXPECT_TRUE(board.pads.empty());
    EXPECT_THAT(board.bare_holes, ElementsAre(Hole{at(5, 5), at(5, 5), 2 * millimetre, 700'000},
                                              Hole{at(9, 5), at(9, 5), 2 * millimetre, millimetre}));
}

TEST(KicadOutline, HasArcsInEitherNotationAndCutOuts) {
    for (const std::string arc : {"(start 10 5) (end 10 0) (angle 180)", "(start 10 0) (mid 15 5) (end 10 10)"}) {
        const Board board =
            KicadSample{.items = footprint("(fp_circle (center 0 0) (end 1 0) (layer Edge.Cuts))", "7 5"),
                        .outline = "(gr_arc " + arc + R"( (layer Edge.Cuts))
            (gr_line (start 0 5) (end 10 0) (layer Edge.Cuts)) (gr_line (start 0 5) (end 10 0) (layer Edge.Cuts))
            (gr_line (start 0 5.01) (end 10 10) (layer Edge.Cuts)))"}
                .board();
        ASSERT_EQ(board.area.rings.size(), 2);
        expect_box(board.area.box(), 0, 0, 15, 10);
        expect_box(Figure{{board.area.rings[0]}}.box(), 6, 4, 8, 6);
    }
}

TEST(KicadOutline, AnArcOfNoAngleIsACircle) {
    const Board board = board_of("(gr_arc (start 5 5) (end 7 5) (angle 0) (layer Edge.Cuts))");
    expect_box(Figure{{board.area.rings.at(1)}}.box(), 3, 3, 7, 7);
}

TEST(KicadOutline, ALooseLineIsNamedAndAvoided) {
    const Design design = KicadSample{"(gr_line (start 5 2) (end 5 8) (layer Edge.Cuts))"}.design();
    EXPECT_THAT(design.warnings, testing::Contains(HasSubstr("a.kicad_pcb:5: the outline on Edge.Cuts is not closed")));
    EXPECT_THAT(design.board.loose_edges, ElementsAre(UnorderedElementsAre(at(5, 2), at(5, 8))));
}

TEST(KicadZones, ArePoursOrRuleAreas) {
    const std::string square = "(polygon (pts (xy 1 1) (xy 9 1) (xy 9 9) (xy 1 9)))";
    const Board board = board_of(R"((zone (net 2) (layers F&B.Cu) (priority 3) (connect_pads yes (clearance 0.3))
        (min_thickness 0.2) (fill yes (thermal_gap 0.4) (thermal_bridge_width 0.6)) )" +
                                 square + R"()
        (zone (layer B.Cu) (keepout (tracks not_allowed) (vias allowed) (copperpour allowed)) )" +
                                 square + "(polygon (pts (xy 2 2) (xy 8 2) (xy 8 8))))");
    ASSERT_EQ(board.planes.size(), 2);
    EXPECT_EQ(board.planes[1].net, NetId{1});
    EXPECT_EQ(board.planes[1].filling, (Filling{300'000, 200'000, PourContact::solid, 400'000, 600'000, 3}));
    ASSERT_EQ(board.keepouts.size(), 1);
    const Keepout& ring = board.keepouts[0];
    EXPECT_EQ(ring.area.figure.rings.size(), 2);
    EXPECT_TRUE(ring.bars_wires && !ring.bars_vias && !ring.bars_pours);
}

TEST(KicadGraphics, CountOnlyOnCopper) {
    const Board board = board_of(R"((gr_line (start 1 1) (end 2 1) (stroke (width 0.2)) (layer "B.Cu"))
        (gr_line (start 1 1) (end 2 1) (width 0.2) (layer "F.SilkS"))
        (footprint x (fp_text user "x" (at 5 5) (layer "F.Cu") (effects (font (size 1 1)) hide))))");
    ASSERT_EQ(board.graphics.size(), 1);
    EXPECT_EQ(board.graphics[0].copper, (LayerFigure{1, Figure::line(at(1, 1), at(2, 1), 100'000)}));
}

TEST(KicadGraphics, TextIsCoveredLetterByLetter) {
    const auto text = [](const std::string& justify) {
        return board_of(R"((gr_text "H H\nH" (at 10 5) (layer "F.Cu") (effects (font (size 2.1 2.1) (thickness 0.2))
            (justify )" +
                        justify + ")))")
            .graphics;
    };
    // An H is 2.2 mm wide with its margins, and a space 1.6. Its strokes are 1.2 mm apart.
    ASSERT_EQ(text("").size(), 3);
    EXPECT_TRUE(text("")[0].is_stand_in);
    expect_box(text("")[0].copper.figure.box(), 7.4, 2.0706, 8.8, 4.3706);
    expect_box(text("left top")[2].copper.figure.box(), 10.5316, 8.3706, 11.9316, 10.6706);
    expect_box(text("left top mirror")[2].copper.figure.box(), 8.0684, 8.3706, 9.4684, 10.6706);
}

TEST(KicadWiring, KeepsArcsLocksAndBlindVias) {
    const Board board =
        KicadSample{.items = R"((arc locked (start 1 5) (mid 3 3) (end 5 5) (width 0.3) (layer In1.Cu) (net 1))
        (segment (start 1 1) (end 2 1) (width 0.3) (layer F.Cu) (net 0) (locked no))
        (via blind (at 5 5) (size 0.6) (drill 0.3) (layers F.Cu In1.Cu) (net 1) (status 40000))
        (via (at 7 5) (size 0.6) (layers F.Cu B.Cu) (net 1)))",
                    .layers = "(0 F.Cu signal) (1 In1.Cu signal) (2 In2.Cu signal) (31 B.Cu signal)"}
            .board();
    const Wiring& wiring = board.wiring;
    expect_box(Figure{{wiring.tracks.at(0).points}}.box(), 1, 3, 5, 5);
    EXPECT_EQ(wiring.tracks[0].lock, Lock::protect);
    EXPECT_EQ(wiring.tracks.at(1), (Track{no_net, 0, 300'000, {at(1, 1), at(2, 1)}}));
    EXPECT_EQ(wiring.vias.at(0).lock, Lock::protect);
    EXPECT_EQ(board.padstacks[wiring.vias[0].padstack].figures.size(), 2);
    EXPECT_EQ(board.padstacks[wiring.vias.at(1).padstack].drill, 300'000);
}

TEST(KicadPads, OneWithoutAHoleDoesNotJoinItsLayers) {
    const Board board = board_of(footprint(R"((pad 1 smd rect (at 5 5) (size 1 1) (layers "F&B.Cu") (net 1 "A")))"));
    ASSERT_EQ(board.pads.size(), 2);
    for (int layer = 0; layer < 2; ++layer) {
        EXPECT_EQ(board.pads[layer].kind, Copper::smd);
        ASSERT_EQ(board.pads[layer].figures.size(), 1);
        EXPECT_EQ(board.pads[layer].figures[0].layer, layer);
    }
}

TEST(KicadLayers, AWildcardNamesTheInnerOnes) {
    const Board board = KicadSample{.items = footprint("(pad 1 smd rect (at 5 5) (size 1 1) (layers *In.Cu))"),
                                    .layers = R"((0 "F.Cu" signal) (1 "In1.Cu" signal) (31 "B.Cu" signal))"}
                            .board();
    ASSERT_EQ(board.pads.size(), 1);
    EXPECT_EQ(board.pads[0].figures[0].layer, 1);
}

TEST(KicadDrawings, ARectangleMayHaveRoundCorners) {
    for (const double radius : {3, 99}) {
        const Figure area = KicadSample{.outline = "(gr_rect (start 20 0) (end 0 10) (radius " +
                                                   std::to_string(radius) + ") (layer Edge.Cuts))"}
                                .board()
                                .area;
        expect_box(area.box(), 0, 0, 20, 10);
        double twice_area = 0;
        area.for_each_edge([&](Vec a, Vec b) { twice_area += in_mm(a.x) * in_mm(b.y) - in_mm(a.y) * in_mm(b.x); });
        EXPECT_NEAR(std::abs(twice_area) / 2, 200 - (4 - std::numbers::pi) * std::pow(std::min(radius, 5.0), 2), 0.02);
    }
}

TEST(KicadTexts, TheFlagLockedIsNotTheText) {
    const auto covered = [](const std::string& words) {
        return board_of("(gr_text " + words + " (at 10 5) (layer F.Cu))").graphics;
    };
    EXPECT_EQ(covered(R"(locked "a much longer text")"), covered(R"("a much longer text")"));
    EXPECT_EQ(covered("locked"), covered(R"("locked")"));
    const Board board = board_of(R"((footprint x (fp_text reference locked "R1" (at 0 0) (layer F.SilkS))
        (pad 1 smd rect (at 5 5) (size 1 1) (layers F.Cu))))");
    EXPECT_EQ(board.pads.at(0).name, "R1-1");
}

TEST(KicadTexts, ABoxCoversTheLinesThatOverflowIt) {
    const auto cover = [](const std::string& text) {
        return board_of("(gr_text_box \"" + text + R"(" (start 2 1) (end 10 4) (layer F.Cu) (stroke (width 0))
            (effects (font (size 1 1)) (justify left top))))")
            .graphics.at(0)
            .copper.figure.box();
    };
    expect_box(cover("one two"), 2, 1, 10, 4);
    // Four lines reach 6.5 mm down from the top of the box.
    EXPECT_LT(cover(R"(a\nb\nc\nd)").low.y, at(0, 7.5).y);
    EXPECT_LT(cover("first second third fourth").low.y, at(0, 7.5).y);
}

}  // namespace
}  // namespace weft::pcb

#include <gmock/gmock.h>

#include "geom/region.h"
#include "io/kicad/kicad_sample.h"
#include "model/board/pours/pour.h"

namespace weft::pcb {
namespace {

/// Whether a zone of net A from (1, 1) to (19, 9) has copper at a place, beside these items.
bool is_poured_at(double x, double y, const std::string& items, const std::string& fill = "") {
    const std::string zone =
        "(zone (net 1) (layer F.Cu) (connect_pads (clearance 0.2)) (min_thickness 0.1)"
        "(fill (thermal_gap 0.5) (thermal_bridge_width 0.3) " +
        fill + ") (polygon (pts (xy 1 1) (xy 19 1) (xy 19 9) (xy 1 9))))";
    const Board board = KicadSample{.items = zone + items}.board();
    return std::ranges::any_of(FilledBoard(board, {}, pour_safety).pieces, [&](const PourPiece& piece) {
        return Region(piece.figure).is_near(kicad_place(x, y), 0);
    });
}

TEST(KicadPours, CornersAreRoundedOrCut) {
    EXPECT_TRUE(is_poured_at(1.5, 1.5, ""));
    EXPECT_FALSE(is_poured_at(1.5, 1.5, "", "(smoothing fillet) (radius 2)"));
    EXPECT_TRUE(is_poured_at(1.7, 1.7, "", "(smoothing fillet) (radius 2)"));
    EXPECT_FALSE(is_poured_at(1.9, 1.9, "", "(smoothing chamfer) (radius 2)"));
}

TEST(KicadPours, StayOutOfTheWholeFrameOfAText) {
    const std::string text = R"((gr_text "I   I" (at 10 5) (layer F.Cu) (effects (font (size 2 2) (thickness 0.2)))))";
    EXPECT_FALSE(is_poured_at(10, 5, text));
    EXPECT_FALSE(is_poured_at(10, 6.1, text));
    EXPECT_TRUE(is_poured_at(10, 6.9, text));
}

TEST(KicadPours, SpokesSlantAtACircleButNotAtARoundOval) {
    const auto pad = [](const std::string& shape, const std::string& more = "") {
        return footprint("(pad 1 smd " + shape + " (at 10 5) (size 2 2) (layers F.Cu) (net 1 A) " + more + ")");
    };
    EXPECT_FALSE(is_poured_at(11.25, 5, pad("circle")));
    EXPECT_TRUE(is_poured_at(11.25, 5, pad("oval")));
    EXPECT_TRUE(is_poured_at(11.25, 5, pad("circle", "(thermal_gap 0.2)")));
}

}  // namespace
}  // namespace weft::pcb

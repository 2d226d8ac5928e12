#include "io/kicad/assembly/assembly.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "kicad_sample.h"

namespace weft::pcb {
namespace {

using placing::Assembly;
using placing::Hold;
using Kind = placing::Shape::Kind;

Assembly kicad_assembly_of(const std::string& text) {
    return read_kicad_assembly(text, "a.kicad_pcb", parse_kicad_board(text, "a.kicad_pcb"));
}

Assembly with_items(const std::string& items) { return kicad_assembly_of(KicadSample{items}.text()); }

std::string changed(const std::string& text, const auto& change) {
    const Assembly before = kicad_assembly_of(text);
    Assembly after = before;
    change(after.parts[0]);
    return format_kicad_assembly(text, "a.kicad_pcb", parse_kicad_board(text, "a.kicad_pcb"), before, after);
}

std::vector<Kind> kinds_of(const std::vector<placing::Shape>& shapes) {
    std::vector<Kind> kinds(shapes.size());
    std::transform(shapes.begin(), shapes.end(), kinds.begin(), [](const auto& shape) { return shape.kind; });
    return kinds;
}

const char* const rich_part = R"x((pad "1" smd rect (at 1 0 90) (size 2 1) (layers "F.Cu") (net 1 "A"))
    (pad "" np_thru_hole circle (at 0 2) (size 1 1) (drill 1) (layers *.Cu))
    (pad "" smd rect (at 1 0) (size 1 1) (layers "F.Paste"))
    (pad "2" thru_hole oval (at -1 0 180) (size 2 1) (drill 0.5) (layers *.Cu))
    (fp_rect (start -2 -1) (end 2 3) (layer "F.CrtYd") (width 0.05))
    (zone (layer "F.Cu") (keepout (footprints not_allowed)) (polygon (pts (xy 5 5) (xy 6 5) (xy 6 7)))))x";

TEST(KicadAssembly, GivesPinsAndShapesInThePartsOwnCoordinates) {
    const placing::Part part = with_items(footprint(rich_part, "5 5 90")).parts.at(0);
    EXPECT_EQ(part.pose, (placing::Pose{kicad_place(5, 5), 90}));
    ASSERT_EQ(part.pins.size(), 2U);
    EXPECT_EQ(part.pins[0].copper.at(0).box().high, kicad_place(2, -0.5));
    EXPECT_EQ(part.pins[0].sides, placing::front);
    EXPECT_EQ(part.pins[1].sides, placing::both_sides);
    ASSERT_EQ(kinds_of(part.shapes), (std::vector{Kind::hole, Kind::courtyard, Kind::courtyard}));
    EXPECT_EQ(part.shapes[1].figure.box().low, kicad_place(-2, 1));
    EXPECT_EQ(part.shapes[2].figure.box().low, kicad_place(-2, 3));
}

TEST(KicadAssembly, AMovedPartReadsBackAlike) {
    const std::string text = KicadSample{footprint(rich_part, "5 5 90")}.text();
    for (const double degrees : {0, 90, 180, 270}) {
        placing::Part expected = kicad_assembly_of(text).parts[0];
        expected.pose = {kicad_place(12.05, 4), degrees};
        EXPECT_EQ(kicad_assembly_of(changed(text, [&](placing::Part& part) { part = expected; })).parts[0], expected);
    }
}

TEST(KicadAssembly, ChangesOnlyWhatItMust) {
    const auto board = [](const std::string& at, const std::string& text_at, const std::string& fill) {
        return KicadSample{"(module x (at " + at + ") (fp_text value v (at " + text_at + " unlocked)))\n" +
                           "(zone (net 1) (layer F.Cu) (polygon (pts (xy 0 0) (xy 9 0) (xy 9 9)))" + fill + ")"}
            .text();
    };
    const std::string text = board("1.0 2", "0 1", "\n  (filled_polygon (pts (xy 1 1) (xy 8 1) (xy 8 8)))");
    EXPECT_EQ(changed(text, [](placing::Part&) {}), text);
    EXPECT_EQ(changed(text, [](placing::Part& part) { part.pose.degrees = -90; }), board("1 2 270", "0 1 270", ""));
}

TEST(KicadAssembly, MovesNetsBetweenPadsInBothNotations) {
    const auto exchange = [](placing::Part& part) { std::swap(part.pins[0].net, part.pins[1].net); };
    const auto pads = [](const std::string& first, const std::string& second) {
        return footprint("(pad 1 smd rect (at 2 5) (size 1 1) (layers F.Cu)" + first +
                         ") (pad 2 smd rect (at 4 5) (size 1 1) (layers F.Cu)" + second + ")");
    };
    EXPECT_EQ(changed(KicadSample{pads(" (net 2 B)", "")}.text(), exchange),
              KicadSample{pads("", R"( (net 2 "B"))")}.text());
    KicadSample named{.items = pads(R"( (net "a\"b"))", R"( (net "c"))"), .version = "20260206", .nets = ""};
    const std::string result = changed(named.text(), exchange);
    named.items = pads(R"( (net "c"))", R"( (net "a\"b"))");
    EXPECT_EQ(result, named.text());
}

TEST(KicadAssembly, ClosesCourtyards) {
    const auto courtyard = [](const std::string& drawings) {
        const std::vector<placing::Shape> shapes = with_items(footprint(drawings)).parts[0].shapes;
        EXPECT_EQ(shapes.size(), 1U);
        EXPECT_TRUE(shapes.at(0).figure.filled);
        return shapes[0];
    };
    const std::string corner =
        "(fp_line (start 0 0) (end 2 0) (layer B.CrtYd)) (fp_line (start 2 2) (end 2 0) (layer B.CrtYd))";
    EXPECT_EQ(courtyard(corner).sides, placing::back);
    EXPECT_EQ(courtyard(corner + "(fp_line (start 0 0) (end 2 2) (layer B.CrtYd))").figure.rings[0].size(), 3U);
    const std::string frame =
        "(fp_rect (start 1 1) (end 2 2) (layer F.CrtYd)) (fp_rect (start 0 0) (end 3 3) (layer F.CrtYd))";
    EXPECT_EQ(courtyard(frame).figure.rings.size(), 2U);
}

TEST(KicadAssembly, TellsWhatHoldsAPart) {
    const auto hold = [](const std::string& items) { return with_items(items).parts.at(0).hold; };
    EXPECT_EQ(hold(two_pads()), Hold::none);
    EXPECT_EQ(hold("(module x locked (at 1 1))"), Hold::locked);
    EXPECT_EQ(hold(footprint("(locked yes)")), Hold::locked);
    EXPECT_EQ(hold(footprint("(fp_rect (start 1 1) (end 2 2) (layer Edge.Cuts))")), Hold::locked);
    EXPECT_EQ(hold(footprint("(tstamp f)") + R"((group "" (id g) (members f)) (group "" locked (id h) (members g)))"),
              Hold::locked);
    EXPECT_EQ(hold(two_pads() + "(segment (start 2 5) (end 9 5) (width 0.2) (layer F.Cu) (net 1))"), Hold::wired);
    EXPECT_EQ(hold(two_pads() + "(segment (start 2 5) (end 9 5) (width 0.2) (layer B.Cu) (net 1))"), Hold::none);
}

TEST(KicadAssembly, ListsTheBoardsObstacles) {
    const Assembly assembly = with_items(R"((via (at 3 3) (size 1) (drill 0.4) (layers F.Cu B.Cu) (net 1))
        (zone (layer B.Cu) (keepout (tracks not_allowed)) (polygon (pts (xy 5 5) (xy 6 5) (xy 6 7))))
        (zone (net 2) (layer B.Cu) (polygon (pts (xy 0 0) (xy 20 0) (xy 20 10))))
        (gr_line (start 1 1) (end 1 9) (layer Margin)) (gr_line (start 1 1) (end 1 9) (layer F.SilkS)))");
    ASSERT_EQ(kinds_of(assembly.obstacles), (std::vector{Kind::copper, Kind::copper, Kind::barrier, Kind::copper}));
    EXPECT_EQ(assembly.obstacles[1].sides, placing::back);
    EXPECT_EQ(assembly.nets[0].pitch, 400'000);
    EXPECT_EQ(assembly.nets[1].pitch, 0);
}

TEST(KicadAssembly, UnroutingKeepsLockedWiring) {
    const std::string kept = "(segment locked (start 2 5) (end 9 5) (width 0.2) (layer F.Cu) (net 1))";
    const std::string loose =
        "\n  (via (at 3 3) (size 1) (net 1))\n  (segment (start 2 5) (end 9 5) (width 0.2) (layer F.Cu))";
    EXPECT_EQ(without_kicad_wiring(KicadSample{kept + loose}.text(), "a"), KicadSample{kept}.text());
}

}  // namespace
}  // namespace weft::pcb

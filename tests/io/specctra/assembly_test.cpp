#include "io/specctra/assembly/assembly.h"

#include <gmock/gmock.h>

#include <utility>

#include "io/error.h"
#include "io/specctra/sample.h"
#include "io/specctra/session/moves.h"

namespace weft::pcb {
namespace {

using placing::Assembly;
using placing::Hold;
using placing::Shape;
using testing::HasSubstr;
using testing::Not;

Sample two_parts(const std::string& second = "(place R2 12000 5000 front 0 (PN 1k))") {
    return {.placement = "(component R (place R1 5000 5000 front 0) " + second + ")",
            .image = "(outline (path signal 50 -1500 600 1500 600)) (pin Land 1 -1000 300) (pin Land 2 1000 0)",
            .network = "(net A (pins R1-1 R2-1)) (net B (pins R1-2))"};
}

Design design_of(const std::string& text) { return parse_design(text, "a.dsn"); }
Assembly assembly_of(const std::string& text) { return read_specctra_assembly(text, "a.dsn", design_of(text)); }
std::string placed(const std::string& text, const Assembly& assembly) {
    return format_placed_design(text, "a.dsn", design_of(text), assembly);
}
std::string session_of(const std::string& text) {
    return format_session_with_moves(text, "a.dsn", design_of(text), {});
}
std::optional<std::string> followed(const std::string& text, const std::string& session) {
    std::vector<std::string> warnings;
    return follow_session(text, "a.dsn", design_of(text), session, "a.ses", warnings);
}

void expect_same_pads(const Assembly& assembly, const Board& board) {
    std::size_t next = 0;
    for (const placing::Part& part : assembly.parts)
        for (const placing::Terminal& pin : part.pins) {
            const Pad& pad = board.pads.at(next++);
            EXPECT_EQ(part.pose(pin.at), pad.at);
            EXPECT_EQ(part.pose(pin.copper.at(0)), pad.figures[0].figure);
            EXPECT_EQ(pin.sides, pad.figures[0].layer == 0 ? placing::front : placing::back);
            EXPECT_EQ(pin.net, pad.net);
        }
    EXPECT_EQ(next, board.pads.size());
}

TEST(SpecctraAssembly, PinsLieOnThePadsBeforeAndAfterAMoveInAnyUnitAndFlipStyle) {
    for (const std::string style : {"", "(place_control (flip_style rotate_first))", "(unit mil)"}) {
        Sample sample = two_parts("(place R2 12000 5000 back 90)");
        sample.placement.insert(0, style);
        Assembly assembly = assembly_of(sample.text());
        expect_same_pads(assembly, sample.board());
        assembly.parts[0].pose = {{3'000'001, -50'000}, 180};
        assembly.parts[1].pose = {microns(9000, 2000), -90};
        expect_same_pads(assembly, design_of(placed(sample.text(), assembly)).board);
    }
}

TEST(SpecctraAssembly, LocksWiresAndNamesakesHoldParts) {
    const auto hold = [](const Sample& sample) { return assembly_of(sample.text()).parts.back().hold; };
    EXPECT_EQ(hold(two_parts()), Hold::none);
    EXPECT_EQ(hold(two_parts("(place R2 1 1 front 0 (lock_type gate position))")), Hold::locked);
    EXPECT_EQ(hold(two_parts("(place R2 1 1 front 0 (lock_type gate))")), Hold::none);
    EXPECT_EQ(hold(two_parts("(place R2 1 1 front 0) (place R2 9 9 front 0)")), Hold::locked);
    Sample wired = two_parts();
    wired.wiring = "(wire (path Top 250 11000 5300 11000 9000) (net A))";
    EXPECT_EQ(hold(wired), Hold::wired);
    wired.wiring = "(wire (path Bottom 250 11000 5300 11000 9000) (net A))";
    EXPECT_EQ(hold(wired), Hold::none);
    EXPECT_EQ(assembly_of(wired.text()).obstacles.at(0).sides, placing::back);
}

TEST(SpecctraAssembly, BoundaryAndKeepoutsLimitTheRoom) {
    Sample sample = two_parts();
    sample.structure = "(place_boundary (rect signal 2000 -5000 9000 8000)) (place_keepout (rect Bottom 0 0 10 10))";
    sample.image += "(keepout (circle signal 900))";
    const Assembly assembly = assembly_of(sample.text());
    EXPECT_EQ(assembly.area.box().low, microns(2000, 0));
    EXPECT_EQ(assembly.area.box().high, microns(9000, 8000));
    EXPECT_EQ(assembly.obstacles.at(0).kind, Shape::Kind::courtyard);
    EXPECT_EQ(assembly.obstacles.at(0).sides, placing::back);
    EXPECT_EQ(assembly.parts[0].shapes.front().kind, Shape::Kind::hole);
    EXPECT_EQ(assembly.parts[0].shapes.back().kind, Shape::Kind::body);
    EXPECT_EQ(assembly.nets[0].pitch, 450 * um);
}

TEST(SpecctraAssembly, APartWithoutAPlaceHasItsNetsAndGetsOne) {
    const std::string text = two_parts("(place R2 (PN 1k))").text();
    Assembly assembly = assembly_of(text);
    EXPECT_EQ(std::exchange(assembly.parts[1].hold, Hold::none), Hold::unplaced);
    EXPECT_EQ(assembly.parts[1].pins[0].net, NetId{0});
    expect_same_pads(assembly, design_of(placed(text, assembly)).board);
}

TEST(SpecctraAssembly, OnlyWhatChangesIsRewritten) {
    const std::string text = "\xef\xbb\xbf" + two_parts().text();
    Assembly assembly = assembly_of(text);
    EXPECT_EQ(placed(text, assembly), text);
    EXPECT_EQ(session_of(text), format_session(design_of(text), {}));
    assembly.parts[1].pose = {microns(9000, 2000), 90};
    EXPECT_EQ(placed(text, assembly),
              "\xef\xbb\xbf" + two_parts("(place R2 9000 2000 front 90 (PN 1k) (property (weft_moved yes)))").text());

    std::string wide = "\xff\xfe";
    for (const char c : two_parts().text()) wide += {c, '\0'};
    EXPECT_EQ(design_of(placed(wide, assembly)).board, design_of(placed(text, assembly)).board);
}

TEST(SpecctraAssembly, ASessionCarriesTheChangesOfTwoRunsBackToTheFirstDesign) {
    Sample sample = two_parts("(place \"R 2\" 12000 5000 front 0)");
    sample.network = "(net A (pins R1-1 \"R 2\"-1)) (net B (pins R1-2))";
    Assembly assembly = assembly_of(sample.text());
    assembly.parts[0].pose = {microns(3000, 2000), 270};
    std::swap(assembly.parts[0].pins[1].net, assembly.parts[1].pins[1].net);
    const std::string first = placed(sample.text(), assembly);
    std::swap(assembly.parts[1].pins[0].net, assembly.parts[1].pins[1].net);
    const std::string second = placed(first, assembly);
    expect_same_pads(assembly, design_of(second).board);

    const std::string session = session_of(second);
    EXPECT_THAT(session, HasSubstr("(place R1 30000 20000 front 270)"));
    EXPECT_THAT(session, HasSubstr("(was_is\n    (pins R1-2 \"R 2\"-1)\n    (pins \"R 2\"-1 \"R 2\"-2)\n  )"));
    EXPECT_EQ(design_of(followed(sample.text(), session).value()).board, design_of(second).board);
    EXPECT_EQ(design_of(followed(first, session).value()).board, design_of(second).board);
    EXPECT_EQ(followed(second, session), std::nullopt);
}

TEST(SpecctraAssembly, ASessionMovesNoLockedPartAndSwapsNoUnknownPin) {
    const std::string text = two_parts("(place R2 1 1 front 0 (lock_type position))").text();
    EXPECT_EQ(followed(text, "(session s (placement (resolution um 1) (component R (place R2 90 90 front 0))))"),
              std::nullopt);
    EXPECT_THROW(followed(text, "(session s (was_is (pins R1-1 R1-3)))"), InputError);
}

TEST(SpecctraAssembly, OnlyUnprotectedWiringIsDropped) {
    Sample sample = two_parts();
    sample.wiring =
        "\r\n# (a comment\r\n  (wire (path Top 250 0 0 9 9) (net A)) (via V 5 5 (net A) (type fix))\r\n"
        "  (via V 7 7 (net A))\r\n  (wire (path Top 250 1 1 8 8) (net A) (type protect))\r\n"
        "  (wire (rect Top 0 0 50 50) (net B))";
    const std::string text = without_loose_wiring(sample.text(), "a.dsn", sample.design());
    const Board board = design_of(text).board;
    EXPECT_THAT(board.wiring.tracks, testing::ElementsAre(testing::Field(&Track::lock, Lock::protect)));
    EXPECT_THAT(board.wiring.vias, testing::ElementsAre(testing::Field(&Via::lock, Lock::fixed)));
    EXPECT_EQ(board.planes.size(), 1U);
    EXPECT_THAT(text, Not(HasSubstr("\r\n\r\n")));
}

}  // namespace
}  // namespace weft::pcb

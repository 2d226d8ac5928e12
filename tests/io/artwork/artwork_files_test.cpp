#include <gmock/gmock.h>

#include <cmath>
#include <sstream>

#include "io/artwork/excellon.h"
#include "io/artwork/gerber.h"
#include "io/artwork/make_artwork.h"
#include "io/artwork/netlist.h"
#include "io/error.h"

namespace weft::artwork {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

constexpr Nanometres mm = millimetre;

std::vector<Vec> square(Nanometres x, Nanometres y, Nanometres side) {
    return {{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}};
}

bool covers(const Figure& figure, Vec at) {
    bool is_inside = false;
    bool is_near = false;
    figure.for_each_edge([&](Vec a, Vec b) {
        const double x = b.x - a.x, y = b.y - a.y, to_x = at.x - a.x, to_y = at.y - a.y;
        if ((a.y > at.y) != (b.y > at.y) && to_x < x * to_y / y) is_inside = !is_inside;
        const double share = a == b ? 0 : std::clamp((to_x * x + to_y * y) / (x * x + y * y), 0.0, 1.0);
        is_near = is_near || std::hypot(to_x - share * x, to_y - share * y) < figure.radius;
    });
    return is_near || (figure.filled && is_inside);
}

std::string gerber_of(const Figure& figure, Use use, const std::string& net = "A") {
    const Artwork artwork{{{{figure, use, NetId{0}}}}, {}, {}, {net}, {{NetId{0}, "U,1", "7", {}, 0, {}}}};
    return format_copper(artwork, 0);
}

/// How many points of a fine grid are copper in the figure and not in its file, or the other way round.
int points_changed(const Figure& figure, Use use) {
    const std::vector<Figure> read = parse_gerber(gerber_of(figure, use), "copper.gbr");
    const Box box = figure.box().grown(mm);
    int changed = 0;
    for (Nanometres x = box.low.x + 1234; x < box.high.x; x += 100'003)
        for (Nanometres y = box.low.y + 4321; y < box.high.y; y += 100'019) {
            const auto has_it = [&](const Figure& each) { return covers(each, {x, y}); };
            changed += has_it(figure) != std::any_of(read.begin(), read.end(), has_it);
        }
    return changed;
}

std::string refusal_of(const auto& read) {
    try {
        read();
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

TEST(Gerber, EveryShapeIsReadBackAsItWas) {
    // Holes in a row, one level with a corner of another, an island in a hole, and a hole in that island.
    const Figure sieve{{square(0, 0, 12 * mm), square(mm, mm, mm), square(3 * mm, mm, mm), square(5 * mm, 2 * mm, mm),
                        square(mm, 4 * mm, 7 * mm), square(2 * mm, 5 * mm, 5 * mm), square(3 * mm, 6 * mm, mm)},
                       true};
    const std::vector<Vec> slanted{{-3 * mm, 0}, {0, -2 * mm}, {4 * mm, mm}, {0, 0}, {-mm, 3 * mm}};
    for (const Figure& figure :
         {Figure::disc({-mm, mm}, mm), Figure::line({0, 0}, {0, 3 * mm}, mm), Figure::line({0, 0}, {2 * mm, mm}, mm),
          Figure{{square(mm, -mm, 2 * mm)}, true}, Figure{{square(0, 0, 2 * mm)}, true, mm / 2},
          Figure{{slanted}, true}, Figure{{slanted}, false, mm / 4},
          Figure{{slanted, square(-mm, -mm, mm / 2)}, true, mm / 10}, sieve})
        for (const Use use : {Use::surface_pad, Use::conductor})
            EXPECT_EQ(points_changed(figure, use), 0) << gerber_of(figure, use);
}

TEST(Gerber, APadIsOneFlashThatNamesItsNetAndPin) {
    EXPECT_THAT(gerber_of({{square(mm, -2 * mm, mm)}, true}, Use::surface_pad),
                testing::EndsWith("G04 #@! TA.AperFunction,SMDPad,CuDef*\n%ADD10R,1.0X1.0*%\nG04 #@! TD*\n"
                                  "G04 #@! TO.N,A*\nG04 #@! TO.P,U\\u002C1,7*\nD10*\nX1500000Y-1500000D03*\n"
                                  "G04 #@! TD*\nM02*\n"));
}

TEST(Gerber, NamesCannotEndAFieldOrACommand) {
    const Figure pad = Figure::disc({}, mm);
    EXPECT_THAT(gerber_of(pad, Use::hole_pad, "a\"b,c*M02*%\\\nЖ😀"),
                HasSubstr(R"(TO.N,a\u0022b\u002Cc\u002AM02\u002A\u0025\u005C\u000A\u0416\U0001F600*)"));
    EXPECT_THAT(gerber_of(pad, Use::hole_pad, "N/C"), HasSubstr(R"(TO.N,N\u002FC*)"));
}

TEST(Gerber, WhatWouldChangeTheImageUnseenIsRefused) {
    const auto refusal = [](const std::string& rest) {
        return refusal_of([&] { parse_gerber("%FSLAX46Y46*%\n%MOMM*%\n%ADD10C,1*%\n" + rest, "top.gbr"); });
    };
    EXPECT_EQ(refusal("%LPC*%\nM02*"), "top.gbr:4: the artwork check cannot read 'LPC*'");
    EXPECT_EQ(refusal("D10*\nG02*\nM02*"), "top.gbr:5: the artwork check cannot read 'G02'");
    EXPECT_EQ(refusal("D11*\nM02*"), "top.gbr:4: the aperture 'D11' is not defined");
    EXPECT_EQ(refusal("X0Y0D03*\nM02*"), "top.gbr:4: no aperture is selected");
    EXPECT_EQ(refusal("G36*X0Y0D02*X9D01*Y9D01*G37*M02*"), "top.gbr:4: the region is not closed");
    EXPECT_THAT(refusal("D10*\nX0Y0D0"), HasSubstr("top.gbr:5: the file is cut off"));
}

TEST(Excellon, HolesAndSlotsAreReadBackWithTheirSpan) {
    const Hole round{{-mm, 1500}, {-mm, 1500}, 300'000};
    const Hole slot{{0, 0}, {2 * mm, 0}, mm};
    const std::string text = format_excellon({{1, 2}, true, {{300'000, true, {round}}, {mm, false, {slot}}}}, 4);
    EXPECT_THAT(text, HasSubstr("TF.FileFunction,Plated,2,3,Buried\n"));
    EXPECT_THAT(text, HasSubstr("T01\nX-1.0Y0.0015\nT02\nX0.0Y0.0G85X2.0Y0.0\n"));
    EXPECT_THAT(parse_excellon(text, "a.drl", 4), ElementsAre(Drill{round, {1, 2}}, Drill{slot, {1, 2}}));
    EXPECT_EQ(refusal_of([&] { parse_excellon(text, "a.drl", 2); }), "a.drl:3: there is no copper layer 3");
    EXPECT_THAT(refusal_of([&] { parse_excellon(text.substr(0, text.size() - 4), "a.drl", 4); }), HasSubstr("cut off"));
}

TEST(Netlist, RecordsKeepTheirColumns) {
    Artwork artwork{{{}, {}, {}, {}}, {}, {}, {"GND"}, {}};
    const Vec at{25'400'000, -2'540'000};
    artwork.drills = {{{at, at, 1'016'000}, {0, 3}},
                      {{at, at, 254'000}, {2, 3}, true, true, NetId{0}, 508'000},
                      {{at, at, 254'000}, {1, 2}, true, true, NetId{0}, 508'000},
                      {{at, at, 2'540'000}, {0, 3}, false}};
    artwork.terminals = {{NetId{0}, "J1", "12", at, 0, {1'524'000, 0}, 0},
                         {no_net, "LONGPART", "A1", at, 3, {254'000, 508'000}}};
    EXPECT_THAT(format_netlist(artwork),
                testing::EndsWith("317GND              J1    -12   D0400PA00X+010000Y-001000X0600Y0000R000 S0\n"
                                  "317GND              VIA        MD0100PA04X+010000Y-001000X0200Y0000R000 S0\n"
                                  "327N/C              LONGPA-A1         A04X+010000Y-001000X0100Y0200R000 S0\n"
                                  "367N/C                          D1000UA00X+010000Y-001000X1000Y0000R000 S0\n999\n"));
}

TEST(Netlist, NamesThatDoNotFitGetAliasesAndStayApart) {
    const std::string long_name(200, 'x');
    Artwork artwork{{{}}, {}, {}, {"a,\"*%", "a b", "Ж", "N/C", "NNAME1", long_name + "1", long_name + "2"}, {}};
    for (std::uint32_t k = 0; k < artwork.nets.size(); ++k)
        artwork.terminals.push_back({NetId{k}, "Ж", "1", {}, 0, {}});
    const std::string text = format_netlist(artwork);
    EXPECT_THAT(text, HasSubstr("P  NNAME1     a\\u0020b\nP  NNAME2     \\u0416\nP  NNAME3     N\\u002FC\n"
                                "P  NNAME4     NNAME1\n"));
    EXPECT_THAT(text, HasSubstr("xx~6\n"));
    EXPECT_THAT(text, HasSubstr("327a,\"*% "));
    EXPECT_THAT(text, Not(HasSubstr("327N/C")));
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) EXPECT_LE(line.size(), 80U) << line;
}

TEST(ModuleArtwork, ColumnsAndViasAreDrilledAsDeepAsTheyGo) {
    Module module{9, 9, 0, {{8, 8}}, {}, {}};
    module.add_net("a", std::vector<Pin>{{{0, 0}}, {{4, 4}}});
    module.add_net("b", std::vector<Pin>{{{0, 8}, PinKind::through}});
    const Wiring wiring{{NetId{0}, {{0, 0, 0}, {4, 0, 0}, {4, 0, 1}, {4, 0, 2}, {4, 4, 2}}}};
    std::vector<std::tuple<Vec, int, int, bool>> holes;
    for (const Drill& drill : module_artwork(module, wiring, 2, {10, 5, 10, 5}).drills)
        holes.emplace_back(drill.hole.from, drill.span.top, drill.span.bottom, drill.is_via);
    EXPECT_THAT(holes, ElementsAre(std::tuple(Vec{40, -40}, 0, 2, false), std::tuple(Vec{0, -80}, 0, 3, false),
                                   std::tuple(Vec{80, -80}, 0, 3, false), std::tuple(Vec{40, 0}, 0, 2, true)));
}

TEST(BoardArtwork, AViaNameGivesItsDrillOnlyIfThatFitsTheCopper) {
    const auto drill = [](const char* name) { return drill_of({name, {{0, Figure::disc({}, 400'000)}}}); };
    EXPECT_EQ(drill("Via[0-1]_800:330.2_um"), 330'200);
    for (const char* name :
         {"Via[0-1]_800:900_um", "Via[0-1]_800:nan_um", "Via[0-1]_800:_um", "Via[0-1]_800_um", "v:4"})
        EXPECT_EQ(drill(name), 0) << name;
}

TEST(BoardArtwork, StandInsAreNoCopper) {
    pcb::Board board;
    board.layers = {{"top"}};
    board.area = Figure{{{{-9, -9}, {9, -9}, {0, 9}}}, 0, true};
    board.graphics = {{{0, Figure::disc({}, 1)}, true}, {{0, Figure::disc({}, 2)}, false}};
    EXPECT_THAT(board_artwork(board, {}, true).layers[0],
                ElementsAre(testing::Field(&Feature::figure, Figure::disc({}, 2))));
}

TEST(Gerber, AMacroThatIsCopiedTooOftenIsRefused) {
    std::string text = "%FSLAX46Y46*%%MOMM*%%AMM*4,1,99999";
    for (int k = 0; k < 100'000; ++k) text += ",0,0";
    text += ",0*%\n";
    for (int k = 0; k < 301; ++k) text += "%ADD10M*%";
    EXPECT_THAT(refusal_of([&] { parse_gerber(text + "M02*", "top.gbr"); }),
                testing::StartsWith("top.gbr:2: the macros make more than"));
}

}  // namespace
}  // namespace weft::artwork

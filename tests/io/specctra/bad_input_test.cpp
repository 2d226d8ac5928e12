#include <gmock/gmock.h>

#include "io/refusal.h"
#include "io/specctra/sample.h"

namespace weft::pcb {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

std::string refusal(const std::string& text) {
    return refusal_of([&] { parse_design(text, "a.dsn"); });
}
std::string refusal(const Sample& sample) { return refusal(sample.text()); }

std::string repeated(const std::string& text, int count) {
    std::string all;
    for (int k = 0; k < count; ++k) all += text;
    return all;
}

TEST(SpecctraBadInput, AFileCutOffAnywhereIsRefused) {
    const std::string text = Sample{}.text();
    for (std::size_t size = 0; size <= text.rfind(')'); ++size)
        EXPECT_THAT(refusal(text.substr(0, size)), StartsWith("a.dsn:"));
    EXPECT_EQ(refusal("(pcb a\n(structure\n(layer Top)"),
              "a.dsn:3: the file is cut off or unbalanced: '(structure' of line 2 is never closed");
}

TEST(SpecctraBadInput, AMisplacedParenthesisIsRefused) {
    EXPECT_THAT(refusal(Sample{.structure = ")"}), StartsWith("a.dsn:6: unbalanced parentheses"));
    EXPECT_EQ(refusal(Sample{.network = "(net A", .wiring = ")"}),
              "a.dsn:11: unbalanced parentheses: 'wiring' lies inside 'network' of line 10");
}

TEST(SpecctraBadInput, AnUnknownNameIsRefusedWithItsLine) {
    EXPECT_EQ(refusal(Sample{.rules = "(via W)"}), "a.dsn:4: unknown padstack 'W'");
    EXPECT_EQ(refusal(Sample{.placement = "(component Q)"}), "a.dsn:6: unknown image 'Q'");
    EXPECT_EQ(refusal(Sample{.image = "(pin Oval 1 0 0)"}), "a.dsn:7: unknown padstack 'Oval'");
    EXPECT_EQ(refusal(Sample{.land = "(shape (circle Inner 5))"}), "a.dsn:8: unknown layer 'Inner'");
    EXPECT_EQ(refusal(Sample{.network = "(net A (pins R1-3))"}), "a.dsn:10: unknown pin 'R1-3'");
    EXPECT_EQ(refusal(Sample{.wiring = "(via W 0 0)"}), "a.dsn:11: unknown padstack 'W'");
    EXPECT_THAT(refusal(Sample{.header = "(unit yard)"}), StartsWith("a.dsn:1: unknown unit 'yard'"));
}

TEST(SpecctraBadInput, ABoardNeedsLayersAnOutlineAndAWidth) {
    EXPECT_EQ(refusal(Sample{.layers = ""}), "a.dsn:2: the design has no layers");
    EXPECT_THAT(refusal(Sample{.boundary = ""}), StartsWith("a.dsn:2: the board has no outline"));
    EXPECT_EQ(refusal(Sample{.boundary = "(boundary (path pcb 0 0 0 5 5 9 9))"}),
              "a.dsn:3: the board's outline encloses no area");
    EXPECT_EQ(refusal(Sample{.rules = ""}), "a.dsn:2: no rule gives a wire width for net 'A'");
}

TEST(SpecctraBadInput, ANumberMustBeWellFormedAndPresent) {
    EXPECT_EQ(refusal(Sample{.rules = "(rule (width 0,25))"}), "a.dsn:4: the width '0,25' is not a number");
    EXPECT_EQ(refusal(Sample{.rules = "(rule (width nan))"}), "a.dsn:4: the width 'nan' is not a number");
    EXPECT_EQ(refusal(Sample{.rules = "(rule (width -5))"}), "a.dsn:4: the width is negative");
    EXPECT_EQ(refusal(Sample{.wiring = "(wire (path Top 5 0 0 9))"}), "a.dsn:11: 'path' lacks its y coordinate");
    EXPECT_THAT(refusal(Sample{.header = "(resolution um 0)"}), StartsWith("a.dsn:1: the resolution must be"));
}

TEST(SpecctraBadInput, ANoBreakSpaceNeverHidesARuleUnnoticed) {
    for (const std::string space : {"\xc2\xa0", "\xa0"}) {
        EXPECT_EQ(refusal(Sample{.network = "(class wide A (layer_rule" + space + "Top (rule (width 400))))"}),
                  "a.dsn:10: a no-break space stands where a plain one must");
        EXPECT_THAT(Sample{.network = "(class wide" + space + "A)"}.design().warnings,
                    ElementsAre(HasSubstr("is taken as one word")));
        EXPECT_TRUE(Sample{.network = "(net \"A" + space + "B\")"}.design().warnings.empty());
    }
    EXPECT_TRUE(Sample{.network = "(net voilà)"}.design().warnings.empty());
}

TEST(SpecctraBadInput, ABinaryFileIsCalledThat) {
    EXPECT_THAT(refusal("PK\x03\x04"), HasSubstr("not a text file"));
    EXPECT_THAT(refusal("(session a)"), HasSubstr("not a Specctra design"));
}

TEST(SpecctraBadInput, InputPastALimitIsRefused) {
    EXPECT_EQ(refusal(Sample{.structure = repeated("(a ", 100'000)}), "a.dsn:5: lists are nested more than 64 deep");
    EXPECT_EQ(refusal(Sample{.boundary = "(boundary (rect pcb 0 0 1e300 9))"}),
              "a.dsn:3: a size or coordinate is beyond the limit of 100000 mm");
    EXPECT_THAT(refusal(Sample{.placement = "(component R (place R1 1e8 0 front 0))"}),
                StartsWith("a.dsn:6: a size or coordinate is beyond"));
    Sample deep;
    for (int k = 2; k < most_layers; ++k) deep.layers += "(layer L" + std::to_string(k) + ")";
    EXPECT_EQ(deep.board().nets[0].wire_layers, 0xffffffffU);
    deep.layers += "(layer Extra)";
    EXPECT_EQ(refusal(deep), "a.dsn:2: more than 32 layers");
}

TEST(SpecctraBadInput, ALargePartPlacedVeryOftenIsRefusedBeforeItIsBuilt) {
    const Sample sample{.placement = "(component R " + repeated("(place R1 0 0 front 0)", 3000) + ")",
                        .image = repeated("(pin Land 1 0 0)", 3000)};
    EXPECT_EQ(refusal(sample), "a.dsn:6: more than 4000000 shapes");
}

TEST(SpecctraBadInput, APartWithoutAPlaceIsLeftOutWithAWarning) {
    const Design design = Sample{.placement = "(component R (place R1))", .network = "(net A (pins R1-1))"}.design();
    EXPECT_TRUE(design.board.pads.empty());
    EXPECT_THAT(design.warnings, ElementsAre(StartsWith("a.dsn:6: part 'R1' is not placed"),
                                             "a.dsn:10: pin 'R1-1' has no copper on the board"));
}

TEST(SpecctraBadInput, WhatCouldPutCopperInTwoPlacesIsRefused) {
    EXPECT_EQ(refusal(Sample{.placement = "(component R (place R1 5000 5000 front 0 (mirror xy)))"}),
              "a.dsn:6: a part on the front cannot have the mirror 'xy'");
    EXPECT_EQ(Sample{.placement = "(component R (place R1 5000 5000 back 0 (mirror x)))"}.board().pads.size(), 2);
    EXPECT_THAT(refusal(Sample{.wiring = "(resolution mm 1000)"}), StartsWith("a.dsn:11: the resolution of 'wiring'"));
    EXPECT_EQ(Sample{.wiring = "(resolution mm 1000) (unit mm) (via V 1 2)"}.board().wiring.vias.at(0).at,
              microns(1000, 2000));
    EXPECT_EQ(refusal(Sample{.placement = "(component R (place R1 5000 5000 front 0) (place R1-A 9000 5000 front 0))",
                             .image = "(pin Land 1 0 0) (pin Land A-1 900 0)"}),
              "a.dsn:6: 'R1-A-1' names a pin of both 'R1' and 'R1-A'");
}

}  // namespace
}  // namespace weft::pcb

#include <gmock/gmock.h>

#include "io/kicad/kicad_sample.h"
#include "io/refusal.h"

namespace weft::pcb {
namespace {

using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

const Wiring added{{{NetId{0}, 1, 250'000, {kicad_place(1, -0.5), kicad_place(2.000001, 3)}}},
                   {{NetId{0}, 0, kicad_place(2, 3)}}};

/// What is put in, with a failure if anything else changes.
std::string insertion(const std::string& text) {
    const std::string written = format_kicad_board(text, parse_kicad_board(text, "a"), added);
    const std::size_t end = text.rfind(')');
    const std::size_t size = written.size() - text.size();
    EXPECT_EQ(written.substr(0, end) + written.substr(end + size), text);
    EXPECT_EQ(parse_kicad_board(written, "a").board.wiring, added);
    return written.substr(end, size);
}

std::string kicad_refusal(const KicadSample& sample) {
    return refusal_of([&] { sample.design(); });
}

TEST(KicadWriting, UsesTheNamesOfAVersionFiveBoard) {
    EXPECT_EQ(
        insertion(KicadSample{.version = "20171130", .layers = "(0 Top signal) (31 \"Back side\" signal)"}.text()),
        "  (segment (start 1 -0.5) (end 2.000001 3) (width 0.25) (layer \"Back side\") (net 1))\n"
        "  (via (at 2 3) (size 0.6) (drill 0.3) (layers Top \"Back side\") (net 1))\n");
}

TEST(KicadWriting, GivesRepeatableIdsInTheVersionsOwnForm) {
    const std::string id = "[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}";
    const std::string six = insertion(KicadSample{}.text());
    EXPECT_THAT(six, ContainsRegex("\\(net 1\\) \\(tstamp " + id + "\\)\\)\n"));
    EXPECT_EQ(six, insertion(KicadSample{}.text()));
    EXPECT_THAT(insertion(KicadSample{.version = "20240108"}.text()),
                ContainsRegex("\n\t\t\\(uuid \"" + id + "\"\\)\n\t\\)"));
}

TEST(KicadWriting, NamesTheNetInVersionTen) {
    const std::string name = R"x("a \"b\", 5% *Ж\\ (c)")x";
    const KicadSample sample{
        .items = footprint("(pad 1 smd rect (at 2 5) (size 1 1) (layers F.Cu) (net " + name + "))"),
        .version = "20260206",
        .layers = R"((0 "F.Cu" signal) (2 "B.Cu" signal))",
        .nets = ""};
    EXPECT_EQ(sample.board().nets.at(0).name, "a \"b\", 5% *Ж\\ (c)");
    EXPECT_THAT(insertion(sample.text()), HasSubstr("(net " + name + ")"));
}

TEST(KicadWriting, KeepsAByteOrderMarkAndWindowsLineEnds) {
    std::string text = "\xef\xbb\xbf";
    for (const char c : KicadSample{}.text()) text += c == '\n' ? "\r\n" : std::string(1, c);
    EXPECT_THAT(insertion(text), testing::EndsWith("))\r\n"));
}

TEST(KicadInput, WhatWeftCannotModelIsRefused) {
    EXPECT_THAT(kicad_refusal({.version = "20300101"}), StartsWith("a.kicad_pcb:1: version 20300101 is newer"));
    EXPECT_THAT(kicad_refusal({.items = "(footprint x (transform (translate 1 1)))"}),
                testing::AllOf(StartsWith("a.kicad_pcb:5:"), HasSubstr("transform")));
}

TEST(KicadInput, IsRefusedWithLineAndCause) {
    EXPECT_THAT(kicad_refusal({.outline = ""}), HasSubstr("the board has no outline"));
    EXPECT_THAT(kicad_refusal({.outline = "(gr_line (start 0 0) (end 9 0) (layer Edge.Cuts))"}),
                StartsWith("a.kicad_pcb:4: the outline on Edge.Cuts is not closed"));
    EXPECT_THAT(kicad_refusal({.version = "3"}), HasSubstr("too old"));
    EXPECT_THAT(kicad_refusal({"(via\u00a0(at 1 1) (size 1))"}), HasSubstr("no-break space"));
    EXPECT_THAT(kicad_refusal({.layers = ""}), StartsWith("a.kicad_pcb:2: the board has no copper layers"));
    EXPECT_THAT(kicad_refusal({footprint("(pad 1 smd star (at 0 0) (size 1 1) (layers F.Cu))")}),
                StartsWith("a.kicad_pcb:5: unknown pad shape 'star'"));
    EXPECT_THAT(kicad_refusal({"(via (at 1e30 0) (size 1))"}), HasSubstr("beyond the limit of 10000 mm"));
    EXPECT_THAT(kicad_refusal({"(via (at 1,5 0) (size 1))"}), HasSubstr("not a number"));
    EXPECT_THAT(kicad_refusal({.project = "{\n\"board\": {"}),
                StartsWith("a.kicad_pro:2: the project file is cut off"));
    EXPECT_THAT(kicad_refusal({.project = R"({"net_settings": {"classes": [{"name": "x", "clearance": "wide"}]}})"}),
                HasSubstr("'clearance' is not a length"));
}

TEST(KicadInput, IsRefusedWhereverItIsCutOff) {
    const std::string text = KicadSample{two_pads()}.text();
    for (std::size_t size = std::string_view("(kicad_pcb").size(); size <= text.rfind(')'); ++size)
        ASSERT_THAT(refusal_of([&] { parse_kicad_board(text.substr(0, size), "a"); }), HasSubstr("cut off")) << size;
}

TEST(KicadWiring, ABoardWhosePadsHaveOtherNetsIsAnotherBoard) {
    const auto with_net = [](const std::string& net) {
        return KicadSample{footprint("(pad 1 smd rect (at 5 5) (size 1 1) (layers F.Cu) (net " + net + "))")};
    };
    Design design = with_net("1").design();
    EXPECT_EQ(parse_kicad_wiring(with_net("1").text(), "b", design), Wiring{});
    EXPECT_THAT(refusal_of([&] { parse_kicad_wiring(with_net("2").text(), "b", design); }), HasSubstr("another board"));
}

}  // namespace
}  // namespace weft::pcb

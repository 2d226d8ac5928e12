#include "io/mcm/mcm.h"

#include <gmock/gmock.h>

#include <string>

#include "io/refusal.h"

namespace weft {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using testing::StartsWith;

constexpr std::string_view clean = "mcm 1\ngrid 21 15\npairs 4\nfixed 8 6\nnet µ€  2 2 top  20 2 through\n";

Module module_from(std::string_view text) { return parse_module(text, "m"); }
std::string module_refusal(std::string_view text) {
    return refusal_of([&] { module_from(text); });
}
/// For lines that start at line 3.
std::string refusal_of_lines(const std::string& lines) { return module_refusal("mcm 1\ngrid 21 15\n" + lines); }

template <class Unit>
std::string bytes_of(std::basic_string_view<Unit> units, bool big_endian) {
    std::string bytes;
    for (const Unit unit : units)
        for (std::size_t k = 0; k < sizeof(Unit); ++k)
            bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof(Unit) - 1 - k : k)));
    return bytes;
}

std::string many_nets(int count) {
    std::string text = "mcm 1\ngrid 65536 9\n";
    for (int k = 0; k < count; ++k) text += "net n" + std::to_string(k) + "  " + std::to_string(2 * k) + " 2 top\n";
    return text;
}

TEST(Mcm, ReadsEveryKindOfLine) {
    const Module expected{.width = 21,
                          .height = 15,
                          .most_pairs = 4,
                          .fixed = {{8, 6}},
                          .pins = {{{2, 2}, PinKind::top}, {{20, 2}, PinKind::through}},
                          .nets = {{"µ€", PinId{0}, 2}}};
    EXPECT_EQ(module_from(clean), expected);
}

TEST(Mcm, WritesWhatItRead) {
    EXPECT_EQ(format_module(module_from(clean)), clean);
    EXPECT_EQ(format_module(module_from(many_nets(9000))), many_nets(9000));
}

TEST(Mcm, ReadsAFileAsPeopleSaveIt) {
    for (const char* text : {
             "mcm 1\r\ngrid 21 15\r\npairs 4\r\nfixed 8 6\r\nnet µ€ 2 2 top 20 2 through\r\n",
             "mcm 1\rgrid 21 15 # size\rpairs 4\rfixed 8 6\rnet µ€ 2 2 top 20 2 through",
             "\uFEFF# title\n\n MCM 1\nGrid\t21\t15#size\n\nPAIRS +4\nFixed 08 6 \nNET µ€ 2 2 TOP 20 2 Through\n\x1A",
             "mcm\u00A01\ngrid 21\u202F15\npairs 4\u200B\nfixed\u30008 6\nnet µ€\u00A02 2 top 20 2 through\n",
             "mcm 1\nnet µ€ 2 2 top 20 2 through\nfixed 8 6\npairs 4\ngrid 21 15\n",
         })
        EXPECT_EQ(module_from(text), module_from(clean)) << text;
}

TEST(Mcm, ReadsTheEncodingThatAMarkTellsAndGuessesNone) {
    const std::u16string_view utf16 = u"\uFEFFmcm 1\r\ngrid 3 3\r\nnet µ𝛑 2 2 top\r\n";
    const std::u32string_view utf32 = U"\uFEFFmcm 1\r\ngrid 3 3\r\nnet µ𝛑 2 2 top\r\n";
    const Module expected = module_from("mcm 1\ngrid 3 3\nnet µ𝛑 2 2 top\n");
    for (const bool big_endian : {false, true}) {
        EXPECT_EQ(module_from(bytes_of(utf16, big_endian)), expected);
        EXPECT_EQ(module_from(bytes_of(utf32, big_endian)), expected);
    }
    EXPECT_THAT(module_refusal(bytes_of(utf16.substr(1), false)), testing::EndsWith("save it as UTF-8"));
    EXPECT_EQ(module_refusal("mcm 1\ngrid 3 3\nnet \xB5 2 2 top"),
              "m:3: this is not UTF-8 text; save the file as UTF-8");
    EXPECT_EQ(module_refusal(bytes_of(utf16, false).substr(0, 21)), "m:2: broken UTF-16LE text; is the file cut off?");
}

TEST(Mcm, AcceptsNoNetsAOnePinNetAndARepeatedFixedSite) {
    EXPECT_TRUE(module_from("mcm 1\ngrid 1 1").nets.empty());
    EXPECT_EQ(module_from("mcm 1\ngrid 3 3\nfixed 0 0\nfixed 0 0\nnet a 2 2 top").pins.size(), 1U);
}

TEST(Mcm, KeepsNamesThatDifferInCaseApart) {
    EXPECT_EQ(module_from("mcm 1\ngrid 3 3\nnet a 0 0 top\nnet A 2 2 top").nets.at(1).name, "A");
}

TEST(Mcm, RefusesAMisplacedColumn) {
    EXPECT_EQ(refusal_of_lines("net a 2 3 top"),
              "m:3: the pin of net 'a' at (2, 3) is not on a site: x and y must both be even");
    EXPECT_EQ(refusal_of_lines("net a 22 2 top"),
              "m:3: the pin of net 'a' at (22, 2) is off the grid, which ends at (20, 14)");
    EXPECT_THAT(refusal_of_lines("net a 2 -2 top"), HasSubstr("off the grid"));
    EXPECT_THAT(refusal_of_lines("\nfixed 1 2"), StartsWith("m:4: the fixed column at (1, 2) is not on a site"));
}

TEST(Mcm, NamesBothLinesOfAClash) {
    EXPECT_EQ(refusal_of_lines("net a 2 2 top\r\nnet b 2 2 top"),
              "m:4: the pin of net 'b' at (2, 2) is on the same site as a pin of net 'a' (see line 3)");
    EXPECT_THAT(refusal_of_lines("net a 2 2 top 2 2 top"), HasSubstr("same site"));
    EXPECT_EQ(refusal_of_lines("net a 2 2 top\rfixed 2 2"),
              "m:3: the pin of net 'a' at (2, 2) is on a fixed site (see line 4)");
    EXPECT_EQ(refusal_of_lines("net a 2 2 top\nnet a 4 4 top"), "m:4: the net name 'a' is already in use (see line 3)");
    EXPECT_EQ(refusal_of_lines("grid 21 15"), "m:3: a second 'grid' line (see line 2)");
    EXPECT_EQ(refusal_of_lines("pairs 1\npairs 2"), "m:4: a second 'pairs' line (see line 3)");
}

TEST(Mcm, RefusesACutOffFile) {
    const std::string line = "net a 2 2 through";
    for (std::size_t size = 1; size < line.size(); ++size)
        EXPECT_THAT(refusal_of_lines(line.substr(0, size)), StartsWith("m:3: ")) << size;
    EXPECT_EQ(refusal_of_lines("net a 2 2 top 4"), "m:3: expected a pin's y, but the file ends; is it cut off?");
    EXPECT_EQ(refusal_of_lines("fixed 2\nfixed 4 4"), "m:3: expected the site's y, but the line ends");
    EXPECT_EQ(module_refusal("mcm 1\n"), "m:1: the file ends without a 'grid' line");
}

TEST(Mcm, RefusesWordsThatItDoesNotKnow) {
    EXPECT_THAT(refusal_of_lines("via 2 2"), StartsWith("m:3: unknown keyword 'via'"));
    EXPECT_EQ(refusal_of_lines("fixed 2 2 4 4"), "m:3: expected the end of the line, found '4'");
    EXPECT_EQ(refusal_of_lines("net cs# 2 2 top"), "m:3: expected a pin's x, but '#' starts a comment");
    EXPECT_THAT(module_refusal("mcm 2\ngrid 3 3"), StartsWith("m:1: unknown version '2'"));
    EXPECT_THAT(module_refusal("wires 1\n"), StartsWith("m:1: not a .mcm file"));
}

TEST(Mcm, RefusesNumbersThatAreNotWholeOrOverflow) {
    for (const std::string number : {"2.5", "2,", "0x2", "-", "+", "+-2", "two"})
        EXPECT_EQ(refusal_of_lines("fixed 2 " + number),
                  "m:3: expected the site's y as a whole number, found '" + number + "'");
    EXPECT_EQ(refusal_of_lines("fixed 4294967298 2"), "m:3: '4294967298' is too large a number for the site's x");
}

TEST(Mcm, RefusesWhatIsPastALimit) {
    EXPECT_EQ(module_from("mcm 1\ngrid 65536 65536\npairs 512\nfixed 65534 65534").most_pairs, 512);
    EXPECT_THAT(module_refusal("mcm 1\ngrid 65537 3"), StartsWith("m:2: the grid is 65537 by 3"));
    EXPECT_THAT(module_refusal("mcm 1\ngrid 3 0"), StartsWith("m:2: the grid is 3 by 0"));
    for (const std::string pairs : {"-1", "0", "513"})
        EXPECT_THAT(refusal_of_lines("pairs " + pairs), StartsWith("m:3: " + pairs + " pairs"));
    EXPECT_THAT(refusal_of_lines("net " + std::string(1025, 'n') + " 2 2 top"), HasSubstr("n...' is longer than"));
}

TEST(Mcm, RefusesEmptyAndBinaryFiles) {
    EXPECT_THAT(module_refusal(""), StartsWith("m:1: the file is empty"));
    EXPECT_THAT(module_refusal("\n# nothing\n"), StartsWith("m:1: the file is empty"));
    EXPECT_THAT(module_refusal("\x1F\x8B\x08"), StartsWith("m:1: not a text file"));
    EXPECT_THAT(refusal_of_lines("\0\0\0"s), StartsWith("m:3: not a text file: it holds the control code 0x00"));
}

TEST(Mcm, ReportsTheFirstFaultOfALongFile) {
    std::string text = many_nets(9000);
    for (int k = 0; k < 50000; ++k) text += "wrong\n";
    EXPECT_THAT(module_refusal(text), StartsWith("m:9003: "));
}

}  // namespace
}  // namespace weft

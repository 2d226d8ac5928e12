#include "io/design_kind.h"

#include <gmock/gmock.h>

#include "io/refusal.h"

namespace weft {
namespace {

using namespace std::string_view_literals;
using testing::StartsWith;

std::string kind_refusal(std::string_view text) {
    return refusal_of([&] { kind_of_design(text, "a"); });
}

TEST(DesignKind, IsToldByTheFirstWordInAnyCaseAndEncoding) {
    EXPECT_EQ(kind_of_design("\xef\xbb\xbf# exported\n ( PCB board", "a"), DesignKind::board);
    EXPECT_EQ(kind_of_design("\xff\xfe(\0p\0c\0b\0"sv, "a"), DesignKind::board);
    EXPECT_EQ(kind_of_design("\n  # (pcb\r\tMCM 1", "a"), DesignKind::module);
    EXPECT_EQ(kind_of_design("\xff\xfem\0c\0m\0"sv, "a"), DesignKind::module);
}

TEST(DesignKind, AnyOtherFileIsCalledWhatItIs) {
    EXPECT_THAT(kind_refusal("(kicad_sch (version 20211123))"), StartsWith("a:1: this is a KiCad schematic"));
    EXPECT_THAT(kind_refusal("EESchema Schematic File Version 4"), StartsWith("a:1: this is a KiCad schematic"));
    EXPECT_THAT(kind_refusal("{\n \"net_settings\": {}}"), StartsWith("a:1: this is a KiCad project file"));
    EXPECT_THAT(kind_refusal("(export (version E))"), StartsWith("a:1: this is a KiCad netlist"));
    EXPECT_THAT(kind_refusal("(session a)"), StartsWith("a:1: this is a Specctra session"));
    EXPECT_THAT(kind_refusal("\xd0\xcf\x11\xe0\xa1\xb1"), StartsWith("a:1: this is a binary file"));
    EXPECT_THAT(kind_refusal("PK\x03\x04"), StartsWith("a:1: not a text file"));
    EXPECT_THAT(kind_refusal(" # nothing"), StartsWith("a:1: the file is empty"));
    EXPECT_EQ(kind_refusal("# cut\npcb a)"),
              "a:2: not a design: it starts with 'pcb'; a board starts with '(pcb' or '(kicad_pcb' and a module with "
              "'mcm 1', and a list of pins is named in a description with a table [package]");
}

}  // namespace
}  // namespace weft

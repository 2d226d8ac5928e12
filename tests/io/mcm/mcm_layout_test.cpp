#include <gmock/gmock.h>

#include "io/mcm/layout.h"
#include "io/mcm/mcm.h"
#include "io/refusal.h"

namespace weft {
namespace {

const std::string head = "mcm 1\ngrid 21 21\n";

TEST(McmLayout, IsReadInAnyCaseAndWrittenBack) {
    const std::string text = head + "CHIP a 6 6 2 2 Locked\nio 0 0\nio 0 20 20 20 4\nroom 2 2 18 18\nstreet 6\n";
    const LaidOutModule design = parse_laid_out_module(text, "m");
    EXPECT_EQ(format_layout(design.layout),
              "room 2 2 18 18\nstreet 6\nchip a 2 2 6 6 locked\nio 0 0\nio 0 20 20 20 4\n");
    EXPECT_EQ(parse_module(text, "m"), parse_module(head, "m"));
}

TEST(McmLayout, BadLinesAreNamed) {
    for (const auto& [lines, message] : std::vector<std::pair<std::string, std::string>>{
             {"chip a 2 2 6 6\nchip b 6 6 8 8", "m:4: chip 'b' overlaps chip 'a' (see line 3)"},
             {"chip a 2 2 4 4\nchip a 6 6 8 8", "m:4: chip 'a' has the name of chip 'a' (see line 3)"},
             {"chip a 2 2 5 6", "m:3: the corner (5, 6) is no site: x and y must be even"},
             {"chip a 2 2 4 4 fixed", "m:3: expected 'locked' or the line's end, found 'fixed'"},
             {"io 0 22", "m:3: the corner (0, 22) is off the grid"},
             {"io 0 0 8 8 0", "m:3: the pitch must be even and from 2 to 65536, not 0"},
             {"street 2\nstreet 4", "m:4: a second 'street' line (see line 3)"}}) {
        const std::string text = head + lines;
        EXPECT_EQ(refusal_of([&] { parse_module(text, "m"); }), message);
    }
}

}  // namespace
}  // namespace weft

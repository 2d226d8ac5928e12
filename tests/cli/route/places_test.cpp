#include <nlohmann/json.hpp>

#include "io/files.h"
#include "io/kicad/kicad_sample.h"
#include "io/specctra/sample.h"
#include "support/command_test.h"

namespace weft {
namespace {

using testing::HasSubstr;

class Places : public CommandTest {
public:
    std::string board = folder.add("a.kicad_pcb", pcb::KicadSample{.items = pcb::two_pads()}.text());
};

TEST_F(Places, MessagesHaveKicadsAndReportsKeepYUpwards) {
    weft({"check", board});
    EXPECT_THAT(out, HasSubstr("at (2.000, 5.000) to"));
    weft({"check", board, "--json"});
    EXPECT_EQ(nlohmann::json::parse(out)["open"][0]["from"][1], -5);
    weft({"draw", board, "-o", folder / "a.svg"});
    EXPECT_THAT(read_file(folder / "a.svg"), testing::Not(HasSubstr(">-10<")));
}

TEST_F(Places, ASpecctraDesignHasKicadsOnlyIfItCameFromThere) {
    pcb::Sample sample{.network = "(net A (pins R1-1 R1-2))"};
    weft({"check", folder.add("a.dsn", sample.text())});
    EXPECT_THAT(out, HasSubstr(", 5.000)"));
    sample.header += R"((parser (host_cad "KiCad's Pcbnew")))";
    weft({"check", folder.add("a.dsn", sample.text())});
    EXPECT_THAT(out, HasSubstr(", -5.000)"));
}

TEST_F(Places, EachVersionOfARulesFileKeepsItsOwn) {
    const auto check_under = [&](const std::string& rules) {
        return weft({"check", board, "--rules", folder.add("r", rules)});
    };
    EXPECT_EQ(check_under("rules 1\nno_vias 4 -2 6 -4"), 1);
    EXPECT_EQ(check_under("rules 2\nno_vias 4 2 6 4"), 1);
    EXPECT_EQ(check_under("rules 2\nno_vias 4 -2 6 -4"), 2);
    EXPECT_EQ(check_under("rules 1\nno_vias 4 2 6 4"), 2);
    EXPECT_THAT(err, HasSubstr("'rules 2' takes it as KiCad shows it"));
}

}  // namespace
}  // namespace weft

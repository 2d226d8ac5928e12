#include <nlohmann/json.hpp>

#include "io/files.h"
#include "io/kicad/kicad_sample.h"
#include "support/command_test.h"
#include "support/logic_board.h"

namespace weft {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class PlaceCommand : public CommandTest {
public:
    std::string board = folder.add("in.kicad_pcb", logic_board(4).kicad);
    std::string placed = folder / "placed.kicad_pcb";
};

TEST_F(PlaceCommand, ShortensABoardThatThenRoutesCompletely) {
    ASSERT_EQ(weft({"place", board, "-o", placed, "--effort", "fast", "--report", folder / "r.json"}), 0) << err;
    const auto report = nlohmann::json::parse(read_file(folder / "r.json"));
    EXPECT_LT(report["spanning_length"], 0.9 * report["spanning_length_before"].get<double>());
    EXPECT_EQ(report["stayed"], nlohmann::json::array({"J1"}));
    EXPECT_EQ(weft({"route", placed, "-o", folder / "routed.kicad_pcb"}), 0) << err;
}

TEST_F(PlaceCommand, WritesTheSameBytesOnAnyThreadCount) {
    ASSERT_EQ(weft({"place", board, "-o", placed, "--effort", "fast", "--threads", "1"}), 0);
    ASSERT_EQ(weft({"place", board, "-o", folder / "b.kicad_pcb", "--effort", "fast", "--threads", "7"}), 0);
    EXPECT_TRUE(read_file(placed) == read_file(folder / "b.kicad_pcb"));
}

TEST_F(PlaceCommand, PartsWithTracksStayUnlessTheseAreDropped) {
    const std::string routed = folder / "routed.kicad_pcb";
    ASSERT_EQ(weft({"route", board, "-o", routed}), 0) << err;
    ASSERT_EQ(weft({"place", routed, "-o", placed, "--effort", "fast"}), 0) << err;
    EXPECT_THAT(err, HasSubstr("these stay because tracks end on them"));
    EXPECT_TRUE(read_file(placed) == read_file(routed));
    ASSERT_EQ(weft({"place", routed, "-o", placed, "--effort", "fast", "--unroute"}), 0) << err;
    EXPECT_THAT(err, HasSubstr("moved 8 of 9 parts"));
    EXPECT_THAT(read_file(placed), testing::Not(HasSubstr("(segment")));
}

TEST_F(PlaceCommand, NamesThePartAndItsLineWhenThereIsNoRoomAndWritesNothing) {
    std::string text = read_file(board);
    text.replace(text.find("(gr_rect"), std::string::npos,
                 "(gr_rect (start 0 0) (end 9 40) (layer \"Edge.Cuts\") (width 0.1)))");
    folder.add("in.kicad_pcb", text);
    EXPECT_THAT(refusal({"place", board, "-o", placed}),
                testing::ContainsRegex("in.kicad_pcb:[0-9]+: no room for .U1."));
    EXPECT_THAT(folder.names(), ElementsAre("in.kicad_pcb"));
}

TEST_F(PlaceCommand, WarnsOfFixedPartsThatOverlapAndOfASmallPour) {
    const auto header = [](const std::string& name, const std::string& at, const std::string& net) {
        return R"((footprint "x" (layer "F.Cu") (at )" + at + R"() (fp_text reference )" + name +
               R"( (at 0 0) (layer "F.SilkS")) (pad "1" smd rect (at 0 0) (size 1 1) (layers "F.Cu") (net )" + net +
               ")))";
    };
    const pcb::KicadSample sample{
        header("J1", "5 5", "1 A") + header("J2", "5.9 5", "2 B") +
        R"((zone (net 1) (net_name A) (layer "F.Cu") (polygon (pts (xy 1 1) (xy 3 1) (xy 3 3)))))"};
    ASSERT_EQ(weft({"place", folder.add("in.kicad_pcb", sample.text()), "-o", placed}), 0) << err;
    EXPECT_THAT(err, HasSubstr("as they did in the design: J1, J2"));
    EXPECT_THAT(err, HasSubstr("stay where they are: A"));
}

TEST_F(PlaceCommand, RefusesAnOutputOfAnotherFormatOrOverItsInput) {
    EXPECT_THAT(refusal({"place", board, "-o", folder / "a.ses"}), HasSubstr("written as .kicad_pcb"));
    EXPECT_THAT(refusal({"place", board, "-o", board}), HasSubstr("would replace"));
}

}  // namespace
}  // namespace weft

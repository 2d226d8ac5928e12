#include "geom/region.h"
#include "io/files.h"
#include "io/kicad/kicad_sample.h"
#include "support/command_test.h"

namespace weft {
namespace {

TEST_F(CommandTest, APartTakesItsOwnPourAlongAndLeavesTheBoards) {
    const std::string items =
        R"((footprint "x" (layer "F.Cu") (at 17 7) (fp_text reference "U1" (at 0 0) (layer "F.SilkS"))
          (pad "1" smd rect (at 0 0) (size 2 2) (layers "F.Cu") (net 1 "A"))
          (pad "2" smd rect (at -2 0) (size 1 1) (layers "F.Cu") (net 2 "B")))
        (footprint "y" locked (layer "F.Cu") (at 2 3) (pad "1" smd rect (at 0 0) (size 1 1) (layers "F.Cu") (net 2 "B")))
        (zone (net 1) (net_name "A") (layer "F.Cu") (polygon (pts (xy 15.8 5) (xy 19 5) (xy 19 9) (xy 15.8 9))))
        (zone (net 1) (net_name "A") (layer "B.Cu") (polygon (pts (xy 0 0) (xy 20 0) (xy 20 10) (xy 0 10)))))";
    const std::string placed = folder / "placed.kicad_pcb";
    ASSERT_EQ(weft({"place", folder.add("a.kicad_pcb", pcb::KicadSample{items}.text()), "-o", placed}), 0) << err;
    EXPECT_THAT(err, testing::Not(testing::HasSubstr("pours")));
    const pcb::Board board = pcb::parse_kicad_board(read_file(placed), placed, {}).board;
    EXPECT_LT(board.pads[0].at.x, 10 * pcb::millimetre);
    EXPECT_TRUE(pcb::Region(board.planes[0].area.figure).is_near(board.pads[0].at, 0));
    EXPECT_FALSE(pcb::Region(board.planes[0].area.figure).is_near(board.pads[1].at, 0));
    EXPECT_THAT(read_file(placed), testing::HasSubstr("(xy 0 0) (xy 20 0) (xy 20 10) (xy 0 10)"));
}

}  // namespace
}  // namespace weft

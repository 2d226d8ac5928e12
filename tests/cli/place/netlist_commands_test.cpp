#include <regex>

#include "io/files.h"
#include "io/kicad/netlist/netlist.h"
#include "support/command_test.h"

namespace weft {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class FromANetlist : public CommandTest {
public:
    void expect_factory_files(const std::string& last_layer) {
        ASSERT_EQ(weft({"route", board, "-o", board}), 0) << err;
        ASSERT_EQ(weft({"export", board, "--gerber", folder / "fab"}), 0) << err;
        EXPECT_THAT(read_file(folder / ("fab/copper-" + last_layer + ".gbr")), HasSubstr("Bot"));
        EXPECT_THAT(read_file(folder / "fab/netlist.ipc"), AllOf(HasSubstr("/DISCHARGE"), HasSubstr("U1")));
    }

    std::string datasets = WEFT_SOURCE_DIR "/datasets/";
    std::string netlist = datasets + "blinker/blinker.net";
    std::string board = folder / "board.kicad_pcb";
};

TEST_F(FromANetlist, PlaceRouteAndExportGiveFactoryFiles) {
    ASSERT_EQ(weft({"place", netlist, "-o", board}), 0) << err;
    expect_factory_files("2");
}

TEST_F(FromANetlist, TheOptionsSetOutlineAndLayers) {
    ASSERT_EQ(weft({"place", netlist, "-o", board, "--outline", "30x12.5", "--layers", "4"}), 0) << err;
    EXPECT_THAT(read_file(board), HasSubstr("(gr_rect (start 20 20) (end 50 32.5)"));
    expect_factory_files("4");
}

TEST_F(FromANetlist, RefiningPlacesItToo) {
    ASSERT_EQ(weft({"place", netlist, "-o", board, "--refine"}), 0) << err;
    expect_factory_files("2");
}

TEST_F(FromANetlist, ABoardWithItsPartsInAHeapGoesTheSameWay) {
    const std::string beside = pcb::board_from_netlist({netlist, read_file(netlist)}, {}).text;
    const std::string piled =
        std::regex_replace(beside, std::regex(R"((\(footprint \S+) \(at [^)]*\))"), "$1 (at 28 27)");
    ASSERT_NE(piled, beside);
    for (const std::string& heap : {beside, piled}) {
        ASSERT_EQ(weft({"place", folder.add("heap.kicad_pcb", heap), "-o", board}), 0) << err;
        expect_factory_files("2");
    }
}

TEST_F(FromANetlist, AMissingFootprintIsNamedAndNothingIsWritten) {
    const std::string alone = folder.add("a.net", read_file(netlist));
    EXPECT_THAT(refusal({"place", alone, "-o", board}),
                HasSubstr("a.net:3: the footprint 'Blinker:Chip_0805' of part 'C1' is missing"));
    EXPECT_THAT(err, HasSubstr("also missing: 'Blinker:SO-8' of part 'U1'"));
    EXPECT_THAT(folder.names(), ElementsAre("a.net"));
}

TEST_F(FromANetlist, FootprintsMayLieElsewhere) {
    const std::string moved = std::regex_replace(read_file(netlist), std::regex("Blinker:"), "parts:");
    EXPECT_EQ(weft({"place", "--footprints", datasets + "blinker", folder.add("a.net", moved), "-o", board}), 0) << err;
}

TEST_F(FromANetlist, APartTooLargeForTheOutlineIsNamedAtItsLine) {
    EXPECT_THAT(refusal({"place", netlist, "-o", board, "--outline", "100x4"}),
                HasSubstr("blinker.net:23: no room for 'U1'"));
    EXPECT_THAT(folder.names(), ElementsAre());
}

TEST_F(FromANetlist, APartWithoutAPlaceCannotBeLocked) {
    EXPECT_THAT(refusal({"place", netlist, "-o", board, "--rules", folder.add("a.rules", "rules 1\nlock J1\n")}),
                HasSubstr("cannot lock 'J1'"));
}

TEST_F(FromANetlist, BadOptionsAreRefused) {
    for (const char* size : {"30", "30x", "x30", "0x30", "30x20x10", "nanx20", "30,5x20"})
        EXPECT_THAT(refusal({"place", netlist, "-o", board, "--outline", size}), HasSubstr("such as 50x37.5")) << size;
    EXPECT_THAT(refusal({"place", netlist, "-o", board, "--layers", "3"}), HasSubstr("even number"));
    EXPECT_THAT(refusal({"place", datasets + "pairs-and-bus.kicad_pcb", "-o", board, "--layers", "4"}),
                HasSubstr("for a KiCad netlist"));
}

}  // namespace
}  // namespace weft

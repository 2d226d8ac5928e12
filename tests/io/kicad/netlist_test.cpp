#include "io/kicad/netlist/netlist.h"

#include <gmock/gmock.h>

#include <filesystem>

#include "io/kicad/assembly/assembly.h"
#include "io/kicad/kicad.h"
#include "io/refusal.h"
#include "support/scratch_folder.h"

namespace weft::pcb {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

constexpr std::string_view two_pads = R"x(
  (pad "1" smd rect (at -1 0) (size 1 1) (layers "F.Cu") (tstamp 11111111-1111-4111-8111-111111111111))
  (pad "2" smd rect (at 1 0) (size 1 1) (layers "F.Cu")))x";

class KicadNetlist : public testing::Test {
public:
    KicadNetlist() { add_footprint("Own.pretty", "R"); }

    void add_footprint(const std::string& library, const std::string& name, const std::string& items = "",
                       const std::string& version = "20211014") const {
        std::filesystem::create_directories(folder / library);
        folder.add(library + "/" + name + ".kicad_mod",
                   "(footprint x (version " + version + ") (layer F.Cu) " + items + std::string(two_pads) + ")\n");
    }

    std::string netlist() const {
        return "(export (version E) (components\n"
               "(comp (ref R1) (value 1k) (footprint Own:R) (sheetpath (tstamps /a/)) (tstamps b))\n" +
               second + ")\n(nets (net (code 1) (name A) (node (ref R1) (pin 1)) (node (ref R2) (pin 2)))\n" + nets +
               "))\n";
    }
    void use(const std::string& footprint) { second = "(comp (ref R2) (footprint " + footprint + "))"; }

    NewBoard board() const { return board_from_netlist({folder / "a.net", netlist()}, options); }
    Design design() const { return parse_kicad_board(board().text, "a"); }
    placing::Assembly assembly() const { return read_kicad_assembly(board().text, "a", design()); }
    std::string refusal() const {
        return refusal_of([&] { board(); });
    }

    ScratchFolder folder;
    std::string second = "(comp (ref R2) (footprint Own:R))";
    std::string nets;
    NewBoardOptions options;
};

TEST_F(KicadNetlist, PartsGetTheirNamesNetsAndSymbols) {
    const placing::Assembly made = assembly();
    ASSERT_EQ(made.parts.size(), 2U);
    EXPECT_EQ(made.parts[0].name, "R1");
    EXPECT_EQ(made.parts[0].value, "1k");
    EXPECT_EQ(made.nets.at(index(made.parts[0].pins[0].net)).name, "A");
    EXPECT_EQ(made.parts[1].pins[1].net, made.parts[0].pins[0].net);
    EXPECT_EQ(made.parts[1].pins[0].net, no_net);
    EXPECT_THAT(board().text, AllOf(HasSubstr("(path \"/a/b\")"), Not(HasSubstr("11111111-"))));
    EXPECT_THAT(board().lines, ElementsAre(2, 3));
}

TEST_F(KicadNetlist, TheBoardHasTheSizeAndLayersAskedForAndThePartsLieBesideIt) {
    options.size = Vec{30 * millimetre, 20 * millimetre};
    options.layers = 4;
    const Box box = design().board.area.box();
    EXPECT_EQ(box.high - box.low, *options.size);
    EXPECT_EQ(design().board.layers.size(), 4U);
    for (const placing::Part& part : assembly().parts) EXPECT_GT(part.pose.at.x, box.high.x);
}

TEST_F(KicadNetlist, AMissingFootprintIsNamedWithItsPart) {
    use("Own:C");
    EXPECT_THAT(refusal(), AllOf(HasSubstr("a.net:3: the footprint 'Own:C' of part 'R2' is missing"),
                                 HasSubstr("Own.pretty/C.kicad_mod")));
    use("Other:R");
    EXPECT_THAT(refusal(), HasSubstr("no library is called 'Other'"));
    use("");
    EXPECT_THAT(refusal(), HasSubstr("a.net:3: part 'R2' has no footprint"));
}

TEST_F(KicadNetlist, AGivenFolderComesBeforeTheTableAndThatBeforeTheProjectsFolder) {
    add_footprint("listed", "R", "(descr listed)");
    folder.add("fp-lib-table", "(fp_lib_table (lib (name Own) (type KiCad) (uri \"${KIPRJMOD}/listed\")))");
    EXPECT_THAT(board().text, HasSubstr("(descr listed)"));
    add_footprint("given/Own.pretty", "R", "(descr given)");
    for (const char* given : {"given", "given/Own.pretty/"}) {
        options.footprints = {folder / given};
        EXPECT_THAT(board().text, HasSubstr("(descr given)"));
    }
    options.footprints = {folder / "none"};
    EXPECT_THAT(refusal(), HasSubstr("no such folder"));
}

TEST_F(KicadNetlist, APinWithoutAPadIsAnErrorOnlyIfItIsConnected) {
    nets = "(net (code 2) (name B) (node (ref R2) (pin 3)))";
    EXPECT_THAT(board().warnings, ElementsAre(HasSubstr("part 'R2' has a pin '3'")));
    nets = "(net (code 2) (name B) (node (ref R2) (pin 3)) (node (ref R1) (pin 2)))";
    EXPECT_THAT(refusal(), HasSubstr("a.net:5: part 'R2' has a pin '3'"));
}

TEST_F(KicadNetlist, ContradictionsAreRefused) {
    nets = "(net (code 2) (name B) (node (ref R1) (pin 1)))";
    EXPECT_THAT(refusal(), HasSubstr("pin '1' of part 'R1' is in two nets, 'A' and 'B'"));
    nets = "(net (code 2) (name B) (node (ref R3) (pin 1)))";
    EXPECT_THAT(refusal(), HasSubstr("names part 'R3', which the netlist lacks"));
    second = "(comp (ref R1) (footprint Own:R))";
    EXPECT_THAT(refusal(), HasSubstr("two parts are called 'R1'"));
}

TEST_F(KicadNetlist, APartThatIsNotForTheBoardIsLeftOut) {
    second = "(comp (ref R2) (property (name exclude_from_board)))";
    EXPECT_EQ(assembly().parts.size(), 1U);
}

TEST_F(KicadNetlist, AFaultInAFootprintIsFoundInItsOwnFile) {
    add_footprint("Own.pretty", "C", "\n(pad 3 smd rect (at 0 x) (size 1 1) (layers F.Cu))");
    use("Own:C");
    EXPECT_THAT(refusal(), HasSubstr("C.kicad_mod:2: "));
}

TEST_F(KicadNetlist, AnArcOfKicad5GetsItsThreePoints) {
    add_footprint("Own.pretty", "C", "(fp_arc (start 0 0) (end 2 0) (angle 180) (layer F.SilkS) (width 0.1))", "4");
    use("Own:C");
    EXPECT_THAT(board().text, HasSubstr("(fp_arc (start 2 0) (mid 0 2) (end -2 0) (layer F.SilkS)"));
}

TEST_F(KicadNetlist, TheBoardIsAsNewAsItsNewestFootprint) {
    add_footprint("Own.pretty", "C", "(property \"Reference\" \"REF**\" (at 0 0 0) (layer \"F.SilkS\"))", "20241229");
    use("Own:C");
    EXPECT_THAT(board().text, AllOf(HasSubstr("(kicad_pcb (version 20241229)"), HasSubstr("(2 \"B.Cu\" signal)"),
                                    HasSubstr("(property \"Reference\" \"R2\"")));
}

TEST_F(KicadNetlist, AFootprintSavedFromALockedPartIsFree) {
    add_footprint("Own.pretty", "R", "locked (at 7 7 90) (locked yes) (status 40000)");
    EXPECT_EQ(assembly().parts[0].hold, placing::Hold::none);
}

TEST_F(KicadNetlist, NamesStayText) {
    nets = R"x((net (code 2) (name "B\") (\\µ") (node (ref R1) (pin 2))))x";
    const placing::Assembly made = assembly();
    EXPECT_EQ(made.nets.at(index(made.parts[0].pins[1].net)).name, "B\") (\\µ");
}

TEST_F(KicadNetlist, AFileSavedOnWindowsGivesTheSameBoard) {
    std::string saved = "\xef\xbb\xbf";
    for (const char c : netlist()) saved += c == '\n' ? "\r\n" : std::string{c};
    EXPECT_TRUE(is_kicad_netlist(saved));
    EXPECT_EQ(board_from_netlist({folder / "a.net", saved}, options).text, board().text);
}

}  // namespace
}  // namespace weft::pcb

#include <cstdlib>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>

#include "io/files.h"
#include "support/command_test.h"
#include "support/full_disk.h"

namespace weft {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

/// Net A runs from (2, 10) to (18, 10) on top, and net B from (10, 2) to (10, 18), passing under it.
std::string exported_design_with(const std::string& pad_shapes, const std::string& structure = "") {
    return R"((pcb crossing (resolution um 10) (unit um)
  (structure (layer top (type signal)) (layer bottom (type signal)) (boundary (rect pcb 0 0 20000 20000))
    (via "Via[0-1]_600:300_um") (rule (width 200) (clearance 200)) )" +
           structure + R"()
  (placement (component part (place U1 10000 10000 front 0)))
  (library
    (image part (pin pad 1 -8000 0) (pin pad (rotate 30) 2 8000 0) (pin pad 3 0 -8000) (pin pad 4 0 8000))
    (padstack pad )" +
           pad_shapes + R"()
    (padstack "Via[0-1]_600:300_um" (shape (circle top 600)) (shape (circle bottom 600))))
  (network (net A (pins U1-1 U1-2)) (net B (pins U1-3 U1-4)))))";
}

constexpr const char* surface_pad = "(shape (polygon top 200 -400 -400 400 -400 400 400 -400 400))";
constexpr const char* net_a = "(net A (wire (path top 200 2000 10000 18000 10000)))";
constexpr const char* net_b = R"((net B (wire (path top 200 10000 2000 10000 8000))
  (via "Via[0-1]_600:300_um" 10000 8000) (wire (path bottom 200 10000 8000 10000 12000))
  (via "Via[0-1]_600:300_um" 10000 12000) (wire (path top 200 10000 12000 10000 18000))))";

class Export : public CommandTest {
public:
    std::string session_with(const std::string& nets) const {
        return folder.add("given.ses", "(session given (routes (resolution um 1) (network_out " + nets + ")))");
    }

    int run(const std::vector<std::string>& options = {}) {
        std::vector<std::string> arguments{"export", design, routes, "--gerber", output};
        arguments.insert(arguments.end(), options.begin(), options.end());
        return weft(arguments);
    }

    void route_module(const std::string& text) {
        design = folder.add("module.mcm", text);
        routes = folder / "module.wires";
        ASSERT_EQ(weft({"route", design, "-o", routes}), 0) << err;
    }

    std::set<std::string> written() const {
        std::set<std::string> names;
        for (const auto& entry : fs::directory_iterator(output)) names.insert(entry.path().filename());
        return names;
    }

    void edit(const std::string& name, const std::string& old_text, const std::string& new_text) const {
        std::string text = read_file(output / name);
        write_file(output / name, text.replace(text.find(old_text), old_text.size(), new_text));
    }

    /// What gerbv says as it renders each file.
    std::string complaints() const {
        std::string said;
        for (const std::string& name : written()) {
            if (name == "netlist.ipc" || name == "job.gbrjob") continue;
            const std::string call = "gerbv -x png -D 300 -o '" + folder / "layer.png" + "' '" +
                                     (output / name).string() + "' >'" + folder / "said" + "' 2>&1";
            if (std::system(call.c_str()) != 0) said += "gerbv failed: ";
            said += read_file(folder / "said");
        }
        return said;
    }

    std::string design = folder.add("board.dsn", exported_design_with(surface_pad));
    std::string routes = session_with(std::string(net_a) + net_b);
    fs::path output = folder / "fab/out";
};

TEST_F(Export, ABoardBecomesFilesThatMatchItsNetlist) {
    EXPECT_EQ(run(), 0) << err << out;
    EXPECT_THAT(out, HasSubstr("2 copper layers, 2 holes along 4.0 mm\nthe artwork matches the netlist\n"));
    EXPECT_THAT(written(), ElementsAre("copper-1.gbr", "copper-2.gbr", "job.gbrjob", "mask-bottom.gbr", "mask-top.gbr",
                                       "netlist.ipc", "outline.gbr", "paste-top.gbr", "plated-1-2.drl"));
    EXPECT_THAT(read_file(output / "plated-1-2.drl"), HasSubstr("T01C0.3\n"));
    EXPECT_EQ(complaints(), "");
}

TEST_F(Export, TheCheckFindsAGapOfOneNanometre) {
    ASSERT_EQ(run(), 0);
    edit("copper-1.gbr", "X18000000Y10000000D01*", "X5000000D01*X5200000D02*X18000000D01*");
    EXPECT_EQ(run({"--check-only"}), 0) << out;
    edit("copper-1.gbr", "X5200000D02", "X5200001D02");
    EXPECT_EQ(run({"--check-only"}), 1);
    EXPECT_EQ(out,
              "open: net A from U1-1 at (2.000, 10.000) to U1-2 at (18.000, 10.000)\n"
              "the artwork differs from the netlist in 1 place\n");
}

TEST_F(Export, TheCheckFindsAMissingOrUnplatedHole) {
    for (const auto& [from, to] : {std::pair{"X10.0Y8.0\n", ""}, {"FileFunction,Plated", "FileFunction,NonPlated"}}) {
        ASSERT_EQ(run(), 0);
        edit("plated-1-2.drl", from, to);
        EXPECT_EQ(run({"--check-only"}), 1);
        EXPECT_THAT(out, HasSubstr("open: net B from U1-3"));
    }
}

TEST_F(Export, TheCheckFindsAShortByCopperOrByAHole) {
    for (const auto& [file, end, planted] :
         {std::tuple{"copper-1.gbr", "M02*", "X10000000Y8000000D02*Y10000000D01*M02*"},
          {"plated-1-2.drl", "M30", "X10.0Y10.0\nM30"}}) {
        ASSERT_EQ(run(), 0);
        edit(file, end, planted);
        EXPECT_EQ(run({"--check-only"}), 1);
        EXPECT_THAT(out, testing::MatchesRegex("short: U1-. at [^\n]* of net A is joined to U1-. at [^\n]* of net B\n"
                                               "the artwork differs from the netlist in 1 place\n"));
    }
}

TEST_F(Export, TheCheckFindsAPadWithoutCopper) {
    routes = session_with(net_b);
    ASSERT_EQ(run(), 1);
    EXPECT_THAT(out, HasSubstr("open: net A"));
    edit("copper-1.gbr", "X2000000Y10000000D03*", "");
    EXPECT_EQ(run({"--check-only"}), 1);
    EXPECT_THAT(out, HasSubstr("no copper: U1-1 at (2.000, 10.000) of net A"));
}

TEST_F(Export, TheCheckIgnoresNetAttributes) {
    ASSERT_EQ(run(), 0);
    edit("copper-1.gbr", "TO.N,A", "TO.N,B");
    EXPECT_EQ(run({"--check-only"}), 0) << out;
}

TEST_F(Export, APlaneIsPouredRoundOtherNets) {
    design = folder.add("board.dsn", exported_design_with(surface_pad, "(plane A (rect top 500 500 19500 19500))"));
    routes = session_with(net_b);
    EXPECT_EQ(run(), 0) << out;
    EXPECT_THAT(err, HasSubstr("does not tell how to fill 1 plane"));
    EXPECT_EQ(complaints(), "");
}

TEST_F(Export, IllegalWiresAreRefused) {
    routes = session_with(std::string(net_a) + "(net B (wire (path top 200 10000 2000 10000 18000)))");
    EXPECT_EQ(run(), 2);
    EXPECT_THAT(err, HasSubstr("given.ses: illegal wires are not exported: short"));
    design = folder.add("module.mcm", "mcm 1\ngrid 9 9\nnet a 0 0 top 4 0 top\n");
    routes = folder.add("module.wires", "wires 1\nwire a 0 0 0 4 0 0\n");
    EXPECT_EQ(run(), 2);
    EXPECT_THAT(err, HasSubstr("module.wires: illegal wires are not exported: net a"));
    EXPECT_FALSE(fs::exists(output));
}

TEST_F(Export, HolesOfUnknownSizeAreOmittedOnlyOnRequest) {
    design = folder.add("board.dsn", exported_design_with("(shape (circle signal 1000))"));
    routes = session_with(
        std::string("(net A (wire (path bottom 200 2000 10000 2000 19200 18000 19200 18000 10000)))") + net_b);
    EXPECT_EQ(run(), 2);
    EXPECT_THAT(err, HasSubstr("does not tell the holes of 4 pads (U1-1, U1-2, U1-3, U1-4)"));
    EXPECT_FALSE(fs::exists(output));
    EXPECT_EQ(run({"--omit-unknown-holes"}), 0) << err << out;
    EXPECT_THAT(err, HasSubstr("warning: no drill file has the holes of 4 pads"));
    EXPECT_THAT(out, HasSubstr("once the omitted holes are drilled"));
    EXPECT_THAT(written(), testing::Contains("plated-1-2-partial.drl"));
}

TEST_F(Export, AKicadBoardHasItsSlotsSpansUnplatedHolesAndText) {
    routes = design = folder.add("board.kicad_pcb", R"((kicad_pcb (version 20211014)
  (layers (0 "F.Cu" signal) (1 "In1.Cu" signal) (2 "In2.Cu" signal) (31 "B.Cu" signal) (44 "Edge.Cuts" user))
  (net 0 "") (net 1 "A")
  (footprint "part" (layer "F.Cu") (at 10 10) (fp_text reference "J1" (at 0 0) (layer "F.SilkS"))
    (pad "1" thru_hole oval (at -6 0) (size 3 2) (drill oval 2 1) (layers *.Cu) (net 1 "A"))
    (pad "2" smd roundrect (at 6 0 30) (size 2 1) (layers "F.Cu") (net 1 "A"))
    (pad "" np_thru_hole circle (at 0 6) (size 3 3) (drill 3) (layers *.Cu)))
  (gr_text "v1" (at 10 4) (layer "B.Cu") (effects (font (size 1 1) (thickness 0.15))))
  (gr_rect (start 0 0) (end 20 20) (layer "Edge.Cuts") (width 0.1))
  (gr_line (start 2 18) (end 6 18) (layer "Edge.Cuts") (width 0.1))
  (segment (start 4 10) (end 10 10) (width 0.25) (layer "In1.Cu") (net 1))
  (via blind (at 10 10) (size 0.8) (drill 0.4) (layers "F.Cu" "In1.Cu") (net 1))
  (segment (start 10 10) (end 16 10) (width 0.25) (layer "F.Cu") (net 1))))");
    EXPECT_EQ(run(), 0) << err << out;
    EXPECT_THAT(read_file(output / "copper-4.gbr"), testing::ContainsRegex("ADD[0-9]+C,0.15"));
    EXPECT_THAT(read_file(output / "outline.gbr"), HasSubstr("Y-18000000D01*"));
    EXPECT_THAT(read_file(output / "plated-1-4.drl"), HasSubstr("X3.5Y-10.0G85X4.5Y-10.0\n"));
    EXPECT_THAT(read_file(output / "plated-1-2.drl"), HasSubstr("Plated,1,2,Blind"));
    EXPECT_THAT(read_file(output / "unplated.drl"), HasSubstr("X10.0Y-16.0\n"));
    EXPECT_EQ(complaints(), "");
    edit("plated-1-2.drl", "Plated,1,2", "Plated,2,3");
    EXPECT_EQ(run({"--check-only"}), 1);
}

TEST_F(Export, AKicadBoardHasMaskPasteLegendAndAJobFile) {
    routes = design = folder.add("board.kicad_pcb", R"((kicad_pcb (version 20211014) (general (thickness 1.2))
  (layers (0 "F.Cu" signal) (31 "B.Cu" signal) (35 "F.Paste" user) (37 "F.SilkS" user) (38 "B.Mask" user)
    (39 "F.Mask" user) (44 "Edge.Cuts" user))
  (setup (pad_to_mask_clearance 0.1)) (net 0 "") (net 1 "A")
  (footprint "part" (layer "F.Cu") (at 10 10) (fp_text reference "J1" (at 0 3) (layer "F.SilkS")
      (effects (font (size 1 1) (thickness 0.12))))
    (pad "1" smd circle (at -6 0) (size 1 1) (layers "F.Cu" "F.Mask") (net 1 "A"))
    (pad "2" smd rect (at 6 0 30) (size 2 1) (layers "F.Cu" "F.Mask" "F.Paste") (net 1 "A")))
  (gr_rect (start 0 0) (end 20 20) (layer "Edge.Cuts") (width 0.1))
  (segment (start 4 10) (end 16 10) (width 0.25) (layer "F.Cu") (net 1))))");
    ASSERT_EQ(run(), 0) << err << out;
    EXPECT_THAT(written(),
                ElementsAre("copper-1.gbr", "copper-2.gbr", "job.gbrjob", "legend-top.gbr", "mask-bottom.gbr",
                            "mask-top.gbr", "netlist.ipc", "outline.gbr", "paste-top.gbr"));
    EXPECT_THAT(read_file(output / "mask-top.gbr"), testing::ContainsRegex("ADD[0-9]+C,1.20*\\*"));
    EXPECT_THAT(read_file(output / "paste-top.gbr"), testing::Not(HasSubstr("X4000000Y-10000000")));
    EXPECT_THAT(read_file(output / "legend-top.gbr"), testing::ContainsRegex("ADD[0-9]+C,0.12"));
    EXPECT_THAT(read_file(output / "netlist.ipc"), HasSubstr("R030 S2"));
    const auto job = nlohmann::json::parse(read_file(output / "job.gbrjob"));
    EXPECT_EQ(job["GeneralSpecs"]["BoardThickness"], 1.2);
    for (const auto& file : job["FilesAttributes"])
        EXPECT_THAT(written(), testing::Contains(file["Path"].get<std::string>()));
    EXPECT_EQ(job["FilesAttributes"].size(), 7);
    fs::remove(output / "mask-bottom.gbr");  // gerbv says that it is empty
    fs::remove(output / "copper-2.gbr");
    EXPECT_EQ(complaints(), "");
}

TEST_F(Export, AModuleMatchesItsNetlistUpToTheLargestSizesThatFit) {
    route_module(read_file(WEFT_SOURCE_DIR "/datasets/nine-chips.mcm"));
    EXPECT_EQ(run({"--pitch", "1", "--width", "0.99", "--via-size", "1.009", "--spacing", "0.0005"}), 0) << err << out;
    EXPECT_EQ(complaints(), "");
    EXPECT_EQ(run({"--pitch", "1", "--width", "0.99", "--via-size", "1.01"}), 2);
    EXPECT_THAT(err, HasSubstr("--via-size: 1.01 mm is not below 1.01 mm"));
    EXPECT_EQ(run({"--width", "0.2"}), 2);
    EXPECT_EQ(run({"--via-drill", "0.2"}), 2);
    EXPECT_EQ(run({"--pitch", "100"}), 2);
    EXPECT_THAT(err, HasSubstr("the files hold only 2500 mm"));
}

TEST_F(Export, AModuleFailsBelowItsLeastSpacing) {
    route_module(read_file(WEFT_SOURCE_DIR "/datasets/nine-chips.mcm"));
    EXPECT_EQ(run(), 0) << out;
    EXPECT_THAT(out, HasSubstr("least gap 0.05 mm, between "));
    EXPECT_EQ(run({"--spacing", "0.05"}), 0);
    EXPECT_EQ(run({"--spacing", "0.051", "--check-only"}), 1);
    EXPECT_EQ(run({"--via-size", "0.297"}), 1);
    EXPECT_THAT(out, testing::AllOf(HasSubstr("least gap 0.0015 mm"), HasSubstr("below the least spacing of 0.01 mm")));
}

TEST_F(Export, TheLeastGapIsThatOfTheCopperAndNotOfTheGrid) {
    const std::string module = "mcm 1\ngrid 21 21\nfixed 20 20\nfixed 20 20\nnet a 0 0 top 4 0 top\n";
    route_module(module);
    EXPECT_EQ(run({"--via-size", "0.297"}), 0) << out;
    EXPECT_THAT(out, HasSubstr("least gap above 0.4 mm"));
    route_module(module + "fixed 18 18\n");
    EXPECT_EQ(run(), 0) << out;
    EXPECT_THAT(
        out, HasSubstr("least gap 0.365685 mm, between a fixed site and a fixed site on layer 0 at (3.800, -3.800)"));
}

TEST_F(Export, AFileOfAnotherToolIsSetAsideAndAnEarlierExportReplaced) {
    make_folder(output);
    for (const char* name : {"outline.gbr", "netlist.ipc"}) write_file(output / name, "from another tool");
    ASSERT_EQ(run(), 0) << err;
    EXPECT_THAT(err, HasSubstr("outline.gbr holds work that this run did not start from"));
    ASSERT_EQ(run(), 0) << err;
    EXPECT_THAT(written(), ElementsAre("copper-1.gbr", "copper-2.gbr", "job.gbrjob", "mask-bottom.gbr", "mask-top.gbr",
                                       "netlist.ipc", "netlist.ipc.old", "outline.gbr", "outline.gbr.old",
                                       "paste-top.gbr", "plated-1-2.drl"));
    EXPECT_EQ(read_file(output / "outline.gbr.old"), "from another tool");
}

TEST_F(Export, OddNamesStayText) {
    route_module("mcm 1\ngrid 9 9\nnet a\"b,c*M02*% 0 0 top 4 4 top\nnet 電源 8 0 top 8 8 through\n");
    EXPECT_EQ(run(), 0) << err << out;
    EXPECT_THAT(read_file(output / "copper-1.gbr"), HasSubstr("TO.N,\\u96FB\\u6E90*"));
    EXPECT_THAT(read_file(output / "netlist.ipc"), HasSubstr("a\"b,c*M02*% "));
    EXPECT_EQ(complaints(), "");
}

TEST_F(Export, SizesAreForModulesOnly) {
    EXPECT_EQ(run({"--width", "0.1"}), 2);
    EXPECT_THAT(err, HasSubstr("--width: this option is for modules"));
    EXPECT_EQ(run({"--spacing", "0.1"}), 2);
}

TEST_F(Export, LayersOfAnEarlierExportGoAndOtherFilesStay) {
    ASSERT_EQ(run(), 0);
    fs::copy(output / "copper-1.gbr", output / "copper-3.gbr");
    fs::copy(output / "copper-1.gbr", output / "copper-1-old.gbr");
    fs::copy(output / "copper-1.gbr", output / "2024copper-1.gbr");
    fs::copy(output / "plated-1-2.drl", output / "plated-1-3.drl");
    write_file(output / "unplated.drl", "from another tool");
    EXPECT_EQ(run(), 0) << err;
    EXPECT_THAT(written(), ElementsAre("2024copper-1.gbr", "copper-1-old.gbr", "copper-1.gbr", "copper-2.gbr",
                                       "job.gbrjob", "mask-bottom.gbr", "mask-top.gbr", "netlist.ipc", "outline.gbr",
                                       "paste-top.gbr", "plated-1-2.drl", "unplated.drl"));
}

TEST_F(Export, AFullDiskLeavesTheEarlierFiles) {
    ASSERT_EQ(run(), 0);
    const std::set<std::string> before = written();
    routes = session_with(net_a);
    int status = 0;
    {
        const FullDisk full;
        status = run();
    }
    EXPECT_EQ(status, 3);
    EXPECT_EQ(written(), before);
    EXPECT_EQ(run({"--check-only"}), 0) << out;
}

TEST_F(Export, NoInputIsReplaced) {
    output = folder / "";
    design = folder.add("outline.gbr", exported_design_with(surface_pad));
    EXPECT_EQ(run(), 2);
    EXPECT_EQ(read_file(design), exported_design_with(surface_pad));
    output = design;
    EXPECT_EQ(run(), 2);
    EXPECT_THAT(err, HasSubstr("it is not a folder"));
}

}  // namespace
}  // namespace weft

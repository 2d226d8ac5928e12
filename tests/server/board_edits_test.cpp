#include <fmt/core.h>

#include "io/kicad/kicad_sample.h"
#include "server/bench_test.h"
#include "support/logic_board.h"

namespace weft::view {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

std::string part(const char* name, const char* at, const char* net) {
    return fmt::format(R"((footprint "x" (layer "F.Cu") (at {}) (fp_text reference "{}" (at 0 0) (layer "F.SilkS"))
        (pad "1" smd rect (at 0 0) (size 1 1) (layers "F.Cu") (net {}))))",
                       at, name, net);
}

/// Net A is open from left to right, and a track of net B stands across its way.
class BoardEdits : public BenchTest {
public:
    void SetUp() override { open({board}); }

    const std::string track = R"((segment (start 10 2) (end 10 8) (width 0.25) (layer "F.Cu") (net 2) (tstamp 1)))";
    std::string board =
        folder.add("b.kicad_pcb", pcb::KicadSample{part("R1", "2 5", "1 A") + part("R2", "18 5", "1 A") +
                                                   part("R3", "10 2", "2 B") + part("R4", "10 8", "2 B") + "\n" + track}
                                      .text());
};

TEST_F(BoardEdits, AWireThroughAnotherNetIsRefusedAndOneBelowItIsDrawn) {
    const std::string before = read_file(board);
    EXPECT_THAT(edit(R"({"op":"wire","reach":0.2,"points":[[2.2,-5,0],[18,-5.3,0]]})"),
                AllOf(StartsWith("refused"), HasSubstr("net B")));
    EXPECT_EQ(edit(R"({"op":"wire","reach":0.2,"points":[[2.2,-5,0],[6,-5,0],[14,-5,1],[18,-5.3,0]]})"), "draw a wire");
    EXPECT_EQ(figure("vias"), 2);
    EXPECT_NE(saved(), before);
    EXPECT_EQ(weft({"check", board}), 0) << out;
    call("undo");
    EXPECT_EQ(saved(), before);
}

TEST_F(BoardEdits, TheRouterOffersTheRestOfTheWay) {
    EXPECT_EQ(edit(R"({"op":"wire","offer":true,"reach":0.2,"points":[[2,-5,0],[5,-8,0]]})"), "draw a wire");
    EXPECT_THAT(saved(), HasSubstr("(start 2 5) (end 5 8)"));
    EXPECT_EQ(weft({"check", board}), 0) << out;
}

TEST_F(BoardEdits, AViaIsJudgedToo) {
    EXPECT_EQ(edit(R"({"op":"via","at":[10.05,-5],"reach":0.2})"), "add a via");
    EXPECT_THAT(edit(R"({"op":"via","at":[10.4,-6.5],"reach":0.1,"net":0})"), StartsWith("refused"));
    EXPECT_THAT(edit(R"({"op":"via","at":[5,-8],"reach":0.1,"net":0})"), HasSubstr("would join no copper"));
    EXPECT_EQ(figure("vias"), 1);
}

TEST_F(BoardEdits, DeletingATrackOfTheDesignChangesNothingElse) {
    std::string expected = read_file(board);
    expected.erase(expected.find("\n(segment"), track.size() + 1);
    EXPECT_EQ(edit(to_text({{"op", "delete"}, {"keys", wires_of(1)}})), "delete 1 wire");
    EXPECT_EQ(saved(), expected);
}

TEST_F(BoardEdits, AChangeByAnotherProgramIsNeverReplacedAndLocksOutlastIt) {
    edit(R"({"op":"lock","locked":true,"nets":[1]})");
    saved();
    const std::string changed = read_file(board) + "\n";
    folder.add("b.kicad_pcb", changed);
    for (int again = 0; again < 2; ++again)
        EXPECT_THAT(call("save")["message"], StartsWith("saved " + folder / "b-new.kicad_pcb;"));
    EXPECT_EQ(read_file(board), changed);
    open({board});
    EXPECT_EQ(call("net", R"({"net":1})")["locked"], true);
    EXPECT_EQ(saved(), changed);
}

TEST_F(BoardEdits, AnOutputThatWasChangedBetweenTwoRunsStays) {
    const Files files{board, "", "", folder / "out.kicad_pcb"};
    open(files);
    run("{}");
    saved();
    open(files);
    edit(R"({"op":"delete","nets":[1]})");
    const std::string ours = saved();
    ASSERT_EQ(read_file(files.output), ours);
    folder.add("out.kicad_pcb", ours + "\n");
    for (int again = 0; again < 2; ++again) {
        open(files);
        EXPECT_EQ(bench->status().output, folder / "out-new.kicad_pcb");
        EXPECT_EQ(saved(), ours);
    }
    EXPECT_EQ(read_file(files.output), ours + "\n");
}

TEST_F(BoardEdits, ARoutedOutputThatWasNotOpenedIsNamedAndStays) {
    const std::string output = folder / "out.kicad_pcb";
    ASSERT_EQ(weft({"route", board, "-o", output}), 0);
    const std::string routed = read_file(output);
    open({board, "", "", output});
    EXPECT_THAT(bench->status().warnings, testing::Contains(HasSubstr("holds work that was not opened")));
    edit(R"({"op":"delete","nets":[1]})");
    open({board, "", "", output});
    EXPECT_NE(saved(), routed);
    EXPECT_EQ(read_file(output), routed);
}

TEST_F(BoardEdits, UnsavedEditsOfABoardThatHasChangedAreSavedBesideItAtTheEnd) {
    run("{}");
    EXPECT_THAT(bench->leave(), HasSubstr("the same command goes on with them"));
    const std::string changed = read_file(board) + "\n";
    folder.add("b.kicad_pcb", changed);
    EXPECT_THAT(bench->leave(), HasSubstr("b-new.kicad_pcb"));
    EXPECT_EQ(read_file(board), changed);
    EXPECT_EQ(weft({"check", folder / "b-new.kicad_pcb"}), 0) << out;
}

TEST_F(BoardEdits, APartMovesWhereItFitsAndPushesLooseWiresAway) {
    EXPECT_THAT(edit(R"({"op":"move","part":0,"by":[8,3],"turns":0})"), HasSubstr("too near that of R3"));
    edit(R"({"op":"lock","locked":true,"nets":[1]})");
    EXPECT_THAT(edit(R"({"op":"move","part":0,"by":[8,0],"turns":0})"), HasSubstr("a locked wire is in the way"));
    edit(R"({"op":"lock","locked":false,"nets":[1]})");
    EXPECT_EQ(edit(R"({"op":"move","part":0,"by":[8,0],"turns":1})"), "move R1, and delete 1 wire");
    edit(R"({"op":"lock","locked":true,"parts":[0]})");
    EXPECT_EQ(edit(R"({"op":"move","part":0,"by":[1,0],"turns":0})"), "refused: R1 is locked");
    EXPECT_EQ(run("{}"), "finished with 0 connections open");
    open({board});
    EXPECT_THAT(saved(), AllOf(HasSubstr("(at 10 5 90)"), Not(HasSubstr("tstamp 1)"))));
    EXPECT_EQ(weft({"check", board}), 0) << out;
}

TEST_F(BoardEdits, GatesSwapOnlyWhereTheRulesSaySoAndTheSchematicGetsTheList) {
    const LogicBoard logic = logic_board(2);
    open({folder.add("l.kicad_pcb", logic.kicad), "", folder.add("l.rules", logic.rules)});
    run("{}");
    const placing::Assembly parts = bench->status().state.document->assembly();
    const auto swap = [&](std::uint32_t a, std::uint32_t b) {
        const auto place = [&](std::uint32_t pin) {
            return Json{parts.place_of({0, pin - 1}).x / 1e6, parts.place_of({0, pin - 1}).y / 1e6};
        };
        return edit(to_text({{"op", "swap"}, {"a", place(a)}, {"b", place(b)}}));
    };
    EXPECT_THAT(swap(3, 7), HasSubstr("says that U1-3 and U1-7 are equivalent"));
    EXPECT_THAT(swap(3, 6), StartsWith("swap the gates of U1-3 and U1-6, and delete"));
    EXPECT_EQ(run("{}"), "finished with 0 connections open");
    saved();
    EXPECT_THAT(read_file(folder / "l.kicad_pcb.swaps"), HasSubstr("gate nand2 was U1 6 4 5 is U1 3 1 2"));
    EXPECT_EQ(weft({"check", folder / "l.kicad_pcb"}), 0) << out;
}

TEST_F(BoardEdits, ASpecctraDesignLosesItsOwnWireInASessionAndInAStore) {
    const std::string design = folder.add("d.dsn", R"((pcb d (resolution um 10) (unit um)
        (structure (layer T (type signal)) (layer B (type signal)) (boundary (rect pcb 0 0 20000 10000)) (rule (width 200) (clearance 200)))
        (placement (component p (place R1 2000 5000 front 0) (place R2 18000 5000 front 0)))
        (library (image p (pin s 1 0 0)) (padstack s (shape (circle T 1000))))
        (network (net A (pins R1-1 R2-1)))
        (wiring (wire (path T 200 2000 5000 10000 9000 18000 5000) (net A)))))");
    for (const std::string name : {"d.ses", "d.h5"}) {
        open({design, "", "", folder / name});
        EXPECT_EQ(edit(R"({"op":"move","part":1,"by":[-4,0],"turns":0})"), "move R2, and delete 1 wire");
        EXPECT_EQ(edit(R"({"op":"wire","reach":0.2,"points":[[2,5,0],[14,5,0]]})"), "draw a wire");
        saved();
    }
    EXPECT_EQ(weft({"check", design, folder / "d.ses"}), 0) << out << err;
    EXPECT_THAT(out, HasSubstr("length 12.000"));
    EXPECT_EQ(weft({"check", folder / "d.h5"}), 0) << out << err;
}

TEST_F(BoardEdits, TheSharedPageHoldsANameAsText) {
    std::string text = read_file(board);
    for (const std::string_view old : {R"(1 "A")", "1 A", "1 A"})
        text.replace(text.find(old), old.size(), R"(1 "</script><b>")");
    ASSERT_EQ(weft({"draw", folder.add("s.kicad_pcb", text), "-o", folder / "s.html"}), 0) << err;
    EXPECT_THAT(read_file(folder / "s.html"),
                AllOf(HasSubstr(R"(\u003c/script>\u003cb>)"), Not(HasSubstr("</script><b>"))));
}

}  // namespace
}  // namespace weft::view

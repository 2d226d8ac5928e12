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
    EXPECT_EQ(edit(R"({"op":"wire","reach":0.2,"points":[[2.2,-5,0],[6,-5,0],[14,-5,1],[18,-5.3,0]]})"),
              "draw a wire of net A");
    EXPECT_EQ(figure("vias"), 2);
    EXPECT_NE(saved(), before);
    EXPECT_EQ(weft({"check", board}), 0) << out;
    call("undo");
    EXPECT_EQ(saved(), before);
}

TEST_F(BoardEdits, ALockIsWrittenToTheBoardAndCanBeLiftedThere) {
    EXPECT_EQ(edit(to_text({{"op", "lock"}, {"locked", true}, {"keys", wires_of(1)}, {"parts", {0}}})),
              "lock 1 track of net B and R1");
    EXPECT_THAT(saved(),
                AllOf(HasSubstr("(segment locked (start 10 2)"), HasSubstr(R"("x" locked (layer "F.Cu") (at 2 5))")));
    std::filesystem::remove(board + ".view");
    open({board});
    EXPECT_THAT(edit(R"({"op":"delete","nets":[1]})"), StartsWith("refused"));
    EXPECT_EQ(edit(R"({"op":"move","part":0,"by":[1,0],"turns":0})"), "refused: R1 is locked");
    edit(to_text({{"op", "lock"}, {"locked", false}, {"keys", wires_of(1)}, {"parts", {0}}}));
    EXPECT_THAT(saved(), Not(HasSubstr("locked")));
}

TEST_F(BoardEdits, ALockOnADrawnWireOutlastsAChangeOfTheBoard) {
    edit(R"({"op":"wire","reach":0.2,"points":[[2,-5,0],[7,-7,0]]})");
    edit(to_text({{"op", "lock"}, {"locked", true}, {"keys", wires_of(0)}}));
    folder.add("b.kicad_pcb", saved() + "\n");
    open({board});
    EXPECT_THAT(edit(R"({"op":"delete","nets":[0]})"), StartsWith("refused"));
}

TEST_F(BoardEdits, ALockedNetTakesNoViaAndNoWire) {
    edit(R"({"op":"lock","locked":true,"nets":[1]})");
    EXPECT_EQ(edit(R"({"op":"via","at":[10,-5],"reach":0.2})"), "refused: net B is locked");
    EXPECT_EQ(edit(R"({"op":"wire","reach":0.2,"points":[[10,-5,0],[12,-5,0]]})"), "refused: net B is locked");
}

TEST_F(BoardEdits, AWirePushesATrackAsideUnlessThatIsLocked) {
    const std::string wire = R"({"op":"wire","shove":true,"reach":0.2,"points":[[2,-5,0],[11,-5,0]]})";
    EXPECT_EQ(edit(wire), "draw a wire of net A, and push net B aside");
    EXPECT_EQ(figure("open"), 1);
    EXPECT_EQ(figure("violations"), 0);
    EXPECT_LT(call("net", R"({"net":1})")["length"], 8);
    call("undo");
    edit(R"({"op":"lock","locked":true,"nets":[1]})");
    EXPECT_THAT(edit(wire), AllOf(StartsWith("refused"), HasSubstr("net B")));
}

TEST_F(BoardEdits, AWirePushesAViaWhoseTracksFollow) {
    edit(R"({"op":"via","at":[10,-5],"reach":0.2})");
    EXPECT_THAT(edit(R"({"op":"wire","shove":true,"reach":0.2,"points":[[2,-5,0],[10,-5,0]]})"),
                HasSubstr("push net B"));
    EXPECT_EQ(call("net", R"({"net":1})")["open"], 0);
    EXPECT_EQ(figure("vias"), 1);
    EXPECT_EQ(figure("violations"), 0);
}

TEST_F(BoardEdits, ADraggedTrackStaysJoinedAndPushesTheNext) {
    edit(R"({"op":"wire","reach":0.2,"points":[[18,-5,0],[11.5,-5,0],[11.5,-3,0]]})");
    const auto drag = [&](double x, bool shoves) {
        return edit(
            to_text({{"op", "drag"}, {"key", wires_of(1)[0]}, {"from", {10, -5}}, {"to", {x, -5}}, {"shove", shoves}}));
    };
    EXPECT_EQ(drag(8.5, false), "drag the wiring of net B");
    EXPECT_THAT(saved(), HasSubstr("(start 8.5 3.5) (end 8.5 6.5)"));
    call("undo");
    EXPECT_THAT(drag(11.3, false), StartsWith("refused"));
    EXPECT_EQ(drag(11.3, true), "drag the wiring of net B, and push net A aside");
    EXPECT_EQ(call("net", R"({"net":1})")["open"], 0);
}

TEST_F(BoardEdits, TheOfferHasTheWidthThatIsAskedFor) {
    edit(R"({"op":"wire","offer":true,"width":0.6,"reach":0.2,"points":[[2,-5,0]]})");
    ASSERT_EQ(figure("open"), 0);
    for (const Shape& shape : bench->status().shown->shapes)
        EXPECT_TRUE(shape.kind != Kind::wire || shape.net != 0 || shape.radius == 0.3F) << shape.radius;
}

TEST_F(BoardEdits, AMovedPartsWiresFollowAndLeaveNoStub) {
    run("{}");
    EXPECT_EQ(edit(R"({"op":"move","part":1,"by":[-14,-3],"turns":0})"), "move R2");
    EXPECT_EQ(figure("open"), 0);
    EXPECT_EQ(figure("vias"), 0);
    EXPECT_LT(call("net", R"({"net":0})")["length"], 5);
}

TEST_F(BoardEdits, APartTurnsAboutItsMiddleAndOneThatOverlapsCanBeNudgedAway) {
    const auto bar = [](const char* name, const char* at) {
        return fmt::format(R"((footprint "x" (layer "F.Cu") (at {}) (fp_text reference "{}" (at 0 0) (layer "F.SilkS"))
            (fp_rect (start -1 -1) (end 7 1) (layer "F.CrtYd") (width 0.05))
            (pad "1" smd rect (at 0 0) (size 1 1) (layers "F.Cu") (net 1 A))))",
                           at, name);
    };
    open({folder.add("c.kicad_pcb",
                     pcb::KicadSample{bar("J1", "2 8") + bar("J2", "12 4") + bar("J3", "12 5.2")}.text())});
    EXPECT_EQ(edit(R"({"op":"move","part":0,"by":[0,0],"turns":2})"), "turn J1");
    EXPECT_THAT(saved(), HasSubstr("(at 8 8 180)"));
    EXPECT_THAT(edit(R"({"op":"move","part":2,"by":[0,0.1],"turns":0})"), HasSubstr("overlap"));
    EXPECT_EQ(edit(R"({"op":"move","part":2,"by":[0,-0.3],"turns":0})"), "move J3");
}

TEST_F(BoardEdits, RestoredEditsCanBeDiscarded) {
    edit(R"({"op":"delete","nets":[1]})");
    open({board});
    ASSERT_EQ(figure("open"), 2);
    call("discard");
    open({board});
    EXPECT_EQ(figure("open"), 1);
    EXPECT_EQ(call("state")["unsaved"], false);
}

TEST_F(BoardEdits, DiscardGoesBackToTheLastSaveAndItsLocksAlsoAfterARestart) {
    const Files files{board, "", "", folder / "out.kicad_pcb"};
    open(files);
    edit(R"({"op":"wire","reach":0.2,"points":[[2,-5,0],[6,-5,0],[14,-5,1],[18,-5,0]]})");
    const std::string finished = saved();
    edit(R"({"op":"delete","nets":[1]})");
    edit(R"({"op":"lock","locked":true,"nets":[0]})");
    open(files);
    call("discard");
    EXPECT_EQ(figure("open"), 0);
    EXPECT_EQ(call("state")["unsaved"], false);
    EXPECT_THAT(bench->status().state.locks, testing::IsEmpty());
    EXPECT_EQ(saved(), finished);
}

TEST_F(BoardEdits, AStoreKeepsTheLocksOfDrawnWires) {
    open({board, "", "", folder / "out.h5"});
    edit(R"({"op":"wire","reach":0.2,"points":[[2,-5,0],[6,-5,0],[14,-5,1],[18,-5,0]]})");
    edit(to_text({{"op", "lock"}, {"locked", true}, {"keys", wires_of(0)}}));
    saved();
    std::filesystem::remove(folder / "out.h5.view");
    open({folder / "out.h5"});
    EXPECT_THAT(edit(R"({"op":"delete","nets":[0]})"), StartsWith("refused"));
    EXPECT_THAT(edit(R"({"op":"delete","nets":[1]})"), Not(StartsWith("refused")));
}

TEST_F(BoardEdits, APartDoesNotLeaveALockedWireAndALockedNetIsTheCauseOfItsOpens) {
    edit(R"({"op":"lock","locked":true,"nets":[0,1]})");
    EXPECT_EQ(edit(R"({"op":"move","part":2,"by":[2,0],"turns":0})"), "refused: a locked wire ends on R3-1");
    EXPECT_EQ(call("cause", R"({"index":0})")["text"], "net A is locked");
}

TEST_F(BoardEdits, TheWordsOfASelectionChooseWhatARunWorksOn) {
    EXPECT_EQ(run(R"({"words":"part R3"})"), "finished with 1 connection open");
    EXPECT_EQ(run(R"({"words":"part R1"})"), "finished with 0 connections open");
    EXPECT_EQ(call("search", R"({"text":"part R3"})")[0]["nets"], Json::array({1}));
    EXPECT_THAT(run(R"({"words":"part R9"})"), HasSubstr("R9"));
}

TEST_F(BoardEdits, TheRouterOffersTheRestOfTheWay) {
    EXPECT_EQ(edit(R"({"op":"wire","offer":true,"reach":0.2,"points":[[2,-5,0],[5,-8,0]]})"), "draw a wire of net A");
    EXPECT_THAT(saved(), HasSubstr("(start 2 5) (end 5 8)"));
    EXPECT_EQ(weft({"check", board}), 0) << out;
}

TEST_F(BoardEdits, AViaIsJudgedToo) {
    EXPECT_EQ(edit(R"({"op":"via","at":[10.05,-5],"reach":0.2})"), "add a via to net B");
    EXPECT_THAT(edit(R"({"op":"via","at":[10.4,-6.5],"reach":0.1,"net":0})"), StartsWith("refused"));
    EXPECT_THAT(edit(R"({"op":"via","at":[5,-8],"reach":0.1,"net":0})"), HasSubstr("would join no copper"));
    EXPECT_EQ(figure("vias"), 1);
}

TEST_F(BoardEdits, DeletingATrackOfTheDesignChangesNothingElse) {
    std::string expected = read_file(board);
    expected.erase(expected.find("\n(segment"), track.size() + 1);
    EXPECT_EQ(edit(to_text({{"op", "delete"}, {"keys", wires_of(1)}})), "delete 1 track of net B");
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
        // New tracks may get other ids.
        EXPECT_EQ(saved().size(), ours.size());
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
    EXPECT_EQ(edit(R"({"op":"move","part":0,"by":[8,0],"turns":1})"), "move and turn R1");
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
    EXPECT_THAT(swap(3, 6), testing::Eq("swap the gates of U1-3 and U1-6"));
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
        EXPECT_EQ(edit(R"({"op":"move","part":1,"by":[-4,0],"turns":0})"), "move R2");
        edit(R"({"op":"delete","nets":[0]})");
        EXPECT_EQ(edit(R"({"op":"wire","reach":0.2,"points":[[2,5,0],[14,5,0]]})"), "draw a wire of net A");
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

#include <functional>
#include <utility>

#include "io/files.h"
#include "io/kicad/kicad_sample.h"
#include "support/command_test.h"
#include "support/logic_board.h"

namespace weft {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

/// Acts as another program would, once the command has printed something.
class Meddler : public std::stringbuf {
public:
    explicit Meddler(std::function<void()> meddle) : meddle_(std::move(meddle)) {}

private:
    std::streamsize xsputn(const char* text, std::streamsize count) override {
        if (meddle_) std::exchange(meddle_, {})();
        return std::stringbuf::xsputn(text, count);
    }

    std::function<void()> meddle_;
};

class NothingLost : public CommandTest {
public:
    static std::string project_with_width(const std::string& width, const std::string& more = "") {
        return "{" + more + R"("net_settings": {"classes": [{"name": "Default", "track_width": )" + width + "}]}}";
    }

    /// Runs a command while another program writes `text` to the file `name`.
    int while_saving(const std::string& name, const std::string& text, const std::vector<std::string>& arguments) {
        Meddler meddler([&] { folder.add(name, text); });
        std::ostream stream(&meddler);
        const ExitStatus status = run_command_line(arguments, {stream, stream});
        err = meddler.str();
        EXPECT_EQ(read_file(folder / name), text);
        return static_cast<int>(status);
    }

    std::string board = folder.add("b.kicad_pcb", pcb::KicadSample{pcb::two_pads()}.text());
    std::string project = folder.add("b.kicad_pro", project_with_width("0.3"));
    std::string routed = folder / "out.kicad_pcb";
    std::string store = folder / "run.h5";
    std::vector<std::string> resume{"route", board, "-o", routed, "--store", store, "--resume"};
};

TEST_F(NothingLost, ABoardThatIsSavedWhileItIsRoutedInPlaceStays) {
    EXPECT_EQ(while_saving("b.kicad_pcb", read_file(board) + "\n", {"route", board, "-o", board}), 1);
    EXPECT_THAT(err, HasSubstr("b.kicad_pcb was changed by another program"));
    EXPECT_THAT(err, HasSubstr("wrote " + folder / "b-new.kicad_pcb"));
    EXPECT_EQ(read_file(folder / "b-new.kicad_pro"), read_file(project));
    EXPECT_EQ(weft({"check", folder / "b-new.kicad_pcb"}), 0) << out;
}

TEST_F(NothingLost, AProjectThatIsSavedMeanwhileStaysAndTheResultKeepsItsOwn) {
    const std::string before = read_file(board);
    EXPECT_EQ(while_saving("b.kicad_pro", project_with_width("0.5"), {"route", board, "-o", board}), 1);
    EXPECT_EQ(read_file(board), before);
    EXPECT_EQ(read_file(folder / "b-new.kicad_pro"), project_with_width("0.3"));
}

TEST_F(NothingLost, AnOldResultIsReplacedUnlessItChangesDuringTheRun) {
    const std::string module = folder.add("m.mcm", "mcm 1\ngrid 21 15\nnet a 2 2 top 10 2 top\n");
    const std::string wires = folder.add("m.wires", "old");
    EXPECT_EQ(weft({"route", module, "-o", wires}), 0);
    EXPECT_EQ(weft({"check", module, wires}), 0);
    EXPECT_EQ(while_saving("m.wires", "edited", {"route", module, "-o", wires}), 1);
    EXPECT_EQ(weft({"check", module, folder / "m-new.wires"}), 0);
}

TEST_F(NothingLost, AStoreThatAnotherRunWritesMeanwhileStays) {
    EXPECT_EQ(while_saving("run.h5", "theirs", resume), 1);
    EXPECT_EQ(weft({"check", folder / "run-new.h5"}), 0) << err;
}

TEST_F(NothingLost, APlacementThatIsEditedMeanwhileStaysWithItsSwaps) {
    const LogicBoard logic = logic_board(2);
    folder.add("b.kicad_pcb", logic.kicad);
    folder.add("out.swaps", "of the old result");
    const std::string rules = folder.add("b.rules", logic.rules);
    EXPECT_EQ(
        while_saving("out.kicad_pcb", "edited", {"place", board, "-o", routed, "--rules", rules, "--effort", "fast"}),
        1);
    EXPECT_EQ(read_file(folder / "out.swaps"), "of the old result");
    EXPECT_THAT(folder.names(), testing::IsSupersetOf({"out-new.kicad_pcb", "out-new.swaps"}));
}

TEST_F(NothingLost, PlacingAgainReplacesAPlacementUnlessItHasBeenRouted) {
    const std::vector<std::string> place{"place", board, "-o", routed, "--effort", "fast"};
    for (int again = 0; again < 2; ++again) ASSERT_EQ(weft(place), 0) << err;
    EXPECT_FALSE(std::filesystem::exists(routed + ".old"));
    ASSERT_EQ(weft({"route", routed, "-o", routed}), 0) << err;
    const std::string wired = read_file(routed);
    ASSERT_EQ(weft(place), 0) << err;
    EXPECT_EQ(read_file(routed + ".old"), wired);
}

TEST_F(NothingLost, APictureThatIsSavedMeanwhileStays) {
    std::filesystem::remove(project);  // for a warning
    EXPECT_EQ(while_saving("b.svg", "edited", {"draw", board, "-o", folder / "b.svg"}), 1);
    EXPECT_THAT(read_file(folder / "b-new.svg"), HasSubstr("<svg"));
}

TEST_F(NothingLost, TheStoreOfAnotherDesignIsRefusedBeforeAnyWork) {
    const std::vector<std::string> designs{board, folder.add("c.kicad_pcb", pcb::KicadSample{}.text()),
                                           folder.add("m.mcm", "mcm 1\ngrid 21 15\nnet a 2 2 top 10 2 top\n"),
                                           folder.add("n.mcm", "mcm 1\ngrid 21 15\nnet a 2 2 top 12 2 top\n")};
    for (const std::string& owner : designs) {
        std::filesystem::remove(store);
        ASSERT_EQ(weft({"route", owner, "-o", "/dev/null", "--store", store}), 0) << err;
        const std::string before = read_file(store);
        for (const std::string& other : designs) {
            if (other == owner) continue;
            EXPECT_THAT(refusal({"route", other, "-o", store, "--store", store}), HasSubstr("it is not replaced"));
        }
        EXPECT_TRUE(read_file(store) == before);
    }
}

TEST_F(NothingLost, AFreshRunReplacesAFinishedStoreButSetsOtherWorkAside) {
    resume.pop_back();
    for (int again = 0; again < 2; ++again) ASSERT_EQ(weft(resume), 0) << err;
    EXPECT_FALSE(std::filesystem::exists(store + ".old"));
    ASSERT_EQ(weft({"route", board, "-o", store}), 0);
    const std::string before = read_file(store);
    ASSERT_EQ(weft(resume), 0) << err;
    EXPECT_THAT(err, HasSubstr("run.h5 holds work that this run did not start from"));
    EXPECT_TRUE(read_file(store + ".old") == before);
}

TEST_F(NothingLost, ResumingUnderNewWidthsRoutesAfreshAndKeepsTheOldStore) {
    ASSERT_EQ(weft(resume), 0) << err;
    folder.add("b.kicad_pro", project_with_width("0.3", R"("pcbnew": {"page_layout_descr_file": ""},)"));
    ASSERT_EQ(weft(resume), 0) << err;
    EXPECT_THAT(err, Not(HasSubstr("afresh")));
    const std::string before = read_file(store);
    folder.add("b.kicad_pro", project_with_width("0.5"));
    ASSERT_EQ(weft(resume), 0) << err;
    EXPECT_THAT(err, HasSubstr("the rules have changed"));
    EXPECT_THAT(read_file(routed), testing::AllOf(HasSubstr("(width 0.5)"), Not(HasSubstr("(width 0.3)"))));
    EXPECT_TRUE(read_file(store + ".old") == before);
    folder.add("b.kicad_dru", "(version 1) (rule wide (constraint clearance (min 0.4mm)))");
    ASSERT_EQ(weft(resume), 0) << err;
    EXPECT_THAT(err, HasSubstr("the rules have changed"));
}

TEST_F(NothingLost, ResumingUnderAnotherGapOfAPairRoutesAfresh) {
    folder.add("b.kicad_pcb", pcb::KicadSample{pcb::two_pads() + pcb::footprint(R"(
        (pad 3 smd rect (at 2 7) (size 1 1) (layers F.Cu) (net 2)) (pad 4 smd rect (at 18 7) (size 1 1) (layers F.Cu) (net 2)))")}
                                  .text());
    resume.insert(resume.end(), {"--rules", folder.add("r", "rules 1\npair 0.6 A B")});
    ASSERT_EQ(weft(resume), 0) << err;
    folder.add("r", "rules 1\npair 0.6 A B\npriority 1 A");
    ASSERT_EQ(weft(resume), 0) << err;
    EXPECT_THAT(err, Not(HasSubstr("afresh")));
    folder.add("r", "rules 1\npair 0.3 A B");
    ASSERT_EQ(weft(resume), 0) << err;
    EXPECT_THAT(err, HasSubstr("the rules have changed"));
}

TEST_F(NothingLost, AReportReplacesOnlyAReport) {
    const std::string report = folder.add("r.json", "notes");
    for (int again = 0; again < 2; ++again) ASSERT_EQ(weft({"route", board, "-o", "/dev/null", "--report", report}), 0);
    EXPECT_THAT(folder.names(), ElementsAre("b.kicad_pcb", "b.kicad_pro", "r.json", "r.json.old"));
    EXPECT_EQ(read_file(report + ".old"), "notes");
    EXPECT_THAT(refusal({"route", board, "-o", routed, "--report", folder / "out.kicad_pro"}),
                HasSubstr("would replace"));
}

TEST_F(NothingLost, GenerateReplacesOnlyAGeneratedModule) {
    const std::string module = folder.add("m.mcm", "mcm 1\ngrid 9 9\n");
    for (const char* seed : {"1", "2"}) ASSERT_EQ(weft({"generate", "-o", module, "--seed", seed}), 0);
    EXPECT_THAT(folder.names(), ElementsAre("b.kicad_pcb", "b.kicad_pro", "m.mcm", "m.mcm.old"));
    EXPECT_EQ(read_file(module + ".old"), "mcm 1\ngrid 9 9\n");
}

}  // namespace
}  // namespace weft

#include <filesystem>
#include <nlohmann/json.hpp>

#include "io/files.h"
#include "io/store/store.h"
#include "route/module/router.h"
#include "support/command_test.h"

namespace weft {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class RouteCommand : public CommandTest {
public:
    /// Runs `route` on the module, with further arguments.
    int route(std::vector<std::string> more = {}) {
        more.insert(more.begin(), {"route", module, "-o", output});
        return weft(more);
    }
    std::string route_refusal(const std::vector<std::string>& more) { return route(more) == 2 ? err : "accepted"; }
    nlohmann::json read_report() const { return nlohmann::json::parse(read_file(report)); }

    std::string module = folder.add("m.mcm",
                                    "mcm 1\ngrid 21 15\nfixed 8 6\n"
                                    "net clk 2 2 top 16 10 top 20 2 through\nnet µ 2 10 top 14 4 top\n");
    std::string output = folder / "out.wires";
    std::string store = folder / "run.h5";
    std::string report = folder / "report.json";
};

/// Twenty nets that must all cross a grid three points high, where one pair has room for a few.
std::string bottleneck() {
    std::string text = "mcm 1\ngrid 81 3\n";
    for (int k = 0; k < 20; ++k)
        text += "net n" + std::to_string(k) + " " + std::to_string(2 * k) + " 0 top " + std::to_string(80 - 2 * k) +
                " 2 top\n";
    return text;
}

TEST_F(RouteCommand, WritesAResultThatPassesTheCheckAtEveryEffort) {
    for (const char* effort : {"fast", "normal", "best"}) {
        EXPECT_EQ(route({"--effort", effort}), 0);
        EXPECT_THAT(err, HasSubstr("complete and legal: 3 of 3 connections"));
        EXPECT_EQ(out, "");
        EXPECT_EQ(weft({"check", module, output}), 0);
    }
}

TEST_F(RouteCommand, NothingToRouteIsASuccess) {
    for (const char* text : {"mcm 1\ngrid 1 1", "mcm 1\ngrid 3 3\nnet alone 2 2 top"}) {
        folder.add("m.mcm", text);
        EXPECT_EQ(route(), 0);
        EXPECT_EQ(read_file(output), "wires 1\n");
    }
}

TEST_F(RouteCommand, ReportsTheCheckersFiguresAndEachStage) {
    ASSERT_EQ(route({"--report", report, "--quiet", "--seed", "010", "--threads", "3"}), 0);
    EXPECT_EQ(err, "");
    const auto figures = read_report();
    weft({"check", module, output, "--json"});
    for (const char* key : {"connections", "unrouted", "violations", "length", "vias", "pairs"})
        EXPECT_EQ(figures.at(key), nlohmann::json::parse(out).at(key)) << key;
    EXPECT_EQ(figures["options"]["seed"], 10);
    EXPECT_EQ(figures["options"]["threads"], 3);
    EXPECT_EQ(figures["stages"].back()["open"], 0);
}

TEST_F(RouteCommand, TooFewPairsGiveALegalResultAndAListOfWhatIsOpen) {
    folder.add("m.mcm", bottleneck());
    ASSERT_EQ(route({"--pairs", "1", "--report", report, "--quiet"}), 1);
    const auto figures = read_report();
    EXPECT_THAT(err, HasSubstr("open: net " + figures["open"][0]["net"].get<std::string>() + " from ("));
    EXPECT_EQ(figures["open"].size(), figures["unrouted"]);
    EXPECT_LT(figures["unrouted"], 20);
    EXPECT_EQ(figures["pairs"], 1);
    weft({"check", module, output});
    EXPECT_THAT(out, HasSubstr(" 0 violations"));
}

TEST_F(RouteCommand, APinThatCannotBeReachedIsLeftOpen) {
    folder.add("m.mcm", "mcm 1\ngrid 5 1\nfixed 2 0\nnet a 0 0 top 4 0 top");
    EXPECT_EQ(route(), 1);
    EXPECT_THAT(err, HasSubstr("open: net a from (0, 0) to (4, 0)"));
}

TEST_F(RouteCommand, GivesTheSameBytesOnAnyNumberOfThreads) {
    folder.add("m.mcm", bottleneck());
    ASSERT_EQ(route({"--threads", "1"}), 0);
    const std::string expected = read_file(output);
    for (const char* threads : {"2", "8"}) {
        ASSERT_EQ(route({"--threads", threads}), 0);
        EXPECT_EQ(read_file(output), expected);
    }
}

TEST_F(RouteCommand, DrawsABarOnlyOnATerminal) {
    route();
    EXPECT_THAT(err, Not(HasSubstr("\r")));
    EXPECT_THAT(err, HasSubstr(" 0 open"));
    weft({"route", module, "-o", output}, true);
    EXPECT_THAT(err, HasSubstr("\r\x1B[K[################]"));
    EXPECT_THAT(err, HasSubstr("\r\x1B[Kcomplete and legal"));
}

TEST_F(RouteCommand, LogsEachStageOnceAndSaysWhatToDoNext) {
    ASSERT_EQ(weft({"route", WEFT_SOURCE_DIR "/datasets/nine-chips.mcm", "-o", folder / "it's.wires"}), 0);
    EXPECT_LT(std::ranges::count(err, '\n'), 30) << err;
    EXPECT_THAT(err, HasSubstr("\nnext: write the factory files: weft export "));
    EXPECT_THAT(err, HasSubstr(R"(it'\''s.wires' --gerber)"));
}

TEST_F(RouteCommand, TakesStagesAsCommaLists) {
    const std::string first(module_stage_names().front());
    const std::string last(module_stage_names().back());
    EXPECT_LE(weft({"route", "--skip", first + "," + last, module, "-o", output, "--report", report}), 1);
    EXPECT_EQ(read_report()["options"]["skip"], nlohmann::json::array({first, last}));
    EXPECT_THAT(route_refusal({"--only", first + ",magic"}), HasSubstr("--only: unknown stage 'magic'"));
}

TEST_F(RouteCommand, BadInputLeavesAnExistingOutputUntouched) {
    folder.add("out.wires", "precious");
    folder.add("m.mcm", "mcm 1\ngrid 9 9\nnet a 2 3 top");
    EXPECT_THAT(route_refusal({}), HasSubstr("m.mcm:3: the pin of net 'a' at (2, 3) is not on a site"));
    EXPECT_EQ(read_file(output), "precious");
}

TEST_F(RouteCommand, RefusesBadOptionsBeforeItWritesAnything) {
    const std::vector<std::vector<std::string>> options{
        {"--effort", "heroic"}, {"--threads", "-1"},     {"--threads", "2x"},    {"--seed", "-1"}, {"--pairs", "0"},
        {"--pairs", "513"},     {"--time-limit", "nan"}, {"--time-limit", "-1"}, {"--resume"},     {"--unknown"}};
    for (const auto& option : options) EXPECT_THAT(route_refusal(option), HasSubstr(option[0]));
    EXPECT_THAT(route_refusal({"--report", folder / "missing/r.json"}), HasSubstr("does not exist"));
    EXPECT_THAT(route_refusal({"--store", folder / "run.wires"}), HasSubstr("written as .h5"));
    EXPECT_THAT(refusal({"route", module, "-o", folder / "out.ses"}), HasSubstr("not '.ses'"));
    EXPECT_THAT(refusal({"route", module, "-o", "-"}), HasSubstr("/dev/stdout"));
    EXPECT_THAT(refusal({"route", module}), HasSubstr("--output"));
    EXPECT_THAT(folder.names(), ElementsAre("m.mcm"));
}

TEST_F(RouteCommand, NeverWritesOneOfItsFilesOverAnother) {
    EXPECT_THAT(route_refusal({"--report", module}), HasSubstr("would replace"));
    EXPECT_THAT(route_refusal({"--report", output}), HasSubstr("would replace"));
    std::filesystem::create_symlink(module, output);
    EXPECT_THAT(route_refusal({}), HasSubstr("would replace"));
}

TEST_F(RouteCommand, AStoreServesAsDesignAndAsRoutes) {
    ASSERT_EQ(weft({"route", module, "-o", store}), 0);
    EXPECT_EQ(weft({"check", store}), 0);
    EXPECT_EQ(weft({"check", module, store}), 0);
    std::filesystem::rename(store, folder / "renamed");
    EXPECT_EQ(weft({"route", folder / "renamed", "-o", folder / "again.wires"}), 0);
    ASSERT_EQ(route(), 0);
    EXPECT_EQ(read_file(folder / "again.wires"), read_file(output));
}

TEST_F(RouteCommand, ResumesFromTheStoredWiresOrStartsAfresh) {
    folder.add("m.mcm", bottleneck());
    ASSERT_EQ(route({"--store", store, "--resume", "--pairs", "1"}), 1);
    const StoredModule first = read_store(store);
    ASSERT_EQ(route({"--store", store, "--resume", "--report", report}), 0);
    std::int64_t gained = 0;
    const auto figures = read_report();
    for (const auto& stage : figures["stages"]) gained += stage["routed"].get<std::int64_t>();
    EXPECT_EQ(gained, 20 - std::ssize(first.wiring));
    EXPECT_EQ(read_store(store).stages.size(), first.stages.size() + figures["stages"].size());
    EXPECT_THAT(route_refusal({"--store", store, "--resume", "--pairs", "1"}), HasSubstr("the stored wires use"));
}

TEST_F(RouteCommand, AStoreKeepsItsRulesUntilOthersAreGiven) {
    ASSERT_EQ(route({"--store", store, "--rules", folder.add("r", "rules 1\nskip *")}), 0);
    EXPECT_EQ(weft({"check", store}), 0);
    EXPECT_THAT(out, HasSubstr("skipped: net"));
    EXPECT_EQ(weft({"check", store, "--rules", folder.add("none", "rules 1")}), 1);
    EXPECT_EQ(weft({"check", module, store}), 1);
}

TEST_F(RouteCommand, RefusesToResumeFromAForeignOrIllegalStore) {
    ASSERT_EQ(route({"--store", store}), 0);
    StoredModule run = read_store(store);
    run.wiring.push_back(run.wiring.front());
    write_store(store, run.module, run.wiring, run.options, run.stages);
    EXPECT_THAT(route_refusal({"--store", store, "--resume"}), HasSubstr("illegal wires"));
    folder.add("m.mcm", bottleneck());
    EXPECT_THAT(route_refusal({"--store", store, "--resume"}), HasSubstr("another design"));
    EXPECT_THAT(refusal({"check", module, store}), HasSubstr("another design"));
    EXPECT_EQ(read_store(store), run);
}

}  // namespace
}  // namespace weft

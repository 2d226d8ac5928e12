#include "io/error.h"
#include "server/bench_test.h"

namespace weft::view {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

class ModuleEdits : public BenchTest {
public:
    void SetUp() override { open({module, wires}); }

    std::string module = folder.add("m.mcm",
                                    "mcm 1\ngrid 41 21\nfixed 10 10\nchip c 30 4 34 8\nroom 24 2 38 18\n"
                                    "net a 2 2 top 14 2 top\nnet b 4 4 top 12 16 top\nnet c 2 18 top 30 8 top\n");
    std::string wires = folder.add("m.wires", "wires 1\nwire a 2 2 0 2 3 0 14 3 0 14 2 0\n");
    const std::string wire_b = R"({"op":"wire","reach":1,"points":[[4.2,4,0],[12,15.7,0]]})";
};

TEST_F(ModuleEdits, AWireFindsItsChannelsAndUndoRestoresTheBytes) {
    const std::string before = saved();
    EXPECT_EQ(edit(wire_b), "draw a wire of net b");
    const std::string after = saved();
    EXPECT_THAT(after, HasSubstr("wire b  4 4 0  4 5 0  12 5 0  12 4 0  12 4 1"));
    call("undo");
    EXPECT_EQ(saved(), before);
    call("redo");
    EXPECT_EQ(saved(), after);
}

TEST_F(ModuleEdits, AnIllegalWireIsRefusedWithItsReason) {
    EXPECT_THAT(edit(R"({"op":"wire","reach":1,"points":[[4,4,0],[14,2,0]]})"),
                testing::AllOf(StartsWith("refused"), HasSubstr("net a")));
    EXPECT_EQ(call("probe", R"({"reach":1,"points":[[4,4,0],[10,10,0]]})")["refusal"], "(10, 10) is a fixed site");
    EXPECT_EQ(edit(R"({"op":"wire","reach":1,"points":[[4,4,0],[8,8,0]]})"),
              "refused: a wire ends at another pin of its net");
    EXPECT_EQ(call("state")["undo"], "");
}

TEST_F(ModuleEdits, TheRouterOffersTheRestOfTheWay) {
    EXPECT_THAT(call("cause", R"({"index":0})")["text"], HasSubstr("room for it in pair 1"));
    EXPECT_EQ(edit(R"({"op":"wire","offer":true,"reach":1,"points":[[4,4,0],[18,4,0]]})"), "draw a wire of net b");
    EXPECT_EQ(edit(R"({"op":"wire","offer":true,"reach":1,"points":[[2,18,0]]})"), "draw a wire of net c");
    EXPECT_THAT(saved(), HasSubstr("18 5 0"));
    EXPECT_EQ(weft({"check", module, wires}), 0) << out;
}

TEST_F(ModuleEdits, ARunKeepsLockedWiresAndKeepsToItsNets) {
    ASSERT_EQ(edit(R"({"op":"wire","reach":1,"points":[[4,4,0],[20,4,0],[20,16,1],[12,16,0]]})"),
              "draw a wire of net b");
    const std::vector<Key> detour = wires_of(1);
    EXPECT_EQ(edit(R"({"op":"lock","locked":true,"nets":[1]})"), "lock net b");
    EXPECT_THAT(edit(R"({"op":"delete","nets":[1]})"), StartsWith("refused"));
    EXPECT_THAT(run(R"({"nets":[0],"task":"reroute"})"), StartsWith("finished with 1 connection open; nothing better"));
    EXPECT_EQ(run(R"({"task":"reroute"})"), "finished with 0 connections open");
    EXPECT_EQ(wires_of(1), detour);
    edit(R"({"op":"lock","locked":false,"nets":[1]})");
    run(R"({"nets":[1],"stages":["polish"]})");
    EXPECT_EQ(call("net", R"({"net":1})")["length"], 20);
    EXPECT_EQ(figure("violations"), 0);
}

TEST_F(ModuleEdits, ARunInARegionLeavesTheRestOpenAndAStoppedOneResumes) {
    EXPECT_EQ(run(R"({"region":[20,0,40,20]})"), "finished with 1 connection open");
    EXPECT_THAT(wires_of(1), testing::IsEmpty());

    ASSERT_EQ(weft({"generate", "-o", folder / "g.mcm", "--nets", "500"}), 0);
    open({folder / "g.mcm"});
    call("run", "{}");
    call("stop");
    EXPECT_THAT(wait(), StartsWith("stopped"));
    call("resume");
    EXPECT_EQ(wait(), "finished with 0 connections open");
    EXPECT_GT(std::ranges::max(bench->status().run.rounds, {}, &Round::contested).contested, 0);
}

TEST_F(ModuleEdits, AChipThatMovesTakesItsWiresAlongAndIsSavedBesideThem) {
    run("{}");
    EXPECT_EQ(edit(R"({"op":"move","part":0,"by":[0,2],"turns":1})"), "move and turn c");
    EXPECT_THAT(edit(R"({"op":"move","part":0,"by":[100,0],"turns":0})"), StartsWith("refused"));
    saved();
    EXPECT_EQ(weft({"check", wires + ".mcm", wires}), 0) << out;
}

TEST_F(ModuleEdits, AChipStaysInItsRoomAndDoesNotWanderAsItTurns) {
    EXPECT_EQ(edit(R"({"op":"move","part":0,"by":[-8,0],"turns":0})"),
              "refused: chip c would leave the room from (24, 2) to (38, 18)");
    for (const std::string box : {"20 6 26 12", "20 6 26 10", "20 6 24 10"}) {
        open({folder.add(box + ".mcm", "mcm 1\ngrid 41 21\nchip c " + box +
                                           "\nchip d 34 6 36 8\nstreet 4\nnet a 2 2 top 20 6 top\n")});
        const Area before = bench->status().shown->parts[0].area;
        for (int turn = 0; turn < 4; ++turn) {
            ASSERT_EQ(edit(R"({"op":"move","part":0,"by":[0,0],"turns":1})"), "turn c");
            const Area now = bench->status().shown->parts[0].area;
            EXPECT_NEAR(now.x_low + now.x_high, before.x_low + before.x_high, turn % 2 == 0 ? 2.01 : 0.01) << box;
            EXPECT_NEAR(now.y_low + now.y_high, before.y_low + before.y_high, turn % 2 == 0 ? 2.01 : 0.01) << box;
        }
        EXPECT_EQ(edit(R"({"op":"move","part":0,"by":[8,0],"turns":0})"),
                  "refused: chip c would leave too narrow a street to chip d");
        EXPECT_THAT(edit(R"({"op":"move","part":0,"by":[-18,-4],"turns":0})"),
                    testing::AllOf(StartsWith("refused"), testing::Not(HasSubstr("line"))));
    }
}

TEST_F(ModuleEdits, AWireThatShovesHasTheOthersRoutedAgain) {
    folder.add("m.mcm", "mcm 1\ngrid 21 11\nnet a 2 2 top 14 2 top\nnet b 4 4 top 12 2 top\n");
    open({module, wires});
    const std::string wire = R"("op":"wire","reach":1,"points":[[4,4,0],[12,2,0]]})";
    ASSERT_THAT(edit(R"({"shove":true,)" + wire), StartsWith("draw a wire of net b"));
    EXPECT_EQ(figure("open"), 0);
    EXPECT_EQ(figure("violations"), 0);
}

TEST_F(ModuleEdits, ANetOverItsLengthLimitIsNotSaidToHaveRoom) {
    open({module, wires, folder.add("m.rules", "rules 1\nmax_length 10 b\n")});
    EXPECT_THAT(call("cause", R"({"index":0})")["text"], HasSubstr("longer than its limit of 10 steps"));
    EXPECT_THAT(call("probe", R"({"offer":true,"reach":1,"points":[[4,4,0]]})")["offer"], testing::IsEmpty());
}

TEST_F(ModuleEdits, WhereACauseSeesRoomTheOfferFindsIt) {
    const std::string design = WEFT_SOURCE_DIR "/datasets/nine-chips.mcm";
    ASSERT_EQ(weft({"route", design, "-o", wires, "--only", "patterns", "--pairs", "2"}), 1);
    open({design, wires});
    int with_room = 0;
    const Json open = call("list", R"({"what":"open"})");
    for (std::size_t k = 0; k < 40; ++k) {
        if (!call("cause", to_text({{"index", k}}))["text"].get<std::string>().starts_with("there is room")) continue;
        ++with_room;
        const Json points = Json::array({{open[k]["from"][0], open[k]["from"][1], 0}});
        EXPECT_FALSE(call("probe", to_text({{"offer", true}, {"reach", 1}, {"points", points}}))["offer"].empty())
            << open[k];
    }
    EXPECT_GT(with_room, 3);
}

TEST_F(ModuleEdits, ReroutingAnyNetOfAFinishedModuleLosesNothing) {
    const std::string design = WEFT_SOURCE_DIR "/datasets/nine-chips.mcm";
    ASSERT_EQ(weft({"route", design, "-o", wires}), 0);
    open({design, wires});
    const std::int64_t pairs = figure("pairs");
    for (std::size_t net = 0; net < bench->status().shown->nets.size(); ++net)
        ASSERT_THAT(run(to_text({{"task", "reroute"}, {"nets", {net}}, {"effort", "fast"}})),
                    StartsWith("finished with 0"))
            << net;
    EXPECT_THAT(run(R"({"task":"reroute","region":[40,40,70,70]})"), StartsWith("finished with 0"));
    EXPECT_LE(figure("pairs"), pairs);
    EXPECT_EQ(figure("violations"), 0);
}

TEST_F(ModuleEdits, OneLockedNetCostsNoPair) {
    ASSERT_EQ(weft({"generate", "-o", folder / "g.mcm", "--nets", "600"}), 0);
    open({folder / "g.mcm"});
    run("{}");
    const std::int64_t pairs = figure("pairs");
    call("undo");
    run(R"({"nets":[5]})");
    edit(R"({"op":"lock","locked":true,"nets":[5]})");
    const std::vector<Key> locked = wires_of(5);
    EXPECT_EQ(run("{}"), "finished with 0 connections open");
    EXPECT_EQ(figure("pairs"), pairs);
    EXPECT_EQ(wires_of(5), locked);
}

TEST_F(ModuleEdits, ASaveDuringARunHoldsItsResult) {
    ASSERT_EQ(weft({"generate", "-o", folder / "g.mcm", "--nets", "600"}), 0);
    open({folder / "g.mcm"});
    call("run", "{}");
    EXPECT_THAT(call("save")["message"], StartsWith("saved"));
    wait();
    EXPECT_EQ(weft({"check", folder / "g.mcm", folder / "g.wires"}), 0) << out;
}

TEST_F(ModuleEdits, UnsavedEditsLocksAndTheViewOutlastTheServer) {
    call("remember", R"({"view":{"zoom":2}})");
    EXPECT_THAT(folder.names(), ElementsAre("m.mcm", "m.wires"));
    edit(wire_b);
    edit(R"({"op":"lock","locked":true,"nets":[1]})");
    open({module, wires});
    EXPECT_EQ(figure("open"), 1);
    EXPECT_EQ(call("state")["unsaved"], true);
    EXPECT_EQ(call("state")["view"]["zoom"], 2);
    EXPECT_EQ(call("net", R"({"net":1})")["locked"], true);
}

TEST_F(ModuleEdits, EditsOfFilesThatHaveChangedAreSetAsideNotLost) {
    edit(wire_b);
    const std::string before = read_file(wires);
    folder.add("m.wires", "wires 1\n");
    open({module, wires});
    EXPECT_EQ(figure("open"), 3);
    EXPECT_THAT(folder.names(), ElementsAre("m.mcm", "m.wires", "m.wires.view.old"));
    folder.add("m.wires", before);
    open({module, wires});
    EXPECT_EQ(figure("open"), 1);
}

TEST_F(ModuleEdits, OpensTheKeptStateOfVersion1) {
    std::filesystem::copy(WEFT_SOURCE_DIR "/tests/server/version-1.view", wires + ".view");
    open({module, wires});
    EXPECT_EQ(figure("open"), 1);
    EXPECT_EQ(call("net", R"({"net":1})")["locked"], true);
}

TEST_F(ModuleEdits, AStoreReopensAsItWasLeftAndAFileThatWasNotGivenIsNotReplaced) {
    open({module, wires, "", folder / "m.h5"});
    edit(wire_b);
    call("remember", R"({"view":7})");
    saved();
    open({folder / "m.h5"});
    EXPECT_EQ(figure("open"), 1);
    EXPECT_EQ(call("state")["view"], 7);
    const std::string before = read_file(wires);
    open({module});
    EXPECT_THAT(call("save")["message"], StartsWith("saved " + folder / "m-new.wires;"));
    EXPECT_EQ(read_file(wires), before);
}

TEST_F(ModuleEdits, MovedChipsAreReplacedOnlyByARunThatStartedFromThem) {
    const std::string move = R"({"op":"move","part":0,"by":[0,2],"turns":0})";
    for (int again = 0; again < 2; ++again) {
        open({module, wires});
        edit(move);
        EXPECT_EQ(call("save")["message"], "saved " + wires + " and " + wires + ".mcm");
    }
    const std::string moved = read_file(wires + ".mcm");
    std::filesystem::remove(wires + ".view");
    open({module, wires});
    edit(wire_b);
    EXPECT_THAT(call("save")["message"], HasSubstr("m-new.wires.mcm"));
    EXPECT_EQ(read_file(wires + ".mcm"), moved);
}

TEST_F(ModuleEdits, TwoViewersOnOneOutputKeepEachOthersEdits) {
    edit(wire_b);
    Workbench other({module, wires});
    answer(other, "edit", R"({"op":"delete","nets":[0]})");
    const std::string kept = read_file(wires + ".view");
    run("{}");
    EXPECT_EQ(read_file(wires + ".view"), kept);
    EXPECT_EQ(call("state")["keeping"], false);
    EXPECT_EQ(Workbench({module, wires, "", folder / "m-new.wires"}).status().shown->open.size(), 0U);
    other.save();
    const std::string theirs = read_file(wires);
    EXPECT_THAT(bench->leave(), HasSubstr("m-new.wires"));
    EXPECT_EQ(read_file(wires), theirs);
    EXPECT_EQ(weft({"check", module, folder / "m-new.wires"}), 0) << out;
}

TEST_F(ModuleEdits, AnOutputInAMissingFolderIsRefusedAndEditsAreNotSaidToBeKeptThere) {
    const std::string output = folder / "gone/m.wires";
    EXPECT_THAT(refusal({"view", module, "-o", output}), HasSubstr("does not exist"));
    make_folder(folder / "gone");
    open({module, wires, "", output});
    std::filesystem::remove(folder / "gone");
    edit(wire_b);
    EXPECT_EQ(call("state")["keeping"], false);
    EXPECT_THROW(bench->leave(), InputError);
}

TEST_F(ModuleEdits, EditsThatWereSetAsideAreFoundAfterEarlierOnesAreGone) {
    const std::string first = read_file(wires);
    for (const std::string& text : {first, first + "\n", first + "\n\n"}) {
        open({module, folder.add("m.wires", text)});
        edit(wire_b);
    }
    std::filesystem::remove(wires + ".view.old");
    open({module, folder.add("m.wires", first + "\n")});
    EXPECT_EQ(figure("open"), 1);
}

TEST_F(ModuleEdits, WhatIsSentFollowsTheView) {
    ASSERT_EQ(
        weft({"generate", "-o", folder / "g.mcm", "--size", "800", "--chips", "12", "--nets", "6000", "--io", "0"}), 0)
        << err;
    open({folder / "g.mcm"});
    const Reply whole = answer(*bench, "scene", R"({"box":[0,0,800,800],"width":300,"height":200})");
    EXPECT_EQ(whole.body.size(), 300 * 200);
    EXPECT_THAT(whole.body, HasSubstr("\xfd"));
    EXPECT_THAT(call("scene", R"({"box":[100,100,120,120],"width":300,"height":200})")["shapes"].size(),
                testing::AllOf(testing::Gt(10), testing::Lt(1000)));
}

TEST_F(ModuleEdits, ASenselessCallIsRefused) {
    for (const auto& [name, body] :
         std::vector<std::pair<std::string, std::string>>{{"edit", "{"},
                                                          {"edit", std::string(100'000, '[')},
                                                          {"net", R"({"net":9})"},
                                                          {"cause", R"({"index":9})"},
                                                          {"nonsense", "{}"},
                                                          {"edit", R"({"op":"move","part":7,"by":[0,0],"turns":1})"},
                                                          {"probe", R"({"reach":1,"points":[]})"},
                                                          {"scene", R"({"box":[0,0,1,1],"width":99999,"height":1})"},
                                                          {"run", R"({"stages":["x"]})"}})
        EXPECT_EQ(answer(*bench, name, body).status, 400) << name;
}

}  // namespace
}  // namespace weft::view

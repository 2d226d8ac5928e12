#include "io/kicad/kicad_sample.h"
#include "server/bench_test.h"

namespace weft::view {
namespace {

using testing::StartsWith;

/// A routed board with differential pairs and a matched bus.
class FinishedBoard : public BenchTest {
public:
    void SetUp() override {
        const std::string sample = WEFT_SOURCE_DIR "/datasets/pairs-and-bus";
        ASSERT_EQ(weft({"route", sample + ".kicad_pcb", "--rules", sample + ".rules", "-o", board}), 0) << err;
        open({board, "", sample + ".rules"});
        first = call("matches");
    }

    void expect_as_good() {
        EXPECT_EQ(figure("open"), 0);
        EXPECT_EQ(figure("violations"), 0);
        const Json now = call("matches");
        for (std::size_t k = 0; k < now.size(); ++k)
            if (now[k]["coupled"].is_null())
                EXPECT_LE(now[k]["skew"], now[k]["tolerance"]);
            else
                EXPECT_GT(now[k]["coupled"].get<double>(), first[k]["coupled"].get<double>() - 0.1) << now[k];
    }

    std::string board = folder / "b.kicad_pcb";
    Json first;
};

TEST_F(FinishedBoard, ReroutingAnyNetLosesNothing) {
    for (std::size_t net = 0; net < bench->status().shown->nets.size(); ++net) {
        EXPECT_THAT(run(to_text({{"task", "reroute"}, {"nets", {net}}})), StartsWith("finished with 0"));
        expect_as_good();
    }
}

TEST_F(FinishedBoard, APairStaysCoupledWhenOneOfItsNetsIsLocked) {
    edit(to_text({{"op", "lock"}, {"locked", true}, {"nets", {first[0]["nets"][0]["net"]}}}));
    run(R"({"task":"reroute"})");
    expect_as_good();
}

TEST_F(FinishedBoard, PairsStayCoupledWhenTheirConnectorMoves) {
    const std::vector<placing::Part> parts = bench->status().state.document->assembly().parts;
    const NetId net = first[0]["nets"][0]["net"];
    const auto part = std::ranges::find_if(parts, [&](const placing::Part& each) {
        return std::ranges::count(each.pins, net, &placing::Terminal::net) > 0;
    });
    EXPECT_EQ(edit(to_text({{"op", "move"}, {"part", part - parts.begin()}, {"by", {0.5, 1}}, {"turns", 0}})),
              "move " + part->name);
    expect_as_good();
}

TEST_F(BenchTest, APairIsDrawnAsOneThroughVias) {
    pcb::KicadSample sample{part("R1", "2 4", "1") + part("R2", "2 5.6", "2") + part("R3", "18 5", "1") +
                            part("R4", "18 6.6", "2")};
    sample.nets = R"((net 0 "") (net 1 "D+") (net 2 "D-"))";
    open({folder.add("p.kicad_pcb", sample.text())});
    EXPECT_EQ(edit(R"({"op":"wire","pair":true,"reach":0.2,"points":[[2,-4,0],[18,-6.6,0]]})"),
              "draw net D+ and net D-");
    EXPECT_EQ(figure("open"), 0);
    EXPECT_GT(call("matches")[0]["coupled"], 0.8);
    call("undo");
    EXPECT_THAT(edit(R"({"op":"wire","pair":true,"reach":0.2,"points":[[2,-4,0],[6,-4.8,0],[13,-5.8,1],[18,-5,0]]})"),
                StartsWith("draw"));
    EXPECT_EQ(figure("open"), 0);
    EXPECT_EQ(figure("vias"), 4);
    call("undo");
    EXPECT_THAT(edit(R"({"op":"wire","pair":true,"offer":true,"reach":0.2,"points":[[2,-4,0],[6,-4.8,0]]})"),
                StartsWith("draw"));
    EXPECT_EQ(figure("open"), 0);
    EXPECT_GT(call("matches")[0]["coupled"], 0.6);
}

TEST_F(BenchTest, AnEditOfALargeBoardIsTakenBackIfTheWholeCheckRefusesIt) {
    std::string items = part("R1", "2 5", "1") + part("R2", "18 5", "1");
    for (int k = 0; k < 2100; ++k)
        items += fmt::format(R"((segment (start {} 9) (end {} 9) (width 0.2) (layer "B.Cu") (net 0)))", 1 + 0.008 * k,
                             1.008 + 0.008 * k);
    open({folder.add("l.kicad_pcb", pcb::KicadSample{items}.text()), "",
          folder.add("l.rules", "rules 1\nmax_length 17 A\n")});
    EXPECT_EQ(edit(R"({"op":"wire","reach":0.2,"points":[[2,-5,0],[10,-1,0],[18,-5,0]]})"), "draw a wire of net A");
    EXPECT_THAT(call("state")["afterword"]["text"], StartsWith("not done: draw a wire of net A: length"));
    EXPECT_THAT(wires_of(0), testing::IsEmpty());
    // None of these waits for the check of the one before.
    for (const char* next :
         {R"({"op":"wire","reach":0.2,"points":[[2,-5,0],[9,-5,0]]})", R"({"op":"delete","nets":[0]})",
          R"({"op":"wire","reach":0.2,"points":[[2,-5,0],[18,-5,0]]})"})
        EXPECT_FALSE(call("edit", next).contains("error"));
    open({folder / "l.kicad_pcb", "", folder / "l.rules"});
    EXPECT_EQ(figure("open"), 0);
}

}  // namespace
}  // namespace weft::view

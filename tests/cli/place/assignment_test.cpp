#include <map>
#include <nlohmann/json.hpp>

#include "io/files.h"
#include "io/kicad/kicad.h"
#include "io/specctra/sample.h"
#include "support/command_test.h"
#include "support/logic_board.h"

namespace weft {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// By a pin's reference, as the swap list spells them.
using Netlist = std::map<std::string, std::string>;

class Assigning : public CommandTest {
public:
    static Netlist netlist_of(const std::string& path) {
        const std::string text = read_file(path);
        const pcb::Board board =
            (pcb::is_kicad_board(text) ? pcb::parse_kicad_board(text, path) : pcb::parse_design(text, path)).board;
        Netlist nets;
        for (const pcb::Pad& pad : board.pads)
            nets[pad.name] = pad.net == pcb::no_net ? "-" : board.nets[index(pad.net)].name;
        return nets;
    }

    /// Does to the design's netlist what a user does to the schematic.
    static Netlist with_swaps(const std::string& design, const std::string& list) {
        Netlist nets = netlist_of(design);
        std::istringstream lines(read_file(list));
        for (std::string line; std::getline(lines, line);) {
            std::istringstream words(line);
            std::string kind, part, pin, word, was, is;
            words >> kind >> part >> pin >> word >> was >> word >> is;
            if (kind == "pin") {
                EXPECT_EQ(std::exchange(nets.at(fmt::format("{}-{}", part, pin)), is), was);
            }
        }
        return nets;
    }

    int place(const std::string& output, const std::vector<std::string>& more = {}) {
        std::vector<std::string> words{"place", design, "-o", output, "--effort", "fast", "--quiet"};
        if (!rules.empty()) words.insert(words.end(), {"--rules", rules});
        words.insert(words.end(), more.begin(), more.end());
        return weft(words);
    }

    std::string design;
    std::string rules;
    std::string list = folder / "placed.swaps";
};

class AssigningKicad : public Assigning {
public:
    void make(std::uint32_t packages, const std::string& more_rules = "") {
        const LogicBoard board = logic_board(packages);
        design = folder.add("logic.kicad_pcb", board.kicad);
        rules = folder.add("logic.rules", board.rules + more_rules);
    }

    /// The share of the spanning trees' length that a run leaves.
    double share_left() {
        EXPECT_EQ(place(placed, {"--report", folder / "report.json"}), 0) << err;
        const auto report = nlohmann::json::parse(read_file(folder / "report.json"));
        return report.at("spanning_length").get<double>() / report.at("spanning_length_before").get<double>();
    }

    std::string placed = folder / "placed.kicad_pcb";
};

TEST_F(AssigningKicad, TheListIsTheWholeChangeAndTheBoardRoutes) {
    make(8);
    ASSERT_EQ(place(placed), 0) << err;
    EXPECT_THAT(err, HasSubstr(list));
    EXPECT_THAT(read_file(list), HasSubstr("\ngate nand2 was U"));
    EXPECT_NE(netlist_of(placed), netlist_of(design));
    EXPECT_EQ(netlist_of(placed), with_swaps(design, list));

    const std::string routed = folder / "routed.kicad_pcb";
    ASSERT_EQ(weft({"route", placed, "-o", routed, "--rules", rules, "--quiet"}), 0) << err;
    EXPECT_EQ(weft({"check", routed}), 0) << out;
    EXPECT_EQ(netlist_of(routed), netlist_of(placed));
}

TEST_F(AssigningKicad, WithPlacementItCutsARandomStartByTwoFifthsAndBeatsPlacementAlone) {
    make(24);
    const double together = share_left();
    EXPECT_LE(together, 0.6);
    rules.clear();
    EXPECT_LT(together, share_left());
    EXPECT_EQ(netlist_of(placed), netlist_of(design));
}

TEST_F(AssigningKicad, TheListGoesWhereItIsToldAndIsTheSameOnAnyThreads) {
    make(8);
    ASSERT_EQ(place(placed, {"--swaps", folder / "one.txt", "--threads", "1"}), 0) << err;
    const std::string board = read_file(placed);
    ASSERT_EQ(place(placed, {"--swaps", folder / "three.txt", "--threads", "3"}), 0) << err;
    EXPECT_EQ(read_file(placed), board);
    EXPECT_EQ(read_file(folder / "one.txt"), read_file(folder / "three.txt"));
    EXPECT_FALSE(std::filesystem::exists(list));
}

TEST_F(AssigningKicad, NoBoardIsWrittenWithoutItsList) {
    make(4);
    EXPECT_GE(place(placed, {"--swaps", folder / "missing/list.txt"}), 2);
    EXPECT_EQ(place(placed, {"--swaps", placed}), 2);
    EXPECT_EQ(place(placed, {"--swaps", rules}), 2);
    EXPECT_THAT(folder.names(), ElementsAre("logic.kicad_pcb", "logic.rules"));
}

TEST_F(AssigningKicad, AnEquivalenceThatNamesNoPinIsRefused) {
    make(4, "parts U2\nswap 2 15\n");
    EXPECT_EQ(place(placed), 2);
    EXPECT_THAT(err, testing::ContainsRegex("logic.rules:[0-9]+: part 'U2' has no pin '15'"));
    EXPECT_THAT(folder.names(), ElementsAre("logic.kicad_pcb", "logic.rules"));
}

/// Two locked packages of two inverters, each beside a locked connector. The second gate of each serves the far one.
class AssigningSpecctra : public Assigning {
public:
    void make(const std::string& last_pin = "4") {
        pcb::Sample sample;
        sample.header +=
            "(part_library (logical_part_mapping NOT (comp U1 U2)) (logical_part NOT (pin 1 3 a 1 in 0) "
            "(pin 2 4 a 1 out 0) (pin 3 3 b 1 in 0) (pin " +
            last_pin + " 4 b 1 out 0)))";
        sample.placement = "(component R";
        for (const auto& [name, x] : {std::pair{"J1", 2000}, {"U1", 5000}, {"U2", 15000}, {"J2", 18000}})
            sample.placement += fmt::format(" (place {} {} 2000 front 0 (lock_type position))", name, x);
        sample.placement += ')';
        sample.image = "(pin Land 1 0 0) (pin Land 2 0 2000) (pin Land 3 0 4000) (pin Land 4 0 6000)";
        sample.network =
            "(net A (pins J1-1 U1-1)) (net B (pins J1-2 U1-2)) (net C (pins J1-3 U2-3)) (net D (pins J1-4 U2-4)) "
            "(net E (pins J2-1 U2-1)) (net F (pins J2-2 U2-2)) (net G (pins J2-3 U1-3)) (net H (pins J2-4 U1-4))";
        design = folder.add("logic.dsn", sample.text());
    }

    const std::string swaps = R"(swaps 1
gate NOT/1:in,out was U2 3 4 is U1 3 4
gate NOT/1:in,out was U1 3 4 is U2 3 4
pin U1 3 was G is C
pin U1 4 was H is D
pin U2 3 was C is G
pin U2 4 was D is H
)";
};

TEST_F(AssigningSpecctra, SwapsReachTheDesignAndTheSessionRoutedFromIt) {
    make();
    const std::string placed = folder / "placed.dsn";
    ASSERT_EQ(place(placed), 0) << err;
    EXPECT_EQ(read_file(list), swaps);
    EXPECT_EQ(netlist_of(placed), with_swaps(design, list));

    const std::string routed = folder / "routed.ses";
    ASSERT_EQ(weft({"route", placed, "-o", routed, "--quiet"}), 0) << err;
    EXPECT_THAT(read_file(routed), HasSubstr("(pins U2-3 U1-3)"));
    EXPECT_EQ(weft({"check", placed, routed}), 0) << out;
    EXPECT_EQ(weft({"check", design, routed}), 0) << out;
}

TEST_F(AssigningSpecctra, SwapsReachASession) {
    make();
    ASSERT_EQ(place(folder / "placed.ses"), 0) << err;
    EXPECT_EQ(read_file(list), swaps);
    EXPECT_THAT(read_file(folder / "placed.ses"),
                HasSubstr("(was_is\n    (pins U2-3 U1-3)\n    (pins U2-4 U1-4)\n    (pins U1-3 U2-3)\n"
                          "    (pins U1-4 U2-4)\n  )"));
}

TEST_F(AssigningSpecctra, AChainKeepsItsPinsAndAnOlderListIsReplaced) {
    make();
    rules = folder.add("logic.rules", "rules 1\nchain C J1-3 U2-3\nchain G J2-3 U1-3\n");
    folder.add("placed.swaps", swaps);
    ASSERT_EQ(place(folder / "placed.dsn"), 0) << err;
    EXPECT_EQ(read_file(list), "swaps 1\n");
    EXPECT_EQ(netlist_of(folder / "placed.dsn"), netlist_of(design));
}

TEST_F(AssigningSpecctra, AnEquivalenceThatNamesNoPinIsRefused) {
    make("9");
    EXPECT_EQ(place(folder / "placed.dsn"), 2);
    EXPECT_THAT(err, HasSubstr("logic.dsn:1: part 'U1' has no pin '9'"));
    EXPECT_THAT(folder.names(), ElementsAre("logic.dsn"));
}

}  // namespace
}  // namespace weft

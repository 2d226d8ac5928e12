#include <nlohmann/json.hpp>

#include "io/files.h"
#include "io/mcm/layout.h"
#include "support/command_test.h"

namespace weft {
namespace {

using testing::HasSubstr;
using testing::Not;

class PlaceFormats : public CommandTest {
public:
    /// What the check says of the design once it is routed.
    nlohmann::json routed(const std::string& design, const std::string& routes) {
        EXPECT_EQ(weft({"route", design, "-o", routes, "--effort", "fast"}), 0) << err;
        EXPECT_EQ(weft({"check", design, routes, "--json"}), 0) << out;
        return nlohmann::json::parse(out);
    }
};

class PlaceModule : public PlaceFormats {
public:
    LaidOutModule result() const { return parse_laid_out_module(read_file(placed), placed); }

    /// Three chips in a row, of which the outer two belong together, and two I/O pins that are crossed over.
    std::string pins =
        "mcm 1\ngrid 41 21\nfixed 8 8\nfixed 18 8\nfixed 28 8\n"
        "net a 6 6 top 30 6 top\nnet b 10 10 top 26 10 top\nnet c 6 10 top 30 10 top\n"
        "net d 16 6 top 16 20 through\nnet e 20 10 top 20 0 through\n";
    std::string chips = "chip A 6 6 10 10\nchip P1 16 6 20 10\nchip C 26 6 30 10\n";
    std::string placed = folder / "placed.mcm";
};

TEST_F(PlaceModule, FreedChipsAndPinsSaveLengthAndCostNoPair) {
    const std::string module = folder.add("given.mcm", pins);
    ASSERT_EQ(weft({"place", module, "-o", placed, "--free", "chips,io"}), 0) << err;
    EXPECT_EQ(result().layout.chips.size(), 3U);
    const auto before = routed(module, folder / "given.wires"), after = routed(placed, folder / "placed.wires");
    EXPECT_LT(after["length"], before["length"]);
    EXPECT_LE(after["pairs"], before["pairs"]);
}

TEST_F(PlaceModule, OnlyWhatIsFreedMoves) {
    const std::string text = pins + chips + "io 0 0 40 0\nio 0 20 40 20\n";
    const LaidOutModule given = parse_laid_out_module(text, "");
    const std::string module = folder.add("given.mcm", text);
    ASSERT_EQ(weft({"place", module, "-o", placed, "--free", "io"}), 0) << err;
    EXPECT_EQ(result().layout, given.layout);
    EXPECT_EQ(result().module.pins[7].site, (Site{16, 0}));
    EXPECT_THAT(read_file(folder / "placed.swaps"), HasSubstr("pin substrate 16,0 was - is d"));

    ASSERT_EQ(weft({"place", module, "-o", placed, "--free", "chips", "--rules", folder.add("r", "rules 1\nlock C")}),
              0)
        << err;
    EXPECT_EQ(result().module.pins[7].site, (Site{16, 20}));
    EXPECT_EQ(result().layout.chips[0].box, given.layout.chips[1].box);
    EXPECT_EQ(result().layout.chips[2], given.layout.chips[2]);
}

TEST_F(PlaceModule, AGeneratedOneIsPlacedAlikeOnAnyThreadCount) {
    const std::string module = folder / "given.mcm";
    ASSERT_EQ(
        weft({"generate", "-o", module, "--movable", "--size", "61", "--rim", "10", "--chips", "2", "--nets", "40"}), 0)
        << err;
    ASSERT_EQ(weft({"place", module, "-o", placed, "--effort", "fast", "--threads", "1"}), 0) << err;
    ASSERT_EQ(weft({"place", module, "-o", folder / "again.mcm", "--effort", "fast", "--threads", "3"}), 0) << err;
    EXPECT_EQ(read_file(placed), read_file(folder / "again.mcm"));
    EXPECT_LT(routed(placed, folder / "placed.wires")["length"], routed(module, folder / "given.wires")["length"]);
}

TEST_F(PlaceModule, WhatCannotBePlacedIsRefusedAndNothingIsWritten) {
    EXPECT_THAT(refusal({"place", folder.add("a.mcm", pins), "-o", placed}), HasSubstr("nothing may move"));
    EXPECT_THAT(refusal({"place", folder.add("b.mcm", pins + "fixed 32 8\n"), "-o", placed, "--free", "chips"}),
                HasSubstr("no array of like chips"));
    EXPECT_THAT(refusal({"place", folder.add("c.mcm", pins + chips + "room 0 0 2 2\n"), "-o", placed}),
                HasSubstr("no room for 'A'"));
    EXPECT_FALSE(std::filesystem::exists(placed));
}

/// R1 and R2 each lie beside the connector that the other is wired to.
class PlaceSpecctra : public PlaceFormats {
public:
    std::string design = folder.add("given.dsn", R"((pcb crossed (resolution um 10) (unit mm)
  (structure (layer top (type signal)) (layer bottom (type signal))
    (boundary (rect pcb 0 0 30 12)) (via round) (rule (width 0.2) (clearance 0.2)))
  (placement (component two (place J1 2 6 front 90) (place J2 28 6 front 90)
    (place R1 24 6 front 0) (place R2 6 6 back 0)))
  (library (image two (pin land 1 -1 0) (pin land 2 1 0))
    (padstack land (shape (circle signal 1))) (padstack round (shape (circle signal 0.6))))
  (network (net A (pins J1-1 R1-1)) (net B (pins J1-2 R1-2)) (net C (pins J2-1 R2-1)) (net D (pins J2-2 R2-2)))))");
    std::string session = folder / "result.ses";
};

TEST_F(PlaceSpecctra, TheSessionOfAPlacedDesignFitsTheFirstOneToo) {
    const std::string placed = folder / "placed.dsn";
    ASSERT_EQ(weft({"place", design, "-o", placed}), 0) << err;
    EXPECT_THAT(read_file(placed), HasSubstr("(place J1 2 6 front 90)"));
    const auto after = routed(placed, session);
    EXPECT_LT(after["length"], routed(design, folder / "given.ses")["length"].get<double>() / 3);
    ASSERT_EQ(weft({"check", design, session, "--json"}), 0) << out;
    EXPECT_EQ(nlohmann::json::parse(out)["length"], after["length"]);
    EXPECT_THAT(err, HasSubstr("parts moved: 2"));
}

TEST_F(PlaceSpecctra, MovesCanGoStraightIntoASession) {
    ASSERT_EQ(weft({"place", design, "-o", session}), 0) << err;
    EXPECT_THAT(read_file(session),
                testing::AllOf(HasSubstr("(place R1 "), HasSubstr("(place R2 "), Not(HasSubstr("J1"))));
    EXPECT_EQ(weft({"check", design, session}), 1) << "nothing is routed yet";
    EXPECT_THAT(err, HasSubstr("parts moved: 2"));
}

TEST_F(PlaceSpecctra, SwappedPinsReachTheSessionAndTheList) {
    const std::string rules = folder.add("r", "rules 1\nlock R1 R2\nparts J1 J2\npool edge 1 2\n");
    const std::string placed = folder / "placed.dsn";
    ASSERT_EQ(weft({"place", design, "-o", placed, "--rules", rules}), 0) << err;
    EXPECT_THAT(read_file(folder / "placed.swaps"), HasSubstr("pin J1 1 was A is "));
    routed(placed, session);
    EXPECT_EQ(weft({"check", design, session}), 0) << out;
    EXPECT_THAT(err, HasSubstr("pins swapped: 4"));
}

TEST_F(PlaceSpecctra, ABoardHasNothingForFreeToName) {
    EXPECT_THAT(refusal({"place", design, "-o", session, "--free", "io"}), HasSubstr("--free"));
}

}  // namespace
}  // namespace weft

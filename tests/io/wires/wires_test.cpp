#include "io/wires/wires.h"

#include <gmock/gmock.h>

#include "io/mcm/mcm.h"
#include "io/refusal.h"

namespace weft {
namespace {

using testing::StartsWith;

Module two_nets() { return parse_module("mcm 1\ngrid 9 9\nnet a 0 0 top\nnet ß 2 2 top\n", "m"); }
Wiring wires_from(std::string_view text) { return parse_wiring(text, "w", two_nets()); }
std::string wires_refusal(std::string_view text) {
    return refusal_of([&] { wires_from(text); });
}

TEST(Wires, ReadsNetsAndCorners) {
    const Wiring expected{{NetId{1}, {{2, 2, 0}, {4, 2, 0}}}, {NetId{0}, {{0, 0, 1}, {0, 2, 1}}}};
    EXPECT_EQ(wires_from("\uFEFFWIRES 1\r\nWire ß\t2 2 0  4 2 0 # short\r\n\r\nwire a 0 0 1 0 2 1"), expected);
}

TEST(Wires, WritesOneWireALine) {
    EXPECT_EQ(format_wiring(two_nets(), {}), "wires 1\n");
    EXPECT_EQ(format_wiring(two_nets(), {{NetId{1}, {{2, 2, 0}, {4, 2, 0}}}}), "wires 1\nwire ß  2 2 0  4 2 0\n");
}

TEST(Wires, KeepsOrderAndExtremeNumbersInALongFile) {
    Wiring wiring;
    for (int k = 0; k < 5000; ++k)
        wiring.push_back({static_cast<NetId>(k % 2), {{k, INT32_MAX, 0}, {INT32_MIN, INT32_MIN, INT32_MIN}}});
    EXPECT_EQ(wires_from(format_wiring(two_nets(), wiring)), wiring);
}

TEST(Wires, LeavesAnUnknownNetToTheChecker) {
    EXPECT_EQ(wires_from("wires 1\nwire c 0 0 0 2 0 0").at(0).net, NetId{2});
}

TEST(Wires, RefusesWhatItCannotRead) {
    EXPECT_EQ(wires_refusal("wires 1\nwire a 0 0 0 2 0"),
              "w:2: expected a corner's z, but the file ends; is it cut off?");
    EXPECT_THAT(wires_refusal("wires 1\nwire a\n"), StartsWith("w:2: expected a corner's x"));
    EXPECT_THAT(wires_refusal("wires 1\nwire a 0 0 99999999999"), StartsWith("w:2: '99999999999' is too large"));
    EXPECT_THAT(wires_refusal("wires 1\n\nnet a"), StartsWith("w:3: unknown keyword 'net'"));
    EXPECT_THAT(wires_refusal("mcm 1\n"), StartsWith("w:1: not a .wires file"));
}

}  // namespace
}  // namespace weft

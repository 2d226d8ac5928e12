#include <gmock/gmock.h>

#include "io/refusal.h"
#include "io/rules/part_rules.h"
#include "io/specctra/assembly/assembly.h"
#include "io/specctra/sample.h"

namespace weft::pcb {
namespace {

using placing::Assembly;
using placing::Gate;
using placing::PinPool;
using testing::ElementsAre;
using testing::IsEmpty;

class SpecctraPartLibrary : public testing::Test {
public:
    SpecctraPartLibrary() {
        sample.placement = "(component R (place U1 5000 5000 front 0) (place U2 15000 5000 front 0))";
        sample.image = "(pin Land 1 0 0) (pin Land 2 0 1000) (pin Land 3 0 2000) (pin Land 4 0 3000)";
        sample.network = "(net A (pins U1-1 U2-1)) (net B (pins U1-2 U2-2))";
    }

    Assembly with(const std::string& library) {
        sample.header = Sample{}.header + "(part_library " + library + ")";
        return read_specctra_assembly(sample.text(), "a.dsn", sample.design());
    }
    Assembly with_pins_of_u1(const std::string& pins) {
        return with("(logical_part_mapping L (comp U1)) (logical_part L " + pins + ")");
    }

    Sample sample;
    const std::string inverters = "(pin 1 0 a 1 in 0) (pin 2 0 a 1 out 0) (pin 4 0 b 1 in 0) (pin 3 0 b 1 out 0)";
};

TEST_F(SpecctraPartLibrary, GatesMatchByTheNamesOfTheirPins) {
    EXPECT_THAT(with_pins_of_u1(inverters).gates,
                ElementsAre(Gate{0, "L/1:in,out", {0, 1}}, Gate{0, "L/1:in,out", {3, 2}}));
    EXPECT_THAT(sample.design().warnings, IsEmpty());
}

TEST_F(SpecctraPartLibrary, PartsAreMappedByReferenceImageOrPhysicalPart) {
    for (const std::string parts : {"(component U1 U2)", "(image R)", "(physical P)"})
        EXPECT_EQ(with("(physical_part_mapping P (image R)) (logical_part_mapping L " + parts + ") (logical_part L " +
                       inverters + ")")
                      .gates.size(),
                  4);
}

TEST_F(SpecctraPartLibrary, OneSwapCodeInTwoLogicalPartsIsNoEquivalence) {
    const Assembly assembly = with(
        "(logical_part_mapping NOT (comp U1)) (logical_part_mapping BUF (comp U2))"
        "(logical_part NOT " +
        inverters + ") (logical_part BUF " + inverters + ")");
    EXPECT_NE(assembly.gates.at(0).family, assembly.gates.at(2).family);
}

TEST_F(SpecctraPartLibrary, PinsOfAGateWithOneCodeAreAPoolButPowerPinsAreNot) {
    const Assembly assembly =
        with_pins_of_u1("(pin 1 0 a 0 x 1) (pin 2 0 a 0 y 1) (pin 3 0 a 0 z 0) (pin 4 2 a 0 v 1)");
    EXPECT_THAT(assembly.gates, IsEmpty());
    EXPECT_THAT(assembly.pools, ElementsAre(PinPool{{0, 0}, {0, 1}}));
}

TEST_F(SpecctraPartLibrary, SubgatesStayInTheirPart) {
    EXPECT_THAT(with_pins_of_u1("(pin 1 0 a 1 d0 0 s 1 d) (pin 2 0 a 1 d1 0 t 1 d) (pin 3 0 a 1 clock 0)").gates,
                ElementsAre(Gate{0, "L/a/1:d", {0}, true}, Gate{0, "L/a/1:d", {1}, true}));
}

TEST_F(SpecctraPartLibrary, AGateThatSharesAPinWithOneThatStaysStaysToo) {
    EXPECT_THAT(with_pins_of_u1(inverters + "(pin 1 0 c 0 sense 0)").gates, IsEmpty());
}

TEST_F(SpecctraPartLibrary, LocksHoldGatesAndPins) {
    const std::string pins = "(pin 1 0 a 1 x 1) (pin 2 0 a 1 y 1)";
    sample.placement = "(component R (place U1 0 0 front 0 (lock_type gate)) (place U2 9000 0 front 0))";
    EXPECT_THAT(with_pins_of_u1(pins).gates, IsEmpty());
    EXPECT_EQ(with_pins_of_u1(pins).pools.size(), 1);
    sample.placement = "(component R (place U1 0 0 front 0 (lock_type pin)) (place U2 9000 0 front 0))";
    EXPECT_EQ(with_pins_of_u1(pins).gates.size(), 1);
    EXPECT_THAT(with_pins_of_u1(pins).pools, IsEmpty());
}

TEST_F(SpecctraPartLibrary, ANetWithAnOrderKeepsItsPins) {
    sample.network = "(net A (order U1-1 U1-3 U2-1)) (net B (pins U1-2 U2-2))";
    const Assembly assembly = with("");
    EXPECT_TRUE(assembly.nets[0].keeps_pins);
    EXPECT_FALSE(assembly.nets[1].keeps_pins);
}

TEST_F(SpecctraPartLibrary, RefusesWhatNamesNoPinOrPart) {
    EXPECT_EQ(refusal_of([&] { with_pins_of_u1("(pin 9 0 a 1 x 1)"); }), "a.dsn:1: part 'U1' has no pin '9'");
    EXPECT_EQ(refusal_of([&] { with("(logical_part_mapping L (comp U9))"); }),
              "a.dsn:1: the part library names the unknown part 'U9'");
    EXPECT_EQ(refusal_of([&] { with("(logical_part_mapping L (comp U2))"); }),
              "a.dsn:1: part 'U2' is mapped to the unknown logical part 'L'");
    EXPECT_EQ(refusal_of([&] { with_pins_of_u1("(pin 1 0 a 1 x 0) (pin 2 0 a 2 y 0)"); }),
              "a.dsn:1: this pin of part 'U1' contradicts an earlier one of its gate");
}

TEST_F(SpecctraPartLibrary, ARulesFileCannotRepeatItsGates) {
    Assembly assembly = with_pins_of_u1(inverters);
    EXPECT_EQ(refusal_of([&] { apply_part_rules("rules 1\nparts U1\ngate not 2 1", "r", assembly); }),
              "r:3: part 'U1' has a gate with these pins already");
}

}  // namespace
}  // namespace weft::pcb

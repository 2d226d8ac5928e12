#include "check/placement/logic.h"

#include <gmock/gmock.h>

#include "support/gate_samples.h"

namespace weft::placing {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// Two packages of two gates, each with two like inputs and an output, and a connector.
class Logic : public testing::Test {
public:
    Logic() {
        sample.add("U1", "a b c d e f vcc");
        sample.add("U2", "g h i j k l vcc");
        sample.add("J1", "a d - vcc");
    }

    LogicProof proof_of(const std::vector<std::string>& parts) {
        GateSample changed = sample;
        for (std::size_t k = 0; k < parts.size(); ++k) {
            const std::vector<Terminal> pins = changed.add("", parts[k]).pins;
            changed.assembly.parts.pop_back();
            for (std::size_t pin = 0; pin < pins.size(); ++pin) changed.assembly.parts[k].pins[pin].net = pins[pin].net;
        }
        return prove_same_logic(sample.with(rules), changed.assembly);
    }
    std::vector<std::string> faults_of(const std::vector<std::string>& parts) { return proof_of(parts).faults; }

    GateSample sample;
    std::string rules = "parts J1\npool io 1..3\nparts U*\ngate nand 1 2 3\ngate nand 4 5 6\nswap 1 2\nswap 4 5\n";
    const std::vector<std::string> exchanged{"k j l", "g h i a b c"};
};

TEST_F(Logic, AcceptsSwapsAndFindsWhereEachGateWas) {
    const LogicProof proof = proof_of({"k j l e d f", "g h i a b c", "- a d"});
    EXPECT_THAT(proof.faults, IsEmpty());
    EXPECT_THAT(proof.gate_was, ElementsAre(3, 1, 2, 0));
}

TEST_F(Logic, CatchesAnInputSwappedWithAnOutput) {
    EXPECT_THAT(faults_of({"a c b"}), ElementsAre("pin 1 of U1 is in a gate that the circuit did not have"));
}

TEST_F(Logic, CatchesHalfAGateMovedAndAGateDoubled) {
    EXPECT_THAT(faults_of({"d e c a b f"}), Not(IsEmpty()));
    EXPECT_THAT(faults_of({"g h i"}), Not(IsEmpty()));
}

TEST_F(Logic, CatchesANetLostFromAPoolOrMovedOutOfIt) {
    EXPECT_THAT(faults_of({"", "", "a - -"}), ElementsAre(HasSubstr("of J1 has a net that no equivalent pin gave up")));
    EXPECT_THAT(faults_of({"", "", "a d vcc -"}), Contains(HasSubstr("pin 4 of J1 has another net")));
}

TEST_F(Logic, CatchesAGateOnAnotherSupply) {
    EXPECT_THAT(faults_of(exchanged), IsEmpty());
    sample.assembly.parts[1].pins[6].net = sample.net("d");
    EXPECT_THAT(faults_of(exchanged), Not(IsEmpty()));
}

TEST_F(Logic, CatchesAGateOfAnotherFamilyOrOneThatMustStay) {
    rules = "parts U*\ngate nand 1 2 3\ngate nor 4 5 6";
    EXPECT_THAT(faults_of({"d e f a b c"}), Not(IsEmpty()));
    rules = "parts U*\ninner_gate nand 1 2 3\ninner_gate nand 4 5 6";
    EXPECT_THAT(faults_of({"d e f a b c"}), IsEmpty());
    EXPECT_THAT(faults_of({"g h i", "a b c"}), Not(IsEmpty()));
}

TEST_F(Logic, CatchesAGateThatLeftItsClockBehind) {
    rules = "parts U*\ngate latch 1 2 5\ngate latch 3 4 5\ngate spare 6";
    EXPECT_THAT(faults_of({"c d a b"}), IsEmpty());
    EXPECT_THAT(faults_of({"g h", "a b"}), Not(IsEmpty()));
}

TEST_F(Logic, CatchesAChangeToAWiredPartOrAChain) {
    sample.assembly.parts[0].hold = Hold::wired;
    EXPECT_THAT(faults_of({"b a"}), Contains(HasSubstr("wired already")));
    rules += "chain h U2-2";
    EXPECT_THAT(faults_of({"", "h g"}), Contains(HasSubstr("must keep its pins")));
}

TEST_F(Logic, CatchesAPadLeftBehindByItsPin) {
    sample.assembly.parts[0].pins.push_back(sample.assembly.parts[0].pins[0]);
    EXPECT_THAT(faults_of({"b a c d e f vcc b"}), IsEmpty());
    EXPECT_THAT(faults_of({"b a"}), ElementsAre("pin 1 of U1 has pads that did not change nets together"));
}

TEST_F(Logic, CatchesAPartThatIsGone) {
    Assembly after = sample.assembly;
    after.parts.pop_back();
    EXPECT_THAT(prove_same_logic(sample.assembly, after).faults, Not(IsEmpty()));
}

}  // namespace
}  // namespace weft::placing

#include <nlohmann/json.hpp>

#include "io/files.h"
#include "support/command_test.h"

namespace weft {
namespace {

using PairsAndBus = CommandTest;

TEST_F(PairsAndBus, ThePairsAreCoupledAndTheBusIsMatched) {
    const std::string dataset = WEFT_SOURCE_DIR "/datasets/pairs-and-bus";
    ASSERT_EQ(weft({"route", dataset + ".kicad_pcb", "--rules", dataset + ".rules", "-o", folder / "routed.kicad_pcb",
                    "--report", folder / "report.json"}),
              0)
        << err;
    const auto report = nlohmann::json::parse(read_file(folder / "report.json"));
    ASSERT_EQ(report["differential_pairs"].size(), 8U);
    for (const auto& pair : report["differential_pairs"]) {
        EXPECT_GE(pair["coupled"].get<double>(), 0.9) << pair;
        EXPECT_LE(pair["skew"].get<double>(), 0.1) << pair;
    }
    EXPECT_EQ(report["groups"].at(0)["nets"].size(), 16U);
    EXPECT_LE(report["groups"][0]["skew"].get<double>(), 0.1);
}

}  // namespace
}  // namespace weft

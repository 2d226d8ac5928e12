#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/partitioner.h>

#include <csignal>
#include <latch>
#include <streambuf>

#include "engine/routing/screening.h"
#include "engine/threads.h"
#include "io/files.h"
#include "io/mcm/mcm.h"
#include "io/wires/wires.h"
#include "support/command_test.h"
#include "support/full_disk.h"

namespace weft {
namespace {

using testing::HasSubstr;

constexpr std::string_view two_nets = "mcm 1\ngrid 21 15\nnet a 2 2 top 10 2 top\nnet b 4 4 top 8 4 top\n";

TEST(Screening, DropsTheWireAtFaultAndReportsItOpen) {
    const Module module = parse_module(two_nets, "m");
    Wiring wiring =
        parse_wiring("wires 1\nwire a 2 2 0  2 3 0  10 3 0  10 2 0\nwire b 4 4 0  4 3 0  8 3 0  8 4 0", "w", module);
    const Wiring innocent{wiring[0]};
    const Screening screening = drop_illegal_wires(module, wiring);
    EXPECT_EQ(wiring, innocent);
    EXPECT_EQ(screening.rejected.at(0).rule, Rule::point_used_twice);
    EXPECT_THAT(screening.check.open, testing::ElementsAre(OpenConnection{NetId{1}, PinId{2}, PinId{3}}));
}

TEST(Threads, EightRunAtOnceOnAnyMachine) {
    std::latch all_started(8);
    const auto meet = [&](int) { all_started.arrive_and_wait(); };
    run_on_threads(8, [&] { tbb::parallel_for(0, 8, meet, tbb::simple_partitioner()); });
    EXPECT_TRUE(all_started.try_wait());
}

/// Sends this process a signal when the first line of progress is printed.
class SignalOnOutput : public std::stringbuf {
public:
    explicit SignalOnOutput(int signal) : signal_(signal) {}

private:
    std::streamsize xsputn(const char* text, std::streamsize count) override {
        if (str().empty()) std::raise(signal_);
        return std::stringbuf::xsputn(text, count);
    }

    int signal_;
};

TEST_F(CommandTest, ASignalEndsTheRunWithALegalResult) {
    const std::string module = folder.add("m.mcm", two_nets);
    for (const int signal : {SIGINT, SIGTERM}) {
        SignalOnOutput buffer(signal);
        std::ostream stream(&buffer);
        const std::string output = folder / std::to_string(signal);
        EXPECT_LE(run_command_line({"route", module, "-o", output}, {stream, stream}), ExitStatus::incomplete);
        EXPECT_THAT(buffer.str(), HasSubstr("stopped early"));
        weft({"check", module, output});
        EXPECT_THAT(out, HasSubstr(" 0 violations"));
    }
}

TEST_F(CommandTest, AFullDiskIsTheMachinesFaultAndLosesNothing) {
    const std::string module = folder.add("m.mcm", two_nets);
    const std::string output = folder.add("out.wires", "precious");
    {
        const FullDisk full_disk;
        EXPECT_EQ(weft({"route", module, "-o", output}), 3);
    }
    EXPECT_THAT(err, HasSubstr("out.wires: cannot write"));
    EXPECT_EQ(read_file(output), "precious");
}

}  // namespace
}  // namespace weft

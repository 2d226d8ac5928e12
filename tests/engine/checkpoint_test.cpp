#include <csignal>
#include <ostream>
#include <utility>

#include "io/files.h"
#include "io/store/store.h"
#include "support/command_test.h"
#include "support/full_disk.h"
#include "support/logic_board.h"

namespace weft {
namespace {

/// Raises SIGTERM when the progress first tells of a negotiation.
class Interrupter : public std::stringbuf {
    std::streamsize xsputn(const char* text, std::streamsize size) override {
        if (std::string_view(text, size).find("negotiate") != std::string_view::npos &&
            !std::exchange(has_raised_, true))
            std::raise(SIGTERM);
        return size;
    }
    bool has_raised_ = false;
};

class Checkpoints : public CommandTest, public testing::WithParamInterface<bool> {
public:
    void SetUp() override {
        if (GetParam()) folder.add("design", logic_board(4).kicad);
        if (!GetParam()) weft({"generate", "-o", design, "--nets", "300"});
    }
    void interrupt() const {
        Interrupter interrupter;
        std::ostream stream(&interrupter);
        run_command_line(resume, {stream, stream});
    }

    std::string design = folder / "design";
    std::string output = folder / "out";
    std::string store = folder / "run.h5";
    std::vector<std::string> resume{"route", design, "-o", output, "--store", store, "--resume"};
};
INSTANTIATE_TEST_SUITE_P(ModuleAndBoard, Checkpoints, testing::Bool());

TEST_P(Checkpoints, AStoppedRunLeavesALegalResultAndResumesToTheSameBytes) {
    ASSERT_EQ(weft({"route", design, "-o", folder / "whole"}), 0) << err;
    const std::string whole = read_file(folder / "whole");
    interrupt();
    EXPECT_TRUE(read_file(output) != whole);
    weft({"check", design, output});
    EXPECT_THAT(out, testing::HasSubstr(" 0 violations"));
    EXPECT_GT(read_checkpoint(store).text.size(), 1000);
    for (int again = 0; again < 2; ++again) {
        ASSERT_EQ(weft(resume), 0) << err;
        EXPECT_TRUE(read_file(output) == whole);
    }
    EXPECT_THAT(err, testing::Not(testing::HasSubstr("negotiate")));
}

TEST_P(Checkpoints, AFullDiskLeavesTheStoreAsItWas) {
    interrupt();
    const std::string before = read_file(store);
    {
        const FullDisk full;
        EXPECT_EQ(weft(resume), 3);
    }
    EXPECT_TRUE(read_file(store) == before);
    EXPECT_THAT(folder.names(), testing::ElementsAre("design", "out", "run.h5"));
}

}  // namespace
}  // namespace weft

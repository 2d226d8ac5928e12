#include "io/file_guard.h"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include "support/scratch_folder.h"

namespace weft {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Guard : public testing::Test {
public:
    std::string write_with_rules(std::string_view rules) {
        const Companion companion{Companion::Kind::rules, ".pro", rules};
        return guard.write(file, "ours", Sync::no, {&companion, 1});
    }

    ScratchFolder folder;
    std::string file = folder.add("b.pcb", "old");
    std::vector<std::string> warnings;
    FileGuard guard{[this](const std::string& warning) { warnings.push_back(warning); }};
};

TEST_F(Guard, ReplacesWhatItAdoptedOrWroteUnderAnyOfItsNames) {
    std::filesystem::create_symlink("b.pcb", folder / "link");
    guard.adopt(folder / "link");
    folder.add("b.pcb", "old");
    EXPECT_EQ(guard.write(file, "first"), file);
    EXPECT_EQ(guard.write(folder / "link", "second"), folder / "link");
    EXPECT_EQ(read_file(file), "second");
    EXPECT_FALSE(guard.has_diverted());
    EXPECT_THAT(warnings, IsEmpty());
}

TEST_F(Guard, KeepsAChangeOfTheSameSizeAndTimeAndSaysSoOnce) {
    guard.adopt(file);
    const auto time = std::filesystem::last_write_time(file);
    std::filesystem::last_write_time(folder.add("b.pcb", "odd"), time);
    for (const char* content : {"first", "second"}) EXPECT_EQ(guard.write(file, content), folder / "b-new.pcb");
    EXPECT_EQ(read_file(file), "odd");
    EXPECT_EQ(read_file(folder / "b-new.pcb"), "second");
    EXPECT_TRUE(guard.has_diverted());
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("b.pcb was changed by another program")));
}

TEST_F(Guard, KeepsFilesThatItDoesNotKnowOrThatHaveAppeared) {
    guard.adopt(folder / "b-new.pcb");
    folder.add("b-new.pcb", "theirs");
    EXPECT_EQ(guard.write_with(file, [](const auto& name) { write_file(name, "ours"); }), folder / "b-new2.pcb");
    EXPECT_EQ(read_file(file) + read_file(folder / "b-new.pcb"), "oldtheirs");
}

TEST_F(Guard, AnEmptyFileOrTheSameBytesAreNoLoss) {
    EXPECT_EQ(guard.write(file, "old"), file);
    EXPECT_EQ(guard.write(folder.add("empty", ""), "ours"), folder / "empty");
}

TEST_F(Guard, WritesToAnOpenDescriptorWhateverItsFileHolds) {
    const int descriptor = ::open(file.c_str(), O_WRONLY | O_APPEND);
    guard.write("/proc/self/fd/" + std::to_string(descriptor), " and new");
    ::close(descriptor);
    EXPECT_EQ(read_file(file), "old and new");
}

TEST_F(Guard, MakesRoomWithoutLosingWhatWasSetAsideBefore) {
    guard.make_room(file);
    guard.make_room(folder.add("b.pcb", "later"));
    EXPECT_THAT(files_set_aside(file), ElementsAre(file + ".old", file + ".old2"));
    EXPECT_EQ(read_file(file + ".old") + read_file(file + ".old2"), "oldlater");
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("b.pcb.old"), HasSubstr("b.pcb.old2")));
}

TEST_F(Guard, DoesNotWriteRulesThroughALinkIntoAnotherProject) {
    guard.adopt(file);
    std::filesystem::create_symlink(folder.add("shared.pro", "theirs"), folder / "b.pro");
    EXPECT_EQ(write_with_rules("wide"), file);
    EXPECT_EQ(read_file(folder / "b.pro") + read_file(folder / "shared.pro"), "widetheirs");
}

TEST_F(Guard, ASpareNameTakesNoOtherFilesRules) {
    folder.add("b-new.pro", "theirs");
    EXPECT_EQ(write_with_rules("wide"), folder / "b-new2.pcb");
    EXPECT_THAT(folder.names(), ElementsAre("b-new.pro", "b-new2.pcb", "b-new2.pro", "b.pcb"));
}

TEST(SpareName, KeepsAllExtensions) {
    EXPECT_EQ(spare_name("a.b/v1.2.wires.view", 1), "a.b/v1.2-new.wires.view");
    EXPECT_EQ(spare_name("out", 2), "out-new2");
    EXPECT_EQ(spare_name(".hidden.h5", 1), ".hidden-new.h5");
}

}  // namespace
}  // namespace weft

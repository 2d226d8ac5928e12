#include <iterator>

#include "io/files.h"
#include "support/command_test.h"

namespace weft {
namespace {

using GenerateCommand = CommandTest;

TEST_F(GenerateCommand, TheCommentInADatasetMakesItsBytesAgain) {
    for (const std::string name : {"four-chips.mcm", "nine-chips.mcm", "thirty-six-chips.mcm"}) {
        const std::string dataset = read_file(WEFT_SOURCE_DIR "/datasets/" + name);
        const std::size_t start = dataset.find("generate");
        std::istringstream command(dataset.substr(start, dataset.find('\n') - start));
        std::vector<std::string> arguments(std::istream_iterator<std::string>(command), {});
        arguments.insert(arguments.end(), {"-o", folder / name});
        ASSERT_EQ(weft(arguments), 0) << err;
        EXPECT_TRUE(read_file(folder / name) == dataset) << name;
    }
}

TEST_F(GenerateCommand, MakesAModuleThatCanBeRouted) {
    ASSERT_EQ(weft({"generate", "--size", "61", "--rim", "10", "--nets", "60", "-o", folder / "m.mcm"}), 0) << err;
    EXPECT_EQ(weft({"route", folder / "m.mcm", "-o", folder / "m.wires"}), 0) << err;
}

TEST_F(GenerateCommand, MakesBoardsAndPackagesThatRouteCompletely) {
    for (const auto& [kind, name] : {std::pair("ball-grid", "a.dsn"), {"backplane", "b.dsn"}, {"package", "c.aif"}}) {
        ASSERT_EQ(
            weft({"generate", "--kind", kind, "--parts", "3", "--rows", "8", "--columns", "6", "-o", folder / name}), 0)
            << err;
        EXPECT_EQ(weft({"route", folder / name, "-o", folder / "out.ses"}), 0) << err;
        EXPECT_THAT(err, testing::ContainsRegex("legal: [0-9]{2,} of")) << kind;
    }
}

TEST_F(GenerateCommand, ASuiteIsAFolderOfModules) {
    ASSERT_EQ(weft({"generate", "--suite", "small", "--seed", "2", "-o", folder / "small"}), 0) << err;
    ASSERT_EQ(weft({"generate", "--nets", "450", "--seed", "2", "-o", folder / "one.mcm"}), 0) << err;
    EXPECT_TRUE(read_file(folder / "small/450-nets.mcm") == read_file(folder / "one.mcm"));
}

TEST_F(GenerateCommand, RefusesTheOptionsOfAnotherKind) {
    EXPECT_THAT(refusal({"generate", "--kind", "package", "--nets", "9", "-o", folder / "a.aif"}),
                testing::HasSubstr("--nets: this option does not apply to a package"));
    EXPECT_THAT(refusal({"generate", "--rows", "9", "-o", folder / "a.mcm"}), testing::HasSubstr("--rows"));
    EXPECT_THAT(refusal({"generate", "--kind", "backplane", "-o", folder / "a.mcm"}),
                testing::HasSubstr("written as .dsn"));
}

TEST_F(GenerateCommand, ImpossibleOptionsLeaveTheOutputAlone) {
    const std::string output = folder.add("m.mcm", "old");
    EXPECT_THAT(refusal({"generate", "--nets", "5000", "-o", output}), testing::HasSubstr("lower --nets"));
    EXPECT_EQ(read_file(output), "old");
}

}  // namespace
}  // namespace weft

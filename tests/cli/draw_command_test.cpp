#include "io/files.h"
#include "support/command_test.h"

namespace weft {
namespace {

using testing::HasSubstr;
using testing::Not;

class DrawCommand : public CommandTest {
protected:
    std::string svg_of(std::vector<std::string> arguments) {
        arguments.insert(arguments.begin(), {"draw", "-o", folder / "picture.svg"});
        EXPECT_EQ(weft(arguments), 0) << err;
        return read_file(folder / "picture.svg");
    }

    std::string module = folder.add("m.mcm", "mcm 1\ngrid 9 5\nnet clk  0 0 top  6 4 through\n");
    std::string wires =
        folder.add("m.wires", "wires 1\nwire clk  0 0 1  1 0 1  1 2 1  2 2 1  2 2 2  2 3 2  6 3 2  6 4 2\n");
};

TEST_F(DrawCommand, ShowsAConnectionAsOpenUntilItHasAWire) {
    EXPECT_THAT(svg_of({module}), HasSubstr(R"(<path d="M0 0 6 4"><title>clk</title>)"));
    EXPECT_THAT(svg_of({module, wires}), Not(HasSubstr(R"(class="open")")));
}

TEST_F(DrawCommand, CountsPairsFromOne) {
    EXPECT_THAT(svg_of({module, wires, "--pair", "2"}),
                testing::AllOf(HasSubstr("layer-2"), Not(HasSubstr("layer-1"))));
    EXPECT_THAT(refusal({"draw", module, wires, "--pair", "3", "-o", folder / "p.svg"}), HasSubstr("no pair 3"));
}

TEST_F(DrawCommand, DrawsAStoreLikeItsTextFiles) {
    ASSERT_EQ(weft({"route", module, "-o", wires, "--store", folder / "run.h5"}), 0) << err;
    EXPECT_EQ(svg_of({folder / "run.h5"}), svg_of({module, wires}));
}

TEST_F(DrawCommand, TakesSizeAndCongestion) {
    EXPECT_THAT(svg_of({module, "--size", "500", "--congestion"}),
                testing::AllOf(HasSubstr(R"(width="500")"), HasSubstr(R"(class="congestion-)")));
}

TEST_F(DrawCommand, OutlinesTheBottleneckOnRequestAndOnTheCongestionMap) {
    folder.add("m.mcm", "mcm 1\ngrid 9 3\nfixed 4 0\nfixed 4 2\nnet a 0 0 top 8 0 top\nnet b 0 2 top 8 2 top\n");
    const auto shows_it = testing::AllOf(HasSubstr(R"(class="bottleneck")"), HasSubstr(R"(d="M4 -1 4 3")"),
                                         HasSubstr("at least 2 pairs: 2 nets must cross the line x = 4"));
    EXPECT_THAT(svg_of({module, "--bottleneck"}), shows_it);
    EXPECT_THAT(svg_of({module, "--congestion"}), shows_it);
    EXPECT_THAT(svg_of({module}), Not(HasSubstr("bottleneck")));
}

TEST_F(DrawCommand, ShowsOnlyTheSelection) {
    folder.add("m.mcm", "mcm 1\ngrid 9 5\nnet clk  0 0 top  6 4 through\nnet data  8 0 top  8 4 top\n");
    EXPECT_THAT(svg_of({module, wires}), HasSubstr(R"(class="open")"));
    EXPECT_THAT(svg_of({module, wires, "--select", "cl*"}), Not(HasSubstr(R"(class="open")")));
    EXPECT_THAT(svg_of({module, wires, "--select", "layer 2"}),
                testing::AllOf(HasSubstr("layer-2"), Not(HasSubstr("layer-1"))));
    EXPECT_THAT(refusal({"draw", module, "--select", "clock", "-o", folder / "p.svg"}), HasSubstr("clock"));
}

TEST_F(DrawCommand, ShowsWhatTwoRoutingsDoNotShare) {
    const std::string other = folder.add("o.wires", "wires 1\n");
    EXPECT_NE(svg_of({module, wires, "--diff", other}), svg_of({module, wires, "--diff", wires}));
    EXPECT_NE(svg_of({module, wires, "--panels"}), svg_of({module, wires}));
}

TEST_F(DrawCommand, ChoosesTheFormatByTheExtension) {
    EXPECT_EQ(weft({"draw", module, "--size", "200", "-o", folder / "p.PNG"}), 0);
    EXPECT_THAT(read_file(folder / "p.PNG"), testing::StartsWith("\x89PNG"));
    EXPECT_THAT(refusal({"draw", module, "-o", folder / "p.jpg"}), HasSubstr(".svg, .png or .html"));
}

TEST_F(DrawCommand, DrawsIllegalWiresWithAWarning) {
    folder.add("m.wires", "wires 1\nwire stranger  0 0 0  4 4 0\n");
    EXPECT_THAT(svg_of({module, wires}), HasSubstr("unknown net"));
    EXPECT_THAT(err, HasSubstr("break the rules"));
}

}  // namespace
}  // namespace weft

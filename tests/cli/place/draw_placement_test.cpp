#include "io/files.h"
#include "io/kicad/kicad_sample.h"
#include "io/specctra/sample.h"
#include "support/command_test.h"

namespace weft {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class DrawPlacement : public CommandTest {
public:
    std::string svg_of(std::vector<std::string> arguments) {
        arguments.insert(arguments.begin(), {"draw", "--placement", "-o", folder / "picture.svg"});
        EXPECT_EQ(weft(arguments), 0) << err;
        return read_file(folder / "picture.svg");
    }

    /// Two parts that two nets join. The first lies at (5, 5).
    std::string kicad_board(const std::string& name, const std::string& second) const {
        const std::string pads = R"((pad "1" smd rect (at 0 -1) (size 1 1) (layers "F.Cu") (net 1 "A"))
            (pad "2" smd rect (at 0 1) (size 1 1) (layers "F.Cu") (net 2 "B")))";
        return folder.add(name, pcb::KicadSample{pcb::footprint(pads, "5 5") + pcb::footprint(pads, second)}.text());
    }

    std::string specctra_design(const std::string& name, const std::string& second) const {
        return folder.add(
            name, pcb::Sample{.placement = "(component R (place R1 5000 5000 front 0) (place R2 " + second + "))",
                              .network = "(net A (pins R1-2 R2-1))"}
                      .text());
    }
};

TEST_F(DrawPlacement, GivesLengthsAndFullestCutsBeforeAndAfter) {
    EXPECT_THAT(svg_of({kicad_board("a", "15 5"), kicad_board("b", "5 8")}),
                AllOf(HasSubstr("length 20.0 mm · fullest cuts: 2 upright, 0 level"),
                      HasSubstr("length 6.0 mm · fullest cuts: 0 upright, 2 level"), HasSubstr("-70.0%")));
}

TEST_F(DrawPlacement, ShowsOneBoardAlone) {
    EXPECT_THAT(svg_of({kicad_board("a", "15 5")}), AllOf(HasSubstr("length 20.0 mm"), Not(HasSubstr("change"))));
}

TEST_F(DrawPlacement, TakesTheMovesOfASession) {
    const std::string before = specctra_design("a.dsn", "17000 5000 front 0");
    const std::string session = folder.add("b.ses", R"((session b (base_design a)
        (placement (resolution um 1) (component R (place R2 9000 5000 front 0)))))");
    const auto shows_both = AllOf(HasSubstr("length 10.0 mm"), HasSubstr("length 2.0 mm"));
    EXPECT_THAT(svg_of({before, session}), shows_both);
    EXPECT_THAT(svg_of({before, specctra_design("b.dsn", "9000 5000 front 0")}), shows_both);
}

TEST_F(DrawPlacement, GreysOnlyAPartThatIsToStayAndDoes) {
    const std::string before = specctra_design("a.dsn", "17000 5000 front 0 (lock_type position)");
    EXPECT_THAT(svg_of({before, before}), HasSubstr("fixed-parts"));
    EXPECT_THAT(svg_of({before, specctra_design("b.dsn", "9000 5000 front 0")}), Not(HasSubstr("fixed-parts")));
}

TEST_F(DrawPlacement, CountsThePartsThatHaveNoPlace) {
    EXPECT_THAT(svg_of({specctra_design("a.dsn", ""), specctra_design("b.dsn", "9000 5000 front 0")}),
                AllOf(HasSubstr("a.dsn (parts without a place: 1)"), Not(HasSubstr("change"))));
}

TEST_F(DrawPlacement, MeasuresAModuleInGridSteps) {
    const auto module = [&](const char* name, const char* far_pin) {
        return folder.add(name,
                          std::string("mcm 1\ngrid 21 9\nchip U7 0 0 4 4\nnet a 2 2 top ") + far_pin + " through\n");
    };
    EXPECT_THAT(svg_of({module("a", "20 8"), module("b", "8 2")}),
                AllOf(HasSubstr("length 24.0 steps"), HasSubstr("length 6.0 steps"), HasSubstr(">U7<")));
}

TEST_F(DrawPlacement, RefusesWhatIsNoPlacement) {
    const std::string board = kicad_board("a", "15 5");
    const std::string picture = folder / "p.png";
    EXPECT_THAT(refusal({"draw", board, "--placement", "--congestion", "-o", picture}), HasSubstr("excludes"));
    EXPECT_THAT(refusal({"draw", board, folder.add("m", "mcm 1\ngrid 9 5\n"), "--placement", "-o", picture}),
                HasSubstr("one is a board and the other a module"));
    EXPECT_THAT(folder.names(), Not(testing::Contains("p.png")));
}

}  // namespace
}  // namespace weft

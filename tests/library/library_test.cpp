#include <gmock/gmock.h>

#include "support/scratch_folder.h"
#include "weft/weft.h"

#if __has_include("model/module.h")
#error "The library's users must not see its private headers."
#endif

namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Property;
using testing::Throws;
using testing::ThrowsMessage;

constexpr std::string_view module = "mcm 1\ngrid 21 15\nnet clk 2 2 top 16 10 top 20 2 through\n";

TEST(Library, ReadsRoutesChecksAndWrites) {
    const weft::ScratchFolder folder;
    const weft::Design design = weft::read_design(folder.add("m.mcm", module));
    const weft::Routing routing = weft::route(design);
    const weft::Verdict verdict = weft::check(routing);
    EXPECT_TRUE(verdict.complete_and_legal());
    EXPECT_EQ(verdict.connections, 2);
    EXPECT_GE(verdict.length, 26);
    for (const char* name : {"out.wires", "out.h5"}) {
        weft::write(routing, folder / name);
        EXPECT_EQ(weft::check(weft::read_routing(design, folder / name)).length, verdict.length);
    }
}

TEST(Library, ServesKicadBoards) {
    const weft::ScratchFolder folder;
    const weft::Design design = weft::read_design(folder.add("a.kicad_pcb", R"((kicad_pcb (version 20211014)
        (layers (0 F.Cu signal) (31 B.Cu signal)) (net 1 A) (gr_rect (start 0 0) (end 20 10) (layer Edge.Cuts))
        (footprint x (pad 1 smd rect (at 2 5) (size 1 1) (layers F.Cu) (net 1))
            (pad 3 smd rect (at 7 2) (size 1 1) (layers F.Cu) (net 2))
        (pad 2 smd rect (at 9 5) (size 1 1) (layers B.Cu) (net 1)))))"));
    for (const char* name : {"b.kicad_pcb", "b.h5"}) {
        weft::write(weft::route(design), folder / name);
        const weft::Verdict verdict = weft::check(weft::read_routing(design, folder / name));
        EXPECT_TRUE(verdict.complete_and_legal());
        EXPECT_EQ(verdict.vias, 1);
    }
}

constexpr std::string_view shorted_board = R"((kicad_pcb (version 20211014)
    (layers (0 F.Cu signal) (31 B.Cu signal)) (net 1 A) (net 2 B) (gr_rect (start 0 0) (end 20 10) (layer Edge.Cuts))
    (segment (start 9 1) (end 9 5) (width 0.25) (layer F.Cu) (net 1))
    (segment (start 7 2) (end 10 2) (width 0.25) (layer F.Cu) (net 2))
    (footprint x (pad 1 smd rect (at 2 5) (size 1 1) (layers F.Cu) (net 1))
        (pad 2 smd rect (at 9 5) (size 1 1) (layers F.Cu) (net 1))
        (pad 3 smd rect (at 7 2) (size 1 1) (layers F.Cu) (net 2)))))";

TEST(Library, AShortThatTheDesignCameWithIsAViolation) {
    const weft::ScratchFolder folder;
    const weft::Verdict verdict = weft::check(weft::route(weft::read_design(folder.add("a.kicad_pcb", shorted_board))));
    EXPECT_THAT(verdict.violations, ElementsAre(HasSubstr("short")));
    EXPECT_FALSE(verdict.complete_and_legal());
}

TEST(Library, KeepsADesignThatHasChangedSinceItWasRead) {
    const weft::ScratchFolder folder;
    const std::string board = folder.add("a.kicad_pcb", shorted_board);
    const weft::Design design = weft::read_design(board);
    for (int again = 0; again < 2; ++again) weft::write(weft::route(design), board);
    folder.add("a.kicad_pcb", "edited");
    EXPECT_THAT([&] { weft::write(weft::route(design), board); },
                ThrowsMessage<weft::Error>(HasSubstr("a-new.kicad_pcb")));
    EXPECT_EQ(std::filesystem::file_size(board), 6U);
    EXPECT_THAT(weft::check(weft::read_routing(design, folder / "a-new.kicad_pcb")).open, testing::IsEmpty());
}

TEST(Library, ReplacesAnOldResultAndTellsOfTheRulesThatItSetsAside) {
    const weft::ScratchFolder folder;
    const weft::Routing routing = weft::route(weft::read_design(folder.add("a.kicad_pcb", shorted_board)));
    folder.add("b.kicad_pro", "{}");
    EXPECT_THAT(weft::write(routing, folder.add("b.kicad_pcb", "old")), ElementsAre(HasSubstr("b.kicad_pro.old")));
    EXPECT_THAT(folder.names(), ElementsAre("a.kicad_pcb", "b.kicad_pcb", "b.kicad_pro.old"));
}

TEST(Library, ServesBoardsToo) {
    const weft::ScratchFolder folder;
    const std::string board = folder.add("b.dsn", R"((pcb b (resolution um 10)
        (structure (layer top) (boundary (rect pcb 0 0 9000 9000)) (grid wire 50) (rule (width 200) (clearance 200)))
        (placement (component part (place U1 2000 2000 front 0)))
        (library (image part (pin dot 1 0 0) (pin dot 2 5000 0) (pin dot 3 0 5000) (pin dot 4 5000 5000))
            (padstack dot (shape (circle top 800))))
        (network (net A (pins U1-1 U1-2)) (net B (pins U1-3 U1-4)))))");
    const weft::Design design = weft::read_design(board, folder.add("b.rules", "rules 1\nskip B"));
    EXPECT_THAT(weft::warnings(design), ElementsAre(HasSubstr("'grid' is not honoured")));
    const weft::Routing routing = weft::route(design);
    const weft::Verdict verdict = weft::check(routing);
    EXPECT_TRUE(verdict.complete_and_legal());
    EXPECT_THAT(verdict.skipped, ElementsAre(HasSubstr("net B")));
    EXPECT_NEAR(verdict.length, 5, 1);
    for (const char* name : {"out.ses", "out.h5"}) {
        weft::write(routing, folder / name);
        EXPECT_EQ(weft::check(weft::read_routing(design, folder / name)).length, verdict.length);
    }
    EXPECT_THROW(weft::write(routing, folder / "out.wires"), weft::Error);
}

TEST(Library, NamesTheFaultsOfWiresThatItReads) {
    const weft::ScratchFolder folder;
    const weft::Design design = weft::read_design(folder.add("m.mcm", module));
    const weft::Routing routing = weft::read_routing(design, folder.add("w", "wires 1\nwire other 2 2 0 4 2 0\n"));
    EXPECT_THAT(weft::check(routing).violations, ElementsAre(HasSubstr("no such net")));
    EXPECT_EQ(weft::check(routing).open.size(), 2U);
    EXPECT_THROW(weft::write(routing, folder / "out.wires"), weft::Error);
}

TEST(Library, ThrowsItsOwnError) {
    const weft::ScratchFolder folder;
    EXPECT_THAT([&] { weft::read_design(folder.add("bad.mcm", "mcm 2")); },
                ThrowsMessage<weft::Error>(HasSubstr("bad.mcm:1: unknown version")));
    const weft::Design design = weft::read_design(folder.add("m.mcm", module));
    const auto blames_the_input = Throws<weft::Error>(Property(&weft::Error::cause, weft::Error::Cause::input));
    EXPECT_THAT([&] { weft::route(design, {.effort = "heroic"}); }, blames_the_input);
    EXPECT_THAT([&] { weft::route(design, {.pairs = -1}); }, blames_the_input);
}

}  // namespace

#include "io/store/board_store.h"
#include "model/board/rules/rule_book.h"

#include <gmock/gmock.h>

#include "io/refusal.h"
#include "io/specctra/sample.h"
#include "io/store/board_layout.h"
#include "io/store/hdf5/hdf5_writing.h"
#include "support/scratch_folder.h"

namespace weft {
namespace {

using pcb::microns;
using pcb::um;
using testing::HasSubstr;

class BoardStore : public testing::Test {
public:
    BoardStore() {
        run.added = {{{NetId{1}, 1, 250 * um, {microns(6000, 5000), microns(9000, 5000), microns(9000, 7000)}}},
                     {{NetId{1}, 1, microns(9000, 7000)}}};
        run.rules = {"a.rules", "rules 1\npriority 3 B\n"};
        run.skipped_classes = {"power"};
        run.options.seed = 7;
        run.stages = {{"polish", -1, 0.5, 0, 0, 0, "wires"}};
        write_board_store(path, run);
    }

    void expect_the_run_in(const std::string& file) const {
        const StoredBoard read = read_board_store(file);
        EXPECT_EQ(read.source, run.source);
        EXPECT_EQ(read.design.board, run.design.board);
        EXPECT_EQ(read.added, run.added);
        EXPECT_EQ(read.rules, run.rules);
        EXPECT_EQ(read.skipped_classes, run.skipped_classes);
        EXPECT_EQ(read.options, run.options);
        EXPECT_EQ(read.stages, run.stages);
    }

    std::string refusal_with_via(store::ViaRow via) const {
        {
            const h5::Handle file(H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT));
            H5Ldelete(file, "routing/vias", H5P_DEFAULT);
            h5::write_table(file, "routing/vias", store::via_type(), std::vector{via});
        }
        return refusal_of([&] { read_board_store(path); });
    }

    pcb::Sample sample{.wiring = "(wire (path Top 250 4000 5000 4000 8000) (net A) (type protect))"};
    StoredBoard run{{"a.dsn", sample.text()}, sample.design()};
    ScratchFolder folder;
    std::string path = folder / "run.h5";
};

TEST_F(BoardStore, GivesBackWhatWasWritten) {
    EXPECT_TRUE(holds_board(path));
    expect_the_run_in(path);
    EXPECT_THAT(refusal_of([&] { read_store(path); }), HasSubstr("holds a board"));
}

TEST_F(BoardStore, OpensWithTextsWhoseEncodingTheReleaseGuessed) {
    run.source.text.clear();
    for (const char c : sample.text()) run.source.text += {c, '\0'};
    run.rules.text =
        "rules 1 # gr\xF6\xDF"
        "er \x80";
    write_board_store(path, run);
    const StoredBoard read = read_board_store(path);
    EXPECT_EQ(read.design.board, run.design.board);
    EXPECT_EQ(read.rules.text, "rules 1 # größer €");
}

TEST_F(BoardStore, ReadsVersionTwo) { expect_the_run_in(WEFT_SOURCE_DIR "/tests/io/store/version-2-board.h5"); }

TEST_F(BoardStore, ReadsAKicadBoardWithItsProject) {
    const StoredBoard read = read_board_store(WEFT_SOURCE_DIR "/tests/io/store/version-2-kicad.h5");
    EXPECT_TRUE(read.is_kicad());
    EXPECT_EQ(read.design.board.rules[0].width, 330 * um);
    EXPECT_THAT(read.project.custom_rules.text, HasSubstr("(rule neck)"));
    ASSERT_EQ(read.added.vias.size(), 1);
    // The class's via was this one when the store was written, and is a smaller one now.
    EXPECT_EQ(read.design.board.padstacks[read.added.vias[0].padstack].drill, 400 * um);
}

TEST_F(BoardStore, RefusesCopperThatTheDesignCannotHave) {
    EXPECT_EQ(refusal_with_via({1, 1, 0, 0, store::Origin::router}), "accepted");
    EXPECT_THAT(refusal_with_via({2, 1, 0, 0, store::Origin::router}), HasSubstr("not in 'nets'"));
    EXPECT_THAT(refusal_with_via({1, -1, 0, 0, store::Origin::router}), HasSubstr("not in 'padstacks'"));
    EXPECT_THAT(refusal_with_via({1, 1, pcb::most_extent + 1, 0, store::Origin::router}), HasSubstr("out of range"));
}

}  // namespace
}  // namespace weft

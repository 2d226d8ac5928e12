#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "app/console.h"
#include "app/design_files.h"
#include "check/pcb/check_board.h"
#include "io/store/board_store.h"

namespace weft {

/// Reads a board's INPUT, with the wires that it has if it is a store, and applies the file `rules`. Where that is
/// empty, a store's own rules hold. The design has the warnings of both.
StoredBoard load_board(Input input, const std::filesystem::path& rules);

/// Leaves the nets of `StoredBoard::skipped_classes` alone, with a warning for a class that has none.
void skip_classes(StoredBoard& run);

/// Makes the run's design the one that the CAD tool has after it has read the session.
void follow_moves(const TextFile& session, StoredBoard& run);

/// Replaces the run's wires with those of a session, a routed KiCad board or a store of the same design, and checks
/// them.
pcb::BoardCheck load_board_routes(const std::filesystem::path& routes, StoredBoard& run);
/// The same for a store, whose options and stages the run takes too, without the check.
void load_board_store(const std::filesystem::path& path, StoredBoard& run);

struct CheckedBoard {
    StoredBoard run;
    pcb::BoardCheck check;
};

/// Reads a board's INPUT [ROUTES], checks the wires, and prints the design's warnings.
CheckedBoard load_and_check(Input input, const std::string& routes, const std::string& rules, const Console& console);

/// Throws InputError if the option was given.
void refuse_module_option(bool given, std::string_view option);

/// As `result_format_of`, where the usual format is the one that goes with the design's.
ResultFormat board_format_of(const std::filesystem::path& output, const StoredBoard& run);

/// A KiCad board gets copies of its project's files beside it, as they hold its rules. None is replaced.
void save_board(const std::filesystem::path& output, ResultFormat format, const StoredBoard& run);

}  // namespace weft

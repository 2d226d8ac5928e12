#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "check/board/check_board.h"
#include "engine/files/design_files.h"
#include "io/store/board_store.h"

namespace weft {

/// Reads a board's INPUT, with the wires that it has if it is a store, and applies the file `rules`. Where that is
/// empty, a store's own rules hold. The design has the warnings of both.
StoredBoard load_board(Input input, const std::filesystem::path& rules);

/// Where KiCad looks for the rules of this board.
std::vector<std::filesystem::path> project_files_of(const std::filesystem::path& board);
/// Before the design is read, so that no result takes the place of rules that have changed since.
void adopt_project_of(const std::filesystem::path& design, FileGuard& guard);

/// Throws InputError for a class that no net is in.
void require_classes(const pcb::Board& board, const std::vector<std::string>& names, std::string_view option);
/// Leaves the nets of `StoredBoard::skipped_classes` alone.
void skip_classes(StoredBoard& run);

/// Makes the run's design the one that the CAD tool has after it has read the session.
void follow_moves(const TextFile& session, StoredBoard& run);

/// Replaces the run's wires with those of a session, a routed KiCad board or a store of the same design, and checks
/// them.
pcb::BoardCheck load_board_routes(const std::filesystem::path& routes, StoredBoard& run);
/// Throws InputError unless the store is of the run's design.
StoredBoard read_store_of(const StoredBoard& run, const std::filesystem::path& path);
/// Gives the run the wires, options and stages of a store of its design.
void take_wires(StoredBoard stored, StoredBoard& run);

/// Throws InputError if the option was given.
void refuse_module_option(bool given, std::string_view option);

/// As `result_format_of`, where the usual format is the one that goes with the design's.
ResultFormat board_format_of(const std::filesystem::path& output, const StoredBoard& run);

/// Beside a KiCad board lie, from then on, the project files that it was routed under and no others. Returns the name
/// that the guard has given it.
std::filesystem::path save_board(const std::filesystem::path& output, ResultFormat format, const StoredBoard& run,
                                 FileGuard& guard);

}  // namespace weft

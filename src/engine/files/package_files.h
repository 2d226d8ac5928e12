#pragma once

#include "engine/files/design_files.h"
#include "io/store/board_store.h"

namespace weft {

/// Reads the files that the run's source names and its design, and gives nets the pins that they may choose.
void load_package(StoredBoard& run);

/// `.ses` for an output without an extension. Throws InputError for one that cannot hold the package's wires.
ResultFormat package_format_of(const std::filesystem::path& output, const StoredBoard& run);

/// Beside GDSII lies its layer map, and beside any result the ball map if nets have chosen their pins. Returns the name
/// that the guard has given it.
std::filesystem::path save_package(const std::filesystem::path& output, ResultFormat format, const StoredBoard& run,
                                   FileGuard& guard);

/// Those that may lie beside a result.
std::vector<std::filesystem::path> maps_beside(const std::filesystem::path& output);
/// Throws InputError if the output, or a file beside it, would replace one that the package was read from.
void require_free_of_lists(const std::filesystem::path& output, const StoredBoard& run);

}  // namespace weft

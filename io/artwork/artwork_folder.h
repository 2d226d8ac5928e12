#pragma once

#include <cstddef>
#include <filesystem>
#include <vector>

#include "io/artwork/excellon.h"
#include "io/file_guard.h"

namespace weft::artwork {

// These throw InputError where a path or a file is at fault, and MachineError where the disk is.

/// Makes the folder if need be. All files are written before any replaces an old one, and then those of an earlier
/// export that this one lacks are removed. None of `inputs` is replaced, and a file that no export made is set aside.
/// Returns the number of files.
std::size_t write_folder(const std::filesystem::path& folder, const Artwork& artwork, const std::vector<DrillJob>& jobs,
                         const std::vector<std::filesystem::path>& inputs, FileGuard& guard);

std::vector<Figure> read_copper(const std::filesystem::path& folder, int layer);
/// The holes of all the drill files that an export left in the folder.
std::vector<Drill> read_drills(const std::filesystem::path& folder, int layers);

}  // namespace weft::artwork

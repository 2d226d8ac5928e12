#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/file_guard.h"
#include "io/store/store.h"

namespace weft {

/// A command's INPUT, read just once, as it may be a pipe.
struct Input {
    std::filesystem::path path;
    std::optional<std::string> text;  ///< none for a store

    /// Throws InputError if it is no module either.
    bool is_board() const;
};

bool is_store(const std::filesystem::path& path);
Input read_input(const std::filesystem::path& path);

/// Replaces `rules` with the file at `path`, unless that is empty. Returns whether there are any then.
bool choose_rules(const std::filesystem::path& path, TextFile& rules);

/// Reads a module's INPUT [ROUTES]. Either may be text or a store, told apart by content. The wires are those of
/// `routes`, or where that is empty, those stored in `input`, if any, and likewise the rules. The wires have not been
/// checked.
StoredModule load_module(Input input, const std::filesystem::path& routes = {},
                         const std::filesystem::path& rules = {});

/// Replaces the run's wires and history with those of a text or a store, which must have been made from its module.
void load_routes(const std::filesystem::path& routes, StoredModule& run);

enum class ResultFormat : std::uint8_t { wires, session, specctra_design, kicad, store, gds, def };

/// The format that an output's extension asks for, or `usual` if it has none. Throws InputError for one that is
/// neither a store nor `usual`.
ResultFormat result_format_of(const std::filesystem::path& output, ResultFormat usual = ResultFormat::wires);

/// Returns the name that the guard has given it.
std::filesystem::path save_result(const std::filesystem::path& output, ResultFormat format, const StoredModule& run,
                                  FileGuard& guard, std::span<const Companion> beside_wires = {});

/// Throws InputError if `output` cannot be written or would replace one of the command's `other_files`.
/// Empty paths, which stand for options not given, are passed over.
void require_free_output(const std::filesystem::path& output, const std::vector<std::filesystem::path>& other_files);

}  // namespace weft

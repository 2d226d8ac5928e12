#pragma once

#include <filesystem>
#include <string>
#include <variant>
#include <vector>

#include "engine/files/board_files.h"

/// What the fronts share: designs, runs of the router, verdicts, and scenes to look at.
namespace weft::engine {

/// A module or a board, with its rules and the wires that it has so far.
struct Design {
    std::variant<StoredModule, StoredBoard> content;
    bool fits_source = true;  ///< false once routes have changed a board's own wiring or kinds of via

    StoredModule* module() { return std::get_if<StoredModule>(&content); }
    const StoredModule* module() const { return std::get_if<StoredModule>(&content); }
    StoredBoard* board() { return std::get_if<StoredBoard>(&content); }
    const StoredBoard* board() const { return std::get_if<StoredBoard>(&content); }

    const TextFile& rules() const { return board() != nullptr ? board()->rules : module()->rules; }
    /// A line for each rule that was read but is not honoured as written.
    std::vector<std::string> warnings() const;
    /// Forgets the wires and the stages of earlier runs. The wiring in a board's own file stays.
    void drop_wires();
    /// The format that the output's extension asks for. Throws InputError if the wires cannot have it.
    ResultFormat format_of(const std::filesystem::path& output) const;
};

/// A store comes with its wires. Without `rules`, those of a store hold. Throws InputError.
Design read_design(const std::filesystem::path& path, const std::filesystem::path& rules = {});

/// Writes the wires or a store, and returns the name that the guard has given it. Throws InputError or MachineError.
std::filesystem::path save(const Design& design, const std::filesystem::path& output, FileGuard& guard);

}  // namespace weft::engine

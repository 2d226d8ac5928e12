#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/kicad/kicad.h"
#include "io/package/package.h"
#include "io/specctra/specctra.h"
#include "io/store/store.h"

namespace weft {

/// What an HDF5 store keeps of a run on a board. docs/formats.md describes the file.
struct StoredBoard {
    TextFile source;
    pcb::Design design;  ///< read from `source`
    pcb::Wiring added{};
    TextFile rules{};
    std::vector<std::string> skipped_classes{};
    RouteOptions options{};
    std::vector<StageFigures> stages{};
    pcb::KicadProject project{};
    std::optional<package::Files> package_files{};       ///< if it is a package
    std::map<std::string, std::string> board_options{};  ///< of the run, for other readers of a store

    bool is_kicad() const { return design.dialect.kicad_version != 0; }
    bool is_package() const { return package_files.has_value(); }
    /// Reads `source` and the files that go with it anew. Throws InputError.
    pcb::Design parse_source(pcb::IfUnmodelled policy = pcb::IfUnmodelled::refuse) const {
        if (package_files) return package::parse_package(source, *package_files);
        return pcb::is_kicad_board(source.text) ? pcb::parse_kicad_board(source.text, source.name, project, policy)
                                                : pcb::parse_design(source.text, source.name);
    }
};

/// Whether the store is a board's rather than a module's. Throws InputError.
bool holds_board(const std::filesystem::path& path);

/// The rules and the skipped classes are not yet applied to the design that comes back. Throws InputError.
StoredBoard read_board_store(const std::filesystem::path& path);

/// As `write_store`. The design's wiring and padstacks must still be those of its source.
void write_board_store(const std::filesystem::path& path, const StoredBoard& run, const TextFile& checkpoint = {},
                       const Totals& totals = {});

}  // namespace weft

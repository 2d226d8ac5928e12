#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/files.h"
#include "model/module/module.h"
#include "model/module/wiring.h"
#include "model/run.h"

namespace weft {

/// What an HDF5 store keeps of a run on a module. docs/formats.md describes the file.
struct StoredModule {
    Module module;
    Wiring wiring;
    RouteOptions options;
    std::vector<StageFigures> stages;
    TextFile rules{};

    friend bool operator==(const StoredModule&, const StoredModule&) = default;
};

/// The module that comes back is valid, with `rules` not yet applied.
/// Whether the wires keep the rules is for the checker to say. Throws InputError.
StoredModule read_store(const std::filesystem::path& path);

/// Replaces the file in one step. The same arguments give the same bytes. Throws InputError or MachineError.
void write_store(const std::filesystem::path& path, const Module& module, const Wiring& wiring,
                 const RouteOptions& options, const std::vector<StageFigures>& stages, const TextFile& rules = {},
                 const TextFile& checkpoint = {}, const Totals& totals = {});

/// Of a module's or a board's store; empty if it has none. Only the run that wrote the wires may pass it on.
TextFile read_checkpoint(const std::filesystem::path& path);

}  // namespace weft

#pragma once

#include "engine/routing/checkpoint.h"
#include "engine/run.h"

namespace weft::engine {

/// An empty path stands for a file that was not asked for.
struct RouteRequest {
    std::string input;
    std::string output;
    std::string rules;
    std::string store;
    std::string report;
    Settings settings;
    bool resume = false;
    std::string routes{};  ///< wires to start from
};

/// A run from file to file.
class RouteJob {
public:
    /// Reads the design, and the store that it goes on from. Throws InputError.
    RouteJob(RouteRequest request, const Warn& warn);
    RouteJob(const RouteJob&) = delete;
    RouteJob& operator=(const RouteJob&) = delete;

    /// Routes, checks, and writes the result and the store. Call it once. Throws InputError or MachineError.
    Run run(const RouteHooks& hooks);
    void write_report(const Run& run);

    /// For what a front has to say of it before the run.
    Design& design() { return design_; }
    /// Where the result has gone.
    const std::filesystem::path& written() const { return written_; }
    const FileGuard& guard() const { return guard_; }

private:
    void start_from_routes();
    bool stores_output() const;
    void require_free_outputs() const;
    void take_up_store(const Warn& warn);
    void vet_old_store();

    RouteRequest request_;
    FileGuard guard_;
    Design design_;
    Checkpoint checkpoint_;
    double read_seconds_ = 0;
    std::filesystem::path written_;
};

}  // namespace weft::engine

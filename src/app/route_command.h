#pragma once

#include <string>
#include <vector>

#include "app/console.h"
#include "model/run.h"

namespace weft {

/// Seconds: over thirty years, yet within what a clock of nanoseconds can count.
inline constexpr double longest_time_limit = 1e9;

/// An empty path stands for a file that was not asked for.
struct RouteRequest {
    std::string input;
    std::string output;
    std::string rules;
    std::string store;
    std::string report;
    RouteOptions options;
    std::vector<std::string> skipped_classes;  ///< of a board's nets
    std::vector<std::string> allowed_vias;     ///< as `DearVias::add` takes them
    bool single_layer = false;
    std::string layer;  ///< for `single_layer`; empty to choose one
    bool resume = false;
    bool quiet = false;

    /// Whether there is a store to go on from.
    bool resumes() const;
    /// Whether the store and the output are one file.
    bool stores_output() const;
};

ExitStatus run_route(const RouteRequest& request, const Console& console);

}  // namespace weft

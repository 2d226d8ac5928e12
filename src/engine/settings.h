#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/run.h"

namespace weft::engine {

/// Seconds: over thirty years, yet within what a clock of nanoseconds can count.
inline constexpr double longest_time_limit = 1e9;

/// All that a user may choose about a run.
struct Settings {
    RouteOptions options;
    std::vector<std::string> skipped_classes{};  ///< of a board's nets
    std::vector<std::string> allowed_vias{};     ///< as `DearVias::add` takes them
    bool single_layer = false;
    std::string layer{};        ///< for `single_layer`; empty to choose one
    std::string layers{};       ///< how many signal layers of a board, or "fewest"; empty for all
    bool explains_open = true;  ///< which takes a search for each open connection of a board
};

/// Throws InputError for a value that is out of range.
RouteOptions options_from(std::string_view effort, int threads, std::uint64_t seed, double time_limit, int pairs,
                          int via_cost);

/// Throws InputError.
void require_known_stages(const RouteOptions& options);

}  // namespace weft::engine

#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "model/run.h"

namespace weft::engine {

/// Seconds: over thirty years, yet within what a clock of nanoseconds can count.
inline constexpr double longest_time_limit = 1e9;

/// What a run does with the selection.
enum class Task : std::uint8_t { route, fan_out, reroute, repair, tune, tidy };

inline constexpr std::array<std::string_view, 6> task_names{"route", "fan-out", "reroute", "repair", "tune", "tidy"};
/// Throws InputError.
Task task_named(std::string_view name);

/// All that a user may choose about a run.
struct Settings {
    RouteOptions options;
    std::vector<std::string> skipped_classes{};  ///< of a board's nets
    std::vector<std::string> allowed_vias{};     ///< as `DearVias::add` takes them
    bool single_layer = false;
    std::string layer{};        ///< for `single_layer`; empty to choose one
    std::string layers{};       ///< how many signal layers of a board, or "fewest"; empty for all
    bool explains_open = true;  ///< which takes a search for each open connection of a board
    Task task = Task::route;
    std::string selection{};  ///< in the words of a rules file; empty for everything

    /// Whether the run is about wires that are there already, or leaves some for a later one.
    bool is_partial() const { return task != Task::route || !selection.empty(); }
};

/// Throws InputError for a value that is out of range.
RouteOptions options_from(std::string_view effort, int threads, std::uint64_t seed, double time_limit, int pairs,
                          int via_cost);

/// Throws InputError.
void require_known_stages(const RouteOptions& options);

/// Throws InputError for a setting that would have no effect on such a design, or beside the other settings.
void require_fit_for_module(const Settings& settings);
void require_fit_for_board(const Settings& settings);

}  // namespace weft::engine

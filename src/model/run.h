#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace weft {

enum class Effort : std::uint8_t { fast, normal, best };

std::string_view name_of(Effort effort);
std::optional<Effort> effort_named(std::string_view name);

/// What a user may choose about one run of the router.
/// In grid steps, the length that a module's via is worth.
inline constexpr std::int32_t usual_via_cost = 3;
inline constexpr std::int32_t most_via_cost = 20;

struct RouteOptions {
    Effort effort = Effort::normal;
    std::int32_t threads = 0;  ///< 0 for every core
    std::uint64_t seed = 1;
    double time_limit = 0;        ///< seconds; 0 for none
    std::int32_t most_pairs = 0;  ///< 0 for as many as the design allows
    /// Stages by name. `only` replaces the effort's choice where it is not empty; `with` and `skip` then amend it.
    std::vector<std::string> only;
    std::vector<std::string> with;
    std::vector<std::string> skip;
    std::int32_t via_cost = 0;  ///< in a module's grid steps; 0 for the usual

    std::int32_t via_worth() const { return via_cost > 0 ? via_cost : usual_via_cost; }

    friend bool operator==(const RouteOptions&, const RouteOptions&) = default;
};

/// What a result comes to, by the names of the report.
using Totals = std::vector<std::pair<const char*, double>>;

/// The time and yield of one stage on one plane pair, or on the whole stack.
struct StageFigures {
    std::string stage;
    std::int32_t pair = -1;  ///< counted from 0; -1 for the whole stack
    double seconds = 0;
    std::int64_t routed = 0;  ///< connections gained
    std::int64_t open = 0;    ///< connections still open afterwards
    std::int64_t yield = 0;   ///< what the stage made or improved, counted in `unit`
    std::string unit;
    // In seconds, from the times of the stage's tasks.
    double work = 0;           ///< of all threads together
    double critical_path = 0;  ///< what no number of cores could shorten
    double predicted_on_16_cores = 0;
    double predicted_on_64_cores = 0;

    friend bool operator==(const StageFigures&, const StageFigures&) = default;
};

}  // namespace weft

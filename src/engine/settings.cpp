#include "engine/settings.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/threads.h"
#include "io/error.h"
#include "model/module/module.h"
#include "route/common/hooks.h"

namespace weft::engine {
namespace {

template <class Number>
Number within(std::string_view setting, Number value, Number most) {
    if (value >= 0 && value <= most) return value;
    throw InputError(setting, fmt::format("expected a number from 0 to {}, found {}", most, value));
}

}  // namespace

RouteOptions options_from(std::string_view effort, int threads, std::uint64_t seed, double time_limit, int pairs,
                          int via_cost) {
    const auto known = effort_named(effort);
    if (!known) throw InputError("effort", "expected fast, normal or best, found " + in_quotes(effort));
    RouteOptions options;
    options.effort = *known;
    options.threads = within("threads", threads, most_threads);
    options.seed = seed;
    options.time_limit = within("time_limit", time_limit, longest_time_limit);
    options.most_pairs = within("pairs", pairs, most_plane_pairs);
    options.via_cost = within("via_cost", via_cost, most_via_cost);
    return options;
}

void require_known_stages(const RouteOptions& options) {
    const std::vector<std::string_view> known = stage_names();
    for (const auto& [option, stages] :
         {std::pair("--only", &options.only), {"--with", &options.with}, {"--skip", &options.skip}})
        for (const std::string& stage : *stages)
            if (std::ranges::count(known, stage) == 0)
                throw InputError(
                    option, fmt::format("unknown stage {}: expected {}", in_quotes(stage), fmt::join(known, ", ")));
}

}  // namespace weft::engine

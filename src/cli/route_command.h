#pragma once

#include "engine/routing/route_job.h"
#include "shell/console.h"

namespace weft {

struct RouteCall : engine::RouteRequest {
    bool is_quiet = false;
};

void add_route_options(CLI::App& command, RouteCall& call);

/// What a front may do around the run.
struct RouteSteps {
    std::function<void(engine::Design&)> before{};
    /// Returns whether the run counts as a success.
    std::function<bool(const engine::Run&)> after = [](const engine::Run& run) {
        return run.verdict.complete_and_legal();
    };
};

ExitStatus run_route(const RouteCall& request, const Console& console, const RouteSteps& steps = {});

}  // namespace weft

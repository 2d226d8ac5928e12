#include "engine/settings.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/threads.h"
#include "io/error.h"
#include "io/text/records.h"
#include "model/module/module.h"
#include "route/common/hooks.h"

namespace weft::engine {
namespace {

template <class Number>
Number within(std::string_view setting, Number value, Number most) {
    if (value >= 0 && value <= most) return value;
    throw InputError(setting, fmt::format("expected a number from 0 to {}, found {}", most, value));
}

void require_stages(const RouteOptions& options, const std::vector<std::string_view>& known, std::string_view refusal) {
    for (const auto& [option, stages] :
         {std::pair("--only", &options.only), {"--with", &options.with}, {"--skip", &options.skip}})
        for (const std::string& stage : *stages)
            if (std::ranges::count(known, stage) == 0)
                throw InputError(option,
                                 fmt::format("{} {}: expected {}", refusal, in_quotes(stage), fmt::join(known, ", ")));
}

void refuse_if(bool is_given, std::string_view option, std::string_view cause) {
    if (is_given) throw InputError(option, cause);
}

}  // namespace

Task task_named(std::string_view name) {
    const auto* const found =
        std::ranges::find_if(task_names, [&](std::string_view each) { return is_keyword(name, each); });
    if (found == task_names.end())
        throw InputError("--task",
                         fmt::format("expected one of {}, found {}", fmt::join(task_names, ", "), in_quotes(name)));
    return static_cast<Task>(found - task_names.begin());
}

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

void require_known_stages(const RouteOptions& options) { require_stages(options, stage_names(), "unknown stage"); }

void require_fit_for_module(const Settings& settings) {
    require_stages(settings.options, module_stage_names(), "a module has no stage");
    refuse_if(!settings.allowed_vias.empty(), "--allow-vias", "a module has one kind of via");
    refuse_if(!settings.skipped_classes.empty(), "--skip-classes", "a module has no classes of nets");
    refuse_if(settings.single_layer, "--single-layer", "this option is for printed boards, not for modules");
    refuse_if(settings.task == Task::fan_out, "--task", "a module's pins need no fan-out");
    refuse_if(settings.task == Task::tune, "--task", "a module has no lengths to match");
}

void require_fit_for_board(const Settings& settings) {
    const RouteOptions& options = settings.options;
    require_stages(options, board_stage_names(), "a board has no stage");
    const auto draws = [](const std::string& stage) {
        return stage != "polish" && stage != "straighten" && stage != "fan-out" && stage != "global-plan" &&
               stage != "couple";
    };
    refuse_if(
        !options.only.empty() && std::ranges::none_of(options.only, draws) && std::ranges::none_of(options.with, draws),
        "--only", "these stages draw nothing by themselves; add complete, or choose a --task");
    const std::string_view for_modules = "this option is for modules, not for printed boards";
    refuse_if(options.most_pairs != 0, "--pairs", for_modules);
    refuse_if(options.via_cost != 0, "--via-cost", for_modules);
    refuse_if(settings.single_layer && !settings.layers.empty(), "--layers", "--single-layer has chosen already");
    if (settings.task == Task::route) return;
    const std::string cause = fmt::format("this option does not go with --task {}", task_names[index(settings.task)]);
    refuse_if(settings.single_layer, "--single-layer", cause);
    refuse_if(!settings.layers.empty(), "--layers", cause);
    refuse_if(!options.only.empty(), "--only", cause);
}

}  // namespace weft::engine

#pragma once

#include <atomic>
#include <functional>
#include <string_view>
#include <vector>

#include "model/module.h"
#include "model/run.h"
#include "model/wiring.h"
#include "route/bound/pair_bound.h"

namespace weft {

class SearchLog;
namespace pcb {
struct Wiring;
}

/// How a caller follows and steers a run. Every member may be left empty.
struct RouteHooks {
    /// Called after each stage, on the thread that started the run.
    std::function<void(const StageFigures&)> on_stage;
    /// Once this is set, the run ends soon with the best legal result that it has.
    const std::atomic<bool>* stop = nullptr;
    /// After each round of a negotiation: the open connections, and the places that two wires want.
    std::function<void(std::int64_t open, std::int64_t contested)> on_round{};
    /// Whenever this says so, a module's or a board's wires so far go to one of the next two. They may overlap.
    std::function<bool()> wants_wires{};
    std::function<void(const Wiring&)> on_wires{};
    std::function<void(const pcb::Wiring&)> on_tracks{};
    /// For what the user should know at once, such as that a board cannot be completed.
    std::function<void(const std::string&)> on_warning{};
    /// The run reads what this holds instead of searching, and then adds to it. The time limit starts only then.
    SearchLog* log = nullptr;
};

struct RouteOutcome {
    Wiring wiring;
    std::vector<StageFigures> stages;
    PairBound bound;
    bool stopped_early = false;  ///< by the time limit or by `RouteHooks::stop`
};

/// The names that `RouteOptions::only`, `with` and `skip` accept, in the order in which the stages run.
std::vector<std::string_view> stage_names();

/// The pins of a skipped net need no wires, so each counts as a net of its own.
PairBound bound_for_wanted_nets(const Module& module);

/// Routes a valid module, going on from the legal wires in `start`, which lie within the pairs allowed.
/// It runs in the caller's task arena: `RouteOptions::threads` is for the caller to apply.
/// Throws std::invalid_argument for an unknown stage name.
RouteOutcome route_module(const Module& module, const RouteOptions& options, const Wiring& start = {},
                          const RouteHooks& hooks = {});

}  // namespace weft

#pragma once

#include "model/module/module.h"
#include "route/common/hooks.h"
#include "route/module/bound/pair_bound.h"

namespace weft {

struct RouteOutcome {
    Wiring wiring;
    std::vector<StageFigures> stages;
    PairBound bound;
    bool stopped_early = false;  ///< by the time limit or by `RouteHooks::stop`
};

/// The pins of a skipped net need no wires, so each counts as a net of its own.
PairBound bound_for_wanted_nets(const Module& module);

/// Routes a valid module, going on from the legal wires in `start`, which lie within the pairs allowed.
/// Those that are locked come first in the result, as they are.
/// It runs in the caller's task arena: `RouteOptions::threads` is for the caller to apply.
/// Throws std::invalid_argument for an unknown stage name.
RouteOutcome route_module(const Module& module, const RouteOptions& options, const Wiring& start = {},
                          const RouteHooks& hooks = {});

}  // namespace weft

#pragma once

#include <optional>

#include "engine/report/board_usage.h"
#include "engine/routing/layer_count.h"
#include "engine/settings.h"
#include "engine/verdict.h"
#include "route/board/diagnose/open_causes.h"
#include "route/common/hooks.h"
#include "route/module/bound/pair_bound.h"

namespace weft::engine {

class Checkpoint;

/// What there is to tell of a run, beyond the checker's figures.
struct RunFigures {
    RouteOptions options;
    std::vector<StageFigures> stages;
    PairBound bound;
    std::vector<pcb::OpenCause> causes;  ///< for each open connection of a board
    std::optional<int> single_layer;     ///< a board's only layer, so that what is open takes a jumper
    std::optional<LayerCount> layers;    ///< if their number was chosen
    pcb::BoardNotes notes;
    SizesUsed sizes;
    bool stopped_early = false;
    bool interrupted = false;                              ///< stopped early, and asked to
    std::optional<std::vector<std::string>> changed_nets;  ///< of a run that was not on all nets, or did not only add
    std::size_t rejected_wires = 0;
    std::vector<std::string> router_faults;  ///< of rejected wires, where the router should have known better
    double read_seconds = 0;
    double route_seconds = 0;
    double check_seconds = 0;
    double write_seconds = 0;

    double seconds() const { return read_seconds + route_seconds + check_seconds + write_seconds; }
};

/// A routed design. Its new wires are legal, and may leave connections open.
struct Run {
    Design design;
    Verdict verdict{};
    RunFigures figures{};
};

/// Routes what the design's wires leave open, checks the result, and drops what breaks a rule. Every front routes by
/// this. `seconds_spent` on reading count against a time limit. Throws InputError, before any work is done.
Run route(Design design, const Settings& settings, const RouteHooks& hooks = {}, Checkpoint* checkpoint = nullptr,
          double seconds_spent = 0);

}  // namespace weft::engine

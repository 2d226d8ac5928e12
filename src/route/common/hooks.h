#pragma once

#include <atomic>
#include <functional>
#include <string_view>
#include <vector>

#include "model/module/wiring.h"
#include "model/run.h"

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
    /// With the name of a stage that begins, and its plane pair or -1.
    std::function<void(std::string_view, int)> on_begin{};
    /// The run reads what this holds instead of searching, and then adds to it. The time limit starts only then.
    SearchLog* log = nullptr;
};

/// The names that `RouteOptions::only`, `with` and `skip` accept, in the order in which the stages run.
std::vector<std::string_view> stage_names();
std::vector<std::string_view> module_stage_names();
std::vector<std::string_view> board_stage_names();

}  // namespace weft

#include "engine/placing/place_design.h"

#include <fmt/core.h>

#include <filesystem>
#include <set>
#include <stdexcept>

#include "check/placement/logic.h"
#include "check/placement/placement.h"
#include "engine/files/board_files.h"
#include "engine/files/design_files.h"
#include "engine/placing/trial_routing.h"
#include "engine/report/report.h"
#include "engine/stopwatch.h"
#include "engine/threads.h"
#include "io/error.h"
#include "io/swaps/swaps.h"
#include "place/part_kinds.h"

namespace weft {
namespace {

using placing::Assembly;

/// A design that allows swaps always gets its list, so that none is lost and no old list is left beside it.
std::string swaps_file_of(const PlaceRequest& request, const Assembly& assembly) {
    if (!request.swaps.empty() || (assembly.gates.empty() && assembly.pools.empty())) return request.swaps;
    std::filesystem::path path = request.output;
    if (!path.has_extension()) throw InputError("--swaps", "name a file for the list of swaps");
    return path.replace_extension(".swaps").string();
}

placing::PlaceOptions options_for(const PlaceRequest& request, const MovableDesign& design) {
    placing::PlaceOptions options = request.options;
    if (!design.board_with) {
        if (options.single_layer)
            throw InputError("--single-layer", "this option is for printed boards, not for modules");
        return options;
    }
    options.count_jumpers = [&](const Assembly& trial) { return estimate_jumpers(design.board_with(trial)); };
    options.route = [&](const Assembly& trial, placing::Routing routing) {
        return route_on_trial(design.board_with(trial), routing);
    };
    return options;
}

void run_placer(const PlaceRequest& request, const placing::PlaceOptions& options, PlaceFigures& figures,
                const OnPlaceStep& show) {
    Stopwatch stopwatch;
    const auto on_step = [&](std::string_view name, pcb::Nanometres length) {
        figures.steps.push_back({std::string(name), length, stopwatch.lap()});
        show(figures);
    };
    try {
        run_on_threads(request.threads, [&] { figures.placed = place(figures.before, options, on_step); });
    } catch (const placing::NoRoom& error) {
        const placing::Part& part = figures.before.parts[error.part];
        throw InputError(request.input, part.line,
                         fmt::format("no room for {}: {}", in_quotes(part.name), error.what()));
    }
}

[[noreturn]] void refuse_result(const std::string& fault) {
    throw std::logic_error("INTERNAL ERROR: the placer's result is wrong, so nothing is written: " + fault);
}

/// A part that has moved must have no fault. Those of the others came with the design.
void check_result(PlaceFigures& figures) {
    const Assembly& after = figures.placed.assembly;
    std::set<std::pair<std::uint32_t, std::uint32_t>> told;
    for (const placing::PlacementFault& fault : check_placement(after, std::vector<bool>(after.parts.size(), true))) {
        if (figures.has_moved(fault.part)) refuse_result(describe(after, fault));
        if (figures.placed.roles[fault.part] == placing::Role::stays) {
            // A connector may well reach over the edge, and a via lie in a pad.
            if (fault.other && !is_bare_via(after.parts[fault.part]) && !is_bare_via(after.parts[*fault.other]))
                figures.overlapping_fixed.push_back(after.parts[fault.part].name);
        } else if (const std::uint32_t other = fault.other.value_or(fault.part);
                   told.insert(std::minmax(fault.part, other)).second) {
            figures.faults.push_back(describe(after, fault));
        }
    }
}

}  // namespace

PlaceFigures place_design(const PlaceRequest& request, FileGuard& guard, const Warn& warn, const OnPlaceStep& on_step) {
    Stopwatch stopwatch;
    require_free_output(request.output, {request.input, request.rules});
    require_free_output(request.report, {request.input, request.rules, request.output});
    guard.adopt(request.output);
    engine::adopt_old_report(request.report, guard);
    adopt_project_of(request.input, guard);
    MovableDesign design = load_movable(request, warn);
    std::string swaps = swaps_file_of(request, design.assembly);
    require_free_output(swaps, {request.input, request.rules, request.output, request.report});
    guard.adopt(swaps);
    std::ranges::for_each(design.warnings, warn);

    PlaceFigures figures;
    figures.before = std::move(design.assembly);
    run_placer(request, options_for(request, design), figures, on_step);
    const Assembly& after = figures.placed.assembly;
    const placing::LogicProof proof = prove_same_logic(figures.before, after);
    if (!proof.faults.empty()) refuse_result(proof.faults[0]);
    check_result(figures);

    // An old result that stays still needs its own list.
    if (!guard.may_replace(request.output)) guard.disown(swaps);
    // The list comes first: a board with swaps that nobody knows of is the worse loss.
    if (!swaps.empty()) swaps = guard.write(swaps, format_swaps(figures.before, after, proof.gate_was));
    figures.written = design.save(after, guard);
    figures.seconds = stopwatch.lap();
    if (!request.report.empty()) engine::write_report(request.report, format_place_report(figures), guard);

    std::ranges::for_each(warnings_about(figures), warn);
    if (count_changed_pins(figures.before, after) > 0)
        warn(fmt::format("pins have changed nets, so carry {} into the schematic", swaps));
    return figures;
}

}  // namespace weft

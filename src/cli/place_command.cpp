#include <fmt/core.h>

#include "cli/commands.h"
#include "engine/placing/place_design.h"
#include "shell/options.h"

namespace weft {
namespace {

ExitStatus run_place(const PlaceRequest& request, bool is_quiet, const Console& console) {
    FileGuard guard(console.warner());
    const PlaceFigures figures = place_design(request, guard, console.warner(), [&](const PlaceFigures& so_far) {
        if (const PlaceStep& step = so_far.steps.back(); !is_quiet)
            console.err << fmt::format("{}: spanning trees {:.1f}, {:.3f} s\n", step.name,
                                       in_units(so_far.before, step.length), step.seconds);
    });
    for (const std::string& fault : figures.faults) console.err << "as in the design: " << fault << '\n';
    if (!figures.faults.empty())
        console.err
            << "there is no room to part these, or it would lengthen the design; without --refine it is placed anew\n";
    if (!is_quiet)
        console.err << summarise(figures) << fmt::format("wrote {} in {:.3f} s\n", figures.written, figures.seconds);
    return status_after(guard, figures.faults.empty());
}

void add_netlist_options(CLI::App& command, NetlistRequest& request) {
    command.add_option("--footprints", request.footprints, "A netlist's .pretty library, or a folder of such")
        ->allow_extra_args(false)
        ->type_name("FOLDER");
    command.add_option("--outline", request.outline, "The size of its board in mm (default: from the parts' area)")
        ->type_name("WIDTHxHEIGHT");
    add_number(command, "--layers", request.layers, 2, pcb::most_layers, "Its board's copper layers (default: 2)");
}

}  // namespace

Action declare_place(CLI::App& command) {
    const auto request = std::make_shared<PlaceRequest>();
    const auto is_quiet = std::make_shared<bool>();
    add_path(command, "INPUT", request->input,
             "The design: a .kicad_pcb or .dsn board, a KiCad netlist or a .mcm module")
        ->required();
    add_path(command, "-o,--output", request->output, "The placed design, in the same format; for a .dsn also a .ses")
        ->required();
    command.add_flag("--refine", request->options.refines, "Start from the design's placement, and never lengthen it");
    command
        .add_flag("--single-layer", request->options.single_layer, "Place a board for few jumpers on one copper layer")
        ->excludes("--refine");
    command.add_flag("--unroute", request->unroutes,
                     "Drop the tracks and vias that are not locked, to free their parts");
    add_path(command, "--rules", request->rules, "Length limits, parts to lock or free, and equivalent gates and pins");
    add_path(command, "--swaps", request->swaps, "The list of swaps for the schematic (default: OUTPUT as .swaps)");
    command.add_option("--free", request->freed, "What may move in a module (default: all that it names)")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->check(CLI::IsMember({"chips", "io"}));
    add_netlist_options(command, request->netlist);
    add_effort(command, request->options.effort);
    add_threads(command, request->threads);
    add_seed(command, request->options.seed);
    add_path(command, "--report", request->report, "Write the run's figures as JSON");
    command.add_flag("-q,--quiet", *is_quiet, "Print only errors and warnings");
    return [request, is_quiet](const Console& console) { return run_place(*request, *is_quiet, console); };
}

}  // namespace weft

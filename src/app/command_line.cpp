// The only file that includes CLI11, which is slow to compile. Each command takes a plain request.
#include "app/command_line.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <memory>
#include <new>

#include "app/batch_command.h"
#include "app/check_command.h"
#include "app/compare_command.h"
#include "app/draw_command.h"
#include "app/export_command.h"
#include "app/freerouting_call.h"
#include "app/generate_command.h"
#include "app/number_option.h"
#include "app/place_command.h"
#include "app/route_command.h"
#include "app/threads.h"
#include "app/view_command.h"
#include "io/error.h"
#include "io/picture/page.h"
#include "io/validity.h"
#include "route/router.h"

namespace weft {
namespace {

using Action = std::function<ExitStatus(const Console&)>;

/// CLI11's own conversion would take 010 for eight, wrap -1 round and let "nan" through.
template <class Number>
CLI::Option* add_number(CLI::App& command, const std::string& name, Number& target, std::type_identity_t<Number> least,
                        std::type_identity_t<Number> most, const std::string& help) {
    const auto convert = [name, &target, least, most](const std::string& word) {
        target = number_option(name, word, least, most);
    };
    return command.add_option_function<std::string>(name, convert, help)->type_name("N");
}

CLI::Option* add_path(CLI::App& command, const std::string& name, std::string& target, const std::string& help) {
    const auto objection = [](const std::string& word) {
        if (word == "-") return "write /dev/stdin or /dev/stdout instead of -";
        return word.empty() ? "the file name is empty" : "";
    };
    return command.add_option(name, target, help)->type_name("FILE")->check(objection);
}

void add_design(CLI::App& command, std::string& input) {
    add_path(command, "INPUT", input, "The design: a .kicad_pcb or .dsn board, a .mcm module or a .h5 store")
        ->required();
}

void add_threads(CLI::App& command, std::int32_t& threads) {
    add_number(command, "--threads", threads, 0, most_threads, "Threads to use (default: 0, one for each core)");
}

void add_seed(CLI::App& command, std::uint64_t& seed) {
    add_number(command, "--seed", seed, 0, std::numeric_limits<std::uint64_t>::max(),
               "Seed of the random choices (default: 1)");
}

void add_effort(CLI::App& command, Effort& target) {
    const auto convert = [&target](const std::string& word) {
        const auto effort = effort_named(word);
        if (!effort) throw InputError("--effort", "expected fast, normal or best, found " + in_quotes(word));
        target = *effort;
    };
    command.add_option_function<std::string>("--effort", convert, "How hard to try (default: normal)")
        ->type_name("fast|normal|best");
}

void add_rules(CLI::App& command, std::string& rules) {
    add_path(command, "--rules", rules,
             "Priorities, nets to skip, chains, lengths and via rules (default: those stored in INPUT)");
}

void add_stages(CLI::App& command, const std::string& name, std::vector<std::string>& stages, const std::string& help) {
    command.add_option(name, stages, help)->delimiter(',')->allow_extra_args(false)->type_name("STAGE,...");
}

Action declare_route(CLI::App& command) {
    const auto request = std::make_shared<RouteRequest>();
    RouteOptions& options = request->options;
    add_design(command, request->input);
    add_path(command, "-o,--output", request->output,
             "The result: .kicad_pcb or .ses for a board, .wires for a module, or .h5")
        ->required();
    add_effort(command, options.effort);
    add_rules(command, request->rules);
    add_threads(command, options.threads);
    add_seed(command, options.seed);
    add_number(command, "--time-limit", options.time_limit, 0, longest_time_limit,
               "Stop routing then and write the best legal result (default: 0, no limit)")
        ->type_name("SECONDS");
    add_number(command, "--pairs", options.most_pairs, 1, most_plane_pairs, "The most plane pairs to use");
    CLI::Option* const store =
        add_path(command, "--store", request->store, "Keep checkpoints and the result in this .h5 store");
    command
        .add_flag("--resume", request->resume,
                  "Go on from the store, if it exists and the sizes of wires are unchanged")
        ->needs(store);
    add_path(command, "--report", request->report, "Write the run's figures as JSON");
    command.add_flag("-q,--quiet", request->quiet, "Print only errors, warnings, faults and open connections");
    add_stages(command, "--only", options.only, "Run these stages instead of the effort's");
    add_stages(command, "--with", options.with, "Run these stages too");
    add_stages(command, "--skip", options.skip, "Leave these stages out");
    command.add_option("--skip-classes", request->skipped_classes, "Leave the nets of these classes of a board alone")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->type_name("CLASS,...");
    command.add_option("--allow-vias", request->allowed_vias, "Use these dearer vias where a board needs them")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->check(CLI::IsMember({"blind", "micro", "in-pad"}).description(""))
        ->type_name("blind,micro,in-pad");
    CLI::Option* const single_layer = command.add_flag("--single-layer", request->single_layer,
                                                       "Use one copper layer of a board, and list the rest as jumpers");
    command.add_option("--layer", request->layer, "That layer (default: the side with the surface pads, or the back)")
        ->needs(single_layer)
        ->type_name("NAME");
    command.footer(fmt::format("Stages: {}", fmt::join(stage_names(), ", ")));
    return [request](const Console& console) { return run_route(*request, console); };
}

void add_netlist_options(CLI::App& command, NetlistRequest& request) {
    command.add_option("--footprints", request.footprints, "A netlist's .pretty library, or a folder of such")
        ->allow_extra_args(false)
        ->type_name("FOLDER");
    command.add_option("--outline", request.outline, "The size of its board in mm (default: from the parts' area)")
        ->type_name("WIDTHxHEIGHT");
    add_number(command, "--layers", request.layers, 2, pcb::most_layers, "Its board's copper layers (default: 2)");
}

Action declare_place(CLI::App& command) {
    const auto request = std::make_shared<PlaceRequest>();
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
    command.add_flag("-q,--quiet", request->quiet, "Print only errors and warnings");
    return [request](const Console& console) { return run_place(*request, console); };
}

Action declare_check(CLI::App& command) {
    const auto request = std::make_shared<CheckRequest>();
    add_design(command, request->input);
    add_path(command, "ROUTES", request->routes,
             "The wires: .kicad_pcb, .ses, .wires or .h5 (default: those in INPUT)");
    command.add_flag("--json", request->json, "Print the figures and every fault as JSON");
    add_rules(command, request->rules);
    add_threads(command, request->threads);
    return [request](const Console& console) { return run_check(*request, console); };
}

Action declare_draw(CLI::App& command) {
    const auto request = std::make_shared<DrawRequest>();
    add_design(command, request->input);
    add_path(command, "ROUTES", request->routes,
             "The wires: .kicad_pcb, .ses, .wires or .h5 (default: those in INPUT)");
    add_path(command, "-o,--output", request->output, "The picture: .svg, .png, or .html with the viewer")->required();
    add_number(command, "--pair", request->pair, 1, most_plane_pairs, "Show only this plane pair; the top one is 1");
    command.add_flag("--congestion", request->congestion, "Show how full the channels are instead of the wires");
    command.add_flag("--bottleneck", request->bottleneck, "Outline the place that sets the lower bound on pairs");
    command.add_flag("--placement", request->placement, "Show the parts of INPUT, and of ROUTES as placed anew")
        ->excludes("--pair", "--congestion", "--bottleneck");
    add_number(command, "--size", request->width, picture::least_picture_width, picture::most_picture_width,
               fmt::format("Width of the picture (default: {})", request->width))
        ->type_name("PIXELS");
    add_rules(command, request->rules);
    add_threads(command, request->threads);
    return [request](const Console& console) { return run_draw(*request, console); };
}

Action declare_view(CLI::App& command) {
    const auto request = std::make_shared<ViewRequest>();
    add_design(command, request->input);
    add_path(command, "ROUTES", request->routes,
             "The wires: .kicad_pcb, .ses, .wires or .h5 (default: those in INPUT)");
    add_path(command, "-o,--output", request->output, "What Save writes (default: the file that holds the wires)");
    add_number(command, "--port", request->port, 0, 65535, "The port on 127.0.0.1 (default: 0, any that is free)");
    add_path(command, "--rules", request->rules, "Rules for nets, and equivalent gates and pins");
    add_threads(command, request->threads);
    return [request](const Console& console) { return run_view(*request, console); };
}

Action declare_export(CLI::App& command) {
    const auto request = std::make_shared<ExportRequest>();
    const auto add_size = [&](const char* name, double& size, const std::string& help) {
        add_number(command, name, size, 0.005, 100, help)->type_name("MM");
    };
    add_design(command, request->input);
    add_path(command, "ROUTES", request->routes,
             "The wires: .kicad_pcb, .ses, .wires or .h5 (default: those in INPUT)");
    add_path(command, "--gerber", request->folder, "Where the files go")->type_name("FOLDER")->required();
    add_size("--pitch", request->pitch, fmt::format("A module's grid step (default: {})", default_module_pitch));
    add_size("--width", request->width, "A module's wire width (default: half the pitch)");
    add_size("--via-size", request->via_size, "Diameter of a module's vias and pins (default: the pitch)");
    add_size("--via-drill", request->via_drill, "Diameter of their holes (default: half the via size)");
    add_number(command, "--spacing", request->spacing, 0.0001, 100,
               fmt::format("The least gap that two nets of a module may have (default: {})", default_module_spacing))
        ->type_name("MM");
    command.add_flag("--omit-unknown-holes", request->omits_unknown_holes,
                     "Export a .dsn board without the holes whose size it does not tell");
    command.add_flag("--check-only", request->checks_only, "Write nothing; check the files that are in FOLDER");
    add_rules(command, request->rules);
    add_threads(command, request->threads);
    return [request](const Console& console) { return run_export(*request, console); };
}

Action declare_generate(CLI::App& command) {
    const auto request = std::make_shared<GenerateRequest>();
    GeneratorOptions& options = request->options;
    const auto add = [&](const char* name, auto& target, auto least, auto most, const char* help) {
        add_number(command, name, target, least, most, fmt::format("{} (default: {})", help, target));
    };
    add_path(command, "-o,--output", request->output, "The module: .mcm")->required();
    add("--size", options.size, 2, most_grid_points, "Grid points a side");
    add("--rim", options.rim, 0, most_grid_points, "Width of the border that holds the I/O pins");
    add("--chips", options.chips, 1, most_grid_points, "Chips a side");
    add("--street", options.street, 2, most_grid_points, "Least distance between neighbouring chips' pins; even");
    add("--pitch", options.pitch, 2, most_grid_points, "Distance between the pins of a chip; even");
    add("--nets", options.nets, 0, most_pins / 2, "Number of nets");
    add("--power", options.power, 0, 1, "Share of each chip's sites that are power columns");
    add("--io", options.io, 0, 1, "Share of the nets that lead to the rim");
    add("--buses", options.buses, 0, 1, "Share of the other nets that run in buses");
    add("--branched", options.branched, 0, 1, "Share of the nets still left that have three to six pins");
    add("--reach", options.reach, 0, most_grid_points, "Mean span of a net, in chips");
    add("--seed", options.seed, 0, std::numeric_limits<std::uint64_t>::max(), "Seed of the random choices");
    command.add_flag("--movable", request->with_layout,
                     "Name the chips and I/O sites, so that `weft place` may move them");
    return [request](const Console& console) { return run_generate(*request, console); };
}

Action declare_batch(CLI::App& command) {
    const auto request = std::make_shared<BatchRequest>();
    command
        .add_option("INPUT", request->inputs, "Designs, folders of designs, or a .csv manifest with options per job")
        ->type_name("FILE")
        ->required();
    add_path(command, "-o,--output", request->folder, "Where the results and the summary go")
        ->type_name("FOLDER")
        ->required();
    command.add_option("--sweep", request->sweeps, "Try each value and keep the best: seed=1..8 or effort=fast,normal")
        ->allow_extra_args(false)
        ->type_name("NAME=VALUE,...");
    add_number(command, "--threads", request->threads, 0, most_threads,
               "Cores for all jobs together (default: 0, all, or under mpirun one a rank)");
    for (const batch::Setting& setting : batch::known_settings) {
        const auto set = [request, &setting](const std::string& value) { request->settings[setting.name] = value; };
        const std::string name = std::string("--") + setting.name;
        if (setting.kind == batch::ValueKind::flag)
            command.add_flag_callback(name, std::bind_front(set, "yes"), setting.help);
        else
            command.add_option_function<std::string>(name, set, setting.help)->type_name(setting.value_name);
    }
    command.add_flag("-q,--quiet", request->quiet, "Print only warnings, and what failed or is incomplete");
    return [request](const Console& console) { return run_batch(*request, console); };
}

Action declare_compare(CLI::App& command) {
    const auto request = std::make_shared<CompareRequest>();
    add_path(command, "BEFORE", request->before, "A batch's folder, or its summary as .csv or .h5")->required();
    add_path(command, "AFTER", request->after, "Another")->required();
    add_path(command, "-o,--output", request->page, "Also write an .html page with plots");
    return [request](const Console& console) { return run_compare(*request, console); };
}

struct Command {
    const char* name;
    const char* summary;
    Action (*declare)(CLI::App&);
};

constexpr std::array commands{
    Command{"place", "Place a design's parts, and assign its gates and pins", declare_place},
    Command{"route", "Route a design", declare_route},
    Command{"check", "Check that wires are legal and complete", declare_check},
    Command{"draw", "Draw a design and its wires as SVG, PNG or HTML", declare_draw},
    Command{"view", "Look at a design in the browser, and finish it by hand", declare_view},
    Command{"export", "Write Gerber, drill and netlist files, and check them", declare_export},
    Command{"batch", "Route many designs, or one in many ways, and keep the best", declare_batch},
    Command{"compare", "Compare the summaries of two batches", declare_compare},
    Command{"generate", "Make a module to try the router on", declare_generate},
};

ExitStatus parse_and_run(std::vector<std::string> arguments, const Console& console) {
    CLI::App app("Weft, a parallel router for multi-chip modules and printed boards.", "weft");
    app.footer("Freerouting's call works too: weft -de BOARD.dsn -do BOARD.ses");
    if (is_freerouting_call(arguments)) arguments = as_route_command(arguments, console.err);
    app.set_version_flag("--version", "weft " WEFT_VERSION);
    app.require_subcommand(0, 1);
    Action chosen;
    for (const Command& command : commands) {
        CLI::App& parser = *app.add_subcommand(command.name, command.summary);
        parser.callback([&chosen, action = command.declare(parser)] { chosen = action; });
    }
    try {
        std::reverse(arguments.begin(), arguments.end());  // CLI11 takes them from the back
        app.parse(arguments);
    } catch (const CLI::ParseError& stop) {
        return app.exit(stop, console.out, console.err) == 0 ? ExitStatus::success : ExitStatus::bad_input;
    }
    if (chosen) return chosen(console);
    console.err << app.help();
    return ExitStatus::bad_input;
}

}  // namespace

ExitStatus run_command_line(std::vector<std::string> arguments, const Console& console) {
    const auto fail = [&](ExitStatus status, const char* message) {
        console.err << "weft: " << message << '\n';
        return status;
    };
    try {
        const ExitStatus status = parse_and_run(std::move(arguments), console);
        return console.out.flush() ? status : fail(ExitStatus::machine_failure, "cannot write to standard output");
    } catch (const InputError& error) {
        return fail(ExitStatus::bad_input, error.what());
    } catch (const std::bad_alloc&) {
        return fail(ExitStatus::machine_failure, "out of memory");
    } catch (const std::exception& error) {
        return fail(ExitStatus::machine_failure, error.what());
    }
}

}  // namespace weft

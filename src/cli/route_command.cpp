#include "cli/route_command.h"

#include <fmt/format.h>

#include "cli/commands.h"
#include "cli/progress.h"
#include "engine/report/summary.h"
#include "shell/options.h"
#include "shell/stop_signals.h"

namespace weft {
namespace {

/// So that a suggested command can be pasted into a shell.
std::string as_shell_word(std::string path) {
    if (path.starts_with('-')) path.insert(0, "./");
    const auto is_plain = [](unsigned char c) {
        return std::isalnum(c) != 0 || c == '.' || c == '/' || c == '-' || c == '_';
    };
    if (std::ranges::all_of(path, is_plain)) return path;
    std::string word = "'";
    for (const char c : path) word += c == '\'' ? R"('\'')" : std::string{c};
    return word + "'";
}

std::string next_step(const engine::RouteRequest& request, const engine::Run& run,
                      const std::filesystem::path& written) {
    const ResultFormat format = run.design.format_of(request.output);
    const bool holds_design =
        format == ResultFormat::kicad || format == ResultFormat::store || format == ResultFormat::specctra_design;
    std::string files = (holds_design ? "" : as_shell_word(request.input) + ' ') + as_shell_word(written.string());
    if (!request.rules.empty()) files += " --rules " + as_shell_word(request.rules);
    const bool is_final = format == ResultFormat::gds || format == ResultFormat::def;
    if (is_final && !request.store.empty()) files = as_shell_word(request.store);
    const engine::Settings& settings = request.settings;
    const bool has_skipped = std::visit([](const auto& check) { return !check.skipped.empty(); }, run.verdict.check);
    if (run.verdict.complete_and_legal() && settings.is_partial() && has_skipped && !is_final)
        return "route the rest: weft route " + files + (format == ResultFormat::store ? " --select '*'" : "") +
               " -o OUTPUT" +
               (settings.task == engine::Task::fan_out ? "; --task repair then takes away unused vias" : "");
    if (run.design.board() != nullptr && settings.task == engine::Task::route && !is_final) {
        const pcb::BoardCheck& check = run.verdict.of_board();
        if (!check.design_faults.empty())
            return "mend the design's own wiring: weft route " + files + " --task repair -o OUTPUT";
        if (!check.unmatched.empty() && run.design.board()->design.board.wiring != pcb::Wiring{})
            return "match the design's own wiring: weft route " + files + " --task tune -o OUTPUT";
    }
    if (run.verdict.complete_and_legal()) {
        if (is_final) return "run your process's rule check on it";
        if (run.design.board() != nullptr && run.design.board()->is_package())
            return "write the masks: weft export " + files + " -o package.gds";
        if (format == ResultFormat::session) return "import the session into your CAD tool, and run its rule check";
        return "write the factory files: weft export " + files + " --gerber factory";
    }
    if (run.figures.stopped_early && settings.is_partial()) return "give it more time";
    if (run.figures.stopped_early)
        return "give it more time; with --store and --resume, a run goes on where it stopped";
    if (is_final && request.store.empty()) return "route it again with --store RUN.h5, which weft view opens";
    if (std::visit([](const auto& check) { return check.open.empty(); }, run.verdict.check))
        return "mend what is listed above: weft view " + files;
    if (settings.task == engine::Task::tune || settings.task == engine::Task::tidy)
        return "route what is open: weft route " + files + " -o OUTPUT";
    if (run.figures.single_layer) return "solder the jumpers, or try for fewer with weft place --single-layer";
    return (request.settings.options.effort == Effort::best ? "" : "try --effort best, or ") +
           ("finish it by hand: weft view " + files);
}

}  // namespace

ExitStatus run_route(const RouteCall& request, const Console& console, const RouteSteps& steps) {
    Progress progress(console);
    RouteHooks hooks;
    hooks.on_warning = [&](const std::string& text) { progress.warn(text); };
    engine::RouteJob job(request, hooks.on_warning);
    if (steps.before) steps.before(job.design());

    const StopSignals signals;  // until now nothing was written, so a signal could simply end the process
    hooks.stop = &signals.flag();
    if (!request.is_quiet) progress.follow(hooks);
    const engine::Run run = job.run(hooks);
    progress.end();

    console.err << tell_of_problems(run);
    if (!request.is_quiet)
        console.err << summarise(run)
                    << fmt::format("wrote {} in {:.3f} s\nnext: {}\n", job.written().string(), run.figures.seconds(),
                                   next_step(request, run, job.written()));
    job.write_report(run);
    return status_after(job.guard(), steps.after(run));
}

void add_route_options(CLI::App& command, RouteCall& call) {
    engine::Settings& settings = call.settings;
    RouteOptions& options = settings.options;
    add_design_and_routes(command, call.input, call.routes);
    add_path(command, "-o,--output", call.output,
             "The result: .kicad_pcb, .ses or .dsn for a board, .gds, .def or .ses for a package, .wires for a module, "
             "or .h5")
        ->required();
    command
        .add_option_function<std::string>(
            "--task", [&settings](const std::string& name) { settings.task = engine::task_named(name); },
            "What to do with the selection (default: route)")
        ->type_name(fmt::to_string(fmt::join(engine::task_names, "|")));
    add_selection(command, settings.selection);
    add_effort(command, options.effort);
    add_rules(command, call.rules);
    add_threads(command, options.threads);
    add_seed(command, options.seed);
    add_number(command, "--time-limit", options.time_limit, 0, engine::longest_time_limit,
               "Stop routing then and write the best legal result (default: 0, no limit)")
        ->type_name("SECONDS");
    add_number(command, "--pairs", options.most_pairs, 1, most_plane_pairs, "The most plane pairs to use");
    add_number(command, "--via-cost", options.via_cost, 1, most_via_cost,
               fmt::format("The length that a module's via is worth (default: {})", usual_via_cost))
        ->type_name("STEPS");
    CLI::Option* const store =
        add_path(command, "--store", call.store, "Keep checkpoints and the result in this .h5 store");
    command
        .add_flag("--resume", call.resume, "Go on from the store, if it exists and the sizes of wires are unchanged")
        ->needs(store);
    add_path(command, "--report", call.report, "Write the run's figures as JSON");
    command.add_flag("-q,--quiet", call.is_quiet, "Print only errors, warnings, faults and open connections");
    add_list(command, "--only", options.only, "STAGE,...", "Run these stages instead of the effort's");
    add_list(command, "--with", options.with, "STAGE,...", "Run these stages too");
    add_list(command, "--skip", options.skip, "STAGE,...", "Leave these stages out");
    add_list(command, "--skip-classes", settings.skipped_classes, "CLASS,...",
             "Leave the nets of these classes of a board alone");
    add_list(command, "--allow-vias", settings.allowed_vias, "blind,micro,in-pad",
             "Use these dearer vias where a board needs them");
    command
        .add_option("--layers", settings.layers, "Use so many signal layers of a board or package, or find the fewest")
        ->type_name("N|fewest");
    CLI::Option* const single_layer = command.add_flag("--single-layer", settings.single_layer,
                                                       "Use one copper layer of a board, and list the rest as jumpers");
    command.add_option("--layer", settings.layer, "That layer (default: the side with the surface pads, or the back)")
        ->needs(single_layer)
        ->type_name("NAME");
    command.footer(fmt::format("Stages of a module: {}\nStages of a board: {}", fmt::join(module_stage_names(), ", "),
                               fmt::join(board_stage_names(), ", ")));
}

Action declare_route(CLI::App& command) {
    const auto call = std::make_shared<RouteCall>();
    add_route_options(command, *call);
    return [call](const Console& console) { return run_route(*call, console); };
}

}  // namespace weft

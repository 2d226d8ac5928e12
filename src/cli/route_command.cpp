#include <fmt/format.h>

#include "cli/commands.h"
#include "cli/progress.h"
#include "engine/report/summary.h"
#include "engine/routing/route_job.h"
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
    const bool holds_design = format == ResultFormat::kicad || format == ResultFormat::store;
    std::string files = (holds_design ? "" : as_shell_word(request.input) + ' ') + as_shell_word(written.string());
    if (!request.rules.empty()) files += " --rules " + as_shell_word(request.rules);
    const bool is_final = format == ResultFormat::gds || format == ResultFormat::def;
    if (is_final && !request.store.empty()) files = as_shell_word(request.store);
    if (run.verdict.complete_and_legal()) {
        if (is_final) return "run your process's rule check on it";
        if (run.design.board() != nullptr && run.design.board()->is_package())
            return "write the masks: weft export " + files + " -o package.gds";
        if (format == ResultFormat::session) return "import the session into your CAD tool, and run its rule check";
        return "write the factory files: weft export " + files + " --gerber factory";
    }
    if (run.figures.stopped_early)
        return "give it more time; with --store and --resume, a run goes on where it stopped";
    if (is_final && request.store.empty()) return "route it again with --store RUN.h5, which weft view opens";
    if (std::visit([](const auto& check) { return check.open.empty(); }, run.verdict.check))
        return "mend what is listed above: weft view " + files;
    if (run.figures.single_layer) return "solder the jumpers, or try for fewer with weft place --single-layer";
    return (request.settings.options.effort == Effort::best ? "" : "try --effort best, or ") +
           ("finish it by hand: weft view " + files);
}

ExitStatus run_route(const engine::RouteRequest& request, bool is_quiet, const Console& console) {
    Progress progress(console);
    RouteHooks hooks;
    hooks.on_warning = [&](const std::string& text) { progress.warn(text); };
    engine::RouteJob job(request, hooks.on_warning);

    const StopSignals signals;  // until now nothing was written, so a signal could simply end the process
    hooks.stop = &signals.flag();
    if (!is_quiet) progress.follow(hooks);
    const engine::Run run = job.run(hooks);
    progress.end();

    console.err << tell_of_problems(run);
    if (!is_quiet)
        console.err << summarise(run)
                    << fmt::format("wrote {} in {:.3f} s\nnext: {}\n", job.written().string(), run.figures.seconds(),
                                   next_step(request, run, job.written()));
    job.write_report(run);
    return status_after(job.guard(), run.verdict.complete_and_legal());
}

}  // namespace

Action declare_route(CLI::App& command) {
    const auto request = std::make_shared<engine::RouteRequest>();
    const auto is_quiet = std::make_shared<bool>();
    engine::Settings& settings = request->settings;
    RouteOptions& options = settings.options;
    add_design(command, request->input);
    add_path(
        command, "-o,--output", request->output,
        "The result: .kicad_pcb or .ses for a board, .gds, .def or .ses for a package, .wires for a module, or .h5")
        ->required();
    add_effort(command, options.effort);
    add_rules(command, request->rules);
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
        add_path(command, "--store", request->store, "Keep checkpoints and the result in this .h5 store");
    command
        .add_flag("--resume", request->resume,
                  "Go on from the store, if it exists and the sizes of wires are unchanged")
        ->needs(store);
    add_path(command, "--report", request->report, "Write the run's figures as JSON");
    command.add_flag("-q,--quiet", *is_quiet, "Print only errors, warnings, faults and open connections");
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
    command.footer(fmt::format("Stages: {}", fmt::join(stage_names(), ", ")));
    return [request, is_quiet](const Console& console) { return run_route(*request, *is_quiet, console); };
}

}  // namespace weft

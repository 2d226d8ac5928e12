#include "app/route_command.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "app/board_files.h"
#include "app/bound_text.h"
#include "app/checkpoint.h"
#include "app/design_files.h"
#include "app/guarded_output.h"
#include "app/old_store.h"
#include "app/progress.h"
#include "app/report.h"
#include "app/route_board.h"
#include "app/screening.h"
#include "app/stop_signals.h"
#include "app/stopwatch.h"
#include "app/summary.h"
#include "app/threads.h"
#include "io/error.h"
#include "io/files.h"
#include "io/text/records.h"
#include "route/router.h"

namespace weft {
namespace {

void require_known_stages(std::string_view option, const std::vector<std::string>& stages) {
    const std::vector<std::string_view> known = stage_names();
    for (const std::string& stage : stages)
        if (std::find(known.begin(), known.end(), stage) == known.end())
            throw InputError(option,
                             fmt::format("unknown stage {}: expected {}", in_quotes(stage), fmt::join(known, ", ")));
}

/// Everything that can be refused without reading the design is refused before any work is done.
void require_sound_request(const RouteRequest& request) {
    require_known_stages("--only", request.options.only);
    require_known_stages("--with", request.options.with);
    require_known_stages("--skip", request.options.skip);
    // A KiCad board's result holds all of its input, and so may replace it.
    const bool may_replace = is_keyword(std::filesystem::path(request.output).extension().string(), ".kicad_pcb") &&
                             !is_store(request.input);
    require_free_output(request.output, {may_replace ? "" : request.input, request.rules});
    require_free_output(request.report, {request.input, request.rules, request.output, request.store});
    // A store may be brought up to date in place, but only if the run goes on from its wires.
    require_free_output(request.store, {request.resume ? "" : request.input, request.rules});
    result_format_of(request.store, ResultFormat::store);
}

void require_request_for_module(const RouteRequest& request) {
    if (!request.allowed_vias.empty()) throw InputError("--allow-vias", "a module has one kind of via");
    if (!request.skipped_classes.empty()) throw InputError("--skip-classes", "a module has no classes of nets");
    if (request.single_layer) throw InputError("--single-layer", "this option is for printed boards, not for modules");
    if (result_format_of(request.output) == ResultFormat::wires) require_free_output(request.store, {request.output});
}

/// The design, with the wires and the history that the run goes on from.
StoredRun load_start(const RouteRequest& request, Input input, FileGuard& guard) {
    StoredRun start = load_design(std::move(input), {}, request.rules);
    if (!request.resumes()) vet_old_store(request, guard, [&] { load_routes(request.store, start); });
    start.wiring.clear();
    start.stages.clear();
    if (!request.resumes()) return start;

    load_routes(request.store, start);
    const Module& module = start.module;
    const CheckResult check = check_module(module, start.wiring);
    if (!check.violations.empty())
        throw InputError(request.store, "cannot resume from illegal wires: " + describe(module, check.violations[0]));
    if (request.options.most_pairs != 0 && check.pairs > request.options.most_pairs)
        throw InputError(request.store, fmt::format("cannot resume with --pairs {}: the stored wires use {}",
                                                    request.options.most_pairs, check.pairs));
    return start;
}

std::filesystem::path store(const RouteRequest& request, const StoredRun& run, const Wiring& wiring,
                            const TextFile& checkpoint, FileGuard& guard) {
    return guard.write_with(request.store, [&](const std::filesystem::path& name) {
        write_store(name, run.module, wiring, request.options, run.stages, run.rules, checkpoint);
    });
}

/// A run that is stopped gives the best wires that it has had, and those of the store count among them.
RouteOutcome route_with_checkpoints(const RouteRequest& request, const StoredRun& run, Checkpoint& checkpoint,
                                    const StopSignals& signals, FileGuard& guard, const Console& console) {
    const Module& module = run.module;
    if (checkpoint.is_finished()) return {run.wiring, {}, bound_for_wanted_nets(module)};
    BestWires<Wiring> best;
    const auto offer = [&](Wiring wiring) {
        const CheckResult check = drop_illegal_wires(module, wiring).check;
        best.offer(std::move(wiring), {check.open.size(), check.pairs});
    };
    if (!run.wiring.empty()) offer(run.wiring);
    Wiring start = run.wiring;
    checkpoint.start_module(start, module);

    Progress progress(console, std::ssize(module.pins) - std::ssize(module.nets));
    RouteHooks hooks;
    hooks.stop = &signals.flag();
    if (!request.quiet) hooks.on_stage = [&](const StageFigures& stage) { progress.show(stage); };
    hooks.on_wires = [&](const Wiring& wiring) {
        checkpoint.save([&] {
            offer(wiring);
            store(request, run, best.wires, checkpoint.file(false), guard);
        });
    };
    checkpoint.attach(hooks);
    RouteOutcome outcome = route_module(module, request.options, start, hooks);
    if (outcome.stopped_early && !best.wires.empty()) {
        offer(std::move(outcome.wiring));
        outcome.wiring = std::move(best.wires);
    }
    return outcome;
}

void tell(const RouteRequest& request, const Module& module, const Screening& screening, const RunFigures& figures,
          const std::filesystem::path& written, std::ostream& err) {
    if (!screening.rejected.empty())
        err << "weft: INTERNAL ERROR: the router made illegal wires. They are left out of the result, which is legal.\n"
            << list_violations(module, screening.rejected);
    err << list_open(module, screening.check.open)
        << warn_of_too_few_pairs(module, figures.bound, request.options.most_pairs);
    if (request.quiet) return;
    if (figures.stopped_early) err << "stopped early with the best legal result so far\n";
    err << list_skipped(module, screening.check.skipped) << summarise(screening.check)
        << "lower bound: " << explain(module, figures.bound) << '\n'
        << fmt::format("wrote {} in {:.3f} s\n", written.string(), figures.seconds());
}

ExitStatus route(const RouteRequest& request, const Console& console) {
    Stopwatch stopwatch;
    FileGuard guard = guard_output(request.output, console);
    guard.adopt(request.store);
    adopt_old_report(request.report, guard);
    if (!is_store(request.input)) adopt_project_of(request.input, guard);
    Input input = read_input(request.input);
    if (input.is_board()) return run_board_route(request, std::move(input), guard, console);
    require_request_for_module(request);
    RunFigures figures;
    figures.options = request.options;
    figures.options.threads = thread_count(request.options.threads);
    StoredRun run = load_start(request, std::move(input), guard);
    guard.make_room(request.store);
    Checkpoint checkpoint(request, run.rules, console);
    figures.read_seconds = stopwatch.lap();

    const StopSignals signals;

    RouteOutcome outcome = route_with_checkpoints(request, run, checkpoint, signals, guard, console);
    figures.route_seconds = stopwatch.lap();
    figures.stopped_early = outcome.stopped_early;
    figures.interrupted = outcome.stopped_early && signals.flag();
    figures.stages = outcome.stages;
    figures.bound = outcome.bound;

    const std::size_t wires_made = outcome.wiring.size();
    const Screening screening = drop_illegal_wires(run.module, outcome.wiring);
    figures.rejected_wires = wires_made - outcome.wiring.size();
    figures.check_seconds = stopwatch.lap();

    run.wiring = std::move(outcome.wiring);
    run.options = request.options;
    run.stages.insert(run.stages.end(), outcome.stages.begin(), outcome.stages.end());
    std::filesystem::path written;
    if (!request.stores_output()) written = save_result(request.output, result_format_of(request.output), run, guard);
    if (!request.store.empty()) {
        const std::filesystem::path stored =
            store(request, run, run.wiring, checkpoint.file(!outcome.stopped_early), guard);
        if (written.empty()) written = stored;
    }
    figures.write_seconds = stopwatch.lap();

    tell(request, run.module, screening, figures, written, console.err);
    if (!request.report.empty())
        write_report(request.report, format_route_report(run.module, screening.check, figures), guard);
    return status_after(guard, screening.check.open.empty());
}

}  // namespace

bool RouteRequest::resumes() const { return resume && std::filesystem::exists(store); }

bool RouteRequest::stores_output() const { return !store.empty() && same_file(store, output); }

ExitStatus run_route(const RouteRequest& request, const Console& console) {
    require_sound_request(request);
    ExitStatus status{};
    run_on_threads(request.options.threads, [&] { status = route(request, console); });
    return status;
}

}  // namespace weft

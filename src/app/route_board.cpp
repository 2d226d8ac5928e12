#include "app/route_board.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "app/board_files.h"
#include "app/checkpoint.h"
#include "app/guarded_output.h"
#include "app/old_store.h"
#include "app/one_layer.h"
#include "app/progress.h"
#include "app/report.h"
#include "app/screening.h"
#include "app/stop_signals.h"
#include "app/stopwatch.h"
#include "app/summary.h"
#include "app/threads.h"
#include "io/error.h"
#include "io/files.h"
#include "io/text/counted.h"
#include "route/board/board_router.h"

namespace weft {
namespace {

void resume_from_store(const RouteRequest& request, StoredBoard& run, FileGuard& guard) {
    StoredBoard stored = read_store_of(run, request.store);
    if (was_routed_under_rules_of(run, stored)) return take_wires(std::move(stored), run);
    run.design.warnings.push_back("the rules have changed since " + request.store +
                                  " was written, so the run starts afresh");
    guard.disown(request.store);
}

/// The design, with the wires and the history that the run goes on from.
CheckedBoard load_start(const RouteRequest& request, Input input, FileGuard& guard, const Console& console) {
    CheckedBoard start{load_board(std::move(input), request.rules), {}};
    StoredBoard& run = start.run;
    run.added = {};
    run.stages.clear();
    require_classes(run.design.board, request.skipped_classes, "--skip-classes");
    run.skipped_classes = request.skipped_classes;
    skip_classes(run);
    for (const std::string& kind : request.allowed_vias) run.design.board.allowed_vias.add(kind);
    if (request.resumes())
        resume_from_store(request, run, guard);
    else
        vet_old_store(request, guard, [&] { read_store_of(run, request.store); });
    print_warnings(run.design.warnings, console);
    if (run.added == pcb::Wiring{} && !request.single_layer) return start;
    start.check = check_board(run.design.board, run.added);
    if (!start.check.faults.empty())
        throw InputError(request.store,
                         "cannot resume from illegal wires: " + describe(run.design.board, start.check.faults[0]));
    return start;
}

/// The board that is routed and checked under --single-layer. The run keeps the design as it came.
pcb::Board single_sided(const RouteRequest& request, const StoredBoard& run, int layer, const Console& console) {
    const auto is_elsewhere = [&](const pcb::Track& track) { return track.layer != layer; };
    if (!run.added.vias.empty() || std::ranges::any_of(run.added.tracks, is_elsewhere))
        throw InputError(request.store, "cannot resume with --single-layer: the stored wires use other layers");
    std::vector<std::string> warnings;
    pcb::Board board = on_one_layer(run.design.board, layer, warnings);
    print_warnings(warnings, console);
    return board;
}

std::size_t parts_in(const pcb::Wiring& wiring) { return wiring.tracks.size() + wiring.vias.size(); }

std::filesystem::path store(const RouteRequest& request, const StoredBoard& run, const TextFile& checkpoint,
                            FileGuard& guard) {
    return guard.write_with(request.store,
                            [&](const std::filesystem::path& name) { write_board_store(name, run, checkpoint); });
}

/// Gives all the run's wires. The router takes those that it starts from as part of the design. A run that is stopped
/// gives the best wires that it has had, and those of the store count among them.
pcb::BoardOutcome route_with_checkpoints(const RouteRequest& request, const CheckedBoard& loaded,
                                         const pcb::Board& board, Checkpoint& checkpoint, const StopSignals& signals,
                                         double seconds_spent, FileGuard& guard, const Console& console) {
    if (checkpoint.is_finished()) return {loaded.run.added, {}};
    pcb::Wiring start = loaded.run.added;
    checkpoint.start_board(start, board);
    const auto after_start = [&](const pcb::Wiring& found) {
        pcb::Wiring all = start;
        all.append(found);
        return all;
    };
    BestWires<pcb::Wiring> best;
    const auto offer = [&](pcb::Wiring wiring) {
        const std::size_t open = drop_illegal_wires(board, wiring).check.open.size();
        best.offer(std::move(wiring), {open, 0});
    };
    if (parts_in(loaded.run.added) > 0) offer(loaded.run.added);

    Progress progress(console, loaded.check.connections);
    RouteHooks hooks;
    hooks.stop = &signals.flag();
    if (!request.quiet) hooks.on_stage = [&](const StageFigures& stage) { progress.show(stage); };
    hooks.on_warning = [&](const std::string& text) { print_warnings({text}, console); };
    hooks.on_tracks = [&](const pcb::Wiring& found) {
        checkpoint.save([&] {
            offer(after_start(found));
            StoredBoard run = loaded.run;
            run.added = best.wires;
            run.options = request.options;
            store(request, run, checkpoint.file(false), guard);
        });
    };
    checkpoint.attach(hooks);
    pcb::Board task = board;
    task.wiring.append(start);
    RouteOptions options = request.options;
    // Reading counts against the limit, but a resumed run must get further each time.
    if (options.time_limit > 0)
        options.time_limit = std::max(options.time_limit - seconds_spent, options.time_limit / 4);
    pcb::BoardOutcome outcome = route_board(task, options, hooks);
    outcome.added = after_start(outcome.added);
    if (outcome.stopped_early && parts_in(best.wires) > 0) {
        offer(std::move(outcome.added));
        outcome.added = std::move(best.wires);
    }
    return outcome;
}

std::vector<pcb::OpenCause> causes_of(const pcb::Board& board, const pcb::Wiring& added,
                                      const std::vector<pcb::OpenPads>& open, bool is_late) {
    constexpr std::size_t most_searches = 2000;
    constexpr std::size_t most_searches_when_late = 0;
    std::vector<std::array<std::uint32_t, 2>> pads;
    pads.reserve(open.size());
    for (const auto [from, to] : open) pads.push_back({from, to});
    return explain_open(board, added, pads, is_late ? most_searches_when_late : most_searches);
}

/// The router does not plan for all that a design's own rules can ask, and its wiring may break those.
bool is_unplanned(const pcb::BoardFault& fault) {
    return fault.custom_rule != nullptr || fault.rule >= pcb::BoardRule::mask_bridge;
}

/// Where wiring was left out, the rule that it broke is why its net is open.
void blame_rules(const pcb::Board& board, const BoardScreening& screening, std::vector<pcb::OpenCause>& causes) {
    std::map<NetId, const pcb::BoardFault*> broken;
    for (const pcb::BoardFault& fault : screening.rejected) broken.emplace(fault.culprit.net, &fault);
    for (std::size_t k = 0; k < causes.size(); ++k)
        if (const auto found = broken.find(board.pads[screening.check.open[k].from].net); found != broken.end())
            causes[k] = {"rule", found->second->at,
                         "the way that was found is left out: " + describe(board, *found->second)};
}

void tell(const RouteRequest& request, const pcb::Board& board, const BoardScreening& screening,
          const RunFigures& figures, const std::filesystem::path& written, std::ostream& err) {
    if (!std::ranges::all_of(screening.rejected, is_unplanned))
        err << "weft: INTERNAL ERROR: the router made illegal copper. It is left out of the result.\n"
            << list_faults(board, "violation", screening.rejected);
    err << list_faults(board, "in the design", screening.check.design_faults)
        << (figures.single_layer ? list_jumpers(board, screening.check.open)
                                 : list_open(board, screening.check.open, figures.causes))
        << list_strays(board, screening.check.strays) << list_unmatched(board, screening.check.unmatched);
    if (request.quiet) return;
    if (figures.stopped_early) err << "stopped early with the best legal result so far\n";
    err << list_warnings(board, screening.check.warnings) << list_skipped(board, screening.check.skipped)
        << list_pairs(board, screening.check) << list_uncoupled(board, figures.notes)
        << list_usage(board, figures.notes, figures.sizes) << summarise(screening.check);
    if (figures.single_layer)
        err << fmt::format("one layer, {}: {}\n", board.layers[*figures.single_layer].name,
                           counted(std::ssize(screening.check.open), "jumper"));
    err << fmt::format("wrote {} in {:.3f} s\n", written.string(), figures.seconds());
}

}  // namespace

ExitStatus run_board_route(const RouteRequest& request, Input input, FileGuard& guard, const Console& console) {
    refuse_module_option(request.options.most_pairs != 0, "--pairs");
    Stopwatch stopwatch;
    RunFigures figures;
    figures.options = request.options;
    figures.options.threads = thread_count(request.options.threads);
    CheckedBoard start = load_start(request, std::move(input), guard, console);
    StoredBoard& run = start.run;
    const ResultFormat format = board_format_of(request.output, run);
    if (format != ResultFormat::store) require_free_output(request.store, {request.output});
    for (const std::string& written : {request.output, request.report, request.store})
        require_free_output(written, {run.project.settings.name, run.project.custom_rules.name});
    if (format == ResultFormat::kicad) require_free_output(request.report, project_files_of(request.output));
    if (request.single_layer) figures.single_layer = choose_layer(run.design.board, request.layer);
    const pcb::Board board =
        figures.single_layer ? single_sided(request, run, *figures.single_layer, console) : run.design.board;
    guard.make_room(request.store);
    Checkpoint checkpoint(request, run.rules, console);
    figures.read_seconds = stopwatch.lap();

    const StopSignals signals;
    pcb::BoardOutcome outcome =
        route_with_checkpoints(request, start, board, checkpoint, signals, figures.read_seconds, guard, console);
    figures.route_seconds = stopwatch.lap();
    figures.stopped_early = outcome.stopped_early;
    figures.interrupted = outcome.stopped_early && signals.flag();
    figures.stages = std::move(outcome.stages);
    figures.notes = std::move(outcome.notes);

    run.added = std::move(outcome.added);
    const std::size_t made = parts_in(run.added);
    BoardScreening screening = drop_illegal_wires(board, run.added);
    // The copper of the other layers joins nothing, but it is in the file.
    if (figures.single_layer) screening.check.design_faults = start.check.design_faults;
    figures.rejected_wires = made - parts_in(run.added);
    figures.sizes = sizes_used(board, run.added);
    figures.causes = causes_of(board, run.added, screening.check.open, figures.stopped_early);
    blame_rules(board, screening, figures.causes);
    figures.check_seconds = stopwatch.lap();

    run.options = request.options;
    run.stages.insert(run.stages.end(), figures.stages.begin(), figures.stages.end());
    std::filesystem::path written;
    if (!request.stores_output()) written = save_board(request.output, format, run, guard);
    if (!request.store.empty()) {
        const std::filesystem::path stored = store(request, run, checkpoint.file(!figures.stopped_early), guard);
        if (written.empty()) written = stored;
    }
    figures.write_seconds = stopwatch.lap();

    tell(request, run.design.board, screening, figures, written, console.err);
    if (!request.report.empty())
        write_report(request.report, format_route_report(run.design.board, screening.check, figures), guard);
    return status_after(guard, screening.check.complete_and_legal());
}

}  // namespace weft

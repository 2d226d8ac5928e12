#include "engine/routing/route_job.h"

#include <set>
#include <utility>

#include "engine/files/package_files.h"
#include "engine/report/report.h"
#include "engine/report/totals.h"
#include "engine/stopwatch.h"
#include "engine/threads.h"
#include "io/error.h"
#include "io/rules/rules.h"
#include "io/text/records.h"

namespace weft::engine {
namespace {

using PairGaps = std::set<std::pair<std::array<NetId, 2>, pcb::Nanometres>>;

/// A pair that has no wires yet can still be routed as the run asks.
PairGaps gaps_of_wired_pairs(const pcb::Board& board, const pcb::Wiring& wiring) {
    std::set<NetId> wired;
    for (const pcb::Track& track : wiring.tracks) wired.insert(track.net);
    PairGaps gaps;
    for (const pcb::DifferentialPair& pair : board.pairs)
        if (wired.contains(pair.nets[0]) || wired.contains(pair.nets[1])) gaps.emplace(pair.nets, pair.gap);
    return gaps;
}

/// Whether the stored wires have the widths, gaps and clearances that the run asks for. The checker cannot tell, as
/// these may be wishes rather than limits. `stored` is as it was read, and of the same design.
bool was_routed_under_rules_of(const StoredBoard& run, const StoredBoard& stored) {
    if (stored.project.custom_rules.text != run.project.custom_rules.text) return false;
    // KiCad also rewrites a project for what bears on no wire.
    if (stored.project.settings.text != run.project.settings.text &&
        stored.design.board != run.parse_source(pcb::IfUnmodelled::note).board)
        return false;
    if (stored.rules.text == run.rules.text) return true;
    pcb::Board board = stored.design.board;
    if (!stored.rules.text.empty()) apply_rules(stored.rules.text, stored.rules.name, board);
    return gaps_of_wired_pairs(board, stored.added) == gaps_of_wired_pairs(run.design.board, stored.added);
}

/// Everything that can be refused without reading the design.
void require_sound(const RouteRequest& request) {
    require_known_stages(request.settings.options);
    if (!request.store.empty() && request.settings.task != Task::route)
        throw InputError("--store", "only --task route keeps checkpoints; -o RUN.h5 stores any result");
    if (!request.store.empty() &&
        (!request.routes.empty() || (is_store(request.input) && request.settings.is_partial() && !request.resume)))
        throw InputError("--store",
                         "a run with checkpoints starts from the design or from --resume; -o RUN.h5 stores any result");
    // A KiCad board's result holds all of its input, and so may replace it.
    const bool may_replace = is_keyword(std::filesystem::path(request.output).extension().string(), ".kicad_pcb") &&
                             !is_store(request.input);
    require_free_output(request.output, {may_replace ? "" : request.input, request.rules});
    require_free_output(request.report, {request.input, request.routes, request.rules, request.output, request.store});
    // A store may be brought up to date in place, but only if the run goes on from its wires.
    require_free_output(request.store, {request.resume ? "" : request.input, request.rules});
    result_format_of(request.store, ResultFormat::store);
}

}  // namespace

RouteJob::RouteJob(RouteRequest request, const Warn& warn) : request_(std::move(request)), guard_(warn) {
    Stopwatch stopwatch;
    require_sound(request_);
    guard_.adopt(request_.output);
    guard_.adopt(request_.store);
    adopt_old_report(request_.report, guard_);
    adopt_project_of(request_.input, guard_);
    run_on_threads(request_.settings.options.threads, [&] {
        design_ = read_design(request_.input, request_.rules);
        if (!request_.routes.empty())
            start_from_routes();
        else if (!request_.settings.is_partial() || !request_.store.empty())
            design_.drop_wires();
        require_free_outputs();
        std::ranges::for_each(design_.warnings(), warn);
        if (!request_.store.empty()) take_up_store(warn);
    });
    read_seconds_ = stopwatch.lap();
}

void RouteJob::start_from_routes() {
    if (design_.board() != nullptr && design_.board()->is_kicad() && !is_store(request_.routes))
        throw InputError(request_.routes, "a KiCad board holds its own wires, so give it alone");
    const Verdict verdict = read_routes(request_.routes, design_);
    // Like the wiring that a design comes with, a session's may break the rules.
    if (StoredBoard* stored = design_.board();
        stored != nullptr && !stored->is_kicad() && !stored->is_package() && !verdict.of_board().faults.empty())
        stored->design.board.wiring.append(std::exchange(stored->added, {}));
}

bool RouteJob::stores_output() const { return !request_.store.empty() && same_file(request_.store, request_.output); }

void RouteJob::require_free_outputs() const {
    const ResultFormat format = design_.format_of(request_.output);
    if (format != ResultFormat::store) require_free_output(request_.store, {request_.output});
    if (format == ResultFormat::kicad) require_free_output(request_.report, project_files_of(request_.output));
    if (const StoredBoard* board = design_.board())
        for (const std::string& output : {request_.output, request_.report, request_.store})
            require_free_output(output, {board->project.settings.name, board->project.custom_rules.name});
    if (const StoredBoard* board = design_.board(); board != nullptr && board->is_package()) {
        for (const std::string& output : {request_.output, request_.report, request_.store})
            require_free_of_lists(output, *board);
        require_free_output(request_.report, maps_beside(request_.output));
    }
}

void RouteJob::take_up_store(const Warn& warn) {
    const std::string& store = request_.store;
    bool resumes = request_.resume && std::filesystem::exists(store);
    if (!resumes) {
        vet_old_store();
    } else if (StoredModule* module = design_.module()) {
        load_routes(store, *module);
    } else if (StoredBoard stored = read_store_of(*design_.board(), store);
               was_routed_under_rules_of(*design_.board(), stored)) {
        take_wires(std::move(stored), *design_.board());
    } else {
        warn("the rules have changed since " + store + " was written, so the run starts afresh");
        guard_.disown(store);
        resumes = false;
    }
    checkpoint_ = Checkpoint(store, resumes, request_.settings, design_.rules(), guard_, warn);
}

/// The result of a run that ended may be replaced; other work on the design is left for the guard to set aside.
void RouteJob::vet_old_store() {
    const std::string& store = request_.store;
    std::error_code error;
    if (!std::filesystem::is_regular_file(store, error) || std::filesystem::is_empty(store, error)) return;
    try {
        if (design_.board() != nullptr) read_store_of(*design_.board(), store);
        if (design_.module() != nullptr) load_routes(store, *design_.module());
        design_.drop_wires();
        if (!holds_finished_run(store)) guard_.disown(store);
    } catch (const InputError& refusal) {
        throw InputError(store, refusal.cause() + "; it is not replaced, so remove it or give --store another name");
    }
}

Run RouteJob::run(const RouteHooks& hooks) {
    Run run = route(std::move(design_), request_.settings, hooks, &checkpoint_, read_seconds_);
    Stopwatch stopwatch;
    run_on_threads(request_.settings.options.threads, [&] {
        if (!stores_output()) written_ = save(run.design, request_.output, guard_);
        if (request_.store.empty()) return;
        const Totals totals = with_check(
            run.design, run.verdict, [](const auto& subject, const auto& check) { return totals_of(subject, check); });
        const std::filesystem::path stored = std::visit(
            [&](const auto& content) { return checkpoint_.write(content, totals, !run.figures.stopped_early); },
            run.design.content);
        if (written_.empty()) written_ = stored;
    });
    run.figures.write_seconds = stopwatch.lap();
    return run;
}

void RouteJob::write_report(const Run& run) {
    if (!request_.report.empty()) engine::write_report(request_.report, format_route_report(run), guard_);
}

}  // namespace weft::engine

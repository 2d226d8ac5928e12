#include "engine/run.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <utility>

#include "engine/report/totals.h"
#include "engine/rework/rework.h"
#include "engine/routing/checkpoint.h"
#include "engine/routing/extras.h"
#include "engine/routing/one_layer.h"
#include "engine/routing/screening.h"
#include "engine/stopwatch.h"
#include "engine/threads.h"
#include "io/error.h"
#include "io/rules/rules.h"
#include "route/board/board_router.h"
#include "route/board/finish/teardrops.h"
#include "route/module/router.h"

namespace weft::engine {
namespace {

constexpr std::size_t most_open_to_explain = 2000;

/// Open connections, then plane pairs.
using Shortfall = std::pair<std::size_t, int>;

Shortfall shortfall_of(const CheckResult& check) { return {check.open.size(), check.pairs}; }
Shortfall shortfall_of(const pcb::BoardCheck& check) { return {check.open.size(), 0}; }

Wiring& wires_of(StoredModule& stored) { return stored.wiring; }
pcb::Wiring& wires_of(StoredBoard& stored) { return stored.added; }

std::size_t count_of(const Wiring& wiring) { return wiring.size(); }
std::size_t count_of(const pcb::Wiring& wiring) { return wiring.tracks.size() + wiring.vias.size(); }

/// Both hand all wires, those of `start` too, to `watch` if there is one, and return them.
Wiring search(const Module& module, const Wiring& start, const RouteOptions& options, RouteHooks hooks,
              const std::function<void(Wiring)>& watch, RunFigures& figures) {
    if (watch) hooks.on_wires = watch;
    RouteOutcome outcome = route_module(module, options, start, hooks);
    figures.stages = std::move(outcome.stages);
    figures.bound = outcome.bound;
    figures.stopped_early = outcome.stopped_early;
    return std::move(outcome.wiring);
}

pcb::Wiring search(pcb::Board board, const pcb::Wiring& start, const RouteOptions& options, RouteHooks hooks,
                   const std::function<void(pcb::Wiring)>& watch, RunFigures& figures) {
    const auto after_start = [&](const pcb::Wiring& found) {
        pcb::Wiring all = start;
        all.append(found);
        return all;
    };
    if (watch) hooks.on_tracks = [&](const pcb::Wiring& found) { watch(after_start(found)); };
    board.wiring.append(start);
    pcb::BoardOutcome outcome = route_board(board, options, hooks);
    figures.stages = std::move(outcome.stages);
    figures.notes = std::move(outcome.notes);
    figures.stopped_early = outcome.stopped_early;
    return after_start(outcome.added);
}

Wiring search_layers(const Module& /*module*/, const std::string& /*wanted*/, auto&&... /*rest*/) {
    throw InputError("--layers", "a module always takes the fewest plane pairs, and --pairs sets the most");
}

pcb::Wiring search_layers(const pcb::Board& board, const std::string& wanted, const pcb::Wiring& start,
                          const RouteOptions& options, const RouteHooks& hooks,
                          const std::function<void(pcb::Wiring)>& watch, RunFigures& figures) {
    Stopwatch stopwatch;
    RouteOptions left = options;
    std::array<pcb::Wiring, 2> last_and_best;
    RunFigures tried;
    const auto route_once = [&](pcb::Board fewer, pcb::LayerSet open, bool is_probe) {
        RouteHooks own = hooks;
        // Too few layers are no news here.
        if (wanted == "fewest") own.on_warning = {};
        left.effort = is_probe ? Effort::fast : options.effort;
        pcb::Wiring& found = last_and_best[0] = search(std::move(fewer), start, left, own, watch, tried);
        pcb::Wiring legal = found;
        const pcb::BoardCheck check = drop_illegal_wires(board, legal).check;
        figures.stages.insert(figures.stages.end(), tried.stages.begin(), tried.stages.end());
        figures.stages.push_back(
            {.stage = "layers", .open = std::ssize(check.open), .yield = std::popcount(open), .unit = "signal layers"});
        if (hooks.on_stage) hooks.on_stage(figures.stages.back());
        if (options.time_limit > 0) left.time_limit = std::max(left.time_limit - stopwatch.lap(), 1e-3);
        return LayerTrial{check.open.size(), check.connections, figures.stopped_early = tried.stopped_early};
    };
    figures.layers = try_layers(board, wanted, options.effort != Effort::fast, route_once, [&] {
        last_and_best[1] = std::move(last_and_best[0]);
        figures.notes = tried.notes;
    });
    figures.notes.planes &= ~figures.layers->signals;
    return std::move(last_and_best[1]);
}

/// The router does not plan for all that a design's own rules can ask, and its wiring may break those.
bool is_unplanned(const pcb::BoardFault& fault) {
    return fault.custom_rule != nullptr || fault.rule >= pcb::BoardRule::mask_bridge;
}

std::vector<pcb::OpenCause> causes_of(const pcb::Board& board, const pcb::Wiring& added,
                                      const BoardScreening& screening, std::size_t most_searches) {
    std::vector<std::array<std::uint32_t, 2>> pads;
    pads.reserve(screening.check.open.size());
    for (const auto [from, to] : screening.check.open) pads.push_back({from, to});
    std::vector<pcb::OpenCause> causes = explain_open(board, added, pads, most_searches);
    // Where wiring was left out, the rule that it broke is why its net is open.
    std::map<NetId, const pcb::BoardFault*> broken;
    for (const pcb::BoardFault& fault : screening.rejected) broken.emplace(fault.culprit.net, &fault);
    for (std::size_t k = 0; k < causes.size(); ++k)
        if (const auto found = broken.find(board.pads[pads[k][0]].net); found != broken.end())
            causes[k] = {"rule", found->second->at,
                         "the way that was found is left out: " + describe(board, *found->second)};
    return causes;
}

std::vector<std::string> nets_that_differ(const pcb::Board& board, const pcb::Wiring& before,
                                          const pcb::Wiring& after) {
    std::vector<bool> differs(board.nets.size());
    mark_nets(joined(without(before, after), without(after, before)), differs);
    for (const pcb::Plane& plane : board.planes)
        if (is_teardrop(plane) && plane.origin.entry == 0) differs[index(plane.net)] = true;
    std::vector<std::string> names;
    for (std::size_t k = 0; k < differs.size(); ++k)
        if (differs[k]) names.push_back(board.nets[k].name);
    return names;
}

std::vector<std::string> nets_that_differ(const Module& module, const Wiring& before, const Wiring& after) {
    std::map<NetId, std::array<std::set<std::vector<Point>>, 2>> by_net;
    for (const Wiring* wiring : {&before, &after})
        for (const Wire& wire : *wiring) by_net[wire.net][wiring == &after ? 1 : 0].insert(course_of(wire));
    std::vector<std::string> names;
    for (const auto& [net, wires] : by_net)
        if (wires[0] != wires[1] && index(net) < module.nets.size()) names.push_back(module.net(net).name);
    return names;
}

class Runner {
public:
    Runner(const Settings& settings, const RouteHooks& hooks, Checkpoint& checkpoint, RunFigures& figures)
        : settings_(settings), hooks_(hooks), checkpoint_(checkpoint), figures_(figures) {}

    Verdict operator()(StoredModule& stored) {
        require_fit_for_module(settings_);
        const Module& module = stored.module;
        const Wiring given = settings_.is_partial() ? stored.wiring : Wiring{};
        if (!settings_.selection.empty()) rework::confine(stored, select(settings_.selection, "--select", module));
        if (settings_.task == Task::repair) rework::clear_for_repair(stored);
        if (!stored.wiring.empty()) {
            const CheckResult start = check_module(module, stored.wiring);
            if (!start.violations.empty()) refuse_illegal_start(describe(module, start.violations[0]));
            if (const int most = settings_.options.most_pairs; most != 0 && start.pairs > most)
                refuse_start(fmt::format("with --pairs {}: the stored wires use {}", most, start.pairs));
        }
        if (checkpoint_.is_finished()) figures_.bound = bound_for_wanted_nets(module);
        Screening screening = settings_.task == Task::route ? add_wires(stored, module) : rework_wires(stored);
        for (const Violation& fault : screening.rejected) figures_.router_faults.push_back(describe(module, fault));
        if (settings_.is_partial()) figures_.changed_nets = nets_that_differ(module, given, stored.wiring);
        for (Wire& wire : stored.wiring) wire.is_locked = false;
        return {std::move(screening.check)};
    }

    Verdict operator()(StoredBoard& stored) {
        apply_settings(stored);
        pcb::Board& whole = stored.design.board;
        const pcb::Wiring given = settings_.is_partial() ? joined(whole.wiring, stored.added) : pcb::Wiring{};
        const Bounds bounds = settings_.is_partial() ? do_part(stored, given) : Bounds{};
        pcb::BoardCheck start;
        if (settings_.task == Task::route && (count_of(stored.added) > 0 || settings_.single_layer))
            start = check_board(whole, stored.added);
        if (!start.faults.empty()) refuse_illegal_start(describe(whole, start.faults[0]));
        const std::optional<pcb::Board> single = settings_.single_layer ? single_sided(stored) : std::nullopt;
        const pcb::Board& board = single ? *single : whole;

        BoardScreening screening = add_wires(stored, board);
        // The copper of the other layers joins nothing, but it is in the file.
        if (single) screening.check.design_faults = start.design_faults;
        if (!std::ranges::all_of(screening.rejected, is_unplanned))
            for (const pcb::BoardFault& fault : screening.rejected)
                figures_.router_faults.push_back(describe(board, fault));
        if (!single && settings_.task != Task::fan_out && !figures_.interrupted) {
            add_ground_vias(whole, stored.added, screening.check, bounds, hooks_.on_warning);
            add_teardrops(whole, stored.added, screening.check, bounds);
        }
        if (settings_.is_partial())
            figures_.changed_nets = nets_that_differ(whole, given, joined(whole.wiring, stored.added));
        figures_.sizes = sizes_used(board, stored.added);
        for (int layer = 0; layer <= whole.bottom_layer(); ++layer)
            if (whole.layers[layer].role == pcb::LayerRole::off) figures_.notes.planes &= ~pcb::only_layer(layer);
        const bool only_improves = settings_.task == Task::tune || settings_.task == Task::tidy;
        const bool explains = settings_.explains_open && !figures_.stopped_early && !only_improves;
        const std::optional<pcb::Board> fewer = figures_.layers && !screening.check.open.empty()
                                                    ? std::optional(with_layers(board, *figures_.layers))
                                                    : std::nullopt;
        figures_.causes =
            causes_of(fewer ? *fewer : board, stored.added, screening, explains ? most_open_to_explain : 0);
        if (only_improves)
            for (pcb::OpenCause& cause : figures_.causes) cause.text = "this task works only on wiring that is there";
        return {std::move(screening.check)};
    }

    double lap() { return stopwatch_.lap(); }

private:
    [[noreturn]] void refuse_start(const std::string& cause) const {
        throw InputError(checkpoint_.store().empty() ? "route" : checkpoint_.store(), "cannot resume " + cause);
    }

    [[noreturn]] void refuse_illegal_start(const std::string& fault) const {
        refuse_start("from illegal wires: " + fault +
                     (settings_.task == Task::repair ? "; they are locked, or lie outside the selection"
                                                     : "; --task repair mends them"));
    }

    /// Carries out any task but `route`. What lies beyond the task then counts as skipped.
    Bounds do_part(StoredBoard& stored, const pcb::Wiring& all) {
        pcb::Board& board = stored.design.board;
        const CopperSelection chosen =
            settings_.selection.empty() ? CopperSelection{} : select(settings_.selection, "--select", board);
        for (const NetId net : chosen.excepted) board.nets[index(net)].is_skipped = true;
        const rework::Scope scope =
            settings_.selection.empty() ? rework::whole_scope(board, all) : rework::scope_of(board, all, chosen);
        if (std::ranges::count(scope.nets, true) == 0 && !settings_.selection.empty())
            throw InputError("--select", "these words leave no net that is not skipped");
        if (settings_.task != Task::route) {
            rework::Log log =
                rework::rework_board(board, stored.added, settings_.task, scope, settings_.options, hooks_);
            figures_.stages = std::move(log.stages);
            figures_.notes = std::move(log.notes);
            figures_.stopped_early = log.stopped_early;
        }
        for (std::size_t k = 0; k < board.nets.size(); ++k)
            board.nets[k].is_skipped |= !scope.nets[k] || settings_.task == Task::fan_out;
        return chosen.bounds;
    }

    /// A repair first leaves all wires where they are. The other tasks keep the old wires unless they find better ones.
    Screening rework_wires(StoredModule& stored) {
        const Module& module = stored.module;
        const Wiring old = stored.wiring;
        if (settings_.task == Task::reroute)
            std::erase_if(stored.wiring, [](const Wire& wire) { return !wire.is_locked; });
        if (settings_.task == Task::repair)
            for (Wire& wire : stored.wiring) wire.is_locked = true;
        Screening screening = add_wires(stored, module);
        Wiring rival = old;
        if (settings_.task == Task::repair) {
            const int pairs = check_module(module, old).pairs;
            if (figures_.stopped_early || (screening.check.open.empty() && screening.check.pairs <= pairs))
                return screening;
            // Only a negotiation moves wires, and only those that are in the way.
            RouteOptions pushing = settings_.options;
            pushing.skip.insert(pushing.skip.end(), {"polish", "straighten", "clear-pins", "redraw"});
            rival = route_module(module, pushing, old, hooks_).wiring;
            drop_illegal_wires(module, rival);
        }
        if (rework::is_better(module, stored.wiring, rival, settings_.options.via_worth())) return screening;
        stored.wiring = std::move(rival);
        return {check_module(module, stored.wiring), {}};
    }

    void apply_settings(StoredBoard& stored) const {
        require_fit_for_board(settings_);
        pcb::Board& board = stored.design.board;
        if (!board.book && !settings_.allowed_vias.empty())
            throw InputError("--allow-vias", "a Specctra design lists its own vias, and says where they may stand");
        drop_new_teardrops(board);
        require_classes(board, settings_.skipped_classes, "--skip-classes");
        stored.skipped_classes = settings_.skipped_classes;
        stored.board_options = {
            {"allow_vias", fmt::to_string(fmt::join(settings_.allowed_vias, ","))},
            {"layers", settings_.layers},
            {"single_layer", settings_.single_layer ? "yes" : ""},
            {"layer", settings_.layer},
            {"task", settings_.task == Task::route ? "" : std::string(task_names[index(settings_.task)])},
            {"select", settings_.selection}};
        skip_classes(stored);
        for (const std::string& kind : settings_.allowed_vias)
            if (!board.allowed_vias.add(kind))
                throw InputError("--allow-vias", "expected blind, micro or in-pad, found " + in_quotes(kind));
        // The result has fresh ones.
        stored.design.saved_fills.clear();
    }

    /// The board that is routed and checked. The run keeps the design as it came.
    std::optional<pcb::Board> single_sided(const StoredBoard& stored) {
        const int layer = *(figures_.single_layer = choose_layer(stored.design.board, settings_.layer));
        const auto is_elsewhere = [&](const pcb::Track& track) { return track.layer != layer; };
        if (!stored.added.vias.empty() || std::ranges::any_of(stored.added.tracks, is_elsewhere))
            refuse_start("with --single-layer: the stored wires use other layers");
        std::vector<std::string> warnings;
        pcb::Board board = on_one_layer(stored.design.board, layer, warnings);
        if (hooks_.on_warning) std::ranges::for_each(warnings, hooks_.on_warning);
        return board;
    }

    template <class Stored, class Subject>
    auto add_wires(Stored& stored, const Subject& subject) -> decltype(drop_illegal_wires(subject, wires_of(stored))) {
        stored.options = settings_.options;
        const bool is_done =
            checkpoint_.is_finished() || (std::is_same_v<Stored, StoredBoard> && settings_.task != Task::route);
        if (!is_done) wires_of(stored) = search_with_checkpoints(stored, subject);
        stored.stages.insert(stored.stages.end(), figures_.stages.begin(), figures_.stages.end());
        figures_.route_seconds = lap();
        figures_.interrupted = figures_.stopped_early && hooks_.stop != nullptr && *hooks_.stop;
        const std::size_t made = count_of(wires_of(stored));
        auto screening = drop_illegal_wires(subject, wires_of(stored));
        figures_.rejected_wires = made - count_of(wires_of(stored));
        return screening;
    }

    /// A run that is stopped gives the best wires that it has had, and those of the store count among them.
    template <class Stored, class Subject,
              class Wires = std::remove_cvref_t<decltype(wires_of(std::declval<Stored&>()))>>
    Wires search_with_checkpoints(Stored& stored, const Subject& subject) {
        Wires start = wires_of(stored);
        Wires& best = wires_of(stored);
        Shortfall least{std::numeric_limits<std::size_t>::max(), 0};
        Totals totals;
        const auto offer = [&](Wires wires) {
            const auto check = drop_illegal_wires(subject, wires).check;
            if (shortfall_of(check) > least) return;
            std::tie(least, best, totals) =
                std::tuple(shortfall_of(check), std::move(wires), totals_of(subject, check));
        };
        RouteHooks hooks = hooks_;
        std::function<void(Wires)> watch;
        if (!checkpoint_.store().empty()) {
            if (count_of(start) > 0) offer(start);
            checkpoint_.begin(start, subject, hooks);
            watch = [&](Wires wires) {
                checkpoint_.save_meanwhile([&] {
                    offer(std::move(wires));
                    checkpoint_.write(stored, totals, false);
                });
            };
        }
        RouteOptions options = settings_.options;
        // A resumed run must get further each time, however long the reading takes.
        if (options.time_limit > 0)
            options.time_limit = std::max(options.time_limit - figures_.read_seconds, options.time_limit / 4);
        Wires found = settings_.layers.empty()
                          ? search(subject, start, options, hooks, watch, figures_)
                          : search_layers(subject, settings_.layers, start, options, hooks, watch, figures_);
        if (!figures_.stopped_early || !watch || count_of(best) == 0) return found;
        offer(std::move(found));
        return std::move(best);
    }

    const Settings& settings_;
    const RouteHooks& hooks_;
    Checkpoint& checkpoint_;
    RunFigures& figures_;
    Stopwatch stopwatch_;
};

}  // namespace

Run route(Design design, const Settings& settings, const RouteHooks& hooks, Checkpoint* checkpoint,
          double seconds_spent) {
    require_known_stages(settings.options);
    Run run{std::move(design)};
    run.figures.options = settings.options;
    run.figures.options.threads = thread_count(settings.options.threads);
    run.figures.read_seconds = seconds_spent;
    Checkpoint none;
    Runner runner(settings, hooks, checkpoint != nullptr ? *checkpoint : none, run.figures);
    run_on_threads(settings.options.threads, [&] { run.verdict = std::visit(runner, run.design.content); });
    run.figures.check_seconds = runner.lap();
    return run;
}

}  // namespace weft::engine

#include "server/workbench.h"

#include <chrono>
#include <utility>

#include "engine/threads.h"
#include "io/error.h"
#include "io/text/counted.h"

namespace weft::view {
namespace {

using Clock = std::chrono::steady_clock;

/// Each holds all the wires.
constexpr std::size_t most_undo_steps = 100;
constexpr std::size_t most_rounds = 600;
/// Between two pictures of a run: at least so long, and so many times as long as the last one took.
constexpr std::chrono::milliseconds least_pause{150};
constexpr int pause_per_picture = 5;

const Files& regular(const Files& files) {
    for (const std::string& name : {files.input, files.routes})
        if (std::error_code error;
            std::filesystem::exists(name, error) && !std::filesystem::is_regular_file(name, error))
            throw InputError(name, "the viewer needs a file that it can read again");
    return files;
}

/// A net is worked on if it is selected, loses a wire, or has an open connection in the region.
Job job_for(const State& state, const RunRequest& request) {
    const Scene& scene = *state.scene;
    const Selection& selection = request.selection;
    Job job{request.options, std::vector<bool>(scene.nets.size(), selection.is_empty()), {}, {}, {}};
    for (const std::int32_t net : selection.nets) job.nets.at(net) = true;
    const Keys selected = loose_wires(state, selection);
    for (const Shape& shape : scene.shapes) {
        if (shape.net < 0) continue;
        if (shape.is_wiring() && !selected.contains(shape.id)) job.pinned.insert(shape.id);
        if (shape.is_wiring() ? selected.contains(shape.id)
                              : shape.kind == Kind::open && selection.region && selection.region->meets(shape.area))
            job.nets[shape.net] = true;
    }
    for (std::size_t k = 0; k < scene.nets.size(); ++k)
        if (state.locks.contains(scene.nets[k].key())) job.nets[k] = false;
    if (std::ranges::count(job.nets, true) == 0) throw Refusal("there is nothing to route that is not locked");
    return job;
}

}  // namespace

Workbench::Workbench(const Files& files) : keeper_(regular(files)) {
    status_.title = std::filesystem::path(files.input).filename().string();
    // So that a page which outlives its server cannot take the next one's shapes for its own.
    status_.revision =
        std::chrono::duration_cast<std::chrono::milliseconds>(std::chrono::system_clock::now().time_since_epoch())
            .count();
    show(state_of(keeper_.start()));
}

Workbench::~Workbench() {
    stop();
    if (runner_.joinable()) runner_.join();
}

Status Workbench::status() const {
    const std::lock_guard lock(showing_);
    return status_;
}

void Workbench::require_idle() const {
    if (status().run.is_active) throw Refusal("the router is running; stop it first");
}

void Workbench::show(State state) {
    const std::lock_guard lock(showing_);
    if (state.scene != status_.shown || state.locks != status_.state.locks) ++status_.revision;
    status_.shown = state.scene;
    status_.undo = past_.empty() ? "" : state.label;
    status_.redo = future_.empty() ? "" : future_.back().label;
    status_.view = keeper_.view();
    status_.output = keeper_.output();
    status_.is_saved = keeper_.is_saved(state);
    status_.is_keeping = keeper_.is_keeping();
    status_.warnings = keeper_.warnings();
    for (std::string& warning : state.document->warnings()) status_.warnings.push_back(std::move(warning));
    status_.state = std::move(state);
}

void Workbench::commit(State state) {
    past_.push_back(status().state);
    if (past_.size() > most_undo_steps) past_.pop_front();
    future_.clear();
    keeper_.keep(state);
    show(std::move(state));
}

std::string Workbench::edit(const std::function<State(const State&)>& change) {
    const std::lock_guard lock(editing_);
    require_idle();
    commit(change(status().state));
    return status().state.label;
}

void Workbench::step(std::deque<Version>& from, std::deque<Version>& to) {
    const std::lock_guard lock(editing_);
    require_idle();
    if (from.empty()) throw Refusal("there is no such step");
    State state = state_of(from.back());
    from.pop_back();
    to.push_back(status().state);
    keeper_.keep(state);
    show(std::move(state));
}

std::string Workbench::save() {
    const std::lock_guard lock(editing_);
    require_idle();
    const State state = status().state;
    std::string message = keeper_.save(state);
    show(state);
    return message;
}

std::string Workbench::leave() {
    stop();
    if (runner_.joinable()) runner_.join();
    const std::lock_guard lock(editing_);
    const State state = status().state;
    return keeper_.is_saved(state) ? "" : keeper_.leave(state);
}

void Workbench::remember(std::string view) {
    const std::lock_guard lock(editing_);
    keeper_.keep_view(std::move(view));
    const std::lock_guard showing(showing_);
    status_.view = keeper_.view();
}

void Workbench::run(const RunRequest& request) {
    const std::lock_guard lock(editing_);
    require_idle();
    const State state = status().state;
    last_job_ = job_for(state, request);
    start(request.reroutes ? state.document->without(loose_wires(state, request.selection)) : state.document, {});
}

void Workbench::resume() {
    const std::lock_guard lock(editing_);
    require_idle();
    const Status now = status();
    if (!now.run.was_stopped) throw Refusal("no run was stopped");
    // What has been locked meanwhile stays too.
    const Job all = job_for(now.state, {});
    last_job_.pinned.insert(all.pinned.begin(), all.pinned.end());
    for (std::size_t k = 0; k < all.nets.size(); ++k) last_job_.nets.at(k) = last_job_.nets.at(k) && all.nets[k];
    start(now.state.document, now.run.rounds);
}

void Workbench::start(DocumentPtr from, std::vector<Round> rounds) {
    if (runner_.joinable()) runner_.join();
    must_stop_ = false;
    const std::lock_guard lock(showing_);
    runner_ = std::thread([this, from = std::move(from), job = last_job_] { work(*from, job); });
    status_.run = {true, false, "starting", std::move(rounds)};
}

void Workbench::add_round(Round round, const std::string& message) {
    const std::lock_guard lock(showing_);
    if (!message.empty()) status_.run.message = message;
    std::vector<Round>& rounds = status_.run.rounds;
    if (rounds.size() == most_rounds) {
        for (std::size_t k = 0; k < most_rounds / 2; ++k) rounds[k] = rounds[2 * k];
        rounds.resize(most_rounds / 2);
    }
    rounds.push_back(round);
}

void Workbench::work(const Document& from, Job job) {
    Clock::time_point next_picture = Clock::now();
    job.hooks.stop = &must_stop_;
    job.hooks.on_round = [&](std::int64_t open, std::int64_t contested) { add_round({open, contested}, {}); };
    job.hooks.on_stage = [&](const StageFigures& stage) {
        if (stage.stage != "negotiate") add_round({stage.open, 0}, stage.stage + " has ended");
    };
    job.hooks.wants_wires = [&] { return Clock::now() >= next_picture; };
    job.show = [&](Scene scene) {
        const Clock::time_point began = Clock::now();
        std::shared_ptr<const Scene> picture = finished(std::move(scene), from);
        next_picture =
            Clock::now() + std::max<Clock::duration>(least_pause, pause_per_picture * (Clock::now() - began));
        const std::lock_guard lock(showing_);
        status_.shown = std::move(picture);
        ++status_.revision;
    };
    State result = status().state;
    std::string message;
    try {
        run_on_threads(job.options.threads, [&] { result = state_of({from.routed(job), result.locks, "route"}); });
        message = (must_stop_ ? "stopped with " : "finished with ") +
                  counted(std::ssize(result.scene->open), "connection") + " open";
    } catch (const std::exception& error) {
        message = error.what();
    }
    const std::lock_guard lock(editing_);
    if (result.document == status().state.document)
        show(std::move(result));
    else
        commit(std::move(result));
    const std::lock_guard showing(showing_);
    status_.run = {false, must_stop_, message, std::move(status_.run.rounds)};
}

}  // namespace weft::view

#include "server/workbench.h"

#include <fmt/format.h>

#include <chrono>
#include <utility>

#include "engine/edit/judging.h"
#include "engine/threads.h"
#include "io/error.h"
#include "io/text/counted.h"

namespace weft::view {
namespace {

using Clock = std::chrono::steady_clock;

/// Each holds all the wires.
constexpr std::size_t most_undo_steps = 100;
constexpr std::size_t steps_with_scenes = 4;
/// With more, a check of the whole takes longer than one likes to wait for an edit.
constexpr std::size_t most_shapes_to_wait_for = 2000;
/// The page fetches its picture first.
constexpr std::chrono::milliseconds pause_before_check{80};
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

bool is_large(const State& state) { return state.scene->shapes.size() > most_shapes_to_wait_for; }

void push_step(std::deque<State>& steps, State state) {
    steps.push_back(std::move(state));
    if (steps.size() > most_undo_steps) steps.pop_front();
    if (steps.size() > steps_with_scenes) steps[steps.size() - 1 - steps_with_scenes].scene = nullptr;
}

std::string outcome_of(const Scene& before, const Scene& after, engine::Task task) {
    const auto keys_of = [](const Scene& scene) {
        Keys keys;
        for (const Shape& shape : scene.shapes)
            if (shape.is_wiring()) keys.insert(shape.id);
        return keys;
    };
    const bool adds = task == engine::Task::route || task == engine::Task::fan_out;
    return counted(std::ssize(after.open), "connection") + " open" +
           (!adds && keys_of(before) == keys_of(after) ? "; nothing better was found, so the wires stay as they were"
                                                       : "") +
           losses_between(before, after);
}

}  // namespace

Workbench::Workbench(const Files& files) : keeper_(regular(files)) {
    status_.title = std::filesystem::path(files.input).filename().string();
    // So that a page which outlives its server cannot take the next one's shapes for its own.
    status_.revision =
        std::chrono::duration_cast<std::chrono::milliseconds>(std::chrono::system_clock::now().time_since_epoch())
            .count();
    with_keeper([] {});
    show(with_locks_handed_over(state_of(keeper_.start())));
    finisher_ = std::thread([this] { finish_edits(); });
}

Workbench::~Workbench() {
    stop();
    if (runner_.joinable()) runner_.join();
    {
        const Turn turn(editing_);
        is_ending_ = true;
    }
    has_changed_.notify_all();
    finisher_.join();
}

Workbench::Turn Workbench::settled_turn() {
    Turn turn(editing_);
    has_changed_.wait(turn, [&] { return !status_.state.unjudged; });
    return turn;
}

Status Workbench::status() const {
    const std::lock_guard lock(showing_);
    Status now = status_;
    now.is_saved = now.state.document == saved_;
    now.is_checking = now.state.unjudged.has_value();
    now.warnings.insert(now.warnings.begin(), keeper_warnings_.begin(), keeper_warnings_.end());
    return now;
}

void Workbench::require_idle() const {
    if (status().run.is_active) throw Refusal("the router is running; stop it first");
}

void Workbench::with_keeper(const std::function<void()>& work) {
    const std::lock_guard lock(keeping_);
    work();
    const std::lock_guard showing(showing_);
    status_.view = keeper_.view();
    status_.output = keeper_.output();
    status_.is_keeping = keeper_.is_keeping();
    saved_ = keeper_.saved();
    keeper_warnings_ = keeper_.warnings();
}

void Workbench::show(State state) {
    const std::vector<std::string> warnings = state.unjudged ? status_.warnings : state.document->warnings();
    const std::lock_guard lock(showing_);
    if (state.scene != status_.shown || state.locks != status_.state.locks) ++status_.revision;
    status_.shown = state.scene;
    status_.undo = past_.empty() ? "" : state.label;
    status_.redo = future_.empty() ? "" : future_.back().label;
    status_.warnings = warnings;
    status_.state = std::move(state);
}

void Workbench::adopt(State state) {
    is_kept_ = !is_large(state) && !state.unjudged;
    if (is_kept_) with_keeper([&] { keeper_.keep(state); });
    show(std::move(state));
    has_changed_.notify_all();
}

void Workbench::take_back(const std::exception& error) {
    const auto* const refusal = dynamic_cast<const Refusal*>(&error);
    std::string text = "not done: " + status_.state.label + ": " + error.what();
    if (!taken_back_.empty()) text += fmt::format("; nor what followed: {}", fmt::join(taken_back_, ", "));
    taken_back_.insert(taken_back_.begin(), status_.state.label);
    const State before = past_.back().scene ? past_.back() : state_of(past_.back());
    past_.pop_back();
    future_.clear();
    adopt(before);
    const std::lock_guard lock(showing_);
    status_.afterword = {status_.afterword.number + 1, text, true, refusal != nullptr ? refusal->at : std::nullopt};
}

void Workbench::finish_edits() {
    status().state.document->warm_up();
    for (Turn turn(editing_); has_changed_.wait(turn, [&] { return !is_kept_ || is_ending_; }), !is_kept_;) {
        has_changed_.wait_for(turn, pause_before_check, [&] { return is_ending_; });
        const State state = status_.state;
        const auto is_current = [&] {
            return status_.state.document == state.document && status_.state.locks == state.locks;
        };
        turn.unlock();
        try {
            State whole = settled(state);
            turn.lock();
            if (!is_current()) continue;
            if (const std::string remark = std::exchange(whole.remark, {}); !remark.empty()) {
                const std::lock_guard lock(showing_);
                status_.afterword = {status_.afterword.number + 1, whole.label + remark};
            }
            if (state.unjudged) show(whole);
            is_kept_ = true;
        } catch (const std::exception& error) {
            if (!turn.owns_lock()) turn.lock();
            if (is_current()) take_back(error);
            continue;
        }
        has_changed_.notify_all();
        turn.unlock();
        // By now a later state may have been saved.
        with_keeper([&] {
            if (const State now = status().state; !now.unjudged) keeper_.keep(now);
        });
        state.document->warm_up();
        turn.lock();
    }
}

std::string Workbench::edit(const std::function<State(const State&)>& change, bool is_quick) {
    const Turn turn = is_quick ? Turn(editing_) : settled_turn();
    require_idle();
    State next = change(status_.state);
    if (!is_large(next)) next = settled(next);
    std::string message = next.label + std::exchange(next.remark, {});
    push_step(past_, status_.state);
    future_.clear();
    taken_back_.clear();
    adopt(std::move(next));
    return message;
}

void Workbench::step(std::deque<State>& from, std::deque<State>& to) {
    const Turn turn(editing_);
    require_idle();
    if (from.empty()) throw Refusal("there is no such step");
    State state = from.back().scene ? from.back() : state_of(from.back());
    from.pop_back();
    push_step(to, status_.state);
    taken_back_.clear();
    adopt(std::move(state));
}

void Workbench::discard() {
    const auto without_edits = [&](const State& /*state*/) {
        if (status().is_saved) throw Refusal("there are no unsaved edits");
        Version version;
        with_keeper([&] { version = keeper_.without_unsaved_edits(); });
        version.label = "discard the unsaved edits";
        return state_of(version);
    };
    edit(without_edits, false);
}

std::string Workbench::save() {
    const Turn turn = settled_turn();
    std::string message;
    with_keeper([&] { message = keeper_.save(status_.state); });
    saves_after_run_ = status().run.is_active;
    return saves_after_run_ ? message + " as before this run, and will again when it ends" : message;
}

std::string Workbench::leave() {
    stop();
    if (runner_.joinable()) runner_.join();
    const Turn turn = settled_turn();
    std::string message;
    with_keeper([&] {
        if (keeper_.is_saved(status_.state)) return;
        if (is_large(status_.state)) keeper_.keep(status_.state);
        message = keeper_.leave(status_.state);
    });
    return message;
}

void Workbench::remember(std::string view) {
    with_keeper([&] { keeper_.keep_view(std::move(view)); });
}

void Workbench::run(const RunRequest& request) {
    const Turn turn = settled_turn();
    require_idle();
    const State state = status().state;
    Job job = job_for(state, request.selection);
    if (std::ranges::count(job.nets, true) == 0) throw Refusal("there is nothing to route that is not locked");
    job.options = request.options;
    job.task = request.task;
    last_job_ = std::move(job);
    start(state.document, {});
}

void Workbench::resume() {
    const Turn turn = settled_turn();
    require_idle();
    const Status now = status();
    if (!now.run.was_stopped) throw Refusal("no run was stopped");
    // What has been locked meanwhile stays too.
    const Job all = job_for(now.state, {});
    last_job_.locked_nets = all.locked_nets;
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
    const State before = status().state;
    State result = before;
    std::string message;
    try {
        const std::string label =
            job.task == engine::Task::fan_out ? "fan out" : std::string(engine::task_names[index(job.task)]);
        run_on_threads(job.options.threads, [&] { result = state_of({from.routed(job), before.locks, label}); });
        message =
            (must_stop_ ? "stopped with " : "finished with ") + outcome_of(*before.scene, *result.scene, job.task);
    } catch (const std::exception& error) {
        message = error.what();
    }
    const Turn turn = settled_turn();
    if (result.document == before.document) {
        show(result);
    } else {
        push_step(past_, before);
        future_.clear();
        adopt(result);
    }
    try {
        if (std::exchange(saves_after_run_, false)) with_keeper([&] { message += "; " + keeper_.save(result); });
    } catch (const std::exception& error) {
        message += std::string("; it is not saved: ") + error.what();
    }
    const std::lock_guard showing(showing_);
    status_.run = {false, must_stop_, message, std::move(status_.run.rounds)};
}

}  // namespace weft::view

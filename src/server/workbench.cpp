#include "server/workbench.h"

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
    show(with_locks_handed_over(state_of(keeper_.start())));
    finisher_ = std::thread([document = status_.state.document] { document->warm_up(); });
}

Workbench::~Workbench() {
    stop();
    if (runner_.joinable()) runner_.join();
    take_turn();
}

std::unique_lock<std::mutex> Workbench::take_turn() {
    std::unique_lock lock(editing_);
    if (finisher_.joinable()) finisher_.join();
    return lock;
}

Status Workbench::status() const {
    const std::lock_guard lock(showing_);
    return status_;
}

void Workbench::require_idle() const {
    if (status().run.is_active) throw Refusal("the router is running; stop it first");
}

void Workbench::show(State state) {
    // They need the check of the whole.
    const std::vector<std::string> warnings = (state.unjudged_since ? past_.back() : state).document->warnings();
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
    status_.warnings.insert(status_.warnings.end(), warnings.begin(), warnings.end());
    status_.state = std::move(state);
}

void Workbench::remember_step() { push_step(past_, status().state); }

void Workbench::adopt(State state, std::deque<State> lost_future) {
    if (!is_large(state)) {
        keeper_.keep(state);
        return show(std::move(state));
    }
    show(state);
    const std::lock_guard lock(showing_);
    status_.is_checking = true;
    finisher_ = std::thread([this, state, lost = std::move(lost_future)]() mutable { finish(state, std::move(lost)); });
}

void Workbench::finish(const State& state, std::deque<State> lost_future) {
    Afterword word{status().afterword.number + 1};
    try {
        const State whole = settled(state);
        if (state.unjudged_since && !whole.remark.empty()) word.text = whole.label + whole.remark;
        show(whole);
        keeper_.keep(whole);
        whole.document->warm_up();
        show(whole);
    } catch (const std::exception& error) {
        const auto* const refusal = dynamic_cast<const Refusal*>(&error);
        word = {word.number, error.what(), true, refusal != nullptr ? refusal->at : std::nullopt};
        if (status().state.unjudged_since) {
            word.text = "not done: " + state.label + ": " + word.text;
            const State before = std::move(past_.back());
            past_.pop_back();
            future_ = std::move(lost_future);
            show(before);
        }
    }
    const std::lock_guard lock(showing_);
    status_.afterword = std::move(word);
    status_.is_checking = false;
}

std::string Workbench::edit(const std::function<State(const State&)>& change) {
    const auto turn = take_turn();
    require_idle();
    State next = change(status().state);
    if (!is_large(next)) next = settled(next);
    std::string message = next.label + std::exchange(next.remark, {});
    remember_step();
    adopt(std::move(next), std::exchange(future_, {}));
    return message;
}

void Workbench::step(std::deque<State>& from, std::deque<State>& to) {
    const auto turn = take_turn();
    require_idle();
    if (from.empty()) throw Refusal("there is no such step");
    State state = from.back().scene ? from.back() : state_of(from.back());
    from.pop_back();
    push_step(to, status().state);
    adopt(std::move(state));
}

void Workbench::discard() {
    edit([&](const State& state) {
        if (keeper_.is_saved(state)) throw Refusal("there are no unsaved edits");
        return state_of({keeper_.without_unsaved_edits(), state.locks, "discard the unsaved edits"});
    });
}

std::string Workbench::save() {
    const auto turn = take_turn();
    const Status now = status();
    const std::string message = keeper_.save(now.state);
    if ((saves_after_run_ = now.run.is_active)) return message + " as before this run, and will again when it ends";
    show(now.state);
    return message;
}

std::string Workbench::leave() {
    stop();
    if (runner_.joinable()) runner_.join();
    const auto turn = take_turn();
    const State state = status().state;
    return keeper_.is_saved(state) ? "" : keeper_.leave(state);
}

void Workbench::remember(std::string view) {
    const auto turn = take_turn();
    keeper_.keep_view(std::move(view));
    const std::lock_guard showing(showing_);
    status_.view = keeper_.view();
}

void Workbench::run(const RunRequest& request) {
    const auto turn = take_turn();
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
    const auto turn = take_turn();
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
    const auto turn = take_turn();
    if (result.document != before.document) {
        remember_step();
        future_.clear();
        keeper_.keep(result);
    }
    try {
        if (std::exchange(saves_after_run_, false)) message += "; " + keeper_.save(result);
    } catch (const std::exception& error) {
        message += std::string("; it is not saved: ") + error.what();
    }
    show(std::move(result));
    const std::lock_guard showing(showing_);
    status_.run = {false, must_stop_, message, std::move(status_.run.rounds)};
}

}  // namespace weft::view

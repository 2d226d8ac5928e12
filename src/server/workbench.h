#pragma once

#include <atomic>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

#include "engine/edit/edits.h"
#include "engine/scene/status.h"
#include "server/keeper.h"

namespace weft::view {

struct RunRequest {
    RouteOptions options;
    Selection selection{};  ///< empty for everything
    engine::Task task = engine::Task::route;
};

/// The design that is being edited, with its history and the router's runs. Any thread may call any member. Those that
/// change the design throw `Refusal` while a run is active.
///
/// An edit of a large design is answered at once, and the whole is checked and kept afterwards. The next change waits
/// for that.
class Workbench {
public:
    /// Throws InputError.
    explicit Workbench(const Files& files);
    Workbench(const Workbench&) = delete;
    Workbench& operator=(const Workbench&) = delete;
    /// Stops a run, and keeps what it has found.
    ~Workbench();

    Status status() const;
    /// Returns a message.
    std::string edit(const std::function<State(const State&)>& change);
    void undo() { step(past_, future_); }
    void redo() { step(future_, past_); }
    /// Goes back to what was last saved, as a step that can be undone.
    void discard();
    /// Returns a message. During a run it saves the state before it, and again when it ends.
    std::string save();
    /// Ends a run, and sees to it that no edit is lost. Returns a message, or nothing if all is saved. Throws as
    /// `Keeper::leave` does.
    std::string leave();
    void remember(std::string view);

    void run(const RunRequest& request);
    void resume();
    void stop() { must_stop_ = true; }

private:
    // All of these need `editing_`.
    void require_idle() const;
    void show(State state);
    void remember_step();
    /// Shows the state, and settles and keeps it now or in the background.
    void adopt(State state, std::deque<State> lost_future = {});
    void finish(const State& state, std::deque<State> lost_future);
    void start(DocumentPtr from, std::vector<Round> rounds);

    /// Takes `editing_`, and waits for `finisher_`.
    std::unique_lock<std::mutex> take_turn();
    void step(std::deque<State>& from, std::deque<State>& to);
    void work(const Document& from, Job job);
    void add_round(Round round, const std::string& message);

    /// Held through a whole edit, and taken before `showing_`, so that looking never waits for an edit.
    std::mutex editing_;
    Keeper keeper_;
    std::deque<State> past_;  ///< only the latest have their scenes
    std::deque<State> future_;
    std::thread finisher_;  ///< has all that `editing_` guards, until it is joined
    bool saves_after_run_ = false;
    Job last_job_;
    std::thread runner_;
    std::atomic<bool> must_stop_ = false;

    mutable std::mutex showing_;
    Status status_;
};

}  // namespace weft::view

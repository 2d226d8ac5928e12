#pragma once

#include <atomic>
#include <condition_variable>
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
/// A quick edit of a large design is answered at once. The whole is checked and kept afterwards, and edits are taken
/// back, the latest first, while that check refuses them.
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
    std::string edit(const std::function<State(const State&)>& change, bool is_quick);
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
    using Turn = std::unique_lock<std::mutex>;

    /// Takes `editing_` once all edits have been judged.
    Turn settled_turn();
    // All of these need `editing_`.
    void require_idle() const;
    void show(State state);
    /// Shows the state, and settles and keeps it now or in the background.
    void adopt(State state);
    void take_back(const std::exception& error);
    void start(DocumentPtr from, std::vector<Round> rounds);

    /// Calls `work()` while it has the keeper, and shows what that has changed.
    void with_keeper(const std::function<void()>& work);
    void step(std::deque<State>& from, std::deque<State>& to);
    void finish_edits();
    void work(const Document& from, Job job);
    void add_round(Round round, const std::string& message);

    /// Held through a whole edit. It is taken before `keeping_`, and that before `showing_`, so that looking never
    /// waits for an edit, nor an edit for the disk.
    std::mutex editing_;
    std::condition_variable has_changed_;
    std::deque<State> past_;  ///< only the latest have their scenes
    std::deque<State> future_;
    std::vector<std::string> taken_back_;  ///< the labels of the edits that one refusal has cost so far
    bool is_kept_ = true;
    bool is_ending_ = false;
    bool saves_after_run_ = false;
    Job last_job_;
    std::thread finisher_;
    std::thread runner_;
    std::atomic<bool> must_stop_ = false;

    std::mutex keeping_;
    Keeper keeper_;

    mutable std::mutex showing_;
    Status status_;
    DocumentPtr saved_;
    std::vector<std::string> keeper_warnings_;
};

}  // namespace weft::view

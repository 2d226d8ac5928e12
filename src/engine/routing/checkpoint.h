#pragma once

#include <chrono>
#include <functional>
#include <string>

#include "engine/design.h"
#include "engine/settings.h"
#include "route/common/hooks.h"
#include "route/common/search_log.h"

namespace weft::engine {

/// What lets a run with a store go on to the same bytes after it was stopped or killed. docs/method.md describes it.
class Checkpoint {
public:
    /// For a run without a store.
    Checkpoint() = default;
    /// Takes up the store's, if this `resumes` a run that was asked for in the same way. Throws InputError.
    Checkpoint(std::string store, bool resumes, const Settings& settings, const TextFile& rules, FileGuard& guard,
               Warn warn);

    const std::string& store() const { return store_; }
    /// That run came to its end, so the stored wires are its result.
    bool is_finished() const { return state_ == State::finished; }
    /// Notes the wires that the run starts from; if it goes on with an unfinished one, they become those of that. Makes
    /// the router keep its log, and hand over its wires whenever it is time for `save_meanwhile`.
    template <class Wires, class Subject>
    void begin(Wires& start, const Subject& subject, RouteHooks& hooks);
    /// A failure of `save` is a warning, as the run may still come to a good end.
    void save_meanwhile(const std::function<void()>& save);
    /// Both return the name that the guard has given the store.
    std::filesystem::path write(const StoredModule& stored, const Totals& totals, bool has_finished) const;
    std::filesystem::path write(const StoredBoard& stored, const Totals& totals, bool has_finished) const;

private:
    enum class State : std::uint8_t { fresh, unfinished, finished };
    using Clock = std::chrono::steady_clock;

    TextFile file(bool has_finished) const;

    std::string store_;
    FileGuard* guard_ = nullptr;
    Warn warn_;
    std::string signature_;
    State state_ = State::fresh;
    std::string start_;  ///< the wires, packed
    SearchLog log_;
    Clock::time_point next_save_;
    bool has_warned_ = false;
};

/// Whether the store was written by --store, for a run that came to its end. Throws InputError.
bool holds_finished_run(const std::filesystem::path& store);

}  // namespace weft::engine

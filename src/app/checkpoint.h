#pragma once

#include <chrono>
#include <functional>
#include <limits>
#include <string>
#include <utility>

#include "app/console.h"
#include "app/route_command.h"
#include "io/files.h"
#include "model/pcb/board.h"
#include "route/router.h"
#include "route/search_log.h"

namespace weft {

/// What lets a run with --store go on to the same bytes after it was stopped or killed. docs/method.md describes it.
class Checkpoint {
public:
    /// Takes up the store's, if the request resumes a run that was asked for in the same way. Throws InputError.
    Checkpoint(const RouteRequest& request, const TextFile& rules, const Console& console);

    /// That run came to its end, so the stored wires are its result.
    bool is_finished() const { return state_ == State::finished; }

    /// Tell the wires that the run starts from. If it goes on with an unfinished one, they become those of that.
    void start_module(Wiring& wiring, const Module& module);
    void start_board(pcb::Wiring& wiring, const pcb::Board& board);

    /// Makes the router keep its log, and hand over its wires whenever it is time for `save`.
    void attach(RouteHooks& hooks);
    /// Calls `write`, which stores `file(false)`. A failure is a warning, as the run may still come to a good end.
    void save(const std::function<void()>& write);
    /// For the store.
    TextFile file(bool has_finished) const;

private:
    enum class State : std::uint8_t { fresh, unfinished, finished };
    using Clock = std::chrono::steady_clock;

    void start_from(auto& wiring, const auto& design);

    const RouteRequest& request_;
    const Console& console_;
    std::string signature_;
    State state_ = State::fresh;
    std::string start_;  ///< the wires, packed
    SearchLog log_;
    Clock::time_point next_save_;
    bool has_warned_ = false;
};

/// Whether the store was written by --store, for a run that came to its end. Throws InputError.
bool holds_finished_run(const std::filesystem::path& store);

/// The best legal wires that a run has had, the latest among equals.
template <class Wires>
struct BestWires {
    using Cost = std::pair<std::size_t, int>;  ///< open connections, then pairs

    Wires wires;
    Cost cost{std::numeric_limits<std::size_t>::max(), 0};

    void offer(Wires other, Cost others_cost) {
        if (others_cost <= cost) *this = {std::move(other), others_cost};
    }
};

}  // namespace weft

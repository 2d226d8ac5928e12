#pragma once

#include <optional>

#include "check/board/check_board.h"
#include "engine/stopwatch.h"
#include "model/board/wirings.h"
#include "route/board/board_router.h"
#include "route/board/state/obstacles.h"

/// Work on a board's wiring that is there already. Each step makes a draft, which is judged, and then kept or dropped.
namespace weft::engine::rework {

using pcb::Wiring;
/// By net.
using Nets = std::vector<bool>;

/// What a task may work on.
struct Scope {
    Nets nets;
    std::vector<bool> pads;
    Wiring wiring;  ///< not locked, and in segments
};

/// All wiring of the board. What is new in it is legal.
struct Draft {
    Wiring wiring;
    pcb::BoardCheck check;

    /// The connections that each net lacks, and the pieces that it has astray.
    std::vector<int> open_by_net(const pcb::Board& board) const;
    std::size_t open_count() const { return check.open.size() + check.skipped.size() + check.strays.size(); }
    /// In what is open, illegal or unmatched.
    bool is_no_worse_than(const Draft& other) const;
};

/// What a run has to tell of the router's work.
struct Log {
    std::vector<StageFigures> stages;
    pcb::BoardNotes notes;
    bool stopped_early = false;
};

class Workshop {
public:
    /// `wiring` takes the place of the board's. `hooks.on_tracks` gets all wiring.
    Workshop(const pcb::Board& board, const Wiring& wiring, const RouteOptions& options, const RouteHooks& hooks);
    Workshop(const Workshop&) = delete;
    Workshop& operator=(const Workshop&) = delete;

    /// Without wiring and teardrops.
    const pcb::Board& board() const { return board_; }
    const pcb::Obstacles& obstacles();
    /// The faults in its check name items of its wiring.
    const Draft& start() const { return start_; }
    Nets no_nets() const { return Nets(board_.nets.size()); }
    const RouteHooks& hooks() const { return hooks_; }
    /// With the time that is left.
    RouteOptions options() const;
    pcb::Patching patching() const { return {signal_layers_}; }
    bool must_stop();

    /// The board with this wiring as its own, and with all other nets skipped.
    pcb::Board task(Wiring wiring, const Nets& nets) const;
    /// The task's wiring, and what the router adds to it.
    Wiring completed(const pcb::Board& task, const pcb::Patching& patching);
    /// Less what leads nowhere in these nets, up to `reach` from each loose end.
    Wiring pruned(Wiring wiring, const Nets& nets, pcb::Nanometres reach = pcb::most_extent) const;
    /// Drops what is new and breaks a rule.
    Draft judged(const Wiring& wiring) const;
    /// The nets in which it differs from the start.
    Nets changed_nets(const Wiring& wiring) const;

    void record(std::string step, const Draft& draft, std::int64_t yield, std::string unit);
    Log take_log() { return std::move(log_); }

private:
    pcb::Board board_;
    std::optional<pcb::Obstacles> obstacles_;
    RouteOptions options_;
    const RouteHooks& hooks_;
    pcb::LayerSet signal_layers_ = 0;
    Stopwatch whole_;
    Stopwatch step_;
    Draft start_;
    Log log_;
};

/// How new wires take after the old ones of their net.
enum class Widths : std::uint8_t {
    as_drawn,     ///< also where those are narrower than their class
    no_narrower,  ///< than those or the class
};

/// Gives the task's nets the widths of the wiring that is `gone`, so that no supply is patched with a signal's track.
void follow_widths(pcb::Board& task, const Wiring& gone, Widths widths);

}  // namespace weft::engine::rework

#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "app/board_usage.h"
#include "check/check.h"
#include "check/pcb/check_board.h"
#include "model/run.h"
#include "route/board/diagnose/open_causes.h"
#include "route/bound/pair_bound.h"

namespace weft {

/// What a report tells of a run of `route`, beyond the checker's figures.
struct RunFigures {
    RouteOptions options;
    std::vector<StageFigures> stages;
    PairBound bound;
    std::vector<pcb::OpenCause> causes;  ///< for each open connection of a board
    std::optional<int> single_layer;     ///< a board's only layer, so that what is open takes a jumper
    pcb::BoardNotes notes;
    SizesUsed sizes;
    bool stopped_early = false;
    bool interrupted = false;  ///< stopped early, and a signal had come
    std::size_t rejected_wires = 0;
    double read_seconds = 0;
    double route_seconds = 0;
    double check_seconds = 0;
    double write_seconds = 0;

    double seconds() const { return read_seconds + route_seconds + check_seconds + write_seconds; }
};

// JSON, as docs/commands.md describes it.
std::string format_check_report(const Module& module, const CheckResult& check, double seconds);
std::string format_route_report(const Module& module, const CheckResult& check, const RunFigures& run);
std::string format_check_report(const pcb::Board& board, const pcb::BoardCheck& check, double seconds);
std::string format_route_report(const pcb::Board& board, const pcb::BoardCheck& check, const RunFigures& run);

}  // namespace weft

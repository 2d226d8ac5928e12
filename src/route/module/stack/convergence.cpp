#include "route/module/stack/convergence.h"

#include <algorithm>

namespace weft {
namespace {

/// By effort.
constexpr std::array<Convergence::Patience, 3> patiences{
    {{Regime::rising, 50, 6, 200, 150}, {Regime::rising, 55, 9, 200}, {Regime::gradual, 80, 120, 1500}}};
/// A small design may try as long as one of this many connections, which takes no time to speak of.
constexpr std::int64_t least_connections = 500;
/// The opening ends once this many rounds, and reroutes of half the connections, have brought no gain.
constexpr int opening_stall = 8;
/// A hopeless contest spreads within so many rounds. One that spreads later may take so many percent more.
constexpr int first_rounds = 3;
constexpr int later_allowance = 15;
/// Rounds with so few wires cost little, and there may be so many times more.
constexpr int handful = 12;
constexpr int patience_with_a_handful = 3;
/// With half of the connections contested, a stall of this many reroutes for each is the end at any effort.
constexpr int crowded_stall = 20;

}  // namespace

Convergence::Convergence(Effort effort, std::int64_t connections, Regime first)
    : patience_(patiences[index(effort)]),
      rounds_left_(patience_.most_rounds),
      connections_(std::max(connections, least_connections)),
      regime_(first) {}

void Convergence::add_round(std::int64_t contested, std::int64_t overlaps) {
    contested_ = contested;
    --rounds_left_;
    progress_.reroutes_since_gain += contested;
    ++progress_.rounds_since_gain;
    // Each regime first draws more wires into the contest. Progress counts from when that has ended.
    const bool spreading = progress_.rounds++ == 0 || contested * 10 > progress_.most_contested * 11;
    if (spreading) progress_.most_contested = contested;
    // A gain is a fifth fewer overlaps.
    if (spreading || overlaps * 5 <= progress_.overlaps_at_gain * 4) {
        progress_.overlaps_at_gain = overlaps;
        progress_.reroutes_since_gain = progress_.rounds_since_gain = 0;
    }
    if (regime_ == Regime::opening && progress_.rounds_since_gain >= opening_stall &&
        progress_.reroutes_since_gain * 2 >= connections_) {
        regime_ = patience_.after_opening;
        progress_ = {};
    }
}

bool Convergence::is_hopeless() const {
    if (rounds_left_ == 0) return true;
    if (regime_ == Regime::opening)
        return contested_ * 100 >
               (patience_.most_contested_percent + (progress_.rounds > first_rounds ? later_allowance : 0)) *
                   connections_;
    const int stall = contested_ * 2 > connections_ ? std::min(crowded_stall, patience_.reroutes_without_gain)
                                                    : patience_.reroutes_without_gain;
    return progress_.rounds_since_gain >
               patience_.rounds_without_gain * (contested_ <= handful ? patience_with_a_handful : 1) ||
           progress_.reroutes_since_gain > stall * connections_;
}

}  // namespace weft

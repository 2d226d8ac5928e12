#pragma once

#include "route/board/search/negotiation.h"

namespace weft::pcb {

/// Makes wiring better that has no overlaps, and leaves it without any.
class Refiner {
public:
    Refiner(BoardState& state, Plan& plan, Negotiation& negotiation)
        : state_(state), plan_(plan), negotiation_(negotiation), crew_(negotiation.crew()) {}

    /// Looks for cheaper ways where there is room.
    Yield polish();
    /// Lets wires with many vias, and differential pairs that are poorly coupled, take better ways that are not free,
    /// and others make room. Keeps that where it pays.
    Yield trade();

    /// Looks for another way for a settled net, through free room for meanders that would add this share of its length.
    /// The more `cramped_percent`, the further it goes for that. Returns whether the net has changed, and is loose.
    bool seek_room(NetId net, double detour, int cramped_percent);
    /// The same, but it takes that room where it is not free, if the others can move.
    bool take_room(NetId net, double detour);

private:
    /// Of these jobs, and in further passes of those beside the room that is freed. Returns how many have gained.
    std::int64_t improve(std::vector<JobId> jobs, int passes);
    /// Returns the share of `cost()` that it saves, or 0 if it has left all as it was.
    double try_trade(std::vector<Crew::Call> calls, std::int64_t last_work);
    /// Of all vias and uncoupled lengths, in vias.
    double cost() const;

    BoardState& state_;
    Plan& plan_;
    Negotiation& negotiation_;
    Crew& crew_;
};

}  // namespace weft::pcb

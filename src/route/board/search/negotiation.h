#pragma once

#include "route/board/search/clashes.h"
#include "route/board/search/crew.h"

namespace weft::pcb {

/// Signals, differential pairs and the ways to pours compete for room under one set of prices.
class Negotiation {
public:
    Negotiation(BoardState& state, Plan& plan);

    /// Routes these jobs, and moves them and others until no wires overlap. If that stalls it takes dearer vias and,
    /// with `may_open_planes`, further layers. What still overlaps in the end is left open.
    void route(std::vector<JobId> jobs, bool may_open_planes);
    /// Gives these jobs their first wires, which may overlap.
    void draft(std::vector<JobId> jobs) { crew_.run(calls_to_complete(std::move(jobs), prices())); }
    /// Lays what is open where there is room, and moves nothing. Returns the connections gained.
    std::int64_t fill_in();
    /// Moves these jobs, which overlap others, and those others until none do. The jobs of `unmoved` wait for the
    /// others to give way. Returns whether that has succeeded before `work()` has reached `last_work`.
    bool make_way(std::vector<JobId> pushers, std::int64_t last_work, NetId unmoved = no_net);

    /// For a board that is wired already: what moves then should disturb as little as it can.
    void tread_softly();
    /// For a board that cannot be completed.
    void lose_patience() { effort_ = Effort::fast; }
    /// For gaps in finished wiring, where moving some of that gains more than waiting.
    void be_brief() { is_brief_ = true; }
    std::int64_t work() const { return crew_.work(); }
    Crew& crew() { return crew_; }
    Prices prices() const;
    /// For searches that overlap nothing.
    Prices firm_prices() const;

private:
    std::vector<Crew::Call> calls_to_complete(std::vector<JobId> jobs, const Prices& prices) const;
    std::vector<JobId> open_jobs() const;
    /// In rounds.
    int patience(bool is_last_try) const;
    /// Until none overlap, or it stalls. Leaves the state at its best.
    void negotiate(std::vector<JobId> suspects, bool is_last_try,
                   std::int64_t last_work = std::numeric_limits<std::int64_t>::max());
    std::vector<JobId> repair_round();
    bool take_more_room(bool may_open_planes);
    void give_up_clashes();

    BoardState& state_;
    Plan& plan_;
    Crew crew_;
    std::vector<Clash> clashes_;
    NetId unmoved_ = no_net;  ///< its jobs leave it to the others to give way
    double sharing_ = 0;
    int rounds_ = 0;
    bool is_brief_ = false;
    Effort effort_;  ///< as far as patience goes
};

}  // namespace weft::pcb

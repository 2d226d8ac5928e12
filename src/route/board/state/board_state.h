#pragma once

#include <deque>
#include <map>

#include "route/board/state/job.h"
#include "route/board/state/stackup.h"

namespace weft::pcb {

/// All copper of a board while it is routed, under one spatial index and one set of maps. Its wires may overlap. Any
/// number of threads may read it while none changes it.
class BoardState {
public:
    BoardState(const Obstacles& design, Stackup layers, int steps_per_wire);

    const Board& board() const { return obstacles_.board(); }
    const Obstacles& obstacles() const { return obstacles_; }
    const Lattice& lattice() const { return lattice_; }
    const Tiles& tiles() const { return tiles_; }
    NetId family_of(NetId net) const { return families_[index(net)]; }

    Stackup stackup;
    DearVias dear_vias{};  ///< that searches may use
    /// Those that the design allows.
    DearVias allowed_vias() const {
        return board().book ? board().allowed_vias : DearVias{.in_pad = board().via_at_smd};
    }
    void take_dear_vias() { dear_vias = allowed_vias(); }

    const Kit& kit_of(NetId net);
    const Kit& kit_of(const DifferentialPair& pair);
    /// The task's kit, with room on either side for meanders that add this share of its length. A step without that
    /// room costs `cramped_percent`.
    const Kit& roomy_kit_of(const Task& task, double detour, int cramped_percent);

    JobId add(Job job);
    JobId job_count() const { return static_cast<JobId>(jobs_.size()); }
    const Job& job(JobId id) const { return jobs_[id]; }
    void count_failure(JobId id) { ++jobs_[id].failures; }
    void forget_failures(JobId id) { jobs_[id].failures = 0; }
    /// The connections that the jobs have not made.
    std::int64_t open_count() const { return open_; }

    /// Draws it in the place of the job's last. Null takes that away.
    void solve(JobId id, std::shared_ptr<const Solution> solution);
    /// Keeps others off these strokes until the job has a solution. They are not wiring.
    void reserve(JobId id, std::vector<Stroke> strokes);
    /// Takes the job's wires away, and asks for no others.
    void cancel(JobId id) { solve(id, std::make_shared<Solution>()); }
    /// Forgets the journal, and keeps what is drawn.
    void commit() { journal_.clear(); }
    /// Brings back the solutions of the last `commit`.
    void roll_back();

    /// All that is drawn, to come back to across commits.
    struct Snapshot {
        std::vector<std::pair<std::shared_ptr<const Solution>, bool>> jobs;  ///< and whether each is settled
        std::vector<Wiring> settled;
    };
    Snapshot snapshot() const;
    /// No job may have been added since.
    void restore(Snapshot snapshot);

    /// Draws finished wiring in the place of all that there is.
    void settle(const Wiring& wiring);
    /// Draws finished wiring beside the net's jobs, in the place of what was settled of it.
    void hold(NetId net, Wiring wiring);
    /// Brings back the jobs' own wires, and returns those jobs.
    std::vector<JobId> unsettle(NetId net);
    /// Whether any of its wires are still those of a job.
    bool has_loose_wires(NetId net) const;
    const std::vector<JobId>& jobs_of(NetId net) const { return jobs_of_[index(family_of(net))]; }

    Wiring wiring_of(NetId net) const;
    Wiring wiring() const;

private:
    void redraw_settled(std::vector<Wiring> by_net);
    void redraw(const std::vector<Stroke>& old, const std::vector<Stroke>& now);

    Obstacles obstacles_;
    Lattice lattice_;
    std::vector<NetId> families_;
    Tiles tiles_;
    std::map<std::tuple<std::uint32_t, std::uint32_t, std::vector<Nanometres>>, Kit> kits_;
    std::map<std::tuple<const Kit*, Nanometres, int>, Kit> roomy_kits_;
    std::deque<Job> jobs_;
    std::vector<std::vector<JobId>> jobs_of_;  ///< by family
    std::vector<Wiring> settled_;              ///< by net
    std::vector<std::pair<JobId, std::shared_ptr<const Solution>>> journal_;
    std::int64_t open_ = 0;
};

}  // namespace weft::pcb

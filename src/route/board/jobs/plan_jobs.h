#pragma once

#include "route/board/jobs/net_copper.h"
#include "route/board/notes.h"

namespace weft::pcb {

struct JobWishes {
    bool fans_out = true;
    bool couples = true;
    bool is_sparing = false;  ///< of fan-outs that a pour makes needless
};

/// Gives the state the jobs that complete the board: a way from each supply pad to its plane, the differential pairs,
/// and trees for all else. Returns the pairs that it leaves to single wires. `detours` are those of `wanted_detours`.
std::vector<UncoupledPair> plan_jobs(BoardState& state, const Fill& fill, std::span<const double> detours,
                                     JobWishes wishes);

enum class Stitches : std::uint8_t {
    short_ones,   ///< from pour to pour
    firm,         ///< from pad or via to pad, via or plane, so that no wire can slip round an end
    of_all_nets,  ///< short ones, and the same for whatever other jobs have left open
};

/// Gives it the jobs that join what the pours, as they are now filled, leave apart.
std::vector<JobId> plan_stitches(BoardState& state, const Fill& fill, Stitches kind);

// Each of these adds drafts, and joins the groups that those will join.

void draft_fan_outs(BoardState& state, const Fill& fill, const NetCopper& copper, Groups& contacts, Groups& groups,
                    std::vector<JobDraft>& drafts);
/// Returns why the pair is not coupled, if it is not.
std::optional<std::string> draft_pair(BoardState& state, std::uint32_t pair, std::array<const NetCopper*, 2> nets,
                                      Groups& groups, std::vector<JobDraft>& drafts);
void draft_trees(BoardState& state, const NetCopper& copper, Job::Kind kind, Groups& groups,
                 std::vector<JobDraft>& drafts);

}  // namespace weft::pcb

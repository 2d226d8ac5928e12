#pragma once

#include "route/board/search/tree_router.h"

namespace weft::pcb {

/// What a job is to do when its turn comes.
struct Turn {
    enum class Aim : std::uint8_t {
        complete,  ///< join what is open
        repair,    ///< find other ways where it clashes
        improve,
        replace,  ///< find all its ways anew with another kit, or keep the last
        give_up,  ///< take away what clashes
    };

    Aim aim = Aim::complete;
    Prices prices;
    int reach = 0;             ///< in steps, of what a repair rips up round a clash
    const Kit* kit = nullptr;  ///< to replace with
};

/// The job's next solution, or null if it keeps its last.
std::shared_ptr<const Solution> take_turn(const BoardState& state, Searcher& searcher, const Turn& turn);

/// A tree without wires, for a turn that replaces the job's.
Tree bare_tree(const Job& job, const Turn& turn);

/// The strokes of the job's solution that clash with others, or with the design.
std::vector<Stroke> clashing_strokes(const BoardState& state, JobId job);

/// Whether the solution could take the place of the job's last without a new clash.
bool is_clear(const BoardState& state, JobId job, const Solution& solution);

/// Takes the turn for one tree of a job, whose other trees have drawn `own`. Returns whether the tree has changed.
bool work_on(Tree& tree, const BoardState& state, Searcher& searcher, const Turn& turn,
             std::span<const Stroke> clashing, std::span<const Stroke> own = {});

/// Gives the solution the strokes of its trees beside those that it has, and finds its flaws.
std::shared_ptr<const Solution> drawn(const BoardState& state, JobId job, Solution solution);

}  // namespace weft::pcb

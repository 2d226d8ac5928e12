#pragma once

#include <vector>

#include "kernels/random.h"
#include "place/floor/floor.h"

namespace weft::placing {

/// Makes up the moves that annealing tries.
class MoveMaker {
public:
    MoveMaker(const Problem& problem, const Floor& floor, Random& random);
    /// For some of the pieces. `reaches` are those of an earlier maker.
    MoveMaker(const Problem& problem, const Floor& floor, Random& random, std::span<const std::uint32_t> parts,
              std::vector<double> reaches);

    /// By part, how far it slides.
    const std::vector<double>& reaches() const { return reaches_; }

    /// The next so many moves sweep over the board once. Neighbours' moves then follow each other, which keeps a
    /// large board's data in the cache. Without a sweep, each move may be any piece's.
    void start_sweep(std::size_t moves);
    /// One piece's move, two that change places, or a chip with its satellites. It may be empty.
    std::span<const Move> next();
    /// Widens a piece's slides while many are accepted, and narrows them otherwise.
    void tell(bool was_accepted);

private:
    std::uint32_t draw_part();
    Vec within(Nanometres reach);
    int any_turn(std::uint32_t part) { return static_cast<int>(random_.below(problem_.pieces[part].turns())); }
    void add(std::uint32_t part, Vec centre, int turn);
    /// A pin of another part that the piece is tied to; `no_part` if there is none.
    std::uint32_t any_tied_pin(std::uint32_t part);

    void slide(std::uint32_t part);
    void jump(std::uint32_t part);
    void interchange(std::uint32_t part);
    void move_cluster(std::uint32_t chip);

    const Problem& problem_;
    const Floor& floor_;
    Random& random_;
    std::vector<std::uint32_t> lots_;  ///< a piece with many pins has several
    std::vector<double> reaches_;      ///< by part
    std::size_t sweep_moves_ = 0;      ///< 0 until a sweep starts
    std::size_t swept_ = 0;
    std::vector<Move> moves_;
    bool is_slide_ = false;
};

}  // namespace weft::placing

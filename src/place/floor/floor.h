#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "place/problem.h"

namespace weft::placing {

struct Move {
    std::uint32_t part = 0;
    Stance stance;
};

/// Square millimetres that a piece shares with others.
struct Crowding {
    double overlap = 0;  ///< of claims, which is illegal
    double halo = 0;

    void operator+=(const Crowding& more) {
        overlap += more.overlap;
        halo += more.halo;
    }
};

/// The pieces that lie on the board, by place. It starts with those that stay.
class Floor {
public:
    explicit Floor(const Problem& problem);
    /// With all pieces, whether they overlap or not.
    Floor(const Problem& problem, const Layout& layout);

    const Layout& layout() const { return layout_; }
    bool has(std::uint32_t part) const { return is_down_[part]; }

    /// Lays the piece down, or moves it.
    void put(const Move& move);
    void lift(std::uint32_t part);

    /// Against the obstacles and the pieces that are down, but for the piece itself and those in `absent`.
    Crowding crowding(const Move& move, std::span<const Move> absent = {}) const;
    /// Of pieces that move at once, with each other too.
    Crowding joint_crowding(std::span<const Move> moves) const;
    bool fits(const Move& move) const { return crowding(move).overlap == 0; }

    /// The nearest stance with the same turn that fits, also beside the pieces in `pending`. None if the board has
    /// none, or none within about `most_reach`.
    std::optional<Stance> nearest_free(const Move& wish, std::span<const Move> pending = {},
                                       Nanometres most_reach = pcb::most_extent) const;

    /// Calls `visit(part)` for each piece whose bounds or halo meet the window.
    void for_each_piece(const Box& window, const auto& visit) const { bins_.for_each(window, visit); }

private:
    Box reach_of(const Move& move) const;
    /// The places that the piece's origin may not take, in so far as they meet the window. Their borders are free.
    std::vector<Box> barred_origins(const Move& wish, const Box& window, std::span<const Move> pending) const;

    const Problem& problem_;
    Layout layout_;
    std::vector<bool> is_down_;
    BoxBins bins_;
};

}  // namespace weft::placing

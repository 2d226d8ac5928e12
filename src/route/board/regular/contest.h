#pragma once

#include <oneapi/tbb/enumerable_thread_specific.h>

#include "route/board/regular/link.h"
#include "route/common/plan.h"

namespace weft::pcb::regular {

/// The negotiation on one grid.
class Contest {
public:
    /// Wires that the state has count as rivals that never move.
    Contest(const Grid& grid, std::span<const Post> posts, std::vector<Link> links, const grids::SweepTariff& tariff,
            Plan& plan);

    // These two return how many links overlap or are open.

    /// Routes all links, and moves them until none overlap or that stalls.
    std::size_t route(bool has_finer_grid);
    /// Looks for cheaper ways in the room that is left.
    std::size_t polish();

    /// By link; nothing for one that is open.
    std::vector<std::optional<std::vector<Stroke>>> strokes() const;
    Wiring wiring() const;

private:
    enum class Aim : std::uint8_t { route, repair, improve };

    void block(std::span<const Post> posts);
    void draw(const Course& course, int sign);
    void for_each_clash(std::uint32_t link, const auto& visit) const;
    /// The places in its points, rising.
    std::vector<int> clashes_of(std::uint32_t link) const;
    std::vector<std::uint32_t> list_troubled();
    /// The vias at posts do not know when they are in the way. This adds those that have long been.
    void add_posts_in_the_way(std::vector<std::uint32_t>& troubled) const;
    void fade_history();
    void add_history(std::span<const std::uint32_t> troubled);
    std::size_t negotiate(bool has_finer_grid);
    bool are_few(std::size_t troubled) const;
    std::size_t patch_at(int x, int y) const;
    std::vector<Point> take_turn(std::uint32_t link, Aim aim);
    void take_turns(std::vector<std::uint32_t> links, Aim aim);

    const Grid& grid_;
    std::vector<Link> links_;
    grids::SweepTariff tariff_;
    Plan& plan_;
    Traffic traffic_;
    std::vector<Course> courses_;
    std::vector<int> failures_;
    std::vector<Spot> others_;     ///< sorted; what the wires of the state take
    std::vector<Spot> contested_;  ///< those with a history
    std::size_t troubled_count_ = 0;
    tbb::enumerable_thread_specific<grids::LayerSweep> sweeps_;
    /// For each patch of the grid, whether anything was drawn there since the troubled links were listed.
    std::vector<std::uint8_t> has_changed_;
    std::vector<std::uint8_t> is_troubled_;
    double sharing_ = 0;
    std::uint64_t round_ = 0;
};

}  // namespace weft::pcb::regular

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

    /// Routes all links, and moves them until none overlap or that stalls. Returns how many overlap or are open.
    std::size_t run(bool is_last_try);
    /// Looks for cheaper ways that overlap nothing.
    void polish();
    std::vector<Course> take_courses() && { return std::move(courses_); }
    Wiring wiring() const;

private:
    enum class Aim : std::uint8_t { route, repair, improve };

    void block(std::span<const Post> posts);
    void draw(const Course& course, int sign);
    /// The places in its points, rising.
    std::vector<int> clashes_of(const Course& course) const;
    std::vector<std::uint32_t> list_troubled(bool adds_history);
    std::vector<Point> take_turn(std::uint32_t link, Aim aim);
    void take_turns(std::vector<std::uint32_t> links, Aim aim);

    const Grid& grid_;
    std::vector<Link> links_;
    grids::SweepTariff tariff_;
    Plan& plan_;
    grids::PriceGrid prices_;
    std::vector<Course> courses_;
    std::vector<int> failures_;
    tbb::enumerable_thread_specific<grids::LayerSweep> sweeps_;
    std::uint64_t round_ = 0;
};

}  // namespace weft::pcb::regular

#pragma once

#include "kernels/grids/layer_sweep.h"
#include "route/board/regular/posts.h"

namespace weft::pcb::regular {

/// A job with two ends: two pads, or a pad and its plane.
struct Link {
    JobId job = no_job;
    const Post* from = nullptr;
    const Post* to = nullptr;  ///< null for a plane
};

/// A link's way over the grid.
struct Course {
    std::vector<Point> points{};  ///< none while it is open
    std::vector<Stroke> strokes{};
    std::array<std::vector<Stroke>, 2> stubs{};  ///< those of them that lead off the grid, at its two ends
    std::vector<Spot> taken{};                   ///< from others by its wires and vias
    std::vector<Spot> taken_by_posts{};          ///< sorted; by the vias at its posts
    std::vector<int> cramped{};                  ///< the places in `points` of vias that are too near its others

    static Course through(const Grid& grid, const Link& link, std::vector<Point> points);

    /// Calls `report(place in points, spot)` for all that it uses and others take too. It is drawn.
    void for_each_clash(const grids::PriceGrid& prices, const auto& report) const {
        const auto visit = [&](int place, Spot spot) {
            const int users = prices[spot] & grids::entry::users;
            const bool may_be_own_post = users == grids::entry::one_path + grids::entry::one_post;
            if (users > grids::entry::one_path && users != grids::entry::one_post &&
                !(may_be_own_post && std::ranges::binary_search(taken_by_posts, spot)))
                report(place, spot);
        };
        if (!points.empty()) visit(0, Spot::of(points[0], Use::node));
        for (int k = 1; k < std::ssize(points); ++k) {
            const Point from = points[k - 1];
            const Point to = points[k];
            visit(k, Spot::of(to, Use::node));
            if (from.x != to.x && from.y != to.y)
                visit(k, Spot::of({std::min(from.x, to.x), std::min(from.y, to.y), to.layer}, Use::middle));
            if (from.layer == to.layer) continue;
            for (int layer = std::min(from.layer, to.layer); layer <= std::max(from.layer, to.layer); ++layer)
                visit(k, Spot::of({to.x, to.y, layer}, Use::via));
        }
    }
};

/// What all links have drawn.
struct Traffic {
    grids::PriceGrid prices;
    Obstacles stubs;  ///< which use no spots, so that only their true shapes tell whether two overlap
};

/// What a search is to find anew.
struct Errand {
    int first = 0;  ///< in the course's points; what lies before and after stays
    int last = std::numeric_limits<int>::max();
    int margin = 0;  ///< in steps
    int returns = 0;
    bool is_along_x = true;
    std::optional<Point> kept_via{};  ///< that no other may come near
    int kept_pitches = 1;             ///< of vias: how near
};

/// The link's points after the errand, or nothing if it has found no cheaper way than `points`, which may be none.
/// `drawn` is what the prices have of the link.
std::optional<std::vector<Point>> run_errand(const Grid& grid, const Traffic& traffic, grids::LayerSweep& sweep,
                                             const grids::SweepTariff& tariff, const Link& link, const Course& drawn,
                                             const std::vector<Point>& points, const Errand& errand);

}  // namespace weft::pcb::regular

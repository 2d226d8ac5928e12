#include "geom/contours.h"

#include <algorithm>
#include <optional>
#include <polyclipping/clipper.hpp>
#include <stdexcept>
#include <tuple>

namespace weft::pcb {
namespace {

/// Clipper rounds crossings, so a hole may stand out of its ring by this much.
constexpr Nanometres slack = 2;

/// Where a cut from a hole ends: on the edge that starts at a corner of another ring.
struct Cut {
    std::size_t corner = 0;
    Vec end;
    std::size_t hole = 0;
};

/// The copper lies to its left, and it starts at its leftmost corner.
struct Ring {
    std::vector<Vec> corners;
    bool is_hole = false;
    std::vector<Cut> cuts{};
};

/// From left to right, and none crossing another.
std::vector<Ring> rings_of(const Figure& figure) {
    ClipperLib::Clipper clipper;
    for (const std::vector<Vec>& ring : figure.rings) {
        ClipperLib::Path path;
        for (const Vec at : ring) path.emplace_back(at.x, at.y);
        clipper.AddPath(path, ClipperLib::ptSubject, true);
    }
    ClipperLib::Paths paths;
    clipper.Execute(ClipperLib::ctUnion, paths, ClipperLib::pftEvenOdd);
    std::vector<Ring> rings;
    for (const ClipperLib::Path& path : paths) {
        std::vector<Vec> corners;
        for (const ClipperLib::IntPoint& at : path) corners.push_back({at.X, at.Y});
        std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
        rings.push_back({std::move(corners), !ClipperLib::Orientation(path)});
    }
    std::stable_sort(rings.begin(), rings.end(), [](const Ring& a, const Ring& b) {
        return std::tie(a.corners[0], a.is_hole) < std::tie(b.corners[0], b.is_hole);
    });
    return rings;
}

/// Cuts leftwards from each hole to the nearest edge. That is of an earlier ring, so the cuts form a forest.
void cut_holes(std::vector<Ring>& rings) {
    std::vector<std::pair<Nanometres, std::size_t>> holes_by_y;
    for (std::size_t k = 0; k < rings.size(); ++k)
        if (rings[k].is_hole) holes_by_y.emplace_back(rings[k].corners[0].y, k);
    std::sort(holes_by_y.begin(), holes_by_y.end());

    std::vector<std::optional<std::pair<std::size_t, Cut>>> nearest(rings.size());
    for (std::size_t ring = 0; ring < rings.size(); ++ring) {
        const std::vector<Vec>& corners = rings[ring].corners;
        for (std::size_t corner = 0; corner < corners.size(); ++corner) {
            const Vec a = corners[corner];
            const Vec b = corners[(corner + 1) % corners.size()];
            if (b.y >= a.y) continue;  // it has no copper to its right
            auto level = std::lower_bound(holes_by_y.begin(), holes_by_y.end(), std::pair(b.y, std::size_t{0}));
            for (; level != holes_by_y.end() && level->first <= a.y; ++level) {
                const auto [y, hole] = *level;
                const Nanometres x = a.x + static_cast<Nanometres>(__int128_t{b.x - a.x} * (y - a.y) / (b.y - a.y));
                auto& best = nearest[hole];
                if (ring < hole && x <= rings[hole].corners[0].x + slack && (!best || x > best->second.end.x))
                    best = {ring, {corner, {x, y}, hole}};
            }
        }
    }
    for (const auto& [y, hole] : holes_by_y) {
        if (!nearest[hole]) throw std::logic_error("internal error: a hole in a pour lies in no copper");
        rings[nearest[hole]->first].cuts.push_back(nearest[hole]->second);
    }
    for (Ring& ring : rings)
        std::sort(ring.cuts.begin(), ring.cuts.end(), [](const Cut& a, const Cut& b) {
            return std::tuple(a.corner, -a.end.y, a.hole) < std::tuple(b.corner, -b.end.y, b.hole);
        });
}

void trace(const std::vector<Ring>& rings, const Ring& ring, std::vector<Vec>& contour) {
    auto cut = ring.cuts.begin();
    for (std::size_t corner = 0; corner < ring.corners.size(); ++corner) {
        contour.push_back(ring.corners[corner]);
        for (; cut != ring.cuts.end() && cut->corner == corner; ++cut) {
            contour.push_back(cut->end);
            trace(rings, rings[cut->hole], contour);
            contour.push_back(cut->end);
        }
    }
    contour.push_back(ring.corners[0]);
}

}  // namespace

std::vector<std::vector<Vec>> contours_of(const Figure& figure) {
    std::vector<Ring> rings = rings_of(figure);
    cut_holes(rings);
    std::vector<std::vector<Vec>> contours;
    for (const Ring& ring : rings) {
        if (ring.is_hole) continue;
        std::vector<Vec>& contour = contours.emplace_back();
        trace(rings, ring, contour);
        contour.erase(std::unique(contour.begin(), contour.end()), contour.end());
        contour.pop_back();
    }
    return contours;
}

}  // namespace weft::pcb

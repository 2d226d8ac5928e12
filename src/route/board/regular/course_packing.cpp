#include "route/board/regular/course_packing.h"

namespace weft::pcb::regular {

void pack_points(std::string& bytes, std::span<const Point> points) {
    std::vector<Point> corners;
    for (std::size_t k = 0; k < points.size(); ++k)
        if (const Point at = points[k];
            k == 0 || k + 1 == points.size() || points[k - 1].layer != at.layer ||
            points[k + 1] != Point{2 * at.x - points[k - 1].x, 2 * at.y - points[k - 1].y, at.layer})
            corners.push_back(at);
    pack(bytes, std::ssize(corners));
    for (const Point corner : corners)
        for (const int number : {corner.x, corner.y, corner.layer}) pack(bytes, number);
}

std::vector<Point> unpack_points(Unpacker& bytes, const Grid& grid, const Link& link) {
    std::vector<Point> points;
    for (auto left = bytes.below<std::size_t>(bytes.rest().size() + 1); left > 0; --left) {
        const Point corner{bytes.below<int>(grid.size().x), bytes.below<int>(grid.size().y),
                           bytes.below<int>(grid.gauge().layers())};
        if (points.empty()) points.push_back(corner);
        while (points.back() != corner) {
            const Point last = points.back();
            const Vec way = heading_of({corner.x - last.x, corner.y - last.y});
            if (way != Vec{} && last.layer != corner.layer) throw BadPacking();
            points.push_back({last.x + static_cast<int>(way.x), last.y + static_cast<int>(way.y), corner.layer});
        }
    }
    if (!points.empty() && (link.from->gate_at(points.front()) == nullptr ||
                            (link.to != nullptr && link.to->gate_at(points.back()) == nullptr)))
        throw BadPacking();
    return points;
}

}  // namespace weft::pcb::regular

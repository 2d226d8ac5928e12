#include "geom/strips.h"

#include "geom/body.h"

namespace weft::pcb {
namespace {

constexpr Nanometres overlap = 2'003;

}  // namespace

Strips::Strips(const Box& box, std::size_t count) : box_(box) {
    for (std::size_t k = 0; k <= count; ++k)
        cuts_.push_back(box.low.x +
                        (box.high.x - box.low.x) * static_cast<Nanometres>(k) / static_cast<Nanometres>(count));
}

std::size_t Strips::at(Vec place) const {
    return std::upper_bound(cuts_.begin() + 1, cuts_.end() - 1, place.x) - (cuts_.begin() + 1);
}

Box Strips::box(std::size_t strip) const {
    return Box{{cuts_[strip], box_.low.y}, {cuts_[strip + 1], box_.high.y}}.grown(overlap);
}

Polygons Strips::near(const Polygons& polygons, const Box& box) {
    Polygons found;
    std::ranges::copy_if(polygons, std::back_inserter(found), [&](const ClipperLib::Path& path) {
        return std::ranges::any_of(path, [&](const auto& at) { return at.X >= box.low.x; }) &&
               std::ranges::any_of(path, [&](const auto& at) { return at.X <= box.high.x; });
    });
    return found;
}

bool Strips::meets_a_cut(const std::vector<Vec>& ring, std::size_t strip) const {
    return std::ranges::any_of(ring, [&](Vec at) {
        return (strip > 0 && at.x <= cuts_[strip] + overlap) ||
               (strip + 1 < size() && at.x >= cuts_[strip + 1] - overlap);
    });
}

std::vector<Figure> Strips::joined(std::vector<std::vector<Figure>> parts) const {
    std::vector<Figure> whole;
    Polygons at_cuts;
    // Most holes lie well within a strip, and take no part in the joining.
    std::vector<std::vector<Vec>> holes;
    for (std::size_t strip = 0; strip < size(); ++strip)
        for (Figure& part : parts[strip]) {
            if (!meets_a_cut(part.rings[0], strip)) {
                whole.push_back(std::move(part));
                continue;
            }
            for (std::vector<Vec>& ring : part.rings) {
                if (!meets_a_cut(ring, strip)) {
                    holes.push_back(std::move(ring));
                    continue;
                }
                ClipperLib::Path& path = at_cuts.emplace_back();
                for (const Vec at : ring) path.emplace_back(at.x, at.y);
            }
        }
    std::vector<Figure> across = parts_of(at_cuts);
    std::vector<Body> bodies;
    bodies.reserve(across.size());
    for (const Figure& part : across) bodies.emplace_back(part);
    for (std::vector<Vec>& hole : holes)
        // A corner may touch the outline.
        for (const Vec corner : hole)
            if (const auto owner =
                    std::ranges::find_if(bodies, [&](const Body& body) { return body.encloses(corner); });
                owner != bodies.end()) {
                across[owner - bodies.begin()].rings.push_back(std::move(hole));
                break;
            }
    whole.insert(whole.begin(), std::make_move_iterator(across.begin()), std::make_move_iterator(across.end()));
    return whole;
}

}  // namespace weft::pcb

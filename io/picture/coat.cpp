#include "io/picture/coat.h"

#include <utility>

namespace weft::picture {

void Coat::add(const pcb::Figure& figure, std::string_view label) {
    std::vector<Vec> outline;
    for (const std::vector<pcb::Vec>& ring : figure.rings) {
        const std::size_t first = outline.size();
        for (const pcb::Vec at : ring) outline.push_back(projection_(at));
        if (figure.filled) outline.push_back(outline[first]);
        if (figure.radius > 0)
            group(ring.size() == 1 ? Shape::disc : Shape::line, figure.radius)
                .add(std::span(outline).subspan(first), label);
        // The way to a further ring is walked there and back, so it encloses nothing.
        if (first > 0) outline.push_back(outline.front());
    }
    if (figure.filled) group(Shape::polygon, 0).add(outline, label);
}

bool Coat::paint_on(Drawing& drawing) {
    for (auto& [style, each] : groups_) drawing.groups.push_back(std::move(each));
    return !std::exchange(groups_, {}).empty();
}

Group& Coat::group(Shape shape, pcb::Nanometres radius) {
    const Style style{shape, colour_, projection_.size(2 * radius), opacity_};
    return groups_.try_emplace({shape, radius}, name_, style).first->second;
}

}  // namespace weft::picture

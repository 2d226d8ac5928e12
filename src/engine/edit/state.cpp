#include "engine/edit/state.h"

#include <array>
#include <utility>

#include "place/floor/boxes.h"

namespace weft::view {

std::optional<pcb::Box> bounds_of(const placing::Part& part) {
    std::optional<pcb::Box> bounds;
    const auto include = [&](const pcb::Figure& figure) {
        bounds = joined(bounds.value_or(figure.box()), figure.box());
    };
    for (const placing::Shape& shape : part.shapes)
        if (shape.kind == placing::Shape::Kind::courtyard) include(shape.figure);
    if (bounds) return bounds;
    for (const placing::Terminal& pin : part.pins)
        for (const pcb::Figure& figure : pin.copper) include(figure);
    return bounds;
}

std::shared_ptr<const Scene> finished(Scene scene, const Document& document) {
    for (const placing::Part& part : document.assembly().parts) {
        const Key number = scene.parts.size();
        scene.parts.push_back({part.name, key_of(part.name, std::array{static_cast<std::int64_t>(number)})});
        const std::optional<pcb::Box> bounds = bounds_of(part);
        if (!bounds || part.hold == placing::Hold::unplaced) continue;
        const pcb::Figure outline = part.pose(placing::filled_figure(*bounds));
        std::vector<Place> ring;
        for (const pcb::Vec at : outline.rings[0])
            ring.push_back({static_cast<double>(at.x) / document.unit(), static_cast<double>(at.y) / document.unit()});
        ring.push_back(ring.front());
        const auto side = static_cast<std::int16_t>(part.side == placing::back ? scene.layers.size() - 1 : 0);
        scene.add({Kind::part, side, scene.is_module ? deepest_layer : side, -1, number, 0, true,
                   part.hold != placing::Hold::none},
                  ring, part.name);
        scene.parts.back().area = scene.shapes.back().area;
    }
    scene.finish();
    return std::make_shared<Scene>(std::move(scene));
}

}  // namespace weft::view

#include "engine/scene/window.h"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <iterator>

#include "engine/scene/json.h"

namespace weft::view {
namespace {

/// More keep a view exact for longer as the user zooms out, and make it slower to come.
constexpr std::size_t most_shapes = 12'000;
constexpr std::size_t most_corners = 80'000;

bool is_hidden(const Shape& shape, const Window& window, int last_layer) {
    if (shape.kind >= Kind::part) return false;
    for (int layer = shape.first_layer; layer <= std::min<int>(shape.last_layer, last_layer); ++layer)
        if (layer >= std::ssize(window.hidden) || !window.hidden[layer]) return false;
    return shape.first_layer <= last_layer;
}

void append_rings(std::string& text, std::span<const Scene::Corner> corners, double detail) {
    text += ",[";
    const Scene::Corner* last = nullptr;
    for (const Scene::Corner& corner : corners) {
        if (std::isnan(corner.x)) {
            text += "],[";
            last = nullptr;
        } else if (last == nullptr || std::abs(corner.x - last->x) + std::abs(corner.y - last->y) >= detail) {
            fmt::format_to(std::back_inserter(text), FMT_COMPILE("{}{},{}"), last == nullptr ? "" : ",", corner.x,
                           corner.y);
            last = &corner;
        }
    }
    text += ']';
}

}  // namespace

std::vector<const Shape*> shapes_in(const Scene& scene, const Window& window) {
    const int last_layer = static_cast<int>(scene.layers.size()) - 1;
    std::vector<const Shape*> found;
    for (const Shape& shape : scene.shapes)
        if (shape.area.meets(window.area) && window.net.value_or(shape.net) == shape.net &&
            !is_hidden(shape, window, last_layer))
            found.push_back(&shape);
    return found;
}

std::vector<const Shape*> all_shapes(const Scene& scene) {
    std::vector<const Shape*> all;
    all.reserve(scene.shapes.size());
    for (const Shape& shape : scene.shapes) all.push_back(&shape);
    return all;
}

bool are_too_many(std::span<const Shape* const> shapes) {
    if (shapes.size() > most_shapes) return true;
    std::size_t corners = 0;
    for (const Shape* shape : shapes) corners += shape->kind == Kind::plane ? 0 : shape->point_count;
    return corners > most_corners;
}

std::string format_shapes(const Scene& scene, std::span<const Shape* const> shapes, const Keys& locks, double detail) {
    std::string text = "[";
    for (const Shape* shape : shapes) {
        fmt::format_to(std::back_inserter(text), FMT_COMPILE("{}[{},{},{},{},{},{},{},"), text.size() > 1 ? "," : "",
                       static_cast<int>(shape->kind), shape->first_layer, shape->last_layer, shape->net, shape->id,
                       shape->radius, (shape->is_filled ? 1 : 0) + (scene.is_locked(*shape, locks) ? 2 : 0));
        text += shape->name == 0 ? "\"\"" : to_text(scene.names[shape->name]);
        append_rings(text, scene.corners_of(*shape), shape->kind == Kind::plane ? detail : 0);
        text += ']';
    }
    return text + ']';
}

}  // namespace weft::view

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
    if (shape.kind > Kind::part) return false;
    if (shape.kind == Kind::plane && window.layer.value_or(shape.first_layer) != shape.first_layer) return true;
    for (int layer = shape.first_layer; layer <= std::min<int>(shape.last_layer, last_layer); ++layer)
        if (layer >= std::ssize(window.hidden) || !window.hidden[layer]) return false;
    return shape.first_layer <= last_layer;
}

/// A bit for each side of the area that the corner lies beyond.
unsigned sides_beyond(const Area& area, const Scene::Corner& at) {
    return (at.x < area.x_low ? 1U : 0U) | (at.x > area.x_high ? 2U : 0U) | (at.y < area.y_low ? 4U : 0U) |
           (at.y > area.y_high ? 8U : 0U);
}

void append_ring(std::string& text, std::span<const Scene::Corner> ring, const Window* window) {
    const double detail = window != nullptr ? window->area.width() / window->width : 0;
    std::vector<Scene::Corner> kept;
    for (std::size_t k = 0; k < ring.size(); ++k) {
        const Scene::Corner& at = ring[k];
        const auto is_unseen = [&] {
            return std::abs(at.x - kept.back().x) + std::abs(at.y - kept.back().y) < detail ||
                   (sides_beyond(window->area, kept.back()) & sides_beyond(window->area, at) &
                    sides_beyond(window->area, ring[(k + 1) % ring.size()])) != 0;
        };
        if (window == nullptr || kept.empty() || !is_unseen()) kept.push_back(at);
    }
    if (window != nullptr && kept.size() < 3) return;
    for (const Scene::Corner& at : kept)
        fmt::format_to(std::back_inserter(text), FMT_COMPILE("{}{},{}"), &at == kept.data() ? ",[" : ",", at.x, at.y);
    text += ']';
}

void append_rings(std::string& text, std::span<const Scene::Corner> corners, const Window* window) {
    for (auto first = corners.begin(); first < corners.end();) {
        const auto end = std::find_if(first, corners.end(), [](const Scene::Corner& at) { return std::isnan(at.x); });
        append_ring(text, {first, end}, window);
        first = end == corners.end() ? end : end + 1;
    }
}

}  // namespace

std::vector<const Shape*> shapes_in(const Scene& scene, const Window& window) {
    const int last_layer = static_cast<int>(scene.layers.size()) - 1;
    std::vector<const Shape*> found;
    for (const Shape& shape : scene.shapes)
        if (shape.area.meets(window.area) && (window.nets.empty() || (shape.net >= 0 && window.nets[shape.net])) &&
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

std::string format_shapes(const Scene& scene, std::span<const Shape* const> shapes, const Keys& locks,
                          const Window* window) {
    std::string text = "[";
    for (const Shape* shape : shapes) {
        fmt::format_to(std::back_inserter(text), FMT_COMPILE("{}[{},{},{},{},{},{},{},"), text.size() > 1 ? "," : "",
                       static_cast<int>(shape->kind), shape->first_layer, shape->last_layer, shape->net, shape->id,
                       shape->radius, (shape->is_filled ? 1 : 0) + (scene.is_locked(*shape, locks) ? 2 : 0));
        text += shape->name == 0 ? "\"\"" : to_text(scene.names[shape->name]);
        append_rings(text, scene.corners_of(*shape), shape->kind == Kind::plane ? window : nullptr);
        text += ']';
    }
    return text + ']';
}

}  // namespace weft::view

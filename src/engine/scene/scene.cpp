#include "engine/scene/scene.h"

#include <tuple>
#include <utility>

#include "kernels/random.h"

namespace weft::view {
namespace {

/// A surface pad covers the wires of its own layer and of those below.
bool is_painted_before(const Shape& a, const Shape& b) {
    const auto rank = [](const Shape& shape) {
        const bool is_flat = shape.kind == Kind::pad && shape.first_layer == shape.last_layer;
        return std::tuple(is_flat ? Kind::wire : shape.kind, -shape.first_layer, is_flat);
    };
    return rank(a) < rank(b);
}

}  // namespace

Key key_of(std::string_view name, std::span<const std::int64_t> numbers) {
    std::uint64_t key = name.size();
    for (const unsigned char byte : name) key = scramble(key + byte);
    for (const std::int64_t number : numbers) key = scramble(key + 1 + static_cast<std::uint64_t>(number));
    return key >> 12U;
}

void Scene::add(Shape shape, std::span<const std::vector<Place>> rings, std::string_view name) {
    if (!name.empty()) {
        if (names.back() != name) names.emplace_back(name);
        shape.name = static_cast<std::uint32_t>(names.size() - 1);
    }
    shape.first_point = static_cast<std::uint32_t>(corners.size());
    for (const std::vector<Place>& ring : rings) {
        if (corners.size() > shape.first_point) corners.push_back({NAN, NAN});
        for (const Place at : ring) {
            corners.push_back({static_cast<float>(at.x), static_cast<float>(at.y)});
            shape.area.include(at, shape.radius);
        }
    }
    shape.point_count = static_cast<std::uint32_t>(corners.size()) - shape.first_point;
    if (shape.point_count > 0) shapes.push_back(shape);
}

void Scene::add_open(Finding finding) {
    add({Kind::open, 0, deepest_layer, finding.net, open.size()}, {finding.from, finding.to});
    open.push_back(std::move(finding));
}

void Scene::add_violation(Finding finding) {
    add({Kind::violation, 0, deepest_layer, finding.net, violations.size()}, std::vector{finding.from}, finding.text);
    violations.push_back(std::move(finding));
}

void Scene::finish() {
    std::stable_sort(shapes.begin(), shapes.end(), is_painted_before);
    for (const Shape& shape : shapes) {
        if (shape.net < 0 || shape.kind == Kind::plane) continue;
        NetSummary& net = nets[shape.net];
        net.area.include({shape.area.x_low, shape.area.y_low});
        net.area.include({shape.area.x_high, shape.area.y_high});
        if (shape.kind == Kind::wire)
            for_each_edge(shape, [&](Place a, Place b) { net.length += std::hypot(b.x - a.x, b.y - a.y); });
        if (shape.kind == Kind::via) net.vias += is_module ? shape.last_layer - shape.first_layer : 1;
        if (shape.kind == Kind::open) ++net.open;
    }
}

Scene Scene::patched(const Keys& gone, const Scene& drawn) const {
    // Room for what is added spares a second copy.
    Scene scene;
    scene.shapes.reserve(shapes.size() + drawn.shapes.size());
    scene.corners.reserve(corners.size() + drawn.corners.size());
    scene = *this;
    std::erase_if(scene.shapes, [&](const Shape& shape) { return shape.is_wiring() && gone.contains(shape.id); });
    const auto kept = std::ssize(scene.shapes);
    for (Shape shape : drawn.shapes) {
        shape.first_point += static_cast<std::uint32_t>(corners.size());
        scene.shapes.push_back(shape);
    }
    scene.corners.insert(scene.corners.end(), drawn.corners.begin(), drawn.corners.end());
    const auto middle = scene.shapes.begin() + kept;
    std::stable_sort(middle, scene.shapes.end(), is_painted_before);
    std::inplace_merge(scene.shapes.begin(), middle, scene.shapes.end(), is_painted_before);
    return scene;
}

bool Scene::is_locked(const Shape& shape, const Keys& locks) const {
    if (shape.is_locked || locks.empty()) return shape.is_locked;
    if (shape.kind == Kind::part) return locks.contains(parts[shape.id].key);
    return shape.is_wiring() && (locks.contains(shape.id) || (shape.net >= 0 && locks.contains(nets[shape.net].key())));
}

}  // namespace weft::view

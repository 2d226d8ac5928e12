#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/scene/scene.h"

namespace weft::view {

/// What the page is about to show.
struct Window {
    Area area;
    int width = 1;  ///< pixels
    int height = 1;
    std::vector<bool> hidden{};  ///< by layer
    std::vector<bool> nets{};    ///< if any, only these are shown
    std::optional<int> layer{};  ///< the one whose planes are shown
};

/// In painting order.
std::vector<const Shape*> shapes_in(const Scene& scene, const Window& window);
std::vector<const Shape*> all_shapes(const Scene& scene);

/// Whether they would take longer to send and paint than a picture of them.
bool are_too_many(std::span<const Shape* const> shapes);

/// A JSON list. With a window, a plane loses the corners that would not show in it.
std::string format_shapes(const Scene& scene, std::span<const Shape* const> shapes, const Keys& locks,
                          const Window* window = nullptr);

}  // namespace weft::view

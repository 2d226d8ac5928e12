#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/view/sketch.h"

namespace weft::view {

/// What the page is about to show.
struct Window {
    Area area;
    int width = 1;  ///< pixels
    int height = 1;
    std::vector<bool> hidden{};  ///< by layer
    std::optional<std::int32_t> net{};
};

/// In painting order.
std::vector<const Shape*> shapes_in(const Sketch& sketch, const Window& window);
std::vector<const Shape*> all_shapes(const Sketch& sketch);

/// Whether they would take longer to send and paint than a picture of them.
bool are_too_many(std::span<const Shape* const> shapes);

/// A JSON list. Of an area's corners, those within `detail` of the one before are left out.
std::string format_shapes(const Sketch& sketch, std::span<const Shape* const> shapes, const Keys& locks,
                          double detail = 0);

/// A byte for each pixel, which tells the uppermost thing there.
std::string rasterise(const Sketch& sketch, std::span<const Shape* const> shapes, const Window& window);

}  // namespace weft::view

#pragma once

#include "engine/scene/window.h"

namespace weft::view {

/// A byte for each pixel, which tells the uppermost thing there.
std::string rasterise(const Scene& scene, std::span<const Shape* const> shapes, const Window& window);

}  // namespace weft::view

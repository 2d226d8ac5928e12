#include "server/raster.h"

#include <tuple>
#include <utility>

namespace weft::view {
namespace {

/// Pixels. Smaller vias would only speckle the wires.
constexpr double least_via = 1.5;

std::uint8_t code_of(const Shape& shape) {
    constexpr int layer_codes = 240;
    switch (shape.kind) {
        case Kind::fixed:
            return 250;
        case Kind::via:
            return 252;
        case Kind::open:
            return 253;
        case Kind::violation:
            return 254;
        case Kind::part:
            return 255;
        default:
            return shape.first_layer == shape.last_layer ? 1 + shape.first_layer % layer_codes : 251;
    }
}

class Canvas {
public:
    explicit Canvas(const Window& window)
        : window_(window),
          scale_{window.width / window.area.width(), window.height / window.area.height()},
          pixels_(static_cast<std::size_t>(window.width) * window.height, '\0') {}

    std::string take() { return std::move(pixels_); }
    double in_pixels(double length) const { return length * scale_.x; }

    void fill(const Area& area, char code) {
        fill(pixel_of({area.x_low, area.y_low}), pixel_of({area.x_high, area.y_high}), code);
    }

    void disc(Place centre, double radius, char code) {
        const Place at = pixel_of(centre);
        const double half = in_pixels(radius);
        const auto [top, bottom] = covered(at.y - half, at.y + half, window_.height);
        for (int y = top; y < bottom; ++y) {
            const double across = std::sqrt(std::max(0.0, half * half - std::pow(y + 0.5 - at.y, 2)));
            fill({at.x - across, y + 0.0}, {at.x + across, y + 1.0}, code);
        }
    }

    void line(Place from, Place to, double radius, char code) {
        const Place a = pixel_of(from);
        const Place b = pixel_of(to);
        const double half = in_pixels(radius);
        if (a.x == b.x || a.y == b.y)
            return fill({std::min(a.x, b.x) - half, std::min(a.y, b.y) - half},
                        {std::max(a.x, b.x) + half, std::max(a.y, b.y) + half}, code);
        double first = 0;
        double last = 1;
        const auto clip = [&](double start, double end, double size) {
            const auto [low, high] =
                std::minmax({(-half - start) / (end - start), (size + half - start) / (end - start)});
            first = std::max(first, low);
            last = std::min(last, high);
        };
        clip(a.x, b.x, window_.width);
        clip(a.y, b.y, window_.height);
        const double step = std::max(1.0, half / 2) / std::max(std::abs(b.x - a.x), std::abs(b.y - a.y));
        for (int k = 0; first + k * step <= last; ++k) {
            const Place at{std::lerp(a.x, b.x, first + k * step), std::lerp(a.y, b.y, first + k * step)};
            fill({at.x - half, at.y - half}, {at.x + half, at.y + half}, code);
        }
    }

private:
    Place pixel_of(Place at) const {
        return {(at.x - window_.area.x_low) * scale_.x, (at.y - window_.area.y_low) * scale_.y};
    }

    /// The pixels whose middles lie between the two, but at least one.
    static std::pair<int, int> covered(double low, double high, int size) {
        if (high - low < 1) std::tie(low, high) = std::pair((low + high - 1) / 2, (low + high + 1) / 2);
        const auto edge = [&](double at) { return static_cast<int>(std::clamp<double>(at + 0.5, 0, size)); };
        return {edge(low), edge(high)};
    }

    void fill(Place low, Place high, char code) {
        const auto [left, right] = covered(low.x, high.x, window_.width);
        const auto [top, bottom] = covered(low.y, high.y, window_.height);
        for (int y = top; y < bottom; ++y) {
            char* const row = pixels_.data() + static_cast<std::size_t>(y) * window_.width;
            if (right - left == 1)
                row[left] = code;
            else
                std::fill(row + left, row + right, code);
        }
    }

    const Window& window_;
    Place scale_;
    std::string pixels_;
};

}  // namespace

std::string rasterise(const Scene& scene, std::span<const Shape* const> shapes, const Window& window) {
    Canvas canvas(window);
    for (const Shape* shape : shapes) {
        if (shape->kind <= Kind::keepout ||
            (shape->kind == Kind::via && canvas.in_pixels(2 * shape->radius) < least_via))
            continue;
        const auto code = static_cast<char>(code_of(*shape));
        if (shape->point_count == 1)
            canvas.disc({scene.corners_of(*shape)[0].x, scene.corners_of(*shape)[0].y}, shape->radius, code);
        else if (shape->is_filled && shape->kind != Kind::part)
            canvas.fill(shape->area, code);
        else
            scene.for_each_edge(*shape, [&](Place a, Place b) { canvas.line(a, b, shape->radius, code); });
    }
    return canvas.take();
}

}  // namespace weft::view

#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>

#include "kernels/arrays/raw_array.h"

/// Paths on a stack of square grids: steps to the eight neighbours, and vias from layer to layer.
namespace weft::grids {

inline constexpr int most_layers = 32;
inline constexpr int most_side = 0xffff;

struct Point {
    int x = 0;
    int y = 0;
    int layer = 0;

    friend auto operator<=>(const Point&, const Point&) = default;
};

/// What a path may use at a point. A diagonal step uses the middle of its square, which goes by its lowest corner.
enum class Use : std::uint8_t { node, middle, via };
inline constexpr int uses = 3;

/// One use of one point.
struct Spot {
    std::uint16_t x = 0;
    std::uint16_t y = 0;
    Use use = Use::node;
    std::uint8_t layer = 0;

    static Spot of(Point at, Use use) {
        return {static_cast<std::uint16_t>(at.x), static_cast<std::uint16_t>(at.y), use,
                static_cast<std::uint8_t>(at.layer)};
    }

    friend auto operator<=>(const Spot&, const Spot&) = default;
};

/// What stands in the way of a spot, as fields of one word. A count that overflows is whole again once it has fallen.
namespace entry {
using Word = std::uint16_t;
/// Two counts of what may still move.
inline constexpr Word one_path = 1;
inline constexpr Word one_post = 1U << 4U;
inline constexpr Word paths = one_post - 1;
inline constexpr int history_shift = 7;
inline constexpr Word users = (1U << history_shift) - 1;
inline constexpr Word most_history = 127;
/// By one thing that stays, and by a second.
inline constexpr Word blocked = 1U << 14U;
inline constexpr Word blocked_twice = 1U << 15U;

constexpr Word history(Word word) { return word >> history_shift & most_history; }
}  // namespace entry

/// The words of all layers of a point lie side by side, as the lanes of a vector.
class PriceGrid {
public:
    PriceGrid(int width, int height, int layers)
        : width_(width),
          height_(height),
          layers_(layers),
          lanes_(lanes_for(layers)),
          words_(static_cast<std::size_t>(width) * height * uses * lanes_) {
        std::fill_n(&words_[0], first_at(0, height), 0);
    }

    static int lanes_for(int layers) { return layers <= 8 ? 8 : layers <= 16 ? 16 : most_layers; }

    int width() const { return width_; }
    int height() const { return height_; }
    int layers() const { return layers_; }
    int lanes() const { return lanes_; }

    const entry::Word* words_at(int x, int y) const { return &words_[first_at(x, y)]; }
    entry::Word operator[](Spot spot) const { return words_[place_of(spot)]; }
    entry::Word& operator[](Spot spot) { return words_[place_of(spot)]; }

private:
    std::size_t first_at(int x, int y) const { return (static_cast<std::size_t>(y) * width_ + x) * uses * lanes_; }
    std::size_t place_of(Spot spot) const {
        return first_at(spot.x, spot.y) + static_cast<std::size_t>(spot.use) * lanes_ + spot.layer;
    }

    int width_;
    int height_;
    int layers_;
    int lanes_;
    RawArray<entry::Word> words_;
};

}  // namespace weft::grids

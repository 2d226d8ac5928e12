#include "place/score/tiles.h"

#include <cmath>

namespace weft::placing {

Tiles::Tiles(const Box& area, std::size_t count)
    : origin_(area.low),
      side_(std::max(from_mm(std::sqrt(area_of(area) / static_cast<double>(count))),
                     std::max(size_of(area).x, size_of(area).y) / static_cast<Nanometres>(count)) +
            1),
      per_side_(1 / static_cast<double>(side_)),
      count_{size_of(area).x / side_ + 1, size_of(area).y / side_ + 1},
      values_(count_.x * count_.y),
      sums_((count_.x + 1) * (count_.y + 1)) {}

void Tiles::add(const Box& box, double density) {
    const Vec low = tile_of(box.low);
    const Vec high = tile_of(box.high);
    for (Nanometres y = low.y; y <= high.y; ++y) {
        for (Nanometres x = low.x; x <= high.x; ++x) {
            const Vec corner = origin_ + Vec{x * side_, y * side_};
            values_[y * count_.x + x] += density * shared_area(box, {corner, corner + Vec{side_, side_}}) / tile_area();
        }
    }
}

void Tiles::spread(const Box& box, double amount) {
    const Box wide = joined(box, Box{centre_of(box), centre_of(box)}.grown(side_ / 2 + 1));
    add(wide, amount / area_of(wide));
}

void Tiles::sum_up() {
    for (Nanometres y = 0; y < count_.y; ++y) {
        double row = 0;
        for (Nanometres x = 0; x < count_.x; ++x) {
            row += values_[y * count_.x + x];
            sums_[(y + 1) * (count_.x + 1) + x + 1] = sums_[y * (count_.x + 1) + x + 1] + row;
        }
    }
}

}  // namespace weft::placing

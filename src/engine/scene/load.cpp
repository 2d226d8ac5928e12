#include "engine/scene/load.h"

#include <numeric>

namespace weft::view {
namespace {

constexpr int tiles_along_longer_side = 48;
constexpr int cuts = 256;

/// `changes` has one more entry than there are cuts.
void count_crossings(std::vector<int>& changes, double from, double to, double low, double size) {
    const auto next_cut = [&](double at) {
        return static_cast<int>(std::clamp<double>((at - low) / size * cuts + 0.5, 0, cuts));
    };
    ++changes[next_cut(std::min(from, to))];
    --changes[next_cut(std::max(from, to))];
}

}  // namespace

Load load_of(const Scene& scene) {
    const Area& all = scene.area;
    Load load{std::max(all.width(), all.height()) / tiles_along_longer_side,
              1,
              {},
              std::vector<int>(cuts + 1),
              std::vector<int>(cuts + 1)};
    const auto tiles_in = [&](double size) {
        return std::clamp(static_cast<int>(std::ceil(size / load.side)), 1, tiles_along_longer_side);
    };
    const int rows = tiles_in(all.height());
    load.columns = tiles_in(all.width());
    load.shares.resize(static_cast<std::size_t>(rows) * load.columns);
    const auto column_of = [&](double x) {
        return static_cast<int>(std::clamp<double>((x - all.x_low) / load.side, 0, load.columns - 1));
    };
    const auto row_of = [&](double y) {
        return static_cast<int>(std::clamp<double>((y - all.y_low) / load.side, 0, rows - 1));
    };
    const double room = scene.wire_room * load.side * load.side;

    const auto add_wire = [&](Place a, Place b) {
        const double length = std::hypot(b.x - a.x, b.y - a.y);
        const int pieces = 1 + static_cast<int>(std::min<double>(4 * length / load.side, cuts));
        for (int k = 0; k < pieces; ++k) {
            const double along = (k + 0.5) / pieces;
            load.shares[row_of(std::lerp(a.y, b.y, along)) * load.columns + column_of(std::lerp(a.x, b.x, along))] +=
                length / pieces / room;
        }
    };
    const auto add_open = [&](const Area& box) {
        const int count =
            (column_of(box.x_high) - column_of(box.x_low) + 1) * (row_of(box.y_high) - row_of(box.y_low) + 1);
        for (int row = row_of(box.y_low); row <= row_of(box.y_high); ++row)
            for (int column = column_of(box.x_low); column <= column_of(box.x_high); ++column)
                load.shares[row * load.columns + column] += (box.width() + box.height()) / count / room;
    };
    for (const Shape& shape : scene.shapes) {
        if (shape.kind == Kind::open) add_open(shape.area);
        if (shape.kind == Kind::wire) scene.for_each_edge(shape, add_wire);
        if (shape.kind != Kind::open && shape.kind != Kind::wire) continue;
        scene.for_each_edge(shape, [&](Place a, Place b) {
            count_crossings(load.upright, a.x, b.x, all.x_low, all.width());
            count_crossings(load.level, a.y, b.y, all.y_low, all.height());
        });
    }
    for (std::vector<int>* profile : {&load.upright, &load.level}) {
        profile->pop_back();
        std::partial_sum(profile->begin(), profile->end(), profile->begin());
    }
    return load;
}

}  // namespace weft::view

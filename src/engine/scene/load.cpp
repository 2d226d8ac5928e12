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

Load load_of(const Scene& scene, std::optional<int> layer) {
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
    const auto layers = static_cast<double>(std::max<std::ptrdiff_t>(std::ranges::count(scene.takes_wires, true), 1));
    const double room = (layer ? 1 : layers) * load.side * load.side / scene.pitch;
    const auto length_of_open = [&](const Area& box) {
        if (!layer) return box.width() + box.height();
        if (!scene.takes_wires.at(*layer)) return 0.0;
        // A module's layer runs one way.
        return (!scene.is_module ? box.width() + box.height() : 2 * (*layer % 2 == 0 ? box.width() : box.height())) /
               layers;
    };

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
                load.shares[row * load.columns + column] += length_of_open(box) / count / room;
    };
    for (const Shape& shape : scene.shapes) {
        if (shape.kind == Kind::wire && layer.value_or(shape.first_layer) != shape.first_layer) continue;
        if (shape.kind == Kind::open) add_open(shape.area);
        if (shape.kind == Kind::wire) scene.for_each_edge(shape, add_wire);
        if ((shape.kind != Kind::open || layer) && shape.kind != Kind::wire) continue;
        scene.for_each_edge(shape, [&](Place a, Place b) {
            count_crossings(load.upright, a.x, b.x, all.x_low, all.width());
            count_crossings(load.level, a.y, b.y, all.y_low, all.height());
        });
    }
    for (std::vector<int>* profile : {&load.upright, &load.level}) {
        profile->pop_back();
        std::partial_sum(profile->begin(), profile->end(), profile->begin());
    }
    for (double& share : load.shares) share = std::round(1000 * share) / 1000;
    return load;
}

}  // namespace weft::view

#pragma once

#include <cmath>

#include "route/board/grid/tiles.h"

namespace weft::pcb {

/// Calls `visit(offset, squared distance)` for the tile's nodes that are nearer to the segment than `reach`.
void for_each_near(const Tiles::Tile& tile, Vec a, Vec b, double reach, const auto& visit) {
    if (a.y > b.y) std::swap(a, b);
    const auto pitch = static_cast<double>(tile.pitch());
    const double slack = reach + (tile.is_warped() ? pitch / 2 + 1 : 0);
    const auto ax = static_cast<double>(a.x - tile.corner().x);
    const auto ay = static_cast<double>(a.y - tile.corner().y);
    const auto run_x = static_cast<double>(b.x - a.x);
    const auto run_y = static_cast<double>(b.y - a.y);
    const double inverse = 1 / std::max(1.0, run_x * run_x + run_y * run_y);
    const double slope = run_y == 0 ? 0 : run_x / run_y;
    const auto first_line = [&](double at) {
        return static_cast<int>(std::clamp(std::ceil(at / pitch), 0.0, 1.0 * tile_side));
    };
    const auto last_line = [&](double at) {
        return static_cast<int>(std::clamp(std::floor(at / pitch), -1.0, tile_side - 1.0));
    };
    for (int row = first_line(ay - slack), last_row = last_line(ay + run_y + slack); row <= last_row; ++row) {
        const double enters = std::clamp(row * pitch - slack - ay, 0.0, run_y) * slope;
        const double leaves = run_y == 0 ? run_x : std::clamp(row * pitch + slack - ay, 0.0, run_y) * slope;
        const int last = last_line(ax + std::max(enters, leaves) + slack);
        for (int column = first_line(ax + std::min(enters, leaves) - slack); column <= last; ++column) {
            const int offset = row << tile_bits | column;
            const Vec from_a = tile.place(offset) - a;
            const auto x = static_cast<double>(from_a.x);
            const auto y = static_cast<double>(from_a.y);
            const double along = std::clamp((x * run_x + y * run_y) * inverse, 0.0, 1.0);
            const double off_x = x - along * run_x;
            const double off_y = y - along * run_y;
            if (const double squared = off_x * off_x + off_y * off_y; squared < reach * reach) visit(offset, squared);
        }
    }
}

/// The same for those in the core of a filled figure, whose box is given.
void for_each_inside(const Tiles::Tile& tile, const Figure& figure, const Box& box, const auto& visit) {
    const Box own = tile.box();
    if (!figure.filled || !own.meets(box)) return;
    std::vector<std::array<Vec, 2>> edges;
    figure.for_each_edge([&](Vec a, Vec b) {
        if (a.y != b.y && std::max(a.y, b.y) >= own.low.y && std::min(a.y, b.y) <= own.high.y &&
            std::max(a.x, b.x) >= own.low.x)
            edges.push_back({a, b});
    });
    const auto line = [&](Nanometres offset) {
        return static_cast<int>(std::clamp<Nanometres>(offset / tile.pitch(), 0, tile_side - 1));
    };
    const Box near = box.grown(tile.pitch());
    for (int row = line(near.low.y - tile.corner().y); row <= line(near.high.y - tile.corner().y); ++row)
        for (int column = line(near.low.x - tile.corner().x); column <= line(near.high.x - tile.corner().x); ++column) {
            const Vec at = tile.place(row << tile_bits | column);
            bool inside = false;
            for (const auto& [a, b] : edges)
                if ((a.y > at.y) != (b.y > at.y))
                    inside ^= (static_cast<double>(b.x - a.x) * static_cast<double>(at.y - a.y) >
                               static_cast<double>(b.y - a.y) * static_cast<double>(at.x - a.x)) == (b.y > a.y);
            if (inside) visit(row << tile_bits | column);
        }
}

}  // namespace weft::pcb

#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "kernels/random.h"
#include "kernels/selection/conflict_graph.h"

namespace weft {

/// Weighted vertices and their claims.
struct ClaimSample {
    std::vector<std::int32_t> weights;
    std::vector<Claim> claims;
    std::uint32_t track_count = 0;

    std::uint32_t size() const { return static_cast<std::uint32_t>(weights.size()); }
    ConflictGraph graph() const { return {size(), track_count, claims}; }
};

using Edge = std::pair<std::uint32_t, std::uint32_t>;

/// Any graph, with a track for each edge.
inline ClaimSample sample_from_edges(std::vector<std::int32_t> weights, const std::vector<Edge>& edges) {
    ClaimSample sample{std::move(weights), {}, 0};
    for (const auto& [from, to] : edges) {
        sample.claims.push_back({from, sample.track_count, 0, 0});
        sample.claims.push_back({to, sample.track_count++, 0, 0});
    }
    std::stable_sort(sample.claims.begin(), sample.claims.end(),
                     [](const Claim& left, const Claim& right) { return left.vertex < right.vertex; });
    return sample;
}

/// 10 to 40 vertices, a density of 5% to 80%, and weights that are equal, close or far apart.
inline ClaimSample small_random_sample(std::uint64_t seed) {
    Random random(seed);
    std::vector<std::int32_t> weights(10 + random.below(31));
    const std::uint32_t percent = 5 + random.below(1 + random.below(76));
    const std::uint32_t spread = 1U << (3 * random.below(4));
    const std::uint32_t least = 1 + 100 * random.below(2);
    std::vector<Edge> edges;
    for (std::uint32_t vertex = 0; vertex < weights.size(); ++vertex) {
        weights[vertex] = static_cast<std::int32_t>(least + random.below(spread));
        for (std::uint32_t other = 0; other < vertex; ++other)
            if (random.below(100) < percent) edges.emplace_back(other, vertex);
    }
    return sample_from_edges(std::move(weights), edges);
}

/// Groups of alternative L shapes between two points of a square with `side` tracks each way, `side` over 100.
/// An L claims a stretch of a row, a stretch of a column, its corner and its group.
inline ClaimSample l_shape_sample(std::uint32_t vertex_count, std::uint32_t side, std::uint64_t seed) {
    Random random(seed);
    ClaimSample sample;
    const std::uint32_t first_corner_track = 2 * (side + 2);
    sample.track_count = first_corner_track + side + 2;
    while (sample.size() < vertex_count) {
        const std::uint32_t width = 10 + random.below(91);
        const std::uint32_t height = 10 + random.below(91);
        const std::uint32_t left = random.below(side - width);
        const std::uint32_t top = random.below(side - height);
        const std::uint32_t rising = random.below(2);
        const std::uint32_t group_track = sample.track_count++;
        const std::uint32_t alternatives = std::min(4 + random.below(13), vertex_count - sample.size());
        for (std::uint32_t choice = 0; choice < alternatives; ++choice) {
            const std::uint32_t vertex = sample.size();
            const std::uint32_t row = top + (choice % 2) * height + choice / 2 % 3;
            const std::uint32_t column = left + ((choice + rising) % 2) * width + choice / 6;
            sample.claims.push_back({vertex, row, left, left + width});
            sample.claims.push_back({vertex, side + 2 + column, top, top + height});
            sample.claims.push_back({vertex, first_corner_track + row, column, column});
            sample.claims.push_back({vertex, group_track, 0, 0});
            sample.weights.push_back(static_cast<std::int32_t>(9 * (width + height) - random.below(5)));
        }
    }
    return sample;
}

}  // namespace weft

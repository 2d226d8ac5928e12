#include "route/board/regular/tariff.h"

#include "kernels/random.h"

namespace weft::pcb::regular {
namespace {

/// Straight and diagonal.
constexpr std::array<int, 2> plain_steps{5, 7};
/// For each straight run, on a grid of one step to a wire. It trades corners against length.
constexpr double run_cost = 8;
/// The length that a via is worth, in wire pitches.
constexpr double via_pitches = 28;
/// How many times a wire's price a via pays for sharing a spot, as it is harder to move.
constexpr double via_weight = 3;
/// For each layer that a long via passes. It keeps vias short, which leaves the deep layers free.
constexpr double layer_cost = 2;
/// What a step costs at 45 and at 90 degrees to its layer's direction. More gives fewer crossings and more vias.
constexpr double slant_share = 1.6;
constexpr double across_share = 2.4;
/// Layers get directions only if a link crosses more than so many others for each of them.
constexpr double crossings_per_layer = 2;
constexpr std::size_t crossing_samples = 200'000;

/// How many others the straight line of a link crosses, on average.
double crossings_of(std::span<const Segment> lines) {
    Random random(1);
    double crossings = 0;
    for (std::size_t k = 0; k < crossing_samples && !lines.empty(); ++k) {
        const Segment& one = lines[random.below(lines.size())];
        const Segment& other = lines[random.below(lines.size())];
        crossings += &one != &other && distance_between(one.from, one.to, other.from, other.to) == 0 ? 1 : 0;
    }
    return crossings / crossing_samples * static_cast<double>(lines.size());
}

/// In steps of any size, by the axes of `SweepTariff::steps`.
std::array<double, 4> demand_of(std::span<const Segment> lines, bool may_slant) {
    std::array<double, 4> demand{};
    for (const Segment& line : lines) {
        const Vec way = line.to - line.from;
        const Nanometres slant = may_slant ? std::min(std::abs(way.x), std::abs(way.y)) : 0;
        demand[0] += static_cast<double>(std::abs(way.x) - slant);
        demand[2] += static_cast<double>(std::abs(way.y) - slant);
        demand[(way.x > 0) == (way.y > 0) ? 1 : 3] += static_cast<double>(slant);
    }
    return demand;
}

}  // namespace

grids::SweepTariff tariff_for(const Grid& grid, std::span<const Link> links) {
    const Board& board = grid.state().board();
    const Gauge& gauge = grid.gauge();
    const bool may_slant = board.angles != Angles::right;
    std::vector<Segment> lines;
    for (const Link& link : links)
        if (link.to != nullptr) lines.push_back({link.from->at, link.to->at});
    const double crossings = crossings_of(lines);
    const bool shares_out = crossings > crossings_per_layer * std::popcount(gauge.wire_layers());
    const std::array<double, 4> demand = demand_of(lines, may_slant);

    const double step = grid.fineness();
    const auto via = static_cast<grids::Cost>(via_pitches * step * plain_steps[0]);
    grids::SweepTariff tariff{.run = static_cast<grids::Cost>(run_cost * step),
                              .via = gauge.has_long_vias() ? via : grids::Cost{1},
                              .via_layer = static_cast<grids::Cost>(gauge.has_long_vias() ? layer_cost : via / 2.0),
                              .via_weight = static_cast<grids::Cost>(via_weight)};
    for (grids::SweepTariff::ByLayer& steps : tariff.steps) steps.fill(grids::barred);
    std::array<int, 4> given{};
    std::vector<int> axes;
    for (int k = 1; k < std::popcount(gauge.wire_layers()); ++k) {
        const auto claim = [&](int axis) { return demand[axis] / (given[axis] + 0.5); };
        ++given[axes.emplace_back(std::ranges::max(std::array{0, 1, 2, 3}, {}, claim))];
    }
    // The upper layers are pierced by the most vias, so they run along the rows of those.
    Vec leads;
    for (const Link& link : links) {
        const Vec lead = link.from->at - link.from->pad->at;
        leads = leads + Vec{std::abs(lead.x), std::abs(lead.y)};
    }
    const int along_rows = leads.y >= leads.x ? 0 : 2;
    if (leads != Vec{})
        std::ranges::stable_sort(axes, {}, [&](int axis) { return axis % 2 == 1 ? 1 : axis == along_rows ? 0 : 2; });
    std::size_t next = 0;
    for_each_layer(gauge.wire_layers(), [&](int layer) {
        const Direction stated = board.layers[layer].direction;
        int own = shares_out && next > 0 ? axes[next - 1] : -1;
        ++next;
        if (stated != Direction::unstated) own = stated == Direction::any ? -1 : stated == Direction::vertical ? 2 : 0;
        for (int axis = 0; axis < 4; axis += may_slant ? 1 : 2) {
            const double share = own < 0 || own == axis ? 1 : (own + axis) % 2 == 1 ? slant_share : across_share;
            tariff.steps[axis][layer] = static_cast<grids::Cost>(std::lround(share * plain_steps[axis % 2]));
        }
    });
    return tariff;
}

}  // namespace weft::pcb::regular

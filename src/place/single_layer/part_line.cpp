#include "place/single_layer/part_line.h"

#include <algorithm>
#include <array>

namespace weft::placing {
namespace {

constexpr std::size_t least_star = 4;
/// Each trial draws a line of its own, so the trials are the restarts.
constexpr NodeLineEffort line_effort{1, 5'000'000};

}  // namespace

PartLine::PartLine(const Problem& problem, std::uint64_t seed) {
    auto nodes = static_cast<std::uint32_t>(problem.pieces.size());
    for (const Tie& tie : problem.ties) {
        if (tie.net == no_net) continue;
        std::vector<std::uint32_t> members;
        for (const std::uint32_t pin : tie.pins) members.push_back(problem.pins[pin].part);
        members.erase(std::unique(members.begin(), members.end()), members.end());
        const std::uint32_t trunk = members.size() >= least_star ? nodes++ : members[0];
        for (const std::uint32_t part : members)
            if (part != trunk) edges_.push_back({trunk, part});
    }
    line_ = draw_on_line(nodes, edges_, seed, line_effort);
    place_.resize(nodes);
    for (std::uint32_t k = 0; k < nodes; ++k) {
        place_[line_.order[k]] = k;
        if (line_.order[k] < problem.pieces.size()) parts_.push_back(line_.order[k]);
    }
}

int PartLine::tracks_between(std::uint32_t a, std::uint32_t b) const {
    const std::uint32_t left = std::min(place_[a], place_[b]);
    const std::uint32_t right = std::max(place_[a], place_[b]);
    const auto leaves = [&](std::uint32_t from, std::uint32_t to) {
        return left < place_[from] && place_[from] < right && (place_[to] < left || right < place_[to]);
    };
    std::array<int, 2> by_side{};
    for (std::size_t k = 0; k < edges_.size(); ++k)
        if (leaves(edges_[k].a, edges_[k].b) || leaves(edges_[k].b, edges_[k].a)) ++by_side[line_.sides[k]];
    return std::min(by_side[0], by_side[1]);
}

}  // namespace weft::placing

#include "place/search/relief.h"

#include <algorithm>

#include "place/score/trees.h"
#include "place/trials.h"

namespace weft::placing {
namespace {

constexpr int relief_percent = 50;
/// From an open pin to a pin of a neighbour.
constexpr Nanometres neighbourhood = 8 * pcb::millimetre;
/// A pin's place in the routed board may be rounded otherwise.
constexpr Nanometres same_place = pcb::millimetre / 100;

bool has_pin_near(const Part& part, const OpenEnds& ends, Nanometres reach) {
    return std::ranges::any_of(part.pins, [&](const Terminal& pin) {
        return std::ranges::any_of(ends, [&, at = part.pose(pin.at)](Vec end) { return distance(at, end) <= reach; });
    });
}

}  // namespace

std::optional<Placed> relieve(Placed placed, const OpenEnds& ends, const PlaceOptions& options) {
    std::vector<Role> roles = placed.roles;
    for (std::size_t k = 0; k < roles.size(); ++k) {
        Part& part = placed.assembly.parts[k];
        if (has_pin_near(part, ends, same_place)) part.extra_room_percent += relief_percent;
        if (roles[k] != Role::moves || !has_pin_near(part, ends, neighbourhood)) roles[k] = Role::stays;
    }
    const Problem problem(placed.assembly, roles, Start::design, placed.fit);
    const std::optional<Layout> layout = loosen(problem, options);
    if (!layout) return std::nullopt;
    placed.assembly = problem.assembled(*layout);
    return placed;
}

}  // namespace weft::placing

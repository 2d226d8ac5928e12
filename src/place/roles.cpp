#include "place/roles.h"

#include <algorithm>

#include "geom/region.h"
#include "place/floor/box_bins.h"
#include "place/floor/footing.h"
#include "place/part_kinds.h"

namespace weft::placing {
namespace {

/// The pads of a castellated or edge-mounted part may have their centres just off the board.
constexpr Nanometres edge_reach = millimetre;
/// A mounting hole with a ring of vias has this many.
constexpr std::size_t most_pins_of_fitting = 11;

/// By part, whether one of its nets reaches another part.
std::vector<bool> find_connected(const Assembly& assembly) {
    std::vector<bool> connected(assembly.parts.size());
    for (const std::vector<PinRef>& pins : assembly.pins_by_net())
        if (!pins.empty() && pins.front().part != pins.back().part)
            for (const PinRef pin : pins) connected[pin.part] = true;
    return connected;
}

bool has_hole(const Part& part) {
    return std::any_of(part.shapes.begin(), part.shapes.end(),
                       [](const Shape& shape) { return shape.kind == Shape::Kind::hole; });
}

bool lies_off_board(const Part& part, bool is_connected, const pcb::Region& board) {
    const auto is_off = [&](Vec own) { return !board.is_near(part.pose(own), edge_reach); };
    if (is_connected) {
        int balance = 0;
        for (const Terminal& pin : part.pins)
            if (pin.net != no_net) balance += is_off(pin.at) ? 1 : -1;
        return balance > 0;
    }
    return (!part.pins.empty() || has_hole(part)) && is_off(part.pins.empty() ? Vec{} : part.pins[0].at);
}

struct Spot {
    Box box;
    Sides sides;
    NetId net;
    std::uint32_t part;
};

/// The core of each pad and hole: parts whose cores overlap were not put there on purpose, unless they share the net.
std::vector<Spot> spots_of(const Part& part, std::uint32_t number) {
    std::vector<Spot> spots;
    const auto add = [&](const Figure& figure, Sides sides, NetId net) {
        const Box box = part.pose(figure).box();
        spots.push_back({box.grown(-std::min(size_of(box).x, size_of(box).y) / 6), sides, net, number});
    };
    for (const Terminal& pin : part.pins)
        if (!pin.copper.empty()) add(pin.copper[0], pin.sides, pin.net);
    for (const Shape& shape : part.shapes)
        if (shape.kind == Shape::Kind::hole) add(shape.figure, both_sides, no_net);
    return spots;
}

/// Which of the parts that would stay lie on one another.
std::vector<bool> find_heaped(const Assembly& assembly, const std::vector<Role>& roles) {
    std::vector<Spot> spots;
    std::vector<std::pair<Vec, std::uint32_t>> origins;
    for (std::uint32_t k = 0; k < roles.size(); ++k) {
        origins.emplace_back(assembly.parts[k].pose.at, k);
        if (roles[k] != Role::stays || is_bare_via(assembly.parts[k])) continue;
        for (const Spot& spot : spots_of(assembly.parts[k], k)) spots.push_back(spot);
    }
    std::vector<bool> heaped(roles.size());
    BoxBins bins(assembly.area.box(), spots.size());
    for (std::uint32_t k = 0; k < spots.size(); ++k) {
        const Spot& spot = spots[k];
        if (heaped[spot.part]) continue;
        bins.for_each(spot.box, [&](std::uint32_t earlier) {
            const Spot& other = spots[earlier];
            if (other.part != spot.part && (other.sides & spot.sides) != 0 && other.net != spot.net)
                heaped[other.part] = heaped[spot.part] = true;
        });
        bins.insert(k, spot.box);
    }
    // Two parts may share an origin, one on each side. Three do not.
    std::sort(origins.begin(), origins.end());
    for (std::size_t k = 2; k < origins.size(); ++k)
        if (origins[k - 2].first == origins[k].first)
            for (std::size_t each = k - 2; each <= k; ++each) heaped[origins[each].second] = true;
    return heaped;
}

}  // namespace

std::vector<Role> roles_of(const Assembly& assembly, Start start) {
    const pcb::Region board(assembly.area);
    const std::vector<bool> connected = find_connected(assembly);
    const auto is_fitting = [&](std::size_t k) { return !connected[k] || is_mounting(assembly.parts[k]); };
    // Where the designer's choice is mechanical, and no length tells a better one.
    const auto wants_to_stay = [&](std::size_t k) {
        const Part& part = assembly.parts[k];
        return !part.is_freed && (is_connector(part) || is_fitting(k) || is_stacked_board(assembly, part) ||
                                  (start == Start::design && is_bare_via(part)));
    };
    const auto loosened = [&](std::size_t k) {
        const Part& part = assembly.parts[k];
        if (is_connector(part)) return Role::to_edge;
        return is_fitting(k) && !part.is_freed && !is_bare_via(part) && part.pins.size() <= most_pins_of_fitting
                   ? Role::to_corner
                   : Role::moves;
    };
    std::vector<Role> roles;
    roles.reserve(assembly.parts.size());
    for (std::size_t k = 0; k < assembly.parts.size(); ++k) {
        const Part& part = assembly.parts[k];
        const bool stays = part.hold == Hold::locked || part.hold == Hold::wired ||
                           (part.hold == Hold::none && wants_to_stay(k) && !lies_off_board(part, connected[k], board));
        roles.push_back(stays ? Role::stays : loosened(k));
    }
    const std::vector<bool> heaped = find_heaped(assembly, roles);
    for (std::size_t k = 0; k < roles.size(); ++k)
        if (const Part& part = assembly.parts[k];
            heaped[k] && part.hold == Hold::none && (!part.pins.empty() || has_hole(part)))
            roles[k] = loosened(k);
    return roles;
}

}  // namespace weft::placing

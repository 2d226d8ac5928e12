// The searches of a PairSpace: what each one asks of the waves or of the exact search.
#include <algorithm>
#include <utility>

#include "route/module/search/exact_search.h"
#include "route/module/search/pair_sweep.h"
#include "route/module/state/tracing.h"
#include "route/module/state/wire_rank.h"
#include "route/module/top_down/pair_space.h"

namespace weft {
namespace {

/// How far a search may stray.
struct Latitude {
    int detour_percent;  ///< of the pins' distance
    int detour;          ///< cost on top of that
    int greed;
};
constexpr Latitude near_latitude{40, 50, 4};
constexpr Latitude far_latitude{200, 200, 8};
/// In sites round the pins' box.
constexpr int near_margin = 12;

/// A search first tries this many vias from its far end. A walled-in pin then fails at once, without a flood.
constexpr int probe_vias = 24;
/// A wave hands over to a sweep once it has tried a via for every so many sites of its window.
constexpr int sites_per_via_tried = 400;
/// A sweep pays for its whole window, which outgrows the caches at about this many sites.
constexpr std::int64_t largest_swept_window = std::int64_t{512} * 512;
/// No wave tries more vias than this, which bounds its memory on the largest grids.
constexpr int most_vias_tried = 4'000'000;
/// A wire that can be bettered at all mostly is within this many.
constexpr int most_vias_tried_for_better = 400;
/// How many other pairs of pins are tried for a connection that has no wire between its own.
constexpr std::size_t most_other_ends = 8;

SpotBox joined(SpotBox a, SpotBox b) { return a.including(b.low).including(b.high); }

void turn_round(WaveRequest& request) { std::swap(request.from, request.to); }

}  // namespace

WaveRequest PairSpace::request_for(ConnectionId id, Ends ends, Search search) const {
    WaveRequest request;
    request.from = occupancy_.terminal(ends.from, id);
    request.to = occupancy_.terminal(ends.to, id);
    const Latitude& latitude = search == Search::near ? near_latitude : far_latitude;
    const int margin = search == Search::near ? near_margin : how_.far_margin;
    // A via also takes a site from the wires that are still to come.
    request.via_cost = routing_->via_cost() + 1;
    request.greed = latitude.greed;
    request.most_vias_tried = most_vias_tried;
    const bool bounded = search != Search::anywhere;
    if (const int span = routing_->span(ends); bounded)
        request.most_cost = span + span * latitude.detour_percent / 100 + latitude.detour;
    request.window = routing_->grid().grown(SpotBox::around(request.from.spot, request.to.spot),
                                            bounded ? margin : most_grid_points);
    return request;
}

Path PairSpace::find(WaveRequest request) const {
    WaveSearch& waves = scratch_.local().waves;
    const int most_vias = std::exchange(request.most_vias_tried, probe_vias);
    turn_round(request);
    Path path = waves.find(occupancy_.planes(), request);
    reverse(path);
    if (!waves.gave_up()) return path;
    turn_round(request);
    const std::int64_t area = request.window.area();
    const bool may_sweep = area <= largest_swept_window && request.most_cost != WaveRequest{}.most_cost;
    request.most_vias_tried = may_sweep ? static_cast<int>(area / sites_per_via_tried) : most_vias;
    path = waves.find(occupancy_.planes(), request);
    return may_sweep && waves.gave_up()
               ? sweep_pair(scratch_.local().sweeps, occupancy_.planes(), request, how_.sweep_rounds)
               : path;
}

PairSpace::Route PairSpace::search(ConnectionId id, Search search) const {
    const Ends ends = (*routing_)[id].ends();
    if (search == Search::exact) return {ends, find_exact(id)};
    if (search == Search::other_ends) {
        std::vector<Ends> others = routing_->other_ends(id);
        std::erase_if(others, [&](Ends other) {
            return !occupancy_.terminal(other.from, id).usable[0] || !occupancy_.terminal(other.to, id).usable[0];
        });
        for (std::size_t k = 0; k < std::min(others.size(), most_other_ends); ++k)
            if (Path path = find(request_for(id, others[k], search)); !path.empty())
                return {others[k], std::move(path)};
        return {};
    }

    WaveRequest request = request_for(id, ends, search);
    const Path* escape = occupancy_.escape(id);
    if (escape == nullptr) return {ends, find(request)};

    const bool backwards = escape->front().from != request.from.spot;
    if (backwards) turn_round(request);
    request.from = {escape->back().to};
    request.from.usable[escape->back().axis()] = false;
    request.window = request.window.including(request.from.spot);
    const Path rest = find(request);
    if (rest.empty()) return {};
    Path path = *escape;
    path.insert(path.end(), rest.begin(), rest.end());
    if (backwards) reverse(path);
    return {ends, std::move(path)};
}

PairSpace::Route PairSpace::search_escape(ConnectionId id) const {
    const Ends ends = (*routing_)[id].ends();
    WaveRequest request = request_for(id, ends, Search::far);
    if (!dense_.holds(request.from.spot)) turn_round(request);
    request.escape_from = dense_;
    request.to.usable = {false, false};  // the goal only gives the direction
    return {ends, scratch_.local().waves.find(occupancy_.planes(), request)};
}

std::pair<PairSpace::Route, PairSpace::Route> PairSpace::search_swap(ConnectionId id, ConnectionId victim) const {
    const Path& in_the_way = (*routing_)[victim].path;
    const auto search_without_it = [&](ConnectionId wanted, const Path* drawn) {
        WaveRequest request = request_for(wanted, (*routing_)[wanted].ends(), Search::far);
        request.released = &in_the_way;
        request.taken = drawn;
        request.window = joined(request.window, box_of(in_the_way));
        if (drawn != nullptr) request.window = joined(request.window, box_of(*drawn));
        return Route{(*routing_)[wanted].ends(), find(request)};
    };
    Route gained = search_without_it(id, nullptr);
    if (gained.empty()) return {};
    Route moved = search_without_it(victim, &gained.path);
    return {std::move(gained), std::move(moved)};
}

PairSpace::Route PairSpace::search_better(ConnectionId id, Aim aim) const {
    const Connection& connection = (*routing_)[id];
    const WireRank present(*routing_, connection.path);
    const auto [cost, vias, bent_runs, under_pins] = present;
    if (aim == Aim::straighter ? vias <= 1 && length_of(connection.path) <= span(id) + 2 : under_pins == 0) return {};

    WaveRequest request = request_for(id, connection.ends(), Search::near);
    request.window = joined(request.window, box_of(connection.path));
    request.released = &connection.path;
    request.greed = 0;
    request.most_vias_tried = most_vias_tried_for_better;
    request.via_cost = routing_->via_cost();
    request.most_cost = cost - 1;
    if (aim == Aim::vias_clear_of_pins) {
        request.shunned = &routing_->pin_sites();
        request.most_cost += under_pins;
    }
    Path path = scratch_.local().waves.find(occupancy_.planes(), request);
    if (path.empty() || WireRank(*routing_, path) >= present) return {};
    return {connection.ends(), std::move(path)};
}

Path PairSpace::find_exact(ConnectionId id) const {
    const PairPlanes& planes = occupancy_.planes();
    const Connection& connection = (*routing_)[id];
    const std::array terminals{occupancy_.terminal(connection.from, id), occupancy_.terminal(connection.to, id)};
    ExactRequest request;
    request.from = routing_->module().pin(connection.from).site;
    request.to = routing_->module().pin(connection.to).site;
    request.top_layer = planes.layer(0);
    request.bottom_layer = planes.layer(1);
    request.via_cost = routing_->via_cost();
    request.is_free = [&](Point point) {
        const int axis = point.z & 1;
        for (const Terminal& terminal : terminals) {
            const Point pin{2 * terminal.spot.i, 2 * terminal.spot.j, point.z};
            if (point == pin) return terminal.usable[axis];
            if (point == Point{pin.x + 1 - axis, pin.y + axis, pin.z} && !terminal.gap_free[axis]) return false;
        }
        return planes.is_free(point);
    };
    Path path = path_of(find_exact_wire(request));
    if (!is_drawable(path, planes.grid)) path.clear();
    return path;
}

}  // namespace weft

#include "route/module/top_down/pair_occupancy.h"

#include <algorithm>
#include <utility>

namespace weft {

PairOccupancy::PairOccupancy(ModuleRouting& routing, int pair)
    : routing_(&routing), planes_(routing.grid(), pair), floors_(routing.module().pins.size()) {
    const Module& module = routing.module();
    for (const Site site : module.fixed) planes_.mark_site(Spot::of(site), true);
    routing.via_sites().for_each_closed([&](Spot spot) { planes_.mark_site(spot, true); });

    const auto hold_column = [&](PinId pin) { floors_[index(pin)] = static_cast<std::int16_t>(planes_.layer(2)); };
    for (std::uint32_t k = 0; k < module.pins.size(); ++k)
        if (pair == 0 || module.pins[k].kind == PinKind::through) hold_column(PinId{k});
    for (std::uint32_t k = 0; k < routing.size(); ++k) {
        const Connection& connection = routing[ConnectionId{k}];
        if (connection.open() || connection.path.front().layer >= planes_.layer(0)) hold_column(connection.from);
        if (connection.open() || connection.path.back().layer >= planes_.layer(0)) hold_column(connection.to);
    }
    for (std::uint32_t k = 0; k < module.pins.size(); ++k)
        if (floors_[k] > 0) planes_.mark_site(routing.spot(PinId{k}), true);

    for (std::uint32_t k = 0; k < routing.size(); ++k) {
        const Path& path = routing[ConnectionId{k}].path;
        mark(path, true);
        for_each_via(path, [&](Spot spot, int top, int) {
            if (const auto pin = routing.pin_at(spot))
                floors_[index(*pin)] = std::min(floors_[index(*pin)], static_cast<std::int16_t>(top));
        });
    }
}

Terminal PairOccupancy::terminal(PinId pin, ConnectionId id) const {
    Terminal terminal{routing_->spot(pin)};
    for (int axis = 0; axis < 2; ++axis) {
        terminal.usable[axis] = planes_.layer(axis) < floors_[index(pin)];
        terminal.gap_free[axis] = rival_for_gap(pin, planes_.layer(axis), id) == nullptr;
    }
    return terminal;
}

bool PairOccupancy::claim(ConnectionId id, Ends ends, Path& path, Junctions junctions) {
    if (path.front().layer >= floors_[index(ends.from)] || path.back().layer >= floors_[index(ends.to)]) return false;
    if (!routing_->may_have_ends(id, ends) || !routing_->allows(id, path)) return false;
    const Path* start = escape(id);
    if (start != nullptr) mark_escape(*start, false);
    if (fits(path)) {
        mark(path, true);
        if (settle_junction(ends.from, id, path.front(), junctions) &&
            settle_junction(ends.to, id, path.back(), junctions)) {
            if (start != nullptr) escapes_.erase(id);
            if (ends != (*routing_)[id].ends()) routing_->move_ends(id, ends);
            routing_->path(id) = std::move(path);
            return true;
        }
        mark(path, false);
    }
    if (start != nullptr) mark_escape(*start, true);
    return false;
}

Path PairOccupancy::release(ConnectionId id) {
    mark(routing_->path(id), false);
    return std::exchange(routing_->path(id), {});
}

bool PairOccupancy::reserve_escape(ConnectionId id, Path& start) {
    if (!fits(start) || planes_.site_taken(start.back().to)) return false;
    mark_escape(start, true);
    if (!settle_junction(*routing_->pin_at(start.front().from), id, start.front(), Junctions::bend_newcomer)) {
        mark_escape(start, false);
        return false;
    }
    escapes_[id] = std::move(start);
    return true;
}

void PairOccupancy::drop_escape(ConnectionId id) {
    if (const auto entry = escapes_.extract(id)) mark_escape(entry.mapped(), false);
}

const Path* PairOccupancy::escape(ConnectionId id) const {
    if (escapes_.empty()) return nullptr;
    const auto found = escapes_.find(id);
    return found == escapes_.end() ? nullptr : &found->second;
}

bool PairOccupancy::square(Run& run) {
    if (run.shape != Shape::slanted || !planes_.holds_layer(run.layer)) return false;
    if (run.low() > 0 && planes_.cells[run.axis()].row(run.channel).test(run.low() - 1)) return false;
    run.shape = Shape::square;
    planes_.mark_cells(run, true);
    return true;
}

void PairOccupancy::mark(const Path& path, bool taken) {
    for (const Run& run : path)
        if (planes_.holds_layer(run.layer)) planes_.mark_cells(run, taken);
    for_each_via(path, [&](Spot spot, int top, int bottom) {
        if (top <= planes_.layer(1) && bottom >= planes_.layer(0)) planes_.mark_site(spot, taken);
    });
}

void PairOccupancy::mark_escape(const Path& start, bool taken) {
    mark(start, taken);
    planes_.mark_site(start.back().to, taken);
}

bool PairOccupancy::fits(const Path& path) const {
    for (std::size_t k = 0; k < path.size(); ++k)
        if (planes_.cells_taken(path[k]) || (k > 0 && planes_.site_taken(path[k].from))) return false;
    return true;
}

/// The run of another connection that passes through the pin's gap on `layer`.
const Run* PairOccupancy::rival_for_gap(PinId pin, int layer, ConnectionId id) const {
    const Spot spot = routing_->spot(pin);
    for (const ConnectionId other : routing_->at_pin(pin)) {
        if (other == id) continue;
        const Run* run = nullptr;
        if (!(*routing_)[other].open()) {
            run = &routing_->run_at(other, pin);
        } else if (const Path* start = escape(other); start != nullptr && start->front().from == spot) {
            run = &start->front();
        }
        if (run != nullptr && run->layer == layer && run->takes_gap_of(spot)) return run;
    }
    return nullptr;
}

bool PairOccupancy::settle_junction(PinId pin, ConnectionId id, Run& run, Junctions junctions) {
    if (!run.takes_gap_of(routing_->spot(pin))) return true;
    const Run* rival = rival_for_gap(pin, run.layer, id);
    if (rival == nullptr) return true;
    if (junctions == Junctions::refuse) return false;
    // The rival is part of this object's own routing or escapes, which may be changed here.
    return square(run) || (junctions == Junctions::bend_either && square(const_cast<Run&>(*rival)));
}

}  // namespace weft

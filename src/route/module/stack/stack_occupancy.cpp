#include "route/module/stack/stack_occupancy.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "kernels/threads/parallel.h"

namespace weft {
namespace {

/// Visits the words of a connection's wire, and those of its top pins' columns down to it.
void for_each_needed_word(auto& demand, const ModuleRouting& routing, ConnectionId id, auto visit) {
    const Connection& connection = routing[id];
    if (connection.open()) return;
    demand.for_each_word(connection.path, visit);
    for (const PinId pin : {connection.from, connection.to}) {
        if (routing.module().pin(pin).kind == PinKind::through) continue;
        for (int layer = routing.run_at(id, pin).layer; layer > 0; --layer)
            visit(demand.site(layer, routing.spot(pin)));
    }
}

}  // namespace

StackOccupancy::StackOccupancy(ModuleRouting& routing, int pairs)
    : routing_(&routing), demand_(routing.grid(), 2 * pairs) {
    const Module& module = routing.module();
    for_each_task(demand_.layers(), [&](int layer) {
        for (const Site site : module.fixed) demand_.site(layer, Spot::of(site)) = demand::barred;
        // A pin's column is no via, so its site is closed to the searches alone.
        routing.via_sites().for_each_closed([&](Spot spot) {
            if (!routing.has_pin(spot)) demand_.site(layer, spot) = demand::barred;
        });
    });
    for_each_index(module.pins.size(), 512, [&](std::size_t k) {
        const Spot spot = Spot::of(module.pins[k].site);
        const bool through = module.pins[k].kind == PinKind::through;
        const int depth = through ? demand_.layers() - 1 : routing.depth(static_cast<PinId>(k));
        for (int layer = 0; layer <= depth; ++layer)
            demand_.site(layer, spot) = through || layer == 0 ? demand::barred : demand::one_user;
    });
    // The routing is legal, so no two threads meet on a word.
    for_each_index(routing.size(), 128, [&](std::size_t k) {
        demand_.for_each_word(routing[static_cast<ConnectionId>(k)].path,
                              [](demand::Word& word) { word += demand::one_user; });
    });
}

int StackOccupancy::depth_without(PinId pin, ConnectionId id) const {
    return routing_->module().pin(pin).kind == PinKind::through ? demand_.layers() - 1 : routing_->depth(pin, id);
}

/// False where a place now has so many users that it reads as barred.
bool StackOccupancy::count(ConnectionId id, int users) {
    const Connection& connection = (*routing_)[id];
    const auto change = static_cast<demand::Word>(users * demand::one_user);
    demand::Word bits = 0;
    demand_.for_each_word(connection.path, [change, &bits](demand::Word& word) { bits |= word += change; });
    for (const PinId pin : {connection.from, connection.to})
        for (int layer = depth_without(pin, id) + 1; layer <= routing_->run_at(id, pin).layer; ++layer)
            bits |= demand_.site(layer, routing_->spot(pin)) += change;
    return bits < demand::barred;
}

bool StackOccupancy::place(ConnectionId id, Ends ends, Path path) {
    for (const auto& [pin, run] : {std::pair(ends.from, &path.front()), std::pair(ends.to, &path.back())}) {
        if (!run->takes_gap_of(routing_->spot(pin)) || routing_->gap_is_free(pin, run->layer, id)) continue;
        if (run->shape != Shape::slanted) return false;
        run->shape = Shape::square;
    }
    if (ends != (*routing_)[id].ends()) routing_->move_ends(id, ends);
    routing_->path(id) = std::move(path);
    if (count(id, 1)) return true;
    lift(id);
    return false;
}

Path StackOccupancy::lift(ConnectionId id) {
    if (!(*routing_)[id].open()) count(id, -1);
    return std::exchange(routing_->path(id), {});
}

int StackOccupancy::overlaps(ConnectionId id) const {
    int shared = 0;
    for_each_needed_word(demand_, *routing_, id,
                         [&](demand::Word word) { shared += word >= 2 * demand::one_user ? 1 : 0; });
    return shared;
}

void StackOccupancy::raise_history(ConnectionId id, int step) {
    for_each_needed_word(demand_, *routing_, id, [&](demand::Word& place) {
        const std::atomic_ref<demand::Word> word(place);
        demand::Word seen = word.load(std::memory_order_relaxed);
        if (demand::users(seen) < 2) return;
        const auto raised = [&] { return seen + std::min(step, demand::most_history - demand::history(seen)); };
        while (!word.compare_exchange_weak(seen, raised(), std::memory_order_relaxed)) {
        }
        if (demand::history(seen) == 0) with_history_.push_back(&place);
    });
}

void StackOccupancy::mark_sites_under_pins() {
    const std::vector<Pin>& pins = routing_->module().pins;
    for_each_index(pins.size(), 512, [&](std::size_t k) {
        for (int layer = 1; layer < demand_.layers() && pins[k].kind == PinKind::top; ++layer)
            demand_.site(layer, Spot::of(pins[k].site)) |= 1U;
    });
}

// History never falls back to nothing, so no word is listed twice.
void StackOccupancy::fade_history() {
    for_each_index(with_history_.size(), 4096,
                   [&](std::size_t k) { *with_history_[k] -= demand::history(*with_history_[k]) / 16; });
}

}  // namespace weft

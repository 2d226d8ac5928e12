#include "check/module/trace.h"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <numeric>
#include <optional>

#include "check/module/leg.h"

namespace weft::checking {
namespace {

constexpr std::int64_t most_cross_edges = 2;

/// Each net's pins in the order of their sites.
class PinFinder {
public:
    explicit PinFinder(const Module& module) : module_(module), order_(module.pins.size()) {
        std::iota(order_.begin(), order_.end(), 0U);
        tbb::parallel_for(std::size_t{0}, module.nets.size(), [&](std::size_t k) {
            std::uint32_t* const first = &order_[index(module.nets[k].first_pin)];
            std::sort(first, first + module.nets[k].pin_count,
                      [&](std::uint32_t a, std::uint32_t b) { return site_of(a) < site_of(b); });
        });
    }

    std::optional<PinId> find(const Net& net, Point point) const {
        const Site site{point.x, point.y};
        const std::uint32_t* const first = &order_[index(net.first_pin)];
        const std::uint32_t* const last = first + net.pin_count;
        const auto* found = std::partition_point(first, last, [&](std::uint32_t pin) { return site_of(pin) < site; });
        if (found == last || site_of(*found) != site) return std::nullopt;
        return static_cast<PinId>(*found);
    }

private:
    Site site_of(std::uint32_t pin) const { return module_.pins[pin].site; }

    const Module& module_;
    std::vector<std::uint32_t> order_;
};

class Tracer {
public:
    Tracer(const Module& module, const Wire& wire, std::size_t number, Trace& trace)
        : module_(module), wire_(wire), corners_(wire.corners), number_(number), trace_(trace) {}

    void run(const PinFinder& pins) {
        // Until these pass, the corners may be any numbers and are only compared.
        trace_.joins_pins = has_known_net() && has_straight_legs() && stays_on_grid() && find_ends(pins);
        if (!trace_.joins_pins) return;
        for (std::size_t k = 1; k < corners_.size(); ++k) {
            const Leg leg{corners_[k - 1], corners_[k]};
            if (leg.is_via()) {
                follow_via(leg, k);
            } else {
                follow_flat(leg);
                if (k > 1) follow_turn({corners_[k - 2], corners_[k - 1]}, leg);
            }
            trace_.deepest = std::max({trace_.deepest, leg.from.z, leg.to.z});
            if (module_.most_pairs != 0 && trace_.deepest >= 2 * module_.most_pairs)
                fault(Rule::too_deep, leg.from.z > leg.to.z ? leg.from : leg.to);
        }
    }

private:
    /// Returns false, so that a test can end with it.
    bool fault(Rule rule, Point place) {
        std::vector<Violation>& found = trace_.violations;
        if (std::none_of(found.begin(), found.end(), [&](const Violation& known) { return known.rule == rule; }))
            found.push_back({rule, wire_.net, place, number_});
        return false;
    }

    Point start() const { return corners_.empty() ? Point{} : corners_.front(); }

    bool has_known_net() { return index(wire_.net) < module_.nets.size() || fault(Rule::unknown_net, start()); }

    bool has_straight_legs() {
        if (corners_.size() < 2) return fault(Rule::crooked_leg, start());
        const auto crooked = std::adjacent_find(corners_.begin(), corners_.end(), [](Point a, Point b) {
            return (a.x != b.x ? 1 : 0) + (a.y != b.y ? 1 : 0) + (a.z != b.z ? 1 : 0) != 1;
        });
        return crooked == corners_.end() || fault(Rule::crooked_leg, *crooked);
    }

    bool stays_on_grid() {
        const auto outside = std::find_if(corners_.begin(), corners_.end(), [&](Point p) {
            return p.x < 0 || p.y < 0 || p.z < 0 || p.x >= module_.width || p.y >= module_.height || p.z >= most_layers;
        });
        return outside == corners_.end() || fault(Rule::off_grid, *outside);
    }

    bool find_ends(const PinFinder& pins) {
        const auto from = pins.find(module_.net(wire_.net), corners_.front());
        const auto to = pins.find(module_.net(wire_.net), corners_.back());
        if (!from) return fault(Rule::loose_end, corners_.front());
        if (!to || to == from) return fault(Rule::loose_end, corners_.back());
        trace_.ends = {*from, *to};
        return true;
    }

    void follow_via(Leg leg, std::size_t end_corner) {
        if (end_corner == 1) fault(Rule::via_at_end, leg.from);
        if (end_corner + 1 == corners_.size()) fault(Rule::via_at_end, leg.to);
        if (!on_site(leg.from)) fault(Rule::via_off_site, leg.from);
        trace_.vias += leg.steps();
        cross_edges_ = 0;
    }

    void follow_flat(Leg leg) {
        const std::int32_t steps = leg.steps();
        trace_.length += steps;
        if (leg.is_in_channel()) return;
        // Sites are two steps apart, so a leg that passes any passes one within two steps.
        for (std::int32_t step = 1; step < steps && step <= 2; ++step)
            if (on_site(leg.after(step))) fault(Rule::site_without_via, leg.after(step));
        if (!leg.is_cross()) return;
        if (steps > 1) fault(Rule::adjoining_cross_edges, leg.after(1));
        cross_edges_ += steps;
        if (cross_edges_ > most_cross_edges) fault(Rule::too_many_cross_edges, leg.to);
    }

    void follow_turn(Leg before, Leg leg) {
        if (before.is_via()) return;
        if (before.direction() != leg.direction()) ++trace_.bends;
        if (on_site(leg.from)) fault(Rule::site_without_via, leg.from);
        if (before.is_cross() && leg.is_cross()) fault(Rule::adjoining_cross_edges, leg.from);
    }

    const Module& module_;
    const Wire& wire_;
    const std::vector<Point>& corners_;
    std::size_t number_;
    Trace& trace_;
    std::int64_t cross_edges_ = 0;  ///< since the last via
};

}  // namespace

std::vector<Trace> trace_wires(const Module& module, const Wiring& wiring) {
    const PinFinder pins(module);
    std::vector<Trace> traces(wiring.size());
    tbb::parallel_for(std::size_t{0}, wiring.size(),
                      [&](std::size_t k) { Tracer(module, wiring[k], k, traces[k]).run(pins); });
    return traces;
}

}  // namespace weft::checking

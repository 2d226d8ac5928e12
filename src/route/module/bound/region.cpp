#include "route/module/bound/region.h"

#include <algorithm>
#include <iterator>
#include <limits>

namespace weft::bounding {
namespace {

constexpr std::int32_t never = std::numeric_limits<std::int32_t>::max();

Place place_of(Site site) { return {site.x / 2, site.y / 2}; }

/// A box with three sides at rest and one that moves. Steps count from the side opposite to the moving one, and the
/// other two sides are the rails.
class Slider {
public:
    Slider(const Box& box, const Box& window, int axis, End end)
        : axis_(axis),
          sign_(end == End::high ? 1 : -1),
          origin_(end == End::high ? box.low[axis] : box.high[axis]),
          last_step_(step_of(end == End::high ? window.high : window.low)),
          first_rail_(box.low[1 - axis]),
          width_(box.span(1 - axis)),
          box_(box),
          changes_(last_step_ + 2) {}

    void count_net(std::span<const Place> pins, std::uint32_t net) {
        // The net crosses from when its nearest pin is inside until the last one, or one on a rail, is reached.
        std::int32_t nearest = never;
        std::int32_t farthest = 0;
        std::int32_t on_rail = never;
        for (const Place& pin : pins) {
            const std::int32_t step = step_of(pin);
            const bool swept = is_swept(pin);
            const bool rail = is_on_resting_side(pin);
            nearest = std::min(nearest, swept && !rail ? step : never);
            on_rail = std::min(on_rail, swept && rail ? step : never);
            farthest = std::max(farthest, swept ? step : never);
        }
        const std::int32_t end = std::min({farthest, on_rail, last_step_ + 1});
        if (nearest >= end) return;
        ++changes_[nearest + 1].nets;
        --changes_[end].nets;
        if (pins.size() == 2) return;
        // Where the moving side meets a pin in between, the net may pass through that pin.
        for (const Place& pin : pins) {
            const std::int32_t step = step_of(pin);
            if (step <= nearest || step >= end || !is_swept(pin) || changes_[step].last_excused == net) continue;
            changes_[step].last_excused = net;
            --changes_[step].nets;
            ++changes_[step + 1].nets;
        }
    }

    void count_tops(std::span<const Place> sites) { count_sites(sites, &Change::tops); }
    void count_blocked(std::span<const Place> sites) { count_sites(sites, &Change::blocked); }

    Cut tightest(const Lattice& lattice) const {
        Cut best{box_};
        Cut cut{box_};
        std::int64_t blocked = 0;
        for (std::int32_t step = 0; step <= last_step_; ++step) {
            cut.nets += changes_[step].nets;
            cut.top_pins += changes_[step].tops;
            blocked += changes_[step].blocked;
            if (cut.nets == 0) continue;
            (sign_ > 0 ? cut.box.high : cut.box.low)[axis_] = origin_ + sign_ * step;
            cut.room_per_pair = lattice.room_on(cut.box) - blocked;
            if (cut.tighter_than(best)) best = cut;
        }
        return best;
    }

private:
    /// How the counts at a step differ from those at the step before.
    struct Change {
        std::int32_t nets = 0;
        std::int32_t tops = 0;
        std::int32_t blocked = 0;
        std::uint32_t last_excused = never;
    };

    std::int32_t step_of(const Place& place) const { return sign_ * (place[axis_] - origin_); }
    std::uint32_t offset_of(const Place& place) const { return place[1 - axis_] - first_rail_; }
    bool is_swept(const Place& place) const { return offset_of(place) <= width_ && step_of(place) >= 0; }
    bool is_on_resting_side(const Place& place) const {
        return offset_of(place) == 0 || offset_of(place) == width_ || step_of(place) == 0;
    }

    void count_sites(std::span<const Place> sites, std::int32_t Change::*count) {
        for (const Place& site : sites) {
            if (!is_swept(site)) continue;
            const std::int32_t step = step_of(site);
            ++(changes_[step].*count);
            if (!is_on_resting_side(site)) --(changes_[step + 1].*count);
        }
    }

    int axis_;
    std::int32_t sign_;
    std::int32_t origin_;
    std::int32_t last_step_;
    std::int32_t first_rail_;
    std::uint32_t width_;
    Box box_;
    std::vector<Change> changes_;
};

}  // namespace

Region::Region(const Module& module) : lattice_(module.width, module.height), window_(lattice_.everything()) {
    // A fixed site may be listed twice, and must not be taken from the room twice.
    std::vector<std::uint32_t> fixed;
    fixed.reserve(module.fixed.size());
    for (const Site site : module.fixed) fixed.push_back(std::uint32_t{most_grid_points} * site.x + site.y);
    std::sort(fixed.begin(), fixed.end());
    fixed.erase(std::unique(fixed.begin(), fixed.end()), fixed.end());
    for (const std::int64_t key : fixed)
        blocked_.push_back(place_of(
            {static_cast<std::int32_t>(key / most_grid_points), static_cast<std::int32_t>(key % most_grid_points)}));

    pins_.reserve(module.pins.size());
    tops_.reserve(module.pins.size());
    for (const Net& net : module.nets) {
        const bool wired = net.pin_count > 1;
        for (const Pin& pin : module.pins_of(net)) {
            if (pin.kind == PinKind::through) blocked_.push_back(place_of(pin.site));
            if (pin.kind == PinKind::top && wired) tops_.push_back(place_of(pin.site));
            if (wired) pins_.push_back(place_of(pin.site));
        }
        if (wired) net_starts_.push_back(pins_.size());
    }
}

Region::Region(const Region& whole, const Box& window)
    : lattice_(whole.lattice_), window_(window.within(whole.window_)) {
    const auto in_window = [&](const Place& place) { return window_.holds(place); };
    std::copy_if(whole.tops_.begin(), whole.tops_.end(), std::back_inserter(tops_), in_window);
    std::copy_if(whole.blocked_.begin(), whole.blocked_.end(), std::back_inserter(blocked_), in_window);
    for (std::size_t net = 0; net < whole.net_count(); ++net) {
        const std::span<const Place> pins = whole.pins_of(net);
        if (std::none_of(pins.begin(), pins.end(), in_window)) continue;
        pins_.insert(pins_.end(), pins.begin(), pins.end());
        net_starts_.push_back(pins_.size());
    }
}

Cut Region::slide(const Box& box, int axis, End end) const {
    Slider slider(box, window_, axis, end);
    for (std::uint32_t net = 0; net < net_count(); ++net) slider.count_net(pins_of(net), net);
    slider.count_tops(tops_);
    slider.count_blocked(blocked_);
    return slider.tightest(lattice_);
}

}  // namespace weft::bounding

#include "route/module/top_down/l_wires.h"

#include <algorithm>
#include <array>
#include <limits>

#include "kernels/random.h"

namespace weft {
namespace {

/// What a via, and each earlier choice of the same channel, add to an L-wire's length when the few are picked.
constexpr int via_penalty = 2;
constexpr int repeat_penalty = 3;

/// The site from which a run in `channel` starts: the pin, or the end of its stub.
Spot entry_of(Spot pin, int axis, int channel) {
    return Spot::at(axis, pin.along(axis), std::clamp(pin.across(axis), channel, channel + 1));
}

/// The channels that a pin reaches, directly or by a stub.
struct Channels {
    Channels(const PairPlanes& planes, Spot pin, int axis) {
        const int row = pin.across(axis);
        for (int channel = std::max(0, row - 2); channel <= std::min(row + 1, planes.grid.channels(axis) - 1);
             ++channel)
            if (const Spot entry = entry_of(pin, axis, channel); entry == pin || !planes.site_taken(entry))
                numbers[count++] = channel;
    }
    const int* begin() const { return numbers.data(); }
    const int* end() const { return numbers.data() + count; }

    std::array<int, 4> numbers{};
    int count = 0;
};

Run run_between(Spot from, Spot to, int layer, int channel) {
    return distance(from, to) == 2 && from.across(layer & 1) == to.across(layer & 1)
               ? Run::link(from, to, layer)
               : Run::in_channel(from, to, layer, channel);
}

struct Rated {
    LWire wire;
    int cost = std::numeric_limits<int>::max();
};

class Lister {
public:
    Lister(const PairPlanes& planes, std::uint64_t salt) : planes_(planes), random_(salt) { found_.reserve(40); }

    void list(Spot from, Spot to, int axis) {
        const Channels leaving(planes_, from, axis);
        for (const int last : Channels(planes_, to, axis))
            if (std::find(leaving.begin(), leaving.end(), last) != leaving.end())
                keep(rate({from, to, to, last, last, axis}));
        for (const int second : Channels(planes_, to, 1 - axis)) {
            for (const int first : leaving) {
                Rated best;  // of the four sites where the two channels cross
                for (int k = 0; k < 4; ++k) {
                    const Spot corner = Spot::at(axis, second + k / 2, first + k % 2);
                    if (corner.i >= planes_.grid.sites(0) || corner.j >= planes_.grid.sites(1) ||
                        planes_.site_taken(corner))
                        continue;
                    if (const Rated rated = rate({from, to, corner, first, second, axis}); rated.cost < best.cost)
                        best = rated;
                }
                keep(best);
            }
        }
    }

    void pick(std::size_t most, std::vector<LWire>& wires) {
        for (; most > 0 && !found_.empty(); --most) {
            const auto best = std::min_element(found_.begin(), found_.end(),
                                               [](const Rated& a, const Rated& b) { return a.cost < b.cost; });
            const LWire chosen = best->wire;
            wires.push_back(chosen);
            *best = found_.back();
            found_.pop_back();
            for (Rated& other : found_) {
                if (other.wire.first_axis != chosen.first_axis) continue;
                if (other.wire.first_channel == chosen.first_channel) other.cost += repeat_penalty * tie_range;
                if (other.wire.second_channel == chosen.second_channel) other.cost += repeat_penalty * tie_range;
            }
        }
    }

private:
    static constexpr int tie_range = 16;

    Rated rate(const LWire& wire) {
        wire.trace(planes_.pair, path_);
        for (const Run& run : path_)
            if (run.shape == Shape::hook || planes_.cells_taken(run)) return {};
        // With no hook, only the two stubs can meet.
        if (distance(wire.from, wire.to) <= 4 && overlaps_itself(path_)) return {};
        const int cost = length_of(path_) + via_penalty * static_cast<int>(path_.size());
        return {wire, cost * tie_range + static_cast<int>(random_.below(tie_range))};
    }

    void keep(const Rated& rated) {
        if (rated.cost != Rated{}.cost) found_.push_back(rated);
    }

    const PairPlanes& planes_;
    Random random_;
    Path path_;
    std::vector<Rated> found_;
};

}  // namespace

void LWire::trace(int pair, Path& path) const {
    const bool straight = corner == to;
    const int first_layer = 2 * pair + first_axis;
    const int last_layer = straight ? first_layer : first_layer ^ 1;
    const Spot entry = entry_of(from, first_axis, first_channel);
    const Spot exit = entry_of(to, last_layer & 1, second_channel);
    path.clear();
    if (entry != from) path.push_back(Run::link(from, entry, first_layer ^ 1));
    if (!straight) path.push_back(run_between(entry, corner, first_layer, first_channel));
    path.push_back(run_between(straight ? entry : corner, exit, last_layer, second_channel));
    if (exit != to) path.push_back(Run::link(exit, to, last_layer ^ 1));
}

void list_l_wires(const PairPlanes& planes, Spot from, Spot to, std::size_t most, std::uint64_t salt,
                  std::vector<LWire>& wires) {
    Lister lister(planes, salt);
    lister.list(from, to, 0);
    lister.list(from, to, 1);
    lister.pick(most, wires);
}

}  // namespace weft

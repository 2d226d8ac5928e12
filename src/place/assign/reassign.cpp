#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <tuple>

#include "kernels/graphs/assignment.h"
#include "kernels/random.h"
#include "place/assign/assign.h"
#include "place/assign/net_lengths.h"

namespace weft::placing {
namespace {

/// Slots in one assignment problem. The time for each slot grows with this, and fewer rounds are needed.
constexpr std::size_t gates_in_window = 24;
constexpr std::size_t pins_in_window = 96;
/// Each scale draws its windows from regions with this many times fewer slots than the one before.
constexpr std::size_t scale_step = 8;
/// Rounds end at this number, or when one gains less than this share of the length.
constexpr int most_rounds = 8;
constexpr Nanometres least_gain_one_in = 1000;

using Window = std::span<const Slot*>;

/// Where each slot's nets should go, as a permutation. Unused slots close the chains that end on them.
std::vector<std::size_t> targets_of(std::span<const std::size_t> used, std::span<const Nanometres> costs,
                                    std::size_t size) {
    std::vector<std::size_t> target(size, size);
    std::vector<bool> is_taken(size);
    const std::vector<std::uint32_t> columns = cheapest_assignment(costs, size);
    for (std::size_t row = 0; row < used.size(); ++row) {
        target[used[row]] = columns[row];
        is_taken[columns[row]] = true;
    }
    for (std::size_t start = 0; start < size; ++start) {
        if (is_taken[start]) continue;
        std::size_t end = start;
        while (target[end] != size) end = target[end];
        target[end] = start;
    }
    return target;
}

/// The costs hold for one move at a time, and slots may share nets. So each cycle of the solution is measured before
/// it is taken, and the slots that stay then try the plain exchanges that look good.
void assign_window(Window window, NetLengths& lengths) {
    const std::size_t size = window.size();
    std::vector<std::size_t> used;
    std::vector<Nanometres> costs;
    std::vector<Nanometres> growths(size * size);
    for (std::size_t from = 0; from < size; ++from) {
        if (!lengths.is_used(*window[from])) continue;
        used.push_back(from);
        for (std::size_t to = 0; to < size; ++to) {
            // One more for moving at all, since every change has to be carried into the schematic.
            if (to != from) growths[from * size + to] = lengths.growth(*window[from], *window[to]) + 1;
            costs.push_back(growths[from * size + to]);
        }
    }
    std::vector<std::size_t> target = targets_of(used, costs, size);
    std::vector<bool> has_moved(size);
    for (std::size_t start = 0; start < size; ++start) {
        std::vector<std::size_t> members;
        std::vector<const Slot*> cycle;
        for (std::size_t k = start; target[k] != k; k = std::exchange(target[k], k)) {
            members.push_back(k);
            cycle.push_back(window[k]);
        }
        if (!cycle.empty() && lengths.rotate_if_shorter(cycle) > 0)
            for (const std::size_t k : members) has_moved[k] = true;
    }

    std::vector<std::tuple<Nanometres, std::size_t, std::size_t>> exchanges;
    for (std::size_t a = 0; a < size; ++a)
        for (std::size_t b = 0; b < a; ++b)
            if (const Nanometres both = growths[a * size + b] + growths[b * size + a]; both < 0)
                exchanges.emplace_back(both, a, b);
    std::sort(exchanges.begin(), exchanges.end());
    for (const auto& [both, a, b] : exchanges)
        if (!has_moved[a] && !has_moved[b] && lengths.rotate_if_shorter(std::array{window[a], window[b]}) > 0)
            has_moved[a] = has_moved[b] = true;
}

/// One round over all slots. Those too many for one problem are sampled from the whole design first, which lets a net
/// travel far, and then from ever smaller regions.
class Round {
public:
    Round(const Assembly& assembly, int number)
        : assembly_(assembly), lengths_(assembly), random_(static_cast<std::uint64_t>(number)) {}

    const NetLengths& lengths() const { return lengths_; }

    void assign(const LikeSlots& like, std::size_t window_size) {
        std::vector<const Slot*> slots;
        for (const Slot& slot : like) slots.push_back(&slot);
        std::size_t scale = window_size;
        while (scale * 2 < slots.size()) scale *= scale_step;
        for (; scale >= window_size; scale /= scale_step) assign_regions(slots, scale, window_size);
    }

private:
    void assign_regions(Window slots, std::size_t most_in_region, std::size_t window_size) {
        if (slots.size() > most_in_region) {
            const std::size_t half = split(slots);
            assign_regions(slots.first(half), most_in_region, window_size);
            assign_regions(slots.subspan(half), most_in_region, window_size);
            return;
        }
        random_.shuffle(slots);
        for (std::size_t left = (slots.size() + window_size - 1) / window_size; left > 0; --left) {
            const std::size_t size = slots.size() / left;
            assign_window(slots.first(size), lengths_);
            slots = slots.subspan(size);
        }
    }

    /// Across the longer side, and somewhere in the middle third, so that no border lasts from round to round.
    std::size_t split(Window slots) {
        std::vector<std::pair<Vec, const Slot*>> placed;
        for (const Slot* slot : slots) placed.emplace_back(assembly_.place_of(slot->front()), slot);
        Box box{placed[0].first, placed[0].first};
        for (const auto& each : placed) box = box.including(each.first);
        if (box.high.y - box.low.y > box.high.x - box.low.x)
            for (auto& each : placed) std::swap(each.first.x, each.first.y);
        std::sort(placed.begin(), placed.end());
        for (std::size_t k = 0; k < slots.size(); ++k) slots[k] = placed[k].second;
        const auto third = static_cast<std::uint32_t>(slots.size() / 3);
        return third + random_.below(third + 1);
    }

    const Assembly& assembly_;
    NetLengths lengths_;
    Random random_;
};

}  // namespace

void reassign(Assembly& assembly) {
    const Freedom freedom = freedom_of(assembly);
    if (freedom.gates.empty() && freedom.pins.empty()) return;
    for (int number = 0; number < most_rounds; ++number) {
        Round round(assembly, number);
        const Nanometres before = round.lengths().total();
        for (const LikeSlots& gates : freedom.gates) round.assign(gates, gates_in_window);
        for (const LikeSlots& pins : freedom.pins) round.assign(pins, pins_in_window);
        round.lengths().write_nets(assembly);
        if (before - round.lengths().total() <= before / least_gain_one_in) break;
    }
}

}  // namespace weft::placing

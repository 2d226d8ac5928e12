#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <tuple>
#include <utility>

#include "place/assign/affinity.h"
#include "place/assign/assign.h"
#include "place/assign/freedom.h"

namespace weft::placing {
namespace {

/// A net with more pins is a supply or a clock, and says nothing of which gates belong together.
constexpr std::size_t most_pins_of_signal = 12;
/// Each costs as much as the first, and finds less. Every second one drifts.
constexpr int exchange_passes = 5;

using Numbers = std::vector<std::uint32_t>;

/// Gates and their slots are numbered alike, kind after kind.
class Packing {
public:
    Packing(Assembly& assembly, const Freedom& freedom)
        : assembly_(assembly), pads_on_(assembly.pins_by_net()), parts_on_(assembly.nets.size()) {
        for (std::size_t net = 0; net < pads_on_.size(); ++net)
            for (const PinRef pad : pads_on_[net]) ++parts_on_[net][pad.part];
        for (const LikeSlots& like : freedom.gates) slots_.insert(slots_.end(), like.begin(), like.end());
        for (const Slot& slot : slots_) {
            std::vector<NetId>& nets = nets_.emplace_back();
            for (const PinRef pad : slot) nets.push_back(assembly.pin(pad).net);
        }
    }

    GateGraph graph() const {
        std::vector<std::vector<NetId>> signals = nets_;
        for (std::vector<NetId>& nets : signals) std::erase_if(nets, [&](NetId net) { return !is_signal(net); });
        return GateGraph(std::move(signals));
    }

    void pack(const GateGraph& graph, const Numbers& kind) {
        std::map<std::uint32_t, Numbers> packages;
        Numbers used;
        std::size_t capacity = 0;
        for (const std::uint32_t gate : kind) {
            packages[part_of(gate)].push_back(gate);
            capacity = std::max(capacity, packages[part_of(gate)].size());
            if (std::any_of(nets_[gate].begin(), nets_[gate].end(), [&](NetId net) { return is_signal(net); }))
                used.push_back(gate);
        }
        if (packages.size() < 2 || capacity < 2) return;
        Places slot_of = fill(kind, house(group_by_affinity(graph, used, capacity), packages), packages);
        int more_connections = 0;
        for (const auto& [gate, slot] : slot_of) more_connections += move(gate, gate, slot);
        for (int pass = 0; pass < exchange_passes; ++pass)
            more_connections += exchange(graph, packages, slot_of, pass % 2 == 1);
        for (const auto& [gate, slot] : slot_of) {
            if (more_connections >= 0)
                move(gate, slot, gate);
            else
                for (std::size_t k = 0; k < nets_[gate].size(); ++k)
                    assembly_.pin(slots_[slot][k]).net = nets_[gate][k];
        }
    }

private:
    using Places = std::map<std::uint32_t, std::uint32_t>;  ///< by gate

    std::uint32_t part_of(std::uint32_t slot) const { return slots_[slot][0].part; }

    bool is_signal(NetId net) const {
        return net != no_net && pads_on_[index(net)].size() > 1 && pads_on_[index(net)].size() <= most_pins_of_signal;
    }

    /// A part for the gates of each group: if possible the one that has most of them already. Those that a smaller
    /// package cannot take get none.
    Places house(const std::vector<Numbers>& groups, std::map<std::uint32_t, Numbers> vacant) const {
        std::vector<std::tuple<int, std::size_t, std::uint32_t>> claims;
        for (std::size_t k = 0; k < groups.size(); ++k) {
            std::map<std::uint32_t, int> present;
            for (const std::uint32_t gate : groups[k]) ++present[part_of(gate)];
            for (const auto& [part, count] : present) claims.emplace_back(-count, k, part);
        }
        std::sort(claims.begin(), claims.end());
        Places parts;
        const auto settle = [&](const Numbers& group, std::uint32_t part) {
            if (parts.contains(group[0]) || !vacant.contains(part)) return;
            const std::size_t room = vacant.extract(part).mapped().size();
            for (std::size_t k = 0; k < std::min(room, group.size()); ++k) parts[group[k]] = part;
        };
        for (const auto& [rank, group, part] : claims) settle(groups[group], part);
        for (const Numbers& group : groups)
            if (!vacant.empty()) settle(group, vacant.begin()->first);
        return parts;
    }

    /// A slot for every gate. As many as can stay where they are.
    Places fill(const Numbers& kind, const Places& parts, const std::map<std::uint32_t, Numbers>& packages) const {
        Places slots;
        std::set<std::uint32_t> vacant(kind.begin(), kind.end());
        const auto offer = [&](std::uint32_t gate, std::uint32_t slot) {
            if (!slots.contains(gate) && vacant.erase(slot) > 0) slots[gate] = slot;
        };
        for (const auto& [gate, part] : parts)
            if (part == part_of(gate)) offer(gate, gate);
        for (const auto& [gate, part] : parts)
            for (const std::uint32_t slot : packages.at(part)) offer(gate, slot);
        for (const std::uint32_t gate : kind) offer(gate, gate);
        for (const std::uint32_t gate : kind)
            if (!vacant.empty()) offer(gate, *vacant.begin());
        return slots;
    }

    /// Mends what the affinity's ties left to chance: each gate tries the slots of its neighbours' packages. Returns
    /// how many more connections between parts there are, which is none or fewer. If it `drifts`, it also takes
    /// exchanges that save nothing, which may open others.
    int exchange(const GateGraph& graph, const std::map<std::uint32_t, Numbers>& packages, Places& slot_of,
                 bool drifts) {
        std::map<std::uint32_t, std::uint32_t> gate_in;
        for (const auto& [gate, slot] : slot_of) gate_in[slot] = gate;
        const auto swap = [&](std::uint32_t a, std::uint32_t b) {
            const int more = move(gate_in[a], a, b) + move(gate_in[b], b, a);
            std::swap(slot_of[gate_in[a]], slot_of[gate_in[b]]);
            std::swap(gate_in[a], gate_in[b]);
            return more;
        };
        int total = 0;
        for (const auto& [gate, present] : slot_of) {
            for (const auto& [neighbour, count] : graph.first_order(gate)) {
                if (!slot_of.contains(neighbour)) continue;
                for (const std::uint32_t slot : packages.at(part_of(slot_of[neighbour]))) {
                    const std::uint32_t own = present;
                    if (part_of(own) == part_of(slot)) break;
                    const int more = swap(own, slot);
                    total += more < 0 || (drifts && more == 0) ? more : more + swap(own, slot);
                }
            }
        }
        return total;
    }

    /// Returns how many more connections between parts there are.
    int move(std::uint32_t gate, std::uint32_t from, std::uint32_t to) {
        int more = 0;
        for (const NetId net : nets_[gate]) {
            if (net == no_net) continue;
            if (--parts_on_[index(net)][part_of(from)] == 0) --more;
            if (parts_on_[index(net)][part_of(to)]++ == 0) ++more;
        }
        return more;
    }

    Assembly& assembly_;
    std::vector<std::vector<PinRef>> pads_on_;            ///< by net, at the start
    std::vector<std::map<std::uint32_t, int>> parts_on_;  ///< by net: its pads on each part
    std::vector<Slot> slots_;
    std::vector<std::vector<NetId>> nets_;  ///< by gate, pad for pad
};

}  // namespace

void pack_gates(Assembly& assembly) {
    const Freedom freedom = freedom_of(assembly);
    if (freedom.gates.empty()) return;
    Packing packing(assembly, freedom);
    const GateGraph graph = packing.graph();
    std::uint32_t first = 0;
    for (const LikeSlots& like : freedom.gates) {
        Numbers kind(like.size());
        std::iota(kind.begin(), kind.end(), first);
        first += static_cast<std::uint32_t>(like.size());
        packing.pack(graph, kind);
    }
}

}  // namespace weft::placing

#include "place/assign/freedom.h"

#include <algorithm>
#include <map>
#include <optional>
#include <string_view>
#include <tuple>
#include <utility>

#include "kernels/graphs/disjoint_sets.h"

namespace weft::placing {
namespace {

/// A pin of the schematic.
struct LogicPin {
    Slot pads;
    NetId net = no_net;
    bool is_fixed = false;
    std::vector<std::uint32_t> gates{};
    std::optional<std::uint32_t> pool{};  ///< pools that overlap are one
};

/// Gates may change places if they agree in all of this.
struct GateKind {
    std::string_view family;
    std::optional<std::uint32_t> home;  ///< the part that it cannot leave
    std::vector<std::pair<std::string_view, NetId>> supply;
    /// For each pin: its pads or 0 if it is shared, the net if it is shared, and the first pin that it can swap with.
    std::vector<std::tuple<std::size_t, NetId, std::size_t>> pins;

    friend auto operator<=>(const GateKind&, const GateKind&) = default;
};

template <class Kind>
std::vector<LikeSlots> with_a_choice(std::map<Kind, LikeSlots> by_kind) {
    std::vector<LikeSlots> kept;
    for (auto& [kind, slots] : by_kind)
        if (slots.size() > 1) kept.push_back(std::move(slots));
    return kept;
}

class Schematic {
public:
    explicit Schematic(const Assembly& assembly) : assembly_(assembly), pins_on_net_(assembly.nets.size()) {
        for (std::uint32_t part = 0; part < assembly.parts.size(); ++part) add_pins(part);
        first_pin_.push_back(pins_.size());
        for (std::uint32_t k = 0; k < assembly.gates.size(); ++k)
            for (const std::uint32_t pad : assembly.gates[k].pins)
                pins_[number({assembly.gates[k].part, pad})].gates.push_back(k);
        join_pools();
    }

    std::vector<LikeSlots> like_pins() const {
        std::map<std::pair<std::uint32_t, std::size_t>, LikeSlots> by_kind;
        for (const LogicPin& pin : pins_)
            if (pin.pool && !pin.is_fixed && pin.gates.size() < 2)
                by_kind[{*pin.pool, pin.pads.size()}].push_back(pin.pads);
        return with_a_choice(std::move(by_kind));
    }

    std::vector<LikeSlots> like_gates() const {
        // A pool that reaches out of a gate would carry nets into it that belong to no gate of the family.
        std::vector<bool> is_open(assembly_.gates.size());
        std::vector<bool> pool_is_mixed(pins_.size());
        for (const LogicPin& pin : pins_)
            if (pin.pool && pin.gates != pins_[*pin.pool].gates) pool_is_mixed[*pin.pool] = true;
        for (const LogicPin& pin : pins_)
            if (pin.pool && pool_is_mixed[*pin.pool])
                for (const std::uint32_t gate : pin.gates) is_open[gate] = true;

        std::map<GateKind, LikeSlots> by_kind;
        for (std::size_t k = 0; k < assembly_.gates.size(); ++k)
            if (!is_open[k]) add_gate(assembly_.gates[k], by_kind);
        return with_a_choice(std::move(by_kind));
    }

private:
    std::uint32_t number(PinRef pad) const { return pin_of_pad_[pad.part][pad.pin]; }

    void add_pins(std::uint32_t part_number) {
        const Part& part = assembly_.parts[part_number];
        first_pin_.push_back(pins_.size());
        std::vector<std::uint32_t>& numbers = pin_of_pad_.emplace_back();
        std::map<std::string_view, std::uint32_t> by_name;
        for (std::uint32_t k = 0; k < part.pins.size(); ++k) {
            const Terminal& pad = part.pins[k];
            const auto next = static_cast<std::uint32_t>(pins_.size());
            numbers.push_back(pad.name.empty() ? next : by_name.emplace(pad.name, next).first->second);
            if (numbers.back() == next) {
                pins_.push_back({{}, pad.net});
                if (pad.net != no_net) ++pins_on_net_[index(pad.net)];
            }
            LogicPin& pin = pins_[numbers.back()];
            pin.pads.push_back({part_number, k});
            pin.is_fixed = pin.is_fixed || pad.net != pin.net || part.hold == Hold::wired ||
                           (pad.net != no_net && assembly_.nets[index(pad.net)].keeps_pins);
        }
    }

    void join_pools() {
        DisjointSets joined(pins_.size());
        for (const PinPool& pool : assembly_.pools)
            for (const PinRef pad : pool) joined.join(number(pad), number(pool[0]));
        for (const PinPool& pool : assembly_.pools)
            for (const PinRef pad : pool) pins_[number(pad)].pool = joined.find(number(pad));
    }

    /// The pins outside the gates may bear on any of them, so all count as the supply.
    void add_supply(std::uint32_t part, GateKind& kind) const {
        for (std::size_t k = first_pin_[part]; k < first_pin_[part + 1]; ++k) {
            const LogicPin& pin = pins_[k];
            if (!pin.gates.empty()) continue;
            if (pin.pool) kind.home = part;
            if (pin.net != no_net && pins_on_net_[index(pin.net)] > 1)
                kind.supply.emplace_back(assembly_.pin(pin.pads[0]).name, pin.net);
        }
        std::sort(kind.supply.begin(), kind.supply.end());
    }

    void add_gate(const Gate& gate, std::map<GateKind, LikeSlots>& by_kind) const {
        GateKind kind{gate.family, {}, {}, {}};
        if (gate.stays_in_part) kind.home = gate.part;
        add_supply(gate.part, kind);
        Slot slot;
        for (std::size_t k = 0; k < gate.pins.size(); ++k) {
            const LogicPin& pin = pins_[number({gate.part, gate.pins[k]})];
            std::size_t first = pin.pool ? 0 : k;
            while (pins_[number({gate.part, gate.pins[first]})].pool != pin.pool) ++first;
            if (pin.gates.size() > 1) {
                kind.pins.emplace_back(0, pin.net, first);
                continue;
            }
            if (pin.is_fixed) return;
            kind.pins.emplace_back(pin.pads.size(), no_net, first);
            slot.insert(slot.end(), pin.pads.begin(), pin.pads.end());
        }
        if (!slot.empty()) by_kind[std::move(kind)].push_back(std::move(slot));
    }

    const Assembly& assembly_;
    std::vector<LogicPin> pins_;
    std::vector<std::size_t> first_pin_;                  ///< by part, and one past the last
    std::vector<std::vector<std::uint32_t>> pin_of_pad_;  ///< by part
    std::vector<std::uint32_t> pins_on_net_;
};

}  // namespace

Freedom freedom_of(const Assembly& assembly) {
    if (assembly.gates.empty() && assembly.pools.empty()) return {};
    const Schematic schematic(assembly);
    return {schematic.like_gates(), schematic.like_pins()};
}

}  // namespace weft::placing

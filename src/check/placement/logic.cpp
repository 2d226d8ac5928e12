#include "check/placement/logic.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <utility>

namespace weft::placing {
namespace {

bool has_same_form(const Assembly& a, const Assembly& b) {
    const auto same_name = [](const auto& p, const auto& q) { return p.name == q.name; };
    const auto is_known = [&](const Terminal& pad) { return pad.net == no_net || index(pad.net) < b.nets.size(); };
    return std::ranges::equal(a.nets, b.nets, same_name) &&
           std::ranges::equal(a.parts, b.parts, [&](const Part& p, const Part& q) {
               return p.name == q.name && std::ranges::equal(p.pins, q.pins, same_name) &&
                      std::ranges::all_of(q.pins, is_known);
           });
}

/// All that bears on what a gate does. The circuit is the same if it has each of these as often as before.
struct Function {
    std::string_view family;
    std::optional<std::uint32_t> part;  ///< if it must stay there
    std::set<std::pair<std::string_view, NetId>> supply;
    std::multiset<std::pair<std::size_t, NetId>> roles;  ///< pins of a pool have one role

    friend auto operator<=>(const Function&, const Function&) = default;
};

/// A pin is known by its first pad.
class Prover {
public:
    Prover(const Assembly& before, const Assembly& after) : before_(before), after_(after) {
        for (const Part& part : before.parts) {
            std::map<std::string_view, std::uint32_t> first;
            std::vector<std::uint32_t>& firsts = first_pad_.emplace_back();
            for (std::uint32_t k = 0; k < part.pins.size(); ++k) {
                const Terminal& pad = part.pins[k];
                firsts.push_back(pad.name.empty() ? k : first.emplace(pad.name, k).first->second);
                if (firsts.back() == k) ++pins_on_[pad.net];
            }
        }
        for (std::uint32_t gate = 0; gate < before.gates.size(); ++gate)
            for (const std::uint32_t pad : before.gates[gate].pins)
                gates_of_[pin_of({before.gates[gate].part, pad})].insert(gate);
        for (const PinPool& pool : before.pools) add_pool(pool);
    }

    LogicProof prove() && {
        const std::set<std::uint32_t> broken_up = check_pools();
        check_pads(broken_up);
        match_gates(broken_up);
        return std::move(proof_);
    }

private:
    PinRef pin_of(PinRef pad) const { return {pad.part, first_pad_[pad.part][pad.pin]}; }

    const std::set<std::uint32_t>& gates_of(PinRef pin) const {
        static const std::set<std::uint32_t> none;
        const auto found = gates_of_.find(pin);
        return found == gates_of_.end() ? none : found->second;
    }

    void add_pool(const PinPool& pads) {
        const std::size_t number = pools_.size();
        pools_.emplace_back();
        for (const PinRef pad : pads) {
            const auto [entry, is_new] = pool_of_.emplace(pin_of(pad), number);
            if (is_new) pools_[number].push_back(entry->first);
            if (entry->second == number) continue;
            for (const PinRef pin : std::exchange(pools_[entry->second], {})) {
                pool_of_[pin] = number;
                pools_[number].push_back(pin);
            }
        }
    }

    void fail(PinRef pad, std::string_view cause) {
        proof_.faults.push_back(
            fmt::format("pin {} of {} {}", before_.pin(pad).name, before_.parts[pad.part].name, cause));
    }

    /// A pool within gates is judged with them. Any other must keep its nets, and the gates that it reaches into
    /// cannot move: those are returned.
    std::set<std::uint32_t> check_pools() {
        std::set<std::uint32_t> broken_up;
        for (const PinPool& pool : pools_)
            if (std::ranges::any_of(pool, [&](PinRef pin) { return gates_of(pin) != gates_of(pool[0]); }))
                for (const PinRef pin : pool) broken_up.insert(gates_of(pin).begin(), gates_of(pin).end());
        for (const PinPool& pool : pools_) {
            if (pool.empty() || moves_with_gate(pool[0], broken_up)) continue;
            std::map<NetId, int> left;
            for (const PinRef pin : pool) ++left[before_.pin(pin).net];
            for (const PinRef pin : pool)
                if (--left[after_.pin(pin).net] < 0) fail(pin, "has a net that no equivalent pin gave up");
        }
        return broken_up;
    }

    bool moves_with_gate(PinRef pin, const std::set<std::uint32_t>& broken_up) const {
        return !gates_of(pin).empty() &&
               std::ranges::none_of(gates_of(pin), [&](std::uint32_t gate) { return broken_up.contains(gate); });
    }

    void check_pads(const std::set<std::uint32_t>& broken_up) {
        const auto keeps_pins = [&](NetId net) { return net != no_net && before_.nets[index(net)].keeps_pins; };
        for (std::uint32_t part = 0; part < before_.parts.size(); ++part) {
            for (std::uint32_t k = 0; k < before_.parts[part].pins.size(); ++k) {
                const PinRef pad{part, k};
                const PinRef pin = pin_of(pad);
                const NetId was = before_.pin(pad).net;
                const NetId is = after_.pin(pad).net;
                if (was == is && before_.pin(pin).net == after_.pin(pin).net) continue;
                if (was != before_.pin(pin).net || is != after_.pin(pin).net)
                    fail(pad, "has pads that did not change nets together");
                else if (before_.parts[part].hold == Hold::wired)
                    fail(pad, "has another net, but the part is wired already");
                else if (keeps_pins(was) || keeps_pins(is))
                    fail(pad, "joins or leaves a net that must keep its pins");
                else if (!pool_of_.contains(pin) && !moves_with_gate(pin, broken_up))
                    fail(pad, "has another net, but is equivalent to no other pin");
            }
        }
    }

    Function function_of(const Gate& gate, const Assembly& state) const {
        Function function{gate.family, gate.stays_in_part ? std::optional(gate.part) : std::nullopt, {}, {}};
        for (std::uint32_t k = 0; k < before_.parts[gate.part].pins.size(); ++k) {
            const PinRef pin{gate.part, k};
            if (pin_of(pin) != pin || gates_of_.contains(pin)) continue;
            const Terminal& pad = before_.pin(pin);
            if (pool_of_.contains(pin)) function.part = gate.part;
            if (pad.net != no_net && pins_on_.at(pad.net) > 1) function.supply.emplace(pad.name, pad.net);
        }
        std::map<std::size_t, std::size_t> role_of_pool;
        for (std::size_t k = 0; k < gate.pins.size(); ++k) {
            const PinRef pin = pin_of({gate.part, gate.pins[k]});
            const auto pool = pool_of_.find(pin);
            function.roles.emplace(pool == pool_of_.end() ? k : role_of_pool.emplace(pool->second, k).first->second,
                                   state.pin(pin).net);
        }
        return function;
    }

    void match_gates(const std::set<std::uint32_t>& broken_up) {
        proof_.gate_was.resize(before_.gates.size());
        std::iota(proof_.gate_was.begin(), proof_.gate_was.end(), 0U);
        std::multimap<Function, std::uint32_t> gone;
        std::vector<std::pair<Function, std::uint32_t>> come;
        for (std::uint32_t k = 0; k < before_.gates.size(); ++k) {
            if (broken_up.contains(k)) continue;
            Function was = function_of(before_.gates[k], before_);
            Function is = function_of(before_.gates[k], after_);
            if (was == is) continue;
            gone.emplace(std::move(was), k);
            come.emplace_back(std::move(is), k);
        }
        for (const auto& [function, k] : come) {
            const auto origin = gone.lower_bound(function);
            if (origin == gone.end() || origin->first != function)
                fail({before_.gates[k].part, before_.gates[k].pins[0]}, "is in a gate that the circuit did not have");
            else
                proof_.gate_was[k] = gone.extract(origin).mapped();
        }
    }

    const Assembly& before_;
    const Assembly& after_;
    std::vector<std::vector<std::uint32_t>> first_pad_;  ///< by part and pad
    std::map<NetId, std::size_t> pins_on_;
    std::map<PinRef, std::set<std::uint32_t>> gates_of_;
    std::vector<PinPool> pools_;  ///< those that overlapped are one
    std::map<PinRef, std::size_t> pool_of_;
    LogicProof proof_;
};

}  // namespace

LogicProof prove_same_logic(const Assembly& before, const Assembly& after) {
    if (!has_same_form(before, after)) return {{"the parts, pins or nets are not the same"}, {}};
    return Prover(before, after).prove();
}

}  // namespace weft::placing

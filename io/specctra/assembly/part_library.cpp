#include "io/specctra/assembly/part_library.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "io/error.h"

namespace weft::pcb::specctra {
namespace {

using placing::Assembly;
using placing::Part;
using Parts = std::vector<std::uint32_t>;
template <class Value>
using ByName = std::map<std::string_view, Value>;

/// Each time counts, as one word can stand for many parts.
constexpr std::size_t most_mapped = 4'000'000;

/// A gate or a subgate.
struct Unit {
    double swap_code = 0;
    ByName<std::uint32_t> pins;                         ///< by their name within the unit
    std::map<double, std::set<std::uint32_t>> pools{};  ///< by swap code
};

struct LibraryGate {
    Unit whole;
    ByName<Unit> subgates;  ///< pins that are in none are in one without a name
};

class PartLibrary {
public:
    PartLibrary(const Source& source, Assembly& assembly) : source_(source), assembly_(assembly) {
        for (std::uint32_t k = 0; k < assembly.parts.size(); ++k) {
            components_[assembly.parts[k].name].push_back(k);
            images_[assembly.parts[k].footprint].push_back(k);
        }
        for (const Node* placement : source.root().all("placement"))
            for (const Node* component : placement->all("component"))
                for (const Node* place : component->all("place")) places_[name_of(*place)] = place;
    }

    void read(const Node& library) {
        for (const Node* mapping : library.all("physical_part_mapping"))
            for (const std::uint32_t part : parts_of(*mapping)) physical_[name_of(*mapping)].push_back(part);
        std::map<std::uint32_t, const Node*> mapping_of;
        for (const Node* mapping : library.all("logical_part_mapping"))
            for (const std::uint32_t part : parts_of(*mapping))
                if (name_of(*mapping_of.emplace(part, mapping).first->second) != name_of(*mapping))
                    source_.fail(*mapping, fmt::format("part {} has a logical part already", quoted_name(part)));
        ByName<const Node*> tables;
        for (const Node* table : library.all("logical_part")) tables[name_of(*table)] = table;
        for (const auto& [part, mapping] : mapping_of) {
            if (const auto table = tables.find(name_of(*mapping)); table != tables.end())
                add_part(part, table->first, gates_of(*table->second, part));
            else if (!library.one("directory"))  // whose files are not read
                source_.fail(*mapping, fmt::format("part {} is mapped to the unknown logical part {}",
                                                   quoted_name(part), in_quotes(name_of(*mapping))));
        }
    }

private:
    std::string_view name_of(const Node& node) const { return source_.word(node, 0, "a name").text; }
    std::string quoted_name(std::uint32_t part) const { return in_quotes(assembly_.parts[part].name); }

    Parts parts_of(const Node& mapping) {
        Parts parts;
        for (const Node& list : mapping.children) {
            const bool is_component = list.is("component", "comp");
            if (!is_component && !list.is("image", "physical")) continue;
            const ByName<Parts>& known = is_component ? components_ : list.is("image") ? images_ : physical_;
            for (const Word& word : list.words) {
                if (const auto found = known.find(word.text); found != known.end())
                    parts.insert(parts.end(), found->second.begin(), found->second.end());
                else if (is_component)
                    source_.fail(list, "the part library names the unknown part " + in_quotes(word.text));
                if (mapped_ + parts.size() > most_mapped)
                    source_.fail(list, fmt::format("the part library maps more than {} parts", most_mapped));
            }
        }
        mapped_ += parts.size();
        return parts;
    }

    ByName<LibraryGate> gates_of(const Node& table, std::uint32_t part) const {
        constexpr double power_pin = 2;
        const std::vector<placing::Terminal>& pads = assembly_.parts[part].pins;
        ByName<LibraryGate> gates;
        for (const Node* row : table.all("pin")) {
            const auto pad = std::ranges::find(pads, name_of(*row), &placing::Terminal::name);
            if (pad == pads.end())
                source_.fail(*row, fmt::format("part {} has no pin {}", quoted_name(part), in_quotes(name_of(*row))));
            if (source_.number(*row, 1, "the pin's type") == power_pin) continue;
            const auto pin = static_cast<std::uint32_t>(pad - pads.begin());
            const auto add_to = [&](Unit& unit, std::size_t first_word) {
                const double code = source_.number(*row, first_word, "a swap code");
                const std::string_view role = source_.word(*row, first_word + 1, "the pin's name in its gate").text;
                if ((!unit.pins.empty() && unit.swap_code != code) || unit.pins.emplace(role, pin).first->second != pin)
                    source_.fail(*row, fmt::format("this pin of part {} contradicts an earlier one of its gate",
                                                   quoted_name(part)));
                unit.swap_code = code;
            };
            LibraryGate& gate = gates[source_.word(*row, 2, "a gate").text];
            add_to(gate.whole, 3);
            const bool has_subgate = row->words.size() > 6;
            Unit& subgate = gate.subgates[has_subgate ? row->words[6].text : ""];
            if (has_subgate) add_to(subgate, 7);
            subgate.pools[source_.number(*row, 5, "the pin's swap code")].insert(pin);
        }
        return gates;
    }

    bool is_locked(std::uint32_t part, std::string_view what) const {
        const auto place = places_.find(assembly_.parts[part].name);
        if (place == places_.end()) return false;
        return std::ranges::any_of(place->second->all("lock_type"), [&](const Node* lock) {
            return std::ranges::any_of(lock->words, [&](const Word& word) { return lower_case(word.text) == what; });
        });
    }

    /// Units match pin for pin only if their pins have the same names, so these are part of the family.
    static placing::Gate gate_of(std::uint32_t part, const Unit& unit, std::string_view kind, bool stays_in_part) {
        placing::Gate gate{part, fmt::format("{}/{}", kind, unit.swap_code), {}, stays_in_part};
        for (const auto& [role, pin] : unit.pins) {
            gate.family += fmt::format("{}{}", gate.pins.empty() ? ':' : ',', role);
            gate.pins.push_back(pin);
        }
        return gate;
    }

    /// A swap code holds within its logical part only: nothing promises that an AND's differs from a NAND's.
    ///
    /// The model has no gates within gates. Where a part is one gate, its subgates are the ones worth having.
    void add_part(std::uint32_t part, std::string_view logical_part, const ByName<LibraryGate>& gates) {
        std::vector<placing::Gate> movable;
        std::set<std::uint32_t> fixed_pins;
        const auto add = [&](const Unit& unit, std::string_view kind, bool is_subgate) {
            if (unit.swap_code > 0 && !is_locked(part, is_subgate ? "subgate" : "gate"))
                movable.push_back(gate_of(part, unit, kind, is_subgate));
            else
                for (const auto& [role, pin] : unit.pins) fixed_pins.insert(pin);
        };
        for (const auto& [name, gate] : gates) {
            const bool splits =
                !is_locked(part, "subgate") && (gates.size() == 1 || gate.whole.swap_code <= 0) &&
                std::ranges::count_if(gate.subgates, [](const auto& each) { return each.second.swap_code > 0; }) > 1;
            if (splits)
                for (const auto& each : gate.subgates) add(each.second, fmt::format("{}/{}", logical_part, name), true);
            else
                add(gate.whole, logical_part, false);
        }
        // The model knows nothing of the gates that stay, and would take a pin that they share away from them.
        const auto shares_fixed_pin = [&](const placing::Gate& gate) {
            return std::ranges::any_of(gate.pins, [&](std::uint32_t pin) { return fixed_pins.contains(pin); });
        };
        if (std::ranges::none_of(movable, shares_fixed_pin))
            assembly_.gates.insert(assembly_.gates.end(), movable.begin(), movable.end());
        if (!is_locked(part, "pin")) add_pools(part, gates);
    }

    /// A pin that serves several units is like another in one of them only, so it stays out.
    void add_pools(std::uint32_t part, const ByName<LibraryGate>& gates) {
        std::map<std::uint32_t, int> uses;
        std::vector<const std::set<std::uint32_t>*> pools;
        for (const auto& gate : gates) {
            for (const auto& subgate : gate.second.subgates) {
                for (const auto& [code, pins] : subgate.second.pools) {
                    for (const std::uint32_t pin : pins) ++uses[pin];
                    if (code > 0) pools.push_back(&pins);
                }
            }
        }
        for (const std::set<std::uint32_t>* pins : pools) {
            placing::PinPool pool;
            for (const std::uint32_t pin : *pins)
                if (uses[pin] == 1) pool.push_back({part, pin});
            if (pool.size() > 1) assembly_.pools.push_back(std::move(pool));
        }
    }

    const Source& source_;
    Assembly& assembly_;
    ByName<Parts> components_;
    ByName<Parts> images_;
    ByName<Parts> physical_;
    ByName<const Node*> places_;
    std::size_t mapped_ = 0;
};

}  // namespace

void read_part_library(const Source& source, Assembly& assembly) {
    if (const Node& library = source.root().one("part_library")) PartLibrary(source, assembly).read(library);
}

}  // namespace weft::pcb::specctra

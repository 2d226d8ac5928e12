#include "io/swaps/swaps.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <string_view>
#include <vector>

namespace weft::placing {
namespace {

/// Quoted as in a rules file, unless it is plainly one word. A control code would break the line, so it is spelt out.
std::string word_for(std::string_view name) {
    const auto is_plain = [](unsigned char c) { return c > ' ' && c != '"' && c != '#'; };
    if (!name.empty() && name != "-" && std::all_of(name.begin(), name.end(), is_plain)) return std::string(name);
    std::string word = "\"";
    for (const char c : name) {
        if (static_cast<unsigned char>(c) < ' ')
            word += fmt::format("\\x{:02x}", static_cast<int>(c));
        else
            word.append(c == '"' ? 2 : 1, c);
    }
    return word + '"';
}

std::string net_of(const Assembly& assembly, PinRef pad) {
    const NetId net = assembly.pin(pad).net;
    return net == no_net ? "-" : word_for(assembly.nets[index(net)].name);
}

std::string place_of(const Assembly& assembly, const Gate& gate) {
    const Part& part = assembly.parts[gate.part];
    std::string text = word_for(part.name);
    for (const std::uint32_t pin : gate.pins) text += ' ' + word_for(part.pins[pin].name);
    return text;
}

std::vector<PinRef> changed_pins(const Assembly& before, const Assembly& after) {
    std::vector<PinRef> changed;
    for (std::uint32_t part = 0; part < before.parts.size(); ++part) {
        std::set<std::string_view> listed;
        for (std::uint32_t k = 0; k < before.parts[part].pins.size(); ++k) {
            const Terminal& pad = before.pin({part, k});
            if (pad.net != after.pin({part, k}).net && (listed.insert(pad.name).second || pad.name.empty()))
                changed.push_back({part, k});
        }
    }
    return changed;
}

}  // namespace

std::size_t count_changed_pins(const Assembly& before, const Assembly& after) {
    return changed_pins(before, after).size();
}

std::string format_swaps(const Assembly& before, const Assembly& after, std::span<const std::uint32_t> gate_was) {
    std::string text = "swaps 1\n";
    for (std::size_t k = 0; k < gate_was.size(); ++k)
        if (gate_was[k] != k)
            text += fmt::format("gate {} was {} is {}\n", word_for(before.gates[k].family),
                                place_of(before, before.gates[gate_was[k]]), place_of(before, before.gates[k]));
    for (const PinRef pin : changed_pins(before, after))
        text += fmt::format("pin {} {} was {} is {}\n", word_for(before.parts[pin.part].name),
                            word_for(before.pin(pin).name), net_of(before, pin), net_of(after, pin));
    return text;
}

}  // namespace weft::placing

#pragma once

#include <algorithm>
#include <sstream>
#include <string>
#include <vector>

#include "io/rules/part_rules.h"
#include "model/assembly/assembly.h"

namespace weft::placing {

/// Builds a small assembly. A part's pins are "1", "2" and so on, a millimetre apart in x.
struct GateSample {
    Assembly assembly{};

    /// "-" stands for none.
    NetId net(const std::string& name) {
        if (name == "-") return no_net;
        const auto at = std::ranges::find(assembly.nets, name, &Signal::name) - assembly.nets.begin();
        if (at == std::ssize(assembly.nets)) assembly.nets.push_back({name});
        return NetId{static_cast<std::uint32_t>(at)};
    }

    /// `nets` has a word for each pin. The place is in millimetres.
    Part& add(const std::string& name, const std::string& nets, Vec at = {}) {
        Part part{.name = name, .pose = {{at.x * millimetre, at.y * millimetre}}};
        std::istringstream words(nets);
        for (std::string word; words >> word;)
            part.pins.push_back(
                {std::to_string(part.pins.size() + 1), {std::ssize(part.pins) * millimetre, 0}, net(word)});
        return assembly.parts.emplace_back(part);
    }

    Assembly with(const std::string& rules) const {
        Assembly ruled = assembly;
        apply_part_rules("rules 1\n" + rules, "r", ruled);
        return ruled;
    }
};

/// In the form that `GateSample::add` takes.
inline std::string nets_of(const Assembly& assembly, std::size_t part) {
    std::string text;
    for (const Terminal& pad : assembly.parts[part].pins)
        text += (text.empty() ? "" : " ") + (pad.net == no_net ? "-" : assembly.nets[index(pad.net)].name);
    return text;
}

}  // namespace weft::placing

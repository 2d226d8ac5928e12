#include <map>
#include <stdexcept>
#include <vector>

#include "io/specctra/assembly/assembly.h"
#include "io/specctra/assembly/design_text.h"
#include "io/specctra/session/moves.h"
#include "model/board/wirings.h"

namespace weft::pcb {
namespace {

using placing::Assembly;
using placing::Part;

/// Pairs each pin that a net has lost with one that it has gained.
specctra::PinMap swaps_between(const Assembly& before, const Assembly& after) {
    std::map<std::string, std::pair<NetId, NetId>> changes;
    for (std::size_t k = 0; k < before.parts.size(); ++k) {
        const Part& part = before.parts[k];
        for (std::size_t pin = 0; pin < part.pins.size(); ++pin)
            if (const NetId net = after.parts.at(k).pins.at(pin).net; net != part.pins[pin].net)
                changes[part.name + "-" + part.pins[pin].name] = {part.pins[pin].net, net};
    }
    std::map<NetId, std::vector<std::string>> lost;
    std::map<NetId, std::vector<std::string>> gained;
    for (const auto& [pin, nets] : changes) {
        lost[nets.first].push_back(pin);
        gained[nets.second].push_back(pin);
    }
    specctra::PinMap names;
    for (const auto& [net, pins] : lost) {
        if (gained[net].size() != pins.size()) throw std::logic_error("the placer changed a net's number of pins");
        if (net == no_net) continue;
        for (std::size_t k = 0; k < pins.size(); ++k) names[pins[k]] = gained[net][k];
    }
    return names;
}

}  // namespace

std::string format_placed_design(std::string_view text, std::string_view file_name, const Design& design,
                                 const Assembly& placed) {
    const Assembly before = read_specctra_assembly(text, file_name, design);
    specctra::DesignText file(text, file_name, design);
    for (std::size_t k = 0; k < before.parts.size(); ++k) {
        const Part& part = placed.parts.at(k);
        const bool is_new = before.parts[k].hold == placing::Hold::unplaced && part.hold != placing::Hold::unplaced;
        if (!is_new && part.pose == before.parts[k].pose) continue;
        const bool back = part.side == placing::back;
        file.move(file.list().parts[k],
                  {part.pose.at, back, back && file.list().turns_first ? -part.pose.degrees : part.pose.degrees});
    }
    file.rename_pins(swaps_between(before, placed));
    return file.changed();
}

std::string format_placed_session(std::string_view text, std::string_view file_name, const Design& design,
                                  const Assembly& placed) {
    const std::string changed = format_placed_design(text, file_name, design, placed);
    return format_session_with_moves(changed, file_name, parse_design(changed, file_name), {});
}

std::string format_wired_design(std::string_view text, std::string_view file_name, const Design& design,
                                const Wiring& added) {
    specctra::DesignText file(text, file_name, design);
    file.drop_loose_wiring();
    file.add_wiring(joined(unlocked(design.board.wiring), added), design);
    return file.changed();
}

std::string without_loose_wiring(std::string_view text, std::string_view file_name, const Design& design) {
    specctra::DesignText file(text, file_name, design);
    file.drop_loose_wiring();
    return file.changed();
}

}  // namespace weft::pcb

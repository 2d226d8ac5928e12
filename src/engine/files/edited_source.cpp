#include "engine/files/edited_source.h"

#include <unordered_map>

#include "engine/files/board_files.h"
#include "io/error.h"
#include "io/kicad/assembly/assembly.h"
#include "io/rules/rules.h"
#include "io/specctra/assembly/assembly.h"
#include "model/board/wirings.h"

namespace weft {

StoredBoard with_source(const StoredBoard& old, std::string text) {
    StoredBoard run = old;
    run.added = {};
    run.source.text = std::move(text);
    run.design = run.parse_source(pcb::IfUnmodelled::note);
    if (!run.rules.text.empty()) apply_rules(run.rules.text, run.rules.name, run.design.board);
    skip_classes(run);
    run.design.warnings = old.design.warnings;
    run.design.board.fill_memo = old.design.board.fill_memo;
    // A session may have brought vias that the design lacks.
    std::vector<pcb::Padstack>& stacks = run.design.board.padstacks;
    for (const pcb::Padstack& stack : old.design.board.padstacks)
        if (std::ranges::find(stacks, stack) == stacks.end()) stacks.push_back(stack);
    return run;
}

pcb::Wiring renumbered(pcb::Wiring wiring, const pcb::Board& from, const pcb::Board& to) {
    std::unordered_map<std::string_view, NetId> nets;
    for (std::uint32_t k = 0; k < to.nets.size(); ++k) nets.emplace(to.nets[k].name, NetId{k});
    const auto renumber = [&](NetId& net) {
        if (net == pcb::no_net) return;
        const auto found = nets.find(from.nets[index(net)].name);
        if (found == nets.end())
            throw InputError("net " + in_quotes(from.nets[index(net)].name), "it would be gone, but has wires");
        net = found->second;
    };
    for (pcb::Track& track : wiring.tracks) renumber(track.net);
    for (pcb::Via& via : wiring.vias) {
        renumber(via.net);
        via.padstack = std::ranges::find(to.padstacks, from.padstacks[via.padstack]) - to.padstacks.begin();
    }
    return wiring;
}

std::string without_unlocked_wiring(const StoredBoard& run) {
    const auto& [name, text] = run.source;
    if (run.is_package()) return text;
    return run.is_kicad() ? pcb::without_kicad_wiring(text, name) : without_loose_wiring(text, name, run.design);
}

StoredBoard with_source_up_to_date(const StoredBoard& run) {
    const pcb::Board& board = run.design.board;
    if (run.is_package()) return run;
    std::string text = run.is_kicad() ? without_lost_wiring(run.source.text, run.design) : without_unlocked_wiring(run);
    if (run.is_kicad() ? text == run.source.text : run.parse_source().board.wiring == board.wiring) return run;
    StoredBoard anew = with_source(run, std::move(text));
    // A session repeats all that is not locked anyway, so nothing is lost if that counts as added.
    anew.added =
        renumbered(run.is_kicad() ? run.added : joined(unlocked(board.wiring), run.added), board, anew.design.board);
    return anew;
}

}  // namespace weft

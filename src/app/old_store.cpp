#include "app/old_store.h"

#include <set>
#include <utility>

#include "app/checkpoint.h"
#include "io/error.h"
#include "io/rules/rules.h"

namespace weft {
namespace {

using PairGaps = std::set<std::pair<std::array<NetId, 2>, pcb::Nanometres>>;

/// A pair that has no wires yet can still be routed as the run asks.
PairGaps gaps_of_wired_pairs(const pcb::Board& board, const pcb::Wiring& wiring) {
    std::set<NetId> wired;
    for (const pcb::Track& track : wiring.tracks) wired.insert(track.net);
    PairGaps gaps;
    for (const pcb::DifferentialPair& pair : board.pairs)
        if (wired.contains(pair.nets[0]) || wired.contains(pair.nets[1])) gaps.emplace(pair.nets, pair.gap);
    return gaps;
}

}  // namespace

void vet_old_store(const RouteRequest& request, FileGuard& guard, const std::function<void()>& require_same_design) {
    std::error_code error;
    if (!std::filesystem::is_regular_file(request.store, error) || std::filesystem::is_empty(request.store, error))
        return;
    try {
        require_same_design();
        if (!holds_finished_run(request.store)) guard.disown(request.store);
    } catch (const InputError& refusal) {
        throw InputError(request.store,
                         refusal.cause() + "; it is not replaced, so remove it or give --store another name");
    }
}

bool was_routed_under_rules_of(const StoredBoard& run, const StoredBoard& stored) {
    if (stored.project.custom_rules.text != run.project.custom_rules.text) return false;
    // KiCad also rewrites a project for what bears on no wire.
    if (stored.project.settings.text != run.project.settings.text &&
        stored.design.board != run.parse_source(pcb::IfUnmodelled::note).board)
        return false;
    if (stored.rules.text == run.rules.text) return true;
    pcb::Board board = stored.design.board;
    if (!stored.rules.text.empty()) apply_rules(stored.rules.text, stored.rules.name, board);
    return gaps_of_wired_pairs(board, stored.added) == gaps_of_wired_pairs(run.design.board, stored.added);
}

}  // namespace weft

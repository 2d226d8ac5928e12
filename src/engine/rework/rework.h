#pragma once

#include "engine/design.h"
#include "engine/rework/workshop.h"
#include "engine/settings.h"
#include "model/selection.h"

namespace weft::engine::rework {

bool is_chosen(const pcb::Board& board, const pcb::Track& track, const CopperSelection& selection);
bool is_chosen(const pcb::Board& board, const pcb::Via& via, const CopperSelection& selection);

/// The nets that have a chosen pad or chosen wiring, and are not skipped.
Scope scope_of(const pcb::Board& board, const Wiring& all, const CopperSelection& selection);
Scope whole_scope(const pcb::Board& board, const Wiring& all);

/// Carries out a task other than `route` on the board's own wiring and the added one. What is new becomes added.
Log rework_board(pcb::Board& board, Wiring& added, Task task, const Scope& scope, const RouteOptions& options,
                 const RouteHooks& hooks);

/// Makes `all` the board's wiring: its own as far as it has that already, and else added.
void set_wiring(pcb::Board& board, Wiring& added, const Wiring& all);

/// Leaves alone the nets that have no chosen pin or wire, and locks the wires that are not chosen.
void confine(StoredModule& stored, const CopperSelection& selection);

/// Takes away a module's wires that are illegal and not locked.
void clear_for_repair(StoredModule& stored);

/// In open connections, then plane pairs, then length and vias.
bool is_better(const Module& module, const weft::Wiring& wires, const weft::Wiring& than, int via_worth);

}  // namespace weft::engine::rework

#pragma once

#include "check/board/check_board.h"
#include "engine/edit/document.h"

/// The router's work on a board that is being edited. Each takes the board without wiring, and returns all wiring.
namespace weft::view {

pcb::Wiring wiring_after(const Job& job, const pcb::Board& bare, const pcb::Wiring& wiring);

/// After parts have moved or pins have changed nets. The job, the check and the wiring are of the `old` board, which
/// may number its nets otherwise.
pcb::Wiring wiring_that_follows(const Job& job, const pcb::Board& old, const pcb::BoardCheck& was,
                                const pcb::Board& bare, const pcb::Wiring& wiring);

}  // namespace weft::view

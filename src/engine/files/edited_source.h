#pragma once

#include "io/store/board_store.h"

namespace weft {

/// The run with another text for its design, read anew under its rules. It has no added wiring.
StoredBoard with_source(const StoredBoard& old, std::string text);

/// For a board that was read anew, and may number its nets and padstacks otherwise. Throws InputError if a net is gone.
pcb::Wiring renumbered(pcb::Wiring wiring, const pcb::Board& from, const pcb::Board& to);

/// The text without the tracks and vias that are not locked.
std::string without_unlocked_wiring(const StoredBoard& run);

/// The same run, with a source that no longer has the wiring that its board has lost.
StoredBoard with_source_up_to_date(const StoredBoard& run);

}  // namespace weft

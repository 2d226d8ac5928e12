#pragma once

#include "route/board/rework/skein.h"

namespace weft::pcb {

/// Pushes lines and vias out of the way of those that have moved, and others out of theirs. Returns false if there is
/// no room; the skein is then of no use.
bool shove(Skein& skein);

/// Both leave fixed what they move, so that it pushes and is not pushed back.
void drag_joint(Skein& skein, std::size_t joint, Vec to);
/// The straight stretch that is nearest to `from` moves in parallel, until it runs through `to`.
void drag_line(Skein& skein, std::size_t line, Vec from, Vec to);

}  // namespace weft::pcb

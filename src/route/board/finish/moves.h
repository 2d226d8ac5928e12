#pragma once

#include "route/board/finish/draft.h"

namespace weft::pcb::finishing {

// Each of these changes the draft only where that is allowed and lowers its cost, and wakes the runs that it changes.

/// Pulls a run tight between its joints, and mends the way in which it leaves them.
void pull_tight(Draft& draft, RunId id);
/// Where any angle is allowed: pulls a run taut round what is in its way, and slides a via towards the straight line.
void pull_taut(Draft& draft, RunId id);
void slide_taut(Draft& draft, JointId id);
/// Gives a necked run its full width.
void widen(Draft& draft, RunId id);
/// Slides a via, a fork or the end of a neck, and its runs with it.
void slide_joint(Draft& draft, JointId id);
/// Takes all the runs of a via to one layer.
void remove_via(Draft& draft, JointId id);
/// Lets a run end on other copper of the same part of its net.
void reattach(Draft& draft, RunId id);

}  // namespace weft::pcb::finishing

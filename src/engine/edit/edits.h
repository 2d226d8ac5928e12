#pragma once

#include <vector>

#include "engine/edit/state.h"

/// The user's edits, for modules and boards alike. Each gives the next state, or throws `Refusal`. None leaves a
/// violation that was not there before, once it has been `settled`.
namespace weft::view {

Probe probe(const State& state, Stroke stroke);
State add_wire(const State& state, Stroke stroke);
State add_via(const State& state, Place at, double reach, std::int32_t net);
State drag_wire(const State& state, const Drag& drag);
State remove_wires(const State& state, const Selection& selection);
State set_lock(const State& state, const Selection& selection, bool is_locked);
/// Hands the document those locks of wires that only the state has, if it can hold them.
State with_locks_handed_over(const State& state);

// The wires follow in these two. A part turns about its middle.
State move_part(const State& state, std::uint32_t part, Place by, int turns);
State swap_pins(const State& state, Place a, Place b);
std::vector<Place> swap_partners(const Document& document, Place at);

/// Works on the nets that are selected, have a selected wire, or have an open connection in the region. With nothing
/// selected, on all that are not locked.
Job job_for(const State& state, const Selection& selection);

}  // namespace weft::view

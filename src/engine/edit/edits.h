#pragma once

#include <vector>

#include "engine/edit/state.h"

/// The user's edits, for modules and boards alike. None leaves a violation that was not there before: each gives the
/// next state, or throws `Refusal`.
namespace weft::view {

struct Selection {
    Keys wires{};
    std::vector<std::int32_t> nets{};
    std::vector<std::uint32_t> parts{};
    std::optional<Area> region{};

    bool is_empty() const { return wires.empty() && nets.empty() && parts.empty() && !region; }
};

State add_wire(const State& state, const Stroke& stroke);
State add_via(const State& state, Place at, double reach, std::int32_t net);
State remove_wires(const State& state, const Selection& selection);
State set_lock(const State& state, const Selection& selection, bool is_locked);

// These take away the wires that end on a pin that changes, or that are in its way.
State move_part(const State& state, std::uint32_t part, Place by, int turns);
State swap_pins(const State& state, Place a, Place b);
std::vector<Place> swap_partners(const Document& document, Place at);

/// The wires that are selected and not locked. With nothing selected, all that are not locked.
Keys loose_wires(const State& state, const Selection& selection);
/// The violations that `after` has and `before` has not.
std::vector<Finding> new_violations(const Scene& before, const Scene& after);

}  // namespace weft::view

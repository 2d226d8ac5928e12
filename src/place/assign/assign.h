#pragma once

#include "model/assembly/assembly.h"

/// Gate and pin assignment, as docs/method.md describes it. Nothing changes but `Terminal::net`.
namespace weft::placing {

/// Puts gates that belong together into one package, wherever the parts lie. A family keeps the packing that it has
/// unless the new one needs fewer connections between parts.
void pack_gates(Assembly& assembly);

/// Exchanges equivalent gates and pins to suit the places of the parts. The spanning trees together never grow, and
/// no net's grows beyond its limit.
void reassign(Assembly& assembly);

}  // namespace weft::placing

#pragma once

#include "engine/rework/workshop.h"

/// None of these moves locked copper.
namespace weft::engine::rework {

/// Takes away what breaks a rule or leads nowhere, and closes the gaps. Any wire that is not locked may be pushed
/// aside. Differential pairs get their coupling and skew back, or a warning names them.
Draft repair(Workshop& shop, const Scope& scope);

// These three give `from` back, in whole or in part, where they find nothing better.

Draft reroute(Workshop& shop, const Draft& from, const Scope& scope, bool is_brief = false);
/// Adds meanders, and reroutes the nets that have no room for them.
Draft tune(Workshop& shop, const Draft& from, const Scope& scope);
/// Leaves differential pairs alone, and nets with rings or arcs, or whose lengths matter.
Draft tidy(Workshop& shop, const Draft& from, const Scope& scope);

}  // namespace weft::engine::rework

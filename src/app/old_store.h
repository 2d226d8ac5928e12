#pragma once

#include <functional>

#include "app/route_command.h"
#include "io/file_guard.h"
#include "io/store/board_store.h"

namespace weft {

/// For a run that starts afresh although `--store` names a file. The result of a run that ended may be replaced; other
/// work on the design is left for the guard to set aside. Throws InputError if `require_same_design` does.
void vet_old_store(const RouteRequest& request, FileGuard& guard, const std::function<void()>& require_same_design);

/// Whether the stored wires have the widths, gaps and clearances that the run asks for. The checker cannot tell, as
/// these may be wishes rather than limits. `stored` is as it was read, and of the same design.
bool was_routed_under_rules_of(const StoredBoard& run, const StoredBoard& stored);

}  // namespace weft

#pragma once

#include <span>
#include <vector>

#include "check/module/check.h"
#include "check/module/trace.h"

namespace weft::checking {

/// The wires that break `Module::rules`. Of several that do so together, the later ones are at fault.
std::vector<Violation> check_module_rules(const Module& module, const Wiring& wiring, std::span<const Trace> traces);

}  // namespace weft::checking

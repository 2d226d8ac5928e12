#pragma once

#include <string>
#include <string_view>

#include "model/module/module.h"
#include "model/module/wiring.h"

namespace weft {

/// Reads the bytes of a .wires file, or throws InputError. `file_name` is only for messages.
/// Whether the wires are legal is for the checker to say: their corners may lie anywhere, and a wire whose net the
/// module lacks gets the first id past the module's nets.
Wiring parse_wiring(std::string_view text, std::string_view file_name, const Module& module);

/// Throws std::out_of_range for a wire whose net the module lacks.
std::string format_wiring(const Module& module, const Wiring& wiring);

}  // namespace weft

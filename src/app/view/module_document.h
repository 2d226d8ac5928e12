#pragma once

#include "app/design_files.h"
#include "app/view/document.h"

namespace weft::view {

/// After the name of saved wires, for the module whose chips or pins have moved.
inline constexpr const char* moved_module_extension = ".mcm";

DocumentPtr open_module(Input input, const std::string& routes, const std::string& rules);

}  // namespace weft::view

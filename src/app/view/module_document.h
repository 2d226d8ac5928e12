#pragma once

#include "app/design_files.h"
#include "app/view/document.h"

namespace weft::view {

DocumentPtr open_module(Input input, const std::string& routes, const std::string& rules);

}  // namespace weft::view

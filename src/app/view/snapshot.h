#pragma once

#include <string>

#include "app/view/keeper.h"

namespace weft::view {

/// A page that shows the design and its report, and needs nothing else. Throws InputError.
std::string snapshot_page(const Files& files);

}  // namespace weft::view

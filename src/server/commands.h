#pragma once

#include "shell/console.h"

namespace weft {

Action declare_view(CLI::App& command);

}  // namespace weft

#pragma once

#include "shell/console.h"

namespace weft {

Action declare_batch(CLI::App& command);
Action declare_compare(CLI::App& command);

}  // namespace weft

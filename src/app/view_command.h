#pragma once

#include <cstdint>
#include <string>

#include "app/console.h"

namespace weft {

/// An empty path stands for a file that was not given.
struct ViewRequest {
    std::string input;
    std::string routes;
    std::string rules;
    std::string output;
    int port = 0;  ///< 0 for any that is free
    std::int32_t threads = 0;
};

/// Serves until SIGINT or SIGTERM.
ExitStatus run_view(const ViewRequest& request, const Console& console);

}  // namespace weft

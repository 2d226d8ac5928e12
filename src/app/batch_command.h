#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "app/batch/settings.h"
#include "app/console.h"

namespace weft {

struct BatchRequest {
    std::vector<std::string> inputs;
    std::string folder;
    batch::Settings settings;  ///< as typed
    std::vector<std::string> sweeps;
    std::int32_t threads = 0;  ///< of all jobs together, on each rank
    bool quiet = false;
};

ExitStatus run_batch(const BatchRequest& request, const Console& console);

}  // namespace weft

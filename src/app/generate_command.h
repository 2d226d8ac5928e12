#pragma once

#include <string>

#include "app/console.h"
#include "app/generate/generate.h"

namespace weft {

struct GenerateRequest {
    std::string output;
    GeneratorOptions options;
    bool with_layout = false;
};

ExitStatus run_generate(const GenerateRequest& request, const Console& console);

}  // namespace weft

#pragma once

#include <cstdint>
#include <string>

#include "app/console.h"
#include "io/picture/module_picture.h"

namespace weft {

using BackEnd = std::string (*)(const picture::Scene&);

struct DrawRequest {
    std::string input;
    std::string routes;  ///< empty for the wires stored in the input
    std::string rules;   ///< likewise
    std::string output;
    std::int32_t pair = 0;  ///< counted from 1; 0 for all
    std::int32_t width = picture::PictureOptions{}.width;
    bool congestion = false;
    bool bottleneck = false;
    bool placement = false;  ///< then `routes` is the design after placing
    std::int32_t threads = 0;
};

ExitStatus run_draw(const DrawRequest& request, const Console& console);

}  // namespace weft

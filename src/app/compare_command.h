#pragma once

#include <string>

#include "app/console.h"

namespace weft {

struct CompareRequest {
    std::string before;
    std::string after;
    std::string page;  ///< empty for none
};

ExitStatus run_compare(const CompareRequest& request, const Console& console);

}  // namespace weft

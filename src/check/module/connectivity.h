#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "check/module/check.h"
#include "check/module/trace.h"

namespace weft::checking {

struct Connectivity {
    std::vector<OpenConnection> open;
    std::int64_t spanning_length = 0;
};

Connectivity find_connectivity(const Module& module, std::span<const Trace> traces);

}  // namespace weft::checking

#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "server/workbench.h"

namespace weft::view {

struct Reply {
    int status = 200;
    std::string body;
    std::string type = "application/json; charset=utf-8";
};

Reply failure(int status, std::string_view cause);

/// Answers a call of viewer/api.d.ts, whatever its body. Runs take that many threads.
Reply answer(Workbench& bench, std::string_view name, std::string_view body, std::int32_t threads = 0);

}  // namespace weft::view

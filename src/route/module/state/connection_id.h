#pragma once

#include <cstdint>

#include "model/ids.h"

namespace weft {

/// Position of a two-pin connection in a routing.
enum class ConnectionId : std::uint32_t {};

}  // namespace weft

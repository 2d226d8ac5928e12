#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "model/assembly/assembly.h"

namespace weft::placing {

struct PlacementFault {
    enum class Kind : std::uint8_t { courtyards, copper, outside, keepout };

    Kind kind{};
    std::uint32_t part = 0;
    std::optional<std::uint32_t> other{};  ///< none for something of the board's
};

/// Judges true shapes, and shares nothing with the placer but the model: courtyards may not overlap each other or a
/// keep-out, and a part's copper must keep its clearance from all other and lie on the board. Only faults that
/// involve one of the `chosen` parts are listed, and one at most for each of these.
std::vector<PlacementFault> check_placement(const Assembly& assembly, const std::vector<bool>& chosen);

std::string describe(const Assembly& assembly, const PlacementFault& fault);

}  // namespace weft::placing

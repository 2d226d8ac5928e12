#pragma once

#include <optional>

#include "model/assembly/assembly.h"

namespace weft::placing {

/// The part that a small pour was drawn for, such as a regulator's cooling copper: it has most of the pad area that the
/// pour joins. `pins` are those of the pour's net.
std::optional<std::uint32_t> owner_of_pour(const Assembly& assembly, const std::vector<PinRef>& pins,
                                           const Figure& pour);

}  // namespace weft::placing

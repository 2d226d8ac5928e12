#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "io/picture/picture.h"
#include "model/assembly/assembly.h"

namespace weft::picture {

/// A placement to be shown.
struct Layout {
    std::string name;
    placing::Assembly assembly;
    std::vector<std::array<placing::PinRef, 2>> links;  ///< the connections
    pcb::Nanometres unit = pcb::millimetre;             ///< in which lengths are given
    std::string unit_name = "mm";
};

/// One layout, or several on one scale, `width` pixels wide. Beside each are the numbers of connections
/// that cross each upright and each level cut. The picture refers to the layouts' names, so they must outlive it.
Picture placement_picture(std::span<const Layout> layouts, std::int32_t width);

}  // namespace weft::picture

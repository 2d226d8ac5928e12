#pragma once

#include "io/specctra/specctra.h"

namespace weft::gds {

/// A package's pins, wires, vias and planes as polygons, with each pin's net as a label on its layer.
std::string format_gds(const pcb::Design& design, const pcb::Wiring& added);

/// The names of its layers, as KLayout reads them.
std::string format_layer_map(const pcb::Design& design);

}  // namespace weft::gds

#pragma once

#include <string>

#include "kernels/packing.h"
#include "model/module.h"
#include "model/pcb/board.h"
#include "model/wiring.h"

namespace weft {

/// Wires as few bytes, for a checkpoint.
std::string packed(const Wiring& wiring);
std::string packed(const pcb::Wiring& wiring);

/// These throw BadPacking for wires that the design cannot have.
Wiring unpack_wiring(Unpacker bytes, const Module& module);
pcb::Wiring unpack_wiring(Unpacker bytes, const pcb::Board& board);

}  // namespace weft

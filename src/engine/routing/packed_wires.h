#pragma once

#include <string>

#include "kernels/arrays/packing.h"
#include "model/board/board.h"
#include "model/module/module.h"
#include "model/module/wiring.h"

namespace weft {

/// Wires as few bytes, for a checkpoint.
std::string packed(const Wiring& wiring);
std::string packed(const pcb::Wiring& wiring);

/// These throw BadPacking for wires that the design cannot have.
Wiring unpack_wiring(Unpacker bytes, const Module& module);
pcb::Wiring unpack_wiring(Unpacker bytes, const pcb::Board& board);

}  // namespace weft

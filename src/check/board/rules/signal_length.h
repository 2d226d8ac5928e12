#pragma once

#include <span>

#include "check/board/rules/scrutiny.h"

namespace weft::pcb::checking {

/// The length of these pads, tracks and vias of one net as KiCad measures it: with the height between the layers that a
/// via is used on, with the way to the die, and straight to the centre within a pad or via.
Nanometres signal_length(const Scrutiny& scrutiny, std::span<const std::uint32_t> items);

}  // namespace weft::pcb::checking

#pragma once

#include "io/package/description.h"

namespace weft::package {

/// A pin where it lies in the package. Its net is still a name.
struct PlacedPin {
    pcb::Pad pad;
    std::string net;
    Source source;
    bool is_ball = false;
    bool abuts = false;
};

struct PlacedPins {
    std::vector<PlacedPin> pins;  ///< part by part
    std::vector<pcb::Keepout> blockages;
    Figure outline;
};

/// `lists` has that of each part. Throws InputError, also for pins that are listed twice, lie outside or touch another
/// net's, and for dies that overlap.
PlacedPins place_pins(const Description& description, std::span<const PinList* const> lists);

}  // namespace weft::package

#pragma once

#include "io/specctra/design/sections.h"

namespace weft::pcb::specctra {

/// Gives a net the chain that its `order` or `fromto` lists describe, or else that a `reorder` list asks for, with a
/// warning where there can be none. `lists` are the children of its `net` lists, and `pads` all its pads.
void read_pin_order(Reading& reading, NetId id, const std::vector<std::uint32_t>& pads,
                    const std::vector<const Node*>& lists, const Node* daisy);

}  // namespace weft::pcb::specctra

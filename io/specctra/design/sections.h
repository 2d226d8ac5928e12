#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "io/specctra/design/shapes.h"
#include "io/specctra/specctra.h"

namespace weft::pcb::specctra {

/// Positions in a list, by name.
using Names = std::unordered_map<std::string_view, std::uint32_t>;

/// A design as it is being read. Each step below needs those before it.
struct Reading {
    Source& source;
    Design& design;
    Shapes shapes;  ///< in the file's own unit
    Names padstacks;
    Names nets;
    /// Positions in `Board::pads`. Pins may share a name, and one without copper or a place has no pad.
    std::unordered_map<std::string, std::vector<std::uint32_t>> pins;

    /// Adds the net if it is new.
    NetId net(const Word& name);
};

Figure read_outline(const Shapes& shapes, const Node& structure);
/// Those directly in `parent`.
std::vector<Keepout> read_keepouts(const Shapes& shapes, const Node& parent);
Place read_place(const Shapes& shapes, const Node& place);
/// The `place` lists of a session that the design lacks or has otherwise.
std::vector<std::pair<const Node*, Place>> moves_in(Source& session, const Design& design);
void read_parts(Reading& reading);
/// Needs every net and plane.
void read_rules(Reading& reading);

/// Whether a `wire` list holds a line, rather than an area.
bool is_track(const Shapes& shapes, const Node& wire);
/// Adds a `via` list, or a `wire` list that is a track.
void read_copper(const Shapes& shapes, const Node& item, NetId net, const Names& padstacks,
                 const std::vector<Padstack>& stacks, Wiring& wiring);

}  // namespace weft::pcb::specctra

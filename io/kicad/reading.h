#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/specctra/geometry.h"
#include "io/specctra/source.h"
#include "io/specctra/specctra.h"

namespace weft::pcb::kicad {

using specctra::Node;
using specctra::Placement;
using specctra::Source;

/// Five times what KiCad can hold, and so far within `most_extent` that no sum of a few lengths leaves that.
inline constexpr Nanometres longest_length = 10'000 * millimetre;

/// The first word of a list, or nothing.
std::string_view first_word(const Node& node);
/// Whether a list has the bare word, or in later versions `(word yes)`.
bool has_flag(const Node& node, std::string_view flag);

/// A board as it is being read. Places come out with y upwards, where the file has it downwards.
class Reading {
public:
    /// Reads the version, the layers and the table of nets.
    Reading(Source& file, Design& into);

    Source& source;
    Design& design;
    Board& board;
    /// Made beyond the file's own, as a pad without a hole becomes one for each layer.
    std::size_t copied_pads = 0;

    std::int64_t version() const { return design.dialect.kicad_version; }

    const Node& child(const Node& parent, std::string_view tag) const;
    Nanometres length(const Node& node, std::size_t position = 0) const;
    /// A length that may not be negative.
    Nanometres size(const Node& node, std::size_t position = 0) const;
    Nanometres size_or(const Node& node, Nanometres otherwise) const { return node ? size(node) : otherwise; }
    Vec point(const Node& node) const { return {length(node, 0), -length(node, 1)}; }
    Vec point(const Node& parent, std::string_view tag) const { return point(child(parent, tag)); }
    /// The angle in an item's `at`, anticlockwise.
    double degrees(const Node& item) const;

    LayerSet all_layers() const { return ~LayerSet{0} >> (most_layers - board.layers.size()); }
    /// The copper layers that a name such as "F.Cu" or "*.Cu" stands for.
    LayerSet layers_named(std::string_view name) const;
    /// The copper layers among an item's `layer` or `layers`.
    LayerSet layers_of(const Node& item) const;
    /// The part of a pad or via that gives its shape on a layer: an entry of its `padstack`, or the item itself.
    const Node& shape_on(const Node& item, int layer) const;

    /// Adds the net if it comes by a name that is new.
    NetId net_of(const Node& item);

private:
    void read_version();
    void read_layers();
    NetId net_named(std::string_view name, std::string_view spelling);

    std::unordered_map<std::string, LayerSet> layers_;
    std::unordered_map<std::string_view, NetId> nets_by_name_;
    std::unordered_map<std::string_view, NetId> nets_by_number_;
};

void for_each_layer(LayerSet layers, const auto& visit) {
    for (int layer = 0; layer < most_layers; ++layer)
        if ((layers >> layer & 1U) != 0) visit(layer);
}

}  // namespace weft::pcb::kicad

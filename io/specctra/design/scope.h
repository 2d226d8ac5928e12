#pragma once

#include <string>
#include <vector>

#include "io/specctra/design/clearances.h"
#include "io/specctra/design/sections.h"

namespace weft::pcb::specctra {

/// The width and clearances that `rule` lists state.
struct Sizes {
    Nanometres width = 0;
    Clearances clearances;

    void override_with(const Sizes& inner);
};

/// Those of the `rule` lists in `node`, with a warning for each other rule.
Sizes read_sizes(const Shapes& shapes, const Node& node);

/// Overrides the sizes of each layer with the `rule` and then the `layer_rule` lists in `node`.
void read_sizes_by_layer(const Shapes& shapes, const Node& node, std::vector<Sizes>& on_layer);

/// The rules in force for the board, a class or a net. An inner scope starts as a copy of the outer one.
struct Scope {
    std::string name;
    std::string class_name;
    std::vector<Sizes> on_layer;
    std::vector<std::uint32_t> vias;
    LayerSet layers = 0;
    int priority = 0;
    Nanometres most_length = 0;
    /// A `length` list of type `ratio`, which holds instead of `most_length`.
    const Node* length_ratio = nullptr;
    const Node* daisy = nullptr;  ///< the `reorder` list that asks for one

    /// Overrides these with the `rule`, `circuit` and `layer_rule` lists in `node`.
    void read(const Reading& reading, const Shapes& shapes, const Node& node);
    /// Allows the vias that these lists name instead, if they name any.
    void read_vias(const Reading& reading, const std::vector<const Node*>& lists);

    /// `everywhere` are clearances that hold wherever they are the larger.
    Rules worked_out(const std::vector<Clearances>& everywhere) const;

private:
    void read_priority(const Source& source, const Node& entry);
    void read_length(const Shapes& shapes, const Node& entry);
};

void warn_not_honoured(Source& source, const Node& rule);

/// Of two limits, where 0 is none.
Nanometres stricter_length(Nanometres a, Nanometres b);

}  // namespace weft::pcb::specctra

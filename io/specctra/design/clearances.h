#pragma once

#include <array>
#include <optional>

#include "io/specctra/design/shapes.h"

namespace weft::pcb::specctra {

/// The clearances that a scope states, before they are worked out for each pair of kinds.
class Clearances {
public:
    /// Adds a `clearance` list, and warns of a type that cannot be honoured.
    void read(const Shapes& shapes, const Node& entry);
    /// A general clearance overrides the typed ones of an outer scope as well.
    void override_with(const Clearances& inner);
    /// Makes each clearance of `rules` at least what these ask for.
    void raise(LayerRules& rules) const;
    /// What these ask for between each two kinds of copper, or `PairRule::unstated`.
    ClearanceTable stated() const;
    /// The least gap between two vias of one net.
    Nanometres via_spacing() const { return via_spacing_.value_or(0); }

private:
    /// The kinds of `Copper`, and then what else a type may name.
    enum Kind : std::size_t { any = 4, boundary, area, kind_count };
    using Value = std::optional<Nanometres>;

    Nanometres between(std::size_t a, std::size_t b) const;

    Value general_;
    Value via_spacing_;
    std::array<std::array<Value, kind_count>, kind_count> typed_;
};

}  // namespace weft::pcb::specctra

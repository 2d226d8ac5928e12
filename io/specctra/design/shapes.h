#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "io/sexpr/source.h"
#include "model/board/board.h"

namespace weft::pcb::specctra {

/// Nothing for a word that is not a unit.
std::optional<Nanometres> unit_length(std::string_view unit);

struct Resolution {
    std::string unit;
    std::int64_t steps_per_unit = 1;
};
Resolution read_resolution(const Source& source, const Node& resolution);

bool is_shape(const Node& node);

/// Reads lengths, layers and shapes in the unit of one part of a file.
class Shapes {
public:
    Shapes(Source& source, const std::vector<Layer>& layers, double unit)
        : source_(&source), layers_(&layers), unit_(unit) {}

    Source& source() const { return *source_; }
    /// In nanometres.
    double unit() const { return unit_; }
    /// A section may have a unit of its own.
    Shapes within(const Node& section) const;

    Nanometres length(const Node& node, std::size_t position, std::string_view what) const;
    /// A length that may not be negative.
    Nanometres size(const Node& node, std::size_t position, std::string_view what) const;
    Vec point(const Node& node, std::size_t position) const;
    /// One or more, to the end of the list.
    std::vector<Vec> points(const Node& node, std::size_t first) const;

    /// One layer, or those that a word such as "signal" stands for.
    LayerSet layers(const Node& node, std::size_t position) const;

    Figure figure(const Node& shape) const;
    /// The corners of the area that a shape encloses. A path is taken as its outline.
    std::vector<Vec> ring(const Node& shape) const;
    const Node& shape_in(const Node& parent) const;
    /// The shape in `parent`, less its windows, on each of its layers.
    std::vector<LayerFigure> figures(const Node& parent) const;
    Padstack padstack(const Node& node) const;

    /// Refuses a figure that reaches too far.
    void check_reach(const Node& node, const Figure& figure) const;

private:
    Nanometres bounded(const Node& node, double nanometres) const;
    std::vector<Vec> polyline_corners(const Node& shape) const;

    Source* source_;
    const std::vector<Layer>* layers_;
    double unit_;  ///< in nanometres
};

}  // namespace weft::pcb::specctra

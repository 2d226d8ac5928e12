#pragma once

#include <vector>

#include "geom/polygons.h"

namespace weft::pcb {

/// Clipping takes the time of its corners times the edges that lie side by side, so wide and intricate shapes are
/// worked on in upright strips, and put together at the end.
class Strips {
public:
    Strips(const Box& box, std::size_t count);

    std::size_t size() const { return cuts_.size() - 1; }
    std::size_t at(Vec place) const;
    /// It overlaps its neighbours a little.
    Box box(std::size_t strip) const;

    /// Those of the polygons that reach into the box.
    static Polygons near(const Polygons& polygons, const Box& box);

    /// Takes the connected parts of each strip, which lie within its box, and gives those of the whole.
    std::vector<Figure> joined(std::vector<std::vector<Figure>> parts) const;

private:
    bool meets_a_cut(const std::vector<Vec>& ring, std::size_t strip) const;

    Box box_;
    std::vector<Nanometres> cuts_;
};

}  // namespace weft::pcb

#pragma once

#include <map>
#include <string>

#include "geom/figure.h"
#include "io/picture/page.h"

namespace weft::picture {

/// Takes a board's coordinates to a drawing's.
struct Projection {
    pcb::Vec origin;  ///< what lies at the drawing's (0, 0)
    double unit = 1;  ///< of the drawing, in nanometres

    float size(pcb::Nanometres length) const { return static_cast<float>(static_cast<double>(length) / unit); }
    Vec operator()(pcb::Vec at) const { return {size(at.x - origin.x), size(origin.y - at.y)}; }
};

/// Figures of one colour, in a group for each shape and size.
class Coat {
public:
    Coat(Projection projection, std::string name, Colour colour, float opacity = 1)
        : projection_(projection), name_(std::move(name)), colour_(colour), opacity_(opacity) {}

    void add(const pcb::Figure& figure, std::string_view label = {});

    /// Tells whether there was anything to paint.
    bool paint_on(Drawing& drawing);

private:
    Group& group(Shape shape, pcb::Nanometres radius);

    Projection projection_;
    std::string name_;
    Colour colour_;
    float opacity_;
    std::map<std::pair<Shape, pcb::Nanometres>, Group> groups_;
};

}  // namespace weft::picture

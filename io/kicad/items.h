#pragma once

#include <set>
#include <string>
#include <vector>

#include "io/kicad/drawings.h"
#include "io/kicad/reading.h"

namespace weft::pcb::kicad {

/// A footprint, or the board itself.
struct Owner {
    const Node& node;
    Placement place{{}, 0, false};
    std::string reference{};
    std::string value{};
};

/// A drawing on Edge.Cuts, in the board's coordinates.
struct Edge {
    Line line;
    const Node* node = nullptr;
};

/// Where the text is among the words of a text, a text box or a property.
std::size_t text_position(const Node& item);
/// Whether the item is a footprint's "reference" or "value": a text up to KiCad 7, and then a property.
bool is_field(const Node& item, std::string_view name);

Owner owner_of(const Reading& reading, const Node& footprint);

bool is_locked(const Node& item);

/// Tells the items that are locked, by themselves or through a group.
class Locks {
public:
    explicit Locks(const Node& board);

    bool holds(const Node& item) const;

private:
    std::set<std::string_view> members_;
};

void read_pad(Reading& reading, const Node& node, const Owner& footprint);
/// Without rings if the zone encloses nothing.
Figure zone_outline(const Reading& reading, const Node& zone);
void read_zone(Reading& reading, const Node& zone);
/// A `segment`, `arc` or `via`.
void read_wiring(Reading& reading, const Node& item);
/// Figures that cover a text, a dimension or the like; none for other items.
std::vector<Figure> cover_annotation(const Reading& reading, const Node& item, const Owner& owner);
/// What pours stay out of round a text; nothing for other items.
std::vector<Figure> frame_text(const Reading& reading, const Node& item, const Owner& owner);
/// Joins the edges as KiCad does, and adds those that close to `rings`. Returns the others.
std::vector<Edge> close_rings(const std::vector<Edge>& edges, std::vector<Edge>& rings);
/// Sets the board's area, and returns the lines that enclose nothing. Needs the pads.
std::vector<Line> read_outline(Reading& reading, const std::vector<Edge>& edges);

/// The place in `Board::padstacks` of a round via, which is added if it is new.
std::uint32_t via_padstack(Board& board, const std::vector<LayerFigure>& discs, Nanometres drill);

}  // namespace weft::pcb::kicad

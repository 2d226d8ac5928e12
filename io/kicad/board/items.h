#pragma once

#include <set>
#include <string>
#include <vector>

#include "io/kicad/board/drawings.h"
#include "io/kicad/board/reading.h"

namespace weft::pcb::kicad {

/// A footprint, or the board itself.
struct Owner {
    const Node& node;
    Placement place{{}, 0, false};
    std::string reference{};
    std::string value{};
    std::uint32_t part = nobody;  ///< in the rule book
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

/// Tells the items that are locked, by themselves or through a group.
class Locks {
public:
    explicit Locks(const Node& board);

    bool holds(const Node& item) const;

private:
    std::set<std::string_view> members_;
};

/// Round the pad's own origin, as the mask or the paste of that outer layer has it with `margin` more on each side.
std::vector<Figure> pad_shapes(const Reading& reading, const Node& pad, int layer, Vec margin = {});
/// The pad's own setting, or else its footprint's.
std::optional<Nanometres> local_length(const Reading& reading, const Node& pad, const Node& footprint,
                                       std::string_view tag);
void read_pad(Reading& reading, const Node& node, const Owner& footprint);
bool is_teardrop_zone(const Node& zone);
/// Without rings if the zone encloses nothing.
Figure zone_outline(const Reading& reading, const Node& zone);
void read_zone(Reading& reading, const Node& zone, const Owner& owner);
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

/// The `zone_connect` of a pad or footprint.
std::optional<PourContact> read_contact(const Node& item);
/// Of a pad or via that spans these layers.
Lands read_lands(const Reading& reading, const Node& item, LayerSet span);
/// The sides on which a pad, track or drawing has an opening in the mask, with its own margin or its footprint's.
Exposure read_exposure(const Reading& reading, const Node& item, const Node& owner);
/// The sides on which a via is tented, by its own `tenting` or that of the setup.
LayerSet read_tenting(const Reading& reading, const Node& item, LayerSet otherwise);

/// Enters a footprint in the rule book, and returns its place there.
std::uint32_t enter_part(Reading& reading, const Owner& footprint);
/// Numbers the jumpers and net ties of a footprint, whose pads and graphics are the board's last from these on.
void link_pads(Reading& reading, const Owner& footprint, std::size_t first_pad, std::size_t first_graphic);

}  // namespace weft::pcb::kicad

#include "io/kicad/assembly/parts.h"

#include <algorithm>
#include <span>

#include "geom/polygons.h"

namespace weft::pcb::kicad {
namespace {

using placing::Shape;
using placing::Sides;

Sides outer_sides(const Reading& reading, LayerSet layers) {
    return static_cast<Sides>(((layers & reading.layers_named("F.Cu")) != 0 ? placing::front : 0) |
                              ((layers & reading.layers_named("B.Cu")) != 0 ? placing::back : 0));
}

void read_rule_area(const Reading& reading, const Node& zone, std::vector<Shape>& shapes) {
    const auto bars = [&](std::string_view what) { return zone.one("keepout").setting(what) == "not_allowed"; };
    const LayerSet layers = reading.layers_of(zone);
    if (!zone.one("keepout") || layers == 0) return;
    const Figure area = zone_outline(reading, zone);
    if (area.rings.empty()) return;
    const Sides outer = outer_sides(reading, layers);
    if (bars("footprints") && outer != 0) shapes.push_back({Shape::Kind::courtyard, outer, area});
    if (bars("pads") || (bars("tracks") && outer != 0))
        shapes.push_back({Shape::Kind::copper, sides_of(reading, layers), area});
    if (bars("tracks") && outer != 0) shapes.push_back({Shape::Kind::barrier, outer, area});
}

bool lies_within(const Figure& inner, const Figure& outer) {
    const Box box = outer.box().grown(-1);
    const Box both = joined(box, inner.box());
    return both.low == box.low && both.high == box.high && without(polygons_of(inner), polygons_of(outer)).empty();
}

/// A ring within another is a hole, as under a shield. Lines that do not close give their hull.
std::vector<Figure> courtyards_of(const std::vector<Edge>& edges) {
    std::vector<Edge> rings;
    if (!close_rings(edges, rings).empty()) {
        Polygons corners(1);
        for (const Edge& edge : edges)
            for (const Vec at : edge.line) corners[0].emplace_back(at.x, at.y);
        return {specctra::polygon(hull_of(corners).rings[0], 0)};
    }
    std::vector<Figure> areas;
    areas.reserve(rings.size());
    for (Edge& ring : rings) areas.push_back(specctra::polygon(std::move(ring.line), 0));
    std::stable_sort(areas.begin(), areas.end(),
                     [](const Figure& a, const Figure& b) { return a.box().low.x < b.box().low.x; });
    std::vector<Figure> courtyards;
    for (Figure& area : areas) {
        const auto outer = std::find_if(courtyards.begin(), courtyards.end(), [&](const Figure& each) {
            return area.filled && each.filled && lies_within(area, each);
        });
        if (outer == courtyards.end())
            courtyards.push_back(std::move(area));
        else
            outer->rings.push_back(std::move(area.rings[0]));
    }
    return courtyards;
}

class PartReader {
public:
    PartReader(Reading& reading, const Node& footprint, const Board& rules)
        : reading_(reading), owner_(owner_of(reading, footprint)), rules_(rules) {
        part_.name = owner_.reference;
        part_.value = owner_.value;
        part_.footprint = first_word(footprint);
        part_.pose = {owner_.place(Vec{}), reading.degrees(footprint)};
        part_.side =
            (reading.layers_of(footprint) & reading.layers_named("B.Cu")) != 0 ? placing::back : placing::front;
        part_.line = footprint.line;
    }

    placing::Part read() && {
        const Nanometres margin = std::max<Nanometres>(edge_clearance(rules_) - pad_clearance(rules_), 0);
        for (const Node& item : owner_.node.children) {
            if (item.is("pad"))
                add_pad(item);
            else
                read_obstacle(reading_, item, owner_, margin, part_.shapes);
        }
        for (Shape& shape : part_.shapes) shape.figure = own(shape.figure);
        add_drawings("F.", placing::front);
        add_drawings("B.", placing::back);
        return std::move(part_);
    }

private:
    Figure own(const Figure& figure) const {
        return placing::Pose{{}, -part_.pose.degrees}(figure.moved(Vec{} - part_.pose.at));
    }

    void add_pad(const Node& node) {
        Board& board = reading_.board;
        const std::size_t pads = board.pads.size();
        board.bare_holes.clear();
        read_pad(reading_, node, owner_);
        for (const Hole& hole : board.bare_holes) {
            const Nanometres extra = std::max(hole.clearance, rules_.hole_clearance) - pad_clearance(rules_);
            part_.shapes.push_back(
                {Shape::Kind::hole, placing::both_sides,
                 Figure::line(hole.from, hole.to, hole.diameter / 2 + std::max<Nanometres>(extra, 0))});
        }
        if (board.pads.size() == pads) return;

        const Pad& pad = board.pads.back();
        const Sides sides = pad.hole ? placing::both_sides : sides_of(reading_, reading_.layers_of(node));
        std::vector<Figure> copper;
        for (const Pad& part : std::span(board.pads).subspan(pads))
            for (const LayerFigure& each : part.figures)
                if (std::find(copper.begin(), copper.end(), each.figure) == copper.end()) copper.push_back(each.figure);
        if (!is_pin(reading_, node)) {
            for (Figure& figure : copper) part_.shapes.push_back({Shape::Kind::copper, sides, std::move(figure)});
            return;
        }
        for (Figure& figure : copper) figure = own(figure);
        part_.pins.push_back({std::string(first_word(node)), reading_.point(node, "at"), pad.net, sides,
                              std::move(copper), pad.clearance.value_or(0)});
    }

    void add_drawings(std::string_view face, Sides side) {
        std::vector<Edge> courtyard;
        for (const Node& item : owner_.node.children) {
            const std::string_view layer = first_word(item.one("layer"));
            if (layer == "Edge.Cuts") part_.hold = placing::Hold::locked;  // it is a piece of the outline
            if (!layer.starts_with(face)) continue;
            const std::string_view use = layer.substr(face.size());
            const bool is_courtyard = use == "CrtYd" || use == "Courtyard";
            if (!is_courtyard && use != "Fab" && use != "SilkS" && use != "Silkscreen") continue;
            std::optional<Drawing> drawing = read_drawing(reading_, item);
            if (drawing && is_courtyard)
                courtyard.push_back({std::move(drawing->line), &item});
            else if (drawing)
                part_.shapes.push_back({Shape::Kind::body, side, drawing->figure()});
        }
        for (Figure& figure : courtyards_of(courtyard))
            part_.shapes.push_back({Shape::Kind::courtyard, side, std::move(figure)});
    }

    Reading& reading_;
    Owner owner_;
    const Board& rules_;
    placing::Part part_;
};

}  // namespace

Sides sides_of(const Reading& reading, LayerSet layers) {
    const Sides outer = outer_sides(reading, layers);
    return outer != 0 ? outer : placing::both_sides;
}

bool is_pin(const Reading& reading, const Node& pad) {
    return reading.source.word(pad, 1, "type").text != "np_thru_hole" && reading.layers_of(pad) != 0;
}

void read_obstacle(const Reading& reading, const Node& item, const Owner& owner, Nanometres margin,
                   std::vector<Shape>& shapes) {
    if (item.is("zone")) return read_rule_area(reading, item, shapes);
    const LayerSet layers = reading.layers_of(item);
    if (layers == 0 && first_word(item.one("layer")) != "Margin") return;
    const Sides sides = sides_of(reading, layers);
    if (const std::optional<Drawing> drawing = read_drawing(reading, item))
        shapes.push_back({Shape::Kind::copper, sides,
                          owner.place(layers != 0 ? drawing->figure() : Figure{{drawing->line}, false, margin})});
    else if (layers != 0)
        for (Figure& figure : cover_annotation(reading, item, owner))
            shapes.push_back({Shape::Kind::copper, sides, std::move(figure)});
}

placing::Part read_part(Reading& reading, const Node& footprint, const Board& rules) {
    return PartReader(reading, footprint, rules).read();
}

Nanometres pad_clearance(const Board& board) { return board.clearance(no_net, Copper::smd, no_net, Copper::smd); }

Nanometres edge_clearance(const Board& board) {
    return std::max(board.to_edge(no_net, Copper::smd, any_layer), board.edge_margin);
}

}  // namespace weft::pcb::kicad

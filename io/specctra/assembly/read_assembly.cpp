#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "geom/polygons.h"
#include "io/specctra/assembly/assembly.h"
#include "io/specctra/assembly/design_text.h"
#include "io/specctra/assembly/part_library.h"

namespace weft::pcb {
namespace specctra {
namespace {

using placing::Assembly;
using placing::Hold;
using placing::Part;
using placing::Shape;
using placing::Sides;

/// The step of a moved part's origin, in a metric design and in one in inches.
constexpr Nanometres metric_grid = 50'000;
constexpr Nanometres inch_grid = 63'500;

/// One shape for both sides where they are alike.
void add_shape(std::vector<Shape>& shapes, Shape shape) {
    if (!shapes.empty() && shapes.back().kind == shape.kind && shapes.back().figure == shape.figure)
        shapes.back().sides |= shape.sides;
    else
        shapes.push_back(std::move(shape));
}

class AssemblyReader {
public:
    AssemblyReader(const DesignText& file, const Design& design) : file_(file), design_(design), board_(design.board) {}

    Assembly read() && {
        read_nets();
        read_rules();
        read_substrate();
        for (const PartList::Entry& entry : file_.list().parts) assembly_.parts.push_back(read_part(entry));
        hold_parts();
        read_part_library(file_.shapes().source(), assembly_);
        return std::move(assembly_);
    }

private:
    /// Copper on an inner layer is in the way of any pin that goes through, so it counts on both sides.
    Sides sides_of(int layer, bool is_flipped = false) const {
        const bool is_top = layer == 0;
        if (is_top == (layer + 1 == std::ssize(board_.layers))) return placing::both_sides;
        return is_top != is_flipped ? placing::front : placing::back;
    }

    void read_nets() {
        Names nets;
        for (std::uint32_t k = 0; k < board_.nets.size(); ++k) {
            const NetId net{k};
            nets.emplace(board_.nets[k].name, k);
            assembly_.nets.push_back(
                {board_.nets[k].name, board_.nets[k].most_length,
                 board_.width(net, any_layer) + board_.clearance(net, Copper::wire, net, Copper::wire)});
        }
        for (const Plane& plane : board_.planes)
            if (plane.net != no_net) assembly_.nets[index(plane.net)].pitch = 0;
        // The board has no pads for a part without a place, so the nets come from their lists.
        for (const Node* network : file_.root().all("network"))
            for (const Node* net : network->all("net")) {
                if (net->words.empty() || net->words[0].text.empty()) continue;
                const NetId id{nets.at(net->words[0].text)};
                for (const Node& list : net->children) {
                    if (list.is("pins", "order", "fromto"))
                        for (const Word& pin : list.words) net_of_[std::string(pin.text)] = id;
                    if (list.is("order", "fromto", "source", "load", "terminator"))
                        assembly_.nets[index(id)].keeps_pins = true;
                }
            }
    }

    Nanometres pad_clearance(NetId net) const {
        const ClearanceTable& table = board_.rules_of(net).clearance;
        constexpr std::size_t smd = index(Copper::smd), pin = index(Copper::pin);
        return std::max({table[smd][smd], table[smd][pin], table[pin][pin]});
    }

    void read_rules() {
        assembly_.clearance = pad_clearance(no_net);
        for (const Rules& rules : board_.rules)
            assembly_.edge_clearance = std::max(
                {assembly_.edge_clearance, rules.to_edge[index(Copper::smd)], rules.to_edge[index(Copper::pin)]});
        const Nanometres grid =
            design_.dialect.unit == "inch" || design_.dialect.unit == "mil" ? inch_grid : metric_grid;
        assembly_.grid = (grid + board_.resolution - 1) / board_.resolution * board_.resolution;
        const auto signal_layers = std::ranges::count(board_.layers, false, &Layer::power);
        assembly_.wire_layers = std::max(1, static_cast<int>(signal_layers));
    }

    /// Keep-outs for wires, and those for parts in `parent`.
    void add_keepouts(const std::vector<Keepout>& keepouts, const Shapes& shapes, const Node& parent, bool is_flipped,
                      std::vector<Shape>& all) const {
        for (const Shape::Kind kind : {Shape::Kind::copper, Shape::Kind::barrier})
            for (const Keepout& each : keepouts)
                if (each.bars_wires) add_shape(all, {kind, sides_of(each.area.layer, is_flipped), each.area.figure});
        for (const Node* keepout : parent.all("place_keepout"))
            for (const LayerFigure& area : shapes.figures(*keepout))
                if (area.layer == 0 || area.layer + 1 == std::ssize(board_.layers))
                    add_shape(all, {Shape::Kind::courtyard, sides_of(area.layer, is_flipped), area.figure});
    }

    void read_substrate() {
        const Node& structure = file_.root().one("structure");
        const Shapes shapes = file_.shapes().within(structure);
        std::vector<Vec> corners;
        for (const Node& shape : structure.one("place_boundary").children)
            if (is_shape(shape)) std::ranges::copy(shapes.ring(shape), std::back_inserter(corners));
        assembly_.area = board_.area;
        if (!corners.empty()) {
            const Polygons allowed = common(polygons_of(board_.area), polygons_of(polygon(std::move(corners), 0)));
            if (allowed.empty())
                shapes.source().fail(structure.one("place_boundary"), "the place_boundary lies outside the board");
            assembly_.area = figure_of(allowed);
        }
        add_keepouts(read_keepouts(shapes, structure), shapes, structure, false, assembly_.obstacles);

        for (const Track& track : board_.wiring.tracks)
            for (std::size_t k = track.points.size() > 1 ? 1 : 0; k < track.points.size(); ++k)
                add_wiring(track.net, {track.layer, Figure::line(track.points[k == 0 ? 0 : k - 1], track.points[k],
                                                                 (track.width + 1) / 2)});
        for (const Via& via : board_.wiring.vias)
            for (const LayerFigure& each : board_.padstacks[via.padstack].figures)
                add_wiring(via.net, {each.layer, each.figure.moved(via.at)});
    }

    void add_wiring(NetId net, LayerFigure copper) {
        add_shape(assembly_.obstacles, {Shape::Kind::copper, sides_of(copper.layer), copper.figure});
        wiring_[net].emplace_back(copper.figure.box(), std::move(copper));
    }

    bool is_wired(const Pad& pad) const {
        const auto wiring = wiring_.find(pad.net);
        if (wiring == wiring_.end()) return false;
        for (const LayerFigure& land : pad.figures) {
            const Box box = land.figure.box();
            for (const auto& [reach, copper] : wiring->second)
                if (copper.layer == land.layer && reach.meets(box) &&
                    !common(polygons_of(land.figure), polygons_of(copper.figure, 1)).empty())
                    return true;
        }
        return false;
    }

    Part read_part(const PartList::Entry& entry) const {
        Part part{std::string(entry.reference().text), std::string(entry.component->words[0].text)};
        if (const Node& value = entry.place->one("pn"); !value.words.empty()) part.value = value.words[0].text;
        part.line = entry.place->line;
        part.hold = !entry.is_placed() ? Hold::unplaced : entry.is_locked() ? Hold::locked : Hold::none;
        const Place place = entry.is_placed() ? read_place(entry.shapes, *entry.place) : Place{};
        part.pose = {place.at, place.back && file_.list().turns_first ? -place.degrees : place.degrees};
        part.side = place.back ? placing::back : placing::front;

        const Image& image = *entry.image;
        const Placement mirror({}, 0, place.back);
        for (const ImagePin& pin : image.pins) {
            placing::Terminal terminal{std::string(pin.name.text), mirror(pin.in_image(Vec{})), no_net, 0};
            if (const auto net = net_of_.find(part.name + "-" + terminal.name); net != net_of_.end())
                terminal.net = net->second;
            terminal.clearance = pad_clearance(terminal.net);
            const Padstack& stack = board_.padstacks[pin.padstack];
            for (const LayerFigure& each : stack.figures) {
                terminal.sides |= sides_of(each.layer, place.back && !stack.is_absolute);
                Figure copper = mirror(pin.in_image(each.figure));
                if (std::ranges::count(terminal.copper, copper) == 0) terminal.copper.push_back(std::move(copper));
            }
            if (!terminal.copper.empty()) part.pins.push_back(std::move(terminal));
        }
        add_keepouts(image.keepouts, image.shapes, *image.node, place.back, part.shapes);
        for (Shape& shape : part.shapes)  // which is how KiCad writes an unplated hole
            if (shape.kind == Shape::Kind::copper && shape.sides == placing::both_sides &&
                shape.figure.rings[0].size() == 1)
                shape.kind = Shape::Kind::hole;
        for (const Node* outline : image.node->all("outline"))
            for (const Node& shape : outline->children)
                if (is_shape(shape)) part.shapes.push_back({Shape::Kind::body, part.side, image.shapes.figure(shape)});
        for (Shape& shape : part.shapes) {
            image.shapes.source().count(*entry.place, shape.figure);
            shape.figure = mirror(std::move(shape.figure));
        }
        return part;
    }

    /// A session cannot tell namesakes apart, and a part that is alone is how EasyEDA writes a whole board.
    void hold_parts() {
        std::set<std::string_view> wired_pads;
        for (const Pad& pad : board_.pads)
            if (is_wired(pad)) wired_pads.insert(pad.name);
        std::map<std::string, int> namesakes;
        for (const Part& part : assembly_.parts) ++namesakes[part.name];
        for (Part& part : assembly_.parts) {
            if (part.hold != Hold::none) continue;
            if (namesakes[part.name] > 1 || assembly_.parts.size() == 1)
                part.hold = Hold::locked;
            else if (std::ranges::any_of(
                         part.pins, [&](const auto& pin) { return wired_pads.contains(part.name + "-" + pin.name); }))
                part.hold = Hold::wired;
        }
    }

    const DesignText& file_;
    const Design& design_;
    const Board& board_;
    Assembly assembly_;
    std::unordered_map<std::string, NetId> net_of_;  ///< by a pin's reference
    std::map<NetId, std::vector<std::pair<Box, LayerFigure>>> wiring_;
};

}  // namespace
}  // namespace specctra

placing::Assembly read_specctra_assembly(std::string_view text, std::string_view file_name, const Design& design) {
    const specctra::DesignText file(text, file_name, design);
    return specctra::AssemblyReader(file, design).read();
}

}  // namespace weft::pcb

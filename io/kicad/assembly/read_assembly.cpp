#include <algorithm>
#include <bit>
#include <unordered_map>

#include "geom/polygons.h"
#include "io/kicad/assembly/assembly.h"
#include "io/kicad/assembly/parts.h"
#include "model/assembly/pour_owner.h"

namespace weft::pcb {
namespace kicad {
namespace {

using placing::Shape;

/// A pour is taken to carry its net if its box covers this share of the board's.
constexpr double least_plane_share = 0.5;

double area_of(const Box& box) {
    return static_cast<double>(box.high.x - box.low.x) * static_cast<double>(box.high.y - box.low.y);
}

std::vector<placing::Signal> signals_of(const Board& board) {
    std::vector<placing::Signal> signals;
    for (std::uint32_t k = 0; k < board.nets.size(); ++k)
        signals.push_back(
            {board.nets[k].name, board.nets[k].most_length,
             board.width(NetId{k}, any_layer) + board.clearance(NetId{k}, Copper::wire, no_net, Copper::wire)});
    for (const Plane& plane : board.planes)
        if (plane.net != no_net && area_of(plane.area.figure.box()) >= least_plane_share * area_of(board.area.box()))
            signals[index(plane.net)].pitch = 0;
    return signals;
}

/// Those of the median net.
int wire_layers_of(const Board& board) {
    LayerSet planes = 0;
    for (const Plane& plane : board.planes)
        if (board.layers[plane.area.layer].power) planes |= only_layer(plane.area.layer) & ~board.outer_layers();
    std::vector<int> counts;
    counts.reserve(board.nets.size());
    for (const Net& net : board.nets) counts.push_back(std::popcount(net.wire_layers & ~planes));
    std::sort(counts.begin(), counts.end());
    return counts.empty() ? static_cast<int>(board.layers.size()) : std::max(counts[counts.size() / 2], 1);
}

class AssemblyReader {
public:
    AssemblyReader(Source& source, const Board& board)
        : reading_(source, scratch_), board_(board), wiring_(board.nets.size()) {
        for (std::uint32_t k = 0; k < board.nets.size(); ++k) nets_.emplace(board.nets[k].name, NetId{k});
        assembly_.area = board.area;
        assembly_.nets = signals_of(board);
        assembly_.clearance = pad_clearance(board);
        assembly_.edge_clearance = edge_clearance(board);
        assembly_.wire_layers = wire_layers_of(board);
    }

    placing::Assembly read() && {
        add_wiring();
        const Node& root = reading_.source.root();
        const Locks locks(root);
        const Nanometres margin = beyond_clearance(assembly_.edge_clearance);
        for (const Node& item : root.children) {
            if (item.is("footprint", "module"))
                add_part(item, locks.holds(item));
            else if (!item.is("segment", "arc", "via"))
                read_obstacle(reading_, item, {root}, margin, assembly_.obstacles);
        }
        give_pours_to_parts(locks);
        for (const Line& line : board_.loose_edges)
            assembly_.obstacles.push_back({Shape::Kind::copper, placing::both_sides, {{line}, false, margin}});
        return std::move(assembly_);
    }

private:
    struct Piece {
        LayerSet layers;
        Figure figure;
        Box box;
    };

    Nanometres beyond_clearance(Nanometres gap) const { return std::max<Nanometres>(gap - assembly_.clearance, 0); }

    void add_piece(NetId net, Copper kind, LayerSet layers, Figure figure) {
        if (net != no_net) wiring_[index(net)].push_back({layers, figure, figure.box()});
        figure.radius += beyond_clearance(board_.clearance(net, kind, no_net, Copper::smd));
        assembly_.obstacles.push_back({Shape::Kind::copper, sides_of(reading_, layers), std::move(figure)});
    }

    void add_wiring() {
        for (const Track& track : board_.wiring.tracks)
            add_piece(track.net, Copper::wire, LayerSet{1} << track.layer,
                      {{track.points}, false, (track.width + 1) / 2});
        for (const Via& via : board_.wiring.vias) {
            LayerSet layers = 0;
            Nanometres radius = 0;
            for (const LayerFigure& disc : board_.padstacks[via.padstack].figures) {
                layers |= LayerSet{1} << disc.layer;
                radius = std::max(radius, disc.figure.radius);
            }
            add_piece(via.net, Copper::via, layers, Figure::disc(via.at, radius));
        }
    }

    NetId in_design(NetId net) const { return net == no_net ? net : nets_.at(scratch_.board.nets[index(net)].name); }

    bool is_wired(const Pad& pad) const {
        if (pad.net == no_net) return false;
        const std::vector<Piece>& pieces = wiring_[index(in_design(pad.net))];
        return std::any_of(pad.figures.begin(), pad.figures.end(), [&](const LayerFigure& copper) {
            const Box box = copper.figure.box();
            return std::any_of(pieces.begin(), pieces.end(), [&](const Piece& piece) {
                return (piece.layers >> copper.layer & 1U) != 0 && piece.box.meets(box) &&
                       !common(polygons_of(piece.figure), polygons_of(copper.figure)).empty();
            });
        });
    }

    void add_part(const Node& footprint, bool is_held) {
        std::vector<Pad>& pads = scratch_.board.pads;
        pads.clear();
        placing::Part part = read_part(reading_, footprint, board_);
        for (placing::Terminal& pin : part.pins) {
            pin.net = in_design(pin.net);
            pin.clearance = std::max(pin.clearance, board_.clearance(pin.net, Copper::smd, no_net, Copper::smd));
            if (pin.clearance <= assembly_.clearance) pin.clearance = 0;
        }
        if (is_held) part.hold = placing::Hold::locked;
        if (part.hold == placing::Hold::none &&
            std::any_of(pads.begin(), pads.end(), [&](const Pad& pad) { return is_wired(pad); }))
            part.hold = placing::Hold::wired;
        assembly_.parts.push_back(std::move(part));
    }

    void give_pours_to_parts(const Locks& locks) {
        const std::vector<std::vector<placing::PinRef>> members = assembly_.pins_by_net();
        std::size_t item = 0;
        for (const Node& zone : reading_.source.root().children) {
            if (++item; !zone.is("zone") || zone.one("keepout") || is_teardrop_zone(zone) || locks.holds(zone))
                continue;
            const NetId net = reading_.net_of(zone);
            if (net == no_net || reading_.layers_of(zone) == 0) continue;
            const auto known = nets_.find(scratch_.board.nets[index(net)].name);
            const Figure area = zone_outline(reading_, zone);
            if (known == nets_.end()) continue;
            if (const auto owner = owner_of_pour(assembly_, members[index(known->second)], area)) {
                placing::Part& part = assembly_.parts[*owner];
                part.shapes.push_back({Shape::Kind::pour, sides_of(reading_, reading_.layers_of(zone)),
                                       placing::Pose{{}, -part.pose.degrees}(area.moved(Vec{} - part.pose.at)),
                                       item - 1});
            }
        }
    }

    Design scratch_;  ///< takes what the readers of items add
    Reading reading_;
    const Board& board_;
    std::unordered_map<std::string_view, NetId> nets_;
    std::vector<std::vector<Piece>> wiring_;  ///< by net
    placing::Assembly assembly_;
};

}  // namespace
}  // namespace kicad

placing::Assembly read_kicad_assembly(std::string_view text, std::string_view file_name, const Design& design) {
    specctra::Source source(text, file_name);
    return kicad::AssemblyReader(source, design.board).read();
}

}  // namespace weft::pcb

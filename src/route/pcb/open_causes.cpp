#include "route/pcb/open_causes.h"

#include <fmt/format.h>
#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <optional>

#include "kernels/parallel.h"
#include "model/pcb/pours/pour.h"
#include "route/pcb/pours/poured_board.h"
#include "route/pcb/tree_growth.h"
#include "route/pcb/walls.h"

namespace weft::pcb {
namespace {

constexpr std::size_t most_names = 4;
/// So that the search crosses as little as it can.
constexpr int sharing_price = 400;
constexpr int via_price = 200;
/// In steps.
constexpr int margin = 64;

std::string list_of(const std::vector<std::string>& names) {
    std::vector<std::string> shown;
    for (const std::string& name : names)
        if (std::find(shown.begin(), shown.end(), name) == shown.end()) shown.push_back(name);
    if (shown.size() <= most_names) return fmt::format("{}", fmt::join(shown, ", "));
    return fmt::format("{} and {} more", fmt::join(shown.begin(), shown.begin() + most_names, ", "),
                       shown.size() - most_names);
}

/// The board without the added wiring, but with the pours as that leaves them.
Board with_pieces(const Board& board, const Wiring& added) {
    if (!has_pours(board)) return board;
    PouredBoard poured(board, added);
    return poured.without(std::vector<bool>(board.nets.size(), true));
}

/// The board with only the nets of those pads to route, each as a whole.
Board narrowed(Board board, std::span<const std::array<std::uint32_t, 2>> pads) {
    for (Net& net : board.nets) {
        net.is_skipped = true;
        net.chain.clear();
    }
    for (const auto& pair : pads) board.nets[index(board.pads[pair[0]].net)].is_skipped = false;
    return board;
}

class Inquiry {
public:
    Inquiry(const Board& board, const Wiring& added, std::span<const std::array<std::uint32_t, 2>> pads)
        : board_(board),
          narrowed_(narrowed(with_pieces(board, added), pads)),
          terrain_(narrowed_),
          drawn_(board.nets.size()),
          searches_([this] { return LatticeSearch(terrain_.lattice, terrain_.obstacles, terrain_.most_planes()); }) {
        for (const Stroke& stroke : strokes_of(board, added)) {
            drawn_[index(stroke.net)].push_back(stroke);
            terrain_.draw(stroke);
        }
    }

    OpenCause explain(std::array<std::uint32_t, 2> pads, bool may_search) {
        const Pad& first = board_.pads[pads[0]];
        const NetIslands pair = between(pads);
        std::array<std::optional<Enclosure>, 2> rooms;
        for (const std::uint32_t side : {0, 1})
            if (!pair.terminals.empty()) rooms[side] = enclosure_of(terrain_, pair, side, 1 - side);
        if (rooms[0] || rooms[1]) {
            const int side = !rooms[0] || (rooms[1] && rooms[1]->nodes < rooms[0]->nodes) ? 1 : 0;
            return walled_in(board_.pads[pads[side]], *rooms[side]);
        }
        if (!may_search || pair.terminals.empty())
            return {"not-tried", first.at, "no way was found before the run ended"};

        NetSearch search(terrain_, pair, drawn_[index(first.net)], searches_.local(),
                         {.via = via_price, .sharing = sharing_price, .history = terrain_.no_history.data()});
        NetRoute route;
        grow_tree(search, route, {}, margin * terrain_.lattice.pitch());
        if (route.branches.empty())
            return {"walled-in", first.at,
                    "the design's own copper, keep-outs and edge leave no way between them for " + wire_of(first)};
        const Net& net = board_.nets[index(first.net)];
        if (net.most_length > 0 && length_of_net(first.net) + route.length() > static_cast<double>(net.most_length))
            return {"too-long", first.at,
                    fmt::format("with it, the net would be longer than its limit of {:g} mm", in_mm(net.most_length))};
        if (net.most_path > 0)
            return {
                "too-long", first.at,
                fmt::format("no way was found that keeps the net's main path within {:g} mm", in_mm(net.most_path))};
        return crowded_out(search, *route.branches[0]);
    }

private:
    /// The islands of the two pads, as 0 and 1.
    NetIslands between(std::array<std::uint32_t, 2> pads) const {
        NetIslands pair{
            .net = board_.pads[pads[0]].net, .terminals = {}, .pours = {}, .pad_islands = 2, .island_count = 2};
        const auto net = std::find_if(terrain_.nets.begin(), terrain_.nets.end(),
                                      [&](const NetIslands& each) { return each.net == pair.net; });
        for (std::uint32_t side = 0; side < 2 && net != terrain_.nets.end(); ++side) {
            const std::uint32_t island =
                std::find_if(net->terminals.begin(), net->terminals.end(), [&](const auto& each) {
                    return each.pad == pads[side];
                })->island;
            for (const NetIslands::Terminal& terminal : net->terminals)
                if (terminal.island == island) pair.terminals.emplace_back(terminal).island = side;
            for (const NetIslands::Pour& pour : net->pours)
                if (pour.island == island) pair.pours.push_back({pour.plane, side});
        }
        return pair;
    }

    double length_of_net(NetId net) const {
        double length = 0;
        for (const Stroke& stroke : drawn_[index(net)]) length += length_of(stroke.b - stroke.a);
        for (const Track& track : board_.wiring.tracks)
            if (track.net == net)
                Figure{{track.points}}.for_each_edge([&](Vec a, Vec b) { length += length_of(b - a); });
        return length;
    }

    std::string wire_of(const Pad& pad) const {
        return fmt::format("a wire of class {}, {:g} mm wide", board_.nets[index(pad.net)].class_name,
                           in_mm(board_.width(pad.net, pad.figures[0].layer)));
    }

    std::string name_of(const Obstacle& wall) const {
        if (wall.sort == Obstacle::Sort::edge) return "the board's edge";
        if (wall.graphic != nullptr)
            return wall.graphic->name.empty() ? "text or a drawing in copper" : wall.graphic->name;
        if (wall.sort == Obstacle::Sort::opening) return "an opening in the solder mask";
        if (wall.sort == Obstacle::Sort::area) return "a rule area";
        if (wall.sort == Obstacle::Sort::hole || wall.sort == Obstacle::Sort::drill) return "a hole";
        if (wall.sort != Obstacle::Sort::copper) return "a keep-out";
        if (wall.item < board_.pads.size()) return "pad " + board_.pads[wall.item].name;
        return wall.net == no_net ? "the design's own wiring"
                                  : "the design's wiring of " + board_.nets[index(wall.net)].name;
    }

    OpenCause walled_in(const Pad& pad, const Enclosure& room) const {
        const LayerSet allowed = board_.nets[index(pad.net)].wire_layers;
        const auto is_allowed = [&](const LayerFigure& copper) { return has_layer(allowed, copper.layer); };
        if (std::none_of(pad.figures.begin(), pad.figures.end(), is_allowed))
            return {"walled-in", pad.at, pad.name + " lies on no layer that its net's wires may use"};
        if (room.walls.empty() || (room.nodes == 0 && !encloses(board_.area, pad.at)))
            return {"walled-in", pad.at,
                    pad.name + (encloses(board_.area, pad.at) ? " has no copper for a wire to end on"
                                                              : " lies outside the board")};
        std::vector<std::string> names;
        for (const Obstacle* wall : room.walls) names.push_back(name_of(*wall));
        const Nanometres gap =
            terrain_.obstacles.room_from(*room.walls[0], pad.net, Copper::wire, pad.figures[0].layer).value_or(0);
        return {"walled-in", pad.at,
                fmt::format("{} is walled in by {}: {}, {}{}", pad.name, list_of(names), wire_of(pad),
                            gap > 1 ? fmt::format("must keep {:g} mm away", in_mm(gap)) : "may not touch them",
                            room.has_via || room.nodes == 0 ? "" : ", and no via fits inside")};
    }

    OpenCause crowded_out(const NetSearch& search, const Branch& way) const {
        std::vector<std::string> names;
        std::optional<Stroke> first;
        const auto note = [&](const Stroke& stroke) {
            terrain_.obstacles.any_rival(stroke, [&](const Stroke& rival) {
                if (rival.net == stroke.net) return false;
                names.push_back(board_.nets[index(rival.net)].name);
                first = first.value_or(stroke);
                return false;
            });
        };
        for (std::size_t k = 0; k < way.nodes.size(); ++k) note(search.maker().step(way.nodes, k));
        for (const Stroke& stroke : way.strokes) note(stroke);
        if (!first && !board_.nets[index(search.net().net)].chain.empty())
            return {
                "crowded-out", way.box.low,
                "no way was found that keeps off the rest of its daisy chain, within its share of any length limit"};
        if (!first)
            return {"not-tried", way.box.low, "there is room for it now, which a run from this result would use"};
        return {"crowded-out", first->b,
                fmt::format("crowded out at ({:.3f}, {:.3f}) {} by {}", in_mm(first->b.x), in_mm(first->b.y),
                            first->is_via() ? "where it needs a via," : "on " + board_.layers[first->layer()].name,
                            list_of(names))};
    }

    const Board& board_;
    Board narrowed_;
    Terrain terrain_;
    std::vector<std::vector<Stroke>> drawn_;  ///< by net
    tbb::enumerable_thread_specific<LatticeSearch> searches_;
};

}  // namespace

std::vector<OpenCause> explain_open(const Board& board, const Wiring& added,
                                    std::span<const std::array<std::uint32_t, 2>> pads, std::size_t most_searches) {
    std::vector<OpenCause> causes(pads.size());
    if (pads.empty()) return causes;
    Inquiry inquiry(board, added, pads);
    for_each_task(pads.size(), [&](std::size_t k) { causes[k] = inquiry.explain(pads[k], false); });
    std::vector<std::size_t> unclear;
    for (std::size_t k = 0; k < pads.size() && unclear.size() < most_searches; ++k)
        if (causes[k].kind == "not-tried") unclear.push_back(k);
    for_each_task(unclear.size(), [&](std::size_t k) { causes[unclear[k]] = inquiry.explain(pads[unclear[k]], true); });
    for (std::size_t k = 0; k < pads.size(); ++k)
        if (is_poured(board, board.pads[pads[k][0]].net)) causes[k].text.insert(0, "the pour does not join them; ");
    return causes;
}

}  // namespace weft::pcb

#include "route/pcb/walls.h"

#include <algorithm>
#include <map>
#include <unordered_set>

namespace weft::pcb {
namespace {

/// A larger room does not count as an enclosure.
constexpr std::size_t largest_enclosure = 10'000;

class Flood {
public:
    Flood(const Terrain& terrain, NetId net) : terrain_(terrain), map_(terrain.map_of(net)), net_(net) {}

    void start_at(const NetIslands::Terminal& terminal) {
        for (const Access& access : terminal.accesses) enter(access.node);
        for (const LayerFigure& copper : terminal.shape.figures) {
            const Box box = copper.figure.box();
            for (const Nanometres x : {box.low.x, terminal.shape.at.x, box.high.x})
                for (const Nanometres y : {box.low.y, terminal.shape.at.y, box.high.y}) blame({x, y}, copper.layer);
        }
    }

    /// False once the room is too large.
    bool spread() {
        const Lattice& lattice = terrain_.lattice;
        const LayerSet allowed = terrain_.board.nets[index(net_)].wire_layers;
        while (!waiting_.empty() && seen_.size() < largest_enclosure) {
            const Node node = waiting_.back();
            waiting_.pop_back();
            const int layer = lattice.plane_of(node);
            const Vec steps = lattice.steps_of(node);
            for (const int right : {-1, 0, 1})
                for (const int up : {-1, 0, 1})
                    enter(layer * lattice.spots() +
                          lattice.spot(static_cast<int>(steps.x) + right, static_cast<int>(steps.y) + up));
            const std::uint32_t spot = node % lattice.spots();
            for (int plane = map_.layers(); plane < map_.planes(); ++plane) {
                if (!has_layer(map_.via(plane).lands, layer) || !map_.is_open_to(plane * lattice.spots() + spot, net_))
                    continue;
                has_via_ = true;
                for (int other = 0; other < map_.layers(); ++other)
                    if (has_layer(map_.via(plane).lands & allowed, other)) enter(other * lattice.spots() + spot);
            }
        }
        return waiting_.empty();
    }

    bool has_reached(const NetIslands::Terminal& terminal) const {
        return std::any_of(terminal.accesses.begin(), terminal.accesses.end(),
                           [&](const Access& access) { return seen_.contains(access.node); });
    }

    Enclosure enclosure() {
        for (const Node node : rim_) blame(terrain_.lattice.place(node), terrain_.lattice.plane_of(node));
        Enclosure found{seen_.size() - rim_.size(), has_via_, {}};
        for (const auto& [wall, count] : blamed_) found.walls.push_back(wall);
        std::stable_sort(found.walls.begin(), found.walls.end(),
                         [&](const Obstacle* a, const Obstacle* b) { return blamed_[a] > blamed_[b]; });
        return found;
    }

private:
    void enter(Node node) {
        if (seen_.insert(node).second) (map_.is_open_to(node, net_) ? waiting_ : rim_).push_back(node);
    }

    void blame(Vec at, int layer) {
        const Obstacles& obstacles = terrain_.obstacles;
        const Stroke probe = Stroke::wire(at, at, map_.radius(layer), layer, net_);
        obstacles.any_fixed_near(probe.box().grown(obstacles.most_room()), [&](const Obstacle& obstacle) {
            if (obstacles.is_in_the_way(obstacle, probe)) ++blamed_[&obstacle];
            return false;
        });
    }

    const Terrain& terrain_;
    const ClassMap& map_;
    NetId net_;
    std::unordered_set<Node> seen_;
    std::vector<Node> waiting_;
    std::vector<Node> rim_;
    std::map<const Obstacle*, int> blamed_;
    bool has_via_ = false;
};

}  // namespace

std::optional<Enclosure> enclosure_of(const Terrain& terrain, const NetIslands& net, std::uint32_t island,
                                      std::uint32_t other) {
    Flood flood(terrain, net.net);
    for (const NetIslands::Terminal& terminal : net.terminals)
        if (terminal.island == island) flood.start_at(terminal);
    const auto is_reached = [&](const NetIslands::Terminal& terminal) {
        return terminal.island == other && flood.has_reached(terminal);
    };
    if (!flood.spread() || std::any_of(net.terminals.begin(), net.terminals.end(), is_reached)) return std::nullopt;
    return flood.enclosure();
}

}  // namespace weft::pcb

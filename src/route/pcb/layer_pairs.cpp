#include "route/pcb/layer_pairs.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace weft::pcb {
namespace {

/// A connection is compared with a sample of about so many of those that a pair has.
constexpr std::size_t most_compared = 1000;

struct Airwire {
    Vec a;
    Vec b;
};

struct LayerPair {
    LayerSet layers = 0;
    std::vector<Airwire> lines{};

    double crossings(const std::vector<Airwire>& others) const {
        const std::size_t stride = lines.size() / most_compared + 1;
        double count = 0;
        for (const Airwire& other : others) {
            const Box box = Box{other.a, other.a}.including(other.b);
            for (std::size_t k = 0; k < lines.size(); k += stride)
                if (const auto [a, b] = lines[k];
                    box.meets(Box{a, a}.including(b)) && distance_between(a, b, other.a, other.b) <= 0)
                    count += static_cast<double>(stride);
        }
        return count;
    }
};

/// Each of an even and an odd layer where it can be, as those differ in their direction.
std::vector<LayerPair> list_pairs(const Board& board) {
    std::array<std::vector<int>, 2> by_direction;
    for (int layer = 0; layer < std::ssize(board.layers); ++layer)
        if (!board.layers[layer].power) by_direction[layer % 2].push_back(layer);
    std::vector<LayerPair> pairs(std::max(by_direction[0].size(), by_direction[1].size()));
    for (std::size_t k = 0; k < pairs.size(); ++k)
        for (const std::vector<int>& layers : by_direction)
            if (!layers.empty()) pairs[k].layers |= only_layer(layers[std::min(k, layers.size() - 1)]);
    return pairs;
}

}  // namespace

std::vector<LayerSet> assign_layer_pairs(const Terrain& terrain) {
    std::vector<LayerSet> chosen(terrain.nets.size(), ~LayerSet{0});
    std::vector<LayerPair> pairs = list_pairs(terrain.board);
    for (std::size_t job = 0; job < terrain.nets.size() && pairs.size() > 1; ++job) {
        const NetIslands& net = terrain.nets[job];
        if (!net.pours.empty()) continue;
        std::vector<Airwire> lines;
        for (const TreeEdge edge : shortest_links(net))
            lines.push_back({net.terminals[edge.a].shape.at, net.terminals[edge.b].shape.at});
        LayerPair* best = nullptr;
        double least = 0;
        for (LayerPair& pair : pairs) {
            if ((pair.layers & ~terrain.board.nets[index(net.net)].wire_layers) != 0) continue;
            // Among equals, the pair with the fewest lines.
            const double cost = pair.crossings(lines) + 1 - 1 / static_cast<double>(pair.lines.size() + 1);
            if (best != nullptr && cost >= least) continue;
            best = &pair;
            least = cost;
        }
        if (best == nullptr) continue;
        best->lines.insert(best->lines.end(), lines.begin(), lines.end());
        chosen[job] = best->layers;
        for (const NetIslands::Terminal& terminal : net.terminals)
            if (terminal.shape.figures.size() == 1) chosen[job] |= only_layer(terminal.shape.figures[0].layer);
    }
    return chosen;
}

}  // namespace weft::pcb

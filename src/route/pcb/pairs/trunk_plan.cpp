#include "route/pcb/pairs/trunk_plan.h"

#include <algorithm>
#include <numbers>
#include <optional>
#include <set>
#include <tuple>

#include "route/pcb/beside.h"
#include "route/pcb/net_islands.h"

namespace weft::pcb {
namespace {

/// Two pads further apart than this are no end of a pair. It takes in those of a header, diagonally too.
constexpr Nanometres widest_site = 4 * millimetre;
/// Nets with more pads are supplies whose names happen to match.
constexpr std::size_t most_pads = 16;
// In whole widths of the trunk.
constexpr double shortest_trunk = 4;
constexpr double longest_lead = 8;
/// What it costs to start away from the other end, and for the wires to change sides.
constexpr double turning_cost = 6;
constexpr double crossing_cost = 30;

/// A pad of either net, side by side.
struct Site {
    std::array<const Pad*, 2> pads{};
    LayerSet layers = 0;

    Vec middle() const { return {(pads[0]->at.x + pads[1]->at.x) / 2, (pads[0]->at.y + pads[1]->at.y) / 2}; }
};

struct Exit {
    TrunkPlan::End end;
    Heading heading;
    double lead = 0;
    bool has_first_on_left = false;
};

LayerSet layers_of(const Pad& pad) {
    LayerSet layers = 0;
    for (const LayerFigure& copper : pad.figures) layers |= only_layer(copper.layer);
    return layers;
}

Heading nearest_of_eight(Heading heading) {
    constexpr double eighth = std::numbers::pi / 4;
    const double angle = std::round(std::atan2(heading.y, heading.x) / eighth) * eighth;
    return {std::cos(angle), std::sin(angle)};
}

class PairPlanner {
public:
    PairPlanner(const Board& board, const Obstacles& obstacles, const DifferentialPair& pair)
        : board_(board), obstacles_(obstacles), plain_{pair.nets} {
        plain_.width = std::max(board.width(pair.nets[0], any_layer), board.width(pair.nets[1], any_layer));
        plain_.width += plain_.width % 2;
        // Both wires are rounded to the resolution.
        plain_.pitch = plain_.width + pair.gap + 3 * board.resolution;
    }

    void plan(std::vector<TrunkPlan>& trunks) const {
        const std::vector<Site> sites = find_sites();
        std::vector<PlanePoint> points;
        points.reserve(sites.size());
        for (const Site& site : sites) points.push_back(coarse(site.middle()));
        for (const TreeEdge edge : complete_tree(points, {}, 2))
            if (const std::optional<TrunkPlan> trunk = between(sites[edge.a], sites[edge.b])) trunks.push_back(*trunk);
    }

private:
    double whole_width() const { return static_cast<double>(plain_.whole_width()); }

    std::vector<Site> find_sites() const {
        std::array<std::vector<const Pad*>, 2> pads;
        for (const Pad& pad : board_.pads)
            for (const int side : {0, 1})
                if (pad.net == plain_.nets[side]) pads[side].push_back(&pad);
        if (std::max(pads[0].size(), pads[1].size()) > most_pads) return {};
        std::vector<std::tuple<double, const Pad*, const Pad*>> nearest;
        for (const Pad* a : pads[0])
            for (const Pad* b : pads[1]) nearest.emplace_back(length_of(a->at - b->at), a, b);
        std::sort(nearest.begin(), nearest.end());
        const LayerSet allowed =
            board_.nets[index(plain_.nets[0])].wire_layers & board_.nets[index(plain_.nets[1])].wire_layers;
        std::set<const Pad*> taken;
        std::vector<Site> sites;
        for (const auto& [distance, a, b] : nearest) {
            const LayerSet layers = layers_of(*a) & layers_of(*b) & allowed;
            if (distance > widest_site || layers == 0 || taken.contains(a) || taken.contains(b)) continue;
            taken.insert({a, b});
            sites.push_back({{a, b}, layers});
        }
        return sites;
    }

    /// The layers on which the trunk, which has a net of its own, may lie there.
    LayerSet free_layers(Vec at, LayerSet layers) const {
        LayerSet found = 0;
        for (int layer = 0; layer < std::ssize(board_.layers) && encloses(board_.area, at); ++layer) {
            const auto is_free_for = [&](NetId net) {
                return obstacles_.allows(Stroke::wire(at, at, plain_.whole_width() / 2 + 1, layer, net));
            };
            if (has_layer(layers, layer) && is_free_for(plain_.nets[0]) && is_free_for(plain_.nets[1]))
                found |= only_layer(layer);
        }
        return found;
    }

    /// On either side of the two pads, as near as leaves their wires room to come together.
    std::vector<Exit> exits_of(const Site& site) const {
        std::vector<Exit> exits;
        const Vec across = site.pads[1]->at - site.pads[0]->at;
        const double spread = std::abs(length_of(across) - static_cast<double>(plain_.pitch)) / 2;
        for (const bool has_first_on_left : {true, false}) {
            const Heading heading = nearest_of_eight(Heading::from(has_first_on_left ? across : Vec{} - across).left());
            double clear_from = 0;
            for (int eighths = 0; eighths < longest_lead * 8; ++eighths) {
                const double lead = whole_width() * eighths / 8;
                const Vec at = snapped(site.middle() + heading.times(lead), board_.resolution);
                const LayerSet layers = free_layers(at, site.layers);
                if (layers == 0) clear_from = lead;
                if (layers == 0 || lead < std::max(clear_from + spread / 2, spread + whole_width())) continue;
                exits.push_back({{at, layers}, heading, lead, has_first_on_left});
                break;
            }
        }
        return exits;
    }

    std::optional<TrunkPlan> between(const Site& from, const Site& to) const {
        if (length_of(from.middle() - to.middle()) < (shortest_trunk + 2) * whole_width()) return std::nullopt;
        std::optional<TrunkPlan> best;
        double least = 0;
        for (const Exit& start : exits_of(from))
            for (const Exit& end : exits_of(to)) {
                const Vec way = end.end.at - start.end.at;
                const double span = std::max(1.0, length_of(way));
                const double turning = 1 - (start.heading.along(way) - end.heading.along(way)) / span / 2;
                const bool crosses = start.has_first_on_left == end.has_first_on_left;
                const double cost = span + 2 * (start.lead + end.lead) +
                                    whole_width() * (2 * turning * turning_cost + (crosses ? crossing_cost : 0));
                if (best && cost >= least) continue;
                best = plain_;
                best->ends = {start.end, end.end};
                if (!start.has_first_on_left) std::swap(best->nets[0], best->nets[1]);
                least = cost;
            }
        if (best && length_of(best->ends[0].at - best->ends[1].at) < shortest_trunk * whole_width())
            return std::nullopt;
        return best;
    }

    const Board& board_;
    const Obstacles& obstacles_;
    TrunkPlan plain_;
};

bool may_couple(const Board& board, NetId net) {
    const auto is_own = [&](const auto& item) { return item.net == net; };
    const Net& wishes = board.nets[index(net)];
    return !wishes.is_skipped && wishes.chain.empty() && wishes.most_path == 0 &&
           std::none_of(board.planes.begin(), board.planes.end(), is_own) &&
           std::none_of(board.wiring.tracks.begin(), board.wiring.tracks.end(), is_own);
}

}  // namespace

Nanometres twin_via_radius(const Board& board, NetId net) {
    const std::vector<std::uint32_t>& vias = board.rules_of(net).vias;
    if (vias.empty()) return 0;
    const Nanometres gap = std::max(board.via_spacing, board.clearance(net, Copper::via, net, Copper::via));
    return 2 * stroke_of(board, {net, vias[0], {}}).radius + gap / 2 + 2 * board.resolution;
}

std::vector<TrunkPlan> plan_trunks(const Board& board) {
    std::vector<TrunkPlan> trunks;
    if (board.pairs.empty()) return trunks;
    const Obstacles obstacles(board);
    for (const DifferentialPair& pair : board.pairs)
        if (may_couple(board, pair.nets[0]) && may_couple(board, pair.nets[1]))
            PairPlanner(board, obstacles, pair).plan(trunks);
    return trunks;
}

}  // namespace weft::pcb

#include "route/pcb/net_islands.h"

#include <map>
#include <utility>

#include "geom/region.h"
#include "kernels/disjoint_sets.h"
#include "model/pcb/layout/contacts.h"

namespace weft::pcb {
namespace {

/// In wire pitches, between the places at which the design's own tracks may be joined.
constexpr Nanometres tap_spacing = 6;
constexpr Nanometres most_taps_on_a_line = 40;
constexpr Nanometres most_taps_across_a_pour = 24;

/// Sets over the obstacles' items, and after those the planes.
DisjointSets join_touching(const Board& board, const Obstacles& obstacles) {
    DisjointSets sets(obstacles.item_count() + board.planes.size());
    const Wiring nothing;
    const Layout layout(board, nothing);
    const auto number_of = [&](const Item& item) -> std::uint32_t {
        if (item.kind == Item::Kind::plane) return obstacles.item_count() + item.index;
        if (item.kind == Item::Kind::pad) return item.index;
        return board.pads.size() + (item.kind == Item::Kind::via ? board.wiring.tracks.size() : 0) + item.index;
    };
    const Contacts contacts = find_contacts(layout);
    for (std::uint32_t item = 0; item < layout.size(); ++item)
        for (const std::uint32_t other : contacts[item])
            sets.join(number_of(layout.items()[item]), number_of(layout.items()[other]));
    const std::size_t first_via = board.pads.size() + board.wiring.tracks.size();
    for (std::uint32_t k = 0; k < board.planes.size(); ++k) {
        const Plane& plane = board.planes[k];
        const std::uint32_t item = obstacles.item_count() + k;
        if (!plane.contacts) continue;
        for (const std::uint32_t pad : plane.contacts->pads) sets.join(item, pad);
        for (const std::uint32_t track : plane.contacts->tracks) sets.join(item, board.pads.size() + track);
        for (const std::uint32_t via : plane.contacts->vias) sets.join(item, first_via + via);
        for (const std::uint32_t piece : plane.contacts->pieces) sets.join(item, obstacles.item_count() + piece);
    }
    return sets;
}

void drop_missing_lands(std::vector<LayerFigure>& figures, const Lands& lands) {
    LayerSet missing = lands.omitted;
    for (const Backdrill& backdrill : lands.backdrills) missing |= backdrill.layers;
    if ((layers_of(figures) & ~missing) != 0)
        std::erase_if(figures, [&](const LayerFigure& each) { return has_layer(missing, each.layer); });
}

Pad reachable(Pad pad) {
    drop_missing_lands(pad.figures, pad.lands);
    return pad;
}

class IslandFinder {
public:
    IslandFinder(const Board& board, const Obstacles& obstacles)
        : board_(board), sets_(join_touching(board, obstacles)), nets_(board.nets.size()) {
        for (std::uint32_t k = 0; k < board.pads.size(); ++k)
            if (const Pad& pad = board.pads[k]; pad.net != no_net)
                nets_[index(pad.net)].terminals.push_back({reachable(pad), island_of(pad.net, k), k});
        for (std::uint32_t k = 0; k < nets_.size(); ++k) {
            nets_[k].net = NetId{k};
            nets_[k].pad_islands = nets_[k].island_count;
            nets_[k].most_length = board.nets[k].most_length;
            // Without a junction, all of a net is its main path.
            if (const Nanometres path = board.nets[k].most_path;
                path > 0 && (nets_[k].pad_islands == 2 || !board.nets[k].chain.empty()))
                nets_[k].most_length = nets_[k].most_length == 0 ? path : std::min(nets_[k].most_length, path);
        }
        for (std::uint32_t k = 0; k < board.planes.size(); ++k)
            if (const NetId net = board.planes[k].net; net != no_net)
                nets_[index(net)].pours.push_back({k, island_of(net, obstacles.item_count() + k)});
        auto item = static_cast<std::uint32_t>(board.pads.size());
        for (const Track& track : board.wiring.tracks) add_taps(track, item++);
        for (const Via& via : board.wiring.vias) {
            std::vector<LayerFigure> figures = board.padstacks[via.padstack].figures;
            for (LayerFigure& copper : figures) copper.figure = copper.figure.moved(via.at);
            drop_missing_lands(figures, board.padstacks[via.padstack].lands);
            add_tap(via.net, via.at, std::move(figures), item++);
        }
        for (std::uint32_t k = 0; k < board.planes.size(); ++k)
            if (board.planes[k].contacts) add_taps(board.planes[k], obstacles.item_count() + k);
    }

    std::vector<NetIslands> jobs() {
        std::vector<NetIslands> jobs;
        for (NetIslands& net : nets_) {
            const Net& wishes = board_.nets[index(net.net)];
            if (net.connections() <= 0 || wishes.is_skipped) continue;
            if (wishes.chain.empty())
                jobs.push_back(std::move(net));
            else
                add_links(net, wishes.chain, jobs);
        }
        return jobs;
    }

private:
    std::uint32_t island_of(NetId net, std::uint32_t item) {
        const auto [entry, is_new] = island_of_set_.try_emplace(sets_.find(item), nets_[index(net)].island_count);
        nets_[index(net)].island_count += is_new ? 1 : 0;
        return entry->second;
    }

    /// Copper that leads to no pad or plane is of no use.
    void add_tap(NetId net, Vec at, std::vector<LayerFigure> figures, std::uint32_t item) {
        const auto island = island_of_set_.find(sets_.find(item));
        if (net == no_net || island == island_of_set_.end()) return;
        nets_[index(net)].terminals.push_back({{"", net, Copper::wire, at, std::move(figures)}, island->second});
    }

    void add_taps(const Track& track, std::uint32_t item) {
        if (track.net == no_net) return;
        const auto tap = [&](Vec at) {
            add_tap(track.net, at, {{track.layer, Figure::disc(at, track.width / 2)}}, item);
        };
        Nanometres& allowance = nets_[index(track.net)].most_length;
        tap(track.points.front());
        Figure{{track.points}}.for_each_edge([&](Vec a, Vec b) {
            const auto length = static_cast<Nanometres>(std::ceil(length_of(b - a)));
            const Nanometres parts = std::min(length / spacing_, most_taps_on_a_line) + 1;
            for (Nanometres k = 1; k <= parts; ++k) tap(a + Vec{(b.x - a.x) * k / parts, (b.y - a.y) * k / parts});
            if (allowance > 0) allowance = std::max<Nanometres>(1, allowance - length);
        });
    }

    /// A piece of a pour may have room for a via only far from its pads.
    void add_taps(const Plane& piece, std::uint32_t item) {
        if (piece.net == no_net || nets_[index(piece.net)].connections() <= 0) return;
        const Region region(piece.area.figure);
        const Box& box = region.box();
        const Vec size = box.high - box.low;
        const Vec step{std::max(spacing_ / tap_spacing, size.x / most_taps_across_a_pour),
                       std::max(spacing_ / tap_spacing, size.y / most_taps_across_a_pour)};
        const Nanometres radius = board_.width(piece.net, piece.area.layer) / 2;
        for (Nanometres y = box.low.y + step.y / 2; y < box.high.y; y += step.y)
            for (Nanometres x = box.low.x + step.x / 2; x < box.high.x; x += step.x)
                if (const Vec at = snapped({x, y}, board_.resolution); region.is_near(at, 0))
                    add_tap(piece.net, at, {{piece.area.layer, Figure::disc(at, radius)}}, item);
    }

    /// The links share the net's length limit by their spans.
    static void add_links(const NetIslands& net, const std::vector<std::uint32_t>& chain,
                          std::vector<NetIslands>& jobs) {
        const auto terminal_of = [&](std::uint32_t pad) {
            return *std::find_if(net.terminals.begin(), net.terminals.end(),
                                 [&](const auto& each) { return each.pad == pad; });
        };
        const auto span_of = [](const NetIslands& link) {
            const Vec from = link.terminals[0].shape.at;
            const Vec to = link.terminals[1].shape.at;
            return length_of(dogleg_corner(from, to) - from) + length_of(to - dogleg_corner(from, to)) + 1;
        };
        const std::size_t first = jobs.size();
        double total = 0;
        for (std::size_t k = 1; k < chain.size(); ++k) {
            NetIslands link{net.net, static_cast<std::uint16_t>(jobs.size() - first),
                            0,       {terminal_of(chain[k - 1]), terminal_of(chain[k])},
                            {},      2,
                            2};
            if (link.terminals[0].island == link.terminals[1].island) continue;
            link.terminals[0].island = 0;
            link.terminals[1].island = 1;
            total += span_of(link);
            jobs.push_back(std::move(link));
        }
        for (std::size_t k = first; k < jobs.size() && net.most_length > 0; ++k)
            jobs[k].most_length = std::max<Nanometres>(
                1, static_cast<Nanometres>(static_cast<double>(net.most_length) * span_of(jobs[k]) / total));
    }

    const Board& board_;
    Nanometres spacing_ = tap_spacing * std::max<Nanometres>(1, common_wire_pitch(board_));
    DisjointSets sets_;
    std::vector<NetIslands> nets_;
    std::map<std::uint32_t, std::uint32_t> island_of_set_;
};

}  // namespace

std::vector<TreeEdge> shortest_links(const NetIslands& net) {
    constexpr int any_degree = 16;
    std::vector<PlanePoint> points;
    std::vector<TreeEdge> given;
    std::map<std::uint32_t, std::uint32_t> last_on_island;
    for (std::uint32_t k = 0; k < net.terminals.size() && net.terminals[k].pad; ++k) {
        points.push_back(coarse(net.terminals[k].shape.at));
        if (const auto [last, is_first] = last_on_island.try_emplace(net.terminals[k].island, k); !is_first)
            given.push_back({std::exchange(last->second, k), k});
    }
    return complete_tree(points, given, any_degree);
}

std::vector<NetIslands> find_islands(const Board& board, const Obstacles& obstacles) {
    return IslandFinder(board, obstacles).jobs();
}

}  // namespace weft::pcb

#include "route/pcb/needless_wiring.h"

#include <map>
#include <set>
#include <utility>

#include "geom/region.h"
#include "kernels/disjoint_sets.h"

namespace weft::pcb {
namespace {

/// The copper of one net as a graph. Its vertices are the added vias and straight pieces of wire, which may go, and
/// after them the design's items and the planes.
class Pruner {
public:
    Pruner(const PouredBoard& poured, const Obstacles& design, NetId net) : board_(poured.board()), net_(net) {
        for (const Via& via : poured.added().vias)
            if (via.net == net) {
                vias_.push_back(&via);
                strokes_.push_back(stroke_of(board_, via));
            }
        for (const Track& track : poured.added().tracks)
            if (track.net == net) {
                const std::size_t first = strokes_.size();
                Figure{{track.points}}.for_each_edge(
                    [&](Vec a, Vec b) { strokes_.push_back(Stroke::wire(a, b, track.width / 2, track.layer, net)); });
                runs_.push_back({&track, first, strokes_.size()});
            }
        is_gone_.resize(strokes_.size());
        link_added();
        link_design(design);
        link_planes(poured, design);
        groups_ = count_groups();
    }

    void add_needed(Wiring& kept) {
        for (std::size_t via = 0; via < vias_.size(); ++via)
            if (!try_without(via, via + 1)) kept.vias.push_back(*vias_[via]);
        std::vector<Run> by_length = runs_;
        std::stable_sort(by_length.begin(), by_length.end(), [](const Run& p, const Run& q) {
            return path_length(p.track->points) > path_length(q.track->points);
        });
        for (const Run& run : by_length) try_without(run.first, run.end);
        for (auto [track, first, end] : runs_) {
            if (is_gone_[first]) continue;
            while (try_without(first, first + 1)) ++first;
            while (try_without(end - 1, end)) --end;
            Track& rest = kept.tracks.emplace_back(*track);
            rest.points = {strokes_[first].a};
            for (std::size_t k = first; k < end; ++k) rest.points.push_back(strokes_[k].b);
        }
    }

private:
    /// The strokes of a track.
    struct Run {
        const Track* track;
        std::size_t first;
        std::size_t end;
    };

    std::uint32_t vertex_of(std::uint32_t item) {
        return vertices_.try_emplace(item, strokes_.size() + vertices_.size()).first->second;
    }

    /// Copper that merely grazes other copper does not count, so that no such contact comes to matter.
    void link_added() {
        const auto ends_in = [](const Stroke& p, const Stroke& q) {
            const auto radius = static_cast<double>(q.radius);
            return std::min(squared_distance(p.a, q.a, q.b), squared_distance(p.b, q.a, q.b)) <= radius * radius;
        };
        for (std::uint32_t k = 0; k < strokes_.size(); ++k) {
            const Stroke& p = strokes_[k];
            const Box box = p.box();
            for (std::uint32_t other = 0; other < k; ++other)
                if (const Stroke& q = strokes_[other];
                    (p.layers & q.layers) != 0 && box.meets(q.box()) && (ends_in(p, q) || ends_in(q, p)))
                    links_.emplace_back(k, other);
        }
    }

    void link_design(const Obstacles& design) {
        for (const Obstacle& own : design.fixed()) {
            if (own.net != net_) continue;
            const std::uint32_t vertex = vertex_of(own.item);
            if (own.item < board_.pads.size()) pads_.push_back(vertex);
            design.any_fixed_near(own.box, [&](const Obstacle& other) {
                if (other.net == net_ && other.item < own.item && other.layer == own.layer &&
                    touches(other.figure, own.figure))
                    links_.emplace_back(vertex, vertex_of(other.item));
                return false;
            });
            for (std::uint32_t k = 0; k < strokes_.size(); ++k)
                if (const Stroke& p = strokes_[k];
                    p.meets_layer(own.layer) && own.box.meets(p.box()) && gap_to(own.figure, p.a, p.b) <= 0)
                    links_.emplace_back(vertex, k);
        }
    }

    void link_planes(const PouredBoard& poured, const Obstacles& design) {
        const std::size_t tracks = board_.wiring.tracks.size() - poured.added().tracks.size();
        const std::size_t vias = board_.wiring.vias.size() - poured.added().vias.size();
        for (std::uint32_t number = 0; number < board_.planes.size(); ++number) {
            const Plane& plane = board_.planes[number];
            if (plane.net != net_ || !plane.contacts) continue;
            const std::uint32_t vertex = vertex_of(design.item_count() + number);
            const auto link = [&](const std::vector<std::uint32_t>& list, std::size_t first_item, std::size_t count) {
                for (const std::uint32_t k : list)
                    if (k < count) links_.emplace_back(vertex, vertex_of(first_item + k));
            };
            link(plane.contacts->pads, 0, board_.pads.size());
            link(plane.contacts->tracks, board_.pads.size(), tracks);
            link(plane.contacts->vias, board_.pads.size() + tracks, vias);
            link(plane.contacts->pieces, design.item_count(), board_.planes.size());
            const Region region(plane.area.figure);
            for (std::uint32_t k = 0; k < strokes_.size(); ++k)
                if (const Stroke& p = strokes_[k];
                    p.meets_layer(plane.area.layer) &&
                    (region.is_near(p.a, p.radius / 2) || region.is_near(p.b, p.radius / 2)))
                    links_.emplace_back(vertex, k);
        }
    }

    /// How many groups the pads fall into.
    std::size_t count_groups() const {
        const auto is_there = [&](std::uint32_t vertex) { return vertex >= is_gone_.size() || !is_gone_[vertex]; };
        DisjointSets sets(strokes_.size() + vertices_.size());
        for (const auto& [a, b] : links_)
            if (is_there(a) && is_there(b)) sets.join(a, b);
        return std::count_if(pads_.begin(), pads_.end(), [&](std::uint32_t pad) { return sets.join(pad, pads_[0]); });
    }

    /// Takes these strokes away if that parts no pads.
    bool try_without(std::size_t first, std::size_t end) {
        const auto mark = [&](bool is_gone) {
            for (std::size_t k = first; k < end; ++k) is_gone_[k] = is_gone;
        };
        mark(true);
        const bool is_needless = count_groups() == groups_;
        mark(is_needless);
        return is_needless;
    }

    const Board& board_;
    NetId net_;
    std::vector<const Via*> vias_;
    std::vector<Run> runs_;
    std::vector<Stroke> strokes_;  ///< the vias first
    std::vector<bool> is_gone_;
    std::map<std::uint32_t, std::uint32_t> vertices_;  ///< by the design's item; the planes follow the items
    std::vector<std::uint32_t> pads_;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> links_;
    std::size_t groups_ = 0;
};

}  // namespace

Wiring without_needless(const PouredBoard& poured, const std::set<NetId>& nets) {
    const Board design = poured.without(std::vector<bool>(poured.board().nets.size(), true));
    const Obstacles obstacles(design);
    Wiring kept = poured.added();
    std::erase_if(kept.tracks, [&](const Track& track) { return nets.contains(track.net); });
    std::erase_if(kept.vias, [&](const Via& via) { return nets.contains(via.net); });
    for (const NetId net : nets) Pruner(poured, obstacles, net).add_needed(kept);
    return kept;
}

}  // namespace weft::pcb

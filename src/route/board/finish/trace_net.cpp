#include "route/board/finish/trace_net.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

#include "kernels/graphs/disjoint_sets.h"

namespace weft::pcb::finishing {
namespace {

/// A place on a layer at which pieces of wire end.
struct WireNode {
    Vec at;
    int layer = 0;
    int degree = 0;
    Nanometres radius = 0;
    JointId joint = none;
};

struct Piece {
    Vec a;
    Vec b;
    int layer = 0;
    Nanometres width = 0;

    friend auto operator<=>(const Piece&, const Piece&) = default;
};

class Tracer {
public:
    Tracer(const Obstacles& obstacles, NetId net, std::span<const Pour* const> pours, std::span<const Track> rails)
        : board_(obstacles.board()), obstacles_(obstacles), pours_(pours), rails_(rails) {
        graph_.net = net;
    }

    NetGraph trace(const Wiring& wiring) && {
        cut_into_pieces(wiring);
        list_nodes();
        std::vector<Stroke> vias = strokes_of(board_, {{}, wiring.vias});
        std::ranges::stable_sort(vias, {}, [](const Stroke& via) { return std::pair(via.a, via.layers); });
        for (std::size_t first = 0, end = 1; first < vias.size(); first = end++) {
            while (end < vias.size() && vias[end].a == vias[first].a && (vias[end].layers & vias[end - 1].layers) != 0)
                ++end;
            add_stack(std::span(vias).subspan(first, end - first));
        }
        attach_to_pads();
        for (WireNode& node : nodes_)
            if (node.joint == none) node.joint = graph_.add(bare_joint(node));
        add_runs();
        return compacted();
    }

private:
    void for_each_own(const Stroke& stroke, const auto& visit) const {
        obstacles_.any_fixed_near(stroke.box(), [&](const Obstacle& obstacle) {
            if (obstacle.net == graph_.net && stroke.meets_layer(obstacle.layer))
                if (const double gap = gap_to(obstacle.figure, stroke.a, stroke.b); gap <= stroke.radius)
                    visit(obstacle, gap);
            return false;
        });
    }

    std::vector<const Pour*> planes_at(const Stroke& spot) const {
        std::vector<const Pour*> found;
        std::ranges::copy_if(pours_, std::back_inserter(found), [&](const Pour* pour) { return pour->touches(spot); });
        return found;
    }

    /// In which the rails leave this place.
    std::vector<Vec> rail_ways(Vec at, LayerSet layers) const {
        std::vector<Vec> ways;
        for (const Track& rail : rails_)
            for (const bool backwards : {false, true})
                if (const Course course{rail.points, backwards}; has_layer(layers, rail.layer) && course[0] == at)
                    ways.push_back(course.first_way());
        return ways;
    }

    /// Cuts the tracks wherever a corner, a via or a pad's centre lies on them.
    void cut_into_pieces(const Wiring& wiring) {
        std::vector<std::pair<Vec, LayerSet>> marks;
        for (const Via& via : wiring.vias) marks.emplace_back(via.at, stroke_of(board_, via).layers);
        for (const Track& track : wiring.tracks)
            for (const Vec at : track.points) marks.emplace_back(at, only_layer(track.layer));
        std::sort(marks.begin(), marks.end());

        const auto tolerance = static_cast<double>(board_.resolution);
        Path cuts;
        for (const Track& track : wiring.tracks)
            Figure{{track.points}}.for_each_edge([&](Vec a, Vec b) {
                if (b < a) std::swap(a, b);
                const auto lies_on = [&](Vec at) { return squared_distance(at, a, b) <= tolerance * tolerance; };
                cuts = {a, b};
                auto mark = std::partition_point(marks.begin(), marks.end(),
                                                 [&](const auto& each) { return each.first.x < a.x - tolerance; });
                for (; mark != marks.end() && mark->first.x <= b.x + board_.resolution; ++mark)
                    if (has_layer(mark->second, track.layer) && lies_on(mark->first)) cuts.push_back(mark->first);
                for_each_own(Stroke::wire(a, b, 0, track.layer, track.net), [&](const Obstacle& obstacle, double) {
                    if (obstacle.item >= board_.pads.size()) return;
                    const Vec nearest = nearest_on(a, b, board_.pads[obstacle.item].at, board_.resolution);
                    if (is_octilinear(b - a)) cuts.push_back(nearest);
                });
                std::sort(cuts.begin(), cuts.end(), [&](Vec p, Vec q) {
                    return std::pair(dot(p - a, b - a), p) < std::pair(dot(q - a, b - a), q);
                });
                for (std::size_t k = 1; k < cuts.size(); ++k)
                    if (const auto [low, high] = std::minmax(cuts[k - 1], cuts[k]); low != high)
                        pieces_.push_back({low, high, track.layer, track.width});
            });
        // Of doubled pieces, the widest stays.
        std::sort(pieces_.begin(), pieces_.end(), std::greater{});
        const auto is_doubled = [](const Piece& p, const Piece& q) {
            return p.a == q.a && p.b == q.b && p.layer == q.layer;
        };
        pieces_.erase(std::unique(pieces_.begin(), pieces_.end(), is_doubled), pieces_.end());
    }

    void list_nodes() {
        std::vector<std::tuple<Vec, int, Nanometres>> ends;
        for (const Piece& piece : pieces_)
            for (const Vec at : {piece.a, piece.b}) ends.emplace_back(at, piece.layer, (piece.width + 1) / 2);
        std::sort(ends.begin(), ends.end());
        for (const auto& [at, layer, radius] : ends) {
            if (nodes_.empty() || nodes_.back().at != at || nodes_.back().layer != layer) nodes_.push_back({at, layer});
            ++nodes_.back().degree;
            nodes_.back().radius = radius;
        }
    }

    std::vector<WireNode>::iterator node_from(Vec at, int layer) {
        return std::partition_point(nodes_.begin(), nodes_.end(), [&](const WireNode& node) {
            return std::tie(node.at, node.layer) < std::tie(at, layer);
        });
    }

    Stroke spot_of(const WireNode& node) const {
        return Stroke::wire(node.at, node.at, node.radius, node.layer, graph_.net);
    }

    void add_stack(std::span<const Stroke> vias) {
        Joint joint{.at = vias[0].a};
        Stroke disc = vias[0];
        for (const Stroke& via : vias) {
            joint.padstacks.push_back(via.padstack);
            disc.layers |= via.layers;
            disc.radius = std::max(disc.radius, via.radius);
        }
        joint.planes = planes_at(disc);
        for_each_own(disc, [&](const Obstacle&, double) { joint.is_pinned = true; });
        joint.is_pinned |= !rail_ways(disc.a, disc.layers).empty();
        const JointId id = graph_.add(std::move(joint));
        for (auto node = node_from(disc.a, 0); node != nodes_.end() && node->at == disc.a; ++node)
            if (disc.meets_layer(node->layer)) node->joint = id;
    }

    /// Ends and forks on a pad belong to it. Of the corners, only the most central on each layer does.
    void attach_to_pads() {
        struct Contact {
            bool grazes = false;
            double offset = 0;
            std::uint32_t pad = 0;
            std::size_t node = 0;

            auto operator<=>(const Contact&) const = default;
        };
        std::vector<Contact> contacts;
        for (std::size_t k = 0; k < nodes_.size(); ++k)
            for_each_own(spot_of(nodes_[k]), [&](const Obstacle& obstacle, double gap) {
                if (obstacle.item < board_.pads.size())
                    contacts.push_back(
                        {gap > 0, length_of(nodes_[k].at - board_.pads[obstacle.item].at), obstacle.item, k});
            });
        std::sort(contacts.begin(), contacts.end());

        std::map<std::uint32_t, std::pair<JointId, LayerSet>> reached;
        for (const Contact& contact : contacts) {
            WireNode& node = nodes_[contact.node];
            if (node.joint != none || !rail_ways(node.at, only_layer(node.layer)).empty()) continue;
            auto& [joint, layers] = reached.try_emplace(contact.pad, none, 0).first->second;
            const bool belongs = contact.grazes ? layers == 0 : node.degree > 2 || !has_layer(layers, node.layer);
            if (node.degree > 1 && !belongs) continue;
            if (joint == none) joint = graph_.add(pad_joint(contact.pad));
            layers |= only_layer(node.layer);
            node.joint = joint;
        }
    }

    Joint pad_joint(std::uint32_t number) const {
        const Pad& pad = board_.pads[number];
        Joint joint{.at = pad.at, .pad = number};
        for (const LayerFigure& copper : pad.figures) joint.frames.emplace_back(pad, copper, board_.resolution);
        return joint;
    }

    Joint bare_joint(const WireNode& node) const {
        Joint joint{.at = node.at, .is_pinned = node.degree == 1 && !planes_at(spot_of(node)).empty()};
        joint.fixed_ways = rail_ways(node.at, only_layer(node.layer));
        joint.is_pinned |= !joint.fixed_ways.empty();
        if (board_.wiring == Wiring{}) return joint;
        for_each_own(spot_of(node), [&](const Obstacle& obstacle, double gap) {
            if (obstacle.item < board_.pads.size() || (node.degree > 1 && gap > 0)) return;
            joint.is_pinned = true;
            if (obstacle.kind != Copper::wire) return;
            for (const Vec end : obstacle.figure.rings[0])
                if (length_of(end - node.at) > static_cast<double>(node.radius))
                    joint.fixed_ways.push_back(end - node.at);
        });
        return joint;
    }

    /// Leaves out the longest piece of each loop. The rest of the loop is a stub then.
    void add_runs() {
        std::stable_sort(pieces_.begin(), pieces_.end(), [](const Piece& p, const Piece& q) {
            return dot(p.b - p.a, p.b - p.a) < dot(q.b - q.a, q.b - q.a);
        });
        DisjointSets joined(graph_.joints.size());
        for (const Piece& piece : pieces_) {
            const JointId a = node_from(piece.a, piece.layer)->joint;
            const JointId b = node_from(piece.b, piece.layer)->joint;
            if (joined.join(a, b)) graph_.add(Run{{a, b}, piece.layer, piece.width, {piece.a, piece.b}});
        }
        for (JointId id = 0; id < graph_.joints.size(); ++id) graph_.tidy(id);
    }

    NetGraph compacted() {
        NetGraph kept;
        kept.net = graph_.net;
        std::vector<JointId> new_ids;
        for (Joint& joint : graph_.joints) {
            const bool is_used = !joint.runs.empty() || joint.is_via();
            joint.runs.clear();
            new_ids.push_back(is_used ? kept.add(std::move(joint)) : none);
        }
        for (Run& run : graph_.runs) {
            run.ends = {new_ids[run.ends[0]], new_ids[run.ends[1]]};
            if (!run.is_gone()) kept.add(std::move(run));
        }
        return kept;
    }

    const Board& board_;
    const Obstacles& obstacles_;
    std::span<const Pour* const> pours_;
    std::span<const Track> rails_;
    std::vector<Piece> pieces_;
    std::vector<WireNode> nodes_;  ///< by place and layer
    NetGraph graph_;
};

}  // namespace

NetGraph trace_net(const Obstacles& obstacles, NetId net, const Wiring& wiring, std::span<const Pour* const> pours,
                   std::span<const Track> rails) {
    return Tracer(obstacles, net, pours, rails).trace(wiring);
}

}  // namespace weft::pcb::finishing

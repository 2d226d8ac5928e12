#include "check/board/lengths.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <queue>
#include <set>

namespace weft::pcb::checking {
namespace {

constexpr double far_away = std::numeric_limits<double>::infinity();
/// Two wires are coupled where they are parallel, and their gap is within this share of the pair's.
constexpr double gap_tolerance = 0.1;

/// How far along the line the point lies, and how far to its left.
std::pair<double, double> place_by(const Segment& line, Vec point) {
    const double length = std::max(1.0, line.length());
    const double x = static_cast<double>(line.to.x - line.from.x) / length;
    const double y = static_cast<double>(line.to.y - line.from.y) / length;
    const auto right = static_cast<double>(point.x - line.from.x);
    const auto up = static_cast<double>(point.y - line.from.y);
    return {right * x + up * y, up * x - right * y};
}

/// The copper of a net as a graph. Its first vertices are the items, of which only pads and vias have edges.
class WayGraph {
public:
    WayGraph(const Layout& layout, const std::vector<std::uint32_t>& items)
        : tolerance_(layout.board().tolerance()), edges_(items.size()) {
        for (std::uint32_t k = 0; k < items.size(); ++k)
            for (const Patch& piece : layout.patches_of(items[k]))
                parts_.push_back({&piece, k, layout.items()[items[k]].kind == Item::Kind::track});
        for (std::size_t a = 0; a < parts_.size(); ++a)
            for (std::size_t b = 0; b < a; ++b) connect(parts_[a], parts_[b]);
        for (const Part& part : parts_)
            for (auto stop = part.stops.begin(); stop != part.stops.end() && std::next(stop) != part.stops.end();
                 ++stop)
                link(stop->second, std::next(stop)->second, std::next(stop)->first - stop->first);
    }

    std::vector<double> distances_from(std::uint32_t start) const {
        std::vector<double> distances(edges_.size(), far_away);
        std::priority_queue<Edge, std::vector<Edge>, std::greater<>> queue;
        for (queue.emplace(0, start); !queue.empty();) {
            const auto [distance, vertex] = queue.top();
            queue.pop();
            if (distances[vertex] != far_away) continue;
            distances[vertex] = distance;
            for (const auto& [length, next] : edges_[vertex]) queue.emplace(distance + length, next);
        }
        return distances;
    }

private:
    using Edge = std::pair<double, std::uint32_t>;

    struct Part {
        const Patch* piece = nullptr;
        std::uint32_t item = 0;
        bool is_wire = false;
        std::map<double, std::uint32_t> stops{};  ///< the vertices along a wire

        const Body& body() const { return piece->body; }
    };

    void link(std::uint32_t a, std::uint32_t b, double length) {
        edges_[a].emplace_back(length, b);
        edges_[b].emplace_back(length, a);
    }

    std::uint32_t vertex_near(Part& part, Vec at) {
        if (!part.is_wire) return part.item;
        const Segment& line = part.body().first_edge();
        const auto [stop, is_new] =
            part.stops.try_emplace(std::clamp(place_by(line, at).first, 0.0, line.length()), edges_.size());
        if (is_new) edges_.emplace_back();
        return stop->second;
    }

    /// At the ends of a wire that lie on the other part, or else where the two are nearest.
    void connect(Part& a, Part& b) {
        const Nanometres reach = a.body().radius() + b.body().radius() + tolerance_;
        if (a.piece->layer != b.piece->layer || !a.body().box().grown(tolerance_).meets(b.body().box()) ||
            !a.body().cores_within(b.body(), reach))
            return;
        bool has_end = false;
        for (const auto& [wire, other] : {std::pair(&a, &b), std::pair(&b, &a)}) {
            const Segment& line = wire->body().first_edge();
            for (const Vec end : {line.from, line.to}) {
                if (!wire->is_wire || !other->body().cores_within(Body({end, end}, 0), reach)) continue;
                link(vertex_near(*wire, end), vertex_near(*other, end),
                     other->is_wire ? nearest_approach({end, end}, other->body().first_edge()).distance : 0);
                has_end = true;
            }
        }
        if (has_end) return;
        const Vec middle = a.body().approach(b.body(), reach).middle;
        link(vertex_near(a, middle), vertex_near(b, middle), 0);
    }

    Nanometres tolerance_;
    std::vector<Part> parts_;
    std::vector<std::vector<Edge>> edges_;
};

double coupled_length(const std::vector<const Track*>& own, const std::vector<const Track*>& partner,
                      const DifferentialPair& pair, double tolerance) {
    double sum = 0;
    for (const Track* track : own)
        for (const Segment& line : segments_through(track->points)) {
            const Nanometres gap = pair.gap_on(track->layer);
            std::vector<Stretch> beside;
            for (const Track* other : partner) {
                const auto is_at_gap = [&](double offset) {
                    return std::abs(std::abs(offset) - static_cast<double>(track->width + other->width + 2 * gap) /
                                                           2) <= gap_tolerance * static_cast<double>(gap) + tolerance;
                };
                for (std::size_t k = 1; k < other->points.size() && other->layer == track->layer; ++k) {
                    const auto [from, from_offset] = place_by(line, other->points[k - 1]);
                    const auto [to, to_offset] = place_by(line, other->points[k]);
                    const Stretch shares{std::max(0.0, std::min(from, to) / line.length()),
                                         std::min(1.0, std::max(from, to) / line.length())};
                    if (is_at_gap(from_offset) && is_at_gap(to_offset) && from_offset * to_offset > 0 &&
                        shares.from < shares.to)
                        beside.push_back(shares);
                }
            }
            sum += line.length();
            for (const Stretch& alone : uncovered(std::move(beside))) sum -= (alone.to - alone.from) * line.length();
        }
    return sum;
}

}  // namespace

PathLengths measure_paths(const Layout& layout, const std::vector<std::uint32_t>& items) {
    const WayGraph graph(layout, items);
    std::vector<std::uint32_t> pads;
    for (std::uint32_t k = 0; k < items.size(); ++k)
        if (layout.items()[items[k]].kind == Item::Kind::pad) pads.push_back(k);
    PathLengths found;
    std::array<std::uint32_t, 2> ends{};
    for (const std::uint32_t from : pads) {
        const std::vector<double> distances = graph.distances_from(from);
        for (const std::uint32_t to : pads)
            if (distances[to] != far_away && distances[to] > found.main_path) {
                found.main_path = distances[to];
                ends = {from, to};
            }
    }
    const std::array from_ends{graph.distances_from(ends[0]), graph.distances_from(ends[1])};
    for (const std::uint32_t pad : pads)
        if (from_ends[0][pad] != far_away)
            found.stub = std::max(found.stub, (from_ends[0][pad] + from_ends[1][pad] - found.main_path) / 2);
    return found;
}

void measure_nets(const Board& board, const Wiring& added, BoardCheck& check) {
    std::vector<std::vector<const Track*>> tracks(board.nets.size());
    std::vector<double> lengths(board.nets.size());
    double total = 0;
    for (const Wiring* wiring : {&board.wiring, &added})
        for (const Track& track : wiring->tracks) {
            if (track.net != no_net) tracks[index(track.net)].push_back(&track);
            for (const Segment& segment : segments_through(track.points)) {
                total += segment.length();
                if (track.net != no_net) lengths[index(track.net)] += segment.length();
            }
        }
    check.length = std::llround(total);
    check.net_vias.resize(board.nets.size());
    for (const Wiring* wiring : {&board.wiring, &added})
        for (const Via& via : wiring->vias)
            if (via.net != no_net) ++check.net_vias[index(via.net)];
    for (const std::vector<const Track*>& own : tracks) {
        LayerSet& layers = check.net_layers.emplace_back();
        for (const Track* track : own) layers |= only_layer(track->layer);
    }
    for (const double length : lengths) check.net_lengths.push_back(std::llround(length));

    const auto skew_of = [&](const auto& nets) {
        const auto [least, most] = std::minmax_element(
            nets.begin(), nets.end(), [&](NetId a, NetId b) { return lengths[index(a)] < lengths[index(b)]; });
        return check.net_lengths[index(*most)] - check.net_lengths[index(*least)];
    };
    for (const DifferentialPair& pair : board.pairs) {
        const std::size_t a = index(pair.nets[0]);
        const std::size_t b = index(pair.nets[1]);
        check.pairs.push_back(
            {skew_of(pair.nets), coupled_length(tracks[a], tracks[b], pair, static_cast<double>(board.tolerance())) /
                                     std::max({1.0, lengths[a], lengths[b]})});
    }
    std::set<NetId> unfinished;
    for (const auto* links : {&check.open, &check.skipped})
        for (const OpenPads& link : *links) unfinished.insert(board.pads[link.from].net);
    for (std::uint32_t k = 0; k < board.groups.size(); ++k) {
        const LengthGroup& group = board.groups[k];
        check.group_skews.push_back(skew_of(group.nets));
        if (check.group_skews[k] > group.tolerance + board.tolerance() &&
            std::none_of(group.nets.begin(), group.nets.end(), [&](NetId net) { return unfinished.contains(net); }))
            check.unmatched.push_back({k, check.group_skews[k]});
    }
}

}  // namespace weft::pcb::checking

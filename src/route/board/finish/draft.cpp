#include "route/board/finish/draft.h"

#include <algorithm>
#include <cmath>

namespace weft::pcb::finishing {
namespace {

/// The length that is worth a bend of 45 degrees, in wire pitches. More gives calmer wires, and longer ones.
constexpr double pitches_per_bend = 0.6;
// What else looks bad, in such bends.
constexpr double right_angle = 3.2;
constexpr double acute_angle = 16;
constexpr double covered_acute_angle = 4;  // its tip is under a pad or via
constexpr double odd_angle = 8;
constexpr double tiny_segment = 1;
constexpr double bad_pad_exit = 3;
constexpr double least_gain_in_bends = 0.03;
/// Times its length, for a necked wire and for the way from a wire's end to its pad's centre.
constexpr double neck_weight = 2;
constexpr double off_centre_weight = 2.5;
constexpr int radii_per_stub = 3;
/// A package's wires are made as polygons, whose slanting sides are rounded outwards.
constexpr Nanometres outline_rounding = 4;

bool lies_on(const Path& path, Vec a, Vec b) {
    for (std::size_t k = 1; k < path.size(); ++k)
        if (const Vec way = path[k] - path[k - 1]; cross(way, a - path[k]) == 0 && cross(way, b - path[k]) == 0 &&
                                                   dot(a - path[k - 1], a - path[k]) <= 0 &&
                                                   dot(b - path[k - 1], b - path[k]) <= 0)
            return true;
    return false;
}

}  // namespace

Draft::Draft(const Obstacles& obstacles, LayerSet plane_layers, NetGraph& net_graph, double most_length,
             std::vector<Hindrance>& hindrances)
    : board(obstacles.board()),
      planes(plane_layers),
      graph(net_graph),
      obstacles_(obstacles),
      hindrances_(hindrances),
      most_length_(most_length),
      own_gap_(std::max(board.scaled(least_between_links),
                        board.clearance(graph.net, Copper::wire, graph.net, Copper::wire))),
      bend_(pitches_per_bend * static_cast<double>(board.rules_of(graph.net).width + own_gap_ + board.resolution)) {}

double Draft::least_gain() const { return least_gain_in_bends * bend_; }

Nanometres Draft::on_grid(double length) const {
    return std::llround(length / static_cast<double>(board.resolution)) * board.resolution;
}

Nanometres Draft::stub_of(const Run& run) const {
    return (radii_per_stub * run.radius() / board.resolution + 1) * board.resolution;
}

double Draft::turn_cost(Vec in, Vec out) const {
    const double ahead = dot(in, out);
    return bend_ * (ahead < 0 ? acute_angle : ahead == 0 ? right_angle : cross(in, out) == 0 ? 0 : 1);
}

double Draft::shape_cost(const Run& run, std::span<const Vec> path) const {
    const double weight = run.width < board.width(graph.net, run.layer) ? neck_weight : 1;
    const auto stub = static_cast<double>(radii_per_stub * run.radius());
    double cost = 0;
    for (std::size_t k = 1; k < path.size(); ++k) {
        const Vec way = path[k] - path[k - 1];
        const double length = length_of(way);
        cost += weight * length;
        if (length < stub && path.size() > 2) cost += bend_ * tiny_segment * (1 - length / stub);
        if (!is_octilinear(way)) cost += bend_ * odd_angle + dogleg_length(way) - length;
        if (k > 1) cost += turn_cost(path[k - 1] - path[k - 2], way);
    }
    return cost;
}

double Draft::exit_cost(const Run& run, const Joint& joint, Course wire) const {
    if (const PadFrame* frame = joint.frame_on(run.layer))
        return off_centre_weight * length_of(wire[0] - frame->centre()) +
               bend_ * bad_pad_exit * frame->exit_fault(wire, run.radius());
    // A bend right beside a fork makes the wedge that the fork's own angle avoids.
    const bool is_fork = joint.is_bare() && joint.runs.size() + joint.fixed_ways.size() > 2;
    if (!is_fork || wire.size() < 3) return 0;
    const double shortfall = 1 - length_of(wire.first_way()) / static_cast<double>(radii_per_stub * run.radius());
    return bend_ * covered_acute_angle * std::max(0.0, shortfall);
}

double Draft::angle_cost(const Joint& joint, Vec way, Vec other_way) const {
    if (way == Vec{} || other_way == Vec{}) return 0;
    if (joint.is_bare() && joint.runs.size() + joint.fixed_ways.size() == 2) return turn_cost(Vec{} - way, other_way);
    if (dot(way, other_way) <= 0) return 0;
    return bend_ * (joint.is_bare() || cross(way, other_way) == 0 ? acute_angle : covered_acute_angle);
}

double Draft::end_cost(RunId id, const Joint& joint, Course wire) const {
    const Run& run = graph.runs[id];
    double cost = exit_cost(run, joint, wire);
    for (const Vec way : joint.fixed_ways) cost += angle_cost(joint, wire.first_way(), way);
    for (const RunId other_id : joint.runs)
        if (const Run& other = graph.runs[other_id]; other_id != id && other.layer == run.layer) {
            const Course course{other.path, &graph.joints[other.ends[0]] != &joint};
            cost += angle_cost(joint, wire.first_way(), course.first_way());
        }
    return cost;
}

double Draft::ends_cost(RunId id, const Path& path) const {
    const auto [start, end] = graph.runs[id].ends;
    return end_cost(id, graph.joints[start], {path}) + end_cost(id, graph.joints[end], {path, true});
}

bool Draft::may_grow(double length) const {
    return length <= 0 || std::isinf(most_length_) || graph.length() + length <= most_length_;
}

bool Draft::is_legal(RunId id, Stroke stroke) {
    const bool slants = stroke.a.x != stroke.b.x && stroke.a.y != stroke.b.y;
    if ((slants && board.angles == Angles::right) || !obstacles_.allows_size(stroke)) return false;
    if (slants && board.is_package) stroke.radius += outline_rounding;
    if (!obstacles_.allows(stroke)) return false;
    // The net's own vias are still filed where they stood before this draft.
    return !obstacles_.any_rival(stroke, [&](const Stroke& rival) {
        if (rival.net == graph.net) return false;
        if (hindrances_.empty() || hindrances_.back().run != id || hindrances_.back().stroke != rival)
            hindrances_.push_back({id, rival});
        return true;
    });
}

/// Counts the copper of the net that the stroke comes near, other than at the path's ends.
int Draft::crowding(RunId id, const Run& shape, const Path& path, const Stroke& stroke, JointId moving) const {
    const Box box = stroke.box().grown(own_gap_);
    const bool is_chain = !board.nets[index(graph.net)].chain.empty();
    const auto is_crowded_by = [&](Vec a, Vec b, Nanometres radius) {
        const auto room = static_cast<double>(stroke.radius + radius + own_gap_);
        if (!box.meets(Box{a, a}.including(b).grown(radius)) || distance_between(stroke.a, stroke.b, a, b) >= room)
            return false;
        const auto meet_at = [&](Vec end) {
            return std::max(squared_distance(end, a, b), squared_distance(end, stroke.a, stroke.b)) < 2 * room * room;
        };
        return is_chain || (!meet_at(path.front()) && !meet_at(path.back()));
    };
    int count = 0;
    const auto is_end_pad = [&](std::uint32_t item) {
        return std::any_of(shape.ends.begin(), shape.ends.end(),
                           [&](JointId end) { return end != none && graph.joints[end].pad == item; });
    };
    count += obstacles_.any_fixed_near(box, [&](const Obstacle& own) {
        if (own.net != graph.net || own.layer != shape.layer || is_end_pad(own.item)) return false;
        if (own.item < board.pads.size()) return gap_to(own.figure, stroke.a, stroke.b) < stroke.radius + own_gap_;
        return is_crowded_by(own.figure.rings[0].front(), own.figure.rings[0].back(), own.figure.radius);
    });
    for (RunId other_id = 0; other_id < graph.runs.size(); ++other_id) {
        const Run& other = graph.runs[other_id];
        if (other.layer != shape.layer || !box.meets(other.box.grown(other.radius())) || other_id == id ||
            other.ends[0] == moving || other.ends[1] == moving)
            continue;
        for (std::size_t k = 1; k < other.path.size(); ++k)
            if (is_crowded_by(other.path[k - 1], other.path[k], other.radius())) {
                ++count;
                break;
            }
    }
    for (JointId via = 0; is_chain && via < graph.joints.size(); ++via)
        if (const Joint& joint = graph.joints[via]; joint.is_via() && via != shape.ends[0] && via != shape.ends[1])
            count += distance_between(stroke.a, stroke.b, joint.at, joint.at) <
                     stroke.radius + spot_of(joint, joint.at).radius + own_gap_;
    return count;
}

bool Draft::fits(RunId id, const Run& shape, const Path& path, JointId moving) {
    const Run& old = graph.runs[id];
    if (moving == none && !std::isinf(most_length_) && !may_grow(path_length(path) - path_length(old.path)))
        return false;
    const auto stroke_at = [&](const Run& run, const Path& corners, std::size_t k) {
        return Stroke::wire(corners[k - 1], corners[k], run.radius(), run.layer, graph.net);
    };
    const bool is_alike = shape.layer == old.layer && shape.width <= old.width;
    const auto is_new = [&](std::size_t k) { return !is_alike || !lies_on(old.path, path[k - 1], path[k]); };
    for (std::size_t k = 1; k < path.size(); ++k)
        if (const Stroke stroke = stroke_at(shape, path, k); is_new(k) && !is_legal(id, stroke)) return false;

    int gained = 0;
    for (std::size_t k = 1; k < path.size(); ++k)
        if (is_new(k)) gained += crowding(id, shape, path, stroke_at(shape, path, k), moving);
    if (gained == 0) return true;
    if (!board.nets[index(graph.net)].chain.empty()) return false;
    for (std::size_t k = 1; k < old.path.size(); ++k)
        if (!is_alike || !lies_on(path, old.path[k - 1], old.path[k]))
            gained -= crowding(id, old, old.path, stroke_at(old, old.path, k), moving);
    return gained <= 0;
}

Stroke Draft::spot_of(const Joint& joint, Vec at) const {
    if (joint.is_via()) {
        Stroke all = stroke_of(board, {graph.net, joint.padstacks[0], at});
        for (const std::uint32_t padstack : std::span(joint.padstacks).subspan(1)) {
            const Stroke next = stroke_of(board, {graph.net, padstack, at});
            all.radius = std::max(all.radius, next.radius);
            all.layers |= next.layers;
        }
        return all;
    }
    const Run& run = graph.runs[joint.runs[0]];
    return Stroke::wire(at, at, run.radius(), run.layer, graph.net);
}

bool Draft::crowds_pad(const Stroke& spot) const {
    const Nanometres gap = std::max<Nanometres>(own_gap_, 1);
    return obstacles_.any_fixed_near(spot.box().grown(gap), [&](const Obstacle& own) {
        return own.net == graph.net && own.item < board.pads.size() && spot.meets_layer(own.layer) &&
               gap_to(own.figure, spot.a, spot.a) < spot.radius + gap;
    });
}

bool Draft::has_room(JointId id, Vec at) {
    const Joint& joint = graph.joints[id];
    if (!joint.is_via()) return joint.runs.size() == 2 || !crowds_pad(spot_of(joint, at));
    const Stroke disc = spot_of(joint, at);
    if (crowds_pad(disc) || !is_legal(joint.runs[0], disc)) return false;

    const Nanometres spacing = std::max(obstacles_.rules().between_vias(disc, disc), own_gap_);
    const Box box = disc.box().grown(spacing + disc.radius);
    const bool crowds_fixed_via = obstacles_.any_fixed_near(box, [&](const Obstacle& other) {
        return other.kind == Copper::via &&
               gap_to(other.figure, at, at) < disc.radius + (other.net == graph.net ? spacing : board.via_spacing);
    });
    const auto is_crowded = [&](const Joint& other) {
        return other.is_via() && &other != &joint && box.grown(4 * disc.radius).meets({other.at, other.at}) &&
               length_of(other.at - at) < disc.radius + spot_of(other, other.at).radius + spacing;
    };
    // A via on the rim of a pour may miss the copper that is really poured.
    const auto stays_in = [&](const Pour* pour) {
        return pour->holds(at, disc.radius) || (pour->holds(at, 1) && !pour->holds(joint.at, disc.radius));
    };
    return !crowds_fixed_via && std::none_of(graph.joints.begin(), graph.joints.end(), is_crowded) &&
           std::all_of(joint.planes.begin(), joint.planes.end(), stays_in);
}

}  // namespace weft::pcb::finishing

#include "route/board/access/access.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace weft::pcb {
namespace {

constexpr std::array<Vec, 8> directions{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {-1, -1}, {1, -1}}};
/// Steps beyond the pad within which a way must find its node.
constexpr int most_steps_outside = 14;
/// A pad is hemmed in if its wire and its neighbour's would have less than so many steps to spare.
constexpr int least_spare_steps = 1;
/// Its ways then leave the ray at every so many steps, so that the wires of a row can fan out one behind another.
constexpr int fan_stride = 2;
/// In steps, how far a necked way may go sideways to where its full width fits.
constexpr int most_steps_aside = 8;

/// A straight line out of a pad, in steps.
struct Ray {
    const LayerFigure* copper = nullptr;
    Vec start;
    Vec step;
    Nanometres radius = 0;

    Vec at(Nanometres steps) const { return start + Vec{step.x * steps, step.y * steps}; }
    bool is_diagonal() const { return std::abs(step.x) == std::abs(step.y); }
    bool is_upright() const { return step.x == 0 || step.y == 0; }
};

/// The longest edge of a figure's core.
Vec axis_of(const Figure& figure) {
    Vec longest;
    figure.for_each_edge([&](Vec a, Vec b) { longest = length_of(b - a) > length_of(longest) ? b - a : longest; });
    return longest;
}

class AccessFinder {
public:
    AccessFinder(const BoardState& state, const Pad& pad)
        : board_(state.board()),
          lattice_(state.lattice()),
          tiles_(state.tiles()),
          obstacles_(state.obstacles()),
          pad_(pad) {}

    std::vector<Access> list() {
        for (const LayerFigure& copper : pad_.figures)
            if (has_layer(board_.nets[index(pad_.net)].wire_layers, copper.layer) &&
                board_.layers[copper.layer].role != LayerRole::off)
                if (const std::optional<Vec> centre = centre_of(copper.figure)) list(copper, *centre);
        if (found_.empty() && pad_.kind == Copper::smd && board_.via_at_smd && pad_.attach) list_via_seats();
        return std::move(found_);
    }

private:
    void list(const LayerFigure& copper, Vec centre) {
        const Nanometres radius = radius_on(copper.layer);
        // Only a way off the pad itself may pass the copper of its net tie, or the edge in its castellation.
        const bool is_gate = pad_.tie != 0 || pad_.is_castellated;
        // The links of a daisy chain must leave a pad straight, and far enough to be clear of each other.
        const bool is_in_chain = !board_.nets[index(pad_.net)].chain.empty();
        if (!is_gate && !is_in_chain && allows({&copper, centre, {}, radius + 2 * lattice_.pitch()}, centre, centre)) {
            const Vec first =
                lattice_.plain_place(lattice_.steps_near(centre - Vec{lattice_.pitch() / 2, lattice_.pitch() / 2}));
            for (const Vec corner : {Vec{0, 0}, Vec{1, 0}, Vec{0, 1}, Vec{1, 1}}) {
                const Node node = lattice_.node_near(
                    first + Vec{corner.x * lattice_.pitch(), corner.y * lattice_.pitch()}, copper.layer);
                const Vec end = tiles_.place(node);
                found_.push_back({node, centre, board_.corner_between(centre, end), end, radius});
            }
            return;
        }
        const bool is_tap = pad_.kind == Copper::wire;
        const Nanometres room = 2 * radius + least_spare_steps * lattice_.pitch() - pad_.narrow_side / 2;
        const bool is_crowded = !is_tap && !allows({&copper, centre, {}, std::max(room, radius)}, centre, centre);
        // Wires that may neck down anywhere find their own way along the lattice, unless the pad is turned away from
        // it.
        is_hemmed_in_ = is_gate || is_in_chain || (is_crowded && (!board_.book || std::fmod(pad_.degrees, 90) != 0));
        std::vector<Nanometres> necks = board_.rules_of(pad_.net).necks;
        if (!board_.book && !is_tap) necks = {board_.neck_width(pad_)};
        for (const Vec step : steps_out_of(copper.figure)) {
            bool is_out = follow({&copper, centre, step, radius}) && !is_crowded;
            for (const Nanometres neck : necks)
                if (const Nanometres narrow = (neck + 1) / 2; !is_out && narrow > 0 && narrow < radius)
                    is_out = follow({&copper, centre, step, narrow}) && !is_crowded;
        }
    }

    /// A pad in a plane of another net is reached by a via alone.
    void list_via_seats() {
        const LayerFigure& copper = pad_.figures[0];
        const Node middle = lattice_.node_near(pad_.at, copper.layer);
        for (int way = 0; way < 9; ++way) {
            const Node node =
                lattice_.node_near(lattice_.plain_place(middle.steps() + Vec{way % 3 - 1, way / 3 - 1}), copper.layer);
            if (const Vec at = tiles_.place(node); gap_to(copper.figure, at, at) <= 0)
                found_.push_back({.node = node, .start = at, .corner = at, .end = at, .takes_via = true});
        }
    }

    Nanometres radius_on(int layer) const { return (board_.width(pad_.net, layer) + 1) / 2; }

    /// In the lattice's directions, and along and across a pad that is turned away from those.
    std::vector<Vec> steps_out_of(const Figure& figure) const {
        std::vector<Vec> steps;
        steps.reserve(directions.size());
        for (const Vec way : std::span(directions).first(board_.angles == Angles::right ? 4 : 8))
            steps.push_back({way.x * lattice_.pitch(), way.y * lattice_.pitch()});
        const Vec axis = axis_of(figure);
        const auto [least, most] = std::minmax({std::abs(axis.x), std::abs(axis.y)});
        if (!is_hemmed_in_ || board_.is_package || least <= most / 100 || most - least <= most / 100) return steps;
        const Vec along{axis.x * lattice_.pitch() / most, axis.y * lattice_.pitch() / most};
        steps.insert(steps.end(), {along, {-along.y, along.x}, {-along.x, -along.y}, {along.y, -along.x}});
        return steps;
    }

    /// A place on the pad's copper and on the board, which the origin of an odd shape need not be.
    std::optional<Vec> centre_of(const Figure& figure) const {
        const Box box = figure.box();
        const Vec middle{(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2};
        std::vector<Vec> wishes{pad_.at, middle, figure.rings[0][0]};
        if (pad_.is_castellated && pad_.hole)
            for (const Vec way : directions)
                wishes.insert(wishes.begin() + 1,
                              pad_.at + Vec{way.x * pad_.hole->diameter / 8, way.y * pad_.hole->diameter / 8});
        // For a pad that hangs over the board's edge.
        for (const Vec way : directions)
            wishes.push_back(middle +
                             Vec{way.x * (box.high.x - middle.x) * 2 / 3, way.y * (box.high.y - middle.y) * 2 / 3});
        for (const Vec wish : wishes)
            if (const Vec at = snapped(wish, board_.resolution);
                gap_to(figure, at, at) <= 0 && encloses(board_.area, at))
                return at;
        return std::nullopt;
    }

    bool allows(const Ray& ray, Vec a, Vec b) const {
        const Stroke wire = Stroke::wire(a, b, ray.radius, ray.copper->layer, pad_.net);
        if (!obstacles_.allows(wire) || (board_.book && !obstacles_.allows_size(wire))) return false;
        if (board_.nets[index(pad_.net)].chain.empty()) return true;
        std::vector<std::uint32_t> own;
        for (const std::uint32_t pad : board_.nets[index(pad_.net)].chain)
            if (board_.pads[pad].at == pad_.at) own.push_back(pad);
        return !nears_other_pad(obstacles_, wire, own);
    }
    bool is_necked(const Ray& ray) const { return ray.radius < radius_on(ray.copper->layer); }
    static double gap_at(const Ray& ray, Vec at) { return gap_to(ray.copper->figure, at, at); }

    /// Adds the way that leaves the ray about `on_ray` for the node near `aim`, if there is one.
    bool add(const Ray& ray, Vec on_ray, Vec aim) {
        const Node node = lattice_.node_near(aim, ray.copper->layer);
        const Vec end = tiles_.place(node);
        if (!board_.book && is_necked(ray) && !allows({ray.copper, end, {}, radius_on(node.layer)}, end, end))
            return false;
        const Vec corner = ray.is_diagonal()  ? dogleg_corner(end, ray.start)
                           : ray.is_upright() ? board_.corner_between(ray.start, end)
                                              : snapped(on_ray, board_.resolution);
        const Access access{node, ray.start, corner, end, ray.radius};
        if (!board_.book && is_necked(ray) && std::max(gap_at(ray, corner), gap_at(ray, end)) > neck_reach)
            return false;
        if (std::find(found_.begin(), found_.end(), access) != found_.end()) return true;
        if (!allows(ray, corner, end) || !allows(ray, ray.start, corner)) return false;
        found_.push_back(access);
        return true;
    }

    /// At 45 degrees to either side, the first node that takes the full width and one a width further on.
    void add_turns(const Ray& ray, Vec on_ray) {
        const Nanometres divisor = ray.is_diagonal() ? 2 : 1;
        const auto width = static_cast<int>(2 * radius_on(ray.copper->layer) / lattice_.pitch()) + 1;
        for (const int side : {-1, 1}) {
            const Vec step{(ray.step.x - side * ray.step.y) / divisor, (ray.step.y + side * ray.step.x) / divisor};
            const Ray leg{ray.copper, on_ray, step, ray.radius};
            for (int k = 2, added = 0; k <= most_steps_aside && added < 2; ++k)
                if (add(ray, on_ray, leg.at(k))) {
                    ++added;
                    k += width;
                }
        }
    }

    /// Adds the first node along the ray, and the first that is well clear of the pad. True if it gets that far.
    bool follow(Ray ray) {
        // Where its neighbours are too near, a wire cannot reach the pad's centre and ends on its tip.
        const Vec centre = ray.start;
        for (Nanometres k = 1; !allows(ray, ray.start, ray.start); ++k) {
            ray.start = snapped(centre + Vec{ray.step.x * k / 8, ray.step.y * k / 8}, board_.resolution);
            if (gap_at(ray, ray.start) > 0.75 * static_cast<double>(ray.radius)) return false;
        }
        const auto clear_of_pad = static_cast<double>(2 * radius_on(ray.copper->layer));
        const bool must_leave = is_necked(ray) && !board_.book;
        bool has_first = must_leave;
        bool is_out = false;
        for (Nanometres step = 0, outside = 0; outside < most_steps_outside && (is_hemmed_in_ || !is_out); ++step) {
            const Vec on_ray = ray.at(step);
            const double gap = gap_at(ray, on_ray);
            outside += gap > 0 ? 1 : 0;
            if (has_first && gap < (must_leave ? 0 : clear_of_pad) && !(is_hemmed_in_ && gap > 0)) continue;
            const bool is_fan_step = outside % fan_stride == 0;
            if (is_out && !is_fan_step) continue;
            const bool is_added = add(ray, on_ray, on_ray);
            if (!is_added && !allows(ray, ray.start, on_ray)) break;
            if (must_leave && is_fan_step && (is_hemmed_in_ || !is_added)) add_turns(ray, on_ray);
            is_out |= is_added && std::exchange(has_first, true) && gap >= clear_of_pad;
        }
        return is_out;
    }

    const Board& board_;
    const Lattice& lattice_;
    const Tiles& tiles_;
    const Obstacles& obstacles_;
    const Pad& pad_;
    bool is_hemmed_in_ = false;
    std::vector<Access> found_;
};

}  // namespace

std::vector<Access> list_accesses(const BoardState& state, const Pad& pad) {
    LayerSet missing = pad.lands.omitted;
    for (const Backdrill& backdrill : pad.lands.backdrills) missing |= backdrill.layers;
    std::vector<Access> accesses = AccessFinder(state, pad).list();
    if ((layers_of(pad.figures) & ~missing) != 0)
        std::erase_if(accesses, [&](const Access& access) { return has_layer(missing, access.node.layer); });
    return accesses;
}

Pad spot_on(NetId net, Vec at, LayerSet layers, Nanometres radius) {
    Pad spot{"", net, Copper::wire, at, {}};
    for_each_layer(layers, [&](int layer) { spot.figures.push_back({layer, Figure::disc(at, radius)}); });
    return spot;
}

bool nears_other_pad(const Obstacles& obstacles, const Stroke& stroke, std::span<const std::uint32_t> pads) {
    const Nanometres room = obstacles.board().clearance(stroke.net, Copper::wire, stroke.net, Copper::smd) / 2 +
                            obstacles.board().scaled(least_between_links);
    return obstacles.any_fixed_near(stroke.box().grown(room), [&](const Obstacle& other) {
        return other.net == stroke.net && stroke.meets_layer(other.layer) &&
               std::ranges::count(pads, other.item) == 0 &&
               gap_to(other.figure, stroke.a, stroke.b) < static_cast<double>(stroke.radius + room);
    });
}

}  // namespace weft::pcb

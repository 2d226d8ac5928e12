#include "route/board/lengths/meanders.h"

#include <algorithm>
#include <numbers>

namespace weft::pcb {
namespace {

/// Of the passes over a net. High bumps have the fewest corners, and low ones keep a pair's wire near its partner.
constexpr std::array<Meanders::Heights, 3> high_first{{{5, 12}, {2, 12}, {0.25, 24}}};
constexpr std::array<Meanders::Heights, 3> low_first{{{1.5, 3}, {0.7, 6}, {0.25, 24}}};
/// A bump that does not fit is tried again so much lower.
constexpr double lowering = 0.8;
/// What a chamfer takes from a corner's length, for each unit that it cuts from the legs.
constexpr double chamfer_loss = 2 - std::numbers::sqrt2;
/// Less than this is not worth a bump.
constexpr Nanometres least_gain = 5'000;

Stroke stroke_along(const Track& track, Vec a, Vec b) {
    return Stroke::wire(std::min(a, b), std::max(a, b), (track.width + 1) / 2, track.layer, track.net);
}

/// A bump's proportions.
struct Shape {
    double spacing = 0;  ///< between the middles of its legs
    double chamfer = 0;
    double least_side = 0;
    double least_leg = 0;  ///< a shorter one merges with its chamfers

    /// The nearest at which no side is too short.
    double sound(double height) const {
        return height < 2 * chamfer + least_side
                   ? std::clamp(height, std::min(least_side / std::numbers::sqrt2, 2 * chamfer), 2 * chamfer)
                   : height;
    }
    double cut_at(double height) const { return std::min(chamfer, height / 2); }
    double gain_at(double height) const { return 2 * height - 4 * chamfer_loss * cut_at(height); }
    double height_for(double gain) const {
        return gain >= gain_at(2 * chamfer) ? gain / 2 + 2 * chamfer_loss * chamfer : gain / (2 - 2 * chamfer_loss);
    }

    /// With its first leg at `foot`, and a little of the lane at either end. A negative height is to the right.
    std::vector<Vec> corners(Vec foot, Heading heading, double height) const {
        const double cut = cut_at(std::abs(height));
        const double rise = std::copysign(cut, height);
        std::vector<std::pair<double, double>> half{{-spacing, 0}, {-cut, 0}};
        if (std::abs(height) > 2 * chamfer + least_leg) half.insert(half.end(), {{0, rise}, {0, height - rise}});
        half.emplace_back(cut, height);
        std::vector<Vec> points;
        for (std::size_t k = 0; k < 2 * half.size(); ++k) {
            const auto [along, aside] = half[std::min(k, 2 * half.size() - 1 - k)];
            points.push_back(foot + heading.times(k < half.size() ? along : spacing - along) +
                             heading.left().times(aside));
        }
        points.erase(std::unique(points.begin(), points.end()), points.end());
        return points;
    }
};

}  // namespace

bool Meanders::Lane::holds(const Stroke& stroke) const {
    return std::ranges::any_of(
        strands, [&](const Strand& each) { return stroke == stroke_along(*each.track, each.from(), each.to()); });
}

Meanders::Meanders(const Obstacles& design, Wiring& added)
    : board_(&design.board()),
      obstacles_(design.without_wires()),
      tracks_(board_->nets.size()),
      own_lengths_(board_->nets.size()) {
    for (Track& track : added.tracks) tracks_[index(track.net)].push_back(&track);
    for (const Track& track : board_->wiring.tracks)
        if (track.net != no_net) own_lengths_[index(track.net)] += path_length(track.points);
    for (const Stroke& stroke : strokes_of(*board_, added)) obstacles_.add(stroke);
}

double Meanders::length_of_net(NetId net) const {
    double length = own_lengths_[index(net)];
    for (const Track* track : tracks_[index(net)]) length += path_length(track->points);
    return length;
}

std::vector<Meanders::Strand> Meanders::strands_of(NetId net) {
    std::vector<Strand> strands;
    for (Track* track : tracks_[index(net)]) {
        if (!confines_.empty() && std::ranges::count(confines_, track) == 0) continue;
        for (std::size_t k = 1; k < track->points.size() && track->width >= board_->width(net, track->layer); ++k)
            strands.push_back({track, k});
    }
    return strands;
}

/// A bump keeps its distance from its own net too, or it would be short-circuited. So does the piece that it replaces.
bool Meanders::fits(const Lane& lane, const std::vector<Vec>& bump) const {
    for (const Strand& strand : lane.strands) {
        const std::vector<Vec> line = beside(bump, strand.offset, board_->resolution);
        for (std::size_t k = 2; k < line.size(); ++k) {
            Stroke stroke = stroke_along(*strand.track, line[k - 1], k + 1 < line.size() ? line[k] : line[1]);
            // As a link of its own, it is no kin to the rest of its net.
            stroke.link = 1;
            if (!obstacles_.allows(stroke) ||
                obstacles_.any_rival(stroke, [&](const Stroke& rival) { return !lane.holds(rival); }))
                return false;
            const Nanometres room =
                stroke.radius + board_->clearance(stroke.net, Copper::wire, stroke.net, Copper::wire);
            if (obstacles_.any_fixed_near(stroke.box().grown(room), [&](const Obstacle& own) {
                    return own.net == stroke.net && stroke.meets_layer(own.layer) &&
                           gap_to(own.figure, stroke.a, stroke.b) < static_cast<double>(room);
                }))
                return false;
        }
    }
    return true;
}

void Meanders::fill(const Lane& lane, double& wanted, Heights heights) {
    const Track& track = *lane.strands[0].track;
    const double spread = 2 * std::abs(lane.strands[0].offset);
    const Nanometres gap =
        std::max({track.width, board_->rules_of(track.net).clearance[index(Copper::wire)][index(Copper::wire)]});
    double spacing =
        spread + static_cast<double>(track.width + 4 * board_->resolution) + 1.125 * static_cast<double>(gap);
    const auto least = static_cast<double>(board_->scaled(least_gain));
    // A leg that has merged slants, which a package does not allow.
    Shape shape{spacing, board_->angles == Angles::right ? 0 : spacing / 3, board_->is_package ? least + 1 : 0, least};
    if (!board_->nets[index(track.net)].measured_ways.empty()) {
        // On KiCad's way from pad to pad, a segment counts only if it is longer than wide, on a bend's inside too.
        const double side = 1.02 * static_cast<double>(track.width) + (std::numbers::sqrt2 - 1) * spread;
        spacing = std::max(spacing, (1 + std::numbers::sqrt2) * side);
        shape = {spacing, side / std::numbers::sqrt2, side, least};
    }
    double left_over = wanted;
    const auto highest_at = [&](Vec foot, double side) {
        double height = std::min(shape.height_for(left_over), heights.most * spacing);
        while (!fits(lane, shape.corners(foot, lane.heading, side * shape.sound(height))))
            if (height *= lowering; height < heights.least * spacing) return 0.0;
        return shape.sound(height);
    };

    std::vector<Vec> middle;
    for (double at = spacing; at + 2 * spacing <= lane.length && left_over > least;) {
        const Vec foot = lane.start + lane.heading.times(at);
        const double left = highest_at(foot, 1);
        const double right = highest_at(foot, -1);
        if (left + right == 0) {
            at += spacing / 2;
            continue;
        }
        const std::vector<Vec> bump = shape.corners(foot, lane.heading, left >= right ? left : -right);
        middle.insert(middle.end(), bump.begin() + 1, bump.end() - 1);
        left_over -= shape.gain_at(std::max(left, right));
        at += 2 * spacing;
    }
    if (middle.empty()) return;

    middle.insert(middle.begin(), lane.start);
    middle.push_back(lane.start + lane.heading.times(lane.length));
    std::vector<std::vector<Vec>> lines;
    for (const Strand& strand : lane.strands) {
        std::vector<Vec>& line = lines.emplace_back(beside(middle, strand.offset, board_->resolution));
        if (lane.heading.along(strand.to() - strand.from()) < 0) std::reverse(line.begin(), line.end());
        line.front() = strand.from();
        line.back() = strand.to();
        // A rule area's gaps held for all of the piece, and may not for its parts.
        for (std::size_t k = 1; k < line.size() && obstacles_.rules().has_areas(); ++k)
            if (const Stroke part = stroke_along(*strand.track, line[k - 1], line[k]);
                !obstacles_.allows(part) || !obstacles_.allows_size(part) ||
                obstacles_.any_rival(part, [&](const Stroke& rival) { return !lane.holds(rival); }))
                return;
    }
    wanted = left_over;
    for (std::size_t number = 0; number < lines.size(); ++number) {
        const Strand& strand = lane.strands[number];
        const std::vector<Vec>& line = lines[number];
        obstacles_.remove(stroke_along(*strand.track, line.front(), line.back()));
        for (std::size_t k = 1; k < line.size(); ++k) obstacles_.add(stroke_along(*strand.track, line[k - 1], line[k]));
        std::vector<Vec>& points = strand.track->points;
        points.insert(points.begin() + static_cast<std::ptrdiff_t>(strand.corner), line.begin() + 1, line.end() - 1);
    }
}

/// The longest first.
void Meanders::fill(std::vector<Lane> lanes, double& wanted, Heights heights) {
    std::stable_sort(lanes.begin(), lanes.end(), [](const Lane& a, const Lane& b) { return a.length > b.length; });
    for (auto lane = lanes.begin(); lane != lanes.end() && wanted > static_cast<double>(board_->scaled(least_gain));
         ++lane) {
        std::vector<std::size_t> sizes;
        sizes.reserve(lane->strands.size());
        for (const Strand& strand : lane->strands) sizes.push_back(strand.track->points.size());
        fill(*lane, wanted, heights);
        for (std::size_t k = 0; k < sizes.size(); ++k) {
            const Strand& done = lane->strands[k];
            const std::size_t added = done.track->points.size() - sizes[k];
            for (auto later = lane + 1; later != lanes.end() && added > 0; ++later) {
                Strand& strand = later->strands[k];
                if (strand.track == done.track && strand.corner == done.corner) later->length = 0;
                if (strand.track == done.track && strand.corner > done.corner) strand.corner += added;
            }
        }
    }
}

void Meanders::lengthen(NetId net, double wanted, bool is_slight) {
    for (const Heights heights : is_slight ? low_first : high_first) {
        std::vector<Lane> lanes;
        for (const Strand& strand : strands_of(net))
            lanes.push_back({strand.from(),
                             Heading::from(strand.to() - strand.from()),
                             length_of(strand.to() - strand.from()),
                             {strand}});
        fill(std::move(lanes), wanted, heights);
    }
}

std::vector<Meanders::Lane> Meanders::lanes_of(const DifferentialPair& pair) {
    std::vector<Lane> lanes;
    const std::vector<Strand> partners = strands_of(pair.nets[1]);
    for (Strand own : strands_of(pair.nets[0]))
        for (Strand other : partners) {
            const Heading heading = Heading::from(own.to() - own.from());
            const double offset = heading.left().along(other.from() - own.from());
            const double gap = std::abs(offset) - static_cast<double>(own.track->width + other.track->width) / 2;
            const auto slack = static_cast<double>(4 * board_->resolution);
            if (own.track->layer != other.track->layer ||
                gap > static_cast<double>(pair.gap_on(own.track->layer)) + 2 * slack ||
                std::abs(heading.left().along(other.to() - other.from())) > slack)
                continue;
            const auto [low, high] =
                std::minmax({heading.along(other.from() - own.from()), heading.along(other.to() - own.from())});
            const double first = std::max(0.0, low);
            own.offset = -offset / 2;
            other.offset = offset / 2;
            lanes.push_back({own.from() + heading.times(first) + heading.left().times(offset / 2),
                             heading,
                             std::min(high, length_of(own.to() - own.from())) - first,
                             {own, other}});
        }
    std::erase_if(lanes, [](const Lane& lane) { return lane.length <= 0; });
    return lanes;
}

void Meanders::lengthen(const DifferentialPair& pair, double wanted) {
    for (const Heights heights : high_first) fill(lanes_of(pair), wanted, heights);
}

}  // namespace weft::pcb

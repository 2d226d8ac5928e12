#include "geom/segment.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

namespace weft::pcb {
namespace {

using Wide = __int128_t;
using UnsignedWide = __uint128_t;

Wide dot(Vec a, Vec b) { return Wide{a.x} * b.x + Wide{a.y} * b.y; }
Wide wedge(Vec a, Vec b) { return Wide{a.x} * b.y - Wide{a.y} * b.x; }
double real(Wide value) { return static_cast<double>(value); }

/// The high and the low half of a product of 256 bits. Both factors are below 2^126.
std::pair<UnsignedWide, UnsignedWide> product(UnsignedWide a, UnsignedWide b) {
    const UnsignedWide a_low = static_cast<std::uint64_t>(a);
    const UnsignedWide b_low = static_cast<std::uint64_t>(b);
    const UnsignedWide middle = (a >> 64U) * b_low + a_low * (b >> 64U) + (a_low * b_low >> 64U);
    return {(a >> 64U) * (b >> 64U) + (middle >> 64U), a * b};
}

bool point_within(Vec point, const Segment& line, Nanometres reach) {
    const Vec run = line.to - line.from;
    const Vec offset = point - line.from;
    const Wide square = Wide{reach} * reach;
    const Wide along = dot(offset, run);
    if (along <= 0) return dot(offset, offset) <= square;
    if (along >= dot(run, run)) return dot(point - line.to, point - line.to) <= square;
    const Wide across = std::max(wedge(run, offset), wedge(offset, run));
    return product(across, across) <= product(square, dot(run, run));
}

Approach point_approach(Vec point, const Segment& line) {
    const Vec run = line.to - line.from;
    const double share = run == Vec{} ? 0 : real(dot(point - line.from, run)) / real(dot(run, run));
    const Segment link{point, line.at(std::clamp(share, 0.0, 1.0))};
    return {link.length(), link.at(0.5)};
}

/// The part of `stretch` on which start + share * slope lies between `low` and `high`. It may end before it begins.
Stretch clipped(Stretch stretch, double start, double slope, double low, double high) {
    if (slope == 0) return start >= low && start <= high ? stretch : Stretch{1, 0};
    const double one = (low - start) / slope;
    const double other = (high - start) / slope;
    return {std::max(stretch.from, std::min(one, other)), std::min(stretch.to, std::max(one, other))};
}

}  // namespace

double Segment::length() const { return std::sqrt(real(dot(to - from, to - from))); }

Vec Segment::at(double share) const {
    return from + Vec{std::llround(share * real(to.x - from.x)), std::llround(share * real(to.y - from.y))};
}

std::vector<Segment> segments_through(const std::vector<Vec>& points) {
    if (points.size() == 1) return {{points[0], points[0]}};
    std::vector<Segment> segments;
    segments.reserve(points.size());
    for (std::size_t k = 1; k < points.size(); ++k) segments.push_back({points[k - 1], points[k]});
    return segments;
}

int side_of(const Segment& line, Vec point) {
    const Wide area = wedge(line.to - line.from, point - line.from);
    return area > 0 ? 1 : area < 0 ? -1 : 0;
}

bool cross(const Segment& a, const Segment& b) {
    return side_of(a, b.from) * side_of(a, b.to) < 0 && side_of(b, a.from) * side_of(b, a.to) < 0;
}

bool within(const Segment& a, const Segment& b, Nanometres reach) {
    return point_within(a.from, b, reach) || point_within(a.to, b, reach) || point_within(b.from, a, reach) ||
           point_within(b.to, a, reach) || cross(a, b);
}

Approach nearest_approach(const Segment& a, const Segment& b) {
    if (cross(a, b))
        return {0, a.at(real(wedge(b.from - a.from, b.to - b.from)) / real(wedge(a.to - a.from, b.to - b.from)))};
    return std::min(
        {point_approach(a.from, b), point_approach(a.to, b), point_approach(b.from, a), point_approach(b.to, a)},
        [](const Approach& p, const Approach& q) { return p.distance < q.distance; });
}

std::optional<Stretch> stretch_near(const Segment& line, const Segment& other, Nanometres reach) {
    if (!within(line, other, reach)) return std::nullopt;
    const Vec run = line.to - line.from;
    if (run == Vec{}) return Stretch{0, 1};

    // What lies near `other` is two discs and the strip between them. It is convex, so their parts make one stretch.
    Stretch whole{1, 0};
    const auto include = [&](Stretch part) {
        if (part.from <= part.to) whole = {std::min(whole.from, part.from), std::max(whole.to, part.to)};
    };
    const double length = line.length();
    const double radius = real(reach);
    for (const Vec centre : {other.from, other.to}) {
        const double across = real(wedge(run, centre - line.from)) / length;
        if (std::abs(across) > radius) continue;
        const double half_chord = std::sqrt(radius * radius - across * across);
        include(clipped({0, 1}, real(dot(run, line.from - centre)) / length, length, -half_chord, half_chord));
    }
    if (const Vec axis = other.to - other.from; axis != Vec{}) {
        const Vec start = line.from - other.from;
        const double side = radius * other.length();
        const Stretch beside = clipped({0, 1}, real(dot(axis, start)), real(dot(axis, run)), 0, real(dot(axis, axis)));
        include(clipped(beside, real(wedge(axis, start)), real(wedge(axis, run)), -side, side));
    }
    return whole.from <= whole.to ? std::optional(whole) : std::nullopt;
}

std::vector<Stretch> uncovered(std::vector<Stretch> stretches) {
    std::sort(stretches.begin(), stretches.end(), [](Stretch a, Stretch b) { return a.from < b.from; });
    std::vector<Stretch> gaps;
    double reached = 0;
    for (const Stretch stretch : stretches) {
        if (stretch.from > reached) gaps.push_back({reached, stretch.from});
        reached = std::max(reached, stretch.to);
    }
    if (reached < 1) gaps.push_back({reached, 1});
    return gaps;
}

std::optional<Stretch> stretch_within(const Segment& line, const Box& box) {
    double from = 0;
    double to = 1;
    for (const auto axis : {&Vec::x, &Vec::y}) {
        const auto run = static_cast<double>(line.to.*axis - line.from.*axis);
        const auto low = static_cast<double>(box.low.*axis - line.from.*axis);
        const auto high = static_cast<double>(box.high.*axis - line.from.*axis);
        if (run == 0 && (low > 0 || high < 0)) return std::nullopt;
        if (run == 0) continue;
        from = std::max(from, std::min(low / run, high / run));
        to = std::min(to, std::max(low / run, high / run));
    }
    return from < to ? std::optional(Stretch{from, to}) : std::nullopt;
}

}  // namespace weft::pcb

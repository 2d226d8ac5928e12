#include "route/board/finish/pad_frame.h"

#include <limits>

namespace weft::pcb::finishing {
namespace {

/// The cosine of half of 45 degrees: no heading is nearer to the axis of a pad at an odd angle.
constexpr double along_axis = 0.92;
/// For this many radii beyond the pad, a wire should gain distance nearly as fast as a diagonal does.
constexpr double departure_radii = 4;
constexpr double departure_slope = 0.65;

}  // namespace

PadFrame::PadFrame(const Pad& pad, const LayerFigure& copper, Nanometres resolution) : copper_(&copper) {
    const Figure& figure = copper.figure;
    const Box box = figure.box();
    middle_ = {(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2};
    centre_ = snapped(gap_to(figure, pad.at, pad.at) < 0 ? pad.at : middle_, resolution);

    Vec longest;
    figure.for_each_edge([&](Vec a, Vec b) {
        if (dot(b - a, b - a) > dot(longest, longest)) longest = b - a;
    });
    // The edges of a polygon that stands for a circle are short, and say nothing of an axis.
    if (const double length = length_of(longest); 4 * length > static_cast<double>(pad.narrow_side))
        axis_ = {static_cast<double>(longest.x) / length, static_cast<double>(longest.y) / length};

    double diagonal = 0;
    for (const Vec corner : figure.rings[0]) {
        const Local at = turned(corner - middle_);
        half_ = {std::max(half_.x, std::abs(at.x)), std::max(half_.y, std::abs(at.y))};
        diagonal = std::max(diagonal, std::abs(at.x) + std::abs(at.y));
    }
    const auto radius = static_cast<double>(figure.radius);
    rounding_ = std::min({(half_.x + half_.y - diagonal) / (2 - M_SQRT2), half_.x, half_.y}) + radius;
    half_ = {half_.x + radius, half_.y + radius};
    if (half_.y > half_.x) {
        std::swap(half_.x, half_.y);
        axis_ = {-axis_.y, axis_.x};
    }
}

PadFrame::Local PadFrame::turned(Vec way) const {
    const auto x = static_cast<double>(way.x);
    const auto y = static_cast<double>(way.y);
    return {x * axis_.x + y * axis_.y, y * axis_.x - x * axis_.y};
}

double PadFrame::distance_to(Local at) const {
    const double x = std::abs(at.x) - half_.x + rounding_;
    const double y = std::abs(at.y) - half_.y + rounding_;
    return (x > 0 && y > 0 ? std::sqrt(x * x + y * y) : std::max(x, y)) - rounding_;
}

bool PadFrame::holds(Vec end, Nanometres radius) const {
    const double depth = std::min(static_cast<double>(radius), 0.75 * half_.y);
    return (end == centre_ || distance_to(turned(end - middle_)) <= -depth) && gap_to(copper_->figure, end, end) <= 0;
}

double PadFrame::exit_share(Local at, Local way) const {
    const auto share = [](double from, double by, double half) {
        return by == 0 ? std::numeric_limits<double>::max() : (std::copysign(half, by) - from) / by;
    };
    return std::max(0.0, std::min(share(at.x, way.x, half_.x), share(at.y, way.y, half_.y)));
}

double PadFrame::reach(Vec heading) const { return exit_share(turned(centre_ - middle_), turned(heading)); }

Vec PadFrame::shoulder() const {
    return {std::llround(axis_.x * (half_.x - half_.y)), std::llround(axis_.y * (half_.x - half_.y))};
}

double PadFrame::crossing_fault(Local exit, Local way, double radius) const {
    const auto is_within = [&](double offset, double half) {
        return std::abs(offset) <= std::max(half - 0.7 * rounding_ - radius, radius / 2);
    };
    if (std::abs(way.x) > along_axis) return is_within(exit.y, half_.y) ? 0 : 1;
    if (std::abs(way.y) > along_axis) return is_within(exit.x, half_.x) ? 0 : 1;
    const Local to_corner{std::copysign(half_.x, way.x) - exit.x, std::copysign(half_.y, way.y) - exit.y};
    return std::abs(to_corner.x * way.y - to_corner.y * way.x) <= radius + 0.3 * rounding_ ? 0 : 1;
}

double PadFrame::exit_fault(Course wire, Nanometres wire_radius) const {
    const auto radius = static_cast<double>(wire_radius);
    const double departure = departure_radii * radius;
    double fault = 0;
    double beyond = -1;  // how far the wire has come since it left
    Local at = turned(wire[0] - middle_);
    for (std::size_t k = 1; k < wire.size() && beyond < departure; ++k) {
        const double length = length_of(wire[k] - wire[k - 1]);
        const Local whole = turned(wire[k] - wire[k - 1]);
        const Local way{whole.x / length, whole.y / length};
        const auto ahead = [&](double by) { return Local{at.x + way.x * by, at.y + way.y * by}; };
        double inside = 0;
        if (beyond < 0) {
            if (distance_to(ahead(length)) < 0) {
                at = ahead(length);
                continue;
            }
            inside = exit_share(at, way);
            fault = crossing_fault(ahead(inside), way, radius);
            inside = std::min(inside, length);
            beyond = 0;
        }
        const double step = std::min(length - inside, departure - beyond);
        at = ahead(inside + step);
        beyond = step < length - inside ? departure : beyond + step;
    }
    if (beyond <= 0) return fault;
    return fault + std::clamp(3 * (departure_slope * beyond - distance_to(at)) / departure, 0.0, 1.0);
}

}  // namespace weft::pcb::finishing

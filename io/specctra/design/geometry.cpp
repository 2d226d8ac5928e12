#include "io/specctra/design/geometry.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <numbers>

namespace weft::pcb::specctra {
namespace {

using Complex = std::complex<double>;
constexpr double full_turn = 2 * std::numbers::pi;
/// How far a chord may stray from its arc, and how many an arc may have: exactness against corners.
constexpr double most_sag = 1000;
constexpr double most_chords = 1024;
/// Of a hull with more sides, only this many are tried as the base of its rectangle.
constexpr std::size_t most_bases = 256;

Complex to_complex(Vec v) { return {static_cast<double>(v.x), static_cast<double>(v.y)}; }
Vec rounded(Complex z) { return {std::llround(z.real()), std::llround(z.imag())}; }

__int128 turn(Vec a, Vec b, Vec c) {
    return static_cast<__int128>(b.x - a.x) * (c.y - a.y) - static_cast<__int128>(b.y - a.y) * (c.x - a.x);
}

/// The start of each chord.
std::vector<Vec> chords(Vec centre, Complex arm, double sweep) {
    const double widest = std::sqrt(8 * most_sag / std::max(std::abs(arm), most_sag));
    const int count = static_cast<int>(std::clamp(std::ceil(std::abs(sweep) / widest), 4.0, most_chords));
    std::vector<Vec> corners(count);
    for (int k = 0; k < count; ++k) corners[k] = centre + rounded(arm * std::polar(1.0, sweep * k / count));
    return corners;
}

}  // namespace

Placement::Placement(Vec at, double degrees, bool mirrored)
    : at_(at),
      cos_(std::cos(std::fmod(degrees, 360) / 360 * full_turn)),
      sin_(std::sin(std::fmod(degrees, 360) / 360 * full_turn)),
      mirrored_(mirrored) {}

Vec Placement::operator()(Vec point) const {
    const auto x = static_cast<double>(mirrored_ ? -point.x : point.x);
    const auto y = static_cast<double>(point.y);
    return at_ + rounded({x * cos_ - y * sin_, x * sin_ + y * cos_});
}

Figure Placement::operator()(Figure figure) const {
    for (std::vector<Vec>& ring : figure.rings)
        for (Vec& point : ring) point = (*this)(point);
    return figure;
}

Figure polygon(std::vector<Vec> corners, Nanometres radius) {
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    const bool filled = corners.size() > 2 && std::any_of(corners.begin(), corners.end(), [&](Vec corner) {
                            return turn(corners[0], corners[1], corner) != 0;
                        });
    if (filled && corners.front() == corners.back()) corners.pop_back();
    return {{std::move(corners)}, filled, radius};
}

std::vector<Vec> circle_corners(Vec centre, Nanometres radius) {
    return chords(centre, static_cast<double>(radius), full_turn);
}

std::vector<Vec> arc_corners(Vec from, Vec to, Vec centre) {
    const Complex arm = to_complex(from - centre);
    std::vector<Vec> corners = chords(centre, arm, std::arg(to_complex(to - centre) * std::conj(arm)));
    corners.push_back(to);
    return corners;
}

Nanometres narrow_side(const Figure& figure) {
    if (!figure.filled) return 2 * figure.radius;
    const std::vector<Vec> hull = convex_hull(figure.rings[0]);
    double least_area = std::numeric_limits<double>::infinity();
    double side = 0;
    for (std::size_t k = 0; k < hull.size(); k += 1 + hull.size() / most_bases) {
        const Complex base = to_complex(hull[(k + 1) % hull.size()] - hull[k]);
        const Complex to_level = std::conj(base) / std::abs(base);
        double left = 0, right = 0, height = 0;
        for (const Vec corner : hull) {
            const Complex level = to_complex(corner - hull[k]) * to_level;
            left = std::min(left, level.real());
            right = std::max(right, level.real());
            height = std::max(height, level.imag());
        }
        if (const double area = (right - left) * height; area < least_area) {
            least_area = area;
            side = std::min(right - left, height);
        }
    }
    return std::llround(side) + 2 * figure.radius;
}

}  // namespace weft::pcb::specctra

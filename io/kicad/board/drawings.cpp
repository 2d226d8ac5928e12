#include "io/kicad/board/drawings.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace weft::pcb::kicad {
namespace {

using Complex = std::complex<double>;
constexpr double half_turn = std::numbers::pi;
/// How far a chord may stray from its curve. KiCad forgives 500 nm.
constexpr double most_sag = 400;
constexpr double most_chords = 1024;

Complex to_complex(Vec v) { return {static_cast<double>(v.x), static_cast<double>(v.y)}; }
Vec rounded(Complex z) { return {std::llround(z.real()), std::llround(z.imag())}; }

/// `bend` is the size of the curve's second derivative, with its parameter going from 0 to 1.
Line chords(double bend, const auto& point_at) {
    const int count = static_cast<int>(std::clamp(std::ceil(std::sqrt(bend / (8 * most_sag))), 2.0, most_chords));
    Line line;
    for (int k = 0; k <= count; ++k) line.push_back(rounded(point_at(static_cast<double>(k) / count)));
    return line;
}

Line arc(Complex start, Complex centre, double sweep) {
    const Complex arm = start - centre;
    return chords(std::abs(arm) * sweep * sweep, [&](double t) { return centre + arm * std::polar(1.0, sweep * t); });
}

Line arc_through(Vec start, Vec mid, Vec end) {
    const Complex a = to_complex(start), b = to_complex(mid - start), c = to_complex(end - start);
    if (start == end) return arc(a, a + b / 2.0, 2 * half_turn);
    const double cross = (std::conj(b) * c).imag();
    if (cross == 0) return {start, mid, end};
    const Complex centre = (std::norm(b) * c - std::norm(c) * b) / Complex(0, 2 * cross);
    if (std::abs(centre) > longest_length) return {start, mid, end};
    double sweep = std::arg((c - centre) / -centre);
    if (sweep * cross < 0) sweep += std::copysign(2 * half_turn, cross);
    Line line = arc(a, a + centre, sweep);
    line.front() = start;
    line.back() = end;
    return line;
}

Line bezier(const Line& controls) {
    const Complex a = to_complex(controls[0]), b = to_complex(controls[1]);
    const Complex c = to_complex(controls[2]), d = to_complex(controls[3]);
    return chords(6 * std::max(std::abs(a - 2.0 * b + c), std::abs(b - 2.0 * c + d)), [&](double t) {
        const double s = 1 - t;
        return s * s * s * a + 3 * s * s * t * b + 3 * s * t * t * c + t * t * t * d;
    });
}

Line closed(Line line) {
    if (!line.empty() && line.front() != line.back()) line.push_back(line.front());
    return line;
}

/// KiCad 10 may round the corners.
Line read_rectangle(const Reading& reading, const Node& item) {
    const Vec start = reading.point(item, "start"), end = reading.point(item, "end");
    const Box box = Box{start, start}.including(end);
    const Vec size = box.high - box.low;
    const Nanometres radius = std::min(reading.size_or(item.one("radius"), 0), std::min(size.x, size.y) / 2);
    if (radius == 0) return rectangle({start, end});
    Line line;
    Vec arm{-radius, 0};
    for (const Vec centre : rectangle(box.grown(-radius))) {
        for (const Vec at : arc_from(centre + arm, centre, 90))
            if (line.empty() || at != line.back()) line.push_back(at);
        arm = {-arm.y, arm.x};
    }
    return line;
}

Line line_of(const Reading& reading, const Node& item, std::string_view kind) {
    if (kind == "line") return {reading.point(item, "start"), reading.point(item, "end")};
    if (kind == "rect") return closed(read_rectangle(reading, item));
    if (kind == "poly") return closed(read_corners(reading, item));
    if (kind == "circle") {
        const Vec centre = reading.point(item, item.one("center") ? "center" : "start");
        return closed(arc_from(reading.point(item, "end"), centre, 360));
    }
    if (kind == "curve") {
        const Line controls = read_corners(reading, item);
        if (controls.size() != 4) reading.source.fail(item, "a curve needs four points");
        return bezier(controls);
    }
    if (kind != "arc") return {};
    if (item.one("mid")) return read_arc(reading, item);
    // KiCad 5 calls the centre "start" and the start "end", and turns clockwise. No turn at all is a whole one.
    const double degrees = std::clamp(reading.source.number(reading.child(item, "angle"), 0, "angle"), -360.0, 360.0);
    return arc_from(reading.point(item, "end"), reading.point(item, "start"), degrees == 0 ? 360 : -degrees);
}

}  // namespace

Figure Drawing::figure() const {
    const Nanometres radius = (width + 1) / 2;
    return is_filled ? specctra::polygon(line, radius) : Figure{{line}, false, radius};
}

std::optional<Drawing> read_drawing(const Reading& reading, const Node& item) {
    if (!item.tag.starts_with("gr_") && !item.tag.starts_with("fp_")) return std::nullopt;
    const std::string_view kind = std::string_view(item.tag).substr(3);
    Drawing drawing{line_of(reading, item, kind)};
    if (drawing.line.empty()) return std::nullopt;
    reading.source.count_shape(item, drawing.line.size());
    const Node& width = (item.one("stroke") ? item.one("stroke") : item).one("width");
    drawing.width = width ? std::max<Nanometres>(reading.length(width), 0) : 0;
    if (kind == "poly" || kind == "rect" || kind == "circle") {
        const std::string fill = item.setting("fill");
        drawing.is_filled = fill.empty() ? kind == "poly" || drawing.width == 0 : fill != "none" && fill != "no";
    }
    return drawing;
}

Line read_corners(const Reading& reading, const Node& item) {
    Line corners;
    for (const Node& entry : reading.child(item, "pts").children) {
        if (entry.is("xy")) corners.push_back(reading.point(entry));
        if (!entry.is("arc")) continue;
        const Line bend = read_arc(reading, entry);
        corners.insert(corners.end(), bend.begin(), bend.end());
    }
    return corners;
}

Line read_arc(const Reading& reading, const Node& item) {
    Line line = arc_through(reading.point(item, "start"), reading.point(item, "mid"), reading.point(item, "end"));
    reading.source.count_shape(item, line.size());
    return line;
}

Line arc_from(Vec start, Vec centre, double degrees) {
    return arc(to_complex(start), to_complex(centre), degrees / 180 * half_turn);
}

Line rectangle(const Box& box) { return {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}}; }

}  // namespace weft::pcb::kicad

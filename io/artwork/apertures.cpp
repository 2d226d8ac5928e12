#include "io/artwork/apertures.h"

#include <fmt/core.h>

#include "geom/contours.h"
#include "io/artwork/decimal.h"

namespace weft::artwork {
namespace {

constexpr int first_number = 10;
/// The format allows an outline 5000 corners, but gerbv reads only 102 numbers of one.
constexpr std::size_t most_macro_corners = 48;

std::string listed(Vec at) { return decimal(at.x) + "," + decimal(at.y); }

/// One of the format's own shapes, if any fits.
std::optional<std::string> standard_form(const Figure& shape) {
    if (shape.rings.size() != 1) return std::nullopt;
    const std::vector<Vec>& ring = shape.rings[0];
    const Vec size = shape.box().high - shape.box().low;
    bool is_upright = true;
    shape.for_each_edge([&](Vec a, Vec b) { is_upright = is_upright && (a.x == b.x || a.y == b.y); });
    if (!shape.filled && ring.size() <= 2 && ring.front() == ring.back()) return "C," + decimal(size.x);
    if (!is_upright || size.x == 0 || size.y == 0) return std::nullopt;
    const std::string sides = decimal(size.x) + "X" + decimal(size.y);
    if (!shape.filled && ring.size() == 2) return "O," + sides;
    if (shape.filled && ring.size() == 4 && shape.radius == 0) return "R," + sides;
    return std::nullopt;
}

/// The core, and a stroke with round ends along each of its edges.
std::optional<std::string> macro_body(const Figure& shape) {
    std::size_t corners = 0;
    for (const std::vector<Vec>& ring : shape.rings) corners += ring.size() + (corners > 0 ? 3 : 0);
    if (corners > most_macro_corners) return std::nullopt;
    std::string body;
    if (shape.filled)
        for (const std::vector<Vec>& contour : contours_of(shape)) {
            body += fmt::format("\n4,1,{},", contour.size());
            for (const Vec at : contour) body += listed(at) + ",\n";
            body += listed(contour.front()) + ",0*";
        }
    if (shape.radius > 0) {
        const std::string width = decimal(2 * shape.radius);
        for (const std::vector<Vec>& ring : shape.rings)
            for (const Vec at : ring) body += fmt::format("\n1,1,{},{}*", width, listed(at));
        shape.for_each_edge([&](Vec a, Vec b) {
            if (a != b) body += fmt::format("\n20,1,{},{},{},0*", width, listed(a), listed(b));
        });
    }
    return body.empty() ? std::nullopt : std::optional(body);
}

}  // namespace

int Apertures::circle(Nanometres radius, std::string_view function) {
    return number_of("C," + decimal(2 * radius), function);
}

std::optional<int> Apertures::shaped(const Figure& shape, std::string_view function) {
    if (const auto form = standard_form(shape)) return number_of(*form, function);
    if (const auto body = macro_body(shape)) return number_of(macro_named(*body), function);
    return std::nullopt;
}

int Apertures::number_of(const std::string& form, std::string_view function) {
    const auto [entry, is_new] = numbers_.try_emplace({form, function}, first_number + std::ssize(numbers_));
    const std::string definition = fmt::format("%ADD{}{}*%\n", entry->second, form);
    if (is_new)
        definitions_ += function.empty() ? definition : aperture_function(function) + definition + attribute("TD");
    return entry->second;
}

std::string Apertures::macro_named(const std::string& body) {
    const auto [entry, is_new] = macro_names_.try_emplace(body, fmt::format("Shape{}", macro_names_.size() + 1));
    if (is_new) macros_ += fmt::format("%AM{}*{}%\n", entry->second, body);
    return entry->second;
}

}  // namespace weft::artwork

#include "io/specctra/design/shapes.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/error.h"
#include "io/specctra/design/geometry.h"

namespace weft::pcb::specctra {
namespace {

constexpr double most_steps_per_unit = 1e9;

Nanometres read_unit(const Source& source, const Node& node) {
    const std::string_view name = source.word(node, 0, "unit").text;
    const auto length = unit_length(lower_case(name));
    if (!length) source.fail(node, fmt::format("unknown unit {}: expected inch, mil, cm, mm or um", in_quotes(name)));
    return *length;
}

/// A hole passes the layers between those that have a shape. Its size is not told, so the smallest land covers it.
std::vector<LayerFigure> lands_between(const std::vector<LayerFigure>& figures) {
    std::map<int, Box> extents;
    for (const LayerFigure& each : figures) {
        const Box box = each.figure.box();
        Box& all = extents.try_emplace(each.layer, box).first->second;
        all = joined(all, box);
    }
    if (extents.empty()) return {};
    const int smallest = std::ranges::min_element(extents, {}, [](const auto& entry) {
                             const Vec size = entry.second.high - entry.second.low;
                             return size.x + size.y;
                         })->first;
    std::vector<LayerFigure> added;
    for (int layer = extents.begin()->first; layer < extents.rbegin()->first; ++layer)
        for (const LayerFigure& each : figures)
            if (each.layer == smallest && !extents.contains(layer)) added.push_back({layer, each.figure});
    return added;
}

}  // namespace

std::optional<Nanometres> unit_length(std::string_view unit) {
    if (unit == "inch") return 25'400'000;
    if (unit == "mil") return 25'400;
    if (unit == "cm") return 10 * millimetre;
    if (unit == "mm") return millimetre;
    if (unit == "um") return 1000;
    return std::nullopt;
}

Resolution read_resolution(const Source& source, const Node& resolution) {
    read_unit(source, resolution);
    const double steps = source.number(resolution, 1, "number of steps");
    if (steps < 1 || steps > most_steps_per_unit || steps != std::floor(steps))
        source.fail(resolution, "the resolution must be a whole number from 1 to 1000000000");
    return {lower_case(resolution.words[0].text), static_cast<std::int64_t>(steps)};
}

bool is_shape(const Node& node) {
    return node.is("circle", "circ", "rect", "rectangle", "polygon", "poly", "path", "polyline_path", "qarc");
}

Shapes Shapes::within(const Node& section) const {
    const Node& unit = section.one("unit");
    return unit ? Shapes(*source_, *layers_, static_cast<double>(read_unit(*source_, unit))) : *this;
}

Nanometres Shapes::bounded(const Node& node, double nanometres) const {
    if (std::abs(nanometres) > static_cast<double>(most_extent))
        source_->fail(node, fmt::format("a size or coordinate is beyond the limit of {} mm", most_extent / millimetre));
    return std::llround(nanometres);
}

Nanometres Shapes::length(const Node& node, std::size_t position, std::string_view what) const {
    return bounded(node, source_->number(node, position, what) * unit_);
}

Nanometres Shapes::size(const Node& node, std::size_t position, std::string_view what) const {
    const Nanometres value = length(node, position, what);
    if (value < 0) source_->fail(node, fmt::format("the {} is negative", what));
    return value;
}

Vec Shapes::point(const Node& node, std::size_t position) const {
    return {length(node, position, "x coordinate"), length(node, position + 1, "y coordinate")};
}

std::vector<Vec> Shapes::points(const Node& node, std::size_t first) const {
    std::vector<Vec> all{point(node, first)};
    for (std::size_t k = first + 2; k < node.words.size(); k += 2) all.push_back(point(node, k));
    return all;
}

LayerSet Shapes::layers(const Node& node, std::size_t position) const {
    const std::string_view name = source_->word(node, position, "layer").text;
    for (std::size_t k = 0; k < layers_->size(); ++k)
        if ((*layers_)[k].name == name) return LayerSet{1} << k;
    const std::string lower = lower_case(name);
    const bool means_all = lower == "signal" || lower == "pcb" || lower == "all";
    LayerSet found = 0;
    for (std::size_t k = 0; k < layers_->size(); ++k) {
        const Layer& layer = (*layers_)[k];
        if (means_all || (lower == "power" && layer.power) || lower == lower_case(layer.name))
            found |= LayerSet{1} << k;
    }
    if (found == 0 && lower != "power") source_->fail(node, "unknown layer " + in_quotes(name));
    return found;
}

/// Such a path lists lines, each by two points; its corners are where neighbours cross.
std::vector<Vec> Shapes::polyline_corners(const Node& shape) const {
    const std::vector<Vec> ends = points(shape, 2);
    if (ends.size() < 4 || ends.size() % 2 != 0) source_->fail(shape, "a polyline_path needs two or more whole lines");
    const auto cross = [](Vec a, Vec b) { return static_cast<double>(__int128{a.x} * b.y - __int128{a.y} * b.x); };
    std::vector<Vec> corners;
    for (std::size_t k = 2; k < ends.size(); k += 2) {
        const Vec from = ends[k - 2], along = ends[k - 1] - from, next = ends[k + 1] - ends[k];
        if (cross(along, next) == 0) {
            corners.push_back(ends[k]);
            continue;
        }
        const double part = cross(ends[k] - from, next) / cross(along, next);
        corners.push_back(from + Vec{bounded(shape, part * along.x), bounded(shape, part * along.y)});
    }
    return corners;
}

Figure Shapes::figure(const Node& shape) const {
    if (shape.is("rect", "rectangle")) {
        const Vec a = point(shape, 1), b = point(shape, 3);
        if (shape.words.size() > 5) source_->fail(shape, "a rectangle has only two corners");
        return polygon({a, {b.x, a.y}, b, {a.x, b.y}}, 0);
    }
    if (shape.is("circle", "circ"))
        return Figure::disc(shape.words.size() > 2 ? point(shape, 2) : Vec{}, (size(shape, 1, "diameter") + 1) / 2);
    const Nanometres radius = (size(shape, 1, "width") + 1) / 2;
    if (shape.setting("aperture_type") == "square") source_->warn(shape, "a square aperture_type is taken as round");
    if (shape.is("polygon", "poly")) return polygon(points(shape, 2), radius);
    std::vector<Vec> corners = shape.is("qarc")   ? arc_corners(point(shape, 2), point(shape, 4), point(shape, 6))
                               : shape.is("path") ? points(shape, 2)
                                                  : polyline_corners(shape);
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    return {{std::move(corners)}, false, radius};
}

std::vector<Vec> Shapes::ring(const Node& shape) const {
    Figure read = figure(shape);
    if (shape.is("circle", "circ")) read.rings[0] = circle_corners(read.rings[0][0], read.radius);
    source_->count(shape, read);
    check_reach(shape, read);
    return std::move(read.rings[0]);
}

const Node& Shapes::shape_in(const Node& parent) const {
    const auto found = std::find_if(parent.children.begin(), parent.children.end(), is_shape);
    if (found == parent.children.end())
        source_->fail(parent, in_quotes(parent.tag) + " has no circle, rect, polygon, path or qarc");
    return *found;
}

std::vector<LayerFigure> Shapes::figures(const Node& parent) const {
    const Node& shape = shape_in(parent);
    Figure read = figure(shape);
    for (const Node* window : parent.all("window")) {
        if (!read.filled && shape.is("circle", "circ")) read = polygon(ring(shape), 0);
        Figure hole = polygon(ring(shape_in(*window)), 0);
        if (read.filled && hole.filled)
            read.rings.push_back(std::move(hole.rings[0]));
        else
            source_->warn(*window, "a window that is a line, or lies in one, is ignored");
    }
    check_reach(shape, read);
    const LayerSet on = layers(shape, 0);
    std::vector<LayerFigure> all;
    for (int layer = 0; layer < most_layers; ++layer) {
        if ((on >> layer & 1) == 0) continue;
        source_->count(shape, read);
        all.push_back({layer, read});
    }
    return all;
}

Padstack Shapes::padstack(const Node& node) const {
    Padstack stack{std::string(source_->word(node, 0, "name").text), {}, node.setting("attach") != "off"};
    stack.is_absolute = node.setting("absolute") == "on";
    const Shapes local = within(node);
    for (const Node* shape : node.all("shape"))
        for (LayerFigure& each : local.figures(*shape)) stack.figures.push_back(std::move(each));
    for (LayerFigure& each : lands_between(stack.figures)) {
        source_->count(node, each.figure);
        stack.figures.push_back(std::move(each));
    }
    std::stable_sort(stack.figures.begin(), stack.figures.end(),
                     [](const LayerFigure& a, const LayerFigure& b) { return a.layer < b.layer; });
    return stack;
}

void Shapes::check_reach(const Node& node, const Figure& figure) const {
    for (const std::vector<Vec>& corners : figure.rings) {
        for (const Vec corner : corners)
            bounded(node, static_cast<double>(std::max(std::abs(corner.x), std::abs(corner.y))));
    }
}

}  // namespace weft::pcb::specctra

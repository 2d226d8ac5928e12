#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

/// What the viewer shows and edits. viewer/api.d.ts describes what it tells the page.
namespace weft::view {

/// In the design's own unit: millimetres or grid steps.
struct Place {
    double x = 0;
    double y = 0;
};

struct Area {
    float x_low = HUGE_VALF;
    float y_low = HUGE_VALF;
    float x_high = -HUGE_VALF;
    float y_high = -HUGE_VALF;

    void include(Place at, double margin = 0) {
        x_low = std::min(x_low, static_cast<float>(at.x - margin));
        y_low = std::min(y_low, static_cast<float>(at.y - margin));
        x_high = std::max(x_high, static_cast<float>(at.x + margin));
        y_high = std::max(y_high, static_cast<float>(at.y + margin));
    }
    bool meets(const Area& other) const {
        return x_low <= other.x_high && other.x_low <= x_high && y_low <= other.y_high && other.y_low <= y_high;
    }
    bool is_empty() const { return x_low > x_high; }
    double width() const { return static_cast<double>(x_high) - x_low; }
    double height() const { return static_cast<double>(y_high) - y_low; }
};

/// Names a wire, net or part by what it is, so that it outlasts edits. It fits in a JavaScript number.
/// `.view` files hold keys, so how they are made is part of that format.
using Key = std::uint64_t;
using Keys = std::unordered_set<Key>;
Key key_of(std::string_view name, std::span<const std::int64_t> numbers = {});

enum class Kind : std::uint8_t { plane, keepout, fixed, wire, pad, via, part, open, violation };
inline constexpr std::int16_t deepest_layer = 1023;

struct Shape {
    Kind kind = Kind::wire;
    std::int16_t first_layer = 0;
    std::int16_t last_layer = 0;
    std::int32_t net = -1;
    Key id = 0;  ///< of a wire or via; for a part, an open connection or a violation, its number
    float radius = 0;
    bool is_filled = false;
    bool is_locked = false;  ///< by the design
    // Set by `Scene::add`.
    std::uint32_t name = 0;
    std::uint32_t first_point = 0;
    std::uint32_t point_count = 0;
    Area area{};

    bool is_wiring() const { return kind == Kind::wire || kind == Kind::via; }
};

struct NetSummary {
    std::string name;
    double length = 0;
    std::int64_t vias = 0;
    std::int64_t pins = 0;
    std::int64_t open = 0;
    Area area{};

    Key key() const { return key_of(name); }
};

struct PartSummary {
    std::string name;
    Key key = 0;
    Area area{};
};

/// An open connection, or a violation with both its places alike.
struct Finding {
    std::int32_t net = -1;
    std::string text;
    Place from;
    Place to;
    int layer = 0;
    Key culprit = 0;
    std::string whole_net_rule{};  ///< such a violation stays the same one while its figures change
};

/// A differential pair, or a group of nets whose lengths are to match.
struct Match {
    std::vector<std::int32_t> nets;
    double skew = 0;
    std::optional<double> tolerance{};
    std::optional<double> coupled{};  ///< a pair's share
};

struct Figures {
    std::int64_t connections = 0;
    double length = 0;
    std::int64_t vias = 0;
    int pairs = 0;  ///< 0 for a board
};

/// A design of either kind with its wires, as shapes in flat lists.
struct Scene {
    /// One whose x is not a number ends a ring that another follows.
    struct Corner {
        float x;
        float y;
    };

    void add(Shape shape, std::span<const std::vector<Place>> rings, std::string_view name = {});
    void add(const Shape& shape, const std::vector<Place>& ring, std::string_view name = {}) {
        add(shape, {&ring, 1}, name);
    }
    void add_open(Finding finding);
    void add_violation(Finding finding);
    /// Puts the shapes in painting order, and sums the nets up.
    void finish();
    /// A finished scene with other wiring. Its findings and figures are still the old ones.
    Scene patched(const Keys& gone, const Scene& drawn) const;

    std::span<const Corner> corners_of(const Shape& shape) const {
        return {corners.data() + shape.first_point, shape.point_count};
    }
    /// Calls `visit(a, b)` for each edge of the shape's core.
    void for_each_edge(const Shape& shape, const auto& visit) const {
        const std::span<const Corner> own = corners_of(shape);
        for (std::size_t k = 1; k < own.size(); ++k)
            visit(Place{own[k - 1].x, own[k - 1].y}, Place{own[k].x, own[k].y});
    }
    /// By the design, or by one of the user's `locks`.
    bool is_locked(const Shape& shape, const Keys& locks) const;

    bool is_module = false;
    bool shows_y_negated = false;
    Area area;
    std::vector<std::vector<Place>> outline;
    std::vector<std::string> layers;
    double pitch = 1;               ///< of the usual wires
    std::vector<bool> takes_wires;  ///< by layer
    Figures figures;
    std::vector<NetSummary> nets;
    std::vector<PartSummary> parts;
    std::string why_parts_stay;  ///< if none can move
    std::vector<Match> matches;
    std::vector<Finding> open;
    std::vector<Finding> violations;
    std::vector<Shape> shapes;
    std::vector<Corner> corners;
    std::vector<std::string> names{""};
};

}  // namespace weft::view

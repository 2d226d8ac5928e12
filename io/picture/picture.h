#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// A picture, described so that the back ends need not know what it shows.
namespace weft::picture {

/// x runs to the right and y downwards.
struct Vec {
    float x = 0;
    float y = 0;
};

/// 0xRRGGBB
using Colour = std::uint32_t;

enum class Shape : std::uint8_t {
    line,     ///< through all its points, `size` wide, with round ends and joints
    disc,     ///< around its one point, `size` across
    box,      ///< from its upper left to its lower right corner
    polygon,  ///< what its closed outline encloses an odd number of times
};

struct Style {
    Shape shape = Shape::line;
    Colour colour = 0;
    float size = 0;
    float opacity = 1;  ///< of the whole group, so that its figures do not show through each other
};

/// Figures of one style.
class Group {
public:
    struct Figure {
        std::uint32_t first_point;
        std::uint32_t point_count;
        std::string_view label;  ///< shown on pointing at the figure; the text must outlive the group
    };

    Group(std::string_view name, Style style) : name_(name), style_(style) {}

    void add(std::span<const Vec> points, std::string_view label = {}) {
        figures_.push_back(
            {static_cast<std::uint32_t>(points_.size()), static_cast<std::uint32_t>(points.size()), label});
        points_.insert(points_.end(), points.begin(), points.end());
    }
    void add(std::initializer_list<Vec> points, std::string_view label = {}) { add(std::span(points), label); }

    const std::string& name() const { return name_; }
    const Style& style() const { return style_; }
    const std::vector<Figure>& figures() const { return figures_; }
    std::span<const Vec> points_of(const Figure& figure) const {
        return {points_.data() + figure.first_point, figure.point_count};
    }

private:
    std::string name_;
    Style style_;
    std::vector<Vec> points_;
    std::vector<Figure> figures_;
};

/// Each is the number of half widths by which a text starts before its place.
enum class Anchor : std::uint8_t { start, middle, end };

struct Text {
    std::string words;
    Vec at;  ///< on the base line
    float size = 0;
    Colour colour = 0;
    Anchor anchor = Anchor::start;
};

/// Takes a design's own units to pixels.
struct View {
    float scale = 1;
    Vec offset;

    Vec operator()(Vec point) const { return {offset.x + scale * point.x, offset.y + scale * point.y}; }
};

/// Painted in the order of the members, and each list from first to last.
struct Picture {
    std::int32_t width = 0;
    std::int32_t height = 0;
    Colour background = 0;
    View view;
    std::vector<Group> design;                  ///< seen through `view`
    std::vector<Group> furniture;               ///< ticks and legend, in pixels
    std::vector<Text> texts;                    ///< in pixels
    std::optional<std::array<Vec, 2>> frame{};  ///< in pixels, the corners beyond which `design` is cut off
    std::vector<Picture> panels{};
    Vec corner{};  ///< of a panel, in its picture
};

/// In pixels.
float text_width(std::string_view words, float size);

/// The bytes of a file that shows the picture.
std::string to_svg(const Picture& picture);
std::string to_png(const Picture& picture);

}  // namespace weft::picture

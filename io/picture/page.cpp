#include "io/picture/page.h"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "io/picture/palette.h"

namespace weft::picture {
namespace {

// Lengths on the page are in ems, the size of the legend's letters, so that pictures of all widths look alike.
constexpr float ems_per_page = 72;
constexpr float side_margin = 4;
constexpr float header_height = 6.4F;
constexpr float legend_row_height = 1.8F;
constexpr float least_tick_gap = 6;
/// Room between the design's outermost points and its outline, in its own units.
float border_round(Vec extent) { return std::min(1.5F, std::max(extent.x, extent.y) / 8); }

float em_of(std::int32_t width) { return static_cast<float>(width) / ems_per_page; }

/// The smallest of 1, 2, 5, 10, 20, … that is at least `least`.
std::int64_t round_step(float least) {
    for (std::int64_t power = 1;; power *= 10)
        for (const std::int64_t digit : {1, 2, 5})
            if (static_cast<float>(digit * power) >= least) return digit * power;
}

void add_rulers(Picture& picture, Vec extent, Origin origin, float em) {
    const float border = border_round(extent);
    const Vec low = picture.view({-border, -border});
    const Vec high = picture.view({extent.x + border, extent.y + border});
    Group rulers("rulers", {Shape::line, palette::outline, em / 14});
    rulers.add({low, {high.x, low.y}, high, {low.x, high.y}, low});
    const std::int64_t step = round_step(least_tick_gap * em / picture.view.scale);
    for (std::int64_t value = 0; static_cast<float>(value) <= std::max(extent.x, extent.y); value += step) {
        const auto place = static_cast<float>(value);
        const Vec at = picture.view({place, place});
        const auto label = [&](std::int64_t reading, Vec where, Anchor anchor) {
            picture.texts.push_back({std::to_string(reading), where, 0.8F * em, palette::faint_text, anchor});
        };
        if (place <= extent.x) {
            rulers.add({{at.x, low.y}, {at.x, low.y - 0.35F * em}});
            label(origin.x + value, {at.x, low.y - 0.65F * em}, Anchor::middle);
        }
        if (place <= extent.y) {
            rulers.add({{low.x, at.y}, {low.x - 0.35F * em, at.y}});
            const std::int64_t y = origin.y + (origin.y_grows_upwards ? -value : value);
            label(origin.shows_y_negated ? -y : y, {low.x - 0.6F * em, at.y + 0.3F * em}, Anchor::end);
        }
    }
    picture.furniture.push_back(std::move(rulers));
}

/// Draws the entry's sample from `left` on, and returns where it ends.
float add_sample(Picture& picture, const LegendEntry& entry, Vec left, float em) {
    const float size = (entry.shape == Shape::line ? 0.28F : 0.8F) * entry.weight * em;
    const float right = left.x + (entry.shape == Shape::line ? 1.3F * em : size);
    const Vec centre{(left.x + right) / 2, left.y};
    Group& sample = picture.furniture.emplace_back("legend", Style{entry.shape, entry.colour, size});
    if (entry.shape == Shape::line) sample.add({left, {right, left.y}});
    if (entry.shape == Shape::box) sample.add({{left.x, left.y - size / 2}, {right, left.y + size / 2}});
    if (entry.shape == Shape::disc) sample.add({centre});
    if (entry.hollow)
        picture.furniture.emplace_back("legend", Style{Shape::disc, palette::page, size / 2}).add({centre});
    return right;
}

/// Sets the entries like words, in as many rows as they need, and returns the middle of the last row.
float add_legend(Picture& picture, const std::vector<LegendEntry>& legend, float first_row, float em) {
    Vec pen{side_margin * em, first_row};
    for (const LegendEntry& entry : legend) {
        // Words too long for a row of their own are set smaller.
        const float size = em * std::min(1.0F, (ems_per_page - 2 * side_margin - 2) * em / text_width(entry.words, em));
        const float width = text_width(entry.words, size);
        if (pen.x > side_margin * em && pen.x + 2 * em + width > (ems_per_page - side_margin) * em)
            pen = {side_margin * em, pen.y + legend_row_height * em};
        pen.x = add_sample(picture, entry, pen, em) + 0.55F * em;
        picture.texts.push_back({entry.words, {pen.x, pen.y + 0.36F * em}, size, palette::faint_text});
        pen.x += width + 1.5F * em;
    }
    return pen.y;
}

}  // namespace

float pixels_per_unit(Vec extent, std::int32_t width) {
    return (ems_per_page - 2 * side_margin) * em_of(width) / (std::max(extent.x, extent.y) + 2 * border_round(extent));
}

Picture lay_out(Drawing drawing, std::int32_t width) {
    const float em = em_of(width);
    const Vec extent = drawing.extent;
    const float border = border_round(extent);
    const float scale = pixels_per_unit(extent, width);
    Picture picture;
    picture.width = width;
    picture.background = palette::page;
    picture.view = {scale, {(static_cast<float>(width) - extent.x * scale) / 2, header_height * em + border * scale}};

    const Vec far_corner{extent.x + border, extent.y + border};
    const Vec cut = drawing.cut_at.value_or(Vec{});
    picture.design.emplace_back("substrate", Style{Shape::box, palette::substrate})
        .add({{cut.x - border, cut.y - border}, {cut.x + far_corner.x, cut.y + far_corner.y}});
    std::move(drawing.groups.begin(), drawing.groups.end(), std::back_inserter(picture.design));

    picture.texts.push_back({drawing.title, {side_margin * em, 2.5F * em}, 1.35F * em, palette::text});
    picture.texts.push_back({drawing.subtitle, {side_margin * em, 4.1F * em}, em, palette::faint_text});
    if (drawing.has_rulers) add_rulers(picture, extent, drawing.origin, em);
    const float last_row = add_legend(picture, drawing.legend, picture.view(far_corner).y + legend_row_height * em, em);
    picture.height = static_cast<std::int32_t>(std::ceil(last_row + legend_row_height * em));
    if (drawing.cut_at) picture.frame = {{picture.view({-border, -border}), picture.view(far_corner)}};
    picture.view.offset = picture.view({-cut.x, -cut.y});
    return picture;
}

Picture in_panels(int count, std::int32_t width, const std::function<Picture(int, std::int32_t)>& draw) {
    const auto columns = static_cast<int>(std::ceil(std::sqrt(count)));
    Picture page;
    page.width = width;
    page.background = palette::page;
    for (int k = 0, top = 0; k < count; ++k) {
        if (k % columns == 0) top = page.height;
        Picture& panel = page.panels.emplace_back(draw(k, width / columns));
        panel.corner = {static_cast<float>(k % columns * panel.width), static_cast<float>(top)};
        page.height = std::max(page.height, top + panel.height);
    }
    return page;
}

}  // namespace weft::picture

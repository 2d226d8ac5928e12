#include <cairo.h>

#include <algorithm>
#include <memory>
#include <numbers>

#include "io/error.h"
#include "io/picture/picture.h"
#include "io/text/encoding.h"

namespace weft::picture {
namespace {

/// In pixels. Cairo counts in 24 bits, and an illegal wire may lead anywhere.
constexpr float farthest = 100'000;

class Canvas {
public:
    Canvas(int width, int height)
        : surface_(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height), cairo_surface_destroy),
          owner_(cairo_create(surface_.get()), cairo_destroy) {
        cairo_set_line_cap(pen_, CAIRO_LINE_CAP_ROUND);
        cairo_set_line_join(pen_, CAIRO_LINE_JOIN_ROUND);
        cairo_select_font_face(pen_, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
        // Without hinting, a text's width is in proportion to its size, as it is in SVG.
        const std::unique_ptr<cairo_font_options_t, decltype(&cairo_font_options_destroy)> options(
            cairo_font_options_create(), cairo_font_options_destroy);
        cairo_font_options_set_hint_style(options.get(), CAIRO_HINT_STYLE_NONE);
        cairo_font_options_set_hint_metrics(options.get(), CAIRO_HINT_METRICS_OFF);
        cairo_font_options_set_antialias(options.get(), CAIRO_ANTIALIAS_GRAY);
        cairo_set_font_options(pen_, options.get());
    }

    void fill(Colour colour) {
        take(colour);
        cairo_paint(pen_);
    }

    void paint(const Group& group, const View& view) {
        if (group.figures().empty()) return;
        const Style& style = group.style();
        if (style.opacity < 1) cairo_push_group(pen_);
        take(style.colour);
        cairo_set_line_width(pen_, style.size * view.scale);
        cairo_set_fill_rule(pen_, style.shape == Shape::polygon ? CAIRO_FILL_RULE_EVEN_ODD : CAIRO_FILL_RULE_WINDING);
        for (const Group::Figure& figure : group.figures()) paint(style, group.points_of(figure), view);
        // Boxes are filled together, or seams would show between them.
        cairo_fill(pen_);
        if (style.opacity == 1) return;
        cairo_pop_group_to_source(pen_);
        cairo_paint_with_alpha(pen_, style.opacity);
    }

    double width_of(std::string_view words, float size) {
        cairo_set_font_size(pen_, size);
        cairo_text_extents_t extents;
        cairo_text_extents(pen_, printable(words).c_str(), &extents);
        return extents.x_advance;
    }

    void write(const Text& text) {
        const double width = width_of(text.words, text.size);
        take(text.colour);
        cairo_move_to(pen_, text.at.x - width * static_cast<int>(text.anchor) / 2, text.at.y);
        cairo_show_text(pen_, printable(text.words).c_str());
    }

    void paint(const Picture& picture) {
        cairo_save(pen_);
        cairo_translate(pen_, picture.corner.x, picture.corner.y);
        cairo_save(pen_);
        if (picture.frame) {
            const auto [low, high] = *picture.frame;
            cairo_rectangle(pen_, low.x, low.y, high.x - low.x, high.y - low.y);
            cairo_clip(pen_);
        }
        for (const Group& group : picture.design) paint(group, picture.view);
        cairo_restore(pen_);
        for (const Group& group : picture.furniture) paint(group, View{});
        for (const Text& text : picture.texts) write(text);
        for (const Picture& panel : picture.panels) paint(panel);
        cairo_restore(pen_);
    }

    std::string png() const {
        std::string file;
        const auto append = [](void* to, const unsigned char* bytes, unsigned size) {
            static_cast<std::string*>(to)->append(bytes, bytes + size);
            return CAIRO_STATUS_SUCCESS;
        };
        for (const cairo_status_t status :
             {cairo_status(pen_), cairo_surface_write_to_png_stream(surface_.get(), append, &file)})
            if (status != CAIRO_STATUS_SUCCESS)
                throw MachineError(std::string("cannot paint the picture: ") + cairo_status_to_string(status));
        return file;
    }

private:
    void take(Colour colour) {
        const auto share = [&](unsigned shift) { return (colour >> shift & 0xffU) / 255.0; };
        cairo_set_source_rgb(pen_, share(16), share(8), share(0));
    }

    void paint(const Style& style, std::span<const Vec> points, const View& view) {
        const auto pixel = [&](Vec point) {
            const Vec at = view(point);
            return Vec{std::clamp(at.x, -farthest, farthest), std::clamp(at.y, -farthest, farthest)};
        };
        const Vec first = pixel(points.front());
        if (style.shape == Shape::box) {
            const Vec last = pixel(points.back());
            return cairo_rectangle(pen_, first.x, first.y, last.x - first.x, last.y - first.y);
        }
        if (style.shape == Shape::disc)
            cairo_arc(pen_, first.x, first.y, style.size * view.scale / 2, 0, 2 * std::numbers::pi);
        else
            for (const Vec point : points) cairo_line_to(pen_, pixel(point).x, pixel(point).y);
        style.shape == Shape::line ? cairo_stroke(pen_) : cairo_fill(pen_);
    }

    std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface_;
    std::unique_ptr<cairo_t, decltype(&cairo_destroy)> owner_;
    cairo_t* pen_ = owner_.get();
};

}  // namespace

float text_width(std::string_view words, float size) { return static_cast<float>(Canvas(1, 1).width_of(words, size)); }

std::string to_png(const Picture& picture) {
    Canvas canvas(picture.width, picture.height);
    canvas.fill(picture.background);
    canvas.paint(picture);
    return canvas.png();
}

}  // namespace weft::picture

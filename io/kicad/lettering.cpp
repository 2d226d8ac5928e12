#include "io/kicad/lettering.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>

#include "io/kicad/reading.h"

namespace weft::pcb::kicad {
namespace {

// Measured on KiCad's stroke font, in steps of which a capital is 21 high.
constexpr double capital = 21;
constexpr double line_pitch = 1.61 * capital;
constexpr double italic_slant = 1.0 / 8;
constexpr double widest_letter = 34;
constexpr double widest_tab = 4 * capital;
/// From the space to the tilde.
constexpr std::array<std::uint8_t, 95> advances{
    16, 10, 16, 21, 20, 24, 26, 10, 14, 14, 16, 26, 10, 26, 10, 22, 20, 20, 20, 20, 20, 20, 20, 20,
    20, 20, 10, 10, 26, 26, 26, 18, 27, 18, 21, 21, 21, 19, 18, 21, 22, 10, 16, 21, 17, 24, 22, 22,
    21, 22, 21, 20, 16, 22, 18, 24, 20, 18, 20, 14, 14, 14, 12, 16, 8,  19, 19, 18, 19, 18, 12, 19,
    19, 10, 10, 17, 11, 28, 19, 19, 19, 19, 13, 17, 12, 19, 16, 22, 17, 16, 17, 14, 20, 14, 15};
constexpr std::string_view tall_letters = "#$()/4[\\]^`{|}";
constexpr std::string_view deep_letters = "#$(),/;@Q[\\]_gjpqy{|}";
constexpr std::string_view overhanging_letters = "\\_j^`";

/// Where the ink of some letters lies, from their start on the base line.
struct Ink {
    double left = 0;
    double right = 0;
    double below = 0;
    double above = 0;
};

bool is_printable(char c) { return c >= ' ' && c <= '~'; }

/// Whether it has no markup for overbars, indices or the like, and only letters of known width.
bool is_plain(std::string_view line) {
    return std::all_of(line.begin(), line.end(), is_printable) && line.find_first_of("~{") == std::string_view::npos;
}

/// Exact for plain text, and otherwise no less than the truth.
double width_of(std::string_view text) {
    double width = 0;
    for (const char c : text) {
        const bool continues_letter = (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
        width += is_printable(c) ? advances[c - ' '] : c == '\t' ? widest_tab : continues_letter ? 0 : widest_letter;
    }
    return width;
}

Ink ink_of_word(std::string_view word) {
    const auto bearing = [](char c) { return overhanging_letters.find(c) == std::string_view::npos ? 2.0 : -2.0; };
    return {bearing(word.front()), width_of(word) - bearing(word.back()) + (word.back() == 'f' ? 1 : 0),
            word.find_first_of(deep_letters) == std::string_view::npos ? 0.0 : 8.0,
            capital + (word.find_first_of(tall_letters) == std::string_view::npos ? 0.0 : 3.0)};
}

std::vector<Ink> inks_of(std::string_view line, bool is_stroke_font) {
    if (line.empty()) return {};
    const double width = is_stroke_font ? width_of(line) : widest_letter * static_cast<double>(line.size());
    if (!is_stroke_font || !is_plain(line)) return {{-2, width + 2, 10, capital + 10}};
    std::vector<Ink> inks;
    double pen = 0;
    for (std::size_t start = 0; start < line.size();) {
        const std::string_view word = line.substr(start, line.find(' ', start) - start);
        if (!word.empty()) {
            const Ink ink = ink_of_word(word);
            inks.push_back({pen + ink.left, pen + ink.right, ink.below, ink.above});
        }
        pen += width_of(word) + advances[0];
        start += word.size() + 1;
    }
    return inks;
}

std::vector<std::string_view> lines_of(std::string_view text) {
    std::vector<std::string_view> lines;
    for (std::size_t start = 0; start < text.size(); start += lines.back().size() + 1)
        lines.push_back(text.substr(start, text.find('\n', start) - start));
    return lines;
}

Nanometres bounded(double length) { return std::llround(std::clamp<double>(length, -longest_length, longest_length)); }

}  // namespace

std::vector<Box> boxes_round(std::string_view text, const Lettering& lettering) {
    const double step_x = static_cast<double>(lettering.size.x) / capital;
    const double step_y = static_cast<double>(lettering.size.y) / capital;
    const std::vector<std::string_view> lines = lines_of(text);
    const double pitch = line_pitch * lettering.line_spacing;
    const double height = capital + pitch * (static_cast<double>(lines.size()) - 1);
    // A line is moved away from its anchor by a share of the pen's width, which differs between versions.
    const double shift = static_cast<double>(lettering.thickness) * (1 - 2 * lettering.anchor_along);
    const double slack_x = lettering.is_italic ? 2 * capital * italic_slant * step_y : 0;
    const double slack_y = lettering.is_later_version ? 1 + 3 * lettering.anchor_down : 0;

    std::vector<Box> boxes;
    double base = lettering.anchor_down * height - capital + 1;
    for (const std::string_view line : lines) {
        const std::vector<Ink> inks = inks_of(line, lettering.is_stroke_font);
        const double width = lettering.is_stroke_font || inks.empty() ? width_of(line) : inks[0].right;
        const double start = -lettering.anchor_along * width;
        for (const Ink& ink : inks)
            boxes.push_back({{bounded((start + ink.left) * step_x + std::min(shift, 0.0) - slack_x),
                              bounded((base - ink.below - slack_y) * step_y)},
                             {bounded((start + ink.right) * step_x + std::max(shift, 0.0) + slack_x),
                              bounded((base + ink.above + slack_y) * step_y)}});
        base -= pitch;
    }
    return boxes;
}

Box frame_round(std::string_view text, const Lettering& lettering) {
    constexpr Nanometres margin = 20'000;
    constexpr double overbar = 5;
    const double step_x = static_cast<double>(lettering.size.x) / capital;
    const double step_y = static_cast<double>(lettering.size.y) / capital;
    const auto pen = static_cast<double>(lettering.thickness);
    double width = 0;
    double height = 0;
    for (const std::string_view line : lines_of(text)) {
        width = std::max(width, width_of(line) * step_x + pen);
        height += line_pitch * lettering.line_spacing * step_y;
    }
    if (lettering.is_italic) width += capital * italic_slant * step_y;
    const double left = -lettering.anchor_along * width;
    const double top = lettering.anchor_down * height;
    const double rim = 0.75 * pen;
    return Box{
        {bounded(left), bounded(top - height - rim)},
        {bounded(left + width), bounded(top + rim + (text.find('~') == std::string_view::npos ? 0 : overbar * step_y))}}
        .grown(margin);
}

Nanometres wrapped_height(std::string_view text, const Lettering& lettering, Nanometres width) {
    const double step_x = static_cast<double>(lettering.size.x) / capital;
    const double margins = 1.5 * static_cast<double>(lettering.size.y) + static_cast<double>(lettering.thickness);
    const double room = static_cast<double>(width) - margins;
    double rows = 0;
    for (const std::string_view line : lines_of(text)) {
        ++rows;
        std::optional<double> start;
        for (const Ink& word : inks_of(line, true)) {
            const bool breaks = start && (word.right - *start) * step_x > room;
            if (breaks) ++rows;
            if (breaks || !start) start = word.left;
        }
    }
    const double pitch = line_pitch * lettering.line_spacing / capital;
    return rows == 0 ? 0 : bounded((1 + (rows - 1) * pitch) * static_cast<double>(lettering.size.y) + margins);
}

}  // namespace weft::pcb::kicad

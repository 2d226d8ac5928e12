#include "io/kicad/board/lettering.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "io/kicad/board/reading.h"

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
constexpr double line_height = 1.17 * capital;

/// Where the ink of some letters lies, from their start on the base line.
struct Ink {
    double left = 0;
    double right = 0;
    double low = 0;
    double high = 0;
};

/// From the exclamation mark to the tilde.
constexpr std::array<Ink, 94> letter_inks{
    {{4, 6, 0, 21},   {4, 12, 17, 21},  {2, 19, -4, 23}, {4, 16, -3, 24}, {4, 20, 0, 21},  {5, 22, 0, 21},
     {4, 6, 17, 21},  {5, 11, -8, 24},  {3, 9, -8, 24},  {3, 13, 12, 21}, {5, 21, 0, 16},  {4, 6, -3, 1},
     {5, 21, 8, 8},   {4, 6, 0, 2},     {2, 20, -5, 22}, {4, 16, 0, 21},  {4, 16, 0, 21},  {3, 16, 0, 21},
     {3, 16, 0, 21},  {4, 17, 0, 22},   {4, 16, 0, 21},  {4, 16, 0, 21},  {3, 17, 0, 21},  {4, 16, 0, 21},
     {4, 16, 0, 21},  {4, 6, 0, 13},    {4, 6, -3, 13},  {5, 21, 2, 14},  {5, 21, 5, 11},  {5, 21, 2, 14},
     {4, 14, 0, 21},  {4, 23, -3, 17},  {2, 16, 0, 21},  {5, 17, 0, 21},  {4, 17, 0, 21},  {5, 17, 0, 21},
     {5, 15, 0, 21},  {5, 15, 0, 21},   {4, 17, 0, 21},  {5, 17, 0, 21},  {5, 5, 0, 21},   {3, 11, 0, 21},
     {5, 17, 0, 21},  {5, 15, 0, 21},   {5, 19, 0, 21},  {5, 17, 0, 21},  {4, 18, 0, 21},  {5, 17, 0, 21},
     {4, 19, -2, 21}, {5, 17, 0, 21},   {4, 16, 0, 21},  {2, 14, 0, 21},  {5, 17, 0, 21},  {2, 16, 0, 21},
     {3, 21, 0, 21},  {3, 17, 0, 21},   {2, 16, 0, 21},  {3, 17, 0, 21},  {6, 11, -7, 23}, {-2, 16, -4, 23},
     {3, 8, -7, 23},  {2, 10, 19, 22},  {0, 16, -2, -2}, {2, 5, 19, 22},  {4, 14, 0, 14},  {5, 15, 0, 21},
     {4, 14, 0, 14},  {4, 14, 0, 21},   {4, 14, 0, 14},  {2, 10, 0, 21},  {4, 14, -7, 14}, {5, 14, 0, 21},
     {4, 6, 0, 21},   {1, 6, -7, 21},   {5, 13, 0, 21},  {5, 8, 0, 21},   {5, 23, 0, 14},  {5, 14, 0, 14},
     {4, 15, 0, 14},  {5, 15, -7, 14},  {4, 14, -7, 14}, {5, 11, 0, 14},  {4, 13, 0, 14},  {2, 10, 0, 21},
     {5, 14, 0, 14},  {3, 13, 0, 14},   {3, 19, 0, 14},  {3, 14, 0, 14},  {3, 13, -7, 14}, {3, 14, 0, 14},
     {4, 11, -8, 24}, {10, 10, -7, 23}, {3, 10, -8, 24}, {2, 12, 8, 10}}};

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

std::vector<Ink> inks_of(std::string_view line, bool is_stroke_font) {
    if (line.empty()) return {};
    const double width = is_stroke_font ? width_of(line) : widest_letter * static_cast<double>(line.size());
    if (!is_stroke_font || !is_plain(line)) return {{-2, width + 2, -10, capital + 10}};
    std::vector<Ink> inks;
    double pen = 0;
    for (const char c : line) {
        if (c != ' ') {
            const Ink& ink = letter_inks[c - '!'];
            inks.push_back({pen + ink.left, pen + ink.right, ink.low, ink.high});
        }
        pen += advances[c - ' '];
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
    const double height = line_height + pitch * (static_cast<double>(lines.size()) - 1);
    // A line is moved away from its anchor, and upwards, by shares of the pen's width.
    const auto pen = static_cast<double>(lettering.thickness);
    const double shift = pen / 1.52 * (1 - 2 * lettering.anchor_along);
    const double lift = pen * 0.052;
    const double slant = lettering.is_italic ? italic_slant * step_y : 0;

    std::vector<Box> boxes;
    double base = lettering.anchor_down * height - capital - 1;
    for (const std::string_view line : lines) {
        const std::vector<Ink> inks = inks_of(line, lettering.is_stroke_font);
        const double width = lettering.is_stroke_font || inks.empty() ? width_of(line) : inks[0].right;
        const auto corner = [&](double x, double y) {
            return Vec{bounded((x - lettering.anchor_along * width) * step_x + shift + (y - 1) * slant),
                       bounded((base + y) * step_y + lift)};
        };
        for (const Ink& ink : inks) boxes.push_back({corner(ink.left, ink.low), corner(ink.right, ink.high)});
        base -= pitch;
    }
    return boxes;
}

Nanometres wrapped_height(std::string_view text, const Lettering& lettering, Nanometres width) {
    const double step_x = static_cast<double>(lettering.size.x) / capital;
    const double margins = 1.5 * static_cast<double>(lettering.size.y) + static_cast<double>(lettering.thickness);
    const double room = static_cast<double>(width) - margins;
    double rows = 0;
    for (const std::string_view line : lines_of(text)) {
        ++rows;
        double used = 0;
        for (std::size_t start = 0; start < line.size();) {
            const std::string_view word = line.substr(start, line.find(' ', start) - start);
            const bool breaks = used > 0 && (used + width_of(word)) * step_x > room;
            if (breaks) ++rows;
            used = (breaks ? 0 : used) + width_of(word) + advances[0];
            start += word.size() + 1;
        }
    }
    const double pitch = line_pitch * lettering.line_spacing / capital;
    return rows == 0 ? 0 : bounded((1 + (rows - 1) * pitch) * static_cast<double>(lettering.size.y) + margins);
}

}  // namespace weft::pcb::kicad

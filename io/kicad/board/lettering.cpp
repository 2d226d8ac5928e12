#include "io/kicad/board/lettering.h"

#include <unicode/unistr.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/kicad/board/font.h"
#include "io/kicad/board/reading.h"

namespace weft::pcb::kicad {
namespace {

// KiCad's proportions, in steps of which a capital is 21 high.
constexpr double capital = 21;
constexpr double line_pitch = 1.61 * capital;
constexpr double line_height = 1.17 * capital;
constexpr double italic_slant = 1.0 / 8;
constexpr double overbar_height = 1.23 * capital;
constexpr double overbar_trim = 0.1 * capital;
constexpr double index_scale = 0.8;
constexpr double superscript_rise = 0.35 * index_scale * capital;
constexpr double subscript_rise = -0.15 * index_scale * capital;
constexpr int tab_columns = 4;
constexpr int widest_letter = 34;

/// What stands in for a letter whose shape is unknown.
const Glyph room_for_a_letter{widest_letter,
                              {{{-2, -10}, {widest_letter + 2, -10}, {widest_letter + 2, 31}, {-2, 31}}}};

/// One line of text, from its start and from where KiCad has its base line, which is a step above the letters' feet.
struct SetLine {
    struct Sign {
        const Glyph* glyph;
        double x;
        double scale;
        double rise;
    };

    std::vector<Sign> signs;
    std::vector<std::array<double, 2>> overbars;
    double width = 0;
};

/// `~{…}` has an overbar, `^{…}` is raised and `_{…}` lowered.
SetLine set_line(std::string_view bytes, bool is_stroke_font) {
    const icu::UnicodeString text =
        icu::UnicodeString::fromUTF8({bytes.data(), static_cast<std::int32_t>(bytes.size())});
    SetLine line;
    struct Span {
        UChar32 mark;
        double start;
        double rise;
    };
    std::vector<Span> open{{0, 0, 0}};
    int column = 0;
    for (std::int32_t k = 0; k < text.length(); k = text.moveIndex32(k, 1), ++column) {
        const UChar32 letter = text.char32At(k);
        const double rise = open.back().rise;
        if ((letter == '~' || letter == '^' || letter == '_') && text.char32At(k + 1) == '{') {
            open.push_back({letter, line.width,
                            letter == '~'   ? rise
                            : letter == '^' ? superscript_rise
                                            : subscript_rise});
            ++k;
            continue;
        }
        if (letter == '{') open.push_back({letter, 0, rise});
        if (letter == '}' && open.size() > 1) {
            const Span span = open.back();
            open.pop_back();
            if (span.mark == '~') line.overbars.push_back({span.start + overbar_trim, line.width - overbar_trim});
            if (span.mark != '{') continue;
        }
        if (letter == '\t') {
            const auto stop = [&] { return capital * column + glyph_of(' ')->advance; };
            for (column = (column / tab_columns + 1) * tab_columns - 1; stop() <= line.width;) column += tab_columns;
            line.width = stop();
            continue;
        }
        const Glyph* const known = is_stroke_font ? glyph_of(letter) : nullptr;
        const SetLine::Sign& sign = line.signs.emplace_back(SetLine::Sign{
            known != nullptr ? known : &room_for_a_letter, line.width, rise == 0 ? 1 : index_scale, rise});
        line.width += sign.scale * sign.glyph->advance;
    }
    return line;
}

std::vector<std::string_view> lines_of(std::string_view text) {
    std::vector<std::string_view> lines;
    for (std::size_t start = 0; start < text.size(); start += lines.back().size() + 1)
        lines.push_back(text.substr(start, text.find('\n', start) - start));
    return lines;
}

Nanometres bounded(double length) { return std::llround(std::clamp<double>(length, -longest_length, longest_length)); }

}  // namespace

std::vector<Letter> set_text(std::string_view text, const Lettering& lettering) {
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

    std::vector<Letter> letters;
    double base = lettering.anchor_down * height - capital;
    for (const std::string_view bytes : lines) {
        const SetLine line = set_line(bytes, lettering.is_stroke_font);
        const auto place = [&](double x, double y, double slanted_height) {
            return Vec{bounded((x - lettering.anchor_along * line.width) * step_x + shift + slanted_height * slant),
                       bounded((base + y) * step_y + lift)};
        };
        for (const auto& [glyph, x, scale, rise] : line.signs) {
            if (glyph->strokes.empty()) continue;
            Letter& letter = letters.emplace_back(Letter{glyph->strokes, glyph != &room_for_a_letter});
            for (std::vector<Vec>& stroke : letter.strokes)
                for (Vec& at : stroke) {
                    const double y = scale * static_cast<double>(at.y - 1);
                    at = place(x + scale * static_cast<double>(at.x), rise + y, y);
                }
        }
        for (const auto [from, to] : line.overbars)
            letters.push_back({{{place(from, overbar_height, 0), place(to, overbar_height, 0)}}});
        base -= pitch;
    }
    return letters;
}

std::vector<Box> boxes_round(std::string_view text, const Lettering& lettering) {
    std::vector<Box> boxes;
    for (Letter& letter : set_text(text, lettering)) boxes.push_back(Figure{std::move(letter.strokes)}.box());
    return boxes;
}

std::string wrapped(std::string_view text, const Lettering& lettering, Nanometres width) {
    const double room =
        static_cast<double>(width - lettering.thickness) / static_cast<double>(lettering.size.x) * capital;
    std::string result;
    for (const std::string_view line : lines_of(text)) {
        double used = 0;
        for (std::size_t start = 0; start < line.size();) {
            const std::string_view word = line.substr(start, line.find(' ', start) - start);
            const double word_width = set_line(word, true).width;
            const bool breaks = used > 0 && used + word_width > room;
            if (start > 0) result += breaks ? '\n' : ' ';
            result += word;
            used = (breaks ? 0 : used) + word_width + glyph_of(' ')->advance;
            start += word.size() + 1;
        }
        result += '\n';
    }
    return result;
}

Nanometres wrapped_height(std::string_view text, const Lettering& lettering, Nanometres width) {
    const Nanometres margins = 3 * lettering.size.y / 2;
    const auto rows = static_cast<double>(std::ranges::count(wrapped(text, lettering, width - margins), '\n'));
    const double pitch = line_pitch * lettering.line_spacing / capital;
    return rows == 0 ? 0
                     : bounded((1 + (rows - 1) * pitch) * static_cast<double>(lettering.size.y)) + margins +
                           lettering.thickness;
}

}  // namespace weft::pcb::kicad

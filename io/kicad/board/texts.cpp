#include "io/kicad/board/texts.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "io/kicad/board/variables.h"
#include "io/kicad/versions.h"

namespace weft::pcb::kicad {
namespace {

/// Each letter becomes a shape.
constexpr std::size_t most_text_bytes = 65536;

/// KiCad spells some signs out where a text may become a name.
std::string unescaped(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, char>, 14> signs{{{"{dblquote}", '"'},
                                                                       {"{quote}", '\''},
                                                                       {"{lt}", '<'},
                                                                       {"{gt}", '>'},
                                                                       {"{backslash}", '\\'},
                                                                       {"{slash}", '/'},
                                                                       {"{bar}", '|'},
                                                                       {"{comma}", ','},
                                                                       {"{colon}", ':'},
                                                                       {"{space}", ' '},
                                                                       {"{dollar}", '$'},
                                                                       {"{tab}", '\t'},
                                                                       {"{return}", '\n'},
                                                                       {"{brace}", '{'}}};
    std::string plain;
    while (!text.empty()) {
        const bool is_markup = !plain.empty() && std::string_view("~^_$").find(plain.back()) != std::string_view::npos;
        const auto* const sign =
            is_markup ? signs.end()
                      : std::ranges::find_if(signs, [&](const auto& each) { return text.starts_with(each.first); });
        plain += sign != signs.end() ? sign->second : text[0];
        text.remove_prefix(sign != signs.end() ? sign->first.size() : 1);
    }
    return plain;
}

/// In KiCad 5 a tilde begins an overbar, which another or a space ends, and two stand for one.
std::string with_braced_overbars(std::string_view text) {
    if (text == "~") return "~";
    std::string braced;
    bool is_open = false;
    for (std::size_t k = 0; k < text.size(); ++k) {
        if (text.substr(k, 2) == "~~") {
            braced += text[++k];
        } else if (text[k] == '~') {
            braced += (is_open = !is_open) ? "~{" : "}";
        } else {
            if ((text[k] == ' ' || text[k] == ')') && std::exchange(is_open, false)) braced += '}';
            braced += text[k];
        }
    }
    return is_open ? braced + '}' : braced;
}

}  // namespace

Lettering read_lettering(const Reading& reading, const Node& effects) {
    const Node& font = effects.one("font");
    const Node& justify = effects.one("justify");
    Lettering lettering;
    const Node& size = font.one("size");
    lettering.size =
        size ? Vec{reading.size(size, 1), reading.size(size, 0)} : Vec{default_text_size, default_text_size};
    lettering.thickness = reading.size_or(font.one("thickness"), 0);
    if (lettering.thickness <= 1) lettering.thickness = lettering.size.x / (has_flag(font, "bold") ? 5 : 8);
    lettering.thickness = std::min(lettering.thickness, std::min(lettering.size.x, lettering.size.y) / 4);
    lettering.anchor_along = has_flag(justify, "left") ? 0 : has_flag(justify, "right") ? 1 : 0.5;
    lettering.anchor_down = has_flag(justify, "top") ? 0 : has_flag(justify, "bottom") ? 1 : 0.5;
    if (const Node& spacing = font.one("line_spacing"))
        lettering.line_spacing = std::clamp(reading.source.number(spacing, 0, "spacing"), 0.0, 100.0);
    lettering.is_italic = has_flag(font, "italic");
    lettering.is_stroke_font = !font.one("face");
    return lettering;
}

std::string shown_text(const Reading& reading, const Node& item, const Owner& owner) {
    const std::string text(reading.source.word(item, text_position(item), "text").text);
    if (text.size() > most_text_bytes)
        reading.source.fail(item, fmt::format("a text is longer than the limit of {} bytes", most_text_bytes));
    // KiCad shows a text of the board itself even if it is marked as hidden.
    const bool is_hidden = has_flag(item.one("effects"), "hide") || (text != "hide" && has_flag(item, "hide"));
    if (is_hidden && !item.is("gr_text")) return "";
    std::string shown = unescaped(with_variables(reading, item, owner, text));
    if (reading.version() < version::braced_overbars) shown = with_braced_overbars(shown);
    // KiCad closes a brace that is left open.
    if (std::ranges::count(shown, '{') > std::ranges::count(shown, '}')) shown += '}';
    if (shown.size() > most_text_bytes)
        reading.source.fail(item, fmt::format("a text is longer than the limit of {} bytes", most_text_bytes));
    return shown;
}

Placement placement_of_text(const Reading& reading, const Node& item, const Owner& owner) {
    const bool is_on_board = item.is("gr_text");
    const double degrees = std::fmod(reading.degrees(item) + 360, 360);
    const bool is_turned_upright = !is_on_board && degrees > 90 && degrees <= 270 && !has_flag(item, "unlocked") &&
                                   !has_flag(item.one("at"), "unlocked");
    const Vec at = (is_on_board ? Placement({}, 0, false) : owner.place)(reading.point(item, "at"));
    return {at, degrees + (is_turned_upright ? 180 : 0), has_flag(item.one("effects").one("justify"), "mirror")};
}

Line dimension_lines(const Reading& reading, const Node& item) {
    Line ends = read_corners(reading, item);
    if (ends.size() != 2 || !item.one("height")) return ends;
    const Nanometres height = reading.length(item.one("height"));
    const Vec from = ends[0], to = ends[1];
    if (item.setting("type") == "orthogonal")
        return item.setting("orientation") == "1" ? Line{from, {from.x + height, from.y}, {from.x + height, to.y}, to}
                                                  : Line{from, {from.x, from.y - height}, {to.x, from.y - height}, to};
    const double along = std::atan2(to.y - from.y, to.x - from.x) * 180 / std::numbers::pi;
    const Vec aside = Placement({}, along, false)(Vec{0, -height});
    return {from, from + aside, to + aside, to};
}

}  // namespace weft::pcb::kicad

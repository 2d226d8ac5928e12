#include "io/kicad/board/font.h"

#include <map>
#include <sstream>
#include <string>

asm(".pushsection .rodata\n"
    "weft_stroke_font: .incbin \"" WEFT_STROKE_FONT
    "\"\n"
    ".byte 0\n"
    ".popsection");
extern "C" __attribute__((visibility("hidden"))) const char weft_stroke_font[];

namespace weft::pcb::kicad {
namespace {

std::map<char32_t, Glyph> read_font() {
    std::map<char32_t, Glyph> font;
    std::istringstream lines(weft_stroke_font);
    for (std::string line; std::getline(lines, line);) {
        std::istringstream words(line);
        unsigned code = 0;
        if (!(words >> code)) continue;
        Glyph& glyph = font[code];
        words >> glyph.advance;
        char comma = 0;
        for (Vec at; words.peek() != EOF;) {
            if (words.get() == ' ') glyph.strokes.emplace_back();
            words >> at.x >> comma >> at.y;
            glyph.strokes.back().push_back(at);
        }
    }
    return font;
}

}  // namespace

const Glyph* glyph_of(char32_t letter) {
    static const std::map<char32_t, Glyph> font = read_font();
    const auto found = font.find(letter);
    return found == font.end() ? nullptr : &found->second;
}

}  // namespace weft::pcb::kicad

#include "engine/scene/page.h"

// The page is part of the program, so that it needs no files and no network.
asm(".pushsection .rodata\n"
    "weft_viewer_page: .incbin \"" WEFT_VIEWER_PAGE
    "\"\n"
    ".byte 0\n"
    ".popsection");
extern "C" __attribute__((visibility("hidden"))) const char weft_viewer_page[];

namespace weft::view {

std::string page_with(std::string_view data) {
    constexpr std::string_view slot = "@DATA@";
    const std::string_view page = weft_viewer_page;
    const std::size_t at = page.find(slot);
    std::string text(page.substr(0, at));
    // In JSON it stands only within strings, where it could otherwise end the script element.
    for (const char letter : data) letter == '<' ? text += "\\u003c" : text += letter;
    return text.append(page.substr(at + slot.size()));
}

}  // namespace weft::view

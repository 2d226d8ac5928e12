#include "io/design_kind.h"

#include <algorithm>
#include <string>

#include "io/error.h"
#include "io/package/package.h"
#include "io/sexpr/syntax.h"
#include "io/text/encoding.h"
#include "io/text/records.h"

namespace weft {
namespace {

/// The first word outside comments, or nothing.
std::string_view first_word(std::string_view text) {
    const auto skip_to = [&](std::size_t place) { text.remove_prefix(std::min(place, text.size())); };
    for (;;) {
        skip_to(text.find_first_not_of(" \t\n\v\f\r"));
        if (!text.starts_with('#')) return text.substr(0, text.find_first_of(" \t\n\v\f\r#"));
        skip_to(text.find_first_of("\r\n"));
    }
}

[[noreturn]] void refuse_kicad_file(std::string_view file_name, const std::string& kind) {
    throw InputError(file_name, 1, "this is a KiCad " + kind + "; name the board, which is the .kicad_pcb file");
}

}  // namespace

DesignKind kind_of_design(std::string_view bytes, std::string_view file_name) {
    const std::string list = pcb::specctra::opening_keyword(bytes);
    if (list == "pcb" || list == "kicad_pcb") return DesignKind::board;
    if (list == "kicad_sch") refuse_kicad_file(file_name, "schematic");
    if (list == "footprint" || list == "module") refuse_kicad_file(file_name, "footprint");
    if (list == "export")
        throw InputError(file_name, 1, "this is a KiCad netlist; make a board of it with `weft place` first");
    if (list == "session") throw InputError(file_name, 1, "this is a Specctra session; name its design first");
    // OrCAD's schematics are compound files, and are called .dsn too.
    if (bytes.starts_with("\xd0\xcf\x11\xe0"))
        throw InputError(file_name, 1, "this is a binary file, such as a schematic, not a Specctra design");

    const auto recoded = recode_as_plain_text(bytes, file_name);
    const std::string_view text = recoded ? *recoded : bytes;
    const std::string_view word = first_word(text);
    if (is_keyword(word, "mcm")) return DesignKind::module;
    if (package::is_package(bytes, file_name)) return DesignKind::package;
    if (word == "EESchema") refuse_kicad_file(file_name, "schematic");
    if (word.starts_with("update=") ||
        (word.starts_with('{') && text.find("\"net_settings\"") != std::string_view::npos))
        refuse_kicad_file(file_name, "project file");
    const std::string expected =
        "; a board starts with '(pcb' or '(kicad_pcb' and a module with 'mcm 1', and a list of pins is named in a "
        "description with a table [package]";
    if (word.empty()) throw InputError(file_name, 1, "the file is empty" + expected);
    throw InputError(file_name, line_at(text, word.data() - text.data()),
                     "not a design: it starts with " + in_quotes(word) + expected);
}

}  // namespace weft

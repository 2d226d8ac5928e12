#pragma once

#include <string>
#include <string_view>

#include "io/files.h"
#include "io/specctra/specctra.h"

namespace weft::pcb {

/// The files that KiCad keeps beside a board. One that is missing has no text.
struct KicadProject {
    TextFile settings{};      ///< .kicad_pro
    TextFile custom_rules{};  ///< .kicad_dru
};

bool is_kicad_board(std::string_view text);

/// What to do with a board that has something that Weft cannot model.
enum class IfUnmodelled : bool { refuse, note };

/// Throws InputError.
Design parse_kicad_board(std::string_view text, std::string_view file_name, const KicadProject& project = {},
                         IfUnmodelled policy = IfUnmodelled::refuse);

/// The text that the design was read from, less the wiring and teardrops that its board has lost since, with `added`
/// and new teardrops before its last parenthesis, and with its zones filled anew.
std::string format_kicad_board(std::string_view text, const Design& design, const Wiring& added);

/// That text less what the board has lost, and otherwise as it is.
std::string without_lost_wiring(std::string_view text, const Design& design);

/// The place in `Board::padstacks` of the plain via with such a name as "Via[0-3]_600:300_um", which is added if it is
/// new. Nothing for any other name.
std::optional<std::uint32_t> kicad_via_named(Design& design, std::string_view name);

/// All the wiring of a routed copy of the design. Vias of new sizes add padstacks to its board, and the copy's
/// fills become its saved ones. Throws InputError, and then changes nothing.
Wiring parse_kicad_wiring(std::string_view text, std::string_view file_name, Design& design);

}  // namespace weft::pcb

#pragma once

#include "io/files.h"
#include "io/kicad/rules/settings.h"

namespace weft::pcb::kicad {

/// Adds the rules of a .kicad_dru file that bear on copper to the rule book, with the areas and facts that they ask
/// for. Needs the board's items. A mistake anywhere in the file, for which KiCad would drop it all, is unmodelled.
void read_custom_rules(Reading& reading, const TextFile& file, const Settings& settings);

}  // namespace weft::pcb::kicad

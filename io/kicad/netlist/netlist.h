#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geom/figure.h"
#include "io/files.h"

namespace weft::pcb {

bool is_kicad_netlist(std::string_view text);

/// What a netlist does not say about its board.
struct NewBoardOptions {
    std::vector<std::filesystem::path> footprints{};  ///< libraries, or folders of them, to search first
    std::optional<Vec> size{};                        ///< of the outline; by default, from the parts' area
    int layers = 2;
};

struct NewBoard {
    std::string text;                ///< of a .kicad_pcb
    std::vector<std::size_t> lines;  ///< where the netlist has each of its parts
    std::vector<std::string> warnings;
};

/// A board with a rectangular outline, beside which the netlist's parts lie in rows. It has the version of its newest
/// footprint, and at least that of KiCad 6. Reads the footprint libraries. Throws InputError.
NewBoard board_from_netlist(const TextFile& netlist, const NewBoardOptions& options);

}  // namespace weft::pcb

#pragma once

#include <functional>
#include <map>

#include "io/files.h"
#include "model/board/board.h"

namespace weft::pcb {
struct Design;
}

/// Multi-chip packages, as docs/packages.md describes them. They are routed as boards.
namespace weft::package {

/// The layer and the data type.
using GdsLayer = std::array<int, 2>;

inline constexpr GdsLayer outline_layer{1000, 0};
inline constexpr GdsLayer pin_name_layer{1001, 0};

/// What each side of a wire at any angle gains in the masks, so that rounded corners never make it too narrow.
inline constexpr pcb::Nanometres slant_rounding = 1;

/// Between two layers of metal.
struct CutLayer {
    std::string name;
    GdsLayer gds{};
    bool is_named = false;  ///< by the user
};

/// Nets that may each take any of a set of pins.
struct PinChoice {
    std::vector<NetId> nets;          ///< as often as each needs one
    std::vector<std::uint32_t> pins;  ///< in `Board::pads`
};

/// What a package's results need beside its board.
struct Package {
    std::string name;
    std::vector<GdsLayer> metals;
    std::vector<CutLayer> cuts;
    std::vector<PinChoice> choices;
    std::vector<std::uint32_t> balls;  ///< in `Board::pads`: those of the ball grids and of the choices
    TextFile def;                      ///< that it came from, if any
};

/// All that a package is read from, beside its description.
struct Files {
    std::map<std::string, TextFile> by_name;  ///< as the description names them
    /// The net that each pin of a choice has taken, by their names. Empty until they are chosen.
    std::map<std::string, std::string> chosen;

    bool has_same_texts(const Files& other) const;
};

/// Whether the text is a description, or an AIF or DEF file.
bool is_package(std::string_view bytes, std::string_view file_name);

/// Whether it is a description with dies or balls, as the [package] of other programs has none.
bool names_pins(std::string_view bytes, std::string_view file_name);

/// Reads the files that the source names, or the LEF files beside a DEF file. Throws InputError.
Files read_files(const TextFile& source);

/// Throws InputError.
pcb::Design parse_package(const TextFile& source, const Files& files);

/// A table that `[balls]` reads again.
std::string format_ball_map(const pcb::Design& design);

/// Throws InputError, which names `output`, if DEF cannot hold the package's wires.
void require_def(const pcb::Design& design, const std::string& output);
/// The DEF file that it came from, with the wires as special wiring.
std::string format_def(const pcb::Design& design, const pcb::Wiring& added);

}  // namespace weft::package

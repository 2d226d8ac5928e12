#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/board/board.h"

namespace weft::package {
struct Package;
}

namespace weft::pcb {

/// Where a part lies.
struct Place {
    Vec at;
    bool back = false;
    double degrees = 0;
};

/// Where in a KiCad board the fill of a zone is written.
struct FillSite {
    Origin origin{};
    std::size_t end = 0;                                  ///< of the zone's last list
    std::vector<std::array<std::size_t, 2>> old_fills{};  ///< from and to
    std::optional<std::size_t> flag{};                    ///< where `yes` is missing in its `fill`
    bool is_stroked = false;                              ///< its polygons are drawn with a pen of the least width
};

/// Where the text of a KiCad board has an item, or some of it.
struct TextSite {
    Origin origin{};
    std::size_t from = 0;
    std::size_t to = 0;
};

/// What a result must repeat of its design, for the CAD tool to accept it.
struct Dialect {
    std::string name = "board";  ///< as written, with any quotes
    std::string unit = "um";
    std::int64_t steps_per_unit = 10;
    char quote = '"';
    /// How each net, layer and padstack was written: some tools lose a net whose name gains or loses quotes.
    std::map<std::string, std::string, std::less<>> net_spellings, layer_spellings, padstack_spellings;
    /// Those of `Board::planes` that the design lists as wiring, and does not fix.
    std::vector<std::size_t> wired_planes;
    /// By reference. A session need not repeat them, but must not change them.
    std::map<std::string, Place, std::less<>> places;
    std::int64_t kicad_version = 0;  ///< 0 for a Specctra design
    std::size_t kicad_end = 0;       ///< where the last parenthesis of a KiCad board is
    std::vector<FillSite> fill_sites{};
    std::vector<TextSite> land_sites{};    ///< where a pad or via lists the layers on which pours have its land made
    std::vector<TextSite> wiring_sites{};  ///< of the tracks, vias and teardrops
    std::vector<Origin> locked_wiring{};
    LayerSet tented_sides = 0;  ///< of a via that does not say
};

struct Design {
    Board board;
    std::vector<std::string> warnings;  ///< each reads "file:line: cause"
    Dialect dialect;
    /// The pieces of copper that the file has for its pours, each with the `origin` of its plane.
    std::vector<Plane> saved_fills{};
    std::shared_ptr<const package::Package> package{};  ///< if it is one
};

/// Throws InputError.
Design parse_design(std::string_view text, std::string_view file_name);

/// A session with the design's own wiring, except what is fixed, and `added`.
std::string format_session(const Design& design, const Wiring& added);

/// All the wiring of a session, including what it repeats of the design's. Padstacks that the board does not have in
/// that very form are appended to it, and warnings to the design's. Throws InputError, and then changes nothing.
Wiring parse_session(std::string_view text, std::string_view file_name, Design& design);

}  // namespace weft::pcb

#include "io/kicad/writing/blank_board.h"

#include <fmt/core.h>

#include <array>

#include "io/kicad/versions.h"
#include "io/kicad/writing/writing.h"

namespace weft::pcb::kicad {
namespace {

struct UserLayer {
    std::string_view name;
    int number_from_kicad_9;
};

/// Up to KiCad 8 they are numbered in this order, after the copper.
constexpr std::array<UserLayer, 18> user_layers{{{"B.Adhes", 11},
                                                 {"F.Adhes", 9},
                                                 {"B.Paste", 15},
                                                 {"F.Paste", 13},
                                                 {"B.SilkS", 7},
                                                 {"F.SilkS", 5},
                                                 {"B.Mask", 3},
                                                 {"F.Mask", 1},
                                                 {"Dwgs.User", 17},
                                                 {"Cmts.User", 19},
                                                 {"Eco1.User", 21},
                                                 {"Eco2.User", 23},
                                                 {"Edge.Cuts", 25},
                                                 {"Margin", 27},
                                                 {"B.CrtYd", 29},
                                                 {"F.CrtYd", 31},
                                                 {"B.Fab", 33},
                                                 {"F.Fab", 35}}};

}  // namespace

std::string board_header(std::int64_t stamp, int layers) {
    const bool is_renumbered = stamp > version::kicad_8;
    std::string text = fmt::format(
        "(kicad_pcb (version {}) (generator weft)\n  (general (thickness 1.6))\n  (paper \"A4\")\n  (layers\n", stamp);
    const auto add = [&](int number, std::string_view name, std::string_view type) {
        text += fmt::format("    ({} \"{}\" {})\n", number, name, type);
    };
    add(0, "F.Cu", "signal");
    for (int inner = 1; inner + 1 < layers; ++inner)
        add(is_renumbered ? 2 + 2 * inner : inner, fmt::format("In{}.Cu", inner), "signal");
    add(is_renumbered ? 2 : most_layers - 1, "B.Cu", "signal");
    for (int number = most_layers; const UserLayer& layer : user_layers)
        add(is_renumbered ? layer.number_from_kicad_9 : number++, layer.name, "user");
    return text + "  )\n  (setup (pad_to_mask_clearance 0))\n";
}

std::string outline_item(const Box& outline) {
    return fmt::format("  (gr_rect (start {}) (end {}) (layer \"Edge.Cuts\") (width 0.1) (fill none))\n",
                       place_text({outline.low.x, outline.high.y}), place_text({outline.high.x, outline.low.y}));
}

}  // namespace weft::pcb::kicad

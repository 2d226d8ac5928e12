#pragma once

#include <array>

#include "io/package/package.h"
#include "io/package/pins/pin_list.h"

namespace weft::package {

/// The sizes that a rule may state. All gaps but the last are `space` unless they are stated too.
enum Size : std::uint8_t { line, space, via_to_line, via_to_via, pin_to_line, pin_to_via, pair_gap, size_count };
inline constexpr std::array<std::string_view, size_count> size_names{
    "line", "space", "via_to_line", "via_to_via", "pin_to_line", "pin_to_via", "gap"};
using Sizes = std::array<std::optional<Nanometres>, size_count>;

/// Of those that hold at a place, a later one outranks an earlier one.
struct Rule {
    Sizes sizes{};
    pcb::LayerSet layers = ~pcb::LayerSet{0};
    std::optional<Box> region{};
    std::optional<std::size_t> net_class{};
};

struct StackLayer {
    Source source;
    std::string name;
    std::string plane{};  ///< its net
    pcb::Direction direction = pcb::Direction::unstated;
    GdsLayer gds{};
};

struct ViaKind {
    Source source;
    int top = 0;
    int bottom = 0;
    Nanometres size = 0;
    Nanometres drill = 0;
    bool stacks = true;
};

/// One die or ball grid, or all that a list has.
struct Part {
    Source source;
    std::string name{};
    std::string listed_as{};
    std::string list{};  ///< its file
    std::vector<std::string> libraries{};
    double unit = micrometre;
    bool has_balls = false;
    std::optional<Vec> at{};
    std::optional<double> degrees{};
    bool is_flipped = false;
    std::optional<int> layer{};
    std::optional<Vec> size{};
    std::map<std::string, Figure> pads{};  ///< by padstack, or for all under no name
    std::optional<Vec> grid{};             ///< the balls' columns and rows
    Vec pitch{};
    bool takes_vias = true;
};

/// Names or patterns of nets or pins.
struct Names {
    Source source;
    std::vector<std::string> patterns{};
};

struct NetClass {
    std::string name;
    Names nets;
    pcb::LayerSet layers = ~pcb::LayerSet{0};
};

struct NetGroup {
    Names nets;
    std::optional<Nanometres> gap{};
    std::optional<Nanometres> tolerance{};
};

struct Description {
    Source source;
    std::string name = "package";
    std::optional<Figure> outline{};
    std::optional<Nanometres> edge{};
    Nanometres grid = 1;
    pcb::Angles angles = pcb::Angles::half_right;
    std::vector<StackLayer> layers{};
    std::vector<CutLayer> cuts{};  ///< below each layer but the last
    std::vector<ViaKind> vias{};
    std::vector<Part> parts{};
    std::vector<NetClass> classes{};
    std::vector<Rule> rules{};  ///< the first has a line and a space, and holds everywhere
    std::vector<NetGroup> pairs{};
    std::vector<NetGroup> matches{};
    std::vector<std::array<Names, 2>> choices{};  ///< nets, and the pins that they may take
    std::vector<pcb::Keepout> keepouts{};

    /// With the usual numbers for GDSII.
    StackLayer& add_layer(const Source& where, std::string layer_name);
};

/// Throws InputError.
Description read_description(const TextFile& file);

/// For an AIF or DEF file on its own, with a warning that tells what it assumes. Throws InputError.
Description assume_description(const PinList& list, std::vector<std::string>& warnings);

}  // namespace weft::package

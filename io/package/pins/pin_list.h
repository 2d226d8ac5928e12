#pragma once

#include <map>
#include <span>

#include "io/files.h"
#include "io/package/lengths.h"

namespace weft::package {

inline constexpr std::size_t most_pins = 500'000;

/// On the layer of that name, or on that of its part if it names none.
struct Shape {
    std::string layer;
    Figure figure;
};

struct Pin {
    std::string part;  ///< empty if the list does not tell
    std::string name;
    std::string net;              ///< empty for none
    std::optional<Vec> at;        ///< a ball may go by its name alone
    std::vector<Shape> shapes{};  ///< round `at`; none if the list does not tell
    std::string padstack{};
    double degrees = 0;
    std::size_t line = 0;
    bool abuts = false;  ///< a ring of cells joins it to the others of its net that do
    bool is_wiring = false;
};

/// A die or a ball grid, as its list tells of it.
struct ListedPart {
    std::optional<Box> extent{};
    Placing placing{};
    bool has_balls = false;
    std::size_t line = 0;
};

/// A layer of metal that a LEF file tells of.
struct ListedLayer {
    std::string name;
    Nanometres line = 0;
    Nanometres space = 0;
};

struct PinList {
    std::string file;
    std::vector<Pin> pins{};
    std::map<std::string, ListedPart> parts{};
    std::optional<Figure> outline{};
    // Only DEF has these, and all its parts lie on one die.
    bool is_def = false;
    std::vector<Shape> blockages{};
    std::vector<ListedLayer> layers{};
    std::string bump_layer{};
    Nanometres grid = 1;

    /// Throws InputError beyond the limit. Takes a dash or NC for no net.
    void add(Pin pin);
};

enum class ListFormat : std::uint8_t { table, aif, def };
ListFormat format_of_list(std::string_view text);

// These throw InputError.

/// A table from a spreadsheet, or Cadence's die text. `unit` holds where it states none.
PinList read_pin_table(const TextFile& file, double unit);
PinList read_aif(const TextFile& file);
PinList read_def(const TextFile& file, std::span<const TextFile> libraries);

/// UTF-8 with LF for each line end.
std::string plain_text_of(const TextFile& file);

}  // namespace weft::package

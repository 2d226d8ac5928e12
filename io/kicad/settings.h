#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/files.h"
#include "io/kicad/reading.h"

namespace weft::pcb::kicad {

/// The rules of each net are compared with those of all classes so far.
inline constexpr std::size_t most_classes = 4096;

/// A size that is not given comes from the net's next class, and at last from the default one.
struct NetClass {
    std::string name;
    std::optional<int> priority{};  ///< the least comes first; from KiCad 9, where a net may have several classes
    std::optional<Nanometres> clearance{};
    std::optional<Nanometres> width{};
    std::optional<Nanometres> via_diameter{};
    std::optional<Nanometres> via_drill{};
    std::optional<Nanometres> pair_gap{};
    std::optional<Nanometres> pair_width{};
};

/// KiCad's "Board Setup". The values here are those of KiCad 6 for a board that states none.
struct Settings {
    Minimums minimums{.width = 200'000, .via_diameter = 400'000, .via_drill = 300'000, .via_ring = 50'000};
    Nanometres least_clearance = 0;
    Nanometres edge_clearance = 10'000;
    Nanometres hole_clearance = 250'000;
    Nanometres hole_spacing = 250'000;
    NetClass default_class{"Default", std::nullopt, 200'000, 250'000, 800'000, 400'000, 250'000};
    std::map<std::string, NetClass> classes{};
    std::multimap<std::string, std::string> class_of_net{};
    std::vector<std::pair<std::string, std::string>> class_of_pattern{};
    std::vector<std::pair<std::string, std::string>> class_of_bus{};

    /// Adds the class, or changes what it states of the default one.
    void define(const NetClass& given);
};

/// Fills the sizes that `sizes` lacks.
void inherit(NetClass& sizes, const NetClass& from);

/// From the project, and then from the board itself, where KiCad 5 has them. That takes the clearance to the edge
/// from the width of the line on Edge.Cuts.
Settings read_settings(const Reading& reading, const TextFile& project, Nanometres edge_width);
void read_project(const TextFile& project, Settings& settings);

/// Gives the board its rules, and its nets their classes, layers and partners. Needs all else on the board.
void apply_settings(const Settings& settings, Board& board);

/// One for each rule of a .kicad_dru file.
std::vector<std::string> custom_rule_warnings(const TextFile& rules);

}  // namespace weft::pcb::kicad

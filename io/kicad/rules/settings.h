#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/files.h"
#include "io/kicad/board/reading.h"

namespace weft::pcb::kicad {

/// The rules of each net are compared with those of all classes so far.
inline constexpr std::size_t most_classes = 4096;

/// A size that is not given comes from the net's next class, and at last from the default one.
struct NetClass {
    std::string name;
    int priority = 0;  ///< the least comes first
    std::optional<Nanometres> clearance{};
    std::optional<Nanometres> width{};
    std::optional<Nanometres> via_diameter{};
    std::optional<Nanometres> via_drill{};
    std::optional<Nanometres> pair_gap{};
    std::optional<Nanometres> pair_width{};
    std::optional<Nanometres> micro_diameter{};
    /// A bit for each of the other sizes that it states. They matter only in whether it needs the default class.
    unsigned other_sizes = 0;
    std::string tuning_profile{};
};

inline constexpr unsigned all_other_sizes = 0b1111;

struct TuningProfile {
    bool is_for_pairs = false;
    std::vector<std::tuple<std::string, Nanometres, Nanometres>> layers{};  ///< name, width and gap
};

/// KiCad's "Board Setup". The values here are those of KiCad 10 for a board that states none.
struct Settings {
    Minimums minimums{.width = 200'000, .via_diameter = 500'000, .via_drill = 300'000, .via_ring = 100'000};
    Nanometres least_micro_diameter = 200'000;  ///< for a net whose one class states none
    Nanometres hole_clearance = 250'000;
    Nanometres hole_spacing = 250'000;
    NetClass default_class{"Default", 0,       200'000, 200'000, 600'000,
                           300'000,   250'000, 200'000, 300'000, all_other_sizes};
    std::map<std::string, NetClass> classes{};
    std::multimap<std::string, std::string> class_of_net{};
    std::vector<std::pair<std::string, std::string>> class_of_pattern{};
    std::vector<std::pair<std::string, std::string>> class_of_bus{};
    std::map<std::string, TuningProfile> tuning_profiles{};
    std::map<std::string, std::string> variables{};
    DearVias allowed_vias{};
    bool counts_via_height = true;
    bool assigns_part_classes = false;  ///< the project gives component classes by conditions of its own

    /// Adds the class, or changes what it states of the default one.
    void define(const NetClass& given);
};

/// Fills the sizes that `sizes` lacks, and returns whether there were any.
bool inherit(NetClass& sizes, const NetClass& from);

/// From the project, and then from the board itself, where KiCad 5 has them. What needs no nets goes straight into the
/// rule book.
Settings read_settings(Reading& reading, const TextFile& project);
void read_project(const TextFile& project, Settings& settings, RuleBook& book, std::vector<std::string>& warnings);

/// Gives the board its rule book and its rules, and its nets their classes, layers and partners. Needs all else.
void apply_settings(const Settings& settings, Reading& reading);

}  // namespace weft::pcb::kicad

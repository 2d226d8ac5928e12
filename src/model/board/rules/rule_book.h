#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "model/board/items.h"
#include "model/board/rules/expression.h"

namespace weft::pcb {

enum class Constraint : std::uint8_t {
    clearance,
    hole_clearance,
    edge_clearance,
    hole_to_hole,
    creepage,
    physical_clearance,
    physical_hole_clearance,
    track_width,
    via_diameter,
    hole_size,
    annular_width,
    diff_pair_gap,
    diff_pair_uncoupled,
    length,
    skew,
    via_count,
    track_angle,
    track_segment_length,
    connection_width,
    disallow,
    zone_connection,
    min_resolved_spokes,
    thermal_relief_gap,
    thermal_spoke_width,
    solder_mask_expansion,
    bridged_mask,
    via_dangling,
    assertion,
};
inline constexpr std::size_t constraint_count = index(Constraint::assertion) + 1;

enum class Severity : std::uint8_t { ignore, warning, error };

/// Lengths are in nanometres, and angles in thousandths of a degree.
struct Limits {
    std::optional<std::int64_t> least{};
    std::optional<std::int64_t> best{};
    std::optional<std::int64_t> most{};

    friend bool operator==(const Limits&, const Limits&) = default;
};

/// The things that `disallow` can name, as bits.
namespace barred {
inline constexpr unsigned tracks = 1U << 4U;
inline constexpr unsigned holes = 1U << 5U;
inline constexpr unsigned zones = 1U << 6U;
constexpr unsigned vias(ViaType type) { return 1U << index(type); }
}  // namespace barred

struct Clause {
    Constraint kind{};
    Limits limits{};
    unsigned barred = 0;
    PourContact contact = PourContact::thermal;
    bool is_within_pairs = false;  ///< of a skew
    Expression assertion{};

    friend bool operator==(const Clause&, const Clause&) = default;
};

struct CustomRule {
    std::string name;
    LayerSet layers = ~LayerSet{0};
    Expression condition{};
    std::optional<Severity> severity{};
    std::vector<Clause> clauses{};

    friend bool operator==(const CustomRule&, const CustomRule&) = default;
};

/// What a tuning profile fixes on one layer.
struct TunedLayer {
    int layer = 0;
    Nanometres width = 0;
    std::optional<Nanometres> pair_gap{};  ///< if the profile is for differential pairs

    friend bool operator==(const TunedLayer&, const TunedLayer&) = default;
};

/// The classes of a net, and the sizes that they give it together.
struct Classing {
    std::vector<std::string> names;
    Nanometres clearance = 0;
    Nanometres width = 0;
    Nanometres pair_width = 0;
    Nanometres pair_gap = 0;
    Nanometres via_diameter = 0;
    Nanometres via_drill = 0;
    Nanometres micro_diameter = 0;  ///< KiCad takes it as the least, in place of the board's
    std::vector<TunedLayer> tuning{};

    friend bool operator==(const Classing&, const Classing&) = default;
};

using Fact = std::variant<double, std::string>;
using Facts = std::map<std::string, Fact, std::less<>>;

enum class ItemType : std::uint8_t { track, via, pad, zone, graphic, text, barcode, footprint };

inline constexpr std::uint32_t nobody = 0xffffffffU;

/// An item as its file tells of it.
struct Entry {
    ItemType type = ItemType::track;
    std::uint32_t part = nobody;   ///< in `RuleBook::parts`
    std::uint32_t group = nobody;  ///< the innermost, by its number in the file
    std::string id{};
    std::string number{};  ///< of a pad
    Nanometres die_length = 0;
    bool is_locked = false;
    bool keeps_net = false;  ///< a via that takes no other net from what it touches
    Facts facts{};           ///< those that a rule asks for

    friend bool operator==(const Entry& one, const Entry& other) {
        return one.part == other.part && one.facts == other.facts;
    }
};

/// A footprint.
struct PartRules {
    std::string reference;
    Origin origin{};
    std::map<std::string, std::string, std::less<>> fields{};
    std::optional<PourContact> contact{};
    bool allows_mask_bridges = false;
    bool is_net_tie = false;
    std::vector<LayerFigure> courtyards{};  ///< by the outer layer; only where a rule needs them

    friend bool operator==(const PartRules&, const PartRules&) = default;
};

/// A rule area, zone or courtyard that a condition names.
struct RuleArea {
    Figure figure;
    LayerSet layers = 0;

    friend bool operator==(const RuleArea&, const RuleArea&) = default;
};

struct MaskRules {
    Nanometres expansion = 0;
    Nanometres to_copper = 0;
    Nanometres least_web = 0;
    bool allows_bridges_in_parts = false;

    friend bool operator==(const MaskRules&, const MaskRules&) = default;
};

/// An error that the user has accepted in KiCad.
struct Exclusion {
    std::string check;
    Vec at;
    std::string first_id;
    std::string second_id;

    friend bool operator==(const Exclusion&, const Exclusion&) = default;
};

struct ViaSizes {
    Nanometres diameter = 0;
    Nanometres drill = 0;

    friend auto operator<=>(const ViaSizes&, const ViaSizes&) = default;
};

/// The rules of a KiCad board. The board's minimums that Specctra knows too are in `Board`.
struct RuleBook {
    Nanometres least_clearance = 0;
    Nanometres edge_clearance = 0;
    Nanometres least_micro_drill = 0;
    Nanometres least_connection = 0;
    int least_spokes = 0;
    static constexpr Nanometres usual_chord_error = 5'000;
    Nanometres chord_error = usual_chord_error;  ///< how far the corners of a pour may stand off a curve
    MaskRules mask{};
    std::vector<Nanometres> layer_depths{};  ///< below the top one; empty if vias add nothing to a length
    std::vector<Classing> classings{};       ///< the default one first
    std::vector<CustomRule> rules{};         ///< a later one outranks an earlier one
    std::vector<RuleArea> areas{};
    std::vector<PartRules> parts{};
    std::vector<Entry> entries{{}};                             ///< the first stands for new copper
    std::map<std::string, Severity, std::less<>> severities{};  ///< by KiCad's name of the check; else `error`
    std::vector<Exclusion> exclusions{};
    std::vector<Nanometres> listed_widths{};  ///< that the project offers for drawing by hand
    std::vector<ViaSizes> listed_vias{};      ///< likewise
    ViaSizes micro_via{300'000, 100'000};     ///< of the default class

    const Entry& operator[](Origin origin) const { return entries[origin.entry]; }
    Severity severity_of(std::string_view check) const {
        const auto found = severities.find(check);
        return found == severities.end() ? Severity::error : found->second;
    }

    friend bool operator==(const RuleBook&, const RuleBook&) = default;
};

}  // namespace weft::pcb

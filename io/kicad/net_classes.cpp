#include <algorithm>
#include <regex>

#include "io/kicad/buses.h"
#include "io/kicad/items.h"
#include "io/kicad/settings.h"
#include "io/rules/net_names.h"
#include "model/pcb/pairing.h"

namespace weft::pcb::kicad {
namespace {

/// Keeps new copper clear of a curved edge however KiCad cuts that into chords.
constexpr Nanometres chord_allowance = 10'000;
/// What KiCad writes for a class whose user has chosen none.
constexpr Nanometres preset_pair_width = 200'000;

/// KiCad tries a pattern both with wildcards and as a regular expression.
class Pattern {
public:
    explicit Pattern(const std::string& text) : text_(text) {
        if (text.size() > longest || text.find_first_of("^$\\.*+?()[]{}|") == std::string::npos) return;
        try {
            expression_.emplace(text, syntax);
        } catch (const std::regex_error&) {
            expression_.reset();
        }
    }

    bool matches(const std::string& name) const {
        return rules::matches(text_, name) ||
               (expression_ && name.size() <= longest && std::regex_match(name, *expression_));
    }

private:
    /// The library recurses on both the expression and the name.
    static constexpr std::size_t longest = 1000;
#ifdef __GLIBCXX__
    static constexpr auto syntax = std::regex::ECMAScript | std::regex_constants::__polynomial;
#else
    static constexpr auto syntax = std::regex::ECMAScript;
#endif

    std::string text_;
    std::optional<std::regex> expression_;
};

using Classes = std::vector<const NetClass*>;

/// For each net. Only one pattern is held at a time, as a short expression can take megabytes.
std::vector<Classes> classes_of_nets(const Settings& settings, const Board& board) {
    std::vector<Classes> all(board.nets.size());
    const auto add = [&](const std::string& name, Classes& found) {
        const auto entry = settings.classes.find(name);
        if (entry == settings.classes.end() && name != settings.default_class.name) return;
        const NetClass* named = entry == settings.classes.end() ? &settings.default_class : &entry->second;
        if (std::find(found.begin(), found.end(), named) == found.end()) found.push_back(named);
    };
    for (std::size_t k = 0; k < all.size(); ++k)
        for (auto [entry, end] = settings.class_of_net.equal_range(board.nets[k].name); entry != end; ++entry)
            add(entry->second, all[k]);
    for (const auto& [bus, name] : settings.class_of_bus)
        for (std::size_t k = 0; k < all.size(); ++k)
            if (is_in_bus(board.nets[k].name, bus)) add(name, all[k]);
    for (const auto& [text, name] : settings.class_of_pattern) {
        const Pattern pattern(text);
        for (std::size_t k = 0; k < all.size(); ++k)
            if (pattern.matches(board.nets[k].name)) add(name, all[k]);
    }
    return all;
}

/// With every size given.
NetClass combined(Classes found, const Settings& settings) {
    std::stable_sort(found.begin(), found.end(),
                     [](const auto* a, const auto* b) { return a->priority < b->priority; });
    found.push_back(&settings.default_class);
    NetClass sizes = *found[0];
    for (const NetClass* next : found) inherit(sizes, *next);
    return sizes;
}

/// The board's minimums outrank a class.
Rules rules_for(const NetClass& sizes, const Settings& settings, Board& board) {
    const Minimums& least = settings.minimums;
    Rules rules;
    rules.name = sizes.name;
    rules.width = std::max(sizes.width.value_or(0), least.width);
    for (auto& row : rules.clearance) row.fill(std::max(sizes.clearance.value_or(0), settings.least_clearance));
    rules.to_edge.fill(settings.edge_clearance);
    const Nanometres drill = std::max(sizes.via_drill.value_or(0), least.via_drill);
    const Nanometres diameter =
        std::max({sizes.via_diameter.value_or(0), least.via_diameter, drill + 2 * least.via_ring});
    std::vector<LayerFigure> discs;
    discs.reserve(board.layers.size());
    for (int layer = 0; layer < std::ssize(board.layers); ++layer)
        discs.push_back({layer, Figure::disc({}, (diameter + 1) / 2)});
    rules.vias.push_back(via_padstack(board, discs, drill));
    return rules;
}

std::vector<std::array<NetId, 2>> find_pairs(const Board& board) {
    std::vector<NetId> nets;
    nets.reserve(board.nets.size());
    for (std::uint32_t k = 0; k < board.nets.size(); ++k) nets.push_back(NetId{k});
    return pairs_by_name(board, nets);
}

/// Never narrows a track: supplies such as BAT+ and BAT- are pairs by their names too.
void widen_for_pair(NetClass& sizes) {
    if (sizes.pair_width != preset_pair_width) sizes.width = std::max(sizes.width, sizes.pair_width);
}

/// To KiCad the type "power" is a mere label. It closes a layer only if that is an inner one with a zone.
void open_layers(Board& board) {
    LayerSet poured = 0, open = 0;
    for (const Plane& plane : board.planes) poured |= LayerSet{1} << plane.area.layer;
    for (int layer = 0; layer < std::ssize(board.layers); ++layer) {
        bool& power = board.layers[layer].power;
        power = power && layer != 0 && layer + 1 != std::ssize(board.layers) && (poured >> layer & 1U) != 0;
        if (!power) open |= LayerSet{1} << layer;
    }
    for (Net& net : board.nets) net.wire_layers = open;
    for (const Plane& plane : board.planes)
        if (plane.net != no_net) board.nets[index(plane.net)].wire_layers |= LayerSet{1} << plane.area.layer;
}

void drill_vias_by_class(Board& board) {
    for (Via& via : board.wiring.vias) {
        if (board.padstacks[via.padstack].drill != 0) continue;
        const std::vector<LayerFigure> discs = board.padstacks[via.padstack].figures;
        via.padstack = via_padstack(board, discs, board.padstacks[board.rules_of(via.net).vias[0]].drill);
    }
}

}  // namespace

void apply_settings(const Settings& settings, Board& board) {
    const std::vector<Classes> classes = classes_of_nets(settings, board);
    board.rules.push_back(rules_for(settings.default_class, settings, board));
    const std::vector<std::array<NetId, 2>> pairs = find_pairs(board);
    std::vector<bool> is_paired(board.nets.size());
    for (const auto& [first, second] : pairs) is_paired[index(first)] = is_paired[index(second)] = true;
    std::vector<Nanometres> gaps;
    for (std::size_t k = 0; k < board.nets.size(); ++k) {
        Net& net = board.nets[k];
        NetClass sizes = combined(classes[k], settings);
        if (is_paired[k]) widen_for_pair(sizes);
        const Rules rules = rules_for(sizes, settings, board);
        net.class_name = sizes.name;
        net.rules = std::find(board.rules.begin(), board.rules.end(), rules) - board.rules.begin();
        if (net.rules == board.rules.size()) board.rules.push_back(rules);
        gaps.push_back(std::max(sizes.pair_gap.value_or(0), settings.least_clearance));
    }
    for (const std::array<NetId, 2>& two : pairs)
        add_pair(board, {two, std::max(gaps[index(two[0])], gaps[index(two[1])])});
    open_layers(board);
    drill_vias_by_class(board);

    for (Pad& pad : board.pads)
        if (pad.clearance) pad.clearance = std::max(*pad.clearance, settings.least_clearance);
    board.minimums = settings.minimums;
    board.hole_clearance = settings.hole_clearance;
    board.hole_spacing = settings.hole_spacing;
    board.via_at_smd = true;
    board.needs_overlap = true;
    board.edge_margin = std::max(settings.edge_clearance + chord_allowance, board.rules[0].clearance[0][0]);
}

}  // namespace weft::pcb::kicad

#include <algorithm>
#include <bit>
#include <regex>

#include "io/kicad/board/padstacks.h"
#include "io/kicad/rules/buses.h"
#include "io/kicad/rules/selections.h"
#include "io/kicad/rules/settings.h"
#include "model/board/pairing.h"
#include "model/board/rules/net_aims.h"
#include "model/wildcards.h"

namespace weft::pcb::kicad {
namespace {

/// Keeps new copper clear of a curved edge however KiCad cuts that into chords.
constexpr Nanometres chord_allowance = 10'000;

/// KiCad spells out a bus. Any other pattern it tries both with wildcards and as a regular expression, which it anchors
/// without brackets round it.
class Pattern {
public:
    explicit Pattern(const std::string& text) : text_(text) {
        if (text.size() > longest || text.find_first_of("^$\\.*+?()[]{}|") == std::string::npos) return;
        try {
            expression_.emplace("^" + text + "$", syntax);
        } catch (const std::regex_error&) {
            expression_.reset();
        }
    }

    bool matches(const std::string& name) const {
        return matches_wildcards(text_, name) || (may_be_bus(text_) && is_in_bus(name, text_)) ||
               (expression_ && name.size() <= longest && std::regex_search(name, *expression_));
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

Classing combined(Classes found, const Settings& settings, const Reading& reading) {
    const auto order = [&](const NetClass* each) {
        return std::tuple(each == &settings.default_class, each->priority, each->name);
    };
    std::ranges::sort(found, {}, order);
    NetClass sizes;
    Classing classing;
    for (const NetClass* next : found) {
        inherit(sizes, *next);
        classing.names.push_back(next->name);
    }
    if (inherit(sizes, settings.default_class)) classing.names.push_back(settings.default_class.name);
    classing.clearance = *sizes.clearance;
    classing.width = *sizes.width;
    classing.pair_width = *sizes.pair_width;
    classing.pair_gap = *sizes.pair_gap;
    classing.via_diameter = *sizes.via_diameter;
    classing.micro_diameter =
        sizes.micro_diameter.value_or(classing.names.size() == 1 ? settings.least_micro_diameter : 0);
    classing.via_drill = *sizes.via_drill;
    if (const auto profile = settings.tuning_profiles.find(sizes.tuning_profile);
        profile != settings.tuning_profiles.end())
        for (const auto& [name, width, gap] : profile->second.layers)
            if (const LayerSet layer = reading.layers_named(name); layer != 0)
                classing.tuning.push_back(
                    {std::countr_zero(layer), width, profile->second.is_for_pairs ? std::optional(gap) : std::nullopt});
    return classing;
}

void give_classes(const Settings& settings, Reading& reading) {
    std::vector<Classing>& classings = reading.book.classings = {combined({}, settings, reading)};
    std::map<Classes, std::uint32_t> known{{{}, 0}};
    const std::vector<Classes> classes = classes_of_nets(settings, reading.board);
    for (std::size_t k = 0; k < classes.size(); ++k) {
        const auto [entry, is_new] = known.emplace(classes[k], classings.size());
        if (is_new) classings.push_back(combined(classes[k], settings, reading));
        reading.board.nets[k].classing = entry->second;
        reading.board.nets[k].class_name = classings[entry->second].names[0];
    }
}

void find_partners(Board& board) {
    std::vector<NetId> nets;
    nets.reserve(board.nets.size());
    for (std::uint32_t k = 0; k < board.nets.size(); ++k) nets.push_back(NetId{k});
    for (const auto& [first, second] : pairs_by_name(board, nets)) {
        board.nets[index(first)].partner = second;
        board.nets[index(second)].partner = first;
    }
}

/// Only physical clearances hold against courtyards.
void keep_courtyards(Reading& reading) {
    const auto is_physical = [](const Clause& clause) {
        return clause.kind == Constraint::physical_clearance || clause.kind == Constraint::physical_hole_clearance;
    };
    if (std::ranges::none_of(reading.book.rules,
                             [&](const CustomRule& rule) { return std::ranges::any_of(rule.clauses, is_physical); }))
        return;
    for (PartRules& part : reading.book.parts)
        for (const bool is_back : {false, true})
            if (Figure figure = courtyard_of(reading, *reading.entry_nodes[part.origin.entry], is_back);
                !figure.rings.empty())
                part.courtyards.push_back({is_back ? reading.board.bottom_layer() : 0, std::move(figure)});
}

/// A design that has such vias will pay for more.
void allow_used_vias(Board& board) {
    for (const Via& via : board.wiring.vias) {
        const ViaType type = board.padstacks[via.padstack].type;
        board.allowed_vias.micro |= type == ViaType::micro;
        board.allowed_vias.blind |= type == ViaType::blind || type == ViaType::buried;
    }
}

void drill_vias_by_class(Reading& reading) {
    Board& board = reading.board;
    for (Via& via : board.wiring.vias) {
        if (board.padstacks[via.padstack].drill != 0) continue;
        Padstack stack = board.padstacks[via.padstack];
        stack.drill = reading.book.classings[via.net == no_net ? 0 : board.nets[index(via.net)].classing].via_drill;
        via.padstack = via_padstack(board, std::move(stack), reading.tented_sides);
    }
}

}  // namespace

void apply_settings(const Settings& settings, Reading& reading) {
    Board& board = reading.board;
    give_classes(settings, reading);
    find_partners(board);
    keep_courtyards(reading);
    for (Net& net : board.nets) net.wire_layers = board.all_layers();
    board.allowed_vias = settings.allowed_vias;
    allow_used_vias(board);
    drill_vias_by_class(reading);
    if (settings.counts_via_height) reading.book.layer_depths = reading.layer_depths;
    board.minimums = settings.minimums;
    board.hole_clearance = settings.hole_clearance;
    board.hole_spacing = settings.hole_spacing;
    board.via_at_smd = true;
    board.shows_y_negated = true;
    board.book = {std::make_shared<const RuleBook>(std::move(reading.book))};

    set_net_aims(board, [&](ViaSizes sizes, int top, int bottom, bool is_micro) {
        Padstack stack = plain_via(board, top, bottom, sizes.diameter, sizes.drill, reading.tented_sides);
        if (is_micro) stack.type = ViaType::micro;
        return via_padstack(board, std::move(stack), reading.tented_sides);
    });
    board.edge_margin =
        std::max(board.to_edge(no_net, Copper::wire, any_layer) + chord_allowance, board.book->classings[0].clearance);
}

}  // namespace weft::pcb::kicad

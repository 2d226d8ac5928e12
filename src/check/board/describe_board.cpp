#include <fmt/core.h>

#include <array>

#include "check/board/check_board.h"

namespace weft::pcb {
namespace {

std::string offence(const Board& board, const BoardFault& fault) {
    const std::string other = fault.other ? describe(board, *fault.other) : "the edge of the board";
    const int decimals = board.scale < 1 ? 6 : 4;
    const std::string found = fmt::format("{:.{}f}", in_mm(fault.found), decimals);
    const std::string needed = fmt::format("{:.{}f}", in_mm(fault.needed), decimals);
    const char* const limit = fault.found > fault.needed ? "may have at most" : "needs";
    const auto sized = [&](std::string_view what) {
        return fmt::format("has {} of {} mm, and {} {}", what, found, limit, needed);
    };
    switch (fault.rule) {
        case BoardRule::hole_size:
            return sized("a hole");
        case BoardRule::via_diameter:
            return sized("a diameter");
        case BoardRule::annular_width:
            return sized("a ring");
        case BoardRule::segment_length:
            return sized("a straight piece");
        case BoardRule::tuned_width:
            return sized("a width");
        case BoardRule::pair_gap:
            return sized("a gap to its partner");
        case BoardRule::connection_width:
            return fmt::format("has a neck that is narrower than {} mm", needed);
        case BoardRule::creepage:
            return sized("a way along the surface to " + other);
        case BoardRule::skew:
            return "belongs to a net that " + sized("a skew");
        case BoardRule::uncoupled:
            return "belongs to a differential pair that " + sized("an uncoupled length");
        case BoardRule::via_count:
            return fmt::format("belongs to a net that has {} vias, and {} {}", fault.found, limit, fault.needed);
        case BoardRule::track_angle:
            return fmt::format("meets {} at {:.1f} degrees, and {} {:g}", other,
                               static_cast<double>(fault.found) / 1000, limit,
                               static_cast<double>(fault.needed) / 1000);
        case BoardRule::disallowed:
            return "is not allowed here";
        case BoardRule::assertion:
            return "fails an assertion";
        case BoardRule::mask_bridge:
            return "lies bare in one opening of the solder mask with " + other;
        case BoardRule::starved_thermal:
            return fmt::format("has {} of the {} thermal spokes that it needs to {}", fault.found, fault.needed, other);
        case BoardRule::stale_fill:
            return fmt::format("is too near the saved fill of {}; refill the zones", other);
        case BoardRule::isolated_copper:
            return "has an island that leads to no pad";
        case BoardRule::same_hole:
            return "is drilled in the same place as " + other;
        case BoardRule::dangling:
            return "has a loose end";
        case BoardRule::drilled_away:
            return "meets " + other + " on a layer where a backdrill takes its copper";
        case BoardRule::off_centre:
            return "ends off the centre of " + other;
        case BoardRule::short_circuit:
            return "touches " + other;
        case BoardRule::clearance:
        case BoardRule::keepout:
        case BoardRule::edge:
        case BoardRule::via_spacing:
            if (fault.found == 0) return "reaches " + other;
            return fmt::format("is {} mm from {}, and needs {}", found, other, needed);
        case BoardRule::hole_clearance:
        case BoardRule::hole_spacing:
            return fmt::format("is too near {}: a hole is {} mm from {}, and needs {}", other, found,
                               fault.rule == BoardRule::hole_spacing ? "the next" : "copper", needed);
        case BoardRule::outside:
            return "lies outside the board";
        case BoardRule::slant:
            return board.angles == Angles::right ? "slants, and only right angles are allowed"
                                                 : "runs at no multiple of 45 degrees";
        case BoardRule::layer:
            return "may not use this layer";
        case BoardRule::width:
            return fmt::format("is {} mm wide, and {} {}", found, limit, needed);
        case BoardRule::via_type:
            return "has a padstack that its net may not use";
        case BoardRule::via_on_pad:
            return "overlaps " + other;
        case BoardRule::protected_wiring:
            return "is protected, but missing from the session";
        case BoardRule::length:
            return fmt::format("makes its net {} mm long, and the limit is {}", found, needed);
        case BoardRule::main_path:
            return fmt::format("belongs to a net whose main path is {} mm long, and the limit is {}", found, needed);
        case BoardRule::stub:
            return fmt::format("belongs to a net with a stub of {} mm, and the limit is {}", found, needed);
        case BoardRule::chain:
            return "branches off its chain, or leaves its order, on the way to " + other;
    }
    return {};
}

}  // namespace

std::string_view name_of(BoardRule rule) {
    constexpr std::array<std::string_view, index(BoardRule::slant) + 1> names{"short",
                                                                              "clearance",
                                                                              "keepout",
                                                                              "edge",
                                                                              "outside",
                                                                              "layer",
                                                                              "width",
                                                                              "via_type",
                                                                              "via_on_pad",
                                                                              "protected",
                                                                              "via_spacing",
                                                                              "hole_clearance",
                                                                              "hole_spacing",
                                                                              "length",
                                                                              "chain",
                                                                              "main_path",
                                                                              "stub",
                                                                              "hole_size",
                                                                              "via_diameter",
                                                                              "annular_width",
                                                                              "disallowed",
                                                                              "assertion",
                                                                              "mask_bridge",
                                                                              "starved_thermal",
                                                                              "stale_fill",
                                                                              "isolated_copper",
                                                                              "connection_width",
                                                                              "track_angle",
                                                                              "segment_length",
                                                                              "tuned_width",
                                                                              "same_hole",
                                                                              "dangling",
                                                                              "off_centre",
                                                                              "drilled_away",
                                                                              "skew",
                                                                              "via_count",
                                                                              "pair_gap",
                                                                              "uncoupled",
                                                                              "creepage",
                                                                              "slant"};
    return names[index(rule)];
}

std::string describe(const Board& board, const Item& item) {
    constexpr std::array<std::string_view, 8> kinds{
        "pad", "a plane", "a keep-out", "a track", "a via", "text or a drawing", "a hole", "a drawing on the mask"};
    if (item.kind == Item::Kind::graphic && !board.graphics[item.index].name.empty())
        return board.graphics[item.index].name;
    std::string words(kinds[index(item.kind)]);
    if (item.kind == Item::Kind::pad) words += " " + board.pads[item.index].name;
    if (item.net != no_net) words += " of net " + board.nets[index(item.net)].name;
    return words;
}

std::string describe(const Board& board, const BoardFault& fault) {
    return fmt::format("{} at {} on {}: {} {}{}", name_of(fault.rule), text_of_place(board.shown(fault.at)),
                       board.layers[fault.layer].name, describe(board, fault.culprit), offence(board, fault),
                       fault.custom_rule == nullptr ? "" : " (rule '" + fault.custom_rule->name + "')");
}

std::string describe(const Board& board, const OpenPads& open) {
    const Pad& from = board.pads[open.from];
    const Pad& to = board.pads[open.to];
    return fmt::format("net {} from {} at {} to {} at {}", board.nets[index(from.net)].name, from.name,
                       text_of_place(board.shown(from.at)), to.name, text_of_place(board.shown(to.at)));
}

std::string describe(const Board& board, const Stray& stray) {
    return fmt::format("{} at {} leads to no pad", describe(board, stray.items[0]),
                       text_of_place(board.shown(stray.at)));
}

std::string describe(const Board& board, const UnmatchedGroup& unmatched) {
    const LengthGroup& group = board.groups[unmatched.group];
    return fmt::format("the {} nets from {} to {} differ by {:.4f} mm in length, and may by {:.4f}", group.nets.size(),
                       board.nets[index(group.nets.front())].name, board.nets[index(group.nets.back())].name,
                       in_mm(unmatched.skew), in_mm(group.tolerance));
}

}  // namespace weft::pcb

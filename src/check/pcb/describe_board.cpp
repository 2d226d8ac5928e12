#include <fmt/core.h>

#include <array>

#include "check/pcb/check_board.h"

namespace weft::pcb {
namespace {

std::string place(Vec at) { return fmt::format("({:.3f}, {:.3f})", in_mm(at.x), in_mm(at.y)); }

std::string offence(const Board& board, const BoardFault& fault) {
    const std::string other = fault.other ? describe(board, *fault.other) : "the edge of the board";
    const double found = in_mm(fault.found);
    const double needed = in_mm(fault.needed);
    switch (fault.rule) {
        case BoardRule::short_circuit:
            return "touches " + other;
        case BoardRule::clearance:
        case BoardRule::keepout:
        case BoardRule::edge:
        case BoardRule::via_spacing:
            if (fault.found == 0) return "reaches " + other;
            return fmt::format("is {:.4f} mm from {}, and needs {:.4f}", found, other, needed);
        case BoardRule::hole_clearance:
        case BoardRule::hole_spacing:
            return fmt::format("is too near {}: a hole is {:.4f} mm from {}, and needs {:.4f}", other, found,
                               fault.rule == BoardRule::hole_spacing ? "the next" : "copper", needed);
        case BoardRule::outside:
            return "lies outside the board";
        case BoardRule::layer:
            return "may not use this layer";
        case BoardRule::width:
            return fmt::format("is {:.4f} mm wide, and needs {:.4f}", found, needed);
        case BoardRule::via_type:
            return "has a padstack that its net may not use";
        case BoardRule::via_on_pad:
            return "overlaps " + other;
        case BoardRule::protected_wiring:
            return "is protected, but missing from the session";
        case BoardRule::length:
            return fmt::format("makes its net {:.4f} mm long, and the limit is {:.4f}", found, needed);
        case BoardRule::main_path:
            return fmt::format("belongs to a net whose main path is {:.4f} mm long, and the limit is {:.4f}", found,
                               needed);
        case BoardRule::stub:
            return fmt::format("belongs to a net with a stub of {:.4f} mm, and the limit is {:.4f}", found, needed);
        case BoardRule::chain:
            return "branches off its chain, or leaves its order, on the way to " + other;
    }
    return {};
}

}  // namespace

std::string_view name_of(BoardRule rule) {
    constexpr std::array<std::string_view, 17> names{
        "short",        "clearance", "keepout",    "edge",      "outside",     "layer",
        "width",        "via_type",  "via_on_pad", "protected", "via_spacing", "hole_clearance",
        "hole_spacing", "length",    "chain",      "main_path", "stub"};
    return names[index(rule)];
}

std::string describe(const Board& board, const Item& item) {
    constexpr std::array<std::string_view, 7> kinds{"pad",   "a plane",           "a keep-out", "a track",
                                                    "a via", "text or a drawing", "a hole"};
    std::string words(kinds[index(item.kind)]);
    if (item.kind == Item::Kind::pad) words += " " + board.pads[item.index].name;
    if (item.net != no_net) words += " of net " + board.nets[index(item.net)].name;
    return words;
}

std::string describe(const Board& board, const BoardFault& fault) {
    return fmt::format("{} at {} on {}: {} {}", name_of(fault.rule), place(fault.at), board.layers[fault.layer].name,
                       describe(board, fault.culprit), offence(board, fault));
}

std::string describe(const Board& board, const OpenPads& open) {
    const Pad& from = board.pads[open.from];
    const Pad& to = board.pads[open.to];
    return fmt::format("net {} from {} at {} to {} at {}", board.nets[index(from.net)].name, from.name, place(from.at),
                       to.name, place(to.at));
}

std::string describe(const Board& board, const UnmatchedGroup& unmatched) {
    const LengthGroup& group = board.groups[unmatched.group];
    return fmt::format("the {} nets from {} to {} differ by {:.4f} mm in length, and may by {:.4f}", group.nets.size(),
                       board.nets[index(group.nets.front())].name, board.nets[index(group.nets.back())].name,
                       in_mm(unmatched.skew), in_mm(group.tolerance));
}

}  // namespace weft::pcb

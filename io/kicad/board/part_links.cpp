#include <algorithm>
#include <map>
#include <span>

#include "geom/body.h"
#include "io/kicad/board/items.h"
#include "io/kicad/versions.h"

namespace weft::pcb::kicad {
namespace {

using GroupOfNumber = std::map<std::string, std::uint32_t, std::less<>>;

/// Before KiCad 7 a keyword made all pads one tie.
bool is_old_net_tie(const Reading& reading, const Node& footprint) {
    return reading.version() < version::net_tie_groups && first_word(footprint.one("tags")).starts_with("net tie");
}

/// Each word is a list such as "1, 2".
GroupOfNumber tie_groups(const Node& footprint) {
    GroupOfNumber groups;
    std::uint32_t group = 0;
    for (const specctra::Word& word : footprint.one("net_tie_pad_groups").words) {
        for (std::string_view list = word.text; !list.empty();) {
            std::string_view number = list.substr(0, list.find(','));
            list.remove_prefix(std::min(list.size(), number.size() + 1));
            number.remove_prefix(std::min(number.size(), number.find_first_not_of(' ')));
            groups.emplace(number.substr(0, number.find_last_not_of(' ') + 1), group);
        }
        ++group;
    }
    return groups;
}

/// Each list is read as a keyword, which is its first pad, and words.
GroupOfNumber jumper_groups(const Reading& reading, const Node& footprint) {
    GroupOfNumber groups;
    std::uint32_t group = 0;
    for (const Node& list : footprint.one("jumper_pad_groups").children) {
        std::string first = list.tag;
        std::erase(first, '"');
        for (const Node* pad : footprint.all("pad"))
            if (specctra::lower_case(reading.source.word(*pad, 0, "number").text) == first)
                groups.emplace(first_word(*pad), group);
        for (const specctra::Word& word : list.words) groups.emplace(word.text, group);
        ++group;
    }
    return groups;
}

bool touches(const Pad& pad, const Graphic& graphic) {
    const Body body(graphic.copper.figure);
    return std::ranges::any_of(pad.figures, [&](const LayerFigure& each) {
        return each.layer == graphic.copper.layer && Body(each.figure).is_nearer_than(body, 0);
    });
}

}  // namespace

std::uint32_t enter_part(Reading& reading, const Owner& footprint) {
    const auto number = static_cast<std::uint32_t>(reading.book.parts.size());
    const Node& node = footprint.node;
    reading.book.parts.push_back({.reference = footprint.reference,
                                  .origin = reading.enter(node, ItemType::footprint, number),
                                  .contact = read_contact(node),
                                  .allows_mask_bridges = has_flag(node.one("attr"), "allow_soldermask_bridges"),
                                  .is_net_tie = !tie_groups(node).empty() || is_old_net_tie(reading, node)});
    return number;
}

void link_pads(Reading& reading, const Owner& footprint, std::size_t first_pad, std::size_t first_graphic) {
    const Node& node = footprint.node;
    const std::span<Pad> pads = std::span(reading.board.pads).subspan(first_pad);
    const GroupOfNumber ties = tie_groups(node);
    const GroupOfNumber jumpers = jumper_groups(reading, node);
    const bool joins_namesakes = has_flag(node, "duplicate_pad_numbers_are_jumpers");
    const bool ties_all = is_old_net_tie(reading, node);
    // A group is numbered after its first pad, which makes it unique on the board.
    std::map<std::uint32_t, std::uint32_t> tie_numbers;
    std::map<std::uint32_t, std::uint32_t> jumper_numbers;
    GroupOfNumber namesakes;
    for (std::uint32_t k = 0; k < pads.size(); ++k) {
        Pad& pad = pads[k];
        const auto own = static_cast<std::uint32_t>(first_pad + k + 1);
        const std::string& number = reading.book[pad.origin].number;
        if (pad.is_drawing) continue;
        if (const auto tie = ties.find(number); ties_all || tie != ties.end())
            pad.tie = tie_numbers.emplace(ties_all ? 0 : tie->second, own).first->second;
        if (const auto jumper = jumpers.find(number); jumper != jumpers.end())
            pad.jumper = jumper_numbers.emplace(jumper->second, own).first->second;
        else if (joins_namesakes)
            pad.jumper = namesakes.emplace(number, own).first->second;
    }
    if (tie_numbers.empty()) return;
    for (Graphic& graphic : std::span(reading.board.graphics).subspan(first_graphic))
        for (const Pad& pad : pads) {
            if (pad.tie == 0 || graphic.is_stand_in || !touches(pad, graphic)) continue;
            for (const Pad& tied : pads)
                if (tied.tie == pad.tie && tied.net != no_net && std::ranges::count(graphic.tied_nets, tied.net) == 0)
                    graphic.tied_nets.push_back(tied.net);
        }
}

}  // namespace weft::pcb::kicad

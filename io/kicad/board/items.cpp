#include "io/kicad/board/items.h"

#include <fmt/core.h>

namespace weft::pcb::kicad {
namespace {

/// Reading a pad looks through its footprint. The largest packages have under 10,000.
constexpr std::size_t most_pads_of_footprint = 65536;

std::string field_of(const Source& source, const Node& footprint, std::string_view name) {
    for (const Node& child : footprint.children)
        if (is_field(child, name)) return source.name(child, text_position(child), name);
    return {};
}

}  // namespace

std::size_t text_position(const Node& item) {
    const std::size_t usual = item.is("fp_text", "property") ? 1 : 0;
    // KiCad 6 and 7 put this flag first. In KiCad 5 it is the text, and no other follows.
    const bool is_flagged = item.words.size() > usual + 1 && item.words[usual].spelling == "locked" &&
                            item.words[usual + 1].spelling.starts_with('"');
    return is_flagged ? usual + 1 : usual;
}

bool is_field(const Node& item, std::string_view name) {
    return item.is("fp_text", "property") && item.words.size() > 1 && specctra::lower_case(first_word(item)) == name;
}

Owner owner_of(const Reading& reading, const Node& footprint) {
    if (footprint.children.size() > most_pads_of_footprint && footprint.all("pad").size() > most_pads_of_footprint)
        reading.source.fail(footprint, fmt::format("a footprint has more than {} pads", most_pads_of_footprint));
    if (const Node& transform = footprint.one("transform"))
        reading.cannot_model(transform, "the footprint is placed by a 'transform', which KiCad 10 does not have");
    const Vec at = footprint.one("at") ? reading.point(footprint, "at") : Vec{};
    return {footprint, Placement(at, reading.degrees(footprint), false),
            field_of(reading.source, footprint, "reference"), field_of(reading.source, footprint, "value")};
}

Locks::Locks(const Node& board) {
    const std::vector<const Node*> groups = board.all("group");
    // A group may be a member of one that comes later.
    for (bool has_grown = true; has_grown;) {
        const std::size_t known = members_.size();
        for (const Node* group : groups)
            if (holds(*group))
                for (const specctra::Word& member : group->one("members").words) members_.insert(member.text);
        has_grown = members_.size() > known;
    }
}

bool Locks::holds(const Node& item) const { return is_locked(item) || members_.contains(id_of(item)); }

}  // namespace weft::pcb::kicad

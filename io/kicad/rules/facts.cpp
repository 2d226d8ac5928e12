#include "io/kicad/rules/facts.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "io/kicad/board/items.h"

namespace weft::pcb::kicad {
namespace {

using Found = std::optional<Fact>;
using Words = std::map<std::string_view, std::string_view>;

const Words pad_types{
    {"thru_hole", "Through-hole"}, {"smd", "SMD"}, {"connect", "Edge connector"}, {"np_thru_hole", "NPTH, mechanical"}};
const Words pad_shapes{{"circle", "Circle"},
                       {"rect", "Rectangle"},
                       {"oval", "Oval"},
                       {"trapezoid", "Trapezoid"},
                       {"roundrect", "Rounded rectangle"},
                       {"custom", "Custom"}};
const Words pad_uses{{"", "None"},
                     {"pad_prop_bga", "BGA pad"},
                     {"pad_prop_fiducial_glob", "Fiducial, global to board"},
                     {"pad_prop_fiducial_loc", "Fiducial, local to footprint"},
                     {"pad_prop_testpoint", "Test point pad"},
                     {"pad_prop_heatsink", "Heatsink pad"},
                     {"pad_prop_castellated", "Castellated pad"},
                     {"pad_prop_mechanical", "Mechanical pad"},
                     {"pad_prop_pressfit", "Press-fit pad"}};

constexpr std::array<std::string_view, 24> names{"pad_type",
                                                 "pad_number",
                                                 "pad_shape",
                                                 "pin_name",
                                                 "pin_type",
                                                 "fabrication_property",
                                                 "size_x",
                                                 "size_y",
                                                 "hole_size_x",
                                                 "hole_size_y",
                                                 "pad_to_die_length",
                                                 "orientation",
                                                 "parent",
                                                 "clearance_override",
                                                 "soldermask_margin_override",
                                                 "name",
                                                 "priority",
                                                 "minimum_width",
                                                 "line_width",
                                                 "text",
                                                 "reference",
                                                 "value",
                                                 "library_link",
                                                 "do_not_populate"};

Found text(std::string_view word) { return std::string(word); }
Found worded(const Words& words, std::string_view word) {
    return words.contains(word) ? text(words.at(word)) : Found{};
}
Found length(const Reading& reading, const Node& node, std::size_t position = 0) {
    return node.words.size() > position ? Found(static_cast<double>(reading.length(node, position))) : Found{};
}

Found of_pad(const Reading& reading, std::string_view name, const Node& pad) {
    if (name == "pad_type") return worded(pad_types, pad.words[1].text);
    if (name == "pad_number") return text(first_word(pad));
    if (name == "pad_shape")
        return pad.one("chamfer").words.empty() ? worded(pad_shapes, reading.source.word(pad, 2, "shape").text)
                                                : text("Chamfered rectangle");
    if (name == "pin_name") return text(first_word(pad.one("pinfunction")));
    if (name == "pin_type") return text(first_word(pad.one("pintype")));
    if (name == "fabrication_property") return worded(pad_uses, first_word(pad.one("property")));
    if (name == "size_x" || name == "size_y") return length(reading, pad.one("size"), name == "size_y" ? 1 : 0);
    if (name == "pad_to_die_length") return length(reading, pad.one("die_length")).value_or(0.0);
    if (!name.starts_with("hole_size")) return std::nullopt;
    const Node& drill = pad.one("drill");
    const std::size_t first = first_word(drill) == "oval" ? 1 : 0;
    return length(reading, drill, name == "hole_size_y" && drill.words.size() > first + 1 ? first + 1 : first)
        .value_or(0.0);
}

Found of_zone(const Reading& reading, std::string_view name, const Node& zone) {
    if (name == "name") return text(first_word(zone.one("name")));
    if (name == "priority")
        return zone.one("priority") ? reading.source.number(zone.one("priority"), 0, "priority") : 0.0;
    if (name == "minimum_width") return length(reading, zone.one("min_thickness"));
    return std::nullopt;
}

Found of_footprint(const Reading& reading, std::string_view name, const Node& footprint) {
    if (name == "reference") return text(owner_of(reading, footprint).reference);
    if (name == "value") return text(owner_of(reading, footprint).value);
    if (name == "library_link") return text(first_word(footprint));
    if (name == "do_not_populate") return has_flag(footprint.one("attr"), "dnp") ? 1.0 : 0.0;
    return std::nullopt;
}

}  // namespace

bool is_stated_property(std::string_view name) { return std::ranges::count(names, name) > 0; }

std::optional<Fact> fact_of(const Reading& reading, std::string_view name, const Entry& entry, const Node& item) {
    const bool is_part_or_pad = entry.type == ItemType::footprint || entry.type == ItemType::pad;
    if (name == "parent")
        return entry.part == nobody || entry.type == ItemType::footprint
                   ? Found{}
                   : text(reading.book.parts[entry.part].reference);
    if (name == "orientation" && is_part_or_pad) return std::fmod(reading.degrees(item) + 360, 360);
    if (name == "clearance_override" && is_part_or_pad) return length(reading, item.one("clearance"));
    if (name == "soldermask_margin_override") return length(reading, item.one("solder_mask_margin"));
    switch (entry.type) {
        case ItemType::pad:
            return of_pad(reading, name, item);
        case ItemType::zone:
            return of_zone(reading, name, item);
        case ItemType::footprint:
            return of_footprint(reading, name, item);
        case ItemType::graphic:
            return name == "line_width" ? length(reading, (item.one("stroke") ? item.one("stroke") : item).one("width"))
                                        : Found{};
        case ItemType::text:
            if (name == "width") return length(reading, item.one("effects").one("font").one("size"), 1);
            return name == "text" && text_position(item) < item.words.size()
                       ? text(item.words[text_position(item)].text)
                       : Found{};
        default:
            return std::nullopt;
    }
}

}  // namespace weft::pcb::kicad

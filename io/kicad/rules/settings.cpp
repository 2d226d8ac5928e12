#include "io/kicad/rules/settings.h"

#include <fmt/core.h>

#include <algorithm>

#include "io/error.h"
#include "io/kicad/board/items.h"

namespace weft::pcb::kicad {
namespace {

void read_net_class(const Reading& reading, const Node& node, Settings& settings) {
    const auto size = [&](std::string_view tag) {
        return node.one(tag) ? std::optional(reading.size(node.one(tag))) : std::nullopt;
    };
    const std::string name = reading.source.name(node, 0, "name");
    settings.define({name, static_cast<int>(settings.classes.size()), size("clearance"), size("trace_width"),
                     size("via_dia"), size("via_drill"), size("diff_pair_gap"), size("diff_pair_width"),
                     size("uvia_dia"), all_other_sizes});
    for (const Node* net : node.all("add_net")) settings.class_of_net.emplace(first_word(*net), name);
}

void read_setup(Reading& reading, const Node& setup, Settings& settings) {
    RuleBook& book = reading.book;
    const auto read = [&](std::string_view tag, Nanometres& value) { value = reading.size_or(setup.one(tag), value); };
    read("trace_min", settings.minimums.width);
    read("via_min_size", settings.minimums.via_diameter);
    read("via_min_drill", settings.minimums.via_drill);
    read("through_hole_min", settings.minimums.via_drill);
    read("via_min_annulus", settings.minimums.via_ring);
    read("clearance_min", book.least_clearance);
    read("uvia_min_size", settings.least_micro_diameter);
    read("uvia_min_drill", book.least_micro_drill);
    read("hole_to_hole_min", settings.hole_spacing);
    read("uvia_size", book.micro_via.diameter);
    read("uvia_drill", book.micro_via.drill);
    settings.allowed_vias.blind |= setup.setting("blind_buried_vias_allowed") == "yes";
    settings.allowed_vias.micro |= setup.setting("uvias_allowed") == "yes";
    for (const Node* width : setup.all("user_trace_width")) book.listed_widths.push_back(reading.length(*width));
    for (const Node* via : setup.all("user_via"))
        book.listed_vias.push_back({reading.length(*via), reading.length(*via, 1)});
    read("solder_mask_min_width", book.mask.least_web);
    if (const Node& expansion = setup.one("pad_to_mask_clearance")) book.mask.expansion = reading.length(expansion);
    book.mask.allows_bridges_in_parts = has_flag(setup, "allow_soldermask_bridges_in_footprints");
    // Up to KiCad 8 this was a matter of plotting.
    const std::string bared = setup.one("pcbplotparams").setting("viasonmask");
    reading.tented_sides =
        read_tenting(reading, setup, bared == "true" || bared == "yes" ? 0 : reading.board.outer_layers());
    reading.design.dialect.tented_sides = reading.tented_sides;
}

void set_defaults(RuleBook& book) {
    book.edge_clearance = 500'000;
    book.least_micro_drill = 100'000;
    book.least_spokes = 2;
    for (const char* check : {"hole_to_hole", "holes_co_located", "connection_width", "track_dangling", "via_dangling",
                              "isolated_copper", "copper_sliver"})
        book.severities[check] = Severity::warning;
    for (const char* check : {"tuning_profile_track_geometries", "track_not_centered_on_via"})
        book.severities[check] = Severity::ignore;
}

}  // namespace

bool inherit(NetClass& sizes, const NetClass& from) {
    bool has_taken = (from.other_sizes & ~sizes.other_sizes) != 0;
    sizes.other_sizes |= from.other_sizes;
    for (const auto size : {&NetClass::clearance, &NetClass::width, &NetClass::via_diameter, &NetClass::via_drill,
                            &NetClass::pair_gap, &NetClass::pair_width, &NetClass::micro_diameter}) {
        has_taken |= !(sizes.*size) && from.*size;
        if (!(sizes.*size)) sizes.*size = from.*size;
    }
    if (sizes.tuning_profile.empty()) sizes.tuning_profile = from.tuning_profile;
    return has_taken;
}

void Settings::define(const NetClass& given) {
    if (given.name != default_class.name) {
        classes[given.name] = given;
        return;
    }
    NetClass changed = given;
    inherit(changed, default_class);
    changed.micro_diameter = given.micro_diameter;
    default_class = changed;
}

Settings read_settings(Reading& reading, const TextFile& project) {
    const Node& root = reading.source.root();
    const std::vector<const Node*> own_classes = root.all("net_class");
    Settings settings;
    set_defaults(reading.book);
    if (!project.text.empty())
        read_project(project, settings, reading.book, reading.design.warnings);
    else if (own_classes.empty())
        reading.source.warn(root,
                            "no .kicad_pro of the same name lies beside the board, so KiCad's default rules hold");

    read_setup(reading, root.one("setup"), settings);
    if (own_classes.empty()) return settings;
    settings.class_of_net.clear();
    settings.class_of_pattern.clear();
    settings.class_of_bus.clear();
    if (own_classes.size() > most_classes)
        reading.source.fail(*own_classes[most_classes], fmt::format("more than {} net classes", most_classes));
    for (const Node* node : own_classes) read_net_class(reading, *node, settings);
    return settings;
}

}  // namespace weft::pcb::kicad

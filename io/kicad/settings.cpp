#include "io/kicad/settings.h"

#include <fmt/core.h>

#include <algorithm>

#include "io/error.h"
#include "io/kicad/versions.h"

namespace weft::pcb::kicad {
namespace {

constexpr Nanometres edge_clearance_from_kicad_8 = 500'000;

void read_net_class(const Reading& reading, const Node& node, Settings& settings) {
    const auto size = [&](std::string_view tag) {
        return node.one(tag) ? std::optional(reading.size(node.one(tag))) : std::nullopt;
    };
    const std::string name = reading.source.name(node, 0, "name");
    settings.define({name, std::nullopt, size("clearance"), size("trace_width"), size("via_dia"), size("via_drill"),
                     size("diff_pair_gap"), size("diff_pair_width")});
    for (const Node* net : node.all("add_net")) settings.class_of_net.emplace(first_word(*net), name);
}

void read_setup(const Reading& reading, const Node& setup, Settings& settings) {
    const auto read = [&](std::string_view tag, Nanometres& value) { value = reading.size_or(setup.one(tag), value); };
    read("trace_min", settings.minimums.width);
    read("via_min_size", settings.minimums.via_diameter);
    read("via_min_drill", settings.minimums.via_drill);
    read("through_hole_min", settings.minimums.via_drill);
    read("via_min_annulus", settings.minimums.via_ring);
    read("clearance_min", settings.least_clearance);
    read("hole_to_hole_min", settings.hole_spacing);
}

}  // namespace

void inherit(NetClass& sizes, const NetClass& from) {
    for (const auto size : {&NetClass::clearance, &NetClass::width, &NetClass::via_diameter, &NetClass::via_drill,
                            &NetClass::pair_gap, &NetClass::pair_width})
        if (!(sizes.*size)) sizes.*size = from.*size;
}

void Settings::define(const NetClass& given) {
    if (given.name != default_class.name) {
        classes[given.name] = given;
        return;
    }
    NetClass changed = given;
    inherit(changed, default_class);
    default_class = changed;
}

Settings read_settings(const Reading& reading, const TextFile& project, Nanometres edge_width) {
    const Node& root = reading.source.root();
    const std::vector<const Node*> own_classes = root.all("net_class");
    Settings settings;
    if (reading.version() > version::kicad_7) settings.edge_clearance = edge_clearance_from_kicad_8;
    if (!project.text.empty())
        read_project(project, settings);
    else if (own_classes.empty())
        reading.source.warn(root,
                            "no .kicad_pro of the same name lies beside the board, so KiCad's default rules hold");

    read_setup(reading, root.one("setup"), settings);
    if (own_classes.empty()) return settings;
    settings.edge_clearance = std::max(settings.edge_clearance, edge_width / 2);
    settings.class_of_net.clear();
    settings.class_of_pattern.clear();
    settings.class_of_bus.clear();
    if (own_classes.size() > most_classes)
        reading.source.fail(*own_classes[most_classes], fmt::format("more than {} net classes", most_classes));
    for (const Node* node : own_classes) read_net_class(reading, *node, settings);
    return settings;
}

std::vector<std::string> custom_rule_warnings(const TextFile& rules) {
    // Made one list, on the same lines. A comment is known only at the start of a line.
    const std::size_t start = rules.text.starts_with('#') ? rules.text.find_first_of("\r\n") : 0;
    const std::string list = "(rules " + rules.text.substr(std::min(start, rules.text.size())) + "\n)";
    try {
        Source source(list, rules.name);
        for (const Node* rule : source.root().all("rule"))
            source.warn(*rule, fmt::format("the custom rule {} is not honoured", in_quotes(first_word(*rule))));
        return source.warnings();
    } catch (const InputError& error) {
        return {fmt::format("{}; none of its custom rules is honoured", error.what())};
    }
}

}  // namespace weft::pcb::kicad

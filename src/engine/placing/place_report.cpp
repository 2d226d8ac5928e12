#include "engine/placing/place_report.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "geom/polygons.h"
#include "geom/region.h"
#include "io/swaps/swaps.h"
#include "io/text/counted.h"
#include "place/module/module_parts.h"
#include "place/score/trees.h"

namespace weft {
namespace {

using Json = nlohmann::ordered_json;
using placing::Role;

constexpr std::size_t most_listed_names = 12;

std::vector<std::string> names_of(const PlaceFigures& figures, const auto& is_wanted) {
    std::vector<std::string> names;
    for (std::size_t k = 0; k < figures.before.parts.size(); ++k)
        if (is_wanted(k)) names.push_back(figures.before.parts[k].name);
    return names;
}

std::vector<std::string> moved_parts(const PlaceFigures& figures) {
    return names_of(figures, [&](std::size_t k) { return figures.has_moved(k); });
}

std::vector<std::string> emigrants(const PlaceFigures& figures) {
    std::vector<pcb::Region> outlines;
    for (const pcb::Figure& outline : pcb::parts_of(pcb::polygons_of(figures.before.area)))
        outlines.emplace_back(outline);
    const auto outline_of = [&](const placing::Assembly& assembly, std::uint32_t part) {
        return std::ranges::find_if(outlines, [&](const pcb::Region& each) {
            return each.is_near(assembly.place_of({part, 0}), 0);
        });
    };
    return names_of(figures, [&](std::uint32_t k) {
        if (outlines.size() < 2 || figures.before.parts[k].pins.empty()) return false;
        const auto was = outline_of(figures.before, k);
        return was != outlines.end() && was != outline_of(figures.placed.assembly, k);
    });
}

std::vector<std::string> nets_too_long(const placing::Assembly& assembly) {
    std::vector<pcb::Nanometres> lengths(assembly.nets.size());
    for (const placing::Link& link : links_of(assembly))
        lengths[index(link.net)] += placing::distance(assembly.place_of(link.from), assembly.place_of(link.to));
    std::vector<std::string> names;
    for (std::size_t k = 0; k < lengths.size(); ++k)
        if (const placing::Signal& net = assembly.nets[k]; net.most_length > 0 && lengths[k] > net.most_length)
            names.push_back(net.name);
    return names;
}

Json ranking_of(const std::vector<placing::Trial>& trials) {
    constexpr std::array origins{"plain", "untangled", "perimeter"};
    Json ranking = Json::array();
    for (const placing::Trial& trial : trials)
        ranking.push_back({{"origin", origins[index(trial.origin)]},
                           {"jumpers", trial.jumpers ? Json(*trial.jumpers) : Json()},
                           {"score", trial.score},
                           {"area", trial.area},
                           {"crossings", trial.crossings},
                           {"spanning_length", trial.length}});
    return ranking;
}

std::string describe_winner(const std::vector<placing::Trial>& trials) {
    if (trials.empty() || !trials[0].jumpers) return "";
    return fmt::format("best of {} for one layer: a quick routing leaves {}\n", counted(std::ssize(trials), "layout"),
                       counted(*trials[0].jumpers, "jumper"));
}

}  // namespace

double in_units(const placing::Assembly& assembly, pcb::Nanometres length) {
    return assembly.wire_layers == 0 ? static_cast<double>(length) / placing::grid_step : placing::in_mm(length);
}

std::vector<std::string> warnings_about(const PlaceFigures& figures) {
    std::vector<std::string> warnings;
    const auto warn = [&](std::string_view text, std::vector<std::string> names) {
        if (names.empty()) return;
        if (names.size() > most_listed_names) {
            names[most_listed_names - 1] = fmt::format("and {} more", names.size() - most_listed_names + 1);
            names.resize(most_listed_names);
        }
        warnings.push_back(fmt::format("{}: {}", text, fmt::join(names, ", ")));
    };
    const std::vector<Role>& roles = figures.placed.roles;
    warn("these stay because tracks end on them, which --unroute would drop",
         names_of(figures, [&](std::size_t k) { return figures.before.parts[k].hold == placing::Hold::wired; }));
    warn("these had no place on the board and now lie at its edge, so see that they suit the case",
         names_of(figures, [&](std::size_t k) {
             return figures.has_moved(k) && (roles[k] == Role::to_edge || roles[k] == Role::to_corner);
         }));
    warn("these stay, although they overlap others as they did in the design", figures.overlapping_fixed);
    warn("these have gone from one of the board's separate outlines to another", emigrants(figures));
    warn("the spanning trees of these nets are longer than their limits", nets_too_long(figures.placed.assembly));
    if (figures.placed.fit >= placing::Fit::overhanging)
        warnings.emplace_back("the board is so full that parts may overhang its edge; their pads do not");
    if (figures.placed.fit == placing::Fit::by_pads)
        warnings.emplace_back(
            "parts without a courtyard are kept apart by their pads alone, so their bodies may touch");
    if (figures.placed.open > 0)
        warnings.push_back(fmt::format("a trial routing left {} open", counted(*figures.placed.open, "connection")));
    return warnings;
}

std::string summarise(const PlaceFigures& figures) {
    const placing::Assembly& after = figures.placed.assembly;
    const auto swapped = static_cast<std::int64_t>(count_changed_pins(figures.before, after));
    return describe_winner(figures.placed.trials) +
           fmt::format("moved {} of {}{}; spanning trees {:.1f}, were {:.1f}\n", moved_parts(figures).size(),
                       counted(std::ssize(after.parts), "part"),
                       swapped > 0 ? ", swapped " + counted(swapped, "pin") : "", in_units(after, tree_length(after)),
                       in_units(after, tree_length(figures.before)));
}

std::string format_place_report(const PlaceFigures& figures) {
    const placing::Assembly& after = figures.placed.assembly;
    Json steps = Json::array();
    for (const PlaceStep& step : figures.steps)
        steps.push_back(
            {{"name", step.name}, {"spanning_length", in_units(after, step.length)}, {"seconds", step.seconds}});
    Json report{{"parts", after.parts.size()},
                {"moved", moved_parts(figures).size()},
                {"swapped_pins", count_changed_pins(figures.before, after)},
                {"violations", figures.faults.size()},
                {"spanning_length_before", in_units(after, tree_length(figures.before))},
                {"spanning_length", in_units(after, tree_length(after))},
                {"seconds", figures.seconds},
                {"stayed", names_of(figures, [&](std::size_t k) { return figures.placed.roles[k] == Role::stays; })},
                {"faults", figures.faults},
                {"warnings", warnings_about(figures)},
                {"stages", steps}};
    if (figures.placed.open) report["open_in_trial"] = *figures.placed.open;
    if (!figures.placed.trials.empty()) report["trials"] = ranking_of(figures.placed.trials);
    return report.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace weft

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "io/error.h"
#include "io/kicad/rules/buses.h"
#include "io/kicad/rules/settings.h"
#include "io/text/encoding.h"
#include "io/validity.h"

namespace weft::pcb::kicad {
namespace {

using Json = nlohmann::json;

// A real project is under a megabyte, and less than ten deep.
constexpr std::size_t most_project_bytes = std::size_t{16} << 20U;
constexpr int most_depth = 64;
/// Each is tried on every net.
constexpr std::size_t most_patterns = 65536;

class ProjectReader {
public:
    ProjectReader(const TextFile& file, Settings& settings, RuleBook& book, std::vector<std::string>& warnings)
        : file_(file), settings_(settings), book_(book), warnings_(warnings) {}

    void read() {
        const Json project = parse();
        if (!project.is_object()) throw InputError(file_.name, 1, "not a KiCad project: it does not start with '{'");
        const Json& design = member(member(project, "board"), "design_settings");
        const Json& nets = member(project, "net_settings");
        if (member(design, "rules").empty() && member(nets, "classes").empty())
            warn("the project has no rules in it, so KiCad's default rules hold");
        read_minimums(member(design, "rules"));
        read_severities(design);
        read_listed_sizes(design, member(nets, "classes"));
        for (const Json& profile : member(member(project, "tuning_profiles"), "tuning_profiles_impedance_geometric"))
            read_profile(profile);
        for (const auto& entry : member(project, "text_variables").items())
            if (entry.value().is_string()) settings_.variables[entry.key()] = entry.value().get<std::string>();
        const Json& part_classes = member(project, "component_class_settings");
        settings_.assigns_part_classes = !member(part_classes, "assignments").empty() ||
                                         member(member(part_classes, "sheet_component_classes"), "enabled") == true;
        if (member(nets, "classes").size() > most_classes)
            throw InputError(file_.name, fmt::format("more than {} net classes", most_classes));
        if (member(nets, "netclass_patterns").size() > most_patterns)
            throw InputError(file_.name, fmt::format("more than {} patterns for net classes", most_patterns));
        for (const Json& entry : member(nets, "classes")) read_class(entry);
        for (const auto& entry : member(nets, "netclass_assignments").items())
            for (const Json& name : entry.value()) settings_.class_of_net.emplace(entry.key(), text(name, "class"));
        for (const Json& entry : member(nets, "netclass_patterns"))
            settings_.class_of_pattern.emplace_back(text(member(entry, "pattern"), "pattern"),
                                                    text(member(entry, "netclass"), "class"));
        std::set<std::string> unknown;
        for (const auto& [pattern, name] : settings_.class_of_pattern)
            if (name != settings_.default_class.name && !settings_.classes.contains(name) &&
                unknown.insert(name).second)
                warn(fmt::format("the pattern {} names the class {}, which the project does not have",
                                 in_quotes(pattern), in_quotes(name)));
    }

private:
    void warn(std::string_view cause) { warnings_.push_back(fmt::format("{}: {}", file_.name, cause)); }

    void refuse_deep_nesting(std::string_view plain) const {
        int depth = 0;
        bool in_string = false;
        for (std::size_t k = 0; k < plain.size(); ++k) {
            const char c = plain[k];
            if (c == '\\') ++k;
            in_string = c != '\n' && in_string != (c == '"');
            if (in_string) continue;
            if (c == ']' || c == '}') --depth;
            if ((c == '[' || c == '{') && ++depth > most_depth)
                throw InputError(file_.name, line_at(plain, k),
                                 fmt::format("values are nested more than {} deep", most_depth));
        }
    }

    Json parse() const {
        if (file_.text.size() > most_project_bytes)
            throw InputError(file_.name,
                             fmt::format("larger than the limit of {} MiB for a project", most_project_bytes >> 20U));
        const std::optional<std::string> recoded = recode_as_plain_text(file_.text, file_.name);
        const std::string& plain = recoded ? *recoded : file_.text;
        refuse_deep_nesting(plain);
        try {
            return Json::parse(plain, nullptr, true, true);
        } catch (const Json::parse_error& error) {
            throw InputError(file_.name, line_at(plain, std::min(error.byte, plain.size()) - (error.byte > 0 ? 1 : 0)),
                             error.byte > plain.size() ? "the project file is cut off" : "the project is not JSON");
        } catch (const Json::out_of_range&) {
            throw InputError(file_.name, "a number is out of range");
        }
    }

    static const Json& member(const Json& object, const char* key) {
        static const Json none;
        const auto found = object.find(key);
        return found == object.end() ? none : *found;
    }

    std::string text(const Json& value, std::string_view what) const {
        if (!value.is_string()) throw InputError(file_.name, fmt::format("the name of a {} is not a text", what));
        return value.get<std::string>();
    }

    std::optional<Nanometres> size(const Json& object, const char* key) const {
        const Json& value = member(object, key);
        if (value.is_null()) return std::nullopt;
        if (!value.is_number() || std::abs(value.get<double>()) * millimetre > longest_length)
            throw InputError(file_.name, fmt::format("{} is not a length in millimetres", in_quotes(key)));
        // KiCad marks a value that an old board did not have as negative.
        if (value.get<double>() < 0) return std::nullopt;
        return std::llround(value.get<double>() * millimetre);
    }

    void read_minimums(const Json& rules) {
        const auto take = [&](const char* key, Nanometres& value) { value = size(rules, key).value_or(value); };
        take("min_track_width", settings_.minimums.width);
        take("min_via_diameter", settings_.minimums.via_diameter);
        take("min_through_hole_diameter", settings_.minimums.via_drill);
        take("min_via_annular_width", settings_.minimums.via_ring);
        take("min_clearance", book_.least_clearance);
        take("min_copper_edge_clearance", book_.edge_clearance);
        take("min_hole_clearance", settings_.hole_clearance);
        take("min_hole_to_hole", settings_.hole_spacing);
        take("min_microvia_diameter", settings_.least_micro_diameter);
        take("min_microvia_drill", book_.least_micro_drill);
        take("min_connection", book_.least_connection);
        take("solder_mask_to_copper_clearance", book_.mask.to_copper);
        take("max_error", book_.chord_error);
        book_.chord_error = std::clamp<Nanometres>(book_.chord_error, 100, millimetre);
        if (const Json& spokes = member(rules, "min_resolved_spokes"); spokes.is_number())
            book_.least_spokes = static_cast<int>(std::clamp(spokes.get<double>(), 0.0, 99.0));
        settings_.allowed_vias = {.blind = member(rules, "allow_blind_buried_vias") == true,
                                  .micro = member(rules, "allow_microvias") == true};
        settings_.counts_via_height = member(rules, "use_height_for_length_calcs") != false;
    }

    void read_listed_sizes(const Json& design, const Json& classes) {
        for (const Json& width : member(design, "track_widths"))
            if (const auto listed = size({{"track_widths", width}}, "track_widths"); listed > 0)
                book_.listed_widths.push_back(*listed);
        for (const Json& via : member(design, "via_dimensions"))
            if (const auto diameter = size(via, "diameter"), drill = size(via, "drill"); diameter > 0 && drill > 0)
                book_.listed_vias.push_back({*diameter, *drill});
        for (const Json& entry : classes)
            if (member(entry, "name") == settings_.default_class.name)
                book_.micro_via = {size(entry, "microvia_diameter").value_or(book_.micro_via.diameter),
                                   size(entry, "microvia_drill").value_or(book_.micro_via.drill)};
    }

    void read_severities(const Json& design) {
        const Json& severities = member(design, "rule_severities");
        for (const auto& entry : severities.items()) {
            const Severity severity = entry.value() == "ignore"    ? Severity::ignore
                                      : entry.value() == "warning" ? Severity::warning
                                                                   : Severity::error;
            book_.severities[entry.key()] = severity;
            if (entry.key() == "hole_near_hole" && !severities.contains("hole_to_hole"))
                book_.severities["hole_to_hole"] = severity;
        }
        for (const Json& entry : member(design, "drc_exclusions")) {
            const Json& marker = entry.is_array() && !entry.empty() ? entry[0] : entry;
            if (!marker.is_string()) continue;
            std::string fields = marker.get<std::string>();
            std::ranges::replace(fields, '|', ' ');
            Exclusion exclusion;
            std::int32_t x = 0;
            std::int32_t y = 0;
            if (!(std::istringstream(fields) >> exclusion.check >> x >> y >> exclusion.first_id >> exclusion.second_id))
                continue;
            exclusion.at = {x, -Nanometres{y}};
            book_.exclusions.push_back(std::move(exclusion));
        }
    }

    /// Its sizes are in nanometres.
    void read_profile(const Json& entry) {
        const auto whole = [](const Json& value) {
            return value.is_number() ? std::llround(std::clamp<double>(value.get<double>(), 0, longest_length)) : 0;
        };
        TuningProfile& profile = settings_.tuning_profiles[text(member(entry, "profile_name"), "tuning profile")];
        profile.is_for_pairs = member(entry, "type") == 1;
        for (const Json& layer : member(entry, "layer_entries"))
            if (whole(member(layer, "width")) > 0)
                profile.layers.emplace_back(text(member(layer, "signal_layer"), "layer"), whole(member(layer, "width")),
                                            whole(member(layer, "diff_pair_gap")));
    }

    void read_class(const Json& entry) {
        const std::string name = text(member(entry, "name"), "class");
        if (name.size() > most_name_bytes)
            throw InputError(file_.name, fmt::format("the name {} is longer than the limit of {} bytes",
                                                     in_quotes(name), most_name_bytes));
        const Json& priority = member(entry, "priority");
        unsigned other_sizes = 0;
        for (const char* key : {"microvia_drill", "diff_pair_via_gap", "wire_width", "bus_width"})
            other_sizes = other_sizes << 1U | (member(entry, key).is_number() ? 1U : 0U);
        const Json& profile = member(entry, "tuning_profile");
        // A project without priorities is ranked by its list.
        settings_.define(
            {name, priority.is_number_integer() ? priority.get<int>() : static_cast<int>(settings_.classes.size()),
             size(entry, "clearance"), size(entry, "track_width"), size(entry, "via_diameter"),
             size(entry, "via_drill"), size(entry, "diff_pair_gap"), size(entry, "diff_pair_width"),
             size(entry, "microvia_diameter"), other_sizes, profile.is_string() ? profile.get<std::string>() : ""});
        for (const Json& member_name : member(entry, "nets")) {
            const std::string net = text(member_name, "net");
            settings_.class_of_net.emplace(net, name);
            if (may_be_bus(net)) settings_.class_of_bus.emplace_back(net, name);
        }
        if (settings_.class_of_bus.size() > most_patterns)
            throw InputError(file_.name, fmt::format("more than {} buses in net classes", most_patterns));
    }

    const TextFile& file_;
    Settings& settings_;
    RuleBook& book_;
    std::vector<std::string>& warnings_;
};

}  // namespace

void read_project(const TextFile& project, Settings& settings, RuleBook& book, std::vector<std::string>& warnings) {
    ProjectReader(project, settings, book, warnings).read();
}

}  // namespace weft::pcb::kicad

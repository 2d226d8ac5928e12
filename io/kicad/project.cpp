#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "io/error.h"
#include "io/kicad/buses.h"
#include "io/kicad/settings.h"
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
    ProjectReader(const TextFile& file, Settings& settings) : file_(file), settings_(settings) {}

    void read() {
        const Json project = parse();
        if (!project.is_object()) throw InputError(file_.name, 1, "not a KiCad project: it does not start with '{'");
        read_minimums(member(member(member(project, "board"), "design_settings"), "rules"));
        const Json& nets = member(project, "net_settings");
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
    }

private:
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
        take("min_clearance", settings_.least_clearance);
        take("min_copper_edge_clearance", settings_.edge_clearance);
        take("min_hole_clearance", settings_.hole_clearance);
        take("min_hole_to_hole", settings_.hole_spacing);
    }

    void read_class(const Json& entry) {
        const std::string name = text(member(entry, "name"), "class");
        if (name.size() > most_name_bytes)
            throw InputError(file_.name, fmt::format("the name {} is longer than the limit of {} bytes",
                                                     in_quotes(name), most_name_bytes));
        const Json& priority = member(entry, "priority");
        settings_.define({name, priority.is_number_integer() ? std::optional(priority.get<int>()) : std::nullopt,
                          size(entry, "clearance"), size(entry, "track_width"), size(entry, "via_diameter"),
                          size(entry, "via_drill"), size(entry, "diff_pair_gap"), size(entry, "diff_pair_width")});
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
};

}  // namespace

void read_project(const TextFile& project, Settings& settings) { ProjectReader(project, settings).read(); }

}  // namespace weft::pcb::kicad

#include <fmt/core.h>

#include "geom/polygons.h"
#include "io/error.h"
#include "io/package/description.h"
#include "io/package/toml_table.h"
#include "io/text/nearest_name.h"

namespace weft::package {
namespace {

using Keys = std::vector<std::string_view>;

constexpr int first_cut_number = 101;
constexpr std::size_t most_regions = 64;
constexpr std::size_t most_classes = 64;
/// Finer ones would drown in the rounding to nanometres.
constexpr Nanometres least_rule_size = 100;

Keys with_sizes(Keys keys) {
    keys.insert(keys.end(), size_names.begin(), size_names.end());
    return keys;
}

class DescriptionReader {
public:
    DescriptionReader(const toml::table& root, const std::string& file)
        : root_(
              root, file, micrometre,
              Keys{"package", "layer", "via", "die", "balls", "class", "rule", "pair", "match", "assign", "keepout"}) {}

    Description read() && {
        read_package();
        for (const TomlTable& table : root_.tables("layer", with_sizes({"name", "plane", "direction", "gds"})))
            read_layer(table);
        if (all_.layers.empty()) all_.source.fail("the stack-up has no [[layer]]");
        for (const TomlTable& table : root_.tables("via", Keys{"layers", "size", "drill", "stacks", "cut", "gds"}))
            read_via(table);
        Keys keys{"name", "part", "pins", "lef", "unit", "at", "turn", "flip", "layer", "size", "pad", "via_in_pad"};
        for (const TomlTable& table : root_.tables("die", keys)) read_part(table, false);
        keys.insert(keys.end(), {"grid", "pitch"});
        for (const TomlTable& table : root_.tables("balls", keys)) read_part(table, true);
        if (all_.parts.empty()) all_.source.fail("there is no [[die]] and no [balls]");
        for (const TomlTable& table : root_.tables("class", with_sizes({"name", "nets", "layers"}))) read_class(table);
        for (const TomlTable& table : root_.tables("rule", with_sizes({"layers", "region", "class"}))) read_rule(table);
        for (const TomlTable& table : root_.tables("pair", Keys{"nets", "gap", "skew"}))
            all_.pairs.push_back({names_in(table, "nets"), table.size("gap"), table.size("skew")});
        for (const TomlTable& table : root_.tables("match", Keys{"nets", "tolerance"}))
            all_.matches.push_back({names_in(table, "nets"), {}, needed_size(table, "tolerance")});
        for (const TomlTable& table : root_.tables("assign", Keys{"nets", "pins"}))
            all_.choices.push_back({names_in(table, "nets"), names_in(table, "pins")});
        for (const TomlTable& table : root_.tables("keepout", Keys{"layers", "region", "vias_only"}))
            read_keepout(table);
        return std::move(all_);
    }

private:
    static double unit_in(const TomlTable& table) {
        if (!table.has("unit")) return table.unit;
        const std::optional<double> unit = unit_named(table.text("unit"));
        if (!unit)
            table.source("unit").fail(fmt::format("expected {}, found {}", unit_names, in_quotes(table.text("unit"))));
        return *unit;
    }

    static Nanometres needed_size(const TomlTable& table, std::string_view key) {
        table.at(key);
        return *table.size(key);
    }

    static Names names_in(const TomlTable& table, std::string_view key) {
        table.at(key);
        return {table.source(key), table.texts(key)};
    }

    static Sizes sizes_in(const TomlTable& table) {
        Sizes sizes;
        for (std::size_t k = 0; k < size_count; ++k)
            if (sizes[k] = table.size(size_names[k]); sizes[k] && *sizes[k] < least_rule_size)
                table.source(size_names[k]).fail(fmt::format("'{}' is below the limit of 0.1 um", size_names[k]));
        return sizes;
    }

    /// Two corners of a rectangle, or all of a polygon.
    static Figure area_in(const TomlTable& table, std::string_view key, bool is_rectangle = false) {
        const std::vector<Nanometres> values = table.lengths(table.at(key), key);
        std::vector<Vec> corners;
        for (std::size_t k = 0; k + 1 < values.size(); k += 2) corners.push_back({values[k], values[k + 1]});
        if (values.size() % 2 != 0 || corners.size() < 2 || (is_rectangle && corners.size() > 2))
            table.source(key).fail(fmt::format("expected [left, bottom, right, top]{} for '{}'",
                                               is_rectangle ? "" : " or a list of corners", key));
        Figure area = corners.size() > 2 ? Figure{{corners}, true, 0}
                                         : rectangle(Box{corners[0], corners[0]}.including(corners[1]));
        if (pcb::area_of(area.rings[0]) == 0) table.source(key).fail(fmt::format("the {} has no area", key));
        return area;
    }

    static GdsLayer gds_in(const TomlTable& table, GdsLayer usual) {
        if (!table.has("gds")) return usual;
        std::vector<double> numbers = table.numbers(table.at("gds"), "gds");
        const auto is_bad = [](double number) { return number < 0 || number > 32767 || number != std::floor(number); };
        if (numbers.empty() || numbers.size() > 2 || std::ranges::any_of(numbers, is_bad))
            table.source("gds").fail("expected a layer, or a layer and a data type, from 0 to 32767");
        numbers.resize(2);
        return {static_cast<int>(numbers[0]), static_cast<int>(numbers[1])};
    }

    int layer_named(const std::string& name, const Source& source) const {
        std::vector<std::string> names;
        for (const StackLayer& layer : all_.layers) names.push_back(layer.name);
        const auto found = std::ranges::find(names, name);
        if (found == names.end()) source.fail("there is no layer " + in_quotes(name) + hint_at_nearest(name, names));
        return static_cast<int>(found - names.begin());
    }

    pcb::LayerSet layers_in(const TomlTable& table) const {
        pcb::LayerSet layers =
            table.has("layers") ? 0 : pcb::layers_between(0, static_cast<int>(all_.layers.size()) - 1);
        for (const std::string& name : table.texts("layers"))
            layers |= pcb::only_layer(layer_named(name, table.source("layers")));
        if (layers == 0) table.source("layers").fail("'layers' names none");
        return layers;
    }

    void read_package() {
        root_.at("package");
        std::vector<TomlTable> tables =
            root_.tables("package", with_sizes({"name", "unit", "outline", "edge", "grid", "angles"}));
        if (tables.size() != 1) root_.source("package").fail("expected one table [package]");
        TomlTable& table = tables[0];
        all_.source = table.source();
        root_.unit = table.unit = unit_in(table);
        if (table.has("name")) all_.name = table.text("name");
        if (table.has("outline")) all_.outline = area_in(table, "outline");
        if (table.has("angles")) all_.angles = static_cast<pcb::Angles>(table.choice("angles", {"90", "45", "any"}));
        all_.edge = table.size("edge");
        all_.grid = table.size("grid").value_or(1);
        for (const Size needed : {line, space}) table.at(size_names[needed]);
        all_.rules.push_back({sizes_in(table)});
    }

    void read_layer(const TomlTable& table) {
        const std::string name = table.text("name");
        if (std::ranges::count(all_.layers, name, &StackLayer::name) > 0)
            table.source("name").fail(fmt::format("the layer {} is listed twice", in_quotes(name)));
        if (all_.layers.size() == pcb::most_layers)
            table.source().fail(fmt::format("more than the limit of {} layers", pcb::most_layers));
        all_.rules.push_back({sizes_in(table), pcb::only_layer(static_cast<int>(all_.layers.size()))});
        StackLayer& layer = all_.add_layer(table.source(), name);
        if (table.has("plane")) layer.plane = table.text("plane");
        if (table.has("direction"))
            layer.direction =
                static_cast<pcb::Direction>(1 + table.choice("direction", {"horizontal", "vertical", "any"}));
        layer.gds = gds_in(table, layer.gds);
    }

    /// Without layers, it stands for one between each two neighbours.
    void read_via(const TomlTable& table) {
        const pcb::LayerSet layers = layers_in(table);
        if (table.has("layers") ? std::popcount(layers) != 2 : std::has_single_bit(layers))
            table.source("layers").fail("a via needs two layers to join");
        ViaKind via{table.source(), std::countr_zero(layers), static_cast<int>(std::bit_width(layers)) - 1,
                    needed_size(table, "size")};
        via.drill = table.size("drill").value_or(via.size / 2);
        via.stacks = table.flag("stacks", true);
        if (via.drill > via.size) table.source("drill").fail("the drill is wider than the via");
        if ((table.has("cut") || table.has("gds")) && via.bottom != via.top + 1)
            table.source().fail("'cut' and 'gds' are for a via between two neighbouring layers");
        CutLayer& cut = all_.cuts[via.top];
        cut.gds = gds_in(table, cut.gds);
        if (table.has("cut")) cut = {table.text("cut"), cut.gds, true};
        if (table.has("layers")) return all_.vias.push_back(via);
        for (const int last = via.bottom; via.top < last; ++via.top) {
            via.bottom = via.top + 1;
            all_.vias.push_back(via);
        }
    }

    static Figure pad_in(const TomlTable& table, const toml::node& node) {
        const Vec size = table.extent(node, "pad");
        return node.is_array() ? rectangle(size) : Figure::disc({}, (size.x + 1) / 2);
    }

    void read_part(const TomlTable& table, bool has_balls) {
        Part part{
            .source = table.source(), .libraries = table.texts("lef"), .unit = unit_in(table), .has_balls = has_balls};
        if (table.has("name")) part.name = part.listed_as = table.text("name");
        if (table.has("part")) part.listed_as = table.text("part");
        if (table.has("pins") || !table.has("grid")) part.list = table.text("pins");
        if (table.has("at")) {
            const std::vector<Nanometres> at = table.lengths(table.at("at"), "at");
            if (at.size() != 2) table.source("at").fail("expected [x, y] for 'at'");
            part.at = {at[0], at[1]};
        }
        if (table.has("turn")) part.degrees = table.number("turn");
        part.is_flipped = table.flag("flip", false);
        part.takes_vias = table.flag("via_in_pad", true);
        if (table.has("layer")) part.layer = layer_named(table.text("layer"), table.source("layer"));
        if (table.has("size")) part.size = table.extent(table.at("size"), "size");
        if (const toml::node* pad = table.find("pad"); pad != nullptr && pad->is_table())
            for (const auto& [name, value] : *pad->as_table())
                part.pads[std::string(name.str())] = pad_in(table, value);
        else if (pad != nullptr)
            part.pads[""] = pad_in(table, *pad);
        if (table.has("grid") || table.has("pitch")) {
            const std::vector<double> counts = table.numbers(table.at("grid"), "grid");
            const auto is_bad = [](double count) { return count < 1 || count > 700 || count != std::floor(count); };
            if (counts.size() != 2 || std::ranges::any_of(counts, is_bad))
                table.source("grid").fail("expected [columns, rows], each from 1 to 700");
            part.grid = {std::llround(counts[0]), std::llround(counts[1])};
            part.pitch = table.extent(table.at("pitch"), "pitch");
        }
        all_.parts.push_back(std::move(part));
    }

    void read_class(const TomlTable& table) {
        const std::string name = table.text("name");
        if (name == "default" || std::ranges::count(all_.classes, name, &NetClass::name) > 0)
            table.source("name").fail(fmt::format("there is a class {} already", in_quotes(name)));
        if (all_.classes.size() == most_classes)
            table.source().fail(fmt::format("more than the limit of {} classes", most_classes));
        all_.rules.push_back({.sizes = sizes_in(table), .net_class = all_.classes.size()});
        all_.classes.push_back({name, names_in(table, "nets"), layers_in(table)});
    }

    void read_rule(const TomlTable& table) {
        Rule rule{sizes_in(table), layers_in(table)};
        if (table.has("region")) rule.region = area_in(table, "region", true).box();
        if (rule.region && ++regions_ > most_regions)
            table.source().fail(fmt::format("more than the limit of {} regions", most_regions));
        if (rule.region && rule.sizes[pair_gap])
            table.source("gap").fail("a pair has one gap on each layer, in all regions");
        if (!table.has("class")) return all_.rules.push_back(rule);
        for (const std::string& name : table.texts("class")) {
            rule.net_class = std::ranges::find(all_.classes, name, &NetClass::name) - all_.classes.begin();
            if (rule.net_class == all_.classes.size())
                table.source("class").fail("there is no class " + in_quotes(name));
            all_.rules.push_back(rule);
        }
    }

    void read_keepout(const TomlTable& table) {
        const bool bars_all = !table.flag("vias_only", false);
        pcb::for_each_layer(layers_in(table), [&](int layer) {
            all_.keepouts.push_back({{layer, area_in(table, "region")}, bars_all, true, bars_all});
        });
    }

    TomlTable root_;
    Description all_;
    std::size_t regions_ = 0;
};

}  // namespace

StackLayer& Description::add_layer(const Source& where, std::string layer_name) {
    const int number = static_cast<int>(layers.size());
    if (number > 0) cuts.push_back({layers.back().name + "_" + layer_name, {first_cut_number + number - 1, 0}});
    return layers.emplace_back(StackLayer{.source = where, .name = std::move(layer_name), .gds = {number + 1, 0}});
}

Description read_description(const TextFile& file) {
    const toml::table root = parse_toml(plain_text_of(file), file.name);
    return DescriptionReader(root, file.name).read();
}

}  // namespace weft::package

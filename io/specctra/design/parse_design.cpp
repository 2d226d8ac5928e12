#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "io/error.h"
#include "io/specctra/design/sections.h"

namespace weft::pcb {
namespace specctra {
namespace {

/// What the format prescribes for a file that states none.
constexpr std::int64_t default_steps_per_inch = 2'540'000;
/// Where a step is not a whole number of nanometres, this many may be taken as one to make it so.
constexpr std::int64_t most_steps_joined = 10;

void read_header(const Source& source, Design& design) {
    const Node& root = source.root();
    Dialect& dialect = design.dialect;
    if (!root.words.empty() && !root.words[0].text.empty()) dialect.name = root.words[0].spelling;
    dialect.quote = source.quote();
    const Node& stated = root.one("resolution");
    const Resolution resolution = stated ? read_resolution(source, stated) : Resolution{"inch", default_steps_per_inch};
    dialect.unit = resolution.unit;
    const std::int64_t steps = dialect.steps_per_unit = resolution.steps_per_unit;
    const Nanometres unit = *unit_length(dialect.unit);
    const std::int64_t common = std::gcd(unit, steps);
    design.board.resolution =
        steps / common <= most_steps_joined ? unit / common : std::max<Nanometres>(unit / steps, 1);
}

void read_layers(const Source& source, const Node& structure, Design& design) {
    for (const Node* layer : structure.all("layer")) {
        const Word& name = source.word(*layer, 0, "name");
        if (design.board.layers.size() == most_layers)
            source.fail(*layer, fmt::format("more than {} layers", most_layers));
        if (!design.dialect.layer_spellings.emplace(name.text, name.spelling).second)
            source.fail(*layer, fmt::format("layer {} is declared twice", in_quotes(name.text)));
        design.board.layers.push_back({std::string(name.text), layer->setting("type") == "power"});
    }
    if (design.board.layers.empty()) source.fail(structure, "the design has no layers");
}

void read_padstacks(Reading& reading, const Node& library) {
    const Shapes shapes = reading.shapes.within(library);
    std::vector<Padstack>& stacks = reading.design.board.padstacks;
    for (const Node* node : library.all("padstack")) {
        Padstack stack = shapes.padstack(*node);
        reading.design.dialect.padstack_spellings[stack.name] = node->words[0].spelling;
        const auto [entry, is_new] = reading.padstacks.emplace(node->words[0].text, stacks.size());
        if (is_new) {
            stacks.push_back(std::move(stack));
        } else if (stacks[entry->second] != stack) {
            reading.source.warn(*node,
                                fmt::format("padstack {} is defined again; the last holds", in_quotes(stack.name)));
            stacks[entry->second] = std::move(stack);
        }
    }
}

void connect_pins(Reading& reading, const Node& list, NetId net) {
    Board& board = reading.design.board;
    for (const Word& word : list.words) {
        const auto pin = reading.pins.find(std::string(word.text));
        if (pin == reading.pins.end()) reading.source.fail(list, "unknown pin " + in_quotes(word.text));
        if (pin->second.empty())
            reading.source.warn(list, fmt::format("pin {} has no copper on the board", in_quotes(word.text)));
        for (const std::uint32_t position : pin->second) {
            Pad& pad = board.pads[position];
            if (pad.net != no_net && pad.net != net)
                reading.source.warn(list,
                                    fmt::format("pin {} is in net {} too; the last net holds", in_quotes(word.text),
                                                in_quotes(board.nets[index(pad.net)].name)));
            pad.net = net;
        }
    }
}

void read_nets(Reading& reading, const Node& network) {
    for (const Node* node : network.all("net")) {
        if (node->words.empty()) continue;
        const NetId net = reading.net(node->words[0]);
        for (const Node& list : node->children)
            if (list.is("pins", "order", "fromto")) connect_pins(reading, list, net);
    }
}

/// The file gives only a plane's outline. It is taken to be filled by the sizes of its class, with thermal spokes.
void assume_fillings(Board& board) {
    for (Plane& plane : board.planes) {
        const Nanometres width = board.width(plane.net, plane.area.layer);
        const Nanometres gap = board.clearance(plane.net, Copper::wire, plane.net, Copper::wire, plane.area.layer);
        plane.filling = {
            .clearance = gap, .least_width = width / 2, .thermal_gap = gap, .spoke_width = width, .is_assumed = true};
    }
}

/// Nor does it give holes. A pin on several layers has one through the board, which is no larger than its least land.
void assume_holes(Board& board) {
    const auto size = [](const LayerFigure& land) {
        const Box box = land.figure.box();
        return box.high.x - box.low.x + box.high.y - box.low.y;
    };
    for (const Pad& pad : board.pads)
        for_each_layer(pad.kind == Copper::pin ? board.all_layers() & ~layers_of(pad.figures) : 0, [&](int layer) {
            board.graphics.push_back({.copper = {layer, std::ranges::min(pad.figures, {}, size).figure},
                                      .is_stand_in = true,
                                      .name = "the hole of pad " + pad.name});
        });
}

void add_planes(Board& board, const Shapes& shapes, const Node& node, NetId net) {
    for (LayerFigure& area : shapes.figures(node)) board.planes.push_back({net, std::move(area)});
}

void read_wiring(Reading& reading, const Node& section) {
    const Shapes shapes = reading.shapes.within(section);
    Board& board = reading.design.board;
    for (const Node& item : section.children) {
        if (!item.is("wire", "via")) continue;
        const Node& named = item.one("net");
        const NetId net = named.words.empty() ? no_net : reading.net(named.words[0]);
        if (item.is("via") || is_track(shapes, item)) {
            read_copper(shapes, item, net, reading.padstacks, board.padstacks, board.wiring);
            continue;
        }
        const std::size_t first = board.planes.size();
        add_planes(board, shapes, item, net);
        if (item.setting("type") == "fix" || item.setting("type") == "protect")
            reading.source.warn(item,
                                "a locked area of copper counts as a pour, which wires of other nets may cross; "
                                "draw a keep-out over one that is solid");
        if (item.setting("type") == "fix") continue;
        for (std::size_t k = first; k < board.planes.size(); ++k) reading.design.dialect.wired_planes.push_back(k);
    }
}

/// A parenthesis in the wrong place would otherwise hide a whole section without a word.
void refuse_nested_sections(const Source& source, const Node& parent) {
    for (const Node& child : parent.children) {
        if (&parent != &source.root() && child.is("structure", "placement", "library", "network", "wiring"))
            source.fail(child, fmt::format("unbalanced parentheses: {} lies inside {} of line {}", in_quotes(child.tag),
                                           in_quotes(parent.tag), parent.line));
        refuse_nested_sections(source, child);
    }
}

/// Tools differ on whether a section's own resolution gives the unit of its numbers.
void refuse_doubtful_units(const Shapes& file) {
    const Source& source = file.source();
    for (const Node& section : source.root().children) {
        const Node& stated = section.one("resolution");
        if (stated && !section.one("unit") &&
            static_cast<double>(*unit_length(read_resolution(source, stated).unit)) != file.unit())
            source.fail(stated, fmt::format("the resolution of {} is in another unit than the file; give the section "
                                            "a 'unit' too",
                                            in_quotes(section.tag)));
    }
}

Design read_design(Source& source) {
    const Node& root = source.root();
    refuse_nested_sections(source, root);
    const std::vector<const Node*> structures = root.all("structure");
    if (structures.empty()) source.fail(root, "the design has no 'structure'");
    if (structures.size() > 1) source.fail(*structures[1], "the design has a second 'structure'");
    const Node& structure = *structures[0];
    for (const Node& section : root.children)
        if (!section.is("parser", "resolution", "unit", "structure", "placement", "library", "part_library", "network",
                        "wiring"))
            source.warn(section, fmt::format("the section {} is ignored", in_quotes(section.tag)));

    Design design;
    Board& board = design.board;
    read_header(source, design);
    board.shows_y_negated = root.one("parser").setting("host_cad").starts_with("kicad");
    read_layers(source, structure, design);
    const auto unit = static_cast<double>(*unit_length(design.dialect.unit));
    Reading reading{source, design, Shapes(source, board.layers, unit).within(root), {}, {}, {}};
    refuse_doubtful_units(reading.shapes);
    const Shapes shapes = reading.shapes.within(structure);
    board.area = read_outline(shapes, structure);
    board.keepouts = read_keepouts(shapes, structure);
    board.via_at_smd = structure.one("control").setting("via_at_smd") == "on";
    for (const Node* library : root.all("library")) read_padstacks(reading, *library);
    read_parts(reading);
    for (const Node* network : root.all("network")) read_nets(reading, *network);
    for (const Node* plane : structure.all("plane"))
        add_planes(board, shapes, *plane, reading.net(source.word(*plane, 0, "net")));
    for (const Node* wiring : root.all("wiring")) read_wiring(reading, *wiring);
    read_rules(reading);
    board.find_scale();
    assume_fillings(board);
    assume_holes(board);
    design.warnings = source.warnings();
    return design;
}

}  // namespace

NetId Reading::net(const Word& name) {
    if (name.text.empty()) return no_net;
    const auto [entry, is_new] = nets.emplace(name.text, design.board.nets.size());
    if (is_new) {
        design.board.nets.push_back({std::string(name.text)});
        design.dialect.net_spellings.emplace(name.text, name.spelling);
    }
    return NetId{entry->second};
}

}  // namespace specctra

Design parse_design(std::string_view text, std::string_view file_name) {
    specctra::Source source(text, file_name, "pcb", '"');
    return specctra::read_design(source);
}

}  // namespace weft::pcb

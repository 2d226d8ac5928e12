#include <algorithm>
#include <unordered_map>

#include "io/error.h"
#include "io/kicad/items.h"
#include "io/kicad/kicad.h"
#include "io/kicad/settings.h"

namespace weft::pcb {
namespace kicad {
namespace {

class BoardReader {
public:
    BoardReader(Source& source, Design& design) : reading_(source, design), board_(design.board) {}

    void read(const TextFile& project) {
        read_items({reading_.source.root()});
        board_.loose_edges = read_outline(reading_, edges_);
        barriers_.insert(barriers_.end(), board_.loose_edges.begin(), board_.loose_edges.end());
        const Settings settings = read_settings(reading_, project, edge_width_);
        apply_settings(settings, board_);
        for (const Line& line : barriers_)
            for_each_layer(reading_.all_layers(), [&](int) { reading_.source.count_shape({}, line.size()); });
        for (const Line& line : barriers_)
            for_each_layer(reading_.all_layers(), [&](int layer) {
                board_.keepouts.push_back({{layer, {{line}, false, settings.edge_clearance}}});
            });
    }

private:
    void read_items(const Owner& owner) {
        const bool is_board = &owner.node == &reading_.source.root();
        for (const Node& item : owner.node.children) {
            if (item.is("footprint", "module", "segment", "arc", "via") && !is_board)
                reading_.source.fail(item, "unbalanced parentheses: " + in_quotes(item.tag) + " lies in a footprint");
            if (item.is("footprint", "module"))
                read_items(owner_of(reading_, item));
            else if (item.is("segment", "arc", "via"))
                read_wiring(reading_, item);
            else if (item.is("pad"))
                read_pad(reading_, item, owner);
            else if (item.is("zone"))
                read_zone(reading_, item);  // in the board's coordinates, even within a footprint
            else
                read_graphic(item, owner);
        }
    }

    void read_graphic(const Node& item, const Owner& owner) {
        const std::string_view layer_name = first_word(item.one("layer"));
        const bool is_edge = layer_name == "Edge.Cuts";
        const LayerSet layers = reading_.layers_of(item);
        if (layers == 0 && !is_edge && layer_name != "Margin") return;
        std::optional<Drawing> drawing = read_drawing(reading_, item);
        if (!drawing) {
            if (layers == 0) return;
            for (const Figure& figure : cover_annotation(reading_, item, owner)) add_copper(item, layers, figure, true);
            for (const Figure& frame : frame_text(reading_, item, owner))
                for_each_layer(layers, [&](int layer) {
                    reading_.source.count(item, frame);
                    reading_.board.pour_obstacles.push_back({layer, frame});
                });
            return;
        }
        for (Vec& at : drawing->line) at = owner.place(at);
        if (layers != 0) {
            add_copper(item, layers, drawing->figure(), false);
        } else if (is_edge) {
            edge_width_ = std::max(edge_width_, drawing->width);
            edges_.push_back({std::move(drawing->line), &item});
        } else {
            barriers_.push_back(std::move(drawing->line));
        }
    }

    /// A drawing with a net must be connected, like a pad.
    void add_copper(const Node& item, LayerSet layers, const Figure& figure, bool is_stand_in) {
        for_each_layer(layers, [&](int) { reading_.source.count(item, figure); });
        const NetId net = reading_.net_of(item);
        for_each_layer(layers, [&](int layer) {
            if (net == no_net) return board_.graphics.push_back({{layer, figure}, is_stand_in});
            Pad pad{"drawing", net, Copper::smd, figure.rings[0][0], {{layer, figure}}, specctra::narrow_side(figure)};
            pad.contact = PourContact::solid;
            board_.pads.push_back(std::move(pad));
        });
    }

    Reading reading_;
    Board& board_;
    std::vector<Edge> edges_;
    Nanometres edge_width_ = 0;
    std::vector<Line> barriers_;  ///< lines that copper must avoid as it does the edge
};

}  // namespace
}  // namespace kicad

bool is_kicad_board(std::string_view text) { return specctra::opening_keyword(text) == "kicad_pcb"; }

Design parse_kicad_board(std::string_view text, std::string_view file_name, const KicadProject& project) {
    if (!is_kicad_board(text)) throw InputError(file_name, 1, "not a KiCad board: it does not start with '(kicad_pcb'");
    if (text.substr(0, 16).find('\0') != std::string_view::npos)
        throw InputError(file_name, 1, "KiCad reads only UTF-8, and this board is saved in a wider encoding");
    specctra::Source source(text, file_name);
    Design design;
    kicad::BoardReader(source, design).read(project.settings);
    design.dialect.kicad_end = source.root().end;
    design.warnings = source.warnings();
    for (std::string& warning : kicad::custom_rule_warnings(project.custom_rules))
        design.warnings.push_back(std::move(warning));
    return design;
}

Wiring parse_kicad_wiring(std::string_view text, std::string_view file_name, Design& design) {
    Board routed = parse_kicad_board(text, file_name).board;
    Board& board = design.board;
    const auto pads_of = [](const Board& each) {
        std::vector<std::pair<Vec, std::string_view>> all;
        all.reserve(each.pads.size());
        for (const Pad& pad : each.pads)
            all.emplace_back(pad.at, pad.net == no_net ? std::string_view() : each.nets[index(pad.net)].name);
        std::sort(all.begin(), all.end());
        return all;
    };
    if (routed.layers.size() != board.layers.size() || pads_of(routed) != pads_of(board))
        throw InputError(file_name,
                         "this is another board: its layers, its pads or their nets are not those of the design");

    std::unordered_map<std::string_view, NetId> nets;
    for (std::uint32_t k = 0; k < board.nets.size(); ++k) nets.emplace(board.nets[k].name, NetId{k});
    const auto translate = [&](NetId& net) {
        if (net == no_net) return;
        const std::string& name = routed.nets[index(net)].name;
        if (!nets.contains(name)) throw InputError(file_name, "net " + in_quotes(name) + " is not in the design");
        net = nets[name];
    };
    for (Track& track : routed.wiring.tracks) translate(track.net);
    for (Via& via : routed.wiring.vias) translate(via.net);
    for (Via& via : routed.wiring.vias) {
        const Padstack& stack = routed.padstacks[via.padstack];
        via.padstack = kicad::via_padstack(board, stack.figures, stack.drill);
    }
    return std::move(routed.wiring);
}

}  // namespace weft::pcb

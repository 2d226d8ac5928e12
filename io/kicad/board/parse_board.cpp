#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "io/error.h"
#include "io/kicad/board/items.h"
#include "io/kicad/board/padstacks.h"
#include "io/kicad/board/variables.h"
#include "io/kicad/kicad.h"
#include "io/kicad/rules/custom_rules.h"
#include "io/kicad/rules/settings.h"
#include "io/kicad/writing/zone_fills.h"
#include "model/board/layout/contacts.h"

namespace weft::pcb {
namespace kicad {
namespace {

class BoardReader {
public:
    BoardReader(Source& source, Design& design) : reading_(source, design), board_(design.board) {}

    void read(const KicadProject& project) {
        const Settings settings = read_settings(reading_, project.settings);
        read_variables(reading_, project.settings, settings.variables);
        read_items({reading_.source.root()});
        board_.loose_edges = read_outline(reading_, edges_);
        rank_pours();
        read_custom_rules(reading_, project.custom_rules, settings);
        apply_settings(settings, reading_);
        note_land_sites(reading_);
        note_wiring();
        const auto has_copper_without_net = [](const Graphic& graphic) { return !graphic.is_stand_in; };
        if (board_.wiring == Wiring{} && std::ranges::none_of(board_.graphics, has_copper_without_net)) return;
        if (const int renamed = adopt_nets(board_); renamed > 0)
            reading_.source.warn(
                reading_.source.root(),
                fmt::format(
                    "{} tracks and vias lead only to copper of another net, and count as that net's, as in KiCad",
                    renamed));
    }

private:
    void read_items(const Owner& owner) {
        const bool is_board = &owner.node == &reading_.source.root();
        for (const Node& item : owner.node.children) {
            if (item.is("footprint", "module", "segment", "arc", "via") && !is_board)
                reading_.source.fail(item, "unbalanced parentheses: " + in_quotes(item.tag) + " lies in a footprint");
            if (item.is("footprint", "module"))
                read_footprint(owner_of(reading_, item));
            else if (item.is("segment", "arc", "via"))
                read_wiring(reading_, item);
            else if (item.is("pad"))
                read_pad(reading_, item, owner);
            else if (item.is("zone"))
                read_zone(reading_, item, owner);  // in the board's coordinates, even within a footprint
            else
                read_graphic(item, owner);
        }
    }

    void read_footprint(Owner footprint) {
        const std::size_t first_pad = board_.pads.size();
        const std::size_t first_graphic = board_.graphics.size();
        footprint.part = enter_part(reading_, footprint);
        read_items(footprint);
        link_pads(reading_, footprint, first_pad, first_graphic);
    }

    void read_graphic(const Node& item, const Owner& owner) {
        const std::string_view layer_name = first_word(item.one("layer"));
        const bool is_edge = layer_name == "Edge.Cuts";
        const bool has_copper_or_mask = (reading_.layers_of(item) | reading_.mask_sides_of(item)) != 0;
        if (!has_copper_or_mask && !is_edge && layer_name != "Margin") return;
        std::optional<Drawing> drawing = read_drawing(reading_, item);
        if (!drawing) return has_copper_or_mask ? read_annotation(item, owner) : void();
        for (Vec& at : drawing->line) at = owner.place(at);
        if (has_copper_or_mask)
            add(item, {drawing->figure()}, reading_.enter(item, ItemType::graphic, owner.part), false);
        else if (is_edge)
            edges_.push_back({std::move(drawing->line), &item});
        else
            board_.margins.push_back(drawing->figure());
    }

    void read_annotation(const Node& item, const Owner& owner) {
        const std::vector<Figure> cover = cover_annotation(reading_, item, owner);
        if (cover.empty()) return;
        add(item, cover, reading_.enter(item, item.is("barcode") ? ItemType::barcode : ItemType::text, owner.part),
            true);
        for_each_layer(reading_.layers_of(item), [&](int layer) {
            for (const Figure& frame : frame_text(reading_, item, owner))
                board_.pour_obstacles.push_back({layer, frame});
        });
    }

    void add(const Node& item, const std::vector<Figure>& figures, Origin origin, bool is_stand_in) {
        const LayerSet layers = reading_.layers_of(item);
        const Exposure exposure = read_exposure(reading_, item, item);
        const NetId net = reading_.net_of(item);
        const std::uint32_t part = reading_.book[origin].part;
        const std::string name = part == nobody ? ""
                                                : (is_stand_in ? "a copper text of " : "a copper drawing of ") +
                                                      reading_.book.parts[part].reference;
        for_each_layer(layers | exposure.sides, [&](int layer) {
            for (const Figure& figure : figures) reading_.source.count(item, figure);
            if (!has_layer(layers, layer))
                return board_.mask_openings.push_back({layer, figures, exposure.margin, origin});
            for (const Figure& figure : figures) {
                const Graphic graphic{
                    {layer, figure}, is_stand_in, {}, {exposure.sides & only_layer(layer), exposure.margin},
                    origin,          name};
                if (net == no_net)
                    board_.graphics.push_back(graphic);
                else
                    board_.pads.push_back(as_drawing(graphic, net));
            }
        });
    }

    void note_wiring() {
        const Node& root = reading_.source.root();
        const Locks locks(root);
        const Splices text(reading_.source.text());
        const auto note = [&](Origin origin) {
            const auto [from, to] = text.extent_of(*reading_.entry_nodes[origin.entry]);
            reading_.design.dialect.wiring_sites.push_back({origin, from, to});
            const Node& item = *reading_.entry_nodes[origin.entry];
            if (!locks.holds(item)) return Lock::none;
            reading_.design.dialect.locked_wiring.push_back(origin);
            return is_locked(item) ? Lock::protect : Lock::fixed;
        };
        for (Track& track : board_.wiring.tracks) track.lock = note(track.origin);
        for (Via& via : board_.wiring.vias) via.lock = note(via.origin);
        for (std::size_t k = 0; k < board_.planes.size(); ++k)
            if (const Plane& plane = board_.planes[k];
                plane.filling->is_teardrop && (k == 0 || board_.planes[k - 1].origin.entry != plane.origin.entry))
                note(plane.origin);
    }

    /// Of two zones at one priority, KiCad prefers that with the greater id.
    void rank_pours() {
        std::vector<Plane*> planes;
        planes.reserve(board_.planes.size());
        for (Plane& plane : board_.planes) planes.push_back(&plane);
        std::ranges::stable_sort(
            planes, {}, [&](const Plane* plane) -> const std::string& { return reading_.book[plane->origin].id; });
        for (std::size_t k = 1; k < planes.size(); ++k)
            planes[k]->filling->rank = planes[k - 1]->filling->rank +
                                       (reading_.book[planes[k]->origin].id != reading_.book[planes[k - 1]->origin].id);
    }

    Reading reading_;
    Board& board_;
    std::vector<Edge> edges_;
};

}  // namespace
}  // namespace kicad

bool is_kicad_board(std::string_view text) { return specctra::opening_keyword(text) == "kicad_pcb"; }

Design parse_kicad_board(std::string_view text, std::string_view file_name, const KicadProject& project,
                         IfUnmodelled policy) {
    if (!is_kicad_board(text)) throw InputError(file_name, 1, "not a KiCad board: it does not start with '(kicad_pcb'");
    if (text.substr(0, 16).find('\0') != std::string_view::npos)
        throw InputError(file_name, 1, "KiCad reads only UTF-8, and this board is saved in a wider encoding");
    specctra::Source source(text, file_name);
    Design design;
    kicad::BoardReader(source, design).read(project);
    if (const std::optional<Unmodelled>& gap = design.board.unmodelled) {
        if (policy == IfUnmodelled::refuse) throw InputError(gap->file, gap->line, gap->cause);
        design.warnings.emplace_back(
            InputError(gap->file, gap->line, gap->cause + ", so no wiring counts as legal").what());
    }
    design.dialect.kicad_end = source.root().end;
    std::ranges::copy(source.warnings(), std::back_inserter(design.warnings));
    return design;
}

Wiring parse_kicad_wiring(std::string_view text, std::string_view file_name, Design& design) {
    Design copy = parse_kicad_board(text, file_name);
    Board& routed = copy.board;
    Board& board = design.board;
    const auto pads_of = [](const Board& each) {
        std::vector<std::pair<Vec, std::string_view>> all;
        all.reserve(each.pads.size());
        for (const Pad& pad : each.pads)
            if (!pad.is_drawing)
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
    for (Plane& piece : copy.saved_fills) translate(piece.net);
    for (Track& track : routed.wiring.tracks) track.origin = {};
    for (Via& via : routed.wiring.vias) {
        via.padstack = kicad::via_padstack(board, routed.padstacks[via.padstack], design.dialect.tented_sides);
        via.origin = {};
    }
    std::unordered_map<std::string_view, Origin> zones;
    for (const Plane& plane : board.planes) zones.emplace((*board.book)[plane.origin].id, plane.origin);
    for (Plane& piece : copy.saved_fills) piece.origin = zones[(*routed.book)[piece.origin].id];
    design.saved_fills = std::move(copy.saved_fills);
    return std::move(routed.wiring);
}

}  // namespace weft::pcb

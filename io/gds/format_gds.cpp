#include <fmt/core.h>
#include <oneapi/tbb/parallel_for.h>

#include <cmath>

#include "geom/body.h"
#include "io/gds/gds.h"
#include "io/gds/outlines.h"
#include "io/gds/stream.h"
#include "io/text/encoding.h"
#include "model/board/pours/pour.h"

namespace weft::gds {
namespace {

/// A cut may leave a notch, and a filling a spike.
constexpr int most_trimmings = 6;

/// One net's copper on one layer.
struct Sheet {
    int layer = 0;
    std::vector<pcb::Figure> figures{};
    std::vector<bool> is_land{};  ///< by figure: of a pad or a via
    std::vector<std::vector<pcb::Vec>> rings{};
};

/// The least and the most that any rule asks on the layer.
std::pair<pcb::Nanometres, pcb::Nanometres> sizes_on(const pcb::Board& board, int layer, pcb::Constraint kind) {
    std::vector<pcb::Nanometres> sizes;
    for (const pcb::CustomRule& rule : board.book->rules)
        if (pcb::has_layer(rule.layers, layer) && rule.clauses[0].kind == kind)
            sizes.push_back(*rule.clauses[0].limits.least);
    return {std::ranges::min(sizes), std::ranges::max(sizes)};
}

/// The copper of all sheets, by place.
class Neighbours {
public:
    explicit Neighbours(const std::vector<Sheet>& sheets) {
        std::vector<pcb::BoxTree::Entry> entries;
        for (const Sheet& sheet : sheets)
            for (const pcb::Figure& figure : sheet.figures) {
                entries.push_back({figure.box(), static_cast<std::uint32_t>(bodies_.size())});
                bodies_.emplace_back(&sheet, pcb::Body(figure));
            }
        tree_ = pcb::BoxTree(std::move(entries));
    }

    /// Whether other nets are `enough` away from the filling, or no nearer to it than to the gap's sides.
    bool let_fill(const Sheet& own, const pcb::Figure& filling, const pcb::Gap& gap, pcb::Nanometres enough) const {
        const pcb::Body added(filling);
        bool is_clear = true;
        tree_.for_each(added.box().grown(enough), [&](std::uint32_t k) {
            const auto& [sheet, body] = bodies_[k];
            if (sheet == &own || sheet->layer != own.layer || !body.is_nearer_than(added, enough)) return;
            const pcb::Nanometres reach = std::llround(body.approach(added, enough + body.radius()).distance) + 2;
            is_clear &= body.edges_within({gap.one, 0}, reach) || body.edges_within({gap.other, 0}, reach);
        });
        return is_clear;
    }

private:
    std::vector<std::pair<const Sheet*, pcb::Body>> bodies_;
    pcb::BoxTree tree_;
};

void add_copper(const pcb::Board& board, const pcb::Wiring& added, const package::Package& package, Stream& stream) {
    std::vector<Sheet> sheets;
    std::map<std::pair<NetId, int>, std::size_t> places;
    const auto add = [&](NetId net, int layer, const pcb::Figure& figure, bool is_land) {
        const auto [place, is_new] = places.try_emplace({net, layer}, sheets.size());
        if (is_new || net == pcb::no_net) sheets.push_back({layer});
        Sheet& sheet = net == pcb::no_net ? sheets.back() : sheets[place->second];
        sheet.figures.push_back(figure);
        sheet.is_land.push_back(is_land);
    };
    for (const pcb::Pad& pad : board.pads)
        for (const auto& [layer, figure] : pad.figures) add(pad.net, layer, figure, true);
    for (const pcb::Track& track : added.tracks)
        add(track.net, track.layer,
            {{track.points},
             false,
             (track.width + 1) / 2 + (board.angles == pcb::Angles::any ? package::slant_rounding : 0)},
            false);
    for (const pcb::Via& via : added.vias)
        for (const auto& [layer, figure] : board.padstacks[via.padstack].figures)
            add(via.net, layer, figure.moved(via.at), true);
    for (const pcb::Plane& plane : poured(board, added)) add(plane.net, plane.area.layer, plane.area.figure, false);

    const Neighbours neighbours(sheets);
    tbb::parallel_for(std::size_t{0}, sheets.size(), [&](std::size_t k) {
        Sheet& sheet = sheets[k];
        pcb::Polygons copper;
        pcb::Polygons lands;
        for (std::size_t figure = 0; figure < sheet.figures.size(); ++figure) {
            pcb::Polygons outline = outline_of(sheet.figures[figure]);
            if (sheet.is_land[figure]) pcb::append(lands, outline);
            pcb::append(copper, std::move(outline));
        }
        const std::pair spaces = sizes_on(board, sheet.layer, pcb::Constraint::clearance);
        const auto may_fill = [&](const pcb::Figure& filling, const pcb::Gap& gap) {
            return neighbours.let_fill(sheet, filling, gap, spaces.second);
        };
        const pcb::Nanometres line = sizes_on(board, sheet.layer, pcb::Constraint::track_width).first;
        copper = without_notches(copper, spaces.first, may_fill);
        for (int round = 0; round < most_trimmings; ++round) {
            const pcb::Polygons trimmed = without_spikes(copper, line, lands);
            if (trimmed == copper) break;
            copper = without_notches(trimmed, spaces.first, may_fill);
        }
        sheet.rings = rings_of(copper, Stream::most_corners);
    });
    for (const Sheet& sheet : sheets)
        for (const std::vector<pcb::Vec>& ring : sheet.rings) stream.add_boundary(package.metals[sheet.layer], ring);
}

void add_cuts(const pcb::Board& board, const pcb::Wiring& added, const package::Package& package, Stream& stream) {
    for (const pcb::Via& via : added.vias) {
        const pcb::Padstack& stack = board.padstacks[via.padstack];
        const bool is_square = std::ranges::all_of(stack.figures, [](const auto& land) { return land.figure.filled; });
        const pcb::Polygons cut = is_square ? pcb::rectangle_of(pcb::Box{via.at, via.at}.grown(stack.drill / 2))
                                            : outline_of(pcb::Figure::disc(via.at, stack.drill / 2));
        for (int layer = stack.figures.front().layer; layer < stack.figures.back().layer; ++layer)
            stream.add_boundary(package.cuts[layer].gds, pcb::figure_of(cut).rings[0]);
    }
}

}  // namespace

std::string format_gds(const pcb::Design& design, const pcb::Wiring& added) {
    const pcb::Board& board = design.board;
    const package::Package& package = *design.package;
    Stream stream(package.name);
    for (const std::vector<pcb::Vec>& ring : rings_of(polygons_of(board.area), Stream::most_corners))
        stream.add_boundary(package::outline_layer, ring);
    add_copper(board, added, package, stream);
    add_cuts(board, added, package, stream);
    for (const pcb::Pad& pad : board.pads) {
        if (pad.is_drawing) continue;
        if (pad.net != pcb::no_net)
            stream.add_label(package.metals[pad.figures[0].layer], pad.at, board.nets[index(pad.net)].name);
        stream.add_label(package::pin_name_layer, pad.at, pad.name);
    }
    return std::move(stream).close();
}

std::string format_layer_map(const pcb::Design& design) {
    std::string text;
    const auto add = [&](package::GdsLayer layer, std::string_view name) {
        text += fmt::format("{0}/{1} : '{2}' ({0}/{1})\n", layer[0], layer[1], escaped_to_ascii(name, "'"));
    };
    for (std::size_t k = 0; k < design.board.layers.size(); ++k) {
        if (k > 0) add(design.package->cuts[k - 1].gds, design.package->cuts[k - 1].name);
        add(design.package->metals[k], design.board.layers[k].name);
    }
    add(package::outline_layer, "outline");
    add(package::pin_name_layer, "pin_names");
    return text;
}

}  // namespace weft::gds

#include "io/kicad/writing/zone_fills.h"

#include <fmt/core.h>

#include <bit>
#include <map>

#include "geom/contours.h"
#include "geom/polygons.h"
#include "io/kicad/board/drawings.h"
#include "io/kicad/versions.h"
#include "model/board/pours/pour.h"

namespace weft::pcb::kicad {
namespace {

constexpr std::size_t corners_on_a_line = 4;

class FillWriter {
public:
    FillWriter(const Design& design, const std::string& line_end)
        : board_(design.board),
          dialect_(design.dialect),
          line_end_(line_end),
          step_(dialect_.kicad_version >= version::kicad_8 ? "\t" : "  ") {}

    const std::string& layer_name(int layer) const { return dialect_.layer_spellings.at(board_.layers[layer].name); }

    std::string polygons(const PourPiece& piece, bool is_stroked) const {
        const Plane& plane = board_.planes[piece.plane];
        const Figure figure = is_stroked
                                  ? figure_of(grown(polygons_of(piece.figure), -plane.filling->least_width / 2, 250))
                                  : piece.figure;
        std::string text;
        for (const std::vector<Vec>& contour : contours_of(figure)) {
            text += line(2) + "(filled_polygon";
            if (dialect_.kicad_version > version::kicad_5) {
                text += fmt::format("{}(layer {})", line(3), layer_name(plane.area.layer));
                if (piece.is_island)
                    text += line(3) + (dialect_.kicad_version < version::island_words ? "(island)" : "(island yes)");
            }
            text += line(3) + "(pts";
            for (std::size_t k = 0; k < contour.size(); ++k)
                text += fmt::format("{}(xy {})", k % corners_on_a_line == 0 ? line(4) : " ", place_text(contour[k]));
            text += line(3) + ")" + line(2) + ")";
        }
        return text;
    }

private:
    std::string line(int depth) const {
        std::string text = line_end_;
        for (int k = 0; k < depth; ++k) text += step_;
        return text;
    }

    const Board& board_;
    const Dialect& dialect_;
    const std::string& line_end_;
    std::string step_;
};

void write_lands(const Design& design, const Layout& layout, const FillWriter& writer, Splices& splices) {
    std::map<std::uint32_t, const TextSite*> sites;
    for (const TextSite& site : design.dialect.land_sites) sites.emplace(site.origin.entry, &site);
    for (std::uint32_t item = 0; item < layout.size() && !sites.empty(); ++item) {
        const Lands* lands = layout.lands_of(item);
        const auto site = lands == nullptr ? sites.end() : sites.find(layout.rule_item(item).origin.entry);
        if (site == sites.end()) continue;
        std::string layers;
        for_each_layer(lands->optional, [&](int layer) {
            if (layout.is_open_to_pours(item, layer)) layers += " " + writer.layer_name(layer);
        });
        const auto [origin, from, to] = *site->second;
        splices.replace(from, to, " (zone_layer_connections" + layers + ")");
    }
}

}  // namespace

void note_fill(Reading& reading, const Node& zone) {
    const Splices text(reading.source.text());
    const LayerSet layers = reading.layers_of(zone);
    const Origin origin{static_cast<std::uint32_t>(reading.book.entries.size() - 1)};
    FillSite site{origin, zone.children.back().end + 1};
    site.is_stroked = reading.version() < version::unstroked_fills && zone.setting("filled_areas_thickness") != "no";
    if (const Node& fill = zone.one("fill"); fill && !has_flag(fill, "yes"))
        site.flag = reading.source.text().find_first_of(" \t\r\n()",
                                                        reading.source.text().find('(', text.extent_of(fill)[0]) + 2);
    const Nanometres radius = site.is_stroked ? reading.size_or(zone.one("min_thickness"), default_least_width) / 2 : 0;
    for (const Node& child : zone.children) {
        if (!child.is("filled_polygon", "fill_segments")) continue;
        site.old_fills.push_back(text.extent_of(child));
        const LayerSet own = child.one("layer") ? reading.layers_of(child) : layers;
        if (!child.is("filled_polygon") || own == 0) continue;
        if (Line corners = read_corners(reading, child); corners.size() > 2)
            reading.design.saved_fills.push_back({.net = reading.net_of(zone),
                                                  .area = {std::countr_zero(own), {{std::move(corners)}, true, radius}},
                                                  .origin = origin});
    }
    reading.design.dialect.fill_sites.push_back(std::move(site));
}

void note_land_sites(Reading& reading) {
    if (reading.version() <= version::kicad_6) return;
    const auto note = [&](Origin origin) {
        const Node& node = *reading.entry_nodes[origin.entry];
        const Node& list = node.one("zone_layer_connections");
        const std::size_t end = node.children.back().end + 1;
        const auto [from, to] = list ? Splices(reading.source.text()).extent_of(list) : std::array{end, end};
        reading.design.dialect.land_sites.push_back({origin, from, to});
    };
    for (const Pad& pad : reading.board.pads)
        if (pad.lands.optional != 0) note(pad.origin);
    for (const Via& via : reading.board.wiring.vias)
        if (reading.board.padstacks[via.padstack].lands.optional != 0) note(via.origin);
}

std::map<std::uint32_t, std::string> write_fills(const Design& design, const Wiring& added, const std::string& line_end,
                                                 Splices& splices) {
    if (!has_pours(design.board)) return {};
    const FilledBoard filled(design.board, added);
    const FillWriter writer(design, line_end);
    std::map<std::uint32_t, std::vector<const PourPiece*>> zones;
    for (const Plane& plane : design.board.planes) zones[plane.origin.entry];
    for (const PourPiece& piece : filled.pieces)
        if (!piece.is_removed) zones[design.board.planes[piece.plane].origin.entry].push_back(&piece);
    for (const FillSite& site : design.dialect.fill_sites) {
        if (!zones.contains(site.origin.entry)) continue;
        std::string text;
        for (const PourPiece* piece : zones[site.origin.entry]) text += writer.polygons(*piece, site.is_stroked);
        if (site.flag) splices.replace(*site.flag, *site.flag, " yes");
        for (const auto [from, to] : site.old_fills) splices.replace(from, to, "");
        splices.replace(site.end, site.end, std::move(text));
    }
    write_lands(design, filled.layout, writer, splices);
    std::map<std::uint32_t, std::string> new_fills;
    for (const PourPiece* piece : zones[0]) new_fills[piece->plane] += writer.polygons(*piece, false);
    return new_fills;
}

}  // namespace weft::pcb::kicad

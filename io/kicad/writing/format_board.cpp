#include <fmt/core.h>

#include "io/kicad/kicad.h"
#include "io/kicad/versions.h"
#include "io/kicad/writing/writing.h"
#include "io/kicad/writing/zone_fills.h"

namespace weft::pcb {
namespace {

namespace version = kicad::version;
using kicad::millimetres;
using kicad::place_text;

/// Lays items out as the board's own version of KiCad would.
class ItemWriter {
public:
    ItemWriter(std::string_view source, const Design& design)
        : board_(design.board),
          dialect_(design.dialect),
          line_end_(source.find("\r\n") == std::string_view::npos ? "\n" : "\r\n"),
          ids_(source) {}

    const std::string& line_end() const { return line_end_; }

    std::string segment(const Track& track, Vec from, Vec to) {
        return item("segment",
                    {"start " + place_text(from), "end " + place_text(to), "width " + millimetres(track.width),
                     "layer " + layer(track.layer), "net " + net(track.net)});
    }

    std::string via(const Via& via) {
        const Padstack& stack = board_.padstacks[via.padstack];
        const LayerFigure& top = stack.figures.front();
        return item(stack.type == ViaType::micro                   ? "via micro"
                    : stack.figures.size() == board_.layers.size() ? "via"
                                                                   : "via blind",
                    {"at " + place_text(via.at), "size " + millimetres(2 * top.figure.radius),
                     "drill " + millimetres(stack.drill),
                     "layers " + layer(top.layer) + " " + layer(stack.figures.back().layer), "net " + net(via.net)});
    }

private:
    const std::string& layer(int number) const { return dialect_.layer_spellings.at(board_.layers[number].name); }

    std::string net(NetId id) const {
        if (id == no_net) return dialect_.kicad_version < version::nets_by_name ? "0" : "\"\"";
        return dialect_.net_spellings.at(board_.nets[index(id)].name);
    }

    std::string item(std::string_view keyword, std::vector<std::string> fields) {
        const bool has_line_per_field = dialect_.kicad_version >= version::kicad_8;
        if (has_line_per_field)
            fields.push_back("uuid \"" + ids_.next() + "\"");
        else if (dialect_.kicad_version >= version::kicad_6)
            fields.push_back("tstamp " + ids_.next());
        std::string text = fmt::format("{}({}", has_line_per_field ? "\t" : "  ", keyword);
        for (const std::string& field : fields)
            text += fmt::format("{}({})", has_line_per_field ? line_end_ + "\t\t" : " ", field);
        return text + (has_line_per_field ? line_end_ + "\t)" : ")") + line_end_;
    }

    const Board& board_;
    const Dialect& dialect_;
    std::string line_end_;
    kicad::Uuids ids_;  ///< seeded by the source, so that a second run on the result repeats no id
};

}  // namespace

std::string format_kicad_board(std::string_view text, const Design& design, const Wiring& added) {
    ItemWriter writer(text, design);
    std::string items;
    for (const Track& track : added.tracks)
        Figure{{track.points}}.for_each_edge([&](Vec from, Vec to) { items += writer.segment(track, from, to); });
    for (const Via& via : added.vias) items += writer.via(via);

    const std::size_t end = design.dialect.kicad_end;
    if (!items.empty() && text[end - 1] != '\n') items.insert(0, writer.line_end());
    kicad::Splices splices(text);
    kicad::write_fills(design, added, writer.line_end(), splices);
    splices.replace(end, end, std::move(items));
    return std::move(splices).result();
}

}  // namespace weft::pcb

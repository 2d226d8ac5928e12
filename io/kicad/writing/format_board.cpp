#include <fmt/core.h>

#include <map>
#include <set>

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
        return item("segment", track.lock,
                    {"start " + place_text(from), "end " + place_text(to), "width " + millimetres(track.width),
                     "layer " + layer(track.layer), "net " + net(track.net)});
    }

    std::string via(const Via& via) {
        const Padstack& stack = board_.padstacks[via.padstack];
        const LayerFigure& top = stack.figures.front();
        return item(stack.type == ViaType::micro                   ? "via micro"
                    : stack.figures.size() == board_.layers.size() ? "via"
                                                                   : "via blind",
                    via.lock,
                    {"at " + place_text(via.at), "size " + millimetres(2 * top.figure.radius),
                     "drill " + millimetres(stack.drill),
                     "layers " + layer(top.layer) + " " + layer(stack.figures.back().layer), "net " + net(via.net)});
    }

    std::string teardrop(const Plane& plane, const std::string& fill) {
        std::string corners;
        for (const Vec at : plane.area.figure.rings[0]) corners += " (xy " + place_text(at) + ")";
        std::vector<std::string> fields{"net " + net(plane.net)};
        if (dialect_.kicad_version < version::nets_by_name)
            fields.push_back("net_name " + kicad::quoted_text(board_.nets[index(plane.net)].name));
        fields.insert(fields.end(), {"layer " + layer(plane.area.layer), "hatch none 0.1",
                                     fmt::format("priority {}", plane.filling->priority)});
        if (dialect_.kicad_version >= version::kicad_7) fields.emplace_back("attr (teardrop (type padvia))");
        fields.insert(fields.end(),
                      {"connect_pads yes (clearance 0)", "min_thickness " + millimetres(plane.filling->least_width)});
        if (dialect_.kicad_version < version::unstroked_fills) fields.emplace_back("filled_areas_thickness no");
        fields.insert(fields.end(),
                      {"fill yes (thermal_gap 0.5) (thermal_bridge_width 0.5)", "polygon (pts" + corners + ")"});
        std::string text = item("zone", Lock::none, std::move(fields));
        return text.insert(text.find_last_not_of(" \t\r\n", text.rfind(')') - 1) + 1, fill);
    }

private:
    const std::string& layer(int number) const { return dialect_.layer_spellings.at(board_.layers[number].name); }

    std::string net(NetId id) const {
        if (id == no_net) return dialect_.kicad_version < version::nets_by_name ? "0" : "\"\"";
        return dialect_.net_spellings.at(board_.nets[index(id)].name);
    }

    std::string item(std::string keyword, Lock lock, std::vector<std::string> fields) {
        const bool has_line_per_field = dialect_.kicad_version >= version::kicad_8;
        if (lock != Lock::none && has_line_per_field)
            fields.emplace_back("locked yes");
        else if (lock != Lock::none && dialect_.kicad_version >= version::kicad_6)
            keyword += " locked";
        else if (lock != Lock::none)
            fields.emplace_back("status 40000");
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

void mend_locks(std::string_view text, const Design& design, kicad::Splices& splices) {
    std::set<std::uint32_t> locked;
    for (const Origin origin : design.dialect.locked_wiring) locked.insert(origin.entry);
    std::set<std::uint32_t> changed;
    const auto compare = [&](const auto& item) {
        if ((item.lock != Lock::none) != locked.contains(item.origin.entry)) changed.insert(item.origin.entry);
    };
    std::ranges::for_each(design.board.wiring.tracks, compare);
    std::ranges::for_each(design.board.wiring.vias, compare);
    std::map<std::size_t, bool> by_end;
    for (const auto [origin, from, to] : design.dialect.wiring_sites)
        if (changed.contains(origin.entry)) by_end[to] = !locked.contains(origin.entry);
    if (by_end.empty()) return;
    const specctra::Source source(text, {});
    for (const kicad::Node& item : source.root().children)
        if (const auto found = by_end.find(item.end + 1); found != by_end.end())
            set_lock(item, found->second, design.dialect.kicad_version, splices);
}

void follow_own_wiring(std::string_view text, const Design& design, kicad::Splices& splices) {
    mend_locks(text, design, splices);
    std::set<std::uint32_t> kept;
    for (const Track& track : design.board.wiring.tracks) kept.insert(track.origin.entry);
    for (const Via& via : design.board.wiring.vias) kept.insert(via.origin.entry);
    for (const Plane& plane : design.board.planes) kept.insert(plane.origin.entry);
    for (const auto [origin, from, to] : design.dialect.wiring_sites)
        if (!kept.contains(origin.entry)) splices.replace(from, to, "");
}

/// When KiCad fills its zones, it keeps only the teardrops of pads and vias that ask for them.
std::string with_teardrops_enabled(std::string_view text, const Board& board, const std::set<Vec>& lands) {
    std::set<std::string_view> pads;
    for (const Pad& pad : board.pads)
        if (lands.contains(pad.at)) pads.insert((*board.book)[pad.origin].id);
    specctra::Source source(text, {});
    Design scratch;
    const kicad::Reading reading(source, scratch);
    kicad::Splices splices(text);
    const auto enable = [&](const kicad::Node& item) {
        if (const kicad::Node& flag = item.one("teardrops").one("enabled"))
            splices.set_contents(flag, "yes");
        else
            splices.append(item,
                           "(teardrops (best_length_ratio 0.5) (max_length 1) (best_width_ratio 1) (max_width 2) "
                           "(filter_ratio 0.9) (enabled yes) (allow_two_segments yes) (prefer_zone_connections yes))");
    };
    for (const kicad::Node& item : source.root().children) {
        if (item.is("via") && lands.contains(reading.point(item, "at"))) enable(item);
        for (const kicad::Node* pad : item.all("pad"))
            if (pads.contains(kicad::id_of(*pad))) enable(*pad);
    }
    return std::move(splices).result();
}

}  // namespace

std::string without_lost_wiring(std::string_view text, const Design& design) {
    kicad::Splices splices(text);
    follow_own_wiring(text, design, splices);
    return std::move(splices).result();
}

std::string format_kicad_board(std::string_view text, const Design& design, const Wiring& added) {
    ItemWriter writer(text, design);
    std::string items;
    for (const Track& track : added.tracks)
        Figure{{track.points}}.for_each_edge([&](Vec from, Vec to) { items += writer.segment(track, from, to); });
    for (const Via& via : added.vias) items += writer.via(via);
    kicad::Splices splices(text);
    follow_own_wiring(text, design, splices);
    std::set<Vec> lands;
    for (const auto& [plane, fill] : kicad::write_fills(design, added, writer.line_end(), splices)) {
        items += writer.teardrop(design.board.planes[plane], fill);
        lands.insert(design.board.planes[plane].area.figure.rings[0][0]);
    }

    const std::size_t end = design.dialect.kicad_end;
    if (!items.empty() && text[end - 1] != '\n') items.insert(0, writer.line_end());
    splices.replace(end, end, std::move(items));
    std::string result = std::move(splices).result();
    if (lands.empty() || design.dialect.kicad_version < version::kicad_8) return result;
    return with_teardrops_enabled(result, design.board, lands);
}

}  // namespace weft::pcb

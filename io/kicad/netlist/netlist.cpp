#include "io/kicad/netlist/netlist.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/error.h"
#include "io/kicad/assembly/assembly.h"
#include "io/kicad/board/footprint.h"
#include "io/kicad/kicad.h"
#include "io/kicad/netlist/libraries.h"
#include "io/kicad/versions.h"
#include "io/kicad/writing/blank_board.h"

namespace weft::pcb {
namespace kicad {
namespace {

/// The default board's area against its parts', each with `part_gap`. More is easier to route, and dearer to make.
constexpr double room_per_part = 2;
constexpr double width_per_height = 4.0 / 3;
constexpr Nanometres part_gap = millimetre;
/// The upper left corner of the outline, within the frame of KiCad's page.
constexpr Vec board_corner{20 * millimetre, -20 * millimetre};

Vec size_of(const Box& box) { return box.high - box.low; }

Nanometres whole_millimetres(double length) { return std::llround(std::ceil(length / millimetre)) * millimetre; }

Vec default_size(const std::vector<Box>& boxes) {
    double area = 0;
    double longest = 0;
    double broadest = 0;
    for (const Box& box : boxes) {
        const Vec size = size_of(box) + Vec{part_gap, part_gap};
        area += room_per_part * static_cast<double>(size.x) * static_cast<double>(size.y);
        longest = std::max(longest, static_cast<double>(std::max(size.x, size.y) + 2 * part_gap));
        broadest = std::max(broadest, static_cast<double>(std::min(size.x, size.y) + 2 * part_gap));
    }
    const double width = std::max(std::sqrt(area * width_per_height), longest);
    return {whole_millimetres(width), whole_millimetres(std::max(area / width, broadest))};
}

/// The origins of parts that lie in rows to the right of the outline.
std::vector<Vec> heap_beside(const Box& outline, const std::vector<Box>& boxes) {
    const Nanometres left = outline.high.x + 10 * part_gap;
    const Nanometres right = left + default_size(boxes).x;
    Vec pen{left, outline.high.y};
    Nanometres foot = pen.y;
    std::vector<Vec> origins;
    for (const Box& box : boxes) {
        if (pen.x > left && pen.x + size_of(box).x > right) pen = {left, foot - part_gap};
        origins.push_back(pen - Vec{box.low.x, box.high.y});
        foot = std::min(foot, pen.y - size_of(box).y);
        pen.x += size_of(box).x + part_gap;
    }
    return origins;
}

class BoardMaker {
public:
    BoardMaker(const TextFile& file, const NewBoardOptions& options)
        : file_(file),
          options_(options),
          netlist_(parse_netlist(file)),
          libraries_(std::filesystem::path(file.name).parent_path(), options.footprints) {}

    NewBoard make() && {
        std::vector<Box> boxes;
        std::size_t bytes = 0;
        for (const NetlistPart& part : netlist_.parts) {
            const Footprint& footprint = load_footprint(part);
            if ((bytes += footprint.bytes()) > most_file_bytes)
                refuse_footprint(part, fmt::format("takes the board past the limit of {} MiB", most_file_bytes >> 20U));
            check_pins(part, footprint);
            stamp_ = std::max(stamp_, footprint.version());
            boxes.push_back(footprint.box());
            board_.lines.push_back(part.line);
        }
        const Vec size = options_.size.value_or(default_size(boxes));
        const Box outline{board_corner - Vec{0, size.y}, board_corner + Vec{size.x, 0}};
        const std::string text = with_parts_at_origin(outline);
        const Design design = parse_kicad_board(text, file_.name);
        const placing::Assembly before = read_kicad_assembly(text, file_.name, design);
        placing::Assembly after = before;
        for (std::size_t k = 0; const Vec origin : heap_beside(outline, boxes)) after.parts[k++].pose = {origin};
        board_.text = format_kicad_assembly(text, file_.name, design, before, after);
        return std::move(board_);
    }

private:
    /// Names the other missing footprints too, so that the user need not find them one run at a time.
    [[noreturn]] void refuse_missing(const NetlistPart& first) const {
        std::string cause = "is missing: " + libraries_.explain_absence(first.footprint);
        std::set<std::string_view> seen{first.footprint};
        for (const NetlistPart& part : netlist_.parts)
            if (seen.insert(part.footprint).second && libraries_.find(part.footprint).empty())
                cause += fmt::format("\n  also missing: '{}' of part {}", part.footprint, in_quotes(part.reference));
        refuse_footprint(first, cause);
    }

    [[noreturn]] void refuse_footprint(const NetlistPart& part, const std::string& cause) const {
        throw InputError(
            file_.name, part.line,
            fmt::format("the footprint '{}' of part {} {}", part.footprint, in_quotes(part.reference), cause));
    }

    const Footprint& load_footprint(const NetlistPart& part) {
        if (const auto known = footprints_.find(part.footprint); known != footprints_.end()) return known->second;
        const std::filesystem::path file = libraries_.find(part.footprint);
        if (file.empty()) refuse_missing(part);
        const Footprint& footprint = footprints_.try_emplace(part.footprint, file).first->second;
        if (footprint.draws_outline())
            refuse_footprint(
                part,
                "draws on Edge.Cuts; make the board in KiCad, put this part in its place, and give Weft that board");
        return footprint;
    }

    void check_pins(const NetlistPart& part, const Footprint& footprint) {
        for (const auto& [name, pin] : part.pins) {
            if (footprint.has_pad(name)) continue;
            const InputError error(file_.name, pin.line,
                                   fmt::format("part {} has a pin {}, but its footprint '{}' has no such pad",
                                               in_quotes(part.reference), in_quotes(name), part.footprint));
            if (netlist_.nets[pin.net].pin_count > 1) throw InputError(error);
            board_.warnings.push_back(fmt::format("{}; nothing is connected to it", error.what()));
        }
    }

    std::string with_parts_at_origin(const Box& outline) const {
        const bool has_numbers = stamp_ < version::nets_by_name;
        std::string text = board_header(stamp_, options_.layers) + (has_numbers ? "  (net 0 \"\")\n" : "");
        NetSpellings nets;
        for (const NetlistNet& net : netlist_.nets) {
            const std::string name = quoted_text(net.name);
            nets.push_back(has_numbers ? fmt::format("{} {}", nets.size() + 1, name) : name);
            if (has_numbers) text += fmt::format("  (net {})\n", nets.back());
        }
        std::string seed;
        for (const NetlistPart& part : netlist_.parts) seed += part.reference + part.path;
        Uuids ids(seed);
        for (const NetlistPart& part : netlist_.parts)
            text += footprints_.at(part.footprint).item_for(part, nets, stamp_, ids);
        return text + outline_item(outline) + ")\n";
    }

    const TextFile& file_;
    const NewBoardOptions& options_;
    Netlist netlist_;
    Libraries libraries_;
    std::map<std::string, Footprint> footprints_;
    std::int64_t stamp_ = version::kicad_6;
    NewBoard board_;
};

}  // namespace
}  // namespace kicad

bool is_kicad_netlist(std::string_view text) { return specctra::opening_keyword(text) == "export"; }

NewBoard board_from_netlist(const TextFile& netlist, const NewBoardOptions& options) {
    return kicad::BoardMaker(netlist, options).make();
}

}  // namespace weft::pcb

#include "io/kicad/board/footprint.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/kicad/assembly/parts.h"
#include "io/kicad/board/items.h"
#include "io/kicad/versions.h"
#include "io/kicad/writing/blank_board.h"

namespace weft::pcb::kicad {
namespace {

constexpr double latest_stamp = 99'999'999;

std::string on_blank_board(const std::string& name) {
    std::string text = plain_list({name, read_file(name)}, {"footprint", "module"}, "footprint");
    const Source alone(text, name);
    if (alone.root().children.empty()) alone.fail(alone.root(), "the footprint is empty");
    // A comment is known only at the start of a line.
    if (text.starts_with('#')) text.erase(0, text.find_first_of("\r\n"));
    std::string header = board_header(version::kicad_6, most_layers);
    std::replace(header.begin(), header.end(), '\n', ' ');
    return header + text + "\n)";
}

/// What belongs to the library's file, or to a board that the footprint was taken from.
bool is_dropped(const Node& item) {
    return item.is("version", "generator", "generator_version", "tedit", "tstamp", "uuid", "path", "attr", "group",
                   "locked", "placed", "status", "sheetname", "sheetfile") ||
           (item.is("property") && !item.one("at") && !first_word(item).starts_with("ki_"));
}

void set_pin(const Node& pad, const NetlistPart& part, const NetSpellings& nets, Splices& splices) {
    for (const Node& child : pad.children)
        if (child.is("net", "pinfunction", "pintype")) splices.remove(child);
    const auto found = part.pins.find(first_word(pad));
    if (found == part.pins.end()) return;
    const NetlistPin& pin = found->second;
    splices.append(pad, fmt::format("(net {})", nets[pin.net]));
    if (!pin.function.empty()) splices.append(pad, fmt::format("(pinfunction {})", quoted_text(pin.function)));
    if (!pin.type.empty()) splices.append(pad, fmt::format("(pintype {})", quoted_text(pin.type)));
}

}  // namespace

Footprint::Footprint(const std::filesystem::path& file)
    : name_(file.string()), text_(on_blank_board(name_)), source_(text_, name_), reading_(source_, scratch_) {
    if (const Node& stamp = node().one("version"))
        version_ = std::llround(std::clamp(source_.number(stamp, 0, "version"), 0.0, latest_stamp));
    Board rules;
    rules.rules.emplace_back();
    part_ = read_part(reading_, node(), rules);
}

bool Footprint::draws_outline() const { return part_.hold == placing::Hold::locked; }

bool Footprint::has_pad(std::string_view name) const {
    return std::any_of(part_.pins.begin(), part_.pins.end(), [&](const auto& pin) { return pin.name == name; });
}

Box Footprint::box() const {
    std::optional<Box> all;
    const auto cover = [&](const Figure& figure) {
        const Box box = figure.box();
        all = joined(all.value_or(box), box);
    };
    const bool has_courtyard = std::any_of(part_.shapes.begin(), part_.shapes.end(), [](const auto& shape) {
        return shape.kind == placing::Shape::Kind::courtyard;
    });
    for (const placing::Shape& shape : part_.shapes)
        if (shape.kind != placing::Shape::Kind::body || !has_courtyard) cover(shape.figure);
    for (const placing::Terminal& pin : part_.pins) std::for_each(pin.copper.begin(), pin.copper.end(), cover);
    return all.value_or(Box{});
}

std::string Footprint::item_for(const NetlistPart& part, const NetSpellings& nets, std::int64_t stamp,
                                Uuids& ids) const {
    Splices splices(text_);
    std::string added = fmt::format("\n    ({} {})", stamp >= version::kicad_8 ? "uuid" : "tstamp", ids.next());
    if (!part.path.empty()) added += fmt::format("\n    (path {})", quoted_text(part.path));
    added += attributes(part, stamp);
    for (const auto& [name, text] : {std::pair{"reference", &part.reference}, {"value", &part.value}}) {
        const auto field =
            std::find_if(node().children.begin(), node().children.end(),
                         [name = name](const Node& item) { return is_field(item, name) && !is_dropped(item); });
        if (field != node().children.end())
            splices.replace(field->words[text_position(*field)], quoted_text(*text));
        else
            added += fmt::format("\n    (fp_text {} {} (at 0 0) (layer \"F.Fab\"))", name, quoted_text(*text));
    }
    // Such as `locked`. Those before the first item are not copied anyway.
    for (const specctra::Word& flag : node().words)
        if (flag.spelling.data() > text_.data() + node().children[0].end) splices.replace(flag, "");
    for (const Node& item : node().children) {
        if (is_dropped(item)) {
            splices.remove(item);
            continue;
        }
        renew(item, stamp, ids, splices);
        if (item.is("pad") && is_pin(reading_, item)) set_pin(item, part, nets, splices);
    }
    // The place comes first, as KiCad reads the items after it relative to it.
    return fmt::format("  (footprint {}{}{}{}\n  )\n", quoted_text(part.footprint), node().one("at") ? "" : " (at 0 0)",
                       std::move(splices).children_of(node()), added);
}

/// Gives each copy ids of its own.
void Footprint::renew(const Node& item, std::int64_t stamp, Uuids& ids, Splices& splices) const {
    if (item.is("connect_pads")) return;  // a zone's clearance of 0 is no override
    if (item.is("tstamp", "uuid")) return splices.set_contents(item, quoted_text(ids.next()));
    update_notation(item, stamp, splices);
    for (const Node& child : item.children) renew(child, stamp, ids, splices);
}

/// KiCad takes most old notations in a new file. These it would refuse or mistake.
void Footprint::update_notation(const Node& item, std::int64_t stamp, Splices& splices) const {
    if (item.is("fp_arc", "gr_arc") && !item.one("mid")) {
        const Vec centre = reading_.point(item, "start");
        const Vec start = reading_.point(item, "end");
        const Node& angle = reading_.child(item, "angle");
        const double given = std::clamp(source_.number(angle, 0, "angle"), -360.0, 360.0);
        const auto along = [&](double share) {
            return place_text(placing::Pose{centre, (given == 0 ? 360 : -given) * share}(start - centre));
        };
        splices.set_contents(item.one("start"), fmt::format("{}) (mid {}", place_text(start), along(0.5)));
        splices.set_contents(item.one("end"), along(1));
        splices.remove(angle);
    }
    const bool is_override = item.is("clearance", "solder_mask_margin", "solder_paste_margin", "solder_paste_ratio",
                                     "solder_paste_margin_ratio");
    if (is_override && version_ < version::zero_overrides && stamp >= version::zero_overrides &&
        first_word(item) == "0")
        splices.remove(item);
}

std::string Footprint::attributes(const NetlistPart& part, std::int64_t stamp) const {
    std::vector<std::string_view> flags;
    for (const specctra::Word& word : node().one("attr").words) flags.push_back(word.text);
    if (flags.empty() && version_ < version::typed_footprints) flags = {"through_hole"};
    if (!part.is_in_bom) flags.emplace_back("exclude_from_bom");
    if (!part.is_fitted) flags.emplace_back(stamp >= version::kicad_8 ? "dnp" : "exclude_from_pos_files");
    std::string text;
    for (const std::string_view flag : flags) text.append(" ").append(flag);
    return text.empty() ? "" : fmt::format("\n    (attr{})", text);
}

}  // namespace weft::pcb::kicad

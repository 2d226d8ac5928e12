#include <cmath>

#include "io/kicad/assembly/assembly.h"
#include "io/kicad/assembly/parts.h"
#include "io/kicad/versions.h"
#include "io/kicad/writing/writing.h"

namespace weft::pcb {
namespace kicad {
namespace {

using placing::Pose;

/// With a space before it, or nothing for no turn.
std::string angle_text(double degrees) {
    constexpr Nanometres full_turn = 360 * millimetre;
    const Nanometres millionths = (std::llround(degrees * millimetre) % full_turn + full_turn) % full_turn;
    return millionths == 0 ? "" : millimetres(millionths).insert(0, 1, ' ');
}

class Mover {
public:
    Mover(const Reading& reading, Splices& splices, const Pose& from, const Pose& to)
        : reading_(reading), splices_(splices), from_(from), to_(to), turn_(to.degrees - from.degrees) {}

    void move(const Node& footprint) {
        const std::string at = place_text(to_.at) + angle_text(to_.degrees);
        if (footprint.one("at"))
            splices_.set_contents(footprint.one("at"), at);
        else
            splices_.append(footprint, "(at " + at + ")");
        for (const Node& item : footprint.children) {
            if (item.is("zone", "dimension", "image")) move_points(item);
            if (item.is("pad", "fp_text", "property") && item.one("at") && turn_ != 0)
                set_place(item, reading_.point(item, "at"));
            if (const Node& cache = item.one("render_cache")) splices_.remove(cache);
        }
    }

    void take_along(const Node& zone) { move_points(zone); }

private:
    Vec moved(Vec point) const { return Pose{to_.at, turn_}(point - from_.at); }

    /// An item's angle includes its footprint's.
    void set_place(const Node& item, Vec place) {
        const Node& at = item.one("at");
        std::string angle = item.is("image") ? "" : angle_text(reading_.degrees(item) + turn_);
        if (angle.empty() && !item.is("pad", "image") && reading_.version() >= version::kicad_8) angle = " 0";
        splices_.set_contents(at, place_text(place) + angle + (has_flag(at, "unlocked") ? " unlocked" : ""));
    }

    /// For the items that a footprint holds in the board's coordinates.
    void move_points(const Node& item) {
        for (const Node& child : item.children) {
            if (child.is("xy", "start", "mid", "end"))
                splices_.set_contents(child, place_text(moved(reading_.point(child))));
            else if (child.is("at"))
                set_place(item, moved(reading_.point(child)));
            else if (child.is("render_cache"))
                splices_.remove(child);
            else if (!child.is("filled_polygon", "fill_segments"))
                move_points(child);
        }
    }

    const Reading& reading_;
    Splices& splices_;
    Pose from_;
    Pose to_;
    double turn_;
};

void set_net(const Node& pad, NetId net, const Design& design, Splices& splices) {
    const Node& list = pad.one("net");
    if (net == no_net) return splices.remove(list);
    const std::string& name = design.board.nets[index(net)].name;
    const std::string& spelling = design.dialect.net_spellings.at(name);
    const std::string contents = spelling.starts_with('"') || design.dialect.kicad_version >= version::nets_by_name
                                     ? quoted_text(name)
                                     : spelling + " " + quoted_text(name);
    if (list)
        splices.set_contents(list, contents);
    else
        splices.append(pad, "(net " + contents + ")");
}

void remove_fills(const Node& owner, Splices& splices) {
    for (const Node& item : owner.children) {
        if (item.is("footprint", "module")) remove_fills(item, splices);
        if (!item.is("zone")) continue;
        for (const Node& child : item.children)
            if (child.is("filled_polygon", "fill_segments")) splices.remove(child);
    }
}

}  // namespace
}  // namespace kicad

std::string format_kicad_assembly(std::string_view text, std::string_view file_name, const Design& design,
                                  const placing::Assembly& before, const placing::Assembly& after) {
    specctra::Source source(text, file_name);
    Design scratch;
    const kicad::Reading reading(source, scratch);
    kicad::Splices splices(text);
    bool has_changed = false;
    std::size_t part = 0;
    for (const kicad::Node& footprint : source.root().children) {
        if (!footprint.is("footprint", "module")) continue;
        const placing::Part& was = before.parts.at(part);
        const placing::Part& is = after.parts.at(part++);
        if (const bool locks = is.hold == placing::Hold::locked; locks != (was.hold == placing::Hold::locked))
            set_lock(footprint, locks, reading.version(), splices);
        if (was.pose != is.pose) {
            kicad::Mover mover(reading, splices, was.pose, is.pose);
            mover.move(footprint);
            for (const placing::Shape& shape : was.shapes)
                if (shape.kind == placing::Shape::Kind::pour)
                    mover.take_along(
                        *std::next(source.root().children.begin(), static_cast<std::ptrdiff_t>(shape.item)));
            has_changed = true;
        }
        std::size_t pin = 0;
        for (const kicad::Node* pad : footprint.all("pad")) {
            if (!kicad::is_pin(reading, *pad)) continue;
            if (was.pins.at(pin).net != is.pins.at(pin).net) {
                kicad::set_net(*pad, is.pins[pin].net, design, splices);
                has_changed = true;
            }
            ++pin;
        }
    }
    if (has_changed) kicad::remove_fills(source.root(), splices);
    return std::move(splices).result();
}

std::string without_kicad_wiring(std::string_view text, std::string_view file_name) {
    const specctra::Source source(text, file_name);
    const kicad::Locks locks(source.root());
    kicad::Splices splices(text);
    for (const kicad::Node& item : source.root().children) {
        const bool is_teardrop = item.is("zone") && kicad::is_teardrop_zone(item);
        if ((item.is("segment", "arc", "via", "generated") || is_teardrop) && !locks.holds(item)) splices.remove(item);
    }
    return std::move(splices).result();
}

}  // namespace weft::pcb

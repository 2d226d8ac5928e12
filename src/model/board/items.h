#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geom/figure.h"
#include "model/ids.h"

namespace weft::pcb {

inline constexpr int most_layers = 32;
inline constexpr int any_layer = -1;
/// A bit for each layer, counted from 0 at the top.
using LayerSet = std::uint32_t;

constexpr LayerSet only_layer(int layer) { return LayerSet{1} << layer; }
constexpr bool has_layer(LayerSet layers, int layer) { return (layers >> layer & 1U) != 0; }
constexpr LayerSet layers_between(int top, int bottom) {
    return ~LayerSet{0} >> (most_layers - 1 - bottom) >> top << top;
}

void for_each_layer(LayerSet layers, const auto& visit) {
    for (int layer = 0; layer < most_layers && layers >> layer != 0; ++layer)
        if (has_layer(layers, layer)) visit(layer);
}

/// The net of copper that belongs to none. It keeps its distance from all other copper, by the default rules.
inline constexpr NetId no_net{0xffffffffU};

/// A plane takes only the wires of the nets that are poured on it, and a layer that is `off` no new ones at all.
enum class LayerRole : std::uint8_t { unstated, signal, plane, off };
enum class Direction : std::uint8_t { unstated, horizontal, vertical, any };

struct Layer {
    std::string name;
    bool power = false;  ///< as the design labels it
    LayerRole role = LayerRole::unstated;
    Direction direction = Direction::unstated;  ///< that its wires should run in

    friend bool operator==(const Layer&, const Layer&) = default;
};

struct LayerFigure {
    int layer = 0;
    Figure figure;

    friend bool operator==(const LayerFigure&, const LayerFigure&) = default;
};

inline LayerSet layers_of(const std::vector<LayerFigure>& figures) {
    LayerSet layers = 0;
    for (const LayerFigure& each : figures) layers |= only_layer(each.layer);
    return layers;
}

/// What an item is in its file: a place in `RuleBook::entries`, or 0 for new copper. Copper is the same wherever it
/// came from.
struct Origin {
    std::uint32_t entry = 0;

    friend bool operator==(Origin, Origin) { return true; }
};

/// A drilled hole, or a slot where its ends differ.
struct Hole {
    Vec from;
    Vec to;
    Nanometres diameter = 0;
    Nanometres clearance = 0;  ///< to the copper of other nets, in place of `Board::hole_clearance` unless 0
    Origin origin{};

    bool is_slot() const { return from != to; }
    Figure figure() const { return Figure::line(from, to, diameter / 2); }

    friend bool operator==(const Hole&, const Hole&) = default;
};

/// A wider hole that is drilled from one side after plating, and takes the copper away.
struct Backdrill {
    Nanometres diameter = 0;
    LayerSet layers = 0;
    bool is_counterbore = false;  ///< or a countersink: it goes by depth, not by layers

    friend bool operator==(const Backdrill&, const Backdrill&) = default;
};

/// Where the solder mask leaves an item bare.
struct Exposure {
    LayerSet sides = 0;                  ///< as outer layers
    std::optional<Nanometres> margin{};  ///< in place of the rules' expansion

    friend bool operator==(const Exposure&, const Exposure&) = default;
};

/// What becomes of the lands round a plated hole.
struct Lands {
    LayerSet optional = 0;  ///< made only where something joins them
    LayerSet omitted = 0;   ///< never made
    std::vector<Backdrill> backdrills{};

    friend bool operator==(const Lands&, const Lands&) = default;
};

/// How a pour joins a pad of its net.
enum class PourContact : std::uint8_t { none, thermal, solid, thermal_at_holes };

enum class ViaType : std::uint8_t { through, blind, buried, micro };

/// Vias that cost more to make.
struct DearVias {
    bool blind = false;  ///< and buried
    bool micro = false;
    bool in_pad = false;

    /// Takes `blind`, `micro` or `in-pad`, and returns false for any other word.
    bool add(std::string_view word) {
        bool* const kind = word == "blind" ? &blind : word == "micro" ? &micro : word == "in-pad" ? &in_pad : nullptr;
        return kind != nullptr && (*kind = true);
    }
    bool has(ViaType type) const { return type == ViaType::through || (type == ViaType::micro ? micro : blind); }

    friend bool operator==(const DearVias&, const DearVias&) = default;
};

/// A via's copper, round its own origin.
struct Padstack {
    std::string name{};
    std::vector<LayerFigure> figures{};
    bool attach = true;        ///< may stand on a surface pad, where the board allows that at all
    Nanometres drill = 0;      ///< 0 where the design does not tell
    bool is_absolute = false;  ///< as a pin's, it keeps its layers when the part is on the back
    ViaType type = ViaType::through;
    Lands lands{};
    Exposure exposure{};

    friend bool operator==(const Padstack&, const Padstack&) = default;
};

/// A pad is `smd` if it lies on one layer, and `pin` otherwise.
enum class Copper : std::uint8_t { smd, pin, via, wire };

/// Where a pour's spokes leave a pad.
struct SpokePlan {
    Vec centre;
    Box reach{};                ///< of the copper, about the centre and before the pad is turned
    Nanometres most_width = 0;  ///< the lesser of the pad's sizes
    double degrees = 90;        ///< of the first spoke, clockwise from the pad's own axis
    bool is_round = false;
    std::vector<std::vector<Vec>> templates{};  ///< lines that take the place of the four spokes

    friend bool operator==(const SpokePlan&, const SpokePlan&) = default;
};

struct Pad {
    std::string name;  ///< such as "U1-7"
    NetId net = no_net;
    Copper kind = Copper::smd;
    Vec at;
    std::vector<LayerFigure> figures;  ///< in the board's coordinates; not empty
    Nanometres narrow_side = 0;        ///< the least width of any of them
    bool attach = true;
    std::string part{};                       ///< such as "U1"; `name` starts with it
    double degrees = 0;                       ///< anticlockwise
    std::optional<Hole> hole{};               ///< plated
    std::optional<Nanometres> clearance{};    ///< in place of the classes'
    std::optional<PourContact> contact{};     ///< in place of the rules' and the pour's
    std::optional<Nanometres> thermal_gap{};  ///< likewise
    std::optional<Nanometres> spoke_width{};  ///< likewise
    bool pours_avoid_hull = false;            ///< they keep their gap from its convex hull
    std::optional<SpokePlan> spokes{};        ///< without one they run along the axes of its box
    Lands lands{};
    Exposure exposure{};
    std::uint32_t jumper = 0;       ///< pads that share a number other than 0 are joined within their part
    std::uint32_t tie = 0;          ///< pads that share a number other than 0 may touch, whatever their nets
    bool is_castellated = false;    ///< tracks may meet the edge in it
    bool is_drawing = false;        ///< a drawing with a net, which must be connected like a pad
    bool is_free = false;           ///< it has no function, so any one net may run over it
    bool joins_by_outline = false;  ///< a track must reach the centre line of its rings
    Origin origin{};

    friend bool operator==(const Pad&, const Pad&) = default;
};

/// Square holes on a grid through the board's origin.
struct Hatching {
    Nanometres width = 0;
    Nanometres gap = 0;
    double degrees = 0;
    Vec offset{};
    int smoothing = 0;      ///< of the holes' corners: 1 cuts them, and more rounds them
    double rounding = 0;    ///< how far, as a share of half the gap
    double least_hole = 0;  ///< as a share of a whole one's area

    friend bool operator==(const Hatching&, const Hatching&) = default;
};

/// How a pour is made from its outline.
struct Filling {
    Nanometres clearance = 0;
    Nanometres least_width = 0;
    PourContact contact = PourContact::thermal;
    Nanometres thermal_gap = 0;
    Nanometres spoke_width = 0;
    int priority = 0;  ///< a pour gives way to those with a higher one
    int rank = 0;      ///< decides between nets at one priority
    std::optional<Hatching> hatching{};
    std::optional<double> least_island{};  ///< in square nanometres; without it no island stays
    bool is_teardrop = false;
    /// The design gives only the outline. Such pours give way to each other, unless one lies within the other.
    bool is_assumed = false;
    /// Between two of its own tips, which would else nearly touch, or join in a neck below the least width.
    Nanometres least_gap = 0;

    friend bool operator==(const Filling&, const Filling&) = default;
};

/// A pour, which gives way to the copper of other nets. With a `filling` it joins what it will really reach, and
/// without one all copper of its net that touches its outline.
struct Plane {
    NetId net = no_net;
    LayerFigure area;
    std::optional<Filling> filling{};
    Origin origin{};

    friend bool operator==(const Plane&, const Plane&) = default;
};

struct Keepout {
    LayerFigure area;
    bool bars_wires = true;
    bool bars_vias = true;
    bool bars_pours = true;

    friend bool operator==(const Keepout&, const Keepout&) = default;
};

/// Text or a drawing in copper. It joins nothing, and all nets keep their distance from it.
struct Graphic {
    LayerFigure copper;
    bool is_stand_in = false;        ///< it only covers the real shape, as a box does a letter
    std::vector<NetId> tied_nets{};  ///< those that may touch it, as it is the copper of their net tie
    Exposure exposure{};
    Origin origin{};
    std::string name{};  ///< for messages, such as "a drawing of U1"; empty for one of the board itself

    friend bool operator==(const Graphic&, const Graphic&) = default;
};

/// An opening in the solder mask that has no copper of its own. It may bare one net.
struct MaskOpening {
    int layer = 0;  ///< the copper below it
    std::vector<Figure> figures;
    std::optional<Nanometres> margin{};  ///< in place of the rules' expansion
    Origin origin{};
    bool is_of_hole = false;  ///< round an unplated hole, which KiCad holds only against other openings, of any net

    friend bool operator==(const MaskOpening&, const MaskOpening&) = default;
};

/// `fixed` copper is left out of a session, as the CAD tool keeps it; `protect`ed copper must be repeated there.
/// On a KiCad board, `fixed` copper is locked by its group.
enum class Lock : std::uint8_t { none, protect, fixed };

struct Track {
    NetId net = no_net;
    int layer = 0;
    Nanometres width = 0;
    std::vector<Vec> points;  ///< at least one
    Lock lock = Lock::none;
    bool is_arc = false;  ///< its points are the chords of one
    Exposure exposure{};
    Origin origin{};

    friend bool operator==(const Track&, const Track&) = default;
};

struct Via {
    NetId net = no_net;
    std::uint32_t padstack = 0;  ///< in `Board::padstacks`
    Vec at;
    Lock lock = Lock::none;
    Origin origin{};

    friend bool operator==(const Via&, const Via&) = default;
};

struct Wiring {
    std::vector<Track> tracks;
    std::vector<Via> vias;

    void append(const Wiring& more) {
        tracks.insert(tracks.end(), more.tracks.begin(), more.tracks.end());
        vias.insert(vias.end(), more.vias.begin(), more.vias.end());
    }

    friend bool operator==(const Wiring&, const Wiring&) = default;
};

/// A thing on a board, by its place in its list.
struct Item {
    enum class Kind : std::uint8_t { pad, plane, keepout, track, via, graphic, hole, opening };

    Kind kind = Kind::track;
    std::uint32_t index = 0;
    bool added = false;  ///< in the added wiring, not in the board
    NetId net = no_net;

    bool is_wiring() const { return kind == Kind::track || kind == Kind::via; }

    friend bool operator==(const Item&, const Item&) = default;
};

}  // namespace weft::pcb

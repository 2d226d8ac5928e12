#pragma once

#include <array>
#include <optional>

#include "geom/segment.h"
#include "route/board/state/obstacles.h"

namespace weft::pcb {

struct WiringChange {
    Wiring gone;
    Wiring drawn;
};

/// The wiring in a window, as lines that run from joint to joint, so that they can be bent and stay connected.
class Skein {
public:
    struct Line {
        Track track;
        std::array<std::size_t, 2> joints{};
        bool is_fixed = false;
        bool has_moved = false;
        std::vector<std::pair<std::size_t, Segment>> pieces{};  ///< as they came, each with its track's place
    };
    /// A via, or a place where lines end or meet.
    struct Joint {
        Vec at;
        NetId net = no_net;
        std::optional<Via> via{};  ///< as it came
        bool is_fixed = false;
        bool has_moved = false;
        bool is_new = false;
    };

    /// `design` has no wiring, and `near` has all that meets the window. Both must outlive it.
    Skein(const Obstacles& design, const Wiring& near, const Box& window);

    const Obstacles& design() const { return *design_; }
    std::vector<Stroke> strokes_of(const Track& track) const;
    /// None without a via.
    std::vector<Stroke> strokes_of(const Joint& joint) const;
    bool clash(std::span<const Stroke> these, std::span<const Stroke> those) const;
    /// With the design, or with wiring that is fixed.
    bool is_barred(std::span<const Stroke> strokes) const;

    /// New copper, which pushes and is never pushed.
    void add(const Wiring& wiring);
    /// Its lines follow.
    void move_joint(std::size_t joint, Vec to);
    WiringChange change() const;

    std::vector<Line> lines;
    std::vector<Joint> joints;

private:
    bool meets_other_wiring(std::span<const Stroke> strokes) const;

    const Obstacles* design_;
    const Wiring* near_;
};

/// Without points that repeat, lie on a straight stretch, or turn straight back.
std::vector<Vec> plain_path(const std::vector<Vec>& points);
/// The two shortest ways with one corner that the board allows.
std::array<std::vector<Vec>, 2> doglegs(const Board& board, Vec from, Vec to);

}  // namespace weft::pcb

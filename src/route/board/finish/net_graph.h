#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "route/board/finish/pad_frame.h"
#include "route/board/state/pours.h"

namespace weft::pcb::finishing {

using JointId = std::uint32_t;
using RunId = std::uint32_t;
inline constexpr std::uint32_t none = 0xffffffffU;

/// Where runs end: a pad, a via, a fork, a change of width, or the design's own wiring.
struct Joint {
    Vec at;  ///< on a pad, each run has an end of its own
    std::vector<RunId> runs{};
    std::uint32_t pad = none;
    std::vector<PadFrame> frames{};          ///< of the pad
    std::vector<std::uint32_t> padstacks{};  ///< of its via, or of those that stand on each other
    std::vector<const Pour*> planes{};       ///< that the via must stay in
    bool is_pinned = false;                  ///< it makes a contact with the design's copper that a move could break
    std::vector<Vec> fixed_ways{};           ///< in which the design's own tracks leave it

    bool is_pad() const { return pad != none; }
    bool is_via() const { return !padstacks.empty(); }
    bool is_bare() const { return !is_pad() && !is_via(); }
    /// Whether it is there for its runs alone.
    bool is_loose() const { return is_bare() && !is_pinned; }
    const PadFrame* frame_on(int layer) const;
};

/// A wire of one width on one layer, from joint to joint.
struct Run {
    std::array<JointId, 2> ends{none, none};
    int layer = 0;
    Nanometres width = 0;
    Path path;             ///< empty once the run is gone
    Box box{};             ///< of the path
    bool is_awake = true;  ///< it may have something to gain

    bool is_gone() const { return path.empty(); }
    Nanometres radius() const { return (width + 1) / 2; }
    JointId other_end(JointId end) const { return ends[ends[0] == end ? 1 : 0]; }
    Course from(JointId end) const { return {path, ends[0] != end}; }
};

/// The added copper of one net, as a forest. Whatever keeps its runs on their joints keeps the net joined.
struct NetGraph {
    NetId net{};
    std::vector<Joint> joints;
    std::vector<Run> runs;

    JointId add(Joint joint);
    RunId add(Run run);
    void remove(RunId id);
    /// Wakes the run and those that it meets.
    void set_path(RunId id, Path path);
    /// Makes the run start at that one of its ends.
    void start_at(RunId id, JointId end);
    /// Cuts the run at a point of the segment that ends in its corner `corner`.
    JointId split(RunId id, std::size_t corner, Vec at);
    /// Removes the joint if it is a needless via, the end of a stub or no more than a corner, and so on from there.
    void tidy(JointId id);

    double length() const;
    Wiring wiring() const;

private:
    void wake(JointId id);
    void fuse(JointId id);
};

}  // namespace weft::pcb::finishing

#pragma once

#include <optional>
#include <span>

#include "route/board/search/prices.h"
#include "route/board/state/board_state.h"

namespace weft::pcb {

/// Tells by true shapes what a job may draw for one of its tasks. What the job drew before does not count.
struct Judge {
    const BoardState& state;
    const Task& task;
    JobId job = no_job;
    /// What the job has drawn since, and that must be kept clear of.
    std::span<const Stroke> own{};

    Stroke wire(Vec a, Vec b, Nanometres radius, int layer) const {
        return {std::min(a, b), std::max(a, b), radius, only_layer(layer), task.net, Copper::wire,
                task.link,      no_padstack,    job};
    }
    Stroke via(const Kit::Via& kind, Vec at) const {
        return {at, at, kind.like.radius, kind.like.layers, task.net, Copper::via, task.link, kind.like.padstack, job};
    }
    Stroke stroke_of(const Edge& edge) const;
    /// Calls `visit(stroke)` for each of its up to two pieces.
    void for_each_piece(const Access& way, const auto& visit) const {
        if (way.radius == 0) return;
        if (way.start != way.corner) visit(wire(way.start, way.corner, way.radius, way.node.layer));
        if (way.corner != way.end) visit(wire(way.corner, way.end, way.radius, way.node.layer));
    }

    /// By all that the design came with.
    bool allows(const Stroke& stroke) const;
    /// What a via there costs for lying in a pad of its net, in percent; nothing if it may not.
    std::optional<int> pad_surcharge(const Stroke& via) const;
    bool clashes_with_own(const Stroke& stroke) const;
    bool clashes_with_others(const Stroke& stroke) const;
    bool clashes(const Stroke& stroke) const { return clashes_with_own(stroke) || clashes_with_others(stroke); }
};

}  // namespace weft::pcb

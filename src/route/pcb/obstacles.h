#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "route/pcb/bins.h"
#include "route/pcb/distance.h"
#include "route/pcb/obstacle_list.h"
#include "route/pcb/stroke.h"

namespace weft::pcb {

/// The true shapes of a board: its own, and those of the wires drawn so far.
class Obstacles {
public:
    explicit Obstacles(const Board& board);

    const std::vector<Obstacle>& fixed() const { return fixed_; }
    const RuleResolver& rules() const { return rules_; }
    Nanometres most_room() const { return most_room_; }
    std::uint32_t item_count() const {
        return board_->pads.size() + board_->wiring.tracks.size() + board_->wiring.vias.size();
    }

    /// How far copper of `net` must stay from the obstacle, if it were not of that net itself; nothing if it may
    /// overlap.
    std::optional<Nanometres> room_from(const Obstacle& obstacle, NetId net, Copper kind, int layer) const {
        return rules_.room(obstacle.profile, net, kind, layer);
    }
    bool is_in_the_way(const Obstacle& obstacle, const Stroke& stroke) const;
    /// Whether the stroke, which is on the board at one end, keeps its distance from all that the design came with.
    bool allows(const Stroke& stroke) const;
    bool any_fixed_near(const Box& box, const auto& test) const {
        return fixed_bins_.any_near({box},
                                    [&](std::uint32_t k) { return fixed_[k].box.meets(box) && test(fixed_[k]); });
    }

    void add(const Stroke& stroke) { drawn_.insert(sweep_of(stroke, 0), stroke); }
    void remove(const Stroke& stroke) { drawn_.erase(sweep_of(stroke, 0), stroke); }
    /// Whether the stroke is too near a drawn one of another net, or a via too near another.
    bool clashes(const Stroke& stroke) const {
        return any_rival(stroke, [](const Stroke&) { return true; });
    }
    /// Whether `test` holds for any of the drawn strokes that it clashes with. It may be asked about one twice.
    bool any_rival(const Stroke& stroke, const auto& test) const {
        const Box box = stroke.box().grown(most_room_ + 1);
        return drawn_.any_near(sweep_of(stroke, most_room_ + 1), [&](const Stroke& other) {
            return (stroke.layers & other.layers) != 0 && box.meets(other.box()) && are_too_near(stroke, other) &&
                   test(other);
        });
    }
    bool are_too_near(const Stroke& stroke, const Stroke& other) const;

private:
    static Sweep sweep_of(const Stroke& stroke, Nanometres room) {
        return Sweep::along(stroke.a, stroke.b, stroke.radius + room);
    }

    /// A wire may leave its pad through the copper of its net tie, or its castellation through the edge clearance.
    bool is_let_through(const Obstacle& obstacle, const Stroke& wire) const;

    const Board* board_;
    RuleResolver rules_;
    std::vector<Obstacle> fixed_;
    Nanometres most_room_;
    std::multimap<NetId, const Pad*> gates_;  ///< pads of net ties, and castellated ones
    Bins<std::uint32_t> fixed_bins_;
    Bins<Stroke> drawn_;
};

}  // namespace weft::pcb

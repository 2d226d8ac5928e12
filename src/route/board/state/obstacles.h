#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "route/board/state/bins.h"
#include "route/board/state/distance.h"
#include "route/board/state/obstacle_list.h"
#include "route/board/state/stroke.h"

namespace weft::pcb {

/// The true shapes of a board: its own, and those of the wires drawn so far.
class Obstacles {
public:
    explicit Obstacles(const Board& board);

    /// The same, with nothing drawn.
    Obstacles without_wires() const { return {*board_, design_}; }

    const Board& board() const { return *board_; }
    const std::vector<Obstacle>& fixed() const { return design_->list; }
    const RuleResolver& rules() const { return design_->rules; }
    Nanometres most_room() const { return design_->most_room; }

    bool is_in_the_way(const Obstacle& obstacle, const Stroke& stroke) const;
    /// Whether the stroke, which is on the board at one end, keeps its distance from all that the design came with,
    /// other than the copper of `ignored`.
    bool allows(const Stroke& stroke, NetId ignored = no_net) const;
    /// Whether it has its class's size, or the rules let it be smaller there.
    bool allows_size(const Stroke& stroke) const;
    /// It may be asked about one twice.
    bool any_fixed_near(const Box& box, const auto& test) const {
        return design_->bins.any_near({box},
                                      [&](std::uint32_t k) { return fixed()[k].box.meets(box) && test(fixed()[k]); });
    }
    /// Each once, and sorted.
    std::vector<Stroke> drawn_near(const Box& box, LayerSet layers) const;

    void add(const Stroke& stroke) { drawn_.insert(sweep_of(stroke, 0), stroke); }
    void remove(const Stroke& stroke) { drawn_.erase(sweep_of(stroke, 0), stroke); }
    /// Whether the stroke is too near a drawn one of another net, or a via too near another.
    bool clashes(const Stroke& stroke) const {
        return any_rival(stroke, [](const Stroke&) { return true; });
    }
    /// Whether `test` holds for any of the drawn strokes that it clashes with. It may be asked about one twice.
    bool any_rival(const Stroke& stroke, const auto& test, JobId ignored = no_job) const {
        const Box box = stroke.box().grown(most_room() + 1);
        return drawn_.any_near(sweep_of(stroke, most_room() + 1), [&](const Stroke& other) {
            return (stroke.layers & other.layers) != 0 && (other.job != ignored || ignored == no_job) &&
                   box.meets(other.box()) && are_too_near(stroke, other) && test(other);
        });
    }
    bool are_too_near(const Stroke& stroke, const Stroke& other) const;

private:
    /// What the design came with.
    struct Design {
        explicit Design(const Board& board);

        RuleResolver rules;
        std::vector<Obstacle> list;
        Nanometres most_room;
        std::multimap<NetId, const Pad*> gates;  ///< pads of net ties, and castellated ones
        Bins<std::uint32_t> bins;
    };

    Obstacles(const Board& board, std::shared_ptr<const Design> design);

    static Sweep sweep_of(const Stroke& stroke, Nanometres room) {
        return Sweep::along(stroke.a, stroke.b, stroke.radius + room);
    }

    /// A package's wire keeps a region's rules just as far as it lies within.
    bool are_pieces_too_near(const Stroke& stroke, const Stroke& other) const;
    /// A wire may leave its pad through the copper of its net tie, or its castellation through the edge clearance.
    bool is_let_through(const Obstacle& obstacle, const Stroke& wire) const;

    const Board* board_;
    std::shared_ptr<const Design> design_;
    Bins<Stroke> drawn_;
};

/// Width and clearance of the class that has the most pads.
Nanometres common_wire_pitch(const Board& board);

}  // namespace weft::pcb

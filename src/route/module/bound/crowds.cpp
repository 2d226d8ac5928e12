#include "route/module/bound/crowds.h"

#include <algorithm>
#include <utility>

namespace weft::bounding {
namespace {

/// Smaller groups are not halved. Fewer would cost time, and so few pins hardly fill the channels around them.
constexpr std::size_t least_halved = 24;

struct Member {
    Place place;
    std::uint32_t net;
    std::uint32_t net_size;
};

/// Halves the pins' bounding box again and again, so that the cost follows the pins and not the grid.
class Halver {
public:
    explicit Halver(const Lattice& lattice) : lattice_(lattice) {}

    /// The members of a net lie side by side in `group`. Both spans are overwritten.
    void visit(std::span<Member> group, std::span<Member> spare) {
        Box bounds{group[0].place, group[0].place};
        std::int64_t leaving = 0;
        std::uint32_t net = group[0].net;
        std::uint32_t run = 0;
        for (const Member& member : group) {
            for (const int axis : {0, 1}) {
                bounds.low[axis] = std::min(bounds.low[axis], member.place[axis]);
                bounds.high[axis] = std::max(bounds.high[axis], member.place[axis]);
            }
            run = run * static_cast<std::uint32_t>(member.net == net) + 1;
            net = member.net;
            leaving += static_cast<int>(run == 1) - static_cast<int>(run == member.net_size);
        }
        const Box box = around(bounds);
        if (leaving > 0) guesses_.push_back({box, leaving, lattice_.room_on(box)});
        if (group.size() < least_halved) return;

        const int axis = bounds.span(0) >= bounds.span(1) ? 0 : 1;
        const std::int32_t middle = bounds.low[axis] + bounds.span(axis) / 2;
        std::size_t lower = 0;
        std::size_t upper = 0;
        for (const Member member : group) {
            // Writing to both halves saves a branch that cannot be predicted.
            group[lower] = spare[upper] = member;
            const auto is_upper = static_cast<std::size_t>(member.place[axis] > middle);
            upper += is_upper;
            lower += 1 - is_upper;
        }
        visit(group.first(lower), spare.subspan(upper));
        visit(spare.first(upper), group.subspan(lower));
    }

    std::vector<Cut> take_guesses() { return std::move(guesses_); }

private:
    /// A side that would run along the edge of the grid only adds room, so it goes beyond.
    Box around(const Box& bounds) const {
        Box box = bounds.grown(1);
        for (const int axis : {0, 1}) {
            if (box.low[axis] == 0) --box.low[axis];
            if (box.high[axis] == lattice_.sites().high[axis]) ++box.high[axis];
        }
        return box;
    }

    const Lattice& lattice_;
    std::vector<Cut> guesses_;
};

bool alike(const Box& a, const Box& b) { return 3 * a.within(b).area() > std::max(a.area(), b.area()); }

}  // namespace

std::vector<Box> find_crowds(const Region& region, std::size_t count) {
    std::vector<Member> members;
    members.reserve(region.pin_count());
    for (std::uint32_t net = 0; net < region.net_count(); ++net)
        for (const Place& pin : region.pins_of(net))
            members.push_back({pin, net, static_cast<std::uint32_t>(region.pins_of(net).size())});
    if (members.empty()) return {};
    std::vector<Member> spare(members.size());
    Halver halver(region.lattice());
    halver.visit(members, spare);

    std::vector<Cut> guesses = halver.take_guesses();
    std::vector<Box> boxes;
    while (boxes.size() < count && !guesses.empty()) {
        const Box best = std::min_element(guesses.begin(), guesses.end(), [](const Cut& a, const Cut& b) {
                             return a.tighter_than(b);
                         })->box;
        boxes.push_back(best);
        std::erase_if(guesses, [&](const Cut& guess) { return alike(guess.box, best); });
    }
    return boxes;
}

}  // namespace weft::bounding

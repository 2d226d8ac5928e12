#include "place/problem.h"

#include <cmath>

#include "kernels/threads/parallel.h"
#include "place/search/clusters.h"

namespace weft::placing {
namespace {

void add_ties(Problem& problem) {
    const std::vector<std::vector<PinRef>> members = problem.assembly.pins_by_net();
    for (std::uint32_t net = 0; net < members.size(); ++net) {
        if (members[net].size() < 2) continue;
        Tie tie{{}, NetId{net}};
        for (const PinRef pin : members[net]) tie.pins.push_back(problem.pieces[pin.part].first_pin + pin.pin);
        problem.ties.push_back(std::move(tie));
    }
}

}  // namespace

Problem::Problem(const Assembly& design, const std::vector<Role>& roles, Start start, Fit fit)
    : assembly(design),
      area(design.area.box()),
      pieces(design.parts.size()),
      obstacles(obstacles_of(design, fit)),
      obstacle_bins(area, 256 + obstacles.size()) {
    for (std::uint32_t k = 0; k < obstacles.size(); ++k) obstacle_bins.insert(k, obstacles[k].box);
    const auto starts_anew = [&](std::size_t k) {
        return roles[k] != Role::stays && (start == Start::nothing || design.parts[k].hold == Hold::unplaced);
    };
    for_each_index(pieces.size(), 16, [&](std::size_t k) {
        const Part& part = design.parts[k];
        Piece& piece = pieces[k];
        piece.role = roles[k];
        const bool turns = piece.moves() && part.may_turn;
        piece.degrees = turns && starts_anew(k) ? 0 : part.pose.degrees;
        for (int turn = 0; turn < (turns ? 4 : 1); ++turn)
            piece.footings.push_back(footing_of(design, part, piece.degrees + 90 * turn, fit));
    });
    for (std::uint32_t k = 0; k < pieces.size(); ++k) {
        Piece& piece = pieces[k];
        piece.first_pin = static_cast<std::uint32_t>(pins.size());
        piece.pin_count = static_cast<std::uint32_t>(design.parts[k].pins.size());
        for (const Terminal& pin : design.parts[k].pins) {
            pins.push_back({k, {}});
            for (int turn = 0; turn < 4; ++turn) pins.back().offset[turn] = Pose{{}, piece.degrees + 90 * turn}(pin.at);
        }
        if (piece.moves()) moving.push_back(k);
        given.push_back(starts_anew(k) ? centred(k, centre_of(area), 0) : Stance{design.parts[k].pose.at, 0});
    }
    add_ties(*this);
    tie_capacitors_to_chips(*this, start);
    for (std::uint32_t tie = 0; tie < ties.size(); ++tie)
        for (const std::uint32_t pin : ties[tie].pins)
            if (std::vector<std::uint32_t>& own = pieces[pins[pin].part].ties; own.empty() || own.back() != tie)
                own.push_back(tie);
    form_clusters(*this);
}

Stance Problem::centred(std::uint32_t part, Vec centre, int turn) const {
    const Vec origin = centre - centre_of(footing(part, turn).bounds);
    const auto nearest = [&](Nanometres value) { return grid_below(value + assembly.grid / 2, assembly.grid); };
    return {{nearest(origin.x), nearest(origin.y)}, turn};
}

Assembly Problem::assembled(const Layout& layout) const {
    Assembly result = assembly;
    for (const std::uint32_t k : moving) {
        Part& part = result.parts[k];
        const double degrees = pieces[k].degrees + 90 * layout[k].turn;
        const bool has_turned = std::remainder(degrees - part.pose.degrees, 360) != 0;
        part.pose = {layout[k].at, has_turned ? std::fmod(degrees + 360, 360) : part.pose.degrees};
        if (part.hold == Hold::unplaced) part.hold = Hold::none;
    }
    return result;
}

}  // namespace weft::placing

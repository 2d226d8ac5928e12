#include "place/problem.h"

#include <cmath>

#include "kernels/threads/parallel.h"
#include "place/search/clusters.h"

namespace weft::placing {
namespace {

/// A connector's body reaches out from its pins by more than this share of its size, if it lies on its side.
constexpr double least_overhang = 0.12;
/// Against a net's 1. A pour carries its net wherever the pins are, as long as other wires leave it whole.
constexpr float poured_weight = 0.3F;

std::optional<int> mouth_of(const Part& part, const Piece& piece) {
    if (part.pins.empty() || piece.turns() == 1) return std::nullopt;
    std::array<std::vector<Nanometres>, 2> places;
    for (const Terminal& pin : part.pins) {
        const Vec at = Pose{{}, piece.degrees}(pin.at);
        places[0].push_back(at.x);
        places[1].push_back(at.y);
    }
    // The median passes over a shell's few pads.
    const auto median = [](std::vector<Nanometres>& all) {
        std::ranges::sort(all);
        return (all[(all.size() - 1) / 2] + all[all.size() / 2]) / 2;
    };
    const Box& bounds = piece.footings[0].bounds;
    const Vec out = centre_of(bounds) - Vec{median(places[0]), median(places[1])};
    const double x = static_cast<double>(out.x) / static_cast<double>(size_of(bounds).x + 1);
    const double y = static_cast<double>(out.y) / static_cast<double>(size_of(bounds).y + 1);
    if (std::max(std::abs(x), std::abs(y)) < least_overhang) return std::nullopt;
    return std::abs(x) > std::abs(y) ? (x > 0 ? 0 : 2) : (y > 0 ? 1 : 3);
}

void add_ties(Problem& problem) {
    const std::vector<std::vector<PinRef>> members = problem.assembly.pins_by_net();
    for (std::uint32_t net = 0; net < members.size(); ++net) {
        if (members[net].size() < 2) continue;
        const bool is_poured = problem.assembly.wire_layers > 0 && problem.assembly.nets[net].pitch == 0;
        Tie tie{{}, NetId{net}, is_poured ? poured_weight : 1};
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
        piece.area = area_of(piece.footings[0].bounds);
        if (piece.role == Role::to_edge) piece.mouth = mouth_of(part, piece);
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

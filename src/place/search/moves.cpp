#include "place/search/moves.h"

#include <cmath>
#include <tuple>

namespace weft::placing {
namespace {

// Out of 100 moves. The rest are slides.
constexpr std::uint32_t turns = 12;
constexpr std::uint32_t jumps = 14;
constexpr std::uint32_t interchanges = 20;
constexpr std::uint32_t cluster_moves = 8;
/// Together these keep about a third of a piece's slides accepted.
constexpr double widening = 1.2;
constexpr double narrowing = 0.91;
/// A move is drawn from so many neighbours.
constexpr std::size_t sweep_window = 32;

Nanometres longer_side(const Box& box) { return std::max(size_of(box).x, size_of(box).y); }

}  // namespace

MoveMaker::MoveMaker(const Problem& problem, const Floor& floor, Random& random)
    : MoveMaker(problem, floor, random, problem.moving, std::vector<double>(problem.pieces.size(), millimetre)) {}

MoveMaker::MoveMaker(const Problem& problem, const Floor& floor, Random& random, std::span<const std::uint32_t> parts,
                     std::vector<double> reaches)
    : problem_(problem), floor_(floor), random_(random), reaches_(std::move(reaches)) {
    for (const std::uint32_t part : parts) lots_.insert(lots_.end(), problem.pieces[part].pin_count > 8 ? 2 : 1, part);
}

void MoveMaker::start_sweep(std::size_t moves) {
    const double windows = static_cast<double>(problem_.moving.size()) / sweep_window;
    const Nanometres band = from_mm(std::sqrt(area_of(problem_.area) / windows)) + 1;
    std::ranges::sort(lots_, {}, [&](std::uint32_t part) {
        const Vec at = floor_.layout()[part].at - problem_.area.low;
        return std::tuple(at.y / band, at.x, part);
    });
    sweep_moves_ = moves;
    swept_ = 0;
}

std::uint32_t MoveMaker::draw_part() {
    if (sweep_moves_ == 0) return lots_[random_.below(lots_.size())];
    const std::size_t front_of_sweep = swept_++ * lots_.size() / sweep_moves_;
    return lots_[(front_of_sweep + random_.below(std::min(sweep_window, lots_.size()))) % lots_.size()];
}

Vec MoveMaker::within(Nanometres reach) {
    const auto one = [&] { return static_cast<Nanometres>(random_.next() % (2 * reach + 1)) - reach; };
    const Nanometres x = one();
    return {x, one()};
}

void MoveMaker::add(std::uint32_t part, Vec centre, int turn) {
    moves_.push_back(
        {part, problem_.centred(part, clamped(centre, problem_.area), turn % problem_.pieces[part].turns())});
}

std::uint32_t MoveMaker::any_tied_pin(std::uint32_t part) {
    const Piece& piece = problem_.pieces[part];
    if (piece.ties.empty()) return no_part;
    const std::vector<std::uint32_t>& pins = problem_.ties[piece.ties[random_.below(piece.ties.size())]].pins;
    const std::uint32_t other = pins[random_.below(pins.size())];
    return problem_.pins[other].part == part ? no_part : other;
}

void MoveMaker::slide(std::uint32_t part) {
    const Stance& stance = floor_.layout()[part];
    Vec step = within(static_cast<Nanometres>(reaches_[part]));
    // Along one axis, a piece can slide past a neighbour that it touches.
    if (const std::uint32_t axis = random_.below(4); axis < 2) (axis == 0 ? step.x : step.y) = 0;
    add(part, problem_.centre(part, stance) + step, stance.turn);
    is_slide_ = true;
}

void MoveMaker::jump(std::uint32_t part) {
    const std::uint32_t pin = any_tied_pin(part);
    const Nanometres size = longer_side(problem_.footing(part, 0).bounds);
    const Vec near =
        pin == no_part ? problem_.centre(part, floor_.layout()[part]) : problem_.place_of(pin, floor_.layout());
    const Vec step = within(size << random_.below(3));
    add(part, near + step, any_turn(part));
}

void MoveMaker::interchange(std::uint32_t part) {
    const Layout& layout = floor_.layout();
    const Vec centre = problem_.centre(part, layout[part]);
    const Nanometres size = longer_side(problem_.footing(part, 0).bounds);
    const std::uint32_t pin = random_.below(2) == 0 ? any_tied_pin(part) : no_part;
    const Vec near = pin == no_part ? centre : problem_.place_of(pin, layout);
    const double area = problem_.pieces[part].area;
    std::uint32_t partner = no_part;
    std::uint32_t seen = 0;
    floor_.for_each_piece(Box{near, near}.grown(size << random_.below(2)), [&](std::uint32_t other) {
        const Piece& piece = problem_.pieces[other];
        if (other != part && piece.moves() && piece.area < 4 * area && area < 4 * piece.area &&
            random_.below(++seen) == 0)
            partner = other;
    });
    if (partner == no_part) return;
    // Each lies as the other did, or the other way round.
    const auto take_place = [&](std::uint32_t mover, std::uint32_t owner) {
        const auto is_wide = [&](std::uint32_t each, int turn) {
            const Vec extent = size_of(problem_.footing(each, turn).bounds);
            return extent.x > extent.y;
        };
        const int lying = is_wide(mover, 0) == is_wide(owner, layout[owner].turn) ? 0 : 1;
        const int turn = random_.below(3) == 0 ? layout[mover].turn : lying + 2 * static_cast<int>(random_.below(2));
        add(mover, problem_.centre(owner, layout[owner]), turn);
    };
    take_place(part, partner);
    take_place(partner, part);
}

void MoveMaker::move_cluster(std::uint32_t chip) {
    const Layout& layout = floor_.layout();
    const Box bounds = problem_.bounds(chip, layout[chip]);
    const Vec pivot = centre_of(bounds);
    const int turn = random_.below(3) == 0 ? any_turn(chip) : 0;
    const Vec step = within(turn == 0 ? longer_side(bounds) >> random_.below(6) : 0);
    const Pose shift{pivot + step, 90.0 * turn};
    add(chip, shift.at, layout[chip].turn + turn);
    for (const std::uint32_t part : problem_.pieces[chip].satellites)
        if (const Box own = problem_.bounds(part, layout[part]); own.meets(bounds.grown(2 * longer_side(own))))
            add(part, shift(centre_of(own) - pivot), layout[part].turn + turn);
}

std::span<const Move> MoveMaker::next() {
    moves_.clear();
    is_slide_ = false;
    const std::uint32_t part = draw_part();
    const Stance& stance = floor_.layout()[part];
    const std::uint32_t lot = random_.below(100);
    if (lot < turns)
        add(part, problem_.centre(part, stance), stance.turn + 1 + static_cast<int>(random_.below(3)));
    else if (lot < turns + jumps)
        jump(part);
    else if (lot < turns + jumps + interchanges)
        interchange(part);
    else if (lot < turns + jumps + interchanges + cluster_moves && !problem_.pieces[part].satellites.empty())
        move_cluster(part);
    else
        slide(part);
    return moves_;
}

void MoveMaker::tell(bool was_accepted) {
    if (!is_slide_) return;
    double& reach = reaches_[moves_[0].part];
    reach = std::min(
        std::max(reach * (was_accepted ? widening : narrowing), 2.0 * static_cast<double>(problem_.assembly.grid)),
        static_cast<double>(longer_side(problem_.area)));
}

}  // namespace weft::placing

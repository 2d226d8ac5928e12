#include "place/single_layer/tangle.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>

#include "kernels/graphs/disjoint_sets.h"
#include "place/floor/wire_room.h"
#include "place/score/trees.h"

namespace weft::placing {
namespace {

/// The weight of a link, and of a fence that no track can pass; and that of a fence which one track can.
constexpr std::int32_t solid = 4;
constexpr std::int32_t narrow = 1;
/// A jumper counts as three crossings, as a track can often go round one or two.
constexpr std::int64_t jumper = 3 * std::int64_t{solid} * solid;
/// What a millimetre beyond a net's limit costs, in millimetres.
constexpr double excess_price = 50;
/// In mm^4. Strokes that only touch must not cross by a rounding error.
constexpr float touching = -1e-3F;

}  // namespace

Tangle::Tangle(const Problem& problem, const Layout& layout, double crossing_price)
    : problem_(problem),
      crossing_price_(crossing_price),
      points_(problem.pins.size()),
      is_loose_(layout.size()),
      first_slot_{0},
      lengths_(problem.ties.size()) {
    const auto close_owner = [&] {
        owners_.resize(strokes_.size(), static_cast<std::int32_t>(first_slot_.size() - 1));
        first_slot_.push_back(static_cast<std::uint32_t>(strokes_.size()));
    };
    for (const Tie& tie : problem.ties) {
        strokes_.resize(strokes_.size() + tie.pins.size() - 1);
        close_owner();
    }
    const Nanometres pitch = usual_pitch(problem.assembly);
    for (std::uint32_t part = 0; part < layout.size(); ++part) {
        locate({part, layout[part]});
        add_fences(part, pitch);
        close_owner();
    }
    for (std::vector<float>* column : {&x0_, &y0_, &x1_, &y1_}) column->resize(strokes_.size());
    weights_.resize(strokes_.size());
    ends_.resize(strokes_.size());
    is_drawn_.resize(strokes_.size());
    for (std::uint32_t slot = first_slot_[problem.ties.size()]; slot < strokes_.size(); ++slot)
        draw(slot, strokes_[slot]);
    // The first nets are joined before the others are there to avoid.
    for (int pass = 0; pass < 2; ++pass)
        for (std::uint32_t tie = 0; tie < problem.ties.size(); ++tie) rejoin(tie);
    keep();
}

double Tangle::crossings() const { return static_cast<double>(totals_.crossed) / (solid * solid); }

void Tangle::add_fences(std::uint32_t part, Nanometres pitch) {
    const std::vector<Terminal>& pads = problem_.assembly.parts[part].pins;
    std::vector<Vec> places;
    places.reserve(pads.size());
    for (const Terminal& pad : pads) places.push_back(pad.at);
    const auto box_of = [](const Terminal& pad) {
        Box box{pad.at, pad.at};
        for (const Figure& figure : pad.copper) box = joined(box, figure.box());
        return box;
    };
    const std::uint32_t first = problem_.pieces[part].first_pin;
    for (const auto [from, to] : tree_of(places)) {
        const Box a = box_of(pads[from]);
        const Box b = box_of(pads[to]);
        const Nanometres gap =
            std::max({a.low.x - b.high.x, b.low.x - a.high.x, a.low.y - b.high.y, b.low.y - a.high.y});
        const Nanometres tracks = (gap - problem_.assembly.clearance) / pitch;
        if (tracks < 2) strokes_.push_back({first + from, first + to, tracks < 1 ? solid : narrow});
    }
}

void Tangle::locate(const Move& move) {
    const Piece& piece = problem_.pieces[move.part];
    for (std::uint32_t pin = piece.first_pin; pin < piece.first_pin + piece.pin_count; ++pin) {
        const Vec at = move.stance.at + problem_.pins[pin].offset[move.stance.turn] - problem_.area.low;
        kept_points_.emplace_back(pin, points_[pin]);
        points_[pin] = {static_cast<float>(in_mm(at.x)), static_cast<float>(in_mm(at.y))};
    }
}

void Tangle::store(std::uint32_t slot, Stroke stroke) {
    strokes_[slot] = stroke;
    is_drawn_[slot] = true;
    x0_[slot] = points_[stroke.from].x;
    y0_[slot] = points_[stroke.from].y;
    x1_[slot] = points_[stroke.to].x;
    y1_[slot] = points_[stroke.to].y;
    weights_[slot] = stroke.weight;
}

void Tangle::erase(std::uint32_t slot) {
    if (!is_drawn_[slot]) return;
    kept_strokes_.emplace_back(slot, strokes_[slot], ends_[slot]);
    totals_.crossed -= crossed_by(strokes_[slot], owners_[slot]);
    is_drawn_[slot] = false;
    weights_[slot] = 0;
}

void Tangle::draw(std::uint32_t slot, Stroke stroke) {
    totals_.crossed += crossed_by(stroke, owners_[slot]);
    store(slot, stroke);
}

std::int64_t Tangle::crossed_by(const Stroke& stroke, std::int32_t owner) {
    if (stroke.weight == 0) return stroke.is_jumper ? jumper : 0;
    const Point a = points_[stroke.from];
    const Point b = points_[stroke.to];
    const auto parts_ends = [](Point p, Point q, Point r, Point s) {
        const float dx = q.x - p.x;
        const float dy = q.y - p.y;
        return static_cast<std::int32_t>((dx * (r.y - p.y) - dy * (r.x - p.x)) * (dx * (s.y - p.y) - dy * (s.x - p.x)) <
                                         touching);
    };
    std::int32_t sum = 0;
    for (std::size_t k = 0; k < weights_.size(); ++k) {
        const Point c{x0_[k], y0_[k]};
        const Point d{x1_[k], y1_[k]};
        sum += weights_[k] &
               -(parts_ends(a, b, c, d) & parts_ends(c, d, a, b) & static_cast<std::int32_t>(owners_[k] != owner));
    }
    work_ += std::ssize(weights_);
    return std::int64_t{sum} * stroke.weight;
}

double Tangle::span_of(std::uint32_t from, std::uint32_t to) const {
    return std::abs(points_[from].x - points_[to].x) + std::abs(points_[from].y - points_[to].y);
}

void Tangle::measure(std::uint32_t tie) {
    double length = 0;
    for (std::uint32_t slot = first_slot_[tie]; slot < first_slot_[tie + 1]; ++slot)
        length += span_of(strokes_[slot].from, strokes_[slot].to);
    const NetId net = problem_.ties[tie].net;
    const double limit = net == no_net ? 0 : in_mm(problem_.assembly.nets[index(net)].most_length);
    length = problem_.ties[tie].weight * length + (limit > 0 ? excess_price * std::max(0.0, length - limit) : 0);
    kept_lengths_.emplace_back(tie, lengths_[tie]);
    totals_.length += length - std::exchange(lengths_[tie], length);
}

// Kruskal's method, which counts a choice's crossings only once its length alone would win.
void Tangle::complete(std::uint32_t tie, std::span<const TreeEdge> choices) {
    const std::vector<std::uint32_t>& pins = problem_.ties[tie].pins;
    const std::int32_t weight = problem_.ties[tie].net == no_net ? 0 : solid;
    DisjointSets joined_pins(pins.size());
    std::vector<std::uint32_t> free;
    for (std::uint32_t slot = first_slot_[tie]; slot < first_slot_[tie + 1]; ++slot) {
        if (is_drawn_[slot])
            joined_pins.join(ends_[slot].a, ends_[slot].b);
        else
            free.push_back(slot);
    }
    constexpr std::int64_t uncounted = -1;
    std::vector<std::tuple<double, std::size_t, std::int64_t>> offers;
    for (std::size_t k = 0; k < choices.size(); ++k)
        offers.emplace_back(span_of(pins[choices[k].a], pins[choices[k].b]), k, uncounted);
    std::priority_queue queue(std::greater{}, std::move(offers));
    while (!free.empty()) {
        const auto [price, k, crossed] = queue.top();
        queue.pop();
        if (joined_pins.find(choices[k].a) == joined_pins.find(choices[k].b)) continue;
        const Stroke link{pins[choices[k].a], pins[choices[k].b], weight};
        if (crossed == uncounted) {
            const std::int64_t count = crossed_by(link, static_cast<std::int32_t>(tie));
            queue.emplace(price + crossing_price_ * static_cast<double>(std::min(count, jumper)) / (solid * solid), k,
                          count);
            continue;
        }
        joined_pins.join(choices[k].a, choices[k].b);
        totals_.crossed += std::min(crossed, jumper);
        store(free.back(), crossed > jumper ? Stroke{link.from, link.to, 0, true} : link);
        ends_[free.back()] = choices[k];
        free.pop_back();
    }
    measure(tie);
}

// A loose pin may go to any other, and the pins that it joined may join each other.
std::vector<TreeEdge> Tangle::choices_round_loose_pins(std::uint32_t tie) const {
    const std::vector<std::uint32_t>& pins = problem_.ties[tie].pins;
    const auto is_loose = [&](std::uint32_t k) { return is_loose_[problem_.pins[pins[k]].part]; };
    std::vector<TreeEdge> choices;
    for (std::uint32_t a = 0; a < pins.size(); ++a)
        for (std::uint32_t b = 0; is_loose(a) && b < pins.size(); ++b)
            if (b < a || !is_loose(b)) choices.push_back({a, b});
    std::vector<std::uint32_t> left;
    for (std::uint32_t slot = first_slot_[tie]; slot < first_slot_[tie + 1]; ++slot) {
        const std::uint32_t end = is_loose(ends_[slot].a) ? ends_[slot].b : ends_[slot].a;
        if (is_drawn_[slot] || is_loose(end)) continue;
        for (const std::uint32_t other : left) choices.push_back({other, end});
        left.push_back(end);
    }
    return choices;
}

void Tangle::move(std::span<const Move> moves) {
    std::vector<std::uint32_t> ties;
    const auto fences_of = [&](std::uint32_t part) {
        return std::pair(first_slot_[problem_.ties.size() + part], first_slot_[problem_.ties.size() + part + 1]);
    };
    for (const Move& move : moves) {
        is_loose_[move.part] = true;
        for (const std::uint32_t tie : problem_.pieces[move.part].ties)
            if (std::ranges::find(ties, tie) == ties.end()) ties.push_back(tie);
        for (auto [slot, end] = fences_of(move.part); slot < end; ++slot) erase(slot);
    }
    for (const std::uint32_t tie : ties)
        for (std::uint32_t slot = first_slot_[tie]; slot < first_slot_[tie + 1]; ++slot)
            if (is_loose_[problem_.pins[strokes_[slot].from].part] || is_loose_[problem_.pins[strokes_[slot].to].part])
                erase(slot);
    for (const Move& move : moves) {
        locate(move);
        for (auto [slot, end] = fences_of(move.part); slot < end; ++slot) draw(slot, strokes_[slot]);
    }
    for (const std::uint32_t tie : ties) complete(tie, choices_round_loose_pins(tie));
    for (const Move& move : moves) is_loose_[move.part] = false;
}

void Tangle::rejoin(std::uint32_t tie) {
    constexpr float steps_per_mm = 1000;
    std::vector<PlanePoint> places;
    for (const std::uint32_t pin : problem_.ties[tie].pins)
        places.push_back({static_cast<std::int32_t>(points_[pin].x * steps_per_mm),
                          static_cast<std::int32_t>(points_[pin].y * steps_per_mm)});
    std::vector<TreeEdge> choices = near_edges(places);
    for (std::uint32_t slot = first_slot_[tie]; slot < first_slot_[tie + 1]; ++slot) {
        if (is_drawn_[slot]) choices.push_back(ends_[slot]);
        erase(slot);
    }
    complete(tie, choices);
}

void Tangle::keep() {
    kept_totals_ = totals_;
    kept_points_.clear();
    kept_strokes_.clear();
    kept_lengths_.clear();
}

void Tangle::undo() {
    totals_ = kept_totals_;
    for (; !kept_points_.empty(); kept_points_.pop_back())
        points_[kept_points_.back().first] = kept_points_.back().second;
    for (; !kept_lengths_.empty(); kept_lengths_.pop_back())
        lengths_[kept_lengths_.back().first] = kept_lengths_.back().second;
    for (; !kept_strokes_.empty(); kept_strokes_.pop_back()) {
        const auto& [slot, stroke, ends] = kept_strokes_.back();
        store(slot, stroke);
        ends_[slot] = ends;
    }
}

}  // namespace weft::placing

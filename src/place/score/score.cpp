#include "place/score/score.h"

#include <array>
#include <functional>

#include "place/score/trees.h"

namespace weft::placing {
namespace {

/// Larger branches let a part change its neighbours more freely, at the square of the work.
constexpr std::size_t branch_pins = 7;
/// For each millimetre over a net's limit.
constexpr double excess_weight = 20;
/// Crossings are counted while the box of a usual connection meets no more boxes than this.
constexpr double most_neighbours = 30;
/// Of more nets, an even sample stands for all where the time would grow with the square.
constexpr std::size_t most_sampled_groups = 400;

bool cross(const Span& p, const Span& q) {
    const auto side = [](const Span& line, Vec at) {
        const Vec along = line.to - line.from;
        const Vec aside = at - line.from;
        return static_cast<double>(along.x) * static_cast<double>(aside.y) -
               static_cast<double>(along.y) * static_cast<double>(aside.x);
    };
    return side(p, q.from) * side(p, q.to) < 0 && side(q, p.from) * side(q, p.to) < 0;
}

}  // namespace

WireScore::WireScore(const Problem& problem, const Layout& layout, const Weights& weights, bool counts_crossings)
    : problem_(problem),
      weights_(weights),
      crossing_cost_(counts_crossings && problem.assembly.wire_layers > 0
                         ? weights.crossing * 2 / problem.assembly.wire_layers
                         : 0),
      penalties_(problem),
      places_(problem.pins.size()),
      groups_of_part_(layout.size()),
      span_bins_(problem.area, 1) {}

void WireScore::for_each_span(const Group& group, const auto& visit) const {
    for (std::uint32_t k = group.first_pin; k + 1 < group.first_pin + group.pin_count; ++k) visit(k);
}

void WireScore::add_group(const Tie& tie, std::span<const std::uint32_t> pins, double share) {
    const auto number = static_cast<std::uint32_t>(groups_.size());
    const Signal none;
    const Signal& net = tie.net == no_net ? none : problem_.assembly.nets[index(tie.net)];
    groups_.push_back({static_cast<std::uint32_t>(group_pins_.size()), static_cast<std::uint32_t>(pins.size()),
                       tie.weight, in_mm(net.most_length) * share, crossing_cost_ > 0 && net.pitch > 0});
    for (const std::uint32_t pin : pins) {
        group_pins_.push_back(pin);
        group_of_span_.push_back(number);
        if (std::vector<std::uint32_t>& own = groups_of_part_[problem_.pins[pin].part];
            own.empty() || own.back() != number)
            own.push_back(number);
    }
    spans_.resize(group_pins_.size());
    measure(groups_.back(), spans_);
    if (net.pitch > 0)
        for_each_span(groups_.back(), [&](std::uint32_t k) { penalties_.count_wire(spans_[k], net.pitch); });
}

void WireScore::add_branches(const Tie& tie, Random& random) {
    const auto count = static_cast<std::uint32_t>(tie.pins.size());
    std::vector<Vec> points;
    points.reserve(count);
    for (const std::uint32_t pin : tie.pins) points.push_back(places_[pin]);
    const std::vector<TreeEdge> tree = tree_of(points);
    const auto neighbours = neighbours_by(tree, count);
    double whole = 1;
    for (const auto [a, b] : tree) whole += static_cast<double>(distance(points[a], points[b]));
    std::vector<std::uint32_t> order{random.below(count)};
    std::vector<std::uint32_t> parents(count, no_part);
    for (std::size_t k = 0; k < order.size(); ++k) {
        for (const std::uint32_t next : neighbours[order[k]]) {
            if (next == parents[order[k]]) continue;
            parents[next] = order[k];
            order.push_back(next);
        }
    }
    // From the leaves up, each pin gathers what hangs below it until that makes a branch.
    std::vector<std::vector<std::uint32_t>> below(count);
    std::vector<double> lengths(count);
    const auto cut_at = [&](std::uint32_t node) {
        below[node].push_back(tie.pins[node]);
        add_group(tie, below[node], std::exchange(lengths[node], 0) / whole);
        below[node].clear();
    };
    for (std::size_t k = order.size() - 1; k > 0; --k) {
        const std::uint32_t node = order[k];
        const std::uint32_t parent = parents[node];
        below[parent].insert(below[parent].end(), below[node].begin(), below[node].end());
        below[parent].push_back(tie.pins[node]);
        lengths[parent] += lengths[node] + static_cast<double>(distance(points[node], points[parent]));
        if (below[parent].size() >= branch_pins) cut_at(parent);
    }
    if (!below[order[0]].empty()) cut_at(order[0]);
}

void WireScore::refresh(const Layout& layout, Random& random) {
    static_assert(2 * branch_pins < most_signal_pins);
    for (std::uint32_t pin = 0; pin < places_.size(); ++pin) places_[pin] = problem_.place_of(pin, layout);
    groups_.clear();
    group_pins_.clear();
    group_of_span_.clear();
    for (std::vector<std::uint32_t>& own : groups_of_part_) own.clear();
    for (const Tie& tie : problem_.ties) {
        if (tie.is_signal())
            add_group(tie, tie.pins, 1);
        else
            add_branches(tie, random);
    }
    penalties_.update(layout, weights_.congestion);
    tried_spans_.resize(spans_.size());
    if (crossing_cost_ > 0) span_bins_ = BoxBins(problem_.area, layout.size() / 2 + 1);
    for (Group& group : groups_) {
        group.cost = measure(group, spans_);
        if (group.may_cross) for_each_span(group, [&](std::uint32_t k) { span_bins_.insert(k, spans_[k].box()); });
    }
}

double WireScore::measure(const Group& group, std::vector<Span>& spans) const {
    std::array<Vec, most_signal_pins> points;
    for (std::uint32_t k = 0; k < group.pin_count; ++k) points[k] = places_[group_pins_[group.first_pin + k]];
    Span* span = &spans[group.first_pin];
    double length = 0;
    double cost = 0;
    grow_tree<most_signal_pins>(std::span(points.data(), group.pin_count), [&](TreeEdge edge) {
        *span = {points[edge.a], points[edge.b]};
        const auto more = static_cast<double>(distance(span->from, span->to)) * 1e-6;
        length += more;
        cost += more * (1 + penalties_.for_wire(*span++));
    });
    return group.weight * cost +
           (group.most_length > 0 ? excess_weight * std::max(0.0, length - group.most_length) : 0);
}

double WireScore::try_moves(std::span<const Move> moves) {
    ++tries_;
    tried_moves_.assign(moves.begin(), moves.end());
    changes_.clear();
    saved_places_.clear();
    for (const auto& [part, stance] : moves) {
        const Piece& piece = problem_.pieces[part];
        for (std::uint32_t pin = piece.first_pin; pin < piece.first_pin + piece.pin_count; ++pin)
            saved_places_.push_back(std::exchange(places_[pin], stance.at + problem_.pins[pin].offset[stance.turn]));
    }
    double change = 0;
    for (const Move& move : moves) {
        for (const std::uint32_t number : groups_of_part_[move.part]) {
            Group& group = groups_[number];
            if (std::exchange(group.tried, tries_) == tries_) continue;
            changes_.push_back({number, measure(group, tried_spans_)});
            change += changes_.back().cost - group.cost;
        }
    }
    auto saved = saved_places_.begin();
    for (const Move& move : moves) {
        const Piece& piece = problem_.pieces[move.part];
        std::copy_n(saved, piece.pin_count, places_.begin() + piece.first_pin);
        saved += piece.pin_count;
    }
    return change;
}

int WireScore::crossings_of_changes(const std::vector<Span>& spans) const {
    int count = 0;
    for (std::size_t k = 0; k < changes_.size(); ++k) {
        const Group& group = groups_[changes_[k].group];
        if (!group.may_cross) continue;
        for_each_span(group, [&](std::uint32_t own) {
            span_bins_.for_each(spans[own].box(), [&](std::uint32_t other) {
                if (groups_[group_of_span_[other]].tried != tries_ && cross(spans[own], spans_[other])) ++count;
            });
            for (const Change& earlier : std::span(changes_).first(k))
                if (groups_[earlier.group].may_cross)
                    for_each_span(groups_[earlier.group],
                                  [&](std::uint32_t other) { count += cross(spans[own], spans[other]) ? 1 : 0; });
        });
    }
    return count;
}

void WireScore::accept() {
    for (const auto& [part, stance] : tried_moves_) {
        const Piece& piece = problem_.pieces[part];
        for (std::uint32_t pin = piece.first_pin; pin < piece.first_pin + piece.pin_count; ++pin)
            places_[pin] = stance.at + problem_.pins[pin].offset[stance.turn];
    }
    for (const Change& change : changes_) {
        Group& group = groups_[change.group];
        group.cost = change.cost;
        for_each_span(group, [&](std::uint32_t k) {
            if (group.may_cross) {
                span_bins_.erase(k, spans_[k].box());
                span_bins_.insert(k, tried_spans_[k].box());
            }
            spans_[k] = tried_spans_[k];
        });
    }
}

double WireScore::sum_over_neighbours(const auto& count) const {
    const std::size_t stride = groups_.size() / most_sampled_groups + 1;
    double sum = 0;
    for (std::size_t k = 0; k < groups_.size(); k += stride)
        if (groups_[k].may_cross)
            for_each_span(groups_[k], [&](std::uint32_t own) {
                span_bins_.for_each(spans_[own].box(), [&](std::uint32_t other) { sum += count(own, other) ? 1 : 0; });
            });
    return sum * static_cast<double>(stride);
}

void WireScore::ignore_crossings_if_dense() {
    const double spans = sum_over_neighbours(std::equal_to{});
    if (sum_over_neighbours(std::not_equal_to{}) <= most_neighbours * spans) return;
    crossing_cost_ = 0;
    for (Group& group : groups_) group.may_cross = false;
}

double WireScore::total() const {
    double sum = crossing_cost_ / 2 * sum_over_neighbours([&](std::uint32_t own, std::uint32_t other) {
                     return group_of_span_[other] != group_of_span_[own] && cross(spans_[own], spans_[other]);
                 });
    for (const Group& group : groups_) sum += group.cost;
    return sum;
}

double WireScore::mean_span() const {
    double length = 0;
    for (const Group& group : groups_)
        for_each_span(group, [&](std::uint32_t k) { length += in_mm(distance(spans_[k].from, spans_[k].to)); });
    return groups_.empty() ? 1 : length / static_cast<double>(group_pins_.size() - groups_.size());
}

}  // namespace weft::placing

#include "kernels/grids/layer_sweep.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "kernels/grids/sweep_lines.h"

namespace weft::grids {
namespace {

/// In points, how far ahead the grid is fetched, as a line across x jumps from row to row.
constexpr int fetch_ahead = 6;

/// In `SweepTariff::steps`.
int axis_of_step(Point from, Point to) {
    return from.y == to.y ? 0 : from.x == to.x ? 2 : to.x - from.x == to.y - from.y ? 1 : 3;
}

}  // namespace

void LayerSweep::open(const PriceGrid& grid, Band band) {
    band_ = std::move(band);
    layers_ = grid.layers();
    lanes_ = grid.lanes();
    line_starts_ = {0};
    for (const auto [low, high] : band_.stretches) line_starts_.push_back(line_starts_.back() + high - low + 1);
    words_.resize(std::max(words_.size(), line_starts_.back() * fields * lanes_));
    constexpr std::size_t chunk = 8 * uses;
    const std::size_t size = uses * lanes_;
    Cost* to = words_.data();
    for (int line = 0; line < std::ssize(band_.stretches); ++line) {
        const auto words_at = [&](int across) {
            return band_.is_along_x ? grid.words_at(band_.first_line + line, across)
                                    : grid.words_at(across, band_.first_line + line);
        };
        const auto [low, high] = band_.stretches[line];
        for (int across = low; across <= high; ++across, to += fields * lanes_) {
            const Cost* const from = words_at(across);
            const Cost* const ahead = words_at(std::min(across + fetch_ahead, high));
            for (std::size_t word = 0; word < size; word += chunk) {
                __builtin_prefetch(ahead + word);
                std::memcpy(to + word, from + word, chunk * sizeof(Cost));
            }
        }
    }
}

void LayerSweep::price(const SweepTariff& tariff) {
    tariff_ = tariff;
    price_points({band_, tariff_, lanes_, line_starts_, words_.data()});
}

int LayerSweep::price_at(Spot spot) const {
    const std::optional<std::size_t> first = first_at(spot.x, spot.y);
    return first ? words_[*first + static_cast<std::size_t>(spot.use) * lanes_ + spot.layer] : barred;
}

int LayerSweep::left_at(Point at) const {
    const std::optional<std::size_t> first = first_at(at.x, at.y);
    return first ? words_[*first + uses * lanes_ + at.layer] : 0;
}

int LayerSweep::step_price(Point from, Point to) const {
    const int axis = axis_of_step(from, to);
    const Point corner{std::min(from.x, to.x), std::min(from.y, to.y), to.layer};
    return tariff_.steps[axis][to.layer] + price_at(Spot::of(to, Use::node)) +
           (axis % 2 == 1 ? price_at(Spot::of(corner, Use::middle)) : 0);
}

int LayerSweep::price_of(std::span<const Point> path) const {
    int sum = 0;
    for (std::size_t k = 1; k < path.size() && sum < barred; ++k) {
        const Point from = path[k - 1];
        const Point to = path[k];
        if (from.layer == to.layer) {
            const bool goes_on = k > 1 && path[k - 2] == Point{2 * from.x - to.x, 2 * from.y - to.y, to.layer};
            sum += step_price(from, to) + (goes_on ? 0 : tariff_.run);
            continue;
        }
        sum += tariff_.via;
        for (int layer = std::min(from.layer, to.layer); layer <= std::max(from.layer, to.layer); ++layer)
            sum += price_at(Spot::of({to.x, to.y, layer}, Use::via));
    }
    return std::min<int>(sum, barred);
}

void LayerSweep::sweep(int from_line, int to_line) {
    sweep_lines({band_, tariff_, lanes_, line_starts_, words_.data()}, from_line, to_line, runs_);
    work_ += static_cast<std::int64_t>(line_starts_[std::max(from_line, to_line) + 1] -
                                       line_starts_[std::min(from_line, to_line)]);
}

bool LayerSweep::trace_move(std::vector<Point>& points) const {
    const Point end = points.back();
    const int left = left_at(end);
    for (int way = 0; way < 9; ++way) {
        const auto back = [&](Point at) { return Point{at.x + way % 3 - 1, at.y + way / 3 - 1, at.layer}; };
        int needed = left;
        for (Point at = end; back(at) != at && first_at(back(at).x, back(at).y); at = back(at)) {
            needed += step_price(back(at), at);
            if (left_at(back(at)) < needed) break;
            if (left_at(back(at)) < needed + tariff_.run) continue;
            while (points.back() != back(at)) points.push_back(back(points.back()));
            return true;
        }
    }
    for (const int step : {-1, 1}) {
        int needed = left + tariff_.via + price_at(Spot::of(end, Use::via));
        for (Point at{end.x, end.y, end.layer + step}; at.layer >= 0 && at.layer < layers_; at.layer += step) {
            needed += price_at(Spot::of(at, Use::via));
            if (left_at(at) < needed) continue;
            points.push_back(at);
            return true;
        }
    }
    return false;
}

std::optional<LayerSweep::Path> LayerSweep::find(std::span<const PathEnd> sources, std::span<const PathEnd> targets,
                                                 int returns) {
    const int last = static_cast<int>(band_.stretches.size()) - 1;
    const auto lines_of = [&](std::span<const PathEnd> ends) {
        std::array lines{last, 0};
        for (const PathEnd& end : ends) {
            const int line = std::clamp((band_.is_along_x ? end.at.x : end.at.y) - band_.first_line, 0, last);
            lines = {std::min(lines[0], line), std::max(lines[1], line)};
        }
        return lines;
    };
    for (const auto& [at, cost] : sources)
        if (const std::optional<std::size_t> first = first_at(at.x, at.y); first && cost < barred)
            words_[*first + uses * lanes_ + at.layer] = std::max(left_at(at), barred - cost);
    const std::array<int, 2> from = lines_of(sources);
    const std::array<int, 2> to = lines_of(targets);
    const bool rises = to[0] + to[1] >= from[0] + from[1];
    const int start = rises ? 0 : last;
    const int end = last - start;
    sweep(from[rises ? 1 : 0], start);
    sweep(start, end);
    for (; returns > 0; --returns) {
        sweep(end, start);
        sweep(start, end);
    }
    sweep(end, to[rises ? 0 : 1]);

    const auto left_after = [&](const PathEnd& target) { return left_at(target.at) - target.cost; };
    const auto best = std::ranges::max_element(targets, {}, left_after);
    if (best == targets.end() || left_after(*best) <= 0) return std::nullopt;
    Path path{{best->at}, barred - left_after(*best)};
    const auto is_start = [&](const PathEnd& source) {
        return source.at == path.points.back() && barred - source.cost >= left_at(source.at);
    };
    while (std::ranges::none_of(sources, is_start))
        if (!trace_move(path.points)) throw std::logic_error("a sweep has left no way back");
    std::ranges::reverse(path.points);
    return path;
}

}  // namespace weft::grids

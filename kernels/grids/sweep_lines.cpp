#include "kernels/grids/sweep_lines.h"

#include <algorithm>
#include <cstring>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/grids/sweep_lines.cpp"
#include <hwy/foreach_target.h>  // NOLINT(readability-duplicate-include)

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace weft::grids::HWY_NAMESPACE {

// Highway chooses the instructions, but has no shift of lanes across a whole vector. The compiler's own vectors do.
using Narrow = Cost __attribute__((vector_size(16)));
#if HWY_MAX_BYTES > 16 && !HWY_HAVE_SCALABLE
using Wide = Cost __attribute__((vector_size(32)));
#else
using Wide = Narrow;
#endif
#if HWY_MAX_BYTES > 32 && !HWY_HAVE_SCALABLE
using Widest = Cost __attribute__((vector_size(64)));
#else
using Widest = Wide;
#endif

constexpr Cost most_price = 8000;

/// On `Lanes` layers. It counts what is left of `barred`, so that the zeros which a shift brings in mean "no way".
template <class Vector, std::size_t Lanes>
class Sweeper {
public:
    static void price(const SweptBand& swept) {
        const SweepTariff& tariff = swept.tariff;
        const Cost history_mask = tariff.minds_history ? entry::most_history : 0;
        const bool may_share = tariff.sharing != barred;
        const auto barring = static_cast<Cost>(entry::blocked | (may_share ? 0 : entry::users));
        const Cost sharing = may_share ? tariff.sharing : 0;
        const Cost per_history = (sharing + 4) / 8;
        for (Cost* point = swept.words; point < swept.words + swept.line_starts.back() * stride; point += stride)
            for (std::size_t lane = 0; lane < Lanes; lane += width) {
                for (std::size_t use = 0; use < uses; ++use) {
                    const Vector word = load(point + use * Lanes + lane);
                    const Vector history = word >> entry::history_shift & history_mask;
                    Vector cost = history + ((word & entry::users) != 0 ? sharing + history * per_history : 0);
                    cost = cost > most_price ? Vector{} + most_price : cost;
                    if (use == via) cost = cost * tariff.via_weight + tariff.via_layer;
                    store(point + use * Lanes + lane, (word & barring) != 0 ? ~Vector{} : cost);
                }
                store(point + left * Lanes + lane, Vector{});
            }
    }

    static void sweep(const SweptBand& swept, int from_line, int to_line, std::vector<Cost>& runs) {
        const Band& band = swept.band;
        int lowest = most_side;
        int highest = 0;
        for (const auto [low, high] : band.stretches) {
            lowest = std::min(lowest, low);
            highest = std::max(highest, high);
        }
        const std::size_t size = (highest - lowest + 3) * run_stride;
        runs.assign(2 * size, 0);
        const Sweeper sweeper(swept, to_line >= from_line);
        const int step = to_line >= from_line ? 1 : -1;
        const bool drifts_up = band.stretches[to_line][0] + band.stretches[to_line][1] >=
                               band.stretches[from_line][0] + band.stretches[from_line][1];
        for (int line = from_line, turn = 0; line != to_line + step; line += step, turn ^= 1) {
            const auto [low, high] = band.stretches[line];
            Cost* const before = &runs[turn * size + (low - lowest + 1) * run_stride];
            sweeper.sweep_line(swept.words + swept.line_starts[line] * stride, high - low + 1, drifts_up, before,
                               &runs[(turn ^ 1) * size + (low - lowest + 1) * run_stride]);
            if (line == from_line) continue;
            const auto [last_low, last_high] = band.stretches[line - step];
            std::fill_n(&runs[turn * size + (last_low - lowest + 1) * run_stride],
                        (last_high - last_low + 1) * run_stride, 0);
        }
    }

private:
    static constexpr std::size_t width = sizeof(Vector) / sizeof(Cost);
    static constexpr std::size_t parts = Lanes / width;
    static constexpr std::size_t stride = LayerSweep::fields * Lanes;
    enum Field : std::size_t { node, middle, via, left };
    /// For each point of the last line, what is left for a step on: straight, to the higher and to the lower point.
    enum Run : std::size_t { straight, rising, falling };
    static constexpr std::size_t run_stride = 3 * Lanes;
    using Layers = std::array<Vector, parts>;

    Sweeper(const SweptBand& swept, bool is_forward)
        : is_forward_(is_forward), run_(Vector{} + swept.tariff.run), via_(Vector{} + swept.tariff.via) {
        const auto& steps = swept.tariff.steps;
        for (std::size_t k = 0; k < parts; ++k) {
            steps_[straight][k] = load(&steps[swept.band.is_along_x ? 0 : 2][k * width]);
            steps_[rising][k] = load(&steps[is_forward ? 1 : 3][k * width]);
            steps_[falling][k] = load(&steps[is_forward ? 3 : 1][k * width]);
            across_[k] = load(&steps[swept.band.is_along_x ? 2 : 0][k * width]);
        }
    }

    static HWY_INLINE Vector load(const Cost* from) {
        Vector vector;
        std::memcpy(&vector, from, sizeof vector);
        return vector;
    }
    static HWY_INLINE void store(Cost* to, Vector vector) { std::memcpy(to, &vector, sizeof vector); }
    static HWY_INLINE Vector most(Vector a, Vector b) { return a > b ? a : b; }
    static HWY_INLINE Vector less(Vector a, Vector b) { return most(a, b) - b; }
    static HWY_INLINE Vector sum(Vector a, Vector b) { return ~less(~a, b); }
    static HWY_INLINE bool is_zero(Vector vector) {
        std::array<std::uint64_t, sizeof vector / 8> words{};
        std::memcpy(words.data(), &vector, sizeof vector);
        std::uint64_t all = 0;
        for (const std::uint64_t word : words) all |= word;
        return all == 0;
    }

    /// Towards the higher lanes, or the lower ones for a negative count.
    template <int By, std::size_t... Lane>
    static HWY_INLINE Vector shifted(Vector vector, std::index_sequence<Lane...> /*lanes*/) {
        if constexpr (By > 0)
            return __builtin_shufflevector(Vector{}, vector, (Lane + width - By)...);
        else
            return __builtin_shufflevector(vector, Vector{}, (Lane - By)...);
    }

    /// Takes vias through all layers of a vector in a few doublings. `costs` become those from its first layer on.
    template <int By>
    static HWY_INLINE void spread(Vector& rest, Vector& costs) {
        if constexpr (By * By < static_cast<int>(width * width)) {
            rest = most(rest, less(shifted<By>(rest, std::make_index_sequence<width>()), costs));
            costs = sum(costs, shifted<By>(costs, std::make_index_sequence<width>()));
            spread<2 * By>(rest, costs);
        }
    }

    HWY_INLINE void take_vias(const Cost* point, Layers& best) const {
        Layers begun;
        for (std::size_t k = 0; k < parts; ++k)
            begun[k] = less(less(best[k], via_), load(point + via * Lanes + k * width));
        Vector down{};
        Vector up{};
#pragma GCC unroll 4
        for (std::size_t k = 0; k < parts; ++k) {
            Vector rest = begun[k];
            Vector costs = load(point + via * Lanes + k * width);
            spread<1>(rest, costs);
            down = k == 0 ? rest : most(rest, less(Vector{} + down[width - 1], costs));
            best[k] = most(best[k], down);
            const std::size_t other = parts - 1 - k;
            rest = begun[other];
            costs = load(point + via * Lanes + other * width);
            spread<-1>(rest, costs);
            up = k == 0 ? rest : most(rest, less(Vector{} + up[0], costs));
            best[other] = most(best[other], up);
        }
    }

    /// A diagonal's middle goes by the lower of its two lines. The line's lowest point has no square below it.
    static HWY_INLINE Vector middle_below(const Cost* lanes, int at) {
        return at == 0 ? ~Vector{} : load(lanes - stride + middle * Lanes);
    }

    /// Two scans, as a path may run across either way. The first goes the way that most do.
    void sweep_line(Cost* words, int count, bool starts_low, const Cost* before, Cost* after) const {
        const int step = starts_low ? 1 : -1;
        const int first = starts_low ? 0 : count - 1;
        const int last = count - 1 - first;
        Layers across{};
        for (int at = first; at != last + step; at += step) {
            Cost* const point = words + at * stride;
            Layers best;
#pragma GCC unroll 4
            for (std::size_t k = 0; k < parts; ++k) {
                const Cost* const own = point + k * width;
                const Cost* const from = before + at * run_stride + k * width;
                const Vector price = load(own + node * Lanes);
                std::array<Vector, 3> runs{load(from + straight * Lanes), load(from - run_stride + rising * Lanes),
                                           load(from + run_stride + falling * Lanes)};
                if (!is_forward_) {
                    runs[rising] = less(runs[rising], middle_below(own, at));
                    runs[falling] = less(runs[falling], load(own + middle * Lanes));
                }
                best[k] = load(own + left * Lanes);
#pragma GCC unroll 3
                for (std::size_t run = 0; run < runs.size(); ++run) {
                    runs[run] = less(less(runs[run], steps_[run][k]), price);
                    store(after + at * run_stride + run * Lanes + k * width, runs[run]);
                    best[k] = most(best[k], runs[run]);
                }
                across[k] = less(less(across[k], across_[k]), price);
                best[k] = most(best[k], across[k]);
            }
            take_vias(point, best);
            for (std::size_t k = 0; k < parts; ++k) {
                store(point + left * Lanes + k * width, best[k]);
                across[k] = most(across[k], less(best[k], run_));
            }
        }
        across = {};
        for (int at = last; at != first - step; at -= step) {
            Cost* const point = words + at * stride;
            Layers best;
            Vector gains{};
            for (std::size_t k = 0; k < parts; ++k) {
                const Vector known = load(point + left * Lanes + k * width);
                across[k] = less(less(across[k], across_[k]), load(point + node * Lanes + k * width));
                best[k] = most(known, across[k]);
                gains |= best[k] ^ known;
            }
            if (!is_zero(gains)) take_vias(point, best);
#pragma GCC unroll 4
            for (std::size_t k = 0; k < parts; ++k) {
                Cost* const own = point + k * width;
                Cost* const to = after + at * run_stride + k * width;
                store(own + left * Lanes, best[k]);
                const Vector turned = less(best[k], run_);
                across[k] = most(across[k], turned);
                store(to + straight * Lanes, most(load(to + straight * Lanes), turned));
                const Vector higher = most(load(to + rising * Lanes), turned);
                const Vector lower = most(load(to + falling * Lanes), turned);
                store(to + rising * Lanes, is_forward_ ? less(higher, load(own + middle * Lanes)) : higher);
                store(to + falling * Lanes, is_forward_ ? less(lower, middle_below(own, at)) : lower);
            }
        }
    }

    bool is_forward_;
    Vector run_;
    Vector via_;
    std::array<Layers, 3> steps_{};
    Layers across_{};
};

void price_points(const SweptBand& swept) {
    if (swept.lanes == 8) return Sweeper<Narrow, 8>::price(swept);
    if (swept.lanes == 16) return Sweeper<Wide, 16>::price(swept);
    Sweeper<Widest, most_layers>::price(swept);
}

void sweep_lines(const SweptBand& swept, int from_line, int to_line, std::vector<Cost>& runs) {
    if (swept.lanes == 8) return Sweeper<Narrow, 8>::sweep(swept, from_line, to_line, runs);
    if (swept.lanes == 16) return Sweeper<Wide, 16>::sweep(swept, from_line, to_line, runs);
    Sweeper<Widest, most_layers>::sweep(swept, from_line, to_line, runs);
}

}  // namespace weft::grids::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft::grids {

HWY_EXPORT(price_points);
HWY_EXPORT(sweep_lines);

void price_points(const SweptBand& swept) { HWY_DYNAMIC_DISPATCH(price_points)(swept); }

void sweep_lines(const SweptBand& swept, int from_line, int to_line, std::vector<Cost>& runs) {
    HWY_DYNAMIC_DISPATCH(sweep_lines)(swept, from_line, to_line, runs);
}

}  // namespace weft::grids
#endif

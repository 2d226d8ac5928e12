#include "kernels/arrays/lanes.h"

#include <algorithm>
#include <array>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/arrays/lanes.cpp"
#include <hwy/foreach_target.h>  // NOLINT(readability-duplicate-include)

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace weft::lanes::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<Cost, lane_group>;
using Vector = hn::Vec<Tag>;
using WideTag = hn::CappedTag<Cost, 2 * lane_group>;

#if HWY_TARGET == HWY_SCALAR || HWY_HAVE_SCALABLE
void transpose(CostMatrix from, CostMatrix to) {
    for (std::size_t row = 0; row < from.rows; ++row)
        for (std::size_t column = 0; column < from.columns; ++column) to.row(column)[row] = from.row(row)[column];
}
#else
/// Interleaves each vector of the first half with its partner in the second. Three rounds transpose eight by eight.
HWY_INLINE std::array<Vector, 8> riffle(const std::array<Vector, 8>& in) {
    std::array<Vector, 8> out;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k) {
        out[2 * k] = hn::InterleaveLower(Tag(), in[k], in[k + 4]);
        out[2 * k + 1] = hn::InterleaveUpper(Tag(), in[k], in[k + 4]);
    }
    return out;
}

/// Eight costs for each 128-bit block of a vector, from places `step` apart.
HWY_INLINE Vector load_blocks(const Cost* costs, [[maybe_unused]] std::size_t step) {
#if HWY_MAX_BYTES > 16
    const hn::Half<Tag> half;
    return hn::Combine(Tag(), hn::Load(half, costs + step), hn::Load(half, costs));
#else
    return hn::Load(Tag(), costs);
#endif
}

void transpose(CostMatrix from, CostMatrix to) {
    for (std::size_t column = 0; column < from.columns; column += 8) {
        for (std::size_t row = 0; row < from.rows; row += hn::Lanes(Tag())) {
            std::array<Vector, 8> block;
#pragma GCC unroll 8
            for (std::size_t k = 0; k < 8; ++k) block[k] = load_blocks(from.row(row + k) + column, 8 * from.columns);
            block = riffle(riffle(riffle(block)));
#pragma GCC unroll 8
            for (std::size_t k = 0; k < 8; ++k) hn::Store(block[k], Tag(), to.row(column + k) + row);
        }
    }
}
#endif

void expand_bits(const std::uint64_t* words, std::size_t first_bit, std::size_t count, Cost clear, Cost* costs) {
    alignas(32) static constexpr std::array<Cost, lane_group> bit_of_lane{
        1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    const Tag tag;
    const Vector lane_bits = hn::Load(tag, bit_of_lane.data());
    for (std::size_t k = 0; k < count; k += hn::Lanes(tag)) {
        std::uint32_t bits = 0;
        std::memcpy(&bits, reinterpret_cast<const char*>(words) + (first_bit + k) / 8, sizeof bits);
        const Vector spread = hn::Set(tag, static_cast<Cost>(bits >> (first_bit + k) % 8));
        hn::Store(hn::Or(hn::VecFromMask(tag, hn::TestBit(spread, lane_bits)), hn::Set(tag, clear)), tag, costs + k);
    }
}

void price(const demand::Word* words, std::size_t stride, Tariff tariff, CostMatrix costs) {
    const Tag tag;
    for (std::size_t row = 0; row < costs.rows; ++row) {
        for (std::size_t column = 0; column < costs.columns; column += hn::Lanes(tag)) {
            const Vector word = hn::LoadU(tag, words + row * stride + column);
            const Vector alone = hn::Add(hn::And(word, hn::Set(tag, demand::most_history)), hn::Set(tag, tariff.base));
            const Vector users = hn::Min(hn::ShiftRight<8>(word), hn::Set(tag, Tariff::most_users_priced));
            const Vector each = hn::Add(hn::ShiftRight<4>(hn::Mul(alone, hn::Set(tag, tariff.sharing_sixteenths))),
                                        hn::Set(tag, tariff.sharing));
            const Vector barred = hn::VecFromMask(tag, hn::Eq(hn::Max(word, hn::Set(tag, tariff.barred_from)), word));
            hn::Store(hn::Or(hn::Add(alone, hn::Mul(users, each)), barred), tag, costs.row(row) + column);
        }
    }
}

/// The backward pass finishes each row as it leaves it, so that a window is read only twice.
template <class Lanes>
void sweep_rows(Lanes tag, CostMatrix leave, CostMatrix cells, Cost run_cost, Cost link_cost, CostMatrix scratch,
                CostMatrix arrive) {
    const std::size_t step = hn::Lanes(tag);
    const std::size_t width = leave.columns;
    const std::size_t size = leave.size();
    const Cost* HWY_RESTRICT start = leave.costs;
    const Cost* HWY_RESTRICT cell = cells.costs;
    Cost* HWY_RESTRICT channel = scratch.costs;
    Cost* HWY_RESTRICT returning = scratch.row(static_cast<std::ptrdiff_t>(scratch.rows));
    const auto load = [&](const Cost* costs) { return hn::LoadU(tag, costs); };
    const auto enter = [&](std::size_t at) { return hn::Min(load(start + at), load(start + at + 1)); };
    const auto finish = [&](std::size_t row) {
        for (std::size_t at = row; at < row + width; at += step) {
            const auto by_channel = hn::Min(load(channel + at), load(channel + at - 1));
            const auto by_link = hn::Min(load(start + at - width), load(start + at + width));
            hn::StoreU(hn::Min(hn::SaturatedAdd(by_channel, hn::Set(tag, run_cost)),
                               hn::SaturatedAdd(by_link, hn::Set(tag, link_cost))),
                       tag, arrive.costs + at);
        }
    };

    std::fill(channel - 1, channel + width, no_way);
    for (std::size_t at = 0; at < size - width; at += step)
        hn::StoreU(hn::SaturatedAdd(hn::Min(load(channel + at), enter(at)), load(cell + at)), tag,
                   channel + at + width);
    std::fill(returning, returning + width, no_way);
    // A load that straddles two fresh stores would wait for them.
    const std::size_t lag = std::min(size, 8 * width);
    for (std::size_t row = size - width; row > 0; row -= width) {
        for (std::size_t lane = 0; lane < width; lane += step) {
            const std::size_t at = row - width + lane;
            const auto cost = hn::SaturatedAdd(hn::Min(load(returning + lane), enter(at + width)), load(cell + at));
            hn::StoreU(cost, tag, returning + lane);
            hn::StoreU(hn::Min(cost, load(channel + at)), tag, channel + at);
        }
        if (row - width + lag < size) finish(row - width + lag);
    }
    for (std::size_t row = lag; row > 0; row -= width) finish(row - width);
}

void sweep_runs(CostMatrix leave, CostMatrix cells, Cost run_cost, Cost link_cost, CostMatrix scratch,
                CostMatrix arrive) {
    if (leave.columns % hn::Lanes(WideTag()) == 0)
        return sweep_rows(WideTag(), leave, cells, run_cost, link_cost, scratch, arrive);
    sweep_rows(Tag(), leave, cells, run_cost, link_cost, scratch, arrive);
}

/// `Layers` is the count where it is small, so that the loops unroll and the pointers stay in registers, and else 0.
template <int Layers, int Parity>
std::uint32_t sweep_stack(const Cost* const* HWY_RESTRICT arrive, const Cost* const* HWY_RESTRICT sites,
                          Cost* const* HWY_RESTRICT leave, int any_count, std::size_t size) {
    const WideTag tag;
    const int layers = Layers > 0 ? Layers : any_count;
    auto sum = hn::Zero(tag);
    for (std::size_t at = 0; at < size; at += hn::Lanes(tag)) {
        const auto pass = [&](auto carried, int z) {
            return hn::SaturatedAdd(hn::Min(carried, hn::LoadU(tag, arrive[z] + at)), hn::LoadU(tag, sites[z] + at));
        };
        auto carried = hn::Set(tag, no_way);
#pragma GCC unroll 8
        for (int z = 0; z < layers; ++z) {
            if (z % 2 == Parity) hn::StoreU(carried, tag, leave[z] + at);
            carried = pass(carried, z);
        }
        carried = hn::Set(tag, no_way);
#pragma GCC unroll 8
        for (int z = layers - 1; z >= 0; --z) {
            if (z % 2 == Parity) {
                const auto cost =
                    hn::SaturatedAdd(hn::Min(carried, hn::LoadU(tag, leave[z] + at)), hn::LoadU(tag, sites[z] + at));
                hn::StoreU(cost, tag, leave[z] + at);
                sum = hn::Add(sum, cost);
            }
            carried = pass(carried, z);
        }
    }
    std::array<Cost, 2 * lane_group> sums{};
    hn::StoreU(sum, tag, sums.data());
    Cost checksum = 0;  // wraps like the lanes do, so that it is the same for every vector width
    for (const Cost part : sums) checksum += part;
    return checksum;
}

template <int Parity>
auto stack_sweeper(int layers) {
    switch (layers) {
        case 2:
            return &sweep_stack<2, Parity>;
        case 4:
            return &sweep_stack<4, Parity>;
        case 6:
            return &sweep_stack<6, Parity>;
        case 8:
            return &sweep_stack<8, Parity>;
        default:
            return &sweep_stack<0, Parity>;
    }
}

std::uint32_t sweep_vias(const Cost* const* arrive, const Cost* const* sites, Cost* const* leave, int layers,
                         int parity, std::size_t size) {
    return (parity == 0 ? stack_sweeper<0>(layers) : stack_sweeper<1>(layers))(arrive, sites, leave, layers, size);
}

}  // namespace weft::lanes::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft::lanes {

HWY_EXPORT(transpose);
HWY_EXPORT(expand_bits);
HWY_EXPORT(price);
HWY_EXPORT(sweep_runs);
HWY_EXPORT(sweep_vias);

void transpose(CostMatrix from, CostMatrix to) { HWY_DYNAMIC_DISPATCH(transpose)(from, to); }

void expand_bits(const std::uint64_t* words, std::size_t first_bit, std::size_t count, Cost clear, Cost* costs) {
    HWY_DYNAMIC_DISPATCH(expand_bits)(words, first_bit, count, clear, costs);
}

void price(const demand::Word* words, std::size_t stride, Tariff tariff, CostMatrix costs) {
    HWY_DYNAMIC_DISPATCH(price)(words, stride, tariff, costs);
}

void sweep_runs(CostMatrix leave, CostMatrix cells, Cost run_cost, Cost link_cost, CostMatrix scratch,
                CostMatrix arrive) {
    HWY_DYNAMIC_DISPATCH(sweep_runs)(leave, cells, run_cost, link_cost, scratch, arrive);
}

std::uint32_t sweep_vias(const Cost* const* arrive, const Cost* const* sites, Cost* const* leave, int layers,
                         int parity, std::size_t size) {
    return HWY_DYNAMIC_DISPATCH(sweep_vias)(arrive, sites, leave, layers, parity, size);
}

}  // namespace weft::lanes
#endif

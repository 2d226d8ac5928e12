#include "kernels/arrays/lanes.h"

#include <gtest/gtest.h>
#include <hwy/aligned_allocator.h>
#include <hwy/targets.h>

#include <numeric>
#include <vector>

#include "support/plain_lanes.h"

namespace weft {
namespace {

void with_every_instruction_set(const auto& test) {
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
        SCOPED_TRACE(hwy::TargetName(target));
        hwy::SetSupportedTargetsForTest(target);
        test();
    }
    hwy::SetSupportedTargetsForTest(0);
}

TEST(Lanes, PriceEveryWordAsTheTariffDoes) {
    std::vector<demand::Word> words(65536);
    std::iota(words.begin(), words.end(), 0);
    const auto costs = hwy::AllocateAligned<Cost>(words.size());
    with_every_instruction_set([&] {
        for (const Tariff tariff : {Tariff{4, 60, 32}, Tariff{32, 0, 0, demand::one_user}}) {
            lanes::price(words.data(), 256, tariff, {costs.get(), 256, 256});
            for (const demand::Word word : words) ASSERT_EQ(costs[word], tariff(word)) << word;
        }
    });
}

TEST(Lanes, SweepRunsAsThePlainLoopDoes) {
    with_every_instruction_set([&] {
        for (const std::size_t columns : {16, 32, 48, 96}) {
            const auto matrix = [&](int seed) { return plain::RandomCosts(32, columns, seed); };
            const std::array all{matrix(1), matrix(2), matrix(3), matrix(4), matrix(5)};
            lanes::sweep_runs(*all[0], *all[1], 3, 150, *all[2], *all[3]);
            plain::sweep_runs(*all[0], *all[1], 3, 150, *all[4]);
            ASSERT_EQ(all[3].entries(), all[4].entries()) << columns;
        }
    });
}

TEST(Lanes, SweepViasAsThePlainLoopDoes) {
    with_every_instruction_set([&] {
        for (const int layers : {2, 4, 6, 8, 12})
            for (const int parity : {0, 1}) {
                const plain::RandomStack tuned(layers, 16);
                const plain::RandomStack expected(layers, 16);
                tuned.sweep(lanes::sweep_vias, parity);
                expected.sweep(plain::sweep_vias, parity);
                for (int k = 0; k < 3 * layers; ++k)
                    ASSERT_EQ(tuned.matrices[k].entries(), expected.matrices[k].entries()) << layers;
            }
    });
}

TEST(Lanes, Transpose) {
    const auto memory = hwy::AllocateAligned<Cost>(2 * 32 * 48);
    const CostMatrix from{memory.get(), 32, 48};
    const CostMatrix to{from.row(32), 48, 32};
    std::iota(from.costs, to.costs, 0);
    with_every_instruction_set([&] {
        std::fill_n(to.costs, to.size(), 0);
        lanes::transpose(from, to);
        for (int row = 0; row < 32; ++row)
            for (int column = 0; column < 48; ++column) ASSERT_EQ(to.row(column)[row], from.row(row)[column]);
    });
}

}  // namespace
}  // namespace weft

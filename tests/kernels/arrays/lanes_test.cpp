#include "kernels/arrays/lanes.h"

#include <gtest/gtest.h>
#include <hwy/aligned_allocator.h>
#include <hwy/targets.h>

#include <numeric>
#include <vector>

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

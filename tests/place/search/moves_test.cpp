#include "place/search/moves.h"

#include <gtest/gtest.h>

#include <set>

#include "support/small_assembly.h"

namespace weft::placing {
namespace {

TEST(MoveMaker, EveryPartGetsMovesOfItsOwnWithOrWithoutASweep) {
    constexpr int parts = 100;
    constexpr int moves = 50 * parts;
    Assembly assembly = empty_board(60, 60, 1);
    for (int row = 0; row < 10; ++row)
        for (int column = 0; column < 10; ++column) add_part(assembly, "TP1", at_mm(5 + 5 * column, 5 + 5 * row), {0});
    const Problem problem(assembly, std::vector(assembly.parts.size(), Role::moves), Start::design, Fit::whole);
    const Floor floor(problem, problem.given);
    for (const bool sweeps : {false, true}) {
        Random random(1);
        MoveMaker maker(problem, floor, random);
        if (sweeps) maker.start_sweep(moves);
        std::set<std::uint32_t> drawn;
        for (int k = 0; k < moves; ++k)
            if (const std::span<const Move> next = maker.next(); !next.empty()) drawn.insert(next[0].part);
        EXPECT_EQ(std::ssize(drawn), parts) << sweeps;
    }
}

}  // namespace
}  // namespace weft::placing

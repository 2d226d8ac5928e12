#pragma once

#include <algorithm>
#include <cstdint>

namespace weft {

/// A cost in sixteen bits. Sums saturate at `no_way`.
using Cost = std::uint16_t;
inline constexpr Cost no_way = 0xffff;

/// The state of a contested resource in one word: its users in the upper byte, its history in the lower.
namespace demand {

using Word = std::uint16_t;
inline constexpr Word one_user = 0x100;
inline constexpr Word most_history = 0xff;
inline constexpr Word barred = 0x8000;

constexpr int users(Word word) { return word / one_user; }
constexpr int history(Word word) { return word & most_history; }

}  // namespace demand

/// What a resource costs: its base and history, and for each user it has, `sharing` and a multiple of those again.
struct Tariff {
    static constexpr int most_users_priced = 7;

    // So that no price overflows:
    Cost base = 0;                ///< below 64
    Cost sharing = 0;             ///< below 4000
    Cost sharing_sixteenths = 0;  ///< below 200
    demand::Word barred_from = demand::barred;

    constexpr Cost operator()(demand::Word word) const {
        if (word >= barred_from) return no_way;
        const int alone = base + demand::history(word);
        return alone + std::min(demand::users(word), most_users_priced) * (sharing + alone * sharing_sixteenths / 16);
    }
};

}  // namespace weft

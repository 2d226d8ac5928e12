#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "io/text/records.h"

namespace weft::rules {

/// The rules that only `weft place` heeds.
enum class PartKeyword : std::uint8_t { lock, free, parts, gate, inner_gate, swap, pool, terminator };

inline std::optional<PartKeyword> part_keyword(std::string_view word) {
    constexpr std::array<std::string_view, 8> words{"lock",       "free", "parts", "gate",
                                                    "inner_gate", "swap", "pool",  "terminator"};
    const auto* const found =
        std::ranges::find_if(words, [&](std::string_view each) { return is_keyword(word, each); });
    if (found == words.end()) return std::nullopt;
    return static_cast<PartKeyword>(found - words.begin());
}

inline void pass_over(Records& records) {
    while (records.has_word()) records.name("a word");
}

}  // namespace weft::rules

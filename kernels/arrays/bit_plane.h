#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "kernels/arrays/zeroed_array.h"

namespace weft {

/// A view of a row of bits whose first word holds position `base`, a multiple of 64. Ranges include both ends.
template <class Word>
class BasicBitRow {
public:
    explicit BasicBitRow(Word* words, int base = 0) : words_(words), base_(base) {}

    bool test(int at) const { return (word(at) >> (at & 63) & 1U) != 0; }
    void set(int at) const { word(at) |= std::uint64_t{1} << (at & 63); }
    void clear(int at) const { word(at) &= ~(std::uint64_t{1} << (at & 63)); }

    void fill(int first, int last, bool value) const {
        for (int at = first; at <= last; at = (at | 63) + 1) {
            const std::uint64_t mask = from(at) & up_to(std::min(last, at | 63));
            word(at) = value ? word(at) | mask : word(at) & ~mask;
        }
    }

    bool any(int first, int last) const { return next_set(first, last) <= last; }

    /// The lowest set position from `first` to `last`, or last + 1.
    int next_set(int first, int last) const {
        return scan_up(first, last, [&](int at) { return word(at); });
    }
    /// The highest set position from `first` down to `last`, or last - 1.
    int previous_set(int first, int last) const {
        return scan_down(first, last, [&](int at) { return word(at); });
    }
    /// The same for positions that are clear in this row or in `other`.
    int next_clear_in_either(BasicBitRow other, int first, int last) const {
        return scan_up(first, last, [&](int at) { return ~(word(at) & other.word(at)); });
    }
    int previous_clear_in_either(BasicBitRow other, int first, int last) const {
        return scan_down(first, last, [&](int at) { return ~(word(at) & other.word(at)); });
    }

    /// The word that holds position `at`.
    Word& word(int at) const { return words_[(at - base_) >> 6]; }

private:
    static std::uint64_t from(int at) { return ~std::uint64_t{0} << (at & 63); }
    static std::uint64_t up_to(int at) { return ~std::uint64_t{0} >> (63 - (at & 63)); }

    static int scan_up(int first, int last, auto bits_at) {
        for (int at = first; at <= last; at = (at | 63) + 1)
            if (const std::uint64_t bits = bits_at(at) & from(at))
                return std::min(last + 1, (at & ~63) + std::countr_zero(bits));
        return last + 1;
    }
    static int scan_down(int first, int last, auto bits_at) {
        for (int at = first; at >= last; at = (at & ~63) - 1)
            if (const std::uint64_t bits = bits_at(at) & up_to(at))
                return std::max(last - 1, (at | 63) - std::countl_zero(bits));
        return last - 1;
    }

    Word* words_;
    int base_;
};

using BitRow = BasicBitRow<std::uint64_t>;
using ConstBitRow = BasicBitRow<const std::uint64_t>;

/// A matrix of bits, all clear at first, with contiguous rows: one count of trailing zeros crosses 64 positions.
class BitPlane {
public:
    BitPlane() = default;
    BitPlane(int rows, int columns)
        : words_per_row_(static_cast<std::size_t>(columns) / 64 + 1), words_(words_per_row_ * rows + spare_words) {}

    BitRow row(int number) { return BitRow(words_.data() + words_per_row_ * number); }
    ConstBitRow row(int number) const { return ConstBitRow(words_.data() + words_per_row_ * number); }

private:
    static constexpr std::size_t spare_words = 2;  // so that vector code may read a little past the last row

    std::size_t words_per_row_ = 0;
    ZeroedArray<std::uint64_t> words_;
};

}  // namespace weft

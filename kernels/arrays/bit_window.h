#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/arrays/bit_plane.h"
#include "kernels/arrays/zeroed_array.h"

namespace weft {

/// A private, writable copy of part of a shared bit plane. A row is copied when it is first touched and
/// forgotten by a change of stamp, so a search pays only for the rows that it visits.
class BitWindow {
public:
    void open(const BitPlane& source, int first_row, int last_row, int first_column, int last_column) {
        source_ = &source;
        first_row_ = first_row;
        base_ = first_column & ~63;
        words_per_row_ = ((last_column - base_) >> 6) + 1;
        const std::size_t rows = last_row - first_row + 1;
        if (stamps_.size() < rows) stamps_.resize(rows);
        if (words_.size() < rows * words_per_row_) words_ = ZeroedArray<std::uint64_t>(2 * rows * words_per_row_);
        ++stamp_;
    }

    BitRow row(int number) {
        const std::size_t slot = number - first_row_;
        std::uint64_t* words = words_.data() + slot * words_per_row_;
        if (stamps_[slot] != stamp_) {
            stamps_[slot] = stamp_;
            const std::uint64_t* shared = &source_->row(number).word(base_);
            for (std::size_t k = 0; k < words_per_row_; ++k) words[k] = shared[k];
        }
        return BitRow(words, base_);
    }

private:
    const BitPlane* source_ = nullptr;
    int first_row_ = 0;
    int base_ = 0;
    std::size_t words_per_row_ = 0;
    std::uint64_t stamp_ = 0;
    std::vector<std::uint64_t> stamps_;
    ZeroedArray<std::uint64_t> words_;
};

}  // namespace weft

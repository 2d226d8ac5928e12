#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "place/floor/boxes.h"

namespace weft::placing {

/// Numbered boxes by place. A search meets each once and changes nothing, so many may run at a time.
class BoxBins {
public:
    /// The area is cut into about `count` bins. Boxes may reach beyond it.
    BoxBins(const Box& area, std::size_t count) : origin_(area.low) {
        // The area of a board of three metres a side overflows 64 bits.
        while (__int128{(size_of(area).x >> shift_) + 1} * ((size_of(area).y >> shift_) + 1) >
               2 * Nanometres(count) + 1)
            ++shift_;
        last_ = {size_of(area).x >> shift_, size_of(area).y >> shift_};
        bins_.resize((last_.x + 1) * (last_.y + 1));
    }

    void insert(std::uint32_t id, const Box& box) {
        for_each_bin(box, [&](Vec bin) { bins_[index_of(bin)].push_back({box, id}); });
    }
    void erase(std::uint32_t id, const Box& box) {
        for_each_bin(box, [&](Vec bin) {
            std::vector<Entry>& entries = bins_[index_of(bin)];
            *std::find_if(entries.begin(), entries.end(), [&](const Entry& each) { return each.id == id; }) =
                entries.back();
            entries.pop_back();
        });
    }

    /// Calls `visit(id)` for each box that meets the window.
    void for_each(const Box& window, const auto& visit) const {
        for_each_bin(window, [&](Vec bin) {
            for (const Entry& each : bins_[index_of(bin)])
                if (each.box.meets(window) &&
                    bin_of({std::max(each.box.low.x, window.low.x), std::max(each.box.low.y, window.low.y)}) == bin)
                    visit(each.id);
        });
    }

private:
    struct Entry {
        Box box;
        std::uint32_t id;
    };

    Vec bin_of(Vec at) const {
        return clamped({(at.x - origin_.x) >> shift_, (at.y - origin_.y) >> shift_}, {{}, last_});
    }
    std::size_t index_of(Vec bin) const { return bin.y * (last_.x + 1) + bin.x; }

    void for_each_bin(const Box& box, const auto& visit) const {
        const Vec low = bin_of(box.low);
        const Vec high = bin_of(box.high);
        for (Nanometres y = low.y; y <= high.y; ++y)
            for (Nanometres x = low.x; x <= high.x; ++x) visit(Vec{x, y});
    }

    Vec origin_;
    int shift_ = 0;
    Vec last_;
    std::vector<std::vector<Entry>> bins_;
};

}  // namespace weft::placing

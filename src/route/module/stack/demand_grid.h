#pragma once

#include <array>
#include <cstddef>
#include <new>

#include "kernels/arrays/tariff.h"
#include "kernels/arrays/zeroed_array.h"
#include "route/module/state/path.h"

namespace weft {

/// Unlike other failures to allocate, this one leaves a routing that is still worth writing.
struct NoRoomForDemand : std::bad_alloc {};

/// The users and history of every cell and site of a stack. A channel's cells are contiguous, and so is a column of
/// sites.
class DemandGrid {
public:
    DemandGrid(const SiteGrid& grid, int layers)
        : layers_(layers),
          strides_{padded(grid.sites(0)), padded(grid.sites(1))},
          plane_(strides_[0] * strides_[1]),
          words_(allocate(2 * plane_ * layers)) {}

    int layers() const { return layers_; }

    std::size_t stride(int axis) const { return strides_[axis]; }

    const demand::Word* cells(int layer, int channel) const { return &words_[cell_place(layer, channel)]; }
    demand::Word* cells(int layer, int channel) { return &words_[cell_place(layer, channel)]; }
    const demand::Word& site(int layer, Spot spot) const { return words_[site_place(layer, spot)]; }
    demand::Word& site(int layer, Spot spot) { return words_[site_place(layer, spot)]; }

    /// Calls `visit(word)` for each cell and via site that the path takes.
    void for_each_word(const Path& path, auto visit) { visit_words(*this, path, visit); }
    void for_each_word(const Path& path, auto visit) const { visit_words(*this, path, visit); }

private:
    static ZeroedArray<demand::Word> allocate(std::size_t words) {
        try {
            return ZeroedArray<demand::Word>(words);
        } catch (const std::bad_alloc&) {
            throw NoRoomForDemand();
        }
    }

    /// Vector code reads whole groups of lanes from anywhere in a row.
    static std::size_t padded(int sites) { return static_cast<std::size_t>(sites) + 33; }

    std::size_t cell_place(int layer, int channel) const { return 2 * plane_ * layer + strides_[layer & 1] * channel; }
    std::size_t site_place(int layer, Spot spot) const {
        return (2 * layer + 1) * plane_ + strides_[1] * spot.i + spot.j;
    }

    static void visit_words(auto& self, const Path& path, auto& visit) {
        for (const Run& run : path) {
            if (!run.uses_channel()) continue;
            auto* row = self.cells(run.layer, run.channel);
            for (int cell = run.first_cell(), last = run.last_cell(); cell <= last; ++cell) visit(row[cell]);
        }
        for_each_via(path, [&](Spot spot, int top, int bottom) {
            for (int layer = top; layer <= bottom; ++layer) visit(self.site(layer, spot));
        });
    }

    int layers_;
    std::array<std::size_t, 2> strides_;
    std::size_t plane_;
    ZeroedArray<demand::Word> words_;
};

}  // namespace weft

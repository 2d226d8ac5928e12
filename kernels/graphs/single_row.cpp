#include "kernels/graphs/single_row.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace weft {
namespace {

/// Orders kept at each node: spans drawn against time.
constexpr std::size_t beam_width = 64;

/// The wires just after a node.
struct Cut {
    std::vector<std::uint32_t> order;  ///< of spans, from bottom to top
    int below = 0;                     ///< how many of them pass below the node
    bool starts = false;               ///< whether the next of them starts at it
    int drawn = 0;
    int crossings = 0;
    std::uint32_t parent = 0;

    /// Of two that have begun as many spans, the one with fewer still open has more room.
    auto rank() const { return std::tuple(-drawn, order.size(), crossings); }
};

class Sweep {
public:
    Sweep(const Row& row, std::span<const RowSpan> spans) : row_(row), spans_(spans), starting_(row.passes.size() + 1) {
        for (std::uint32_t k = 0; k < spans.size(); ++k) starting_[spans[k].from].push_back(k);
    }

    std::vector<std::vector<int>> run() {
        std::vector<std::vector<Cut>> beams{{Cut{}}};
        for (std::uint32_t node = 0; node < starting_.size(); ++node) {
            for (std::uint32_t k = 0; k < beams.back().size(); ++k) extend(beams.back()[k], k, node);
            beams.push_back(take_best());
        }
        std::vector<std::vector<int>> tracks(spans_.size());
        std::uint32_t chosen = 0;
        for (std::size_t node = starting_.size(); node > 0; chosen = beams[node--][chosen].parent) {
            const Cut& cut = beams[node][chosen];
            for (int k = 0; k < std::ssize(cut.order); ++k) {
                const RowSpan span = spans_[cut.order[k]];
                tracks[cut.order[k]].resize(span.to - span.from + 1);
                tracks[cut.order[k]][node - 1 - span.from] = k - cut.below + (k < cut.below || cut.starts ? 0 : 1);
            }
        }
        return tracks;
    }

private:
    void extend(const Cut& before, std::uint32_t parent, std::uint32_t node) {
        Cut cut{before.order, 0, false, before.drawn, 0, parent};
        const auto ends_here = [&](std::uint32_t span) { return spans_[span].to == node; };
        const int ending = static_cast<int>(std::ranges::find_if(cut.order, ends_here) - cut.order.begin());
        const bool ends = std::erase_if(cut.order, ends_here) > 0;
        const int count = static_cast<int>(cut.order.size());
        for (cut.below = std::max(0, count - row_.upper_tracks); cut.below <= std::min(count, row_.lower_tracks);
             ++cut.below) {
            if (ends && cut.below != ending) continue;
            // Wires that leave or reach a node cross nothing, but narrow the gap for those that do.
            int crossings = 0;
            for (int k = 0; k < std::ssize(before.order); ++k) {
                if ((before.starts && k == before.below) || (ends && k == ending)) continue;
                crossings += (k < before.below) != (k < cut.below) ? 1 : 0;
            }
            if (crossings > 0 && crossings + (ends ? 1 : 0) + (before.starts ? 1 : 0) > row_.passes[node - 1]) continue;
            cut.crossings = before.crossings + crossings;
            offer(cut);
            for (const std::uint32_t span : starting_[node]) offer_with(cut, span);
        }
    }

    void offer_with(Cut cut, std::uint32_t span) {
        if (std::ranges::any_of(cut.order, [&](std::uint32_t other) { return spans_[other].to == spans_[span].to; }))
            return;
        cut.order.insert(cut.order.begin() + cut.below, span);
        cut.starts = true;
        ++cut.drawn;
        offer(cut);
    }

    void offer(const Cut& cut) {
        const auto [entry, is_new] = next_.try_emplace({cut.order, cut.below, cut.starts}, cut);
        if (!is_new && cut.rank() < entry->second.rank()) entry->second = cut;
    }

    /// The cut without wires is always kept, as all others may come to a dead end.
    std::vector<Cut> take_best() {
        std::vector<Cut> cuts;
        for (auto& [key, cut] : next_) cuts.push_back(std::move(cut));
        next_.clear();
        const Cut empty = cuts.front();
        std::ranges::stable_sort(cuts, {}, &Cut::rank);
        cuts.resize(std::min(cuts.size(), beam_width));
        if (std::ranges::none_of(cuts, [](const Cut& cut) { return cut.order.empty(); })) cuts.push_back(empty);
        return cuts;
    }

    const Row& row_;
    std::span<const RowSpan> spans_;
    std::vector<std::vector<std::uint32_t>> starting_;  ///< by node
    std::map<std::tuple<std::vector<std::uint32_t>, int, bool>, Cut> next_;
};

}  // namespace

std::vector<std::vector<int>> route_single_row(const Row& row, std::span<const RowSpan> spans) {
    return Sweep(row, spans).run();
}

}  // namespace weft

#include "kernels/selection/conflict_graph.h"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "kernels/random.h"
#include "kernels/threads/parallel.h"

namespace weft {
namespace {

/// More bins sort faster and balance better, but scatter the claims over more cache lines.
constexpr std::size_t claims_per_bin = 64;
constexpr std::size_t most_bins = 4096;
/// The claims are dealt into bins in chunks. More of them feed more threads, but each has a counter for every bin.
constexpr std::size_t claims_per_chunk = 8192;
constexpr std::size_t most_chunks = 64;
/// The least work in a task: smaller balances better, larger spares the scheduler.
constexpr std::size_t vertices_per_task = 128;
constexpr std::size_t bins_per_task = 4;

struct Entry {
    std::uint64_t start;  ///< track, then first position
    std::uint32_t claim;
    std::uint32_t vertex;
    std::uint32_t last;
    std::uint32_t reach;  ///< the index in the sorted bin of the first entry that starts after this one ends
};

constexpr std::uint64_t place(std::uint64_t track, std::uint32_t position) { return track << 32U | position; }

/// The claims, dealt so that each track lies in one bin. Tracks are hashed, so unused ones cost nothing.
class Bins {
public:
    Bins(std::span<const Claim> claims, std::uint32_t track_count)
        : count_(std::min({claims.size() / claims_per_bin, std::size_t{track_count}, most_bins - 1}) + 1),
          entries_(claims.size()),
          begins_(count_ + 1) {
        const std::size_t chunks = std::min(claims.size() / claims_per_chunk + 1, most_chunks);
        std::vector<std::uint32_t> cursors(chunks * count_);
        const auto for_each_claim = [&](auto visit) {
            for_each_task(chunks, [&](std::size_t chunk) {
                const std::size_t end = claims.size() * (chunk + 1) / chunks;
                for (std::size_t index = claims.size() * chunk / chunks; index < end; ++index)
                    visit(static_cast<std::uint32_t>(index), cursors[chunk * count_ + bin_of(claims[index].track)]);
            });
        };
        for_each_claim([](std::uint32_t /*index*/, std::uint32_t& tally) { ++tally; });
        std::uint32_t total = 0;
        for (std::size_t bin = 0; bin < count_; ++bin) {
            for (std::size_t chunk = 0; chunk < chunks; ++chunk)
                total += std::exchange(cursors[chunk * count_ + bin], total);
            begins_[bin + 1] = total;
        }
        for_each_claim([&](std::uint32_t index, std::uint32_t& cursor) {
            const Claim& claim = claims[index];
            entries_[cursor++] = {place(claim.track, claim.first), index, claim.vertex, claim.last, 0};
        });
    }

    template <class Visit>
    void for_each(Visit visit) {
        for_each_index(count_, bins_per_task,
                       [&](std::size_t bin) { visit(entries_.slice(begins_[bin], begins_[bin + 1])); });
    }

private:
    std::size_t bin_of(std::uint32_t track) const { return ((scramble(track) >> 32U) * count_) >> 32U; }

    std::size_t count_;
    RawArray<Entry> entries_;
    std::vector<std::uint32_t> begins_;
};

/// Sorts a bin and notes how many claims each of its claims overlaps.
void count_overlaps(std::span<Entry> bin, RawArray<std::uint64_t>& counts) {
    std::sort(bin.begin(), bin.end(), [](const Entry& left, const Entry& right) { return left.start < right.start; });
    std::vector<std::uint32_t> ending(bin.size() + 1);
    std::uint32_t open = 0;
    for (std::uint32_t index = 0; index < bin.size(); ++index) {
        Entry& entry = bin[index];
        const std::uint64_t end = place(entry.start >> 32U, entry.last);
        // A binary search with no branch to mispredict.
        std::size_t within = index;
        for (std::size_t left = bin.size() - index; left > 1; left -= left / 2)
            within += bin[within + left / 2].start <= end ? left / 2 : 0;
        entry.reach = static_cast<std::uint32_t>(within + 1);
        open -= ending[index];
        counts[entry.claim] = open + (within - index);
        ++open;
        ++ending[entry.reach];
    }
}

/// Turns the first `size` counts into offsets, and puts their sum after them.
void accumulate(RawArray<std::uint64_t>& counts, std::size_t size) {
    std::vector<std::uint64_t> sums(size / claims_per_chunk + 1);
    const auto chunk_at = [&](std::size_t chunk) {
        return counts.slice(chunk * claims_per_chunk, std::min(size, (chunk + 1) * claims_per_chunk));
    };
    for_each_task(sums.size(), [&](std::size_t chunk) {
        const auto part = chunk_at(chunk);
        sums[chunk] = std::reduce(part.begin(), part.end());
    });
    counts[size] = 0;
    for (std::uint64_t& sum : sums) counts[size] += std::exchange(sum, counts[size]);
    for_each_task(sums.size(), [&](std::size_t chunk) {
        std::uint64_t sum = sums[chunk];
        for (std::uint64_t& count : chunk_at(chunk)) sum += std::exchange(count, sum);
    });
}

/// Sweeps a sorted bin. A claim overlaps the earlier ones that are still open, and an unbroken run of later ones.
void list_overlaps(std::span<const Entry> bin, const RawArray<std::uint64_t>& offsets, RawArray<std::uint32_t>& lists) {
    std::vector<std::uint32_t> vertices(bin.size());
    std::transform(bin.begin(), bin.end(), vertices.begin(), [](const Entry& entry) { return entry.vertex; });
    // The open claims are in no order, so closing one moves only the last, and listing them is a plain copy.
    std::vector<std::uint32_t> open_vertices;
    std::vector<std::uint32_t> open_reaches;
    std::vector<std::uint32_t> ending(bin.size() + 1);
    for (std::uint32_t index = 0; index < bin.size(); ++index) {
        auto closed = open_reaches.begin();
        for (std::uint32_t left = ending[index]; left > 0; --left) {
            closed = std::find(closed, open_reaches.end(), index);
            open_vertices[closed - open_reaches.begin()] = open_vertices.back();
            *closed = open_reaches.back();
            open_vertices.pop_back();
            open_reaches.pop_back();
        }
        const Entry& entry = bin[index];
        const auto list = lists.slice(offsets[entry.claim], offsets[entry.claim + 1]);
        std::copy(vertices.begin() + index + 1, vertices.begin() + entry.reach,
                  std::copy(open_vertices.begin(), open_vertices.end(), list.begin()));
        open_vertices.push_back(entry.vertex);
        open_reaches.push_back(entry.reach);
        ++ending[entry.reach];
    }
}

/// Drops `vertex` and all repeats from its list. `seen_by` holds, for each vertex, the last list that named it.
std::span<std::uint32_t> drop_repeats(std::uint32_t vertex, std::span<std::uint32_t> list,
                                      std::span<std::uint32_t> seen_by) {
    std::size_t kept = 0;
    seen_by[vertex] = vertex;
    for (const std::uint32_t other : list) {
        list[kept] = other;
        kept += std::exchange(seen_by[other], vertex) != vertex ? 1 : 0;
    }
    return list.first(kept);
}

}  // namespace

ConflictGraph::ConflictGraph(std::uint32_t vertex_count, std::uint32_t track_count, std::span<const Claim> claims)
    : lists_(vertex_count) {
    // Every claim gets a stretch of the storage. Those of one vertex adjoin, and together they are its list.
    RawArray<std::uint64_t> offsets(claims.size() + 1);
    {
        Bins bins(claims, track_count);
        bins.for_each([&](std::span<Entry> bin) { count_overlaps(bin, offsets); });
        accumulate(offsets, claims.size());
        storage_ = RawArray<std::uint32_t>(offsets[claims.size()]);
        bins.for_each([&](std::span<const Entry> bin) { list_overlaps(bin, offsets, storage_); });
    }

    tbb::enumerable_thread_specific<std::vector<std::uint32_t>> marks(std::size_t{vertex_count}, vertex_count);
    std::vector<std::uint64_t> degree_sums((vertex_count + vertices_per_task - 1) / vertices_per_task);
    for_each_task(degree_sums.size(), [&](std::size_t task) {
        const std::span seen_by(marks.local());
        const auto first = static_cast<std::uint32_t>(task * vertices_per_task);
        const std::size_t end = std::min<std::size_t>(vertex_count, first + vertices_per_task);
        std::size_t claim = std::partition_point(claims.begin(), claims.end(),
                                                 [&](const Claim& other) { return other.vertex < first; }) -
                            claims.begin();
        std::uint64_t degrees = 0;
        for (std::uint32_t vertex = first; vertex < end; ++vertex) {
            const std::uint64_t begin = offsets[claim];
            while (claim < claims.size() && claims[claim].vertex == vertex) ++claim;
            lists_[vertex] = drop_repeats(vertex, storage_.slice(begin, offsets[claim]), seen_by);
            degrees += lists_[vertex].size();
        }
        degree_sums[task] = degrees;
    });
    edge_count_ = std::reduce(degree_sums.begin(), degree_sums.end()) / 2;
}

}  // namespace weft

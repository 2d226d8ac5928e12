#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

#include "kernels/threads/parallel.h"

namespace weft {

/// What became of a proposal when its turn came.
enum class Fate : std::uint8_t {
    committed,  ///< it changed the shared state
    dropped,    ///< there was nothing to commit
    lost,       ///< it no longer fits
};

/// A larger batch keeps more threads busy, but its jobs see less of each other.
struct BatchSizes {
    std::size_t least = 32;
    std::size_t most = 4096;

    static BatchSizes fixed(std::size_t size) {
        size = std::clamp(size, BatchSizes().least, BatchSizes().most);
        return {size, size};
    }
    /// Where there are more jobs, there is more room for them not to meet.
    static BatchSizes for_jobs(std::size_t count) { return {fixed(count / 32).least}; }
};

/// Has a batch's proposals made. A caller who knows them already may fill them in instead.
struct AlwaysPropose {
    void operator()(const auto& /*batch*/, auto& /*proposals*/, const auto& propose_all) const { propose_all(); }
};

/// Runs jobs that compete for one shared state, with the same outcome on any number of threads. The jobs of a
/// batch `propose` in parallel against the frozen state, then `commit` in order, and the losers go again. The batch
/// grows while few lose and shrinks while many do. No batch starts once `stop()` is true.
template <class Job, class Source = AlwaysPropose>
void run_in_batches(std::span<const Job> jobs, const auto& propose, const auto& commit, const auto& stop,
                    BatchSizes sizes = {}, const Source& source = {}) {
    std::size_t batch_size = sizes.least;
    std::vector<Job> batch;
    std::vector<std::invoke_result_t<decltype(propose), const Job&>> proposals;
    for (std::size_t next = 0; (next < jobs.size() || !batch.empty()) && !stop();) {
        while (next < jobs.size() && batch.size() < batch_size) batch.push_back(jobs[next++]);
        proposals.resize(batch.size());
        source(std::span<const Job>(batch), proposals,
               [&] { for_each_task(batch.size(), [&](std::size_t k) { proposals[k] = propose(batch[k]); }); });

        std::size_t losers = 0;
        bool changed = false;
        for (std::size_t k = 0; k < batch.size(); ++k) {
            const Fate fate = commit(batch[k], proposals[k]);
            // A job that loses to the very state that it saw would lose for ever.
            if (fate == Fate::lost && changed) batch[losers++] = batch[k];
            changed |= fate == Fate::committed;
        }
        if (losers * 8 < batch.size()) batch_size = std::min(sizes.most, batch_size + batch_size / 2);
        if (losers * 4 > batch.size()) batch_size = std::max(sizes.least, batch_size * 3 / 4);
        batch.resize(losers);
    }
}

}  // namespace weft

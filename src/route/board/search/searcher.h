#pragma once

#include <string>

#include "kernels/packing.h"
#include "route/board/search/path_search.h"

namespace weft::pcb {

/// The searches of one job. All else that a job does follows from what they find and takes little time, so a run that
/// reads their trail back comes quickly to the same state.
class Searcher {
public:
    /// With a `known` trail it reads that in place of searching, and throws BadPacking if it does not fit.
    Searcher(PathSearch& search, JobId job, std::optional<std::string_view> known = {}) : search_(search), job_(job) {
        if (known) known_.emplace(*known);
    }

    FoundPath find(const Judge& judge, const PathRequest& request);

    JobId job() const { return job_; }
    std::int64_t work() const { return work_; }
    std::string take_trail() { return std::move(trail_); }

private:
    FoundPath recall(const Judge& judge, const PathRequest& request);
    void note(const FoundPath& path);

    PathSearch& search_;
    JobId job_;
    std::optional<Unpacker> known_;
    std::string trail_;
    std::int64_t work_ = 0;
};

}  // namespace weft::pcb

#pragma once

#include <functional>
#include <string>

#include "kernels/arrays/packing.h"
#include "route/board/search/path_search.h"

namespace weft::pcb {

/// The searches of one job. All else that a job does follows from what they find and takes little time, so a run that
/// reads their trail back comes quickly to the same state.
class Searcher {
public:
    /// Called after each slice of work. The state may change meanwhile. Returns whether to go on.
    using Pause = std::function<bool()>;

    /// As far as the `known` trail fits, it reads that in place of searching, and pauses as often as the searches did.
    Searcher(PathSearch& search, JobId job, Pause pause = {}, std::string_view known = {});

    FoundPath find(const Judge& judge, const PathRequest& request);

    JobId job() const { return job_; }
    std::int64_t work() const { return work_; }
    std::string take_trail() { return std::move(trail_); }

private:
    FoundPath search(const Judge& judge, const PathRequest& request);
    FoundPath recall(const Judge& judge, const PathRequest& request);
    void note(const FoundPath& path);
    void spend(std::int64_t work);

    PathSearch& search_;
    JobId job_;
    Pause pause_;
    Unpacker known_;
    std::string trail_;
    std::int64_t work_ = 0;
    bool goes_on_ = true;
};

}  // namespace weft::pcb

#include "engine/factory/drill_plan.h"

#include <oneapi/tbb/parallel_for_each.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "io/artwork/decimal.h"
#include "io/artwork/excellon.h"
#include "kernels/graphs/short_path.h"

namespace weft::artwork {
namespace {

constexpr Nanometres micrometre = 1000;

Nanometres tool_size_of(const Drill& drill) {
    return drill.hole.diameter < least_bit ? drill.hole.diameter : rounded(drill.hole.diameter, micrometre);
}

void order_holes(Tool& tool) {
    std::vector<PlanePoint> points;
    points.reserve(tool.holes.size());
    for (const Hole& hole : tool.holes)
        points.push_back(
            {static_cast<std::int32_t>(hole.from.x / micrometre), static_cast<std::int32_t>(hole.from.y / micrometre)});
    std::vector<Hole> ordered;
    for (const std::uint32_t k : short_path(points)) ordered.push_back(tool.holes[k]);
    tool.holes = std::move(ordered);
}

}  // namespace

std::vector<DrillJob> plan_drilling(std::span<const Drill> drills) {
    // In the order of jobs and tools. Of two holes in one place, only one is drilled.
    const auto rank = [](const Drill& drill) {
        return std::tuple(!drill.is_plated, drill.is_backdrill, drill.span, tool_size_of(drill), drill.is_via,
                          drill.hole.from, drill.hole.to);
    };
    std::vector<Drill> sorted(drills.begin(), drills.end());
    std::sort(sorted.begin(), sorted.end(), [&](const Drill& a, const Drill& b) { return rank(a) < rank(b); });
    sorted.erase(
        std::unique(sorted.begin(), sorted.end(), [&](const Drill& a, const Drill& b) { return rank(a) == rank(b); }),
        sorted.end());

    std::vector<DrillJob> jobs;
    for (const Drill& drill : sorted) {
        if (jobs.empty() || jobs.back().span != drill.span || jobs.back().is_plated != drill.is_plated ||
            jobs.back().is_backdrill != drill.is_backdrill)
            jobs.push_back({drill.span, drill.is_plated, {}, false, drill.is_backdrill});
        const Nanometres diameter = tool_size_of(drill);
        if (diameter == 0) {
            jobs.back().is_partial = true;
            continue;
        }
        std::vector<Tool>& tools = jobs.back().tools;
        if (tools.empty() || tools.back().diameter != diameter || tools.back().is_for_vias != drill.is_via)
            tools.push_back({diameter, drill.is_via, {}});
        tools.back().holes.push_back(drill.hole);
    }
    tbb::parallel_for_each(jobs, [](DrillJob& job) { tbb::parallel_for_each(job.tools, order_holes); });
    return jobs;
}

Nanometres path_length(std::span<const DrillJob> jobs) {
    double length = 0;
    for (const DrillJob& job : jobs)
        for (const Tool& tool : job.tools)
            for (std::size_t k = 1; k < tool.holes.size(); ++k) {
                const Vec step = tool.holes[k].from - tool.holes[k - 1].to;
                length += std::hypot(step.x, step.y);
            }
    return std::llround(length);
}

}  // namespace weft::artwork

#include "route/module/state/path.h"

#include <cstddef>
#include <memory_resource>
#include <utility>

namespace weft {

int length_of(const Path& path) {
    int length = 0;
    for (const Run& run : path) length += run.length();
    return length;
}

int vias_of(const Path& path) {
    int vias = 0;
    for_each_via(path, [&](Spot, int top, int bottom) { vias += bottom - top; });
    return vias;
}

int deepest_layer(const Path& path) {
    int deepest = 0;
    for (const Run& run : path) deepest = std::max<int>(deepest, run.layer);
    return deepest;
}

SpotBox box_of(const Path& path) {
    SpotBox box{path.front().from, path.front().from};
    for (const Run& run : path) box = box.including(run.to);
    return box;
}

void reverse(Path& path) {
    std::reverse(path.begin(), path.end());
    for (Run& run : path) std::swap(run.from, run.to);
}

bool overlaps_itself(const Path& path) {
    // Stretches of a channel, and of a site's column. An L-wire's few fit on the stack.
    struct Leg {
        std::int64_t line;
        int first;
        int last;
    };
    std::array<std::byte, 1024> room;
    std::pmr::monotonic_buffer_resource memory(room.data(), room.size());
    std::pmr::vector<Leg> stretches(&memory);
    stretches.reserve(2 * path.size());
    for (const Run& run : path)
        if (run.uses_channel())
            stretches.push_back({~(std::int64_t{run.layer} << 32U | run.channel), run.first_cell(), run.last_cell()});
    for_each_via(path, [&](Spot spot, int top, int bottom) {
        stretches.push_back({std::int64_t{spot.i} << 32U | spot.j, top, bottom});
    });
    std::sort(stretches.begin(), stretches.end(),
              [](const Leg& a, const Leg& b) { return std::pair(a.line, a.first) < std::pair(b.line, b.first); });
    return std::adjacent_find(stretches.begin(), stretches.end(), [](const Leg& a, const Leg& b) {
               return a.line == b.line && b.first <= a.last;
           }) != stretches.end();
}

bool is_drawable(const Path& path, const SiteGrid& grid) {
    const auto leaves_grid = [&](const Run& run) {
        return run.shape == Shape::hook && 2 * run.low() + 1 >= grid.points(run.axis());
    };
    return !overlaps_itself(path) && std::none_of(path.begin(), path.end(), leaves_grid);
}

}  // namespace weft

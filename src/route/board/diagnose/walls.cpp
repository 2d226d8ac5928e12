#include "route/board/diagnose/walls.h"

#include <fmt/format.h>

#include <map>

namespace weft::pcb {
namespace {

constexpr std::size_t most_names = 4;
constexpr int ray_count = 32;
/// In the wire's widths.
constexpr int farthest_wall = 400;

std::string name_of(const Board& board, const Obstacle& wall) {
    if (wall.sort == Obstacle::Sort::edge) return "the board's edge";
    if (wall.graphic != nullptr) return wall.graphic->name.empty() ? "text or a drawing in copper" : wall.graphic->name;
    if (wall.sort == Obstacle::Sort::opening) return "an opening in the solder mask";
    if (wall.sort == Obstacle::Sort::area) return "a rule area";
    if (wall.sort == Obstacle::Sort::hole || wall.sort == Obstacle::Sort::drill) return "a hole";
    if (wall.sort != Obstacle::Sort::copper) return "a keep-out";
    if (wall.item < board.pads.size()) return "pad " + board.pads[wall.item].name;
    return wall.net == no_net ? "the design's own wiring"
                              : "the design's wiring of " + board.nets[index(wall.net)].name;
}

/// Those that stop the most rays first.
std::vector<const Obstacle*> walls_round(const Obstacles& obstacles, const Stroke& start) {
    std::map<const Obstacle*, int> hits;
    for (int way = 0; way < ray_count; ++way) {
        const Vec step = rotated({2 * start.radius, 0}, 360.0 * way / ray_count);
        Stroke wire = start;
        const auto stops = [&](const Obstacle& wall) {
            return obstacles.is_in_the_way(wall, wire) && ++hits[&wall] > 0;
        };
        for (int k = 0; k < farthest_wall && !obstacles.any_fixed_near(wire.box().grown(obstacles.most_room()), stops);
             ++k)
            wire.a = std::exchange(wire.b, wire.b + step);
    }
    std::vector<const Obstacle*> walls;
    walls.reserve(hits.size());
    for (const auto& [wall, count] : hits) walls.push_back(wall);
    std::ranges::stable_sort(walls, std::greater{}, [&](const Obstacle* wall) { return hits[wall]; });
    return walls;
}

}  // namespace

std::string list_of(const std::vector<std::string>& names) {
    std::vector<std::string> shown;
    for (const std::string& name : names)
        if (std::find(shown.begin(), shown.end(), name) == shown.end()) shown.push_back(name);
    if (shown.size() <= most_names) return fmt::format("{}", fmt::join(shown, ", "));
    return fmt::format("{} and {} more", fmt::join(shown.begin(), shown.begin() + most_names, ", "),
                       shown.size() - most_names);
}

OpenCause walled_in(const Obstacles& obstacles, const Pad& pad) {
    const Board& board = obstacles.board();
    const Net& net = board.nets[index(pad.net)];
    const LayerSet layers = net.wire_layers & layers_of(pad.figures);
    if (layers == 0) return {"walled-in", pad.at, pad.name + " lies on no layer that its net's wires may use"};
    if (!encloses(board.area, pad.at)) return {"walled-in", pad.at, pad.name + " lies outside the board"};
    const int layer = std::countr_zero(layers);
    const Nanometres width = board.width(pad.net, layer);
    const Stroke wire = Stroke::wire(pad.at, pad.at, (width + 1) / 2, layer, pad.net);
    const std::vector<const Obstacle*> walls = walls_round(obstacles, wire);
    if (walls.empty())
        return {"walled-in", pad.at, "the design's own copper, keep-outs and edge leave no way from " + pad.name};
    std::vector<std::string> names;
    names.reserve(walls.size());
    for (const Obstacle* wall : walls) names.push_back(name_of(board, *wall));
    const Nanometres gap = obstacles.rules().room(walls[0]->profile, wire).value_or(0);
    return {"walled-in", pad.at,
            fmt::format("{} is walled in by {}: a wire of class {}, {:g} mm wide, {}, and no via leads out", pad.name,
                        list_of(names), net.class_name, in_mm(width),
                        gap > 1 ? fmt::format("must keep {:g} mm away", in_mm(gap)) : "may not touch them")};
}

}  // namespace weft::pcb

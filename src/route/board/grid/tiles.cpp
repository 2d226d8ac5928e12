#include "route/board/grid/tiles.h"

#include "geom/polygons.h"
#include "route/board/grid/raster.h"

namespace weft::pcb {
namespace {

using Tile = Tiles::Tile;

/// A sheet that is further behind is drawn afresh.
constexpr std::size_t most_changes = 384;
/// Copper may lie at exactly its clearance, whatever the rounding.
constexpr double map_rounding = 0.02;
/// Of the board. A larger pour has other ways round a cut.
constexpr double largest_small_pour = 0.2;

/// Calls `cover(offset)` for the nodes that are too near the segment, and `doubt(offset)` for those from which a step
/// may graze one of its ends, or jump it.
void mark_segment(const Tile& tile, Vec a, Vec b, double reach, bool is_for_wires, const auto& cover,
                  const auto& doubt) {
    const double half_step =
        !is_for_wires ? 0
                      : static_cast<double>(tile.pitch()) * (tile.is_warped() ? Tiles::longest_sure_step / 2 : 0.71);
    const double outer = std::hypot(reach, half_step);
    const bool is_thin = reach < half_step;
    for_each_near(tile, a, b, outer, [&](int offset, double squared) {
        if (squared < reach * reach) return cover(offset);
        const Vec at = tile.place(offset);
        if (is_thin || std::min(dot(at - a, at - a), dot(at - b, at - b)) < outer * outer) doubt(offset);
    });
}

Rules gaps_of(Rules rules) {
    rules.name.clear();
    rules.width = rules.least_width = 0;
    rules.vias = rules.spare_vias = {};
    rules.necks = {};
    for (LayerRules& layer : rules.on_layer) layer.width = 0;
    return rules;
}

}  // namespace

Tiles::Tiles(const Lattice& lattice, const Obstacles& obstacles, const std::vector<NetId>& families)
    : lattice_(lattice),
      obstacles_(obstacles),
      families_(families),
      columns_(lattice.size().x / tile_side),
      tiles_(columns_ * (lattice.size().y / tile_side)) {
    const Board& board = obstacles.board();
    const double most = largest_small_pour * area_of(board.area.rings[0]);
    std::vector<BoxTree::Entry> entries;
    for (std::uint32_t k = 0; k < board.planes.size(); ++k)
        if (const Plane& plane = board.planes[k]; plane.net != no_net && area_of(plane.area.figure.rings[0]) < most)
            entries.push_back({plane.area.figure.box(), k});
    small_pours_ = BoxTree(std::move(entries));
}

Tiles::~Tiles() = default;

MapId Tiles::map_for(const Stroke& like) {
    const Board& board = obstacles_.board();
    Rules gaps = gaps_of(board.rules_of(like.net));
    // A rule area may bar one class's width and not another's.
    if (obstacles_.rules().has_areas()) gaps.width = board.width(like.net, like.layer());
    for (MapId map = 0; map < maps_.size(); ++map)
        if (const Stroke& known = maps_[map]; known.radius == like.radius && known.layers == like.layers &&
                                              known.kind == like.kind && known.padstack == like.padstack &&
                                              gaps_[map] == gaps)
            return map;
    maps_.push_back(like);
    gaps_.push_back(std::move(gaps));
    widest_ = std::max(widest_, like.radius);
    return static_cast<MapId>(maps_.size() - 1);
}

Tile& Tiles::tile_at(int x, int y) const {
    const std::atomic_ref<Tile*> slot(tiles_[number_at(x, y)]);
    if (Tile* const known = slot.load(std::memory_order_acquire)) return *known;
    auto tile = std::make_unique<Tile>();
    const Vec first{x & -tile_side, y & -tile_side};
    tile->corner_ = lattice_.plain_place(first);
    tile->pitch_ = lattice_.pitch();
    tile->is_warped_ = lattice_.find_shifts(first, tile->shifts_);
    tile->grounds_.resize(obstacles_.board().layers.size() + 1);
    const std::scoped_lock lock(mutex_);
    if (slot.load() == nullptr) slot.store(made_.emplace_back(std::move(tile)).get(), std::memory_order_release);
    return *slot.load();
}

const Tiles::Cells& Tiles::cells(Tile& tile, MapId map) const {
    const std::scoped_lock lock(tile.mutex_);
    const Stroke& like = maps_[map];
    auto sheet = std::ranges::find(tile.sheets_, map, &Tile::Sheet::map);
    const bool is_new = sheet == tile.sheets_.end();
    if (is_new) {
        sheet = tile.sheets_.insert(sheet, {map, 0, std::make_unique<Cells>()});
        mark_design(tile, like, *sheet->cells);
    }
    Cells& cells = *sheet->cells;
    if (is_new || sheet->changes_seen < tile.changes_dropped_) {
        for (Cell& cell : cells) cell.drawn = 0;
        const Box near = tile.box().grown(like.radius + obstacles_.most_room() + 2 * tile.pitch());
        for (const Stroke& stroke : obstacles_.drawn_near(near, like.layers))
            mark_stroke(tile, like, stroke, true, cells);
    } else {
        for (std::size_t k = sheet->changes_seen - tile.changes_dropped_; k < tile.changes_.size(); ++k)
            if (const Tile::Change& change = tile.changes_[k]; (change.stroke.layers & like.layers) != 0)
                mark_stroke(tile, like, change.stroke, change.is_drawn, cells);
    }
    sheet->changes_seen = tile.changes_dropped_ + tile.changes_.size();
    return cells;
}

Ground& Tiles::ground(Tile& tile, int layer) const {
    const std::scoped_lock lock(tile.mutex_);
    std::unique_ptr<Ground>& ground = layer == any_layer ? tile.grounds_.back() : tile.grounds_[layer];
    if (!ground) {
        ground = std::make_unique<Ground>();
        mark_pours(tile, layer, *ground);
    }
    return *ground;
}

void Tiles::note(const Stroke& stroke, bool is_drawn) {
    const Nanometres reach = stroke.radius + widest_ + obstacles_.most_room() + 2 * lattice_.pitch();
    const Box steps = lattice_.steps_of(Box{stroke.a, stroke.a}.including(stroke.b).grown(reach));
    const double farthest = static_cast<double>(reach) + 0.71 * tile_side * static_cast<double>(lattice_.pitch());
    for (Nanometres y = steps.low.y >> tile_bits; y <= steps.high.y >> tile_bits; ++y)
        for (Nanometres x = steps.low.x >> tile_bits; x <= steps.high.x >> tile_bits; ++x) {
            Tile* const tile = tiles_[y * columns_ + x];
            if (tile == nullptr || tile->sheets_.empty() ||
                squared_distance(tile->box().middle(), stroke.a, stroke.b) > farthest * farthest)
                continue;
            if (tile->changes_.size() == most_changes) {
                tile->changes_.erase(tile->changes_.begin(), tile->changes_.begin() + most_changes / 2);
                tile->changes_dropped_ += most_changes / 2;
            }
            tile->changes_.push_back({stroke, is_drawn});
        }
}

void Tiles::mark_design(const Tile& tile, const Stroke& like, Cells& cells) const {
    std::vector<const Obstacle*> near;
    obstacles_.any_fixed_near(tile.box().grown(like.radius + obstacles_.most_room() + 2 * tile.pitch()),
                              [&](const Obstacle& obstacle) {
                                  if (like.meets_layer(obstacle.layer)) near.push_back(&obstacle);
                                  return false;
                              });
    std::ranges::sort(near);
    near.erase(std::unique(near.begin(), near.end()), near.end());
    const Obstacle* last = nullptr;
    Nanometres last_room = 0;
    for (const Obstacle* obstacle : near) {
        const std::optional<Nanometres> room = obstacles_.rules().room(obstacle->profile, like);
        if (!room || !tile.box().meets(obstacle->box.grown(like.radius + *room + 2 * tile.pitch()))) continue;
        // A pin has the same land on layer after layer.
        if (last != nullptr && last->owner() == obstacle->owner() && last_room >= *room &&
            last->figure == obstacle->figure)
            continue;
        last = obstacle;
        last_room = *room;
        const NetId net = obstacle->owner();
        const std::uint32_t owner = net == no_net ? Cell::of_several : Cell::owner(net);
        const std::uint32_t family =
            net == no_net ? Cell::of_several : Cell::owner(families_[index(net)]) | Cell::of_family;
        const auto cover = [&](int offset) {
            std::uint32_t& fixed = cells[offset].fixed;
            const std::uint32_t known = fixed & ~Cell::unsure;
            const bool is_kin = known == family || (known != 0 && known < Cell::of_several && net != no_net &&
                                                    families_[known - 1] == families_[index(net)]);
            // A via has to keep off its own pads too.
            fixed = (known == 0 || known == owner ? owner
                     : is_kin                     ? family
                                                  : Cell::of_several) |
                    (like.is_via() ? Cell::unsure : fixed & Cell::unsure);
        };
        const double reach = static_cast<double>(obstacle->figure.radius + like.radius + *room) - map_rounding;
        const Box touched = tile.box().grown(std::llround(reach) + 2 * tile.pitch());
        obstacle->figure.for_each_edge([&](Vec a, Vec b) {
            if (touched.meets(Box{a, a}.including(b)))
                mark_segment(tile, a, b, reach, !like.is_via(), cover,
                             [&](int offset) { cells[offset].fixed |= Cell::unsure; });
        });
        for_each_inside(tile, obstacle->figure, obstacle->box, cover);
    }
}

void Tiles::mark_stroke(const Tile& tile, const Stroke& like, const Stroke& stroke, bool is_drawn, Cells& cells) const {
    const Nanometres room = std::max<Nanometres>(obstacles_.rules().around(stroke, like), 1);
    const std::uint32_t sign = is_drawn ? 1 : ~0U;
    // Holes keep apart within a net too.
    const std::uint32_t covered = sign * (1 + Cell::tag(families_[index(stroke.net)]) +
                                          (like.is_via() && stroke.is_via() ? Cell::one_unsure : 0));
    mark_segment(
        tile, stroke.a, stroke.b, static_cast<double>(stroke.radius + like.radius + room) - map_rounding,
        !like.is_via(), [&](int offset) { cells[offset].drawn += covered; },
        [&](int offset) { cells[offset].drawn += sign * Cell::one_unsure; });
}

void Tiles::mark_pours(const Tile& tile, int layer, Ground& ground) const {
    std::vector<const Plane*> pours;
    small_pours_.for_each(tile.box(), [&](std::uint32_t k) {
        if (const Plane& plane = obstacles_.board().planes[k]; plane.area.layer == layer) pours.push_back(&plane);
    });
    std::ranges::sort(
        pours, {}, [](const Plane* plane) { return std::pair(plane->filling ? plane->filling->priority : 0, plane); });
    if (!pours.empty()) ground.poured.resize(tile_nodes);
    for (const Plane* plane : pours)
        for_each_inside(tile, plane->area.figure, plane->area.figure.box(),
                        [&](int offset) { ground.poured[offset] = Cell::owner(plane->net); });
}

}  // namespace weft::pcb

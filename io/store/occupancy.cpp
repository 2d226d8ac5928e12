#include "io/store/occupancy.h"

#include <oneapi/tbb/enumerable_thread_specific.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "io/store/hdf5/deflate.h"
#include "io/store/hdf5/hdf5_writing.h"

namespace weft::store {
namespace {

/// Larger chunks compress better and need fewer index entries; smaller ones skip more empty room.
constexpr std::int32_t chunk_side = 256;
/// Chunks compressed before any is written: more keep the threads busier, and take more memory.
constexpr std::size_t chunks_per_batch = 1024;

/// Where several meet on a point, the last one here is recorded.
enum class Occupant : std::uint8_t { free, wire, via, pin, fixed };

/// A box of points within one tile, bounds included.
struct Mark {
    std::uint8_t left, right, top, bottom;
    std::uint16_t first_layer, last_layer;
    Occupant occupant;
};
static_assert(chunk_side <= 256, "a Mark keeps its place within the tile in bytes");

struct Chunk {
    std::size_t tile;
    std::int32_t layer;
    h5::Bytes deflated;
};

std::int32_t layers_of(const Wiring& wiring) {
    std::int32_t deepest = 0;
    for (const Wire& wire : wiring)
        for (const Point& corner : wire.corners) deepest = std::max(deepest, corner.z);
    return 2 * std::min(deepest / 2 + 1, most_plane_pairs);
}

/// What is taken, sorted into the tiles that a chunk covers when seen from above.
class TiledMarks {
public:
    TiledMarks(const Module& module, std::int32_t layers)
        : last_{module.width - 1, module.height - 1, layers - 1},
          across_(last_.x / chunk_side + 1),
          tiles_(across_ * (last_.y / chunk_side + 1)) {}

    /// Marks the box between two points, as far as it lies within the grid.
    void add(Point a, Point b, Occupant occupant) {
        const Point low{std::max(std::min(a.x, b.x), 0), std::max(std::min(a.y, b.y), 0),
                        std::max(std::min(a.z, b.z), 0)};
        const Point high{std::min(std::max(a.x, b.x), last_.x), std::min(std::max(a.y, b.y), last_.y),
                         std::min(std::max(a.z, b.z), last_.z)};
        if (low.x > high.x || low.y > high.y || low.z > high.z) return;
        const auto within = [](std::int32_t place, std::int32_t tile) {
            return static_cast<std::uint8_t>(std::clamp(place - tile * chunk_side, 0, chunk_side - 1));
        };
        for (std::int32_t row = low.y / chunk_side; row <= high.y / chunk_side; ++row)
            for (std::int32_t column = low.x / chunk_side; column <= high.x / chunk_side; ++column)
                tiles_[row * across_ + column].push_back(
                    {within(low.x, column), within(high.x, column), within(low.y, row), within(high.y, row),
                     static_cast<std::uint16_t>(low.z), static_cast<std::uint16_t>(high.z), occupant});
    }

    std::size_t tile_count() const { return tiles_.size(); }

    void list_chunks(std::size_t tile, std::vector<Chunk>& chunks) const {
        if (tiles_[tile].empty()) return;
        std::vector<std::int32_t> change(last_.z + 2);
        for (const Mark& mark : tiles_[tile]) {
            ++change[mark.first_layer];
            --change[mark.last_layer + 1];
        }
        std::int32_t marks = 0;
        for (std::int32_t layer = 0; layer <= last_.z; ++layer) {
            marks += change[layer];
            if (marks > 0) chunks.push_back({tile, layer, {}});
        }
    }

    std::array<hsize_t, 3> origin(const Chunk& chunk) const {
        return {static_cast<hsize_t>(chunk.layer), chunk.tile / across_ * chunk_side,
                chunk.tile % across_ * chunk_side};
    }

    std::vector<Occupant> paint(const Chunk& chunk) const {
        std::vector<Occupant> points(chunk_side * chunk_side);
        for (const Mark& mark : tiles_[chunk.tile]) {
            if (chunk.layer < mark.first_layer || chunk.layer > mark.last_layer) continue;
            for (std::int32_t y = mark.top; y <= mark.bottom; ++y)
                for (std::int32_t x = mark.left; x <= mark.right; ++x)
                    points[y * chunk_side + x] = std::max(points[y * chunk_side + x], mark.occupant);
        }
        return points;
    }

private:
    Point last_;
    std::size_t across_;
    std::vector<std::vector<Mark>> tiles_;
};

TiledMarks mark_everything(const Module& module, const Wiring& wiring, std::int32_t layers) {
    TiledMarks marks(module, layers);
    const auto key = [](auto place) { return std::int64_t{place.y} * most_grid_points + place.x; };
    std::unordered_map<std::int64_t, std::int32_t> deepest_end(module.pins.size());
    for (const Wire& wire : wiring) {
        const std::vector<Point>& corners = wire.corners;
        if (corners.empty()) continue;
        for (std::size_t k = 1; k < corners.size(); ++k)
            marks.add(corners[k - 1], corners[k], corners[k - 1].z == corners[k].z ? Occupant::wire : Occupant::via);
        for (const Point& end : {corners.front(), corners.back()}) {
            std::int32_t& depth = deepest_end[key(end)];
            depth = std::max(depth, end.z);
        }
    }
    const auto add_column = [&](Site site, std::int32_t depth, Occupant occupant) {
        marks.add({site.x, site.y, 0}, {site.x, site.y, depth}, occupant);
    };
    for (const Pin& pin : module.pins)
        add_column(pin.site, pin.kind == PinKind::top ? deepest_end[key(pin.site)] : layers - 1, Occupant::pin);
    for (const Site site : module.fixed) add_column(site, layers - 1, Occupant::fixed);
    return marks;
}

}  // namespace

void write_occupancy(hid_t file, const Module& module, const Wiring& wiring) {
    const std::int32_t layers = layers_of(wiring);
    const TiledMarks marks = mark_everything(module, wiring, layers);
    const std::array<hsize_t, 3> shape{static_cast<hsize_t>(layers), static_cast<hsize_t>(module.height),
                                       static_cast<hsize_t>(module.width)};
    const h5::Handle grid =
        h5::create_chunked(file, "occupancy", h5::enum_type({"free", "wire", "via", "pin", "fixed"}), shape,
                           std::array<hsize_t, 3>{1, chunk_side, chunk_side}, false);

    tbb::enumerable_thread_specific<h5::Deflater> deflaters;
    for (std::size_t tile = 0; tile < marks.tile_count();) {
        std::vector<Chunk> batch;
        while (tile < marks.tile_count() && batch.size() < chunks_per_batch) marks.list_chunks(tile++, batch);
        tbb::parallel_for(std::size_t{0}, batch.size(), [&](std::size_t k) {
            const std::vector<Occupant> points = marks.paint(batch[k]);
            batch[k].deflated = deflaters.local().deflate(std::as_bytes(std::span(points)));
        });
        for (const Chunk& chunk : batch)
            h5::checked(H5Dwrite_chunk(grid, H5P_DEFAULT, 0, marks.origin(chunk).data(), chunk.deflated.size(),
                                       chunk.deflated.data()));
    }
}

}  // namespace weft::store

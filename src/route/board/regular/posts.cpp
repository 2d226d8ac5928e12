#include "route/board/regular/posts.h"

#include <set>

#include "kernels/threads/parallel.h"
#include "route/board/access/dog_bones.h"

namespace weft::pcb::regular {
namespace {

/// On each side of a pad, the rows of the grid in which its via may stand.
constexpr int via_rows = 3;
/// Any dog-bone outweighs what it gains by being short.
constexpr int bone_weight = 100;

class PostFinder {
public:
    explicit PostFinder(const Grid& grid)
        : grid_(grid),
          gauge_(grid.gauge()),
          obstacles_(grid.state().obstacles()),
          board_(obstacles_.board()),
          posts_drawn_(obstacles_.without_wires()) {}

    std::vector<Post> find(std::span<const std::uint32_t> pads, std::uint64_t seed) {
        std::vector<Post> posts(pads.size());
        std::vector<std::vector<DogBone>> offers(pads.size());
        for_each_index(pads.size(), 64, [&](std::size_t k) {
            const Pad& pad = board_.pads[pads[k]];
            posts[k] = {&pad, snapped(pad.at, board_.resolution), pad.figures[0].layer};
            if (takes_via(pad))
                posts[k].has_via = !holds_via(pad, grid_.place(grid_.point_near(pad.at, 0)));
            else if (pad.kind == Copper::smd && is_hemmed_in(pad))
                offers[k] = dog_bones_of(posts[k], k);
        });
        std::vector<DogBone> bones;
        for (const std::vector<DogBone>& own : offers) bones.insert(bones.end(), own.begin(), own.end());
        for (const DogBone& bone : choose_dog_bones(obstacles_, bones, seed)) {
            posts[bone.pad].at = bone.strokes[1].a;
            posts[bone.pad].has_via = true;
        }
        for (const Post& post : posts)
            if (post.has_via) {
                posts_drawn_.add(column_at(post.pad->net, post.at));
                posts_drawn_.add(lead_of(post));
            }
        for_each_index(pads.size(), 16, [&](std::size_t k) {
            add_gates(posts[k]);
            add_spots(posts[k], pads[k]);
        });
        return posts;
    }

private:
    Stroke lead_of(const Post& post) const {
        return gauge_.wire(post.pad->net, snapped(post.pad->at, board_.resolution), post.at, post.layer);
    }
    Stroke column_at(NetId net, Vec at) const {
        Stroke column = gauge_.land(net, at, 0);
        for (int layer = 1; layer < gauge_.layers(); ++layer)
            column.radius = std::max(column.radius, gauge_.land_on(layer).radius);
        column.layers = board_.all_layers();
        return column;
    }

    bool takes_via(const Pad& pad) const {
        return pad.kind == Copper::smd && board_.via_at_smd && pad.attach &&
               board_.padstacks[gauge_.land_on(pad.figures[0].layer).padstack].attach;
    }
    static bool holds(const Pad& pad, Vec at, Nanometres radius) {
        return at == pad.at || ring_round({at, at, 2 * radius}, pad.figures[0].figure) >= 0;
    }
    bool holds_via(const Pad& pad, Vec at) const { return holds(pad, at, gauge_.land_on(pad.figures[0].layer).radius); }

    bool is_hemmed_in(const Pad& pad) const {
        return obstacles_.any_fixed_near(
            Box{pad.at, pad.at}.grown(grid_.pitch() + gauge_.wire_pitch() / 2), [&](const Obstacle& other) {
                return other.net != pad.net && other.kind == Copper::smd && other.layer == pad.figures[0].layer;
            });
    }

    std::vector<DogBone> dog_bones_of(Post post, std::uint32_t number) const {
        const Pad& pad = *post.pad;
        const Box box = pad.figures[0].figure.box();
        const Vec centre = post.at;
        const Nanometres clear = gauge_.land_on(post.layer).radius +
                                 board_.clearance(pad.net, Copper::via, pad.net, Copper::smd, post.layer);
        std::vector<DogBone> bones;
        for (const auto axis : {&Vec::x, &Vec::y})
            for (const Nanometres side : {-1, 1}) {
                const Nanometres least = (side > 0 ? box.high : box.low).*axis + side * clear;
                post.at = centre;
                post.at.*axis = grid_.place(grid_.point_near({least, least}, 0)).*axis;
                if (side * (post.at.*axis - least) < 0) post.at.*axis += side * grid_.pitch();
                const Nanometres stride = (gauge_.wire_pitch() + grid_.pitch() - 1) / grid_.pitch() * grid_.pitch();
                for (int row = 0; row < via_rows && obstacles_.allows(lead_of(post)); ++row) {
                    if (obstacles_.allows(gauge_.land(pad.net, post.at, post.layer)))
                        bones.push_back(
                            {number, no_job, {lead_of(post), column_at(pad.net, post.at)}, bone_weight - row});
                    post.at.*axis += side * stride;
                }
            }
        return bones;
    }

    void add_gates_in_pad(Post& post) const {
        const Pad& pad = *post.pad;
        const Point middle = grid_.point_near(pad.at, 0);
        if (!takes_via(pad)) {
            if (holds(pad, grid_.place(middle), gauge_.wire_on(post.layer).radius))
                post.gates.push_back({middle, layers_of(pad.figures)});
            return;
        }
        const Box box = pad.figures[0].figure.box();
        const Point high = grid_.point_near(box.high, 0);
        for (Point at = grid_.point_near(box.low, 0), low = at; at.y <= high.y; ++at.y)
            for (at.x = low.x; at.x <= high.x; ++at.x)
                if (holds_via(pad, grid_.place(at))) post.gates.push_back({at, only_layer(post.layer)});
    }

    void add_gates(Post& post) const {
        if (!post.has_via) add_gates_in_pad(post);
        if (!post.gates.empty()) return;
        const NetId net = post.pad->net;
        std::vector<const Obstacle*> near;
        const Nanometres reach = 2 * grid_.pitch() + column_at(net, {}).radius + gauge_.wire_pitch();
        obstacles_.any_fixed_near(Box{post.at, post.at}.grown(reach + obstacles_.most_room()),
                                  [&](const Obstacle& each) {
                                      near.push_back(&each);
                                      return false;
                                  });
        const auto is_allowed = [&](const Stroke& stroke) {
            return std::ranges::none_of(near,
                                        [&](const Obstacle* each) { return obstacles_.is_in_the_way(*each, stroke); });
        };
        LayerSet layers = layers_of(post.pad->figures);
        for (const int step : {-1, 1})
            for (int layer = post.layer;
                 post.has_via && layer >= 0 && layer < gauge_.layers() && is_allowed(gauge_.land(net, post.at, layer));
                 layer += step)
                layers |= only_layer(layer);
        const Point middle = grid_.point_near(post.at, 0);
        for (int way = 0; way < 9; ++way) {
            const Point at{middle.x + way % 3 - 1, middle.y + way / 3 - 1};
            if (at.x < 0 || at.y < 0 || at.x >= grid_.size().x || at.y >= grid_.size().y) continue;
            const Vec end = grid_.place(at);
            Gate best{at};
            for (const Vec corner : {board_.corner_between(post.at, end), board_.corner_between(end, post.at)}) {
                const auto passes = [&](int layer, const auto& test) {
                    return test(gauge_.wire(net, post.at, corner, layer)) && test(gauge_.wire(net, corner, end, layer));
                };
                const auto spares_posts = [&](const Stroke& stub) { return !posts_drawn_.clashes(stub); };
                Gate gate{at, 0, corner};
                for_each_layer(layers, [&](int layer) {
                    const bool is_like_last = has_layer(gate.layers << 1U, layer) && layer != post.layer &&
                                              gauge_.wire_on(layer).radius == gauge_.wire_on(layer - 1).radius;
                    if (has_layer(gauge_.wire_layers(), layer) && passes(layer, is_allowed) &&
                        (is_like_last || passes(layer, spares_posts)))
                        gate.layers |= only_layer(layer);
                });
                if (std::popcount(gate.layers) > std::popcount(best.layers)) best = gate;
            }
            if (best.layers != 0) post.gates.push_back(best);
        }
        // A plane is reached by the via alone.
        if (const LayerSet planes = layers & ~gauge_.wire_layers(); planes != 0 && post.has_via)
            post.gates.push_back({middle, planes, post.at});
    }

    void add_spots(Post& post, std::uint32_t pad) const {
        std::set<const Obstacle*> lands;
        obstacles_.any_fixed_near(post.pad->figures[0].figure.box(), [&](const Obstacle& land) {
            if (land.net == post.pad->net && land.item == pad) lands.insert(&land);
            return false;
        });
        for (const Obstacle* land : lands) grid_.add_spots(*land, post.taken);
        if (post.has_via) {
            grid_.add_spots(lead_of(post), post.taken);
            grid_.add_spots(gauge_.land(post.pad->net, post.at, post.layer), post.taken);
        }
        drop_repeats(post.taken);
        std::ranges::copy_if(post.taken, std::back_inserter(post.freed),
                             [](Spot spot) { return spot.use != Use::via; });
        for (const Gate& gate : post.gates)
            if (!gate.corner && takes_via(*post.pad))
                post.freed.push_back(Spot::of({gate.at.x, gate.at.y, post.layer}, Use::via));
    }

    const Grid& grid_;
    const Gauge& gauge_;
    const Obstacles& obstacles_;
    const Board& board_;
    Obstacles posts_drawn_;
};

}  // namespace

std::vector<Post> place_posts(const Grid& grid, std::span<const std::uint32_t> pads, std::uint64_t seed) {
    return PostFinder(grid).find(pads, seed);
}

void add_way_off(const Grid& grid, const Post& post, Point gate, std::vector<Stroke>& wires,
                 std::vector<Stroke>& vias) {
    const Gauge& gauge = grid.gauge();
    const NetId net = post.pad->net;
    const auto add = [&](Vec a, Vec b, int layer) {
        if (a != b) wires.push_back(gauge.wire(net, a, b, layer));
    };
    const Gate* const found = post.gate_at(gate);
    if (!found->corner) return;
    add(snapped(post.pad->at, grid.state().board().resolution), post.at, post.layer);
    if (post.needs_via_to(gate.layer)) gauge.add_stack(net, post.at, post.layer, gate.layer, vias);
    if (!has_layer(gauge.wire_layers(), gate.layer)) return;
    add(post.at, *found->corner, gate.layer);
    add(*found->corner, grid.place(gate), gate.layer);
}

}  // namespace weft::pcb::regular

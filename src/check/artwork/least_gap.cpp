#include "check/artwork/least_gap.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "geom/box_tree.h"

namespace weft::artwork {
namespace {

using pcb::BoxTree;

/// A disc or a straight stretch of wire, whose core is its own box.
struct Stretch {
    Box core;
    Nanometres radius = 0;
    NetId net = no_net;
};

std::vector<Stretch> stretches_of(const std::vector<Feature>& features) {
    std::vector<Stretch> stretches;
    for (const Feature& feature : features)
        feature.figure.for_each_edge([&](Vec a, Vec b) {
            stretches.push_back({Box{a, a}.including(b), feature.figure.radius, feature.net});
        });
    return stretches;
}

/// A module may name a fixed site twice.
bool is_same_copper(const Stretch& a, const Stretch& b) {
    return a.net == b.net && (a.net != no_net || a.core.low == b.core.low);
}

Vec nearest_in(const Box& box, Vec at) {
    return {std::clamp(at.x, box.low.x, box.high.x), std::clamp(at.y, box.low.y, box.high.y)};
}

Gap gap_between(const Stretch& a, const Stretch& b, int layer) {
    const Vec on_a = nearest_in(a.core, b.core.low);
    const Vec on_b = nearest_in(b.core, on_a);
    const double distance = std::hypot(static_cast<double>(on_a.x - on_b.x), static_cast<double>(on_a.y - on_b.y));
    return {std::llround(distance) - a.radius - b.radius, layer, middle(on_a, on_b), a.net, b.net};
}

}  // namespace

std::optional<Gap> least_gap(const Artwork& artwork, Nanometres reach) {
    std::optional<Gap> least;
    for (int layer = 0; layer < std::ssize(artwork.layers); ++layer) {
        const std::vector<Stretch> stretches = stretches_of(artwork.layers[layer]);
        std::vector<BoxTree::Entry> entries;
        entries.reserve(stretches.size());
        for (std::uint32_t k = 0; k < stretches.size(); ++k)
            entries.push_back({stretches[k].core.grown(stretches[k].radius), k});
        const BoxTree tree(std::move(entries));
        for (std::uint32_t k = 0; k < stretches.size(); ++k) {
            const Stretch& own = stretches[k];
            tree.for_each(own.core.grown(own.radius + reach), [&](std::uint32_t later) {
                if (later <= k || is_same_copper(own, stretches[later])) return;
                const Gap gap = gap_between(own, stretches[later], layer);
                if (gap.size > reach) return;
                least = gap;
                reach = gap.size - 1;
            });
        }
    }
    return least;
}

}  // namespace weft::artwork

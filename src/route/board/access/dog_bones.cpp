#include "route/board/access/dog_bones.h"

#include "geom/box_tree.h"
#include "kernels/selection/independent_set.h"

namespace weft::pcb {
namespace {

ConflictGraph conflicts_of(const Obstacles& obstacles, const std::vector<DogBone>& bones) {
    const auto box_of = [](const DogBone& bone) { return joined(bone.strokes[0].box(), bone.strokes[1].box()); };
    std::vector<BoxTree::Entry> entries;
    for (std::uint32_t k = 0; k < bones.size(); ++k) entries.push_back({box_of(bones[k]), k});
    const BoxTree tree(std::move(entries));
    const auto clash = [&](const DogBone& a, const DogBone& b) {
        return a.pad == b.pad || a.strokes[1].a == b.strokes[1].a ||
               std::ranges::any_of(a.strokes, [&](const Stroke& one) {
                   return std::ranges::any_of(b.strokes, [&](const Stroke& other) {
                       return (one.layers & other.layers) != 0 && obstacles.are_too_near(one, other);
                   });
               });
    };
    // Each conflict is a track that its two candidates claim.
    std::vector<Claim> claims;
    for (std::uint32_t k = 0; k < bones.size(); ++k) {
        std::vector<std::uint32_t> rivals;
        tree.for_each(box_of(bones[k]).grown(obstacles.most_room()), [&](std::uint32_t other) {
            if (other < k && clash(bones[k], bones[other])) rivals.push_back(other);
        });
        for (const std::uint32_t other : rivals) {
            const auto track = static_cast<std::uint32_t>(claims.size() / 2);
            claims.insert(claims.end(), {{k, track}, {other, track}});
        }
    }
    std::ranges::stable_sort(claims, {}, &Claim::vertex);
    return {static_cast<std::uint32_t>(bones.size()), static_cast<std::uint32_t>(claims.size() / 2), claims};
}

}  // namespace

std::vector<DogBone> choose_dog_bones(const Obstacles& obstacles, const std::vector<DogBone>& bones,
                                      std::uint64_t seed) {
    if (bones.empty()) return {};
    const ConflictGraph graph = conflicts_of(obstacles, bones);
    std::vector<std::int32_t> weights;
    weights.reserve(bones.size());
    for (const DogBone& bone : bones) weights.push_back(bone.weight);
    std::vector<DogBone> chosen;
    for (const std::uint32_t vertex : select_heaviest(graph, weights, {.restarts = 2, .seed = seed}).vertices)
        chosen.push_back(bones[vertex]);
    return chosen;
}

}  // namespace weft::pcb

#include "place/search/spread.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernels/graphs/bisection.h"
#include "kernels/graphs/springs.h"
#include "place/score/tiles.h"

namespace weft::placing {
namespace {

/// The clusters get this many times the room of their halos, if the board has it.
constexpr double elbow_room = 1.5;
/// The share of a region's area by which a cut may leave the middle.
constexpr double cut_slack = 0.1;
/// The pull of a region on its clusters before the first cut, against a net's 1, and its growth with each cut.
constexpr double first_pull = 0.01;
constexpr double pull_growth = 2;

SpringPoint point_of(Vec at) { return {in_mm(at.x), in_mm(at.y)}; }
Nanometres& along(Vec& at, std::size_t axis) { return axis == 0 ? at.x : at.y; }

struct Region {
    Box box;
    std::vector<std::uint32_t> clusters;
};

struct ClusterNet {
    std::vector<std::uint32_t> clusters;
    std::vector<SpringPoint> fixed;
};

class Spreader {
public:
    Spreader(const Problem& problem, Random& random)
        : problem_(problem), random_(random), cluster_of_(problem.pieces.size(), no_part), room_(problem.area, 1024) {
        gather_clusters();
        gather_nets();
        measure_room();
    }

    Layout run() {
        Region all{problem_.area, std::vector<std::uint32_t>(areas_.size())};
        std::iota(all.clusters.begin(), all.clusters.end(), 0U);
        places_.assign(areas_.size(), point_of(centre_of(all.box)));
        numbers_.assign(areas_.size(), no_part);
        std::vector<Region> regions{all};
        relax(regions, first_pull);
        regions[0].box = room_needed();
        for (double pull = first_pull; regions.size() < areas_.size();) {
            std::vector<Region> halves;
            for (Region& region : regions) halve(std::move(region), halves);
            regions = std::move(halves);
            relax(regions, pull *= pull_growth);
        }
        Layout layout = problem_.given;
        for (const Region& region : regions) region_of_[region.clusters[0]] = region.box;
        for (const std::uint32_t part : problem_.moving)
            layout[part] = problem_.centred(part, centre_of(region_of_[cluster_of_[part]]), 0);
        return layout;
    }

private:
    void gather_clusters() {
        const auto leader_of = [&](std::uint32_t part) {
            const std::uint32_t chip = problem_.pieces[part].chip;
            return chip != no_part && problem_.pieces[chip].moves() ? chip : part;
        };
        for (const std::uint32_t part : problem_.moving) {
            std::uint32_t& cluster = cluster_of_[leader_of(part)];
            if (cluster == no_part) {
                cluster = static_cast<std::uint32_t>(areas_.size());
                areas_.push_back(0);
            }
            cluster_of_[part] = cluster;
            const Footing& footing = problem_.footing(part, 0);
            const double area = area_of(footing.reach) + 1e-3;
            areas_[cluster] += area;
            side_areas_[problem_.assembly.parts[part].side == back ? 1 : 0] += area;
        }
        region_of_.resize(areas_.size());
    }

    void gather_nets() {
        nets_of_.resize(areas_.size());
        for (const Tie& tie : problem_.ties) {
            if (!tie.is_signal()) continue;
            ClusterNet net;
            for (const std::uint32_t pin : tie.pins) {
                const std::uint32_t cluster = cluster_of_[problem_.pins[pin].part];
                if (cluster == no_part)
                    net.fixed.push_back(point_of(problem_.place_of(pin, problem_.given)));
                else if (std::ranges::find(net.clusters, cluster) == net.clusters.end())
                    net.clusters.push_back(cluster);
            }
            const std::size_t ends = net.clusters.size() + net.fixed.size();
            if (net.clusters.empty() || ends < 2) continue;
            const double stiffness = tie.weight / static_cast<double>(ends - 1);
            for (std::size_t k = 0; k < net.clusters.size(); ++k) {
                nets_of_[net.clusters[k]].push_back(static_cast<std::uint32_t>(nets_.size()));
                for (std::size_t j = 0; j < k; ++j) springs_.push_back({net.clusters[j], net.clusters[k], stiffness});
                for (const SpringPoint& at : net.fixed) anchors_.push_back({net.clusters[k], at, stiffness});
            }
            nets_.push_back(std::move(net));
        }
    }

    /// The share of each tile that is free, on the side that has more parts.
    void measure_room() {
        const Sides side = side_areas_[0] >= side_areas_[1] ? front : back;
        std::ranges::fill(room_.values(), 1.0);
        const auto take = [&](const Claim& claim, Vec offset) {
            if ((claim.levels & (above(side) | copper_on(side))) != 0) room_.add(moved(claim.box, offset), -1);
        };
        for (const Claim& claim : problem_.obstacles) take(claim, {});
        for (std::uint32_t part = 0; part < cluster_of_.size(); ++part)
            if (cluster_of_[part] == no_part)
                for (const Claim& claim : problem_.footing(part, 0).claims) take(claim, problem_.given[part].at);
        for (double& share : room_.values()) share = std::max(share, 0.01);
        room_.sum_up();
    }

    double room_in(const Box& box) const { return room_.mean(box) * area_of(box); }

    /// On a sparse board, the part of it round where the springs have drawn the clusters.
    Box room_needed() const {
        Box box{};
        for (std::size_t k = 0; k < places_.size(); ++k) {
            const Vec at = clamped({from_mm(places_[k][0]), from_mm(places_[k][1])}, problem_.area);
            box = k == 0 ? Box{at, at} : box.including(at);
        }
        const double needed = elbow_room * std::max(side_areas_[0], side_areas_[1]);
        while (room_in(box) < needed && !holds(box, problem_.area)) {
            box = box.grown(from_mm(std::sqrt(needed) / 32) + 1);
            box = {clamped(box.low, problem_.area), clamped(box.high, problem_.area)};
        }
        return box;
    }

    void relax(const std::vector<Region>& regions, double pull) {
        std::vector<Anchor> anchors = anchors_;
        for (const Region& region : regions) {
            const Vec size = size_of(region.box);
            for (const std::uint32_t cluster : region.clusters) {
                // Off the centre, so that a design with nothing fixed unfolds along its weakest direction.
                const auto near_middle = [&](Nanometres low, Nanometres span) {
                    return in_mm(low) + in_mm(span) * (0.4 + random_.below(1024) / 5120.0);
                };
                anchors.push_back(
                    {cluster, {near_middle(region.box.low.x, size.x), near_middle(region.box.low.y, size.y)}, pull});
                region_of_[cluster] = region.box;
            }
        }
        relax_springs(places_, springs_, anchors);
    }

    /// The region's nets, with its clusters numbered in its order. What lies outside it holds a net to one side.
    std::vector<Hyperedge> edges_of(const Region& region, std::size_t axis) {
        std::vector<std::uint32_t> nets;
        for (std::uint32_t k = 0; k < region.clusters.size(); ++k) {
            numbers_[region.clusters[k]] = k;
            nets.insert(nets.end(), nets_of_[region.clusters[k]].begin(), nets_of_[region.clusters[k]].end());
        }
        std::ranges::sort(nets);
        nets.erase(std::unique(nets.begin(), nets.end()), nets.end());
        const double middle = point_of(centre_of(region.box))[axis];
        const double undecided = point_of(size_of(region.box))[axis] / 6;
        std::vector<Hyperedge> edges(nets.size());
        for (std::size_t k = 0; k < nets.size(); ++k) {
            const auto hold = [&](double at) {
                if (std::abs(at - middle) > undecided) edges[k].is_pinned[at > middle ? 1 : 0] = true;
            };
            for (const SpringPoint& at : nets_[nets[k]].fixed) hold(at[axis]);
            for (const std::uint32_t cluster : nets_[nets[k]].clusters) {
                if (numbers_[cluster] == no_part)
                    hold(point_of(centre_of(region_of_[cluster]))[axis]);
                else
                    edges[k].nodes.push_back(numbers_[cluster]);
            }
        }
        for (const std::uint32_t cluster : region.clusters) numbers_[cluster] = no_part;
        return edges;
    }

    /// Where to cut so that the lower half has this share of the room.
    Nanometres cut_of(Box box, std::size_t axis, double share) const {
        const double wanted = share * room_in(box);
        Nanometres low = along(box.low, axis);
        Nanometres high = along(box.high, axis);
        while (high - low > 1) {
            const Nanometres middle = along(box.high, axis) = std::midpoint(low, high);
            (room_in(box) < wanted ? low : high) = middle;
        }
        return low;
    }

    void halve(Region region, std::vector<Region>& halves) {
        if (region.clusters.size() == 1) return halves.push_back(std::move(region));
        const Vec size = size_of(region.box);
        const std::size_t axis = in_mm(size.x) * (0.8 + random_.below(450) / 1000.0) > in_mm(size.y) ? 0 : 1;
        std::ranges::stable_sort(region.clusters, {}, [&](std::uint32_t cluster) { return places_[cluster][axis]; });
        std::vector<double> weights;
        for (const std::uint32_t cluster : region.clusters) weights.push_back(areas_[cluster]);
        const double whole = std::reduce(weights.begin(), weights.end());
        std::vector<std::uint8_t> sides(weights.size(), 1);
        double lower = 0;
        for (std::size_t k = 0; k + 1 < weights.size() && (k == 0 || lower + weights[k] / 2 < whole / 2); ++k) {
            lower += weights[k];
            sides[k] = 0;
        }
        improve_bisection(sides, edges_of(region, axis), weights,
                          std::min({cut_slack * whole, lower / 2, (whole - lower) / 2}));

        std::array<Region, 2> two{Region{region.box, {}}, Region{region.box, {}}};
        lower = 0;
        for (std::size_t k = 0; k < sides.size(); ++k) {
            two[sides[k]].clusters.push_back(region.clusters[k]);
            lower += sides[k] == 0 ? weights[k] : 0;
        }
        along(two[0].box.high, axis) = along(two[1].box.low, axis) = cut_of(region.box, axis, lower / whole);
        for (Region& half : two) {
            for (const std::uint32_t cluster : half.clusters) region_of_[cluster] = half.box;
            halves.push_back(std::move(half));
        }
    }

    const Problem& problem_;
    Random& random_;
    std::vector<std::uint32_t> cluster_of_;  ///< by part
    std::array<double, 2> side_areas_{};
    Tiles room_;
    std::vector<ClusterNet> nets_;
    std::vector<Spring> springs_;
    std::vector<Anchor> anchors_;
    // By cluster.
    std::vector<double> areas_;
    std::vector<std::vector<std::uint32_t>> nets_of_;
    std::vector<SpringPoint> places_;
    std::vector<Box> region_of_;
    std::vector<std::uint32_t> numbers_;
};

}  // namespace

Layout spread(const Problem& problem, Random& random) {
    return problem.moving.empty() ? problem.given : Spreader(problem, random).run();
}

}  // namespace weft::placing

#include "route/board/finish/contacts.h"

#include <algorithm>
#include <numeric>

namespace weft::pcb::finishing {

PadContacts::PadContacts(const Obstacles& obstacles, NetId net, const std::vector<const Obstacle*>& own,
                         std::vector<const Pour*> pours)
    : obstacles_(&obstacles), net_(net), planes_(std::move(pours)) {
    for (const Obstacle* obstacle : own)
        if (items_.empty() || items_.back() != obstacle->item) items_.push_back(obstacle->item);
    pad_count_ = std::lower_bound(items_.begin(), items_.end(), obstacles.board().pads.size()) - items_.begin();

    fixed_ = DisjointSets(items_.size() + planes_.size());
    const auto join = [&](std::uint32_t number, int layer, const Figure& figure, const Obstacle& other) {
        if (other.net == net && other.layer == layer && fixed_.find(number) != fixed_.find(number_of(other)) &&
            touches(other.figure, figure))
            fixed_.join(number, number_of(other));
        return false;
    };
    for (const Obstacle* obstacle : own) {
        obstacles.any_fixed_near(obstacle->box, [&](const Obstacle& other) {
            return join(number_of(*obstacle), obstacle->layer, obstacle->figure, other);
        });
        for (std::uint32_t k = 0; k < planes_.size(); ++k)
            if (const Pour& pour = *planes_[k]; pour.layer == obstacle->layer && pour.body.box().meets(obstacle->box) &&
                                                Body(obstacle->figure).is_nearer_than(pour.body, 0))
                fixed_.join(items_.size() + k, number_of(*obstacle));
    }
}

std::uint32_t PadContacts::number_of(const Obstacle& obstacle) const {
    return std::lower_bound(items_.begin(), items_.end(), obstacle.item) - items_.begin();
}

std::vector<std::uint32_t> PadContacts::joined_pads(const std::vector<Stroke>& added) const {
    const auto first_added = static_cast<std::uint32_t>(items_.size() + planes_.size());
    DisjointSets sets(first_added + added.size());
    DisjointSets fixed = fixed_;
    for (std::uint32_t k = 0; k < first_added; ++k) sets.join(k, fixed.find(k));

    std::vector<std::pair<Box, const Stroke*>> by_x;
    by_x.reserve(added.size());
    for (const Stroke& stroke : added) by_x.emplace_back(stroke.box(), &stroke);
    std::sort(by_x.begin(), by_x.end(), [](const auto& p, const auto& q) { return p.first.low.x < q.first.low.x; });
    for (std::uint32_t k = 0; k < by_x.size(); ++k) {
        const Box& box = by_x[k].first;
        const Stroke& stroke = *by_x[k].second;
        const auto is_apart = [&](std::uint32_t other) { return sets.find(other) != sets.find(first_added + k); };
        const auto join = [&](std::uint32_t other, int layer, const Figure& figure) {
            if (stroke.meets_layer(layer) && is_apart(other) &&
                gap_to(figure, stroke.a, stroke.b) <= stroke.radius - least_overlap)
                sets.join(first_added + k, other);
        };
        for (std::uint32_t later = k + 1; later < by_x.size() && by_x[later].first.low.x <= box.high.x; ++later)
            if (const Stroke& other = *by_x[later].second;
                box.meets(by_x[later].first) && (stroke.layers & other.layers) != 0 && is_apart(first_added + later) &&
                distance_between(stroke.a, stroke.b, other.a, other.b) <= stroke.radius + other.radius - least_overlap)
                sets.join(first_added + k, first_added + later);
        obstacles_->any_fixed_near(box, [&](const Obstacle& other) {
            if (other.net == net_) join(number_of(other), other.layer, other.figure);
            return false;
        });
        for (std::uint32_t plane = 0; plane < planes_.size(); ++plane)
            if (is_apart(items_.size() + plane) && planes_[plane]->touches(stroke))
                sets.join(first_added + k, items_.size() + plane);
    }

    std::vector<std::uint32_t> first_of_set(first_added + added.size(), pad_count_);
    std::vector<std::uint32_t> firsts;
    for (std::uint32_t pad = 0; pad < pad_count_; ++pad) {
        std::uint32_t& first = first_of_set[sets.find(pad)];
        first = std::min(first, pad);
        firsts.push_back(first);
    }
    return firsts;
}

}  // namespace weft::pcb::finishing

#include "route/board/rework/prune.h"

#include <bit>
#include <deque>

#include "model/board/pours/pour.h"
#include "route/board/state/distance.h"

namespace weft::pcb {
namespace {

class Pruner {
public:
    Pruner(const Board& board, const std::vector<Nanometres>& reaches)
        : board_(board),
          reaches_(reaches),
          filled_(board, nothing_),
          layout_(filled_.layout),
          wiring_(board.wiring),
          neighbours_(filled_.contacts),
          pours_(layout_.size()),
          is_gone_(layout_.size()),
          walked_(layout_.size()) {
        for (std::uint32_t item = 0; item < layout_.size(); ++item)
            for (const std::uint32_t other : filled_.contacts[item]) neighbours_[other].push_back(item);
        for (const PourPiece& piece : filled_.pieces)
            for (const std::uint32_t item : piece.items)
                if (!piece.is_removed) pours_[item].push_back(&piece);
    }

    Wiring run() && {
        Groups groups = filled_.groups();
        for (std::uint32_t item = 0; item < layout_.size(); ++item) {
            if (!may_go(item)) continue;
            // A group is named by its lowest item, and the pads come first.
            is_gone_[item] = groups.of(item) >= board_.pads.size();
            waiting_.push_back(item);
        }
        for (; !waiting_.empty(); waiting_.pop_front())
            if (const std::uint32_t item = waiting_.front(); !is_gone_[item])
                is_via(item) ? prune_via(item) : prune_track(item);
        Wiring kept;
        for (std::uint32_t item = 0; item < layout_.size(); ++item) {
            if (is_gone_[item]) continue;
            if (is_via(item)) kept.vias.push_back(wiring_.vias[layout_.items()[item].index]);
            if (is_track(item)) kept.tracks.push_back(track(item));
        }
        return kept;
    }

private:
    bool is_via(std::uint32_t item) const { return layout_.items()[item].kind == Item::Kind::via; }
    bool is_track(std::uint32_t item) const { return layout_.items()[item].kind == Item::Kind::track; }
    Track& track(std::uint32_t item) { return wiring_.tracks[layout_.items()[item].index]; }
    double reach_of(std::uint32_t item) const {
        return static_cast<double>(reaches_[index(layout_.items()[item].net)]);
    }

    bool may_go(std::uint32_t item) const {
        const Item& own = layout_.items()[item];
        return own.is_wiring() && own.net != no_net && reach_of(item) > 0 &&
               (is_via(item) ? layout_.via(own).lock : layout_.track(own).lock) == Lock::none;
    }

    std::vector<std::uint32_t> live_neighbours(std::uint32_t item) const {
        std::vector<std::uint32_t> live = neighbours_[item];
        std::erase_if(live, [&](std::uint32_t other) { return is_gone_[other]; });
        return live;
    }

    /// With a track as it is now.
    bool touches(std::uint32_t item, int layer, const Body& body) {
        if (is_track(item))
            return track(item).layer == layer &&
                   Body({{track(item).points}, false, track(item).width / 2}).is_nearer_than(body, 0);
        return std::ranges::any_of(layout_.patches_of(item), [&](const Patch& patch) {
            return patch.layer == layer && patch.body.is_nearer_than(body, 0);
        });
    }

    /// The place on the item that is nearest to a point, or the centre of a pad or via.
    Vec core_of(std::uint32_t item, Vec near) {
        return is_track(item) ? Body({{track(item).points}}).nearest_to(near) : layout_.rule_item(item).at;
    }

    /// Whether all that the item touches hangs together without it.
    bool is_needless(std::uint32_t item) const {
        const std::vector<std::uint32_t> live = live_neighbours(item);
        Groups groups(live.size() + pours_[item].size());
        std::size_t count = live.size() + pours_[item].size();
        for (std::uint32_t k = 0; k < live.size(); ++k) {
            for (std::uint32_t other = 0; other < k; ++other)
                if (std::ranges::count(neighbours_[live[k]], live[other]) > 0 && groups.join(k, other)) --count;
            for (std::uint32_t pour = 0; pour < pours_[item].size(); ++pour)
                if (std::ranges::count(pours_[live[k]], pours_[item][pour]) > 0 && groups.join(k, live.size() + pour))
                    --count;
        }
        return count <= 1;
    }

    void remove(std::uint32_t item, double length) {
        is_gone_[item] = true;
        for (const std::uint32_t other : live_neighbours(item)) {
            walked_[other] = std::max(walked_[other], walked_[item] + length);
            if (may_go(other)) waiting_.push_back(other);
        }
    }

    void prune_via(std::uint32_t item) {
        LayerSet used = 0;
        for (const PourPiece* piece : pours_[item]) used |= only_layer(board_.planes[piece->plane].area.layer);
        for (const std::uint32_t other : live_neighbours(item))
            for (const Patch& patch : layout_.patches_of(other)) used |= only_layer(patch.layer);
        if (std::popcount(used) < 2 && walked_[item] < reach_of(item) && is_needless(item)) remove(item, 0);
    }

    bool is_poured(std::uint32_t item, const Body& spot) const {
        return std::ranges::any_of(pours_[item],
                                   [&](const PourPiece* piece) { return spot.is_nearer_than(piece->body, 0); });
    }

    /// What touches both ends holds the nearer one, as in KiCad. A scrap within a pad or via stays unless it has lost
    /// its way on.
    bool is_held(std::uint32_t item, Vec end, Vec other_end) {
        const int layer = track(item).layer;
        const Body tip({end, end}, track(item).width / 2);
        const Body other_tip({other_end, other_end}, tip.radius());
        return is_poured(item, tip) || std::ranges::any_of(live_neighbours(item), [&](std::uint32_t other) {
                   return touches(other, layer, tip) &&
                          (!touches(other, layer, other_tip) || (!is_track(other) && walked_[item] == 0) ||
                           length_of(core_of(other, end) - end) < length_of(core_of(other, other_end) - other_end));
               });
    }

    /// How far along the line, which starts at a loose end, the track first joins anything.
    double free_length(std::uint32_t item, const Segment& line) {
        const Track& own = track(item);
        const Vec way = line.to - line.from;
        const double length = line.length();
        const auto tip_at = [&](double along) {
            return Body({line.at(along / length), line.at(along / length)}, own.width / 2);
        };
        const double step = std::max(static_cast<double>(own.width) / 2, length / 2000);
        const auto first_where = [&](const auto& test, double last) {
            double along = 0;
            while (along < last && !test(tip_at(along))) along += step;
            return std::min(along + step, last);
        };
        double free = length;
        for (const std::uint32_t other : live_neighbours(item)) {
            const Vec core = is_track(other) ? Body({{track(other).points}}).approach(Body(line, 0), most_extent).middle
                                             : core_of(other, line.from);
            const double along = std::clamp(dot(core - line.from, way) / length, 0.0, length);
            const auto is_on_it = [&](const Body& tip) { return touches(other, own.layer, tip); };
            free = is_on_it(tip_at(along)) ? std::min(free, along) : first_where(is_on_it, free);
        }
        return pours_[item].empty() ? free : first_where([&](const Body& tip) { return is_poured(item, tip); }, free);
    }

    void prune_track(std::uint32_t item) {
        Track& own = track(item);
        for (const bool backwards : {false, true}) {
            Vec& end = backwards ? own.points.back() : own.points.front();
            const Vec other_end = backwards ? own.points.front() : own.points.back();
            const double left = reach_of(item) - walked_[item];
            if (left <= 0 || (end != other_end && is_held(item, end, other_end))) continue;
            const double length = path_length(own.points);
            const bool is_straight = own.points.size() == 2 && length > 0;
            const double gone = std::min(left, is_straight ? free_length(item, {end, other_end}) : length);
            if (gone + static_cast<double>(own.width) / 2 >= length) {
                if (is_needless(item)) return remove(item, length);
            } else if (is_straight && gone > static_cast<double>(own.width) / 2) {
                end = snapped(Segment{end, other_end}.at(gone / length), board_.resolution);
                own.origin = {};
                if (gone == left) walked_[item] += gone;
            }
        }
    }

    const Board& board_;
    const std::vector<Nanometres>& reaches_;
    const Wiring nothing_;
    FilledBoard filled_;
    const Layout& layout_;
    Wiring wiring_;
    Contacts neighbours_;  ///< both ways
    std::vector<std::vector<const PourPiece*>> pours_;
    std::vector<bool> is_gone_;
    std::vector<double> walked_;  ///< from the loose end that has come to each item
    std::deque<std::uint32_t> waiting_;
};

}  // namespace

Wiring pruned(const Board& board, const std::vector<Nanometres>& reaches) { return Pruner(board, reaches).run(); }

}  // namespace weft::pcb

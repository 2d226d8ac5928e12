#include "model/board/rules/spare_sizes.h"

#include <algorithm>

namespace weft::pcb {
namespace {

// A stated minimum may be next to nothing. Unless the project itself uses less, sizes stay at what makers offer.
constexpr Nanometres sane_width = 75'000;
constexpr Nanometres sane_drill = 150'000;
constexpr Nanometres sane_ring = 50'000;
/// Of micro vias, counted from each side of the board.
constexpr int micro_levels = 2;

class SpareSizes {
public:
    SpareSizes(Board& board, const RuleLookup& lookup, const ViaMaker& make_via)
        : board_(board), book_(*board.book), lookup_(lookup), make_via_(make_via), nowhere_(book_.areas.size()) {
        for (const Classing& classing : book_.classings) listed_.push_back({classing.via_diameter, classing.via_drill});
        listed_.insert(listed_.end(), book_.listed_vias.begin(), book_.listed_vias.end());
        std::ranges::sort(listed_);
        for (const Classing& classing : book_.classings)
            narrowest_ =
                std::min({narrowest_, classing.width, classing.clearance > 0 ? classing.clearance : narrowest_});
        for (const Nanometres width : book_.listed_widths)
            narrowest_ = std::min(narrowest_, std::max(width, sane_width));
    }

    void add_to(Rules& rules, NetId net) {
        add_necks(rules, net);
        if (rules.vias.empty()) return;
        const Padstack& stack = board_.padstacks[rules.vias[0]];
        ViaSizes last{2 * stack.figures[0].figure.radius, stack.drill};
        const auto offer = [&](ViaSizes sizes) {
            if (sizes.diameter > last.diameter || sizes.drill > last.drill || sizes == last) return;
            last = sizes;
            rules.spare_vias.push_back(make_via_(sizes, 0, board_.bottom_layer(), false));
        };
        std::vector<ViaSizes> legal;
        std::ranges::copy_if(listed_, std::back_inserter(legal), [&](ViaSizes sizes) {
            return sizes.diameter < last.diameter && is_legal(net, stack_of(sizes, board_.all_layers()));
        });
        if (legal.size() > 2) offer(legal[legal.size() / 2]);
        if (!legal.empty()) offer(legal[0]);
        const ViaSizes listed = last;
        offer(least_via(net, nobody, last));
        ViaSizes in_areas = last;
        for (std::uint32_t area = 0; area < book_.areas.size(); ++area)
            in_areas = std::min(in_areas, least_via(net, area, last));
        offer(in_areas);
        if (board_.layers.size() > 2) add_dear_vias(rules, net, listed);
    }

private:
    void add_necks(Rules& rules, NetId net) const {
        const auto least_in = [&](std::uint32_t area) {
            Nanometres least = most_extent;
            for (const int layer : {0, std::min(1, board_.bottom_layer())}) {
                RuleItem track = RuleItem::planned_track(net, layer, nowhere_);
                track.area_entered = area;
                least = std::min(least, lookup_.ask(Constraint::track_width, track, nullptr, layer).least());
            }
            return least;
        };
        const Nanometres least = std::max(least_in(nobody), narrowest_);
        Nanometres in_areas = least;
        for (std::uint32_t area = 0; area < book_.areas.size(); ++area)
            if (const Nanometres stated = least_in(area); stated < least_in(nobody))
                in_areas = std::min(in_areas, std::max(stated, sane_width));
        // A supply's wire should not fall to the least width where half its own will do.
        const Nanometres half = rules.width >= 3 * least ? rules.width / 2 : rules.width;
        for (const Nanometres width : {half, least, in_areas})
            if (width < (rules.necks.empty() ? rules.width : rules.necks.back())) rules.necks.push_back(width);
    }

    static Padstack stack_of(ViaSizes sizes, LayerSet layers, ViaType type = ViaType::through) {
        Padstack stack{.drill = sizes.drill, .type = type};
        for_each_layer(layers, [&](int layer) {
            stack.figures.push_back({layer, Figure::disc({}, sizes.diameter / 2)});
        });
        return stack;
    }

    Limits limits_of(Constraint kind, NetId net, const Padstack& stack, std::uint32_t area = nobody) const {
        RuleItem via = RuleItem::planned_via(net, stack, nowhere_);
        via.area_entered = area;
        return lookup_.ask(kind, via, nullptr, stack.figures[0].layer).limits;
    }

    bool is_legal(NetId net, const Padstack& stack) const {
        const auto keeps = [&](Constraint kind, Nanometres size) {
            const Limits limits = limits_of(kind, net, stack);
            return size >= limits.least.value_or(size) && size <= limits.most.value_or(size);
        };
        const Nanometres radius = stack.figures[0].figure.radius;
        return 2 * radius > stack.drill && keeps(Constraint::via_diameter, 2 * radius) &&
               keeps(Constraint::hole_size, stack.drill) &&
               keeps(Constraint::annular_width, radius - stack.drill / 2) &&
               lookup_.forbids(RuleItem::planned_via(net, stack, nowhere_)) == nullptr;
    }

    ViaSizes at_least(ViaSizes sizes, NetId net, const Padstack& like, std::uint32_t area) const {
        const auto least = [&](Constraint kind) { return limits_of(kind, net, like, area).least.value_or(0); };
        const Nanometres ring = std::max(least(Constraint::annular_width), (sizes.diameter - sizes.drill) / 2);
        const Nanometres drill = std::max(least(Constraint::hole_size), sizes.drill);
        return {std::max(least(Constraint::via_diameter), drill + 2 * ring), drill};
    }

    ViaSizes least_via(NetId net, std::uint32_t area, ViaSizes known) const {
        const Nanometres drill = std::min(sane_drill, known.drill);
        const Nanometres ring = std::min(sane_ring, (known.diameter - known.drill) / 2);
        return at_least({drill + 2 * ring, drill}, net, stack_of(known, board_.all_layers()), area);
    }

    void add_dear_vias(Rules& rules, NetId net, ViaSizes sizes) const {
        const int last = board_.bottom_layer();
        const auto offer = [&](int top, int bottom, bool is_micro) {
            const ViaType type = is_micro                     ? ViaType::micro
                                 : top == 0 || bottom == last ? ViaType::blind
                                                              : ViaType::buried;
            const LayerSet span = layers_between(top, bottom);
            const ViaSizes own =
                is_micro ? at_least(book_.micro_via, net, stack_of(book_.micro_via, span, type), nobody) : sizes;
            if (!is_legal(net, stack_of(own, span, type))) return;
            if (const std::uint32_t via = make_via_(own, top, bottom, is_micro);
                std::ranges::count(rules.spare_vias, via) == 0)
                rules.spare_vias.push_back(via);
        };
        for (int level = 0; level < std::min(micro_levels, last - 1); ++level) {
            offer(level, level + 1, true);
            offer(last - level - 1, last - level, true);
        }
        // Deep stacks get every second depth, which halves the kinds of drilling.
        for (int depth = 1; depth <= std::min(last - 1, last / 2 + 2); depth += depth < 4 ? 1 : 2) {
            offer(0, depth, false);
            offer(last - depth, last, false);
        }
        if (last > 2) offer(1, last - 1, false);
    }

    Board& board_;
    const RuleBook& book_;
    const RuleLookup& lookup_;
    const ViaMaker& make_via_;
    std::vector<bool> nowhere_;
    std::vector<ViaSizes> listed_;
    Nanometres narrowest_ = most_extent;
};

}  // namespace

void add_spare_sizes(Board& board, const RuleLookup& lookup, const ViaMaker& make_via) {
    SpareSizes sizes(board, lookup, make_via);
    std::vector<bool> is_done(board.rules.size());
    for (std::uint32_t k = 0; k < board.nets.size(); ++k)
        if (const std::uint32_t rules = board.nets[k].rules; !is_done[rules]) {
            is_done[rules] = true;
            sizes.add_to(board.rules[rules], NetId{k});
        }
}

}  // namespace weft::pcb

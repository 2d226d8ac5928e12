#include "model/board/rules/net_aims.h"

#include <algorithm>
#include <map>

#include "model/board/pairing.h"
#include "model/board/rules/length_aims.h"
#include "model/board/rules/rule_lookup.h"
#include "model/board/rules/spare_sizes.h"

namespace weft::pcb {
namespace {

/// What KiCad writes for a class whose user has chosen none.
constexpr Nanometres preset_pair_width = 200'000;
constexpr Nanometres preset_pair_gap = 250'000;
/// A class whose tracks are so many times as wide as its pairs is for supplies, of which V+ and V- are a pair by name.
constexpr Nanometres supply_ratio = 3;

/// The preferred size, within the limits.
Nanometres aim_of(const Limits& limits, Nanometres at_least = 0) {
    const Nanometres size = std::max(limits.best.value_or(0), at_least);
    return std::max(std::min(size, limits.most.value_or(size)), limits.least.value_or(0));
}

class AimFinder {
public:
    AimFinder(Board& board, const ViaMaker& make_via)
        : board_(board),
          book_(*board.book),
          make_via_(make_via),
          lookup_(board),
          nowhere_(book_.areas.size()),
          areas_of_net_(board.nets.size(), nowhere_) {
        for (std::size_t area = 0; area < book_.areas.size(); ++area) {
            if (book_.areas[area].figure.rings.empty()) continue;
            const Box box = book_.areas[area].figure.box();
            for (const Pad& pad : board.pads)
                if (pad.net != no_net && pad.figures[0].figure.box().meets(box))
                    areas_of_net_[index(pad.net)][area] = true;
        }
    }

    void run() {
        board_.rules = {rules_of(no_net, nowhere_)};
        for (std::uint32_t k = 0; k < board_.nets.size(); ++k) {
            Net& net = board_.nets[k];
            // A net must be able to reach its pads, so its sizes suit the areas that those lie in.
            const Rules rules = rules_of(NetId{k}, areas_of_net_[k]);
            net.rules = std::ranges::find(board_.rules, rules) - board_.rules.begin();
            if (net.rules == board_.rules.size()) board_.rules.push_back(rules);
            for_each_layer(net.wire_layers, [&](int layer) {
                if (lookup_.forbids(RuleItem::planned_track(NetId{k}, layer, nowhere_)) != nullptr)
                    net.wire_layers &= ~only_layer(layer);
            });
        }
        add_spare_sizes(board_, lookup_, make_via_);
        std::vector<NetId> paired;
        for (std::uint32_t k = 0; k < board_.nets.size(); ++k)
            if (board_.nets[k].partner != no_net) paired.push_back(NetId{k});
        for (const std::array<NetId, 2>& two : pairs_by_name(board_, paired)) {
            DifferentialPair pair{two};
            for (int layer = 0; layer <= board_.bottom_layer(); ++layer)
                pair.gaps.push_back(std::max(gap_of(two[0], layer), gap_of(two[1], layer)));
            add_pair(board_, std::move(pair));
        }
        set_length_aims(board_, lookup_);
    }

private:
    const Classing& classing_of(NetId net) const {
        return book_.classings[net == no_net ? 0 : board_.nets[index(net)].classing];
    }

    Nanometres gap_of(NetId net, int layer) const {
        const Demand demand =
            lookup_.ask(Constraint::diff_pair_gap, RuleItem::planned_track(net, layer, nowhere_), nullptr, layer);
        const Classing& classing = classing_of(net);
        Limits limits = demand.limits;
        // The preset gap goes with the preset width, so it shrinks with narrower tracks.
        if (demand.clause == nullptr && limits.best == preset_pair_gap && classing.pair_width == preset_pair_width &&
            classing.width < preset_pair_width)
            limits.best = classing.width * preset_pair_gap / preset_pair_width;
        return aim_of(limits);
    }

    Limits width_limits(const RuleItem& track, int layer) const {
        const Classing& classing = classing_of(track.net);
        const Demand demand = lookup_.ask(Constraint::track_width, track, nullptr, layer);
        Limits limits = demand.limits;
        const bool is_stated = demand.clause != nullptr && demand.clause->limits.best;
        if (!is_stated && limits.best == classing.pair_width &&
            (classing.pair_width == preset_pair_width || classing.width >= supply_ratio * classing.pair_width))
            limits.best = classing.width;
        return limits;
    }

    Rules rules_of(NetId net, const std::vector<bool>& areas) {
        Rules rules;
        rules.name = classing_of(net).names[0];
        std::string signature =
            std::to_string(classing_of(net).clearance) + " " + std::to_string(classing_of(net).pair_gap);
        for (int layer = 0; layer <= board_.bottom_layer(); ++layer) {
            const RuleItem track = RuleItem::planned_track(net, layer, nowhere_);
            RuleItem other = track;
            other.is_stranger = true;
            const RuleItem edge = RuleItem::edge(OtherLayer::edge_cuts);
            const Limits widths = width_limits(RuleItem::planned_track(net, layer, areas), layer);
            LayerRules& own = rules.on_layer.emplace_back(LayerRules{aim_of(widths)});
            for (auto& row : own.clearance)
                row.fill(std::max<Nanometres>(lookup_.ask(Constraint::clearance, track, &other, layer).least(), 0));
            own.to_edge.fill(
                std::max<Nanometres>(lookup_.ask(Constraint::edge_clearance, track, &edge, layer).least(), 0));
            rules.width = std::max(rules.width, own.width);
            rules.least_width = std::max(rules.least_width, widths.least.value_or(0));
            rules.clearance = std::max(rules.clearance, own.clearance);
            rules.to_edge = std::max(rules.to_edge, own.to_edge);
            signature += lookup_.conditions().signature(track, layer);
        }
        if (std::ranges::count(rules.on_layer, rules.on_layer[0]) == std::ssize(rules.on_layer)) rules.on_layer.clear();
        rules.profile = profiles_.try_emplace(signature, profiles_.size()).first->second;
        add_via(net, areas, rules);
        return rules;
    }

    void add_via(NetId net, const std::vector<bool>& areas, Rules& rules) const {
        const Classing& classing = classing_of(net);
        Padstack stack{.drill = classing.via_drill};
        for_each_layer(board_.all_layers(), [&](int layer) {
            stack.figures.push_back({layer, Figure::disc({}, classing.via_diameter / 2)});
        });
        const auto limits = [&](Constraint kind) {
            return lookup_.ask(kind, RuleItem::planned_via(net, stack, areas), nullptr, 0).limits;
        };
        stack.drill = aim_of(limits(Constraint::hole_size));
        const Limits ring = limits(Constraint::annular_width);
        Nanometres diameter = aim_of(limits(Constraint::via_diameter), stack.drill + 2 * ring.least.value_or(0));
        if (ring.most) diameter = std::min(diameter, stack.drill + 2 * *ring.most);
        for (LayerFigure& land : stack.figures) land.figure.radius = diameter / 2;
        if (lookup_.forbids(RuleItem::planned_via(net, stack, nowhere_)) == nullptr)
            rules.vias.push_back(make_via_({diameter, stack.drill}, 0, board_.bottom_layer(), false));
    }

    Board& board_;
    const RuleBook& book_;
    const ViaMaker& make_via_;
    RuleLookup lookup_;
    std::vector<bool> nowhere_;
    std::vector<std::vector<bool>> areas_of_net_;
    std::map<std::string, std::uint32_t> profiles_;
};

}  // namespace

void set_net_aims(Board& board, const ViaMaker& make_via) { AimFinder(board, make_via).run(); }

}  // namespace weft::pcb

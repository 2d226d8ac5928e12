#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <tuple>

#include "check/board/rules/rule_checks.h"

namespace weft::pcb::checking {
namespace {

using Kind = Item::Kind;

/// A straight piece of a track, or a whole arc by its first patch.
using Lines = std::vector<const Patch*>;

/// The tracks of a differential pair that the same two rules hold for.
struct PairTracks {
    Demand gap;
    Demand uncoupled;
    std::array<Lines, 2> sides{};
};

/// Where two tracks run side by side.
struct Coupling {
    const Patch* positive;
    const Patch* negative;
    Segment across;  ///< from the one to the other
    std::array<Vec, 4> ends;
    double length;
};

double length_of(const RuleItem& track) {
    double length = 0;
    for (std::size_t k = 1; k < track.line.size(); ++k) length += Segment{track.line[k - 1], track.line[k]}.length();
    return length;
}

/// As a share of the line's length.
double place_along(const Segment& line, Vec point) {
    const Vec run = line.to - line.from;
    const Vec offset = point - line.from;
    return (static_cast<double>(run.x) * static_cast<double>(offset.x) +
            static_cast<double>(run.y) * static_cast<double>(offset.y)) /
           std::pow(line.length(), 2);
}

std::optional<Coupling> couple_lines(const Patch& positive, const Patch& negative) {
    // KiCad's tolerance for being parallel.
    constexpr double most_skew = 2;
    const Segment& p = positive.body.first_edge();
    const Segment& n = negative.body.first_edge();
    if (p.length() <= 2 || n.length() <= 2) return std::nullopt;
    const auto foot = [](const Segment& line, Vec point) { return line.at(place_along(line, point)); };
    const auto offset = [&](Vec point) { return Segment{point, foot(n, point)}.length() * side_of(n, point); };
    const double a = place_along(p, n.from);
    const double b = place_along(p, n.to);
    const double from = std::max(0.0, std::min(a, b));
    const double to = std::min(1.0, std::max(a, b));
    if (std::abs(offset(p.from) - offset(p.to)) > most_skew || from >= to) return std::nullopt;
    const std::array ends{p.at(from), p.at(to), foot(n, p.at(from)), foot(n, p.at(to))};
    return Coupling{&positive, &negative, {ends[0], ends[2]}, ends, (to - from) * p.length()};
}

/// Arcs round one centre are as far apart in their middles as at their ends.
std::optional<Coupling> couple_arcs(const Patch& positive, const Track& p, const Patch& negative, const Track& n) {
    const Body other(Figure{{n.points}});
    std::vector<std::pair<Vec, double>> beside;
    double length = 0;
    for (const Segment& chord : segments_through(p.points)) {
        const Vec at = chord.at(0.5);
        const Vec foot = other.nearest_to(at);
        if (Segment{foot, n.points.front()}.length() < 4 || Segment{foot, n.points.back()}.length() < 4) continue;
        beside.emplace_back(at, Segment{at, foot}.length());
        length += chord.length();
    }
    if (beside.empty()) return std::nullopt;
    const auto [least, most] = std::ranges::minmax(beside, {}, &std::pair<Vec, double>::second);
    if (most.second - least.second > static_cast<double>(p.width) / 2) return std::nullopt;
    return Coupling{&positive,
                    &negative,
                    {least.first, other.nearest_to(least.first)},
                    {p.points.front(), p.points.back(), n.points.front(), n.points.back()},
                    length};
}

class PairCheck {
public:
    PairCheck(const Scrutiny& scrutiny, Faults& faults)
        : scrutiny_(scrutiny), layout_(scrutiny.layout), faults_(faults) {}

    void check(const PairTracks& pair) {
        double longer = 0;
        const Patch* last = nullptr;
        for (const Lines& side : pair.sides) {
            double length = 0;
            for (const Patch* line : side) length += length_of(scrutiny_.rule_item(*line));
            longer = std::max(longer, length);
            if (!side.empty()) last = std::max(last, side.back());
        }
        std::vector<Coupling> off_gap;
        for (const Coupling& coupling : couplings_of(pair))
            if (broken_limit(pair.gap, gap_of(coupling), scrutiny_.tolerance))
                off_gap.push_back(coupling);
            else
                longer -= coupling.length;
        const std::optional<Nanometres> limit =
            broken_limit({{.most = pair.uncoupled.limits.most}, pair.uncoupled.rule}, std::llround(longer));
        if (limit)
            faults_.push_back({BoardRule::uncoupled,
                               scrutiny_.item(last->item),
                               {},
                               last->body.first_edge().from,
                               last->layer,
                               std::llround(longer),
                               *limit,
                               pair.uncoupled.rule});
        // Where an uncoupled length is allowed and kept, so is any gap within it.
        if (limit || pair.uncoupled.is_off())
            for (const Coupling& coupling : off_gap) report_gap(coupling);
    }

private:
    const Track& track_of(const Patch& patch) const { return layout_.track(scrutiny_.item(patch.item)); }

    static Nanometres gap_of(const Coupling& coupling) {
        return std::llround(coupling.across.length()) - coupling.positive->body.radius() -
               coupling.negative->body.radius();
    }

    std::vector<Coupling> couplings_of(const PairTracks& pair) const {
        std::vector<Coupling> found;
        for (const Patch* p : pair.sides[0])
            for (const Patch* n : pair.sides[1]) {
                if (p->layer != n->layer || track_of(*p).is_arc != track_of(*n).is_arc) continue;
                const std::optional<Coupling> coupling =
                    track_of(*p).is_arc ? couple_arcs(*p, track_of(*p), *n, track_of(*n)) : couple_lines(*p, *n);
                if (coupling && !is_parted(*coupling)) found.push_back(*coupling);
            }
        return found;
    }

    /// Whether other copper lies between the two. What they are joined to there does not count.
    bool is_parted(const Coupling& coupling) const {
        const Body across(coupling.across, 0);
        bool is_parted = false;
        layout_.for_each_patch(coupling.positive->layer, across.box(), [&](const Patch& other) {
            const Item& item = scrutiny_.item(other.item);
            if (is_parted || &other == coupling.positive || &other == coupling.negative || item.kind == Kind::keepout ||
                !across.is_nearer_than(other.body, 0))
                return;
            const auto holds = [&](Vec at) { return other.body.is_nearer_than(Body({at, at}, 0), 1); };
            const auto leaves = [&](const Patch* line) {
                const RuleItem track = scrutiny_.rule_item(*line);
                return holds(track.line.front()) != holds(track.line.back());
            };
            if (item.kind == Kind::pad)
                is_parted = !leaves(coupling.positive) && !leaves(coupling.negative);
            else if (track_of(*coupling.positive).is_arc)
                is_parted = item.net != scrutiny_.item(coupling.positive->item).net &&
                            item.net != scrutiny_.item(coupling.negative->item).net;
            else
                is_parted = !item.is_wiring() || std::ranges::none_of(coupling.ends, holds);
        });
        return is_parted;
    }

    void report_gap(const Coupling& coupling) {
        const auto [earlier, later] = std::minmax(coupling.positive, coupling.negative);
        const RuleItem other = scrutiny_.rule_item(*coupling.negative);
        const Demand demand = scrutiny_.rules.ask(Constraint::diff_pair_gap, scrutiny_.rule_item(*coupling.positive),
                                                  &other, later->layer);
        const bool is_tuned = demand.rule == nullptr && demand.limits.most;
        if (const std::optional<Nanometres> limit = broken_limit(demand, gap_of(coupling));
            limit && (!is_tuned || scrutiny_.counts("tuning_profile_track_geometries")))
            faults_.push_back({BoardRule::pair_gap, scrutiny_.item(later->item), scrutiny_.item(earlier->item),
                               coupling.across.at(0.5), later->layer, gap_of(coupling), *limit, demand.rule});
    }

    const Scrutiny& scrutiny_;
    const Layout& layout_;
    Faults& faults_;
};

}  // namespace

Faults check_pair_rules(const Scrutiny& scrutiny) {
    const Board& board = scrutiny.board;
    std::map<std::tuple<NetId, const CustomRule*, const CustomRule*, std::optional<Nanometres>>, PairTracks> pairs;
    for (std::uint32_t number = 0; number < scrutiny.layout.size(); ++number) {
        const Item& item = scrutiny.item(number);
        if (item.kind != Kind::track || item.net == no_net || board.nets[index(item.net)].partner == no_net) continue;
        const Net& net = board.nets[index(item.net)];
        const char sign = net.name[net.name.find_last_not_of("0123456789_")];
        const bool is_negative = sign == 'N' || sign == '-';
        for (const Patch& line : scrutiny.layout.patches_of(number)) {
            const RuleItem track = scrutiny.rule_item(line);
            const Demand gap = scrutiny.rules.ask(Constraint::diff_pair_gap, track, nullptr, line.layer);
            const Demand uncoupled = scrutiny.rules.ask(Constraint::diff_pair_uncoupled, track, nullptr, line.layer);
            const auto key =
                std::tuple(is_negative ? net.partner : item.net, gap.rule, uncoupled.rule, gap.limits.most);
            pairs.try_emplace(key, PairTracks{gap, uncoupled})
                .first->second.sides[is_negative ? 1 : 0]
                .push_back(&line);
            if (track.track->is_arc) break;
        }
    }
    Faults faults;
    for (const auto& [key, pair] : pairs) PairCheck(scrutiny, faults).check(pair);
    return faults;
}

}  // namespace weft::pcb::checking

#include "route/board/lengths/matching.h"

#include <algorithm>
#include <set>

#include "route/board/lengths/meanders.h"
#include "route/board/lengths/measured_ways.h"
#include "route/board/lengths/signal_lengths.h"

namespace weft::pcb {
namespace {

/// A pair that no group asks more of is evened out to this.
constexpr Nanometres pair_tolerance = millimetre / 20;
/// Beyond a least length, as KiCad measures a little less within pads.
constexpr Nanometres length_margin = millimetre / 2;
/// Groups that share nets move each other's aims.
constexpr int passes = 3;

/// What a length must gain to lie safely within the limits, of which `most` may be 0.
double shortfall(Nanometres least, Nanometres most, double length) {
    const Nanometres spare = most > 0 ? std::min(length_margin, (most - least) / 2) : length_margin;
    const double lack = static_cast<double>(least + spare) - length;
    return least > 0 && lack > static_cast<double>(spare) / 2 ? lack : 0;
}

class Matcher {
public:
    Matcher(const Obstacles& design, Wiring& added)
        : board_(design.board()),
          added_(added),
          meanders_(design, added),
          beside_(lengths_beside_tracks(board_, added)),
          ways_(board_.nets.size()) {}

    void run(const std::vector<double>& side_links) {
        for (const DifferentialPair& pair : board_.pairs)
            if (meanders_.is_coupled(pair) && !has_own_tolerance(pair)) even_out(pair, side_links);
        for (int pass = 0; pass < passes; ++pass) {
            reach_least_lengths();
            lengthen_ways();
            for (const LengthGroup& group : board_.groups) match(group, false);
            for (const LengthGroup& group : board_.skew_groups) match(group, true);
        }
        trace_ways();
    }

    /// By net, what it is too short by.
    std::vector<double> lacks() const {
        std::vector<double> lacks(board_.nets.size());
        const auto note = [&](NetId net, double lack) { lacks[index(net)] = std::max(lacks[index(net)], lack); };
        for (const bool by_rule : {false, true})
            for (const LengthGroup& group : by_rule ? board_.skew_groups : board_.groups) {
                const double least = longest_of(group, by_rule) - static_cast<double>(group.tolerance);
                for (const NetId net : group.nets) note(net, least - length_of(net, by_rule));
            }
        for (std::uint32_t k = 0; k < board_.nets.size(); ++k) {
            const Net& net = board_.nets[k];
            if (net.least_signal_length > 0)
                note(NetId{k}, shortfall(net.least_signal_length, net.most_signal_length, length_of(NetId{k}, true)));
            for (std::size_t way = 0; way < ways_[k].size(); ++way) note(NetId{k}, lack_on(NetId{k}, way));
        }
        return lacks;
    }

private:
    /// `by_rule` measures as KiCad's rules do.
    double length_of(NetId net, bool by_rule) const {
        return meanders_.length_of_net(net) + (by_rule ? beside_[index(net)] : 0);
    }

    double longest_of(const LengthGroup& group, bool by_rule) const {
        double longest = 0;
        for (const NetId net : group.nets) longest = std::max(longest, length_of(net, by_rule));
        return longest;
    }

    void reach_least_lengths() {
        const auto lack_of = [&](NetId net) {
            const Net& own = board_.nets[index(net)];
            if (own.least_signal_length == 0) return 0.0;
            const double length = length_of(net, true);
            return allowed_gain(
                net, meanders_.length_of_net(net) + shortfall(own.least_signal_length, own.most_signal_length, length));
        };
        for (const DifferentialPair& pair : board_.pairs)
            if (const double lack = std::min(lack_of(pair.nets[0]), lack_of(pair.nets[1])); lack > 0)
                meanders_.lengthen(pair, lack);
        for (std::uint32_t net = 0; net < board_.nets.size(); ++net)
            if (const double lack = lack_of(NetId{net}); lack > 0)
                meanders_.lengthen(NetId{net}, lack, board_.nets[net].partner != no_net);
    }

    double lack_on(NetId net, std::size_t way) const {
        if (way >= ways_[index(net)].size() || ways_[index(net)][way].tracks.empty()) return 0;
        const MeasuredWay& wanted = board_.nets[index(net)].measured_ways[way];
        return shortfall(wanted.least, wanted.most, ways_[index(net)][way].length);
    }

    void trace_ways() {
        for (std::uint32_t net = 0; net < board_.nets.size(); ++net)
            ways_[net] = trace_measured_ways(board_, added_, NetId{net});
    }

    void lengthen_ways() {
        trace_ways();
        const auto gain_on = [&](NetId net, std::size_t way) {
            return allowed_gain(net, meanders_.length_of_net(net) + lack_on(net, way));
        };
        for (const DifferentialPair& pair : board_.pairs)
            for (std::size_t way = 0; way < ways_[index(pair.nets[0])].size(); ++way) {
                const double gain = std::min(gain_on(pair.nets[0], way), gain_on(pair.nets[1], way));
                if (gain <= 0) continue;
                std::vector<const Track*> both = ways_[index(pair.nets[0])][way].tracks;
                std::ranges::copy(ways_[index(pair.nets[1])][way].tracks, std::back_inserter(both));
                meanders_.confine_to(std::move(both));
                meanders_.lengthen(pair, gain);
            }
        trace_ways();
        for (std::uint32_t net = 0; net < board_.nets.size(); ++net)
            for (std::size_t way = 0; way < ways_[net].size(); ++way)
                if (const double gain = gain_on(NetId{net}, way); gain > 0) {
                    meanders_.confine_to(ways_[net][way].tracks);
                    meanders_.lengthen(NetId{net}, gain, board_.nets[net].partner != no_net);
                }
        meanders_.confine_to({});
    }

    /// A meander may lie on any branch, so it counts against each of the net's limits.
    double allowed_gain(NetId net, double aim) const {
        const Net& wishes = board_.nets[index(net)];
        for (const Nanometres limit : {wishes.most_length, wishes.most_path})
            if (limit > 0) aim = std::min(aim, static_cast<double>(limit - 100 * board_.resolution));
        if (wishes.most_signal_length > 0 && wishes.measured_ways.size() != 1)
            aim = std::min(aim, static_cast<double>(wishes.most_signal_length - pair_tolerance) - beside_[index(net)]);
        return aim - meanders_.length_of_net(net);
    }

    bool has_own_tolerance(const DifferentialPair& pair) const {
        return board_.is_package && std::ranges::any_of(board_.groups, [&](const LengthGroup& group) {
                   return std::ranges::is_permutation(group.nets, pair.nets);
               });
    }

    void even_out(const DifferentialPair& pair, const std::vector<double>& side_links) {
        const auto own_way = [&](NetId net) { return meanders_.length_of_net(net) - side_links[index(net)]; };
        const double longest = std::max(own_way(pair.nets[0]), own_way(pair.nets[1]));
        for (const NetId net : pair.nets)
            // Where two nets differ by much, they are more than two wires side by side.
            if (const double gain = allowed_gain(net, longest + side_links[index(net)]);
                gain > static_cast<double>(board_.scaled(pair_tolerance)) && gain < longest / 4)
                meanders_.lengthen(net, gain, true);
    }

    void match(const LengthGroup& group, bool by_rule) {
        const double longest = longest_of(group, by_rule);
        // A rule's measure is known only nearly, so its nets are brought well within the tolerance.
        const double tolerance = static_cast<double>(group.tolerance) / (by_rule ? 3 : 1);
        const auto is_short = [&](NetId net) { return length_of(net, by_rule) < longest - tolerance; };
        const auto gain_for = [&](NetId net) {
            return allowed_gain(net, longest - tolerance / 2 - (by_rule ? beside_[index(net)] : 0));
        };
        std::set<NetId> paired;
        for (const DifferentialPair& pair : board_.pairs) {
            const auto [a, b] = pair.nets;
            if (std::count(group.nets.begin(), group.nets.end(), a) +
                    std::count(group.nets.begin(), group.nets.end(), b) <
                2)
                continue;
            paired.insert({a, b});
            if (is_short(a) || is_short(b)) meanders_.lengthen(pair, std::min(gain_for(a), gain_for(b)));
        }
        std::vector<NetId> nets = group.nets;
        std::stable_sort(nets.begin(), nets.end(),
                         [&](NetId a, NetId b) { return meanders_.length_of_net(a) < meanders_.length_of_net(b); });
        for (const NetId net : nets)
            if (is_short(net)) meanders_.lengthen(net, gain_for(net), paired.contains(net));
    }

    const Board& board_;
    const Wiring& added_;
    Meanders meanders_;
    std::vector<double> beside_;                ///< by net
    std::vector<std::vector<WayWiring>> ways_;  ///< by net
};

}  // namespace

bool has_lengths_to_tune(const Board& board) {
    return !board.pairs.empty() || !board.groups.empty() || !board.skew_groups.empty() ||
           std::ranges::any_of(
               board.nets, [](const Net& net) { return net.least_signal_length > 0 || !net.measured_ways.empty(); });
}

std::vector<double> tune_lengths(const Obstacles& design, Wiring& added, const std::vector<double>& side_links) {
    Matcher matcher(design, added);
    matcher.run(side_links);
    return matcher.lacks();
}

}  // namespace weft::pcb

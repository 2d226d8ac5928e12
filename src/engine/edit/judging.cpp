#include "engine/edit/judging.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "io/text/counted.h"

namespace weft::view {
namespace {

/// Of a pair's length. Less is within what one corner costs.
constexpr double least_lost_coupling = 0.1;
constexpr double poor_coupling = 0.5;
/// In millimetres.
constexpr double least_added_skew = 0.25;
constexpr std::size_t most_losses_told = 3;

/// By name, as a swap may number them anew.
std::vector<const NetSummary*> earlier_nets(const Scene& before, const Scene& after) {
    std::map<std::string_view, const NetSummary*> by_name;
    for (const NetSummary& net : before.nets) by_name.emplace(net.name, &net);
    std::vector<const NetSummary*> nets;
    for (const NetSummary& net : after.nets) nets.push_back(by_name.contains(net.name) ? by_name[net.name] : &net);
    return nets;
}

std::vector<std::string> opened_nets(const Scene& before, const Scene& after, const std::set<std::int32_t>& expected) {
    const std::vector<const NetSummary*> earlier = earlier_nets(before, after);
    std::vector<std::string> losses;
    for (std::int32_t k = 0; k < std::ssize(after.nets); ++k)
        if (const std::int64_t more = after.nets[k].open - earlier[k]->open; more > 0 && !expected.contains(k))
            losses.push_back(fmt::format("net {} has lost {}", after.nets[k].name, counted(more, "connection")));
    return losses;
}

std::string loss_of(const Scene& before, const Match& was, const Scene& after, const Match& is) {
    const auto is_whole = [](const Scene& scene, const Match& match) {
        return std::ranges::all_of(match.nets, [&](std::int32_t net) { return scene.nets[net].open == 0; });
    };
    if (!is_whole(after, is)) return {};
    const std::string& first = after.nets[is.nets[0]].name;
    const std::string& second = after.nets[is.nets[1]].name;
    if (is.tolerance && is.skew > *is.tolerance && (was.skew <= was.tolerance || !is_whole(before, was)))
        return fmt::format("the lengths in the group of {} now differ by {:.3f} mm", first, is.skew);
    if (is.coupled && is_whole(before, was) && *is.coupled < was.coupled.value_or(0) - least_lost_coupling)
        return fmt::format("{} and {} are now {:.0f}% coupled, and were {:.0f}%", first, second, 100 * *is.coupled,
                           100 * *was.coupled);
    if (is.coupled >= poor_coupling && is_whole(before, was) && is.skew > was.skew + least_added_skew)
        return fmt::format("{} and {} now differ by {:.3f} mm", first, second, is.skew);
    if (is.coupled && !is_whole(before, was) && *is.coupled < poor_coupling)
        return fmt::format("{} and {} are only {:.0f}% coupled", first, second, 100 * *is.coupled);
    return {};
}

}  // namespace

std::vector<Finding> new_violations(const Scene& before, const Scene& after) {
    const auto identity = [](const Scene& scene, const Finding& fault) {
        return fault.whole_net_rule.empty() || fault.net < 0
                   ? std::pair(fault.culprit, fault.text)
                   : std::pair(scene.nets[fault.net].key(), fault.whole_net_rule);
    };
    std::set<std::pair<Key, std::string>> known;
    for (const Finding& fault : before.violations) known.insert(identity(before, fault));
    std::vector<Finding> found;
    for (const Finding& fault : after.violations)
        if (!known.contains(identity(after, fault))) found.push_back(fault);
    return found;
}

std::string losses_between(const Scene& before, const Scene& after, const std::set<std::int32_t>& expected) {
    std::vector<std::string> losses = opened_nets(before, after, expected);
    for (std::size_t k = 0; k < std::min(before.matches.size(), after.matches.size()); ++k)
        if (std::string loss = loss_of(before, before.matches[k], after, after.matches[k]); !loss.empty())
            losses.push_back(std::move(loss));
    if (losses.size() > most_losses_told) {
        losses[most_losses_told] = fmt::format("and {} more", losses.size() - most_losses_told);
        losses.resize(most_losses_told + 1);
    }
    return losses.empty() ? "" : fmt::format("; {}", fmt::join(losses, "; "));
}

State settled(const State& state) {
    if (!state.unjudged) return state;
    const auto& [before, cut_nets, adds_copper] = *state.unjudged;
    State next = state_of(state);
    if (!adds_copper) return next;
    for (const Finding& fault : new_violations(*before, *next.scene))
        if (!cut_nets.contains(fault.net)) throw Refusal(fault.text, fault.from);
    // A pour that is cut can be stitched, and the user is told.
    std::set<std::int32_t> may_open = cut_nets;
    for (const Shape& shape : before->shapes)
        if (shape.kind == Kind::plane) may_open.insert(shape.net);
    if (const std::vector<std::string> opened = opened_nets(*before, *next.scene, may_open); !opened.empty())
        throw Refusal("it is taken back, as " + opened[0] + " by it");
    next.remark = losses_between(*before, *next.scene, cut_nets);
    return next;
}

}  // namespace weft::view

#include "check/board/open_links.h"

#include <oneapi/tbb/parallel_for.h>

#include <cmath>
#include <limits>
#include <map>
#include <utility>

namespace weft::pcb::checking {
namespace {

struct Terminal {
    std::uint32_t pad = 0;
    std::uint32_t group = 0;
    Vec at;
    std::uint32_t nearest = 0;  ///< among the pads that the tree has reached
    double cost = std::numeric_limits<double>::infinity();
};

std::vector<std::vector<Terminal>> terminals_by_net(const Board& board, Groups& groups) {
    std::vector<std::vector<Terminal>> nets(board.nets.size());
    for (std::uint32_t k = 0; k < board.pads.size(); ++k)
        if (const Pad& pad = board.pads[k]; pad.net != no_net)
            nets[index(pad.net)].push_back({k, groups.of(k), pad.at});
    return nets;
}

std::int64_t links_needed(const std::vector<Terminal>& net) {
    const auto names_its_group = [](const Terminal& each) { return each.pad == each.group; };
    return net.empty() ? 0 : std::count_if(net.begin(), net.end(), names_its_group) - 1;
}

/// Prim's algorithm, in which a link within a group costs less than any other.
std::vector<OpenPads> shortest_links(std::vector<Terminal> waiting) {
    std::vector<OpenPads> links;
    const std::int64_t needed = links_needed(waiting);
    for (std::size_t next = 0; std::ssize(links) < needed;) {
        const Terminal reached = std::exchange(waiting[next], waiting.back());
        waiting.pop_back();
        if (reached.cost >= 0 && std::isfinite(reached.cost)) links.push_back({reached.nearest, reached.pad});
        next = 0;
        for (std::size_t k = 0; k < waiting.size(); ++k) {
            Terminal& each = waiting[k];
            const auto x = static_cast<double>(each.at.x - reached.at.x);
            const auto y = static_cast<double>(each.at.y - reached.at.y);
            if (const double cost = each.group == reached.group ? -1 : x * x + y * y; cost < each.cost) {
                each.cost = cost;
                each.nearest = reached.pad;
            }
            if (each.cost < waiting[next].cost) next = k;
        }
    }
    return links;
}

std::vector<OpenPads> missing_links(const std::vector<std::uint32_t>& chain, Groups& groups) {
    std::vector<OpenPads> links;
    for (std::size_t k = 1; k < chain.size(); ++k)
        if (groups.join(chain[k - 1], chain[k])) links.push_back({chain[k - 1], chain[k]});
    return links;
}

/// KiCad wants all copper of a net joined, whether or not it has a pad.
std::vector<Stray> find_strays(const FilledBoard& filled, Groups& groups) {
    const Layout& layout = filled.layout;
    const Board& board = layout.board();
    std::vector<bool> has_anchor(board.nets.size());
    for (const Pad& pad : board.pads)
        if (pad.net != no_net) has_anchor[index(pad.net)] = true;
    std::vector<Stray> strays;
    std::map<std::uint32_t, std::size_t> stray_of_group;
    const auto add = [&](std::uint32_t group, const Item& item, Vec at) {
        if (item.net == no_net || board.nets[index(item.net)].is_skipped) return;
        if (has_anchor[index(item.net)]) {
            stray_of_group[group] = strays.size();
            strays.push_back({{item}, at});
        }
        has_anchor[index(item.net)] = true;
    };
    for (std::uint32_t item = 0; item < layout.size(); ++item) {
        if (!layout.items()[item].is_wiring()) continue;
        if (groups.of(item) == item)
            add(item, layout.items()[item], layout.rule_item(item).at);
        else if (const auto known = stray_of_group.find(groups.of(item)); known != stray_of_group.end())
            strays[known->second].items.push_back(layout.items()[item]);
    }
    return strays;
}

}  // namespace

void find_open(const FilledBoard& filled, BoardCheck& check) {
    const Board& board = filled.layout.board();
    Groups bare(board.pads.size() + board.planes.size());
    for (std::uint32_t item = 0; item < board.pads.size() + board.planes.size(); ++item)
        for (const std::uint32_t other : filled.contacts[item]) bare.join(item, other);
    for (const std::vector<Terminal>& net : terminals_by_net(board, bare)) check.connections += links_needed(net);

    Groups groups = filled.groups();
    if (board.book) check.strays = find_strays(filled, groups);
    std::vector<std::vector<Terminal>> nets = terminals_by_net(board, groups);
    std::vector<std::vector<OpenPads>> links(nets.size());
    tbb::parallel_for(std::size_t{0}, nets.size(),
                      [&](std::size_t k) { links[k] = shortest_links(std::move(nets[k])); });
    for (std::size_t k = 0; k < links.size(); ++k) {
        const Net& net = board.nets[k];
        if (!net.chain.empty()) links[k] = missing_links(net.chain, groups);
        std::vector<OpenPads>& list = net.is_skipped ? check.skipped : check.open;
        list.insert(list.end(), links[k].begin(), links[k].end());
    }
}

}  // namespace weft::pcb::checking

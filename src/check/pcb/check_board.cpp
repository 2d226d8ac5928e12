#include "check/pcb/check_board.h"

#include <oneapi/tbb/parallel_for.h>

#include <cmath>
#include <limits>
#include <set>
#include <utility>

#include "check/groups.h"
#include "check/pcb/inspection.h"
#include "check/pcb/lengths.h"
#include "check/pcb/net_rules.h"
#include "model/pcb/pour.h"

namespace weft::pcb {
namespace {

using weft::checking::Groups;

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

/// The pieces are numbered after the items.
void join_poured(const std::vector<Item>& items, const std::vector<Plane>& pieces, Groups& groups) {
    std::vector<std::uint32_t> tracks;
    std::vector<std::uint32_t> vias;
    for (std::uint32_t k = 0; k < items.size(); ++k) {
        if (items[k].kind == Item::Kind::track) tracks.push_back(k);
        if (items[k].kind == Item::Kind::via) vias.push_back(k);
    }
    for (std::size_t k = 0; k < pieces.size(); ++k) {
        const std::size_t own = items.size() + k;
        for (const std::uint32_t pad : pieces[k].contacts->pads) groups.join(own, pad);
        for (const std::uint32_t track : pieces[k].contacts->tracks) groups.join(own, tracks[track]);
        for (const std::uint32_t via : pieces[k].contacts->vias) groups.join(own, vias[via]);
        for (const std::uint32_t piece : pieces[k].contacts->pieces) groups.join(own, items.size() + piece);
    }
}

void find_open(const checking::Layout& layout, const std::vector<checking::Findings>& findings,
               const std::vector<Plane>& pieces, BoardCheck& check) {
    const Board& board = layout.board();
    Groups groups(findings.size() + pieces.size());
    const auto is_mere_outline = [&](std::size_t number) {
        const Item& item = layout.items()[number];
        return item.kind == Item::Kind::plane && board.planes[item.index].filling;
    };
    const auto join_items = [&](std::size_t first, std::size_t end) {
        for (std::size_t item = first; item < end; ++item)
            for (const std::uint32_t other : findings[item].touched)
                if (!is_mere_outline(item) && !is_mere_outline(other)) groups.join(item, other);
    };
    const std::size_t bare = board.pads.size() + board.planes.size();
    join_items(0, bare);
    for (const std::vector<Terminal>& net : terminals_by_net(board, groups)) check.connections += links_needed(net);

    join_items(bare, findings.size());
    join_poured(layout.items(), pieces, groups);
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

template <class Part>
void remove_parts(std::vector<Part>& parts, Item::Kind kind, const std::vector<BoardFault>& faults) {
    std::vector<bool> at_fault(parts.size());
    std::set<NetId> lost_nets;
    for (const BoardFault& fault : faults) {
        if (!fault.culprit.added) continue;
        if (fault.culprit.kind == kind) at_fault[fault.culprit.index] = true;
        for (const BoardRule of_whole_net :
             {BoardRule::length, BoardRule::chain, BoardRule::main_path, BoardRule::stub})
            if (fault.rule == of_whole_net) lost_nets.insert(fault.culprit.net);
    }
    std::vector<Part> kept;
    for (std::size_t k = 0; k < parts.size(); ++k)
        if (!at_fault[k] && !lost_nets.contains(parts[k].net)) kept.push_back(std::move(parts[k]));
    parts = std::move(kept);
}

}  // namespace

BoardCheck check_board(const Board& board, const Wiring& added) {
    const checking::Layout layout(board, added);
    const std::vector<checking::Findings> findings = inspect_items(layout);
    BoardCheck check;
    const auto file = [&](const std::vector<BoardFault>& faults) {
        for (const BoardFault& fault : faults)
            (fault.culprit.added ? check.faults : check.design_faults).push_back(fault);
    };
    for (const checking::Findings& each : findings) file(each.faults);
    file(check_net_rules(layout, findings));
    find_open(layout, findings, pour_pieces(board, added), check);

    check.vias = std::ssize(board.wiring.vias) + std::ssize(added.vias);
    checking::measure_nets(board, added, check);
    return check;
}

void remove_culprits(Wiring& added, const std::vector<BoardFault>& faults) {
    remove_parts(added.tracks, Item::Kind::track, faults);
    remove_parts(added.vias, Item::Kind::via, faults);
}

}  // namespace weft::pcb

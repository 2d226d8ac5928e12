#include "place/assign/net_lengths.h"

#include <algorithm>
#include <array>
#include <limits>
#include <map>
#include <utility>

#include "place/score/trees.h"

namespace weft::placing {
namespace {

/// Larger pieces see more ways to join a pad that has moved; measuring one takes the square of its size.
constexpr std::size_t most_ends_in_whole_net = 16;
constexpr std::size_t ends_in_piece = 8;

constexpr Nanometres no_limit = std::numeric_limits<Nanometres>::max() / 2;

}  // namespace

NetLengths::NetLengths(const Assembly& assembly) {
    std::vector<std::vector<std::uint32_t>> by_net(assembly.nets.size());
    for (const Part& part : assembly.parts) {
        first_pad_.push_back(ends_.size());
        for (const Terminal& pad : part.pins) {
            end_on_pad_.push_back(static_cast<std::uint32_t>(ends_.size()));
            if (pad.net != no_net) by_net[index(pad.net)].push_back(end_on_pad_.back());
            ends_.push_back({part.pose(pad.at), pad.net});
        }
    }
    for (const Signal& net : assembly.nets) room_.push_back(net.most_length > 0 ? net.most_length : no_limit);
    for (std::uint32_t net = 0; net < by_net.size(); ++net) add_net(NetId{net}, std::move(by_net[net]));
}

void NetLengths::add_net(NetId net, std::vector<std::uint32_t> ends) {
    if (ends.size() <= most_ends_in_whole_net) return add_piece(net, std::move(ends));
    const auto neighbours = neighbours_by(tree_of(points_of(ends)), ends.size());
    std::vector<TreeEdge> downwards{{0, 0}};
    for (std::size_t k = 0; k < downwards.size(); ++k) {
        const auto [above, node] = downwards[k];
        for (const std::uint32_t next : neighbours[node])
            if (next != above) downwards.push_back({node, next});
    }
    std::vector<std::vector<std::uint32_t>> below(ends.size());  // what hangs on each and is in no piece yet
    std::ranges::reverse(downwards);
    for (const TreeEdge edge : downwards) {
        std::vector<std::uint32_t> branch = std::move(below[edge.b]);
        branch.push_back(ends[edge.b]);
        if (branch.size() >= ends_in_piece || edge.b == 0) add_piece(net, std::exchange(branch, {ends[edge.b]}));
        below[edge.a].insert(below[edge.a].end(), branch.begin(), branch.end());
    }
}

void NetLengths::add_piece(NetId net, std::vector<std::uint32_t> ends) {
    if (ends.size() < 2) return;
    for (const std::uint32_t end : ends) ends_[end].pieces.push_back(static_cast<std::uint32_t>(pieces_.size()));
    const Nanometres length = tree_length(points_of(ends));
    room_[index(net)] -= length;
    pieces_.push_back({net, std::move(ends), length});
}

std::span<const Vec> NetLengths::points_of(std::span<const std::uint32_t> ends) {
    points_.clear();
    for (const std::uint32_t end : ends) points_.push_back(ends_[end].at);
    return points_;
}

void NetLengths::exchange(const Slot& a, const Slot& b) {
    for (std::size_t k = 0; k < a.size(); ++k) {
        std::uint32_t& one = end_on_pad_[first_pad_[a[k].part] + a[k].pin];
        std::uint32_t& other = end_on_pad_[first_pad_[b[k].part] + b[k].pin];
        std::swap(ends_[one].at, ends_[other].at);
        std::swap(one, other);
    }
}

void NetLengths::list_pieces(std::span<const Slot* const> slots) {
    listed_.clear();
    for (const Slot* slot : slots)
        for (const PinRef pad : *slot)
            for (const std::uint32_t piece : ends_[end_on(pad)].pieces)
                if (std::find(listed_.begin(), listed_.end(), piece) == listed_.end()) listed_.push_back(piece);
}

bool NetLengths::is_used(const Slot& slot) const {
    return std::any_of(slot.begin(), slot.end(), [&](PinRef pad) { return !ends_[end_on(pad)].pieces.empty(); });
}

Nanometres NetLengths::growth(const Slot& from, const Slot& to) {
    list_pieces(std::array{&from});
    exchange(from, to);
    Nanometres sum = 0;
    for (const std::uint32_t k : listed_) sum += tree_length(points_of(pieces_[k].ends)) - pieces_[k].length;
    exchange(from, to);
    return sum;
}

Nanometres NetLengths::rotate_if_shorter(std::span<const Slot* const> cycle) {
    list_pieces(cycle);
    for (std::size_t k = 1; k < cycle.size(); ++k) exchange(*cycle[0], *cycle[k]);
    std::vector<Nanometres> lengths;
    std::map<NetId, Nanometres> growths;
    Nanometres gain = 0;
    for (const std::uint32_t k : listed_) {
        lengths.push_back(tree_length(points_of(pieces_[k].ends)));
        growths[pieces_[k].net] += lengths.back() - pieces_[k].length;
        gain += pieces_[k].length - lengths.back();
    }
    const auto breaks_limit = [&](const auto& net) {
        return net.second > std::max<Nanometres>(room_[index(net.first)], 0);
    };
    if (gain <= 0 || std::any_of(growths.begin(), growths.end(), breaks_limit)) {
        for (std::size_t k = cycle.size(); k-- > 1;) exchange(*cycle[0], *cycle[k]);
        return 0;
    }
    for (std::size_t k = 0; k < listed_.size(); ++k) pieces_[listed_[k]].length = lengths[k];
    for (const auto& [net, more] : growths) room_[index(net)] -= more;
    return gain;
}

Nanometres NetLengths::total() const {
    Nanometres sum = 0;
    for (const Piece& piece : pieces_) sum += piece.length;
    return sum;
}

void NetLengths::write_nets(Assembly& assembly) const {
    std::size_t pad_number = 0;
    for (Part& part : assembly.parts)
        for (Terminal& pad : part.pins) pad.net = ends_[end_on_pad_[pad_number++]].net;
}

}  // namespace weft::placing

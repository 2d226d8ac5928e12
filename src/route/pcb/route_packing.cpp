// A net's route for the search log. Most of its branches are those that the net has already, and only get a number.
#include <functional>

#include "route/pcb/board_fabric.h"

namespace weft::pcb {
namespace {

void pack_end(std::string& bytes, const NetIslands& net, const Branch::End& end) {
    pack(bytes, end.island == Branch::End::junction ? 0 : std::int64_t{end.island} + 1);
    if (end.access == nullptr) return pack(bytes, 0);
    const auto holder = std::ranges::find_if(net.terminals, [&](const NetIslands::Terminal& terminal) {
        const Access* const first = terminal.accesses.data();
        return !std::less{}(end.access, first) && std::less{}(end.access, first + terminal.accesses.size());
    });
    pack(bytes, holder - net.terminals.begin() + 1);
    pack(bytes, end.access - holder->accesses.data());
}

Branch::End unpack_end(Unpacker& bytes, const NetIslands& net) {
    Branch::End end;
    if (const std::uint32_t island = bytes.below(net.island_count + 1); island > 0) end.island = island - 1;
    if (const std::uint32_t terminal = bytes.below(net.terminals.size() + 1); terminal > 0) {
        const std::vector<Access>& accesses = net.terminals[terminal - 1].accesses;
        end.access = &accesses[bytes.below(accesses.size())];
    }
    return end;
}

}  // namespace

void BoardFabric::pack_route(std::string& bytes, ConnectionId id, const Route& route) const {
    const std::vector<SharedBranch>& present = routes_[index(id)].branches;
    pack(bytes, std::ssize(route.branches));
    for (const SharedBranch& branch : route.branches) {
        const auto known = std::ranges::find(present, branch);
        pack(bytes, known == present.end() ? 0 : known - present.begin() + 1);
        if (known != present.end()) continue;
        for (const Branch::End& end : branch->ends) pack_end(bytes, terrain_.nets[index(id)], end);
        pack(bytes, std::ssize(branch->nodes));
        std::int64_t last = 0;
        for (const Node node : branch->nodes) pack(bytes, node - std::exchange(last, node));
    }
    pack(bytes, std::ssize(route.regions));
    for (const std::uint32_t region : route.regions) pack(bytes, region);
}

NetRoute BoardFabric::unpack_route(Unpacker& bytes, ConnectionId id) const {
    const std::vector<SharedBranch>& present = routes_[index(id)].branches;
    const NetIslands& net = terrain_.nets[index(id)];
    const std::uint64_t node_count = std::uint64_t{terrain_.lattice.spots()} * terrain_.map_of(net.net).planes();
    Route route{std::vector<SharedBranch>(bytes.count())};
    for (SharedBranch& branch : route.branches) {
        if (const std::uint32_t known = bytes.below(present.size() + 1); known > 0) {
            branch = present[known - 1];
            continue;
        }
        const std::array ends{unpack_end(bytes, net), unpack_end(bytes, net)};
        std::vector<Node> nodes(bytes.count());
        if (nodes.empty()) throw BadPacking();
        Node last = 0;
        for (Node& node : nodes) last = node = bytes.below(node_count, last);
        branch = BranchMaker(terrain_, net).make(ends, std::move(nodes));
    }
    route.regions.resize(bytes.count());
    if (!route.regions.empty() && route.regions.size() != net.island_count) throw BadPacking();
    for (std::uint32_t& region : route.regions) region = bytes.below(std::uint64_t{1} << 32U);
    return route;
}

}  // namespace weft::pcb

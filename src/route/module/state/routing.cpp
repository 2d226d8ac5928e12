#include "route/module/state/routing.h"

#include <algorithm>
#include <functional>
#include <set>
#include <utility>

#include "kernels/graphs/disjoint_sets.h"
#include "kernels/graphs/spanning_tree.h"
#include "kernels/threads/parallel.h"
#include "route/module/state/tracing.h"

namespace weft {

ModuleRouting::ModuleRouting(const Module& module, const Wiring& given, int via_cost)
    : module_(&module),
      via_cost_(via_cost),
      grid_(module.width, module.height),
      pins_(std::make_shared<PinIndex>(module)),
      via_sites_(std::make_shared<ViaSites>(module)),
      net_starts_{0},
      at_pin_(module.pins.size()) {
    std::set<int, std::greater<>> priorities{0};
    for (const NetRules& rules : module.rules.nets) priorities.insert(rules.priority);
    priorities_.assign(priorities.begin(), priorities.end());

    const std::vector<std::vector<Ends>> fixed = fixed_ends(given);
    for (std::uint32_t k = 0; k < module.nets.size(); ++k)
        net_starts_.push_back(net_starts_.back() + (has_fixed_ends(NetId{k})
                                                        ? fixed[k].size()
                                                        : std::max(module.nets[k].pin_count, 1U) - 1));
    connections_.resize(net_starts_.back());
    for_each_index(module.nets.size(), 128, [&](std::size_t k) {
        if (!has_fixed_ends(static_cast<NetId>(k))) return reconnect(static_cast<NetId>(k), {});
        std::uint32_t id = net_starts_[k];
        for (const Ends ends : fixed[k]) {
            connections_[id] = {ends.from, ends.to, {}};
            enlist(ConnectionId{id++});
        }
    });
}

std::vector<std::vector<Ends>> ModuleRouting::fixed_ends(const Wiring& given) const {
    const std::vector<NetRules>& rules = module_->rules.nets;
    if (rules.empty()) return {};
    std::vector<std::vector<Ends>> fixed(rules.size());
    for (std::size_t net = 0; net < rules.size(); ++net)
        for (std::size_t k = 1; k < rules[net].chain.size() && !rules[net].is_skipped; ++k)
            fixed[net].push_back({rules[net].chain[k - 1], rules[net].chain[k]});

    DisjointSets pieces(module_->pins.size());
    std::vector<int> degree(module_->pins.size());
    for (const Wire& wire : given) {
        if (!rules[index(wire.net)].is_skipped) continue;
        const auto pin_under = [&](Point point) { return pin_at(Spot::of({point.x, point.y})).value(); };
        const Ends ends{pin_under(wire.corners.front()), pin_under(wire.corners.back())};
        if (std::max(degree[index(ends.from)], degree[index(ends.to)]) == most_wires_at_pin ||
            !pieces.join(index(ends.from), index(ends.to)))
            continue;
        ++degree[index(ends.from)];
        ++degree[index(ends.to)];
        fixed[index(wire.net)].push_back(ends);
    }
    return fixed;
}

std::vector<ConnectionId> ModuleRouting::open() const {
    std::vector<ConnectionId> ids;
    for (std::uint32_t k = 0; k < size(); ++k)
        if (connections_[k].open()) ids.push_back(ConnectionId{k});
    return ids;
}

std::size_t ModuleRouting::open_count() const {
    return std::count_if(connections_.begin(), connections_.end(),
                         [](const Connection& connection) { return connection.open(); });
}

std::vector<std::size_t> ModuleRouting::shortfall() const {
    std::vector<std::size_t> counts(priorities_.size());
    for (const ConnectionId id : open())
        ++counts[std::lower_bound(priorities_.begin(), priorities_.end(), priority(id), std::greater()) -
                 priorities_.begin()];
    return counts;
}

bool ModuleRouting::allows(ConnectionId id, const Path& path) const {
    if (!via_sites_->allows(path)) return false;
    if (module_->rules.nets.empty()) return true;
    const std::size_t own = index(net(id));
    const std::int64_t most_length = module_->rules.nets[own].most_length;
    if (most_length == 0) return true;
    std::int64_t total = length_of(path);
    for (std::uint32_t k = net_starts_[own]; k < net_starts_[own + 1]; ++k)
        if (k != index(id)) total += connections_[k].open() ? span(ConnectionId{k}) : length_of(connections_[k].path);
    return total <= most_length;
}

int ModuleRouting::depth(PinId pin, std::optional<ConnectionId> without) const {
    int deepest = 0;
    for (const ConnectionId id : at_pin(pin))
        if (id != without && !(*this)[id].open()) deepest = std::max<int>(deepest, run_at(id, pin).layer);
    return deepest;
}

bool ModuleRouting::gap_is_free(PinId pin, int layer, ConnectionId id) const {
    return std::none_of(at_pin(pin).begin(), at_pin(pin).end(), [&](ConnectionId other) {
        return other != id && !(*this)[other].open() && run_at(other, pin).layer == layer &&
               run_at(other, pin).takes_gap_of(spot(pin));
    });
}

void ModuleRouting::cut_down_to(int pairs) {
    for (Connection& connection : connections_)
        if (deepest_layer(connection.path) >= 2 * pairs && !connection.is_locked) connection.path = {};
}

int ModuleRouting::pairs_locked() const {
    int pairs = 0;
    for (const Connection& connection : connections_)
        if (connection.is_locked) pairs = std::max(pairs, deepest_layer(connection.path) / 2 + 1);
    return pairs;
}

int ModuleRouting::pairs_used() const {
    int pairs = 0;
    for (const Connection& connection : connections_)
        if (!connection.open()) pairs = std::max(pairs, deepest_layer(connection.path) / 2 + 1);
    return pairs;
}

std::int64_t ModuleRouting::cost() const {
    std::int64_t total = 0;
    for (const Connection& connection : connections_)
        total += length_of(connection.path) + (connection.open() ? 0 : via_cost_ * vias_of(connection.path));
    return total;
}

void ModuleRouting::enlist(ConnectionId id) {
    for (const PinId pin : {(*this)[id].from, (*this)[id].to}) {
        PinConnections& list = at_pin_[index(pin)];
        list.ids[list.count++] = id;
    }
}

void ModuleRouting::reconnect(NetId net, std::vector<Connection> added) {
    const std::span<Connection> tree = tree_of(net);
    if (has_fixed_ends(net)) {
        for (Connection& wired : added)
            for (const ConnectionId id : at_pin(wired.from))
                if (Connection& own = connections_[index(id)]; own.from == wired.to || own.to == wired.to) own = wired;
        return;
    }
    const auto first_pin = static_cast<std::uint32_t>(module_->net(net).first_pin);
    const auto members = module_->pins_of(module_->net(net));
    std::vector<TreeEdge> wired;
    for (Connection& connection : tree) {
        if (connection.open() && !added.empty()) {
            connection = std::move(added.back());
            added.pop_back();
        }
        if (!connection.open())
            wired.push_back({static_cast<std::uint32_t>(connection.from) - first_pin,
                             static_cast<std::uint32_t>(connection.to) - first_pin});
    }
    std::vector<PlanePoint> points;
    points.reserve(members.size());
    for (const Pin& pin : members) points.push_back({pin.site.x, pin.site.y});
    const std::vector<TreeEdge> missing = complete_tree(points, wired, most_wires_at_pin);

    std::fill_n(at_pin_.begin() + first_pin, members.size(), PinConnections{});
    auto edge = missing.begin();
    for (std::uint32_t k = 0; k < tree.size(); ++k) {
        if (tree[k].open()) {
            tree[k].from = PinId{first_pin + edge->a};
            tree[k].to = PinId{first_pin + edge->b};
            ++edge;
        }
        enlist(ConnectionId{net_starts_[index(net)] + k});
    }
}

std::vector<PinId> ModuleRouting::spare_pins_near(PinId start, ConnectionId cut) const {
    constexpr std::size_t most_pins = 24;  // more finds ends further along a large net, at quadratic cost
    std::vector<PinId> pins{start};
    if (!module_->rules.nets.empty() && has_fixed_ends(net(cut))) return pins;
    for (std::size_t k = 0; k < pins.size() && pins.size() < most_pins; ++k) {
        for (const ConnectionId id : at_pin(pins[k])) {
            const PinId other = (*this)[id].from == pins[k] ? (*this)[id].to : (*this)[id].from;
            if (id != cut && std::find(pins.begin(), pins.end(), other) == pins.end()) pins.push_back(other);
        }
    }
    std::erase_if(pins, [&](PinId pin) { return pin != start && at_pin(pin).size() == most_wires_at_pin; });
    return pins;
}

std::vector<Ends> ModuleRouting::other_ends(ConnectionId id) const {
    const Ends present = (*this)[id].ends();
    const std::vector<PinId> far_side = spare_pins_near(present.to, id);
    std::vector<Ends> others;
    for (const PinId from : spare_pins_near(present.from, id))
        for (const PinId to : far_side)
            if (Ends{from, to} != present) others.push_back({from, to});
    std::sort(others.begin(), others.end(),
              [&](Ends a, Ends b) { return std::pair(span(a), a) < std::pair(span(b), b); });
    return others;
}

bool ModuleRouting::may_have_ends(ConnectionId id, Ends ends) const {
    const auto may_replace = [&](PinId present, PinId wanted) {
        if (wanted == present) return true;
        const std::vector<PinId> near = spare_pins_near(present, id);
        return std::find(near.begin(), near.end(), wanted) != near.end();
    };
    return may_replace((*this)[id].from, ends.from) && may_replace((*this)[id].to, ends.to);
}

void ModuleRouting::move_ends(ConnectionId id, Ends ends) {
    Connection& connection = connections_[index(id)];
    for (const PinId pin : {connection.from, connection.to}) {
        PinConnections& list = at_pin_[index(pin)];
        list.count = std::remove(list.ids.begin(), list.ids.begin() + list.count, id) - list.ids.begin();
    }
    connection.from = ends.from;
    connection.to = ends.to;
    enlist(id);
}

Wiring ModuleRouting::wiring() const {
    Wiring wires(size());
    for_each_index(size(), 128, [&](std::size_t k) {
        wires[k] = {net(static_cast<ConnectionId>(k)), corners_of(connections_[k].path), connections_[k].is_locked};
    });
    std::erase_if(wires, [](const Wire& wire) { return wire.corners.empty(); });
    return wires;
}

}  // namespace weft

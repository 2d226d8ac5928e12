#include "io/specctra/design/pin_order.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "io/error.h"
#include "io/specctra/design/scope.h"

namespace weft::pcb::specctra {
namespace {

using Pads = std::vector<std::uint32_t>;

Pads pads_named(const Reading& reading, const Node& list, const std::vector<Word>& names) {
    Pads pads;
    for (const Word& name : names) {
        const auto pin = reading.pins.find(std::string(name.text));
        if (pin == reading.pins.end()) reading.source.fail(list, "unknown pin " + in_quotes(name.text));
        pads.insert(pads.end(), pin->second.begin(), pin->second.end());
        // Many pads can share a name. A list that repeats a few pins does no harm.
        if (pads.size() > names.size() + reading.design.board.pads.size())
            reading.source.fail(list, in_quotes(list.tag) + " names more pads than the board has");
    }
    return pads;
}

/// The pins of `fromto` lists from one end to the other; none if they branch or close a ring.
std::vector<Word> line_of(const std::vector<const Node*>& links) {
    std::map<std::string_view, std::set<std::string_view>> neighbours;
    for (const Node* link : links) {
        if (link->words.size() != 2) return {};
        neighbours[link->words[0].text].insert(link->words[1].text);
        neighbours[link->words[1].text].insert(link->words[0].text);
    }
    const auto end =
        std::find_if(neighbours.begin(), neighbours.end(), [](const auto& entry) { return entry.second.size() == 1; });
    if (end == neighbours.end()) return {};
    std::vector<Word> line{{end->first, {}}};
    while (neighbours[line.back().text].size() == 1) {
        const std::string_view next = *neighbours[line.back().text].begin();
        neighbours[line.back().text].clear();
        neighbours[next].erase(line.back().text);
        line.push_back({next, {}});
    }
    return neighbours[line.back().text].empty() ? line : std::vector<Word>{};
}

/// Sources, loads and then terminators. Each step goes to the nearest pad, starting from an outlying one.
Pads short_daisy(const Board& board, Pads pads, std::map<std::uint32_t, int>& rank) {
    const auto apart = [&](std::uint32_t a, std::uint32_t b) {
        const Vec step = board.pads[a].at - board.pads[b].at;
        return std::hypot(step.x, step.y);
    };
    const std::uint32_t any = pads.front();
    for (auto next = pads.begin(); next != pads.end(); ++next) {
        const auto cost = [&](std::uint32_t pad) {
            return std::pair(rank[pad], next == pads.begin() ? -apart(pad, any) : apart(pad, *(next - 1)));
        };
        std::iter_swap(next, std::min_element(next, pads.end(),
                                              [&](std::uint32_t a, std::uint32_t b) { return cost(a) < cost(b); }));
    }
    return pads;
}

}  // namespace

void read_pin_order(Reading& reading, NetId id, const Pads& pads, const std::vector<const Node*>& lists,
                    const Node* daisy) {
    Board& board = reading.design.board;
    Net& net = board.nets[index(id)];
    const Node* order = nullptr;
    std::vector<const Node*> links;
    std::vector<const Node*> roles;
    for (const Node* list : lists) {
        if (list->is("order")) order = list;
        if (list->is("source", "load", "terminator")) roles.push_back(list);
        if (!list->is("fromto")) continue;
        if (list->setting("type") != "soft") links.push_back(list);
        if (list->setting("type") == "fix")
            reading.source.warn(*list, "a fromto of type 'fix' is routed like any other");
        for (const Node& child : list->children)
            if (child.is("circuit", "layer_rule"))
                reading.source.warn(child, fmt::format("the {} of a fromto is not honoured", in_quotes(child.tag)));
    }
    const Node* rule = order != nullptr ? order : links.empty() ? daisy : links.front();
    if (rule == nullptr)
        for (const Node* role : roles) warn_not_honoured(reading.source, *role);
    if (rule == nullptr || pads.size() < 3) return;

    const auto refuse = [&](std::string_view cause) {
        reading.source.warn(*rule, fmt::format("the {} of net {} is not honoured: {}", in_quotes(rule->tag),
                                               in_quotes(net.name), cause));
    };
    if (std::any_of(board.planes.begin(), board.planes.end(), [&](const Plane& plane) { return plane.net == id; }))
        return refuse("the net has a plane");
    if (rule != daisy) {
        Pads chain = pads_named(reading, *rule, rule == order ? order->words : line_of(links));
        Pads sorted = chain;
        std::sort(sorted.begin(), sorted.end());
        if (sorted != pads) return refuse("it is not one line through all the net's pins");
        net.chain = std::move(chain);
        return;
    }

    std::map<std::uint32_t, int> rank;
    for (const Node* role : roles)
        for (const std::uint32_t pad : pads_named(reading, *role, role->words))
            rank[pad] = role->is("source") ? -1 : role->is("terminator") ? 1 : 0;
    net.chain = short_daisy(board, pads, rank);
    net.may_reorder_chain =
        std::adjacent_find(net.chain.begin(), net.chain.end(),
                           [&](std::uint32_t a, std::uint32_t b) { return rank[a] == rank[b]; }) != net.chain.end();
}

}  // namespace weft::pcb::specctra

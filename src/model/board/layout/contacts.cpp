#include "model/board/layout/contacts.h"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <map>

#include "geom/groups.h"

namespace weft::pcb {
namespace {

using Kind = Item::Kind;

/// Wide enough for copper that a Specctra file has rounded apart.
constexpr Nanometres window_margin = 2'000;

Contacts contacts_where(const Layout& layout, const auto& may_join) {
    Contacts contacts(layout.size());
    tbb::parallel_for(std::uint32_t{0}, layout.size(), [&](std::uint32_t item) {
        std::vector<std::uint32_t>& touched = contacts[item];
        if (!may_join(item, item)) return;
        for (const Patch& mine : layout.patches_of(item))
            layout.for_each_patch(
                mine.layer, mine.body.box().grown(layout.board().scaled(window_margin)), [&](const Patch& theirs) {
                    if (theirs.item < item && may_join(item, theirs.item) &&
                        (touched.empty() || touched.back() != theirs.item) && layout.joins(mine, theirs))
                        touched.push_back(theirs.item);
                });
        std::ranges::sort(touched);
        touched.erase(std::unique(touched.begin(), touched.end()), touched.end());
    });
    return contacts;
}

/// For each item, the net that it is to take, or `no_net`.
std::vector<NetId> nets_to_adopt(const Layout& layout) {
    const RuleBook& book = *layout.board().book;
    const auto may_change = [&](std::uint32_t number) {
        const Item& item = layout.items()[number];
        if (item.kind == Kind::track) return true;
        if (item.kind == Kind::via) return !book[layout.via(item).origin].keeps_net;
        if (item.kind == Kind::pad) return layout.board().pads[item.index].is_drawing;
        if (item.kind != Kind::graphic) return false;
        const Entry& entry = book[layout.board().graphics[item.index].origin];
        return entry.type == ItemType::graphic && entry.part == nobody;
    };
    const auto conducts = [&](std::uint32_t item) {
        return may_change(item) || layout.items()[item].kind == Kind::pad || layout.items()[item].kind == Kind::via;
    };
    const Contacts contacts = contacts_where(layout, [&](std::uint32_t a, std::uint32_t b) {
        return conducts(a) && conducts(b) &&
               (may_change(a) || may_change(b) || layout.items()[a].net == layout.items()[b].net);
    });
    Groups groups(layout.size());
    for (std::uint32_t item = 0; item < layout.size(); ++item)
        for (const std::uint32_t other : contacts[item]) groups.join(item, other);

    std::map<std::uint32_t, NetId> net_of_group;
    for (std::uint32_t k = 0; k < layout.board().pads.size(); ++k)
        if (const Pad& pad = layout.board().pads[k]; pad.net != no_net && !pad.is_drawing && !pad.is_free)
            if (const auto [known, is_new] = net_of_group.emplace(groups.of(k), pad.net); known->second != pad.net)
                known->second = no_net;
    for (std::uint32_t item = 0; item < layout.size(); ++item)
        if (const NetId net = layout.items()[item].net; net != no_net) net_of_group.emplace(groups.of(item), net);
    std::vector<NetId> nets(layout.size(), no_net);
    for (std::uint32_t item = 0; item < layout.size(); ++item)
        if (const auto found = net_of_group.find(groups.of(item)); found != net_of_group.end() && may_change(item))
            nets[item] = found->second;
    return nets;
}

}  // namespace

Contacts find_contacts(const Layout& layout) {
    const std::vector<Item>& items = layout.items();
    Contacts contacts = contacts_where(layout, [&](std::uint32_t a, std::uint32_t b) {
        return items[a].net != no_net && items[a].net == items[b].net;
    });
    std::map<std::pair<std::uint32_t, NetId>, std::uint32_t> first_of_jumper;
    for (std::uint32_t k = 0; k < layout.board().pads.size(); ++k)
        if (const Pad& pad = layout.board().pads[k]; pad.jumper != 0 && pad.net != no_net)
            if (const auto [first, is_new] = first_of_jumper.emplace(std::pair(pad.jumper, pad.net), k); !is_new)
                contacts[k].push_back(first->second);
    return contacts;
}

Pad as_drawing(const Graphic& graphic, NetId net) {
    const Box box = graphic.copper.figure.box();
    Pad pad{"drawing",        net,
            Copper::smd,      graphic.copper.figure.rings[0][0],
            {graphic.copper}, std::min(box.high.x - box.low.x, box.high.y - box.low.y)};
    pad.contact = PourContact::solid;
    pad.exposure = graphic.exposure;
    pad.is_drawing = true;
    pad.origin = graphic.origin;
    return pad;
}

int adopt_nets(Board& board) {
    const Wiring nothing;
    const Layout layout(board, nothing);
    const std::vector<NetId> nets = nets_to_adopt(layout);
    std::vector<Graphic> graphics;
    int renamed = 0;
    for (std::uint32_t k = 0; k < layout.size(); ++k) {
        const Item& item = layout.items()[k];
        if (item.kind == Kind::graphic && nets[k] == no_net) graphics.push_back(board.graphics[item.index]);
        if (nets[k] == no_net) continue;
        renamed += item.is_wiring() && item.net != no_net && item.net != nets[k] ? 1 : 0;
        if (item.kind == Kind::graphic) board.pads.push_back(as_drawing(board.graphics[item.index], nets[k]));
        if (item.kind == Kind::pad) board.pads[item.index].net = nets[k];
        if (item.kind == Kind::track) board.wiring.tracks[item.index].net = nets[k];
        if (item.kind == Kind::via) board.wiring.vias[item.index].net = nets[k];
    }
    board.graphics = std::move(graphics);
    return renamed;
}

}  // namespace weft::pcb

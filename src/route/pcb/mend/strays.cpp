#include "geom/groups.h"
#include "model/pcb/layout/contacts.h"
#include "route/pcb/mend/mend.h"

namespace weft::pcb {

void anchor_strays(Board& board) {
    if (board.wiring == Wiring{}) return;
    std::vector<Pad> anchors;
    {
        const Wiring nothing;
        const Layout layout(board, nothing);
        const Contacts contacts = find_contacts(layout);
        Groups groups(layout.size());
        for (std::uint32_t item = 0; item < layout.size(); ++item)
            for (const std::uint32_t other : contacts[item]) groups.join(item, other);
        for (std::uint32_t number = 0; number < layout.size(); ++number) {
            const Item& item = layout.items()[number];
            if (!item.is_wiring() || item.net == no_net || groups.of(number) != number) continue;
            Pad& anchor = anchors.emplace_back(Pad{"", item.net, Copper::wire, layout.rule_item(number).at, {}});
            anchor.contact = PourContact::solid;
            for (const Patch& patch : layout.patches_of(number))
                if (!patch.is_hole && !has_layer(layers_of(anchor.figures), patch.layer))
                    anchor.figures.push_back({patch.layer, Figure::disc(anchor.at, patch.body.radius())});
            if (anchor.figures.empty())
                anchors.pop_back();
            else
                anchor.narrow_side = 2 * anchor.figures[0].figure.radius;
        }
    }
    board.pads.insert(board.pads.end(), anchors.begin(), anchors.end());
}

}  // namespace weft::pcb

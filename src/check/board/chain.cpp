#include "check/board/chain.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "geom/groups.h"

namespace weft::pcb::checking {
namespace {

/// Some of a track or via: either so near a pad that it counts as that pad, or free.
struct Fragment {
    std::uint32_t item = 0;
    int layer = 0;
    Body body;
    std::optional<std::uint32_t> pad;
};

/// Copper that joins pads without passing through any.
struct Link {
    std::set<std::uint32_t> pads;
    std::uint32_t last = 0;  ///< its latest fragment, which is an added one if any is
};

class ChainCheck {
public:
    ChainCheck(const Layout& layout, const Contacts& contacts, const Net& net, const std::vector<std::uint32_t>& wiring)
        : layout_(layout), net_(net) {
        const std::map<std::uint32_t, std::uint32_t> pin_of = number_pins();
        std::map<std::uint32_t, std::uint32_t> pad_under_via;
        std::map<std::uint32_t, std::vector<Landing>> landings;
        for (const std::uint32_t item : wiring) {
            for (const std::uint32_t other : contacts[item]) {
                if (kind_of(other) != Item::Kind::pad) continue;
                landings[item].push_back({other, pin_of.at(other)});
                if (kind_of(item) == Item::Kind::via) pad_under_via.emplace(item, pin_of.at(other));
            }
        }
        for (const std::uint32_t item : wiring)
            for (const std::uint32_t other : contacts[item])
                for (const auto& [via, track] : {std::pair(item, other), std::pair(other, item)})
                    if (const auto found = pad_under_via.find(via); found != pad_under_via.end())
                        landings[track].push_back({via, found->second});

        for (const std::uint32_t item : wiring) {
            for (const Patch& piece : layout.patches_of(item)) {
                if (kind_of(item) == Item::Kind::track)
                    cut_up(piece, landings[item]);
                else
                    add_via(piece, pad_under_via);
            }
        }
    }

    std::vector<BoardFault> faults() const {
        std::map<std::uint32_t, std::set<std::uint32_t>> neighbours;
        std::vector<BoardFault> found;
        for (const Link& link : links()) {
            if (link.pads.size() < 2) continue;
            const std::uint32_t a = *link.pads.begin();
            const std::uint32_t b = *link.pads.rbegin();
            neighbours[a].insert(b);
            neighbours[b].insert(a);
            const bool in_line = net_.may_reorder_chain ? neighbours[a].size() <= 2 && neighbours[b].size() <= 2
                                                        : std::abs(position_.at(a) - position_.at(b)) == 1;
            if (link.pads.size() == 2 && in_line) continue;
            const Fragment& last = fragments_[link.last];
            const std::uint32_t pad = neighbours[a].size() > 2 ? a : b;
            found.push_back({BoardRule::chain, layout_.items()[last.item], layout_.items()[pad],
                             last.body.first_edge().from, last.layer});
        }
        return found;
    }

private:
    /// A pad, or a via on it, that a track touches.
    struct Landing {
        std::uint32_t item = 0;
        std::uint32_t pad = 0;
    };

    /// Pads of one name that follow each other are one pin, for which the first stands. Returns that for each pad.
    std::map<std::uint32_t, std::uint32_t> number_pins() {
        const std::vector<Pad>& pads = layout_.board().pads;
        std::map<std::uint32_t, std::uint32_t> pin_of;
        std::uint32_t pin = net_.chain.front();
        for (const std::uint32_t pad : net_.chain) {
            if (pads[pad].name != pads[pin].name) pin = pad;
            pin_of[pad] = pin;
            position_.emplace(pin, std::ssize(position_));
        }
        return pin_of;
    }

    Item::Kind kind_of(std::uint32_t item) const { return layout_.items()[item].kind; }

    void add_via(const Patch& piece, const std::map<std::uint32_t, std::uint32_t>& pad_under_via) {
        const Via& via = layout_.via(layout_.items()[piece.item]);
        const auto position = &piece - layout_.patches_of(piece.item).data();
        const auto found = pad_under_via.find(piece.item);
        fragments_.push_back({piece.item, piece.layer,
                              Body(layout_.board().padstacks[via.padstack].figures[position].figure, via.at),
                              found == pad_under_via.end() ? std::nullopt : std::optional(found->second)});
    }

    void cut_up(const Patch& piece, const std::vector<Landing>& landings) {
        const Segment& line = piece.body.first_edge();
        const Nanometres radius = piece.body.radius();
        const auto reach_of = [&](const Body& land) {
            return land.radius() + 3 * radius + layout_.board().tolerance();
        };
        std::vector<std::pair<const Body*, std::uint32_t>> lands;
        std::set<double> cuts{0, 1};
        for (const Landing landing : landings) {
            for (const Patch& land : layout_.patches_of(landing.item)) {
                if (land.layer != piece.layer) continue;
                lands.emplace_back(&land.body, landing.pad);
                land.body.for_each_edge(line.box().grown(reach_of(land.body)), [&](const Segment& edge) {
                    if (const auto near = stretch_near(line, edge, reach_of(land.body)))
                        cuts.insert({near->from, near->to});
                });
            }
        }
        for (auto from = cuts.begin(), to = std::next(from); to != cuts.end(); from = to++) {
            const Vec middle = line.at((*from + *to) / 2);
            const auto way_to = [&](std::uint32_t pad) {
                return Segment{middle, layout_.board().pads[pad].at}.length();
            };
            std::optional<std::uint32_t> nearest;
            for (const auto& [land, pad] : lands)
                if (land->cores_within(Body({middle, middle}, 0), reach_of(*land)) &&
                    (!nearest || way_to(pad) < way_to(*nearest)))
                    nearest = pad;
            fragments_.push_back({piece.item, piece.layer, Body({line.at(*from), line.at(*to)}, radius), nearest});
        }
    }

    /// Calls `visit(earlier, later)` for each two fragments that touch.
    void for_each_contact(const auto& visit) const {
        std::vector<BoxTree::Entry> entries;
        for (std::uint32_t k = 0; k < fragments_.size(); ++k) entries.push_back({fragments_[k].body.box(), k});
        const BoxTree tree(std::move(entries));
        for (std::uint32_t later = 0; later < fragments_.size(); ++later) {
            const Fragment& b = fragments_[later];
            if (later > 0 && fragments_[later - 1].item == b.item && kind_of(b.item) == Item::Kind::via)
                visit(later - 1, later);
            tree.for_each(b.body.box().grown(layout_.board().tolerance()), [&](std::uint32_t earlier) {
                const Fragment& a = fragments_[earlier];
                if (earlier < later && a.layer == b.layer &&
                    a.body.cores_within(b.body, a.body.radius() + b.body.radius() + layout_.board().tolerance()))
                    visit(earlier, later);
            });
        }
    }

    /// In the order of their latest fragments.
    std::vector<Link> links() const {
        Groups groups(fragments_.size());
        std::vector<std::pair<std::uint32_t, std::uint32_t>> ends;  // a free fragment, and one of a pad
        std::map<std::set<std::uint32_t>, std::uint32_t> direct;
        for_each_contact([&](std::uint32_t earlier, std::uint32_t later) {
            const std::optional<std::uint32_t> a = fragments_[earlier].pad;
            const std::optional<std::uint32_t> b = fragments_[later].pad;
            if (a && b)
                direct[{*a, *b}] = later;
            else if (a || b)
                ends.emplace_back(a ? later : earlier, a ? earlier : later);
            else
                groups.join(earlier, later);
        });
        std::vector<Link> all(fragments_.size());
        for (std::uint32_t k = 0; k < fragments_.size(); ++k) all[groups.of(k)].last = k;
        for (const auto& [free, landed] : ends) {
            Link& link = all[groups.of(free)];
            // Copper that merely meets a pad's other tracks is not theirs to answer for, unless they add the pad.
            if (link.pads.insert(fragments_[landed].pad.value()).second) link.last = std::max(link.last, landed);
        }
        for (const auto& [pads, last] : direct) all.push_back({pads, last});
        std::stable_sort(all.begin(), all.end(), [](const Link& a, const Link& b) { return a.last < b.last; });
        return all;
    }

    const Layout& layout_;
    const Net& net_;
    std::map<std::uint32_t, std::ptrdiff_t> position_;  ///< of each pin in the chain
    std::vector<Fragment> fragments_;
};

}  // namespace

std::vector<BoardFault> check_chain(const Layout& layout, const Contacts& contacts, const Net& net,
                                    const std::vector<std::uint32_t>& wiring) {
    return ChainCheck(layout, contacts, net, wiring).faults();
}

}  // namespace weft::pcb::checking

#include "check/artwork/check_artwork.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <map>
#include <optional>
#include <utility>

#include "check/board/check_board.h"
#include "geom/body.h"
#include "geom/groups.h"

namespace weft::artwork {
namespace {

using pcb::Body;
using pcb::BoxTree;

bool touch(const Body& a, const Body& b) { return a.cores_within(b, a.radius() + b.radius()); }

/// The copper of one layer, in pieces that hang together.
class Sheet {
public:
    explicit Sheet(const std::vector<Figure>& figures) : pieces_(figures.size()), first_visitor_(figures.size()) {
        std::vector<BoxTree::Entry> entries;
        bodies_.reserve(figures.size());
        for (std::uint32_t k = 0; k < figures.size(); ++k)
            entries.push_back({bodies_.emplace_back(figures[k]).box(), k});
        tree_ = BoxTree(std::move(entries));
        for (std::uint32_t a = 0; a < bodies_.size(); ++a)
            tree_.for_each(bodies_[a].box(), [&](std::uint32_t b) {
                if (b < a && pieces_.of(a) != pieces_.of(b) && touch(bodies_[a], bodies_[b])) pieces_.join(a, b);
            });
    }

    /// Joins the visitor with all earlier ones that touch the same pieces, and tells whether it touches any.
    bool visit(std::uint32_t visitor, const Body& shape, Groups& visitors) {
        bool touches = false;
        tree_.for_each(shape.box(), [&](std::uint32_t body) {
            if (!touch(bodies_[body], shape)) return;
            std::optional<std::uint32_t>& first = first_visitor_[pieces_.of(body)];
            if (!first) first = visitor;
            visitors.join(*first, visitor);
            touches = true;
        });
        return touches;
    }

private:
    std::vector<Body> bodies_;
    BoxTree tree_;
    Groups pieces_;
    std::vector<std::optional<std::uint32_t>> first_visitor_;
};

/// Terminals of one net that copper joins.
using Piece = std::vector<std::uint32_t>;

/// Names the two terminals that are nearest each other, as the fault is likely to lie between them.
Mismatch between(Mismatch::Kind kind, const Piece& one, const Piece& other, std::span<const Terminal> terminals) {
    Mismatch nearest{kind};
    double least = std::numeric_limits<double>::infinity();
    for (const std::uint32_t a : one)
        for (const std::uint32_t b : other) {
            const auto x = static_cast<double>(terminals[a].at.x - terminals[b].at.x);
            const auto y = static_cast<double>(terminals[a].at.y - terminals[b].at.y);
            if (x * x + y * y >= least) continue;
            least = x * x + y * y;
            nearest = {kind, a, b};
        }
    return nearest;
}

/// All but the largest of the pieces are at fault.
void blame(Mismatch::Kind kind, const std::vector<const Piece*>& pieces, std::span<const Terminal> terminals,
           std::vector<Mismatch>& found) {
    const Piece* const largest = *std::max_element(
        pieces.begin(), pieces.end(), [](const Piece* a, const Piece* b) { return a->size() < b->size(); });
    for (const Piece* piece : pieces)
        if (piece != largest) found.push_back(between(kind, *largest, *piece, terminals));
}

void join_alike(std::span<const Terminal> terminals, std::uint32_t Terminal::*number, Groups& groups) {
    std::map<std::uint32_t, std::uint32_t> first;
    for (std::uint32_t k = 0; k < terminals.size(); ++k)
        if (terminals[k].*number != 0) groups.join(k, first.emplace(terminals[k].*number, k).first->second);
}

/// Terminals of one net, and of nets that are tied. Those without a net may meet each other, but a tie of one of them
/// holds for itself alone.
Groups meant_to_meet(std::span<const Terminal> terminals) {
    Groups kin(terminals.size());
    std::map<NetId, std::uint32_t> first;
    for (std::uint32_t k = 0; k < terminals.size(); ++k)
        if (terminals[k].net != no_net || terminals[k].tie == 0)
            kin.join(k, first.emplace(terminals[k].net, k).first->second);
    join_alike(terminals, &Terminal::tie, kin);
    return kin;
}

std::vector<Mismatch> compare(std::span<const Terminal> terminals, const std::vector<bool>& is_present,
                              Groups& groups) {
    std::vector<Mismatch> found;
    std::map<std::pair<NetId, std::uint32_t>, Piece> pieces;
    for (std::uint32_t k = 0; k < terminals.size(); ++k) {
        if (is_present[k])
            pieces[{terminals[k].net, groups.of(k)}].push_back(k);
        else
            found.push_back({Mismatch::Kind::missing_pad, k, k});
    }
    std::map<NetId, std::vector<const Piece*>> by_net;
    for (const auto& [key, piece] : pieces)
        if (key.first != no_net) by_net[key.first].push_back(&piece);
    for (const auto& [net, apart] : by_net) blame(Mismatch::Kind::open, apart, terminals, found);

    Groups kin = meant_to_meet(terminals);
    std::map<std::uint32_t, std::map<std::uint32_t, Piece>> by_group;
    for (std::uint32_t k = 0; k < terminals.size(); ++k)
        if (is_present[k] && !terminals[k].is_free) by_group[groups.of(k)][kin.of(k)].push_back(k);
    for (const auto& [group, strangers] : by_group) {
        std::vector<const Piece*> joined;
        for (const auto& [first, piece] : strangers) joined.push_back(&piece);
        blame(Mismatch::Kind::short_circuit, joined, terminals, found);
    }
    std::sort(found.begin(), found.end());
    return found;
}

std::string describe_place(const Artwork& artwork, const Terminal& terminal) {
    return fmt::format("{} at {}", terminal.part.empty() ? "pin" : terminal.part + "-" + terminal.pin,
                       pcb::text_of_place({terminal.at.x, artwork.shows_y_negated ? -terminal.at.y : terminal.at.y}));
}

}  // namespace

std::vector<Mismatch> check_artwork(std::span<const Terminal> terminals, int layers, const CopperSource& copper,
                                    std::span<const Drill> drills) {
    Groups groups(terminals.size() + drills.size());
    std::vector<bool> is_present(terminals.size());
    for (int layer = 0; layer < layers; ++layer) {
        Sheet sheet(copper(layer));
        std::uint32_t visitor = 0;
        for (const Terminal& terminal : terminals) {
            if (terminal.layer == layer)
                is_present[visitor] = sheet.visit(visitor, Body({terminal.at, terminal.at}, 0), groups);
            ++visitor;
        }
        for (const Drill& drill : drills) {
            if (drill.is_plated && drill.span.top <= layer && layer <= drill.span.bottom)
                sheet.visit(visitor, Body({drill.hole.from, drill.hole.to}, drill.hole.diameter / 2), groups);
            ++visitor;
        }
    }
    join_alike(terminals, &Terminal::jumper, groups);
    return compare(terminals, is_present, groups);
}

std::string describe(const Artwork& artwork, const Mismatch& mismatch) {
    const Terminal& first = artwork.terminals[mismatch.first];
    const Terminal& second = artwork.terminals[mismatch.second];
    const auto net_of = [&](const Terminal& terminal) {
        return terminal.net == no_net ? "no net" : "net " + artwork.nets[index(terminal.net)];
    };
    if (mismatch.kind == Mismatch::Kind::open)
        return fmt::format("open: {} from {} to {}", net_of(first), describe_place(artwork, first),
                           describe_place(artwork, second));
    if (mismatch.kind == Mismatch::Kind::missing_pad)
        return fmt::format("no copper: {} of {}", describe_place(artwork, first), net_of(first));
    return fmt::format("short: {} of {} is joined to {} of {}", describe_place(artwork, first), net_of(first),
                       describe_place(artwork, second), net_of(second));
}

}  // namespace weft::artwork

#include "check/board/net_rules.h"

#include <cmath>
#include <map>
#include <optional>
#include <tuple>

#include "check/board/chain.h"
#include "check/board/lengths.h"

namespace weft::pcb::checking {
namespace {

/// Blames the last track, which is an added one if any is.
std::optional<BoardFault> check_length(const Layout& layout, const Net& net, const std::vector<std::uint32_t>& wiring) {
    double length = 0;
    const Patch* last = nullptr;
    for (const std::uint32_t item : wiring) {
        if (layout.items()[item].kind != Item::Kind::track) continue;
        for (const Patch& piece : layout.patches_of(item)) {
            length += piece.body.first_edge().length();
            last = &piece;
        }
    }
    const Nanometres found = std::llround(length);
    if (last == nullptr || found <= net.most_length + layout.board().tolerance()) return std::nullopt;
    return BoardFault{BoardRule::length, layout.items()[last->item], {}, last->body.first_edge().to, last->layer, found,
                      net.most_length};
}

void check_paths(const Layout& layout, NetId id, std::vector<std::uint32_t> items, std::vector<BoardFault>& faults) {
    const Net& net = layout.board().nets[index(id)];
    const Patch& last = layout.patches_of(items.back()).back();
    for (std::uint32_t pad = 0; pad < layout.board().pads.size(); ++pad)
        if (layout.board().pads[pad].net == id) items.push_back(pad);
    const PathLengths lengths = measure_paths(layout, items);
    for (const auto& [rule, length, limit] : {std::tuple(BoardRule::main_path, lengths.main_path, net.most_path),
                                              std::tuple(BoardRule::stub, lengths.stub, net.most_stub)})
        if (limit > 0 && std::llround(length) > limit + layout.board().tolerance())
            faults.push_back({rule,
                              layout.items()[last.item],
                              {},
                              last.body.first_edge().to,
                              last.layer,
                              std::llround(length),
                              limit});
}

}  // namespace

std::vector<BoardFault> check_net_rules(const Layout& layout, const Contacts& contacts) {
    const std::vector<Net>& nets = layout.board().nets;
    std::map<NetId, std::vector<std::uint32_t>> wiring_of;
    for (std::uint32_t k = 0; k < layout.items().size(); ++k) {
        const Item& item = layout.items()[k];
        if (item.net == no_net || (item.kind != Item::Kind::track && item.kind != Item::Kind::via)) continue;
        if (const Net& net = nets[index(item.net)];
            net.most_length > 0 || net.most_path > 0 || net.most_stub > 0 || !net.chain.empty())
            wiring_of[item.net].push_back(k);
    }
    std::vector<BoardFault> faults;
    for (const auto& [id, wiring] : wiring_of) {
        const Net& net = nets[index(id)];
        if (net.most_length > 0)
            if (const auto fault = check_length(layout, net, wiring)) faults.push_back(*fault);
        if (net.most_path > 0 || net.most_stub > 0) check_paths(layout, id, wiring, faults);
        if (!net.chain.empty())
            for (const BoardFault& fault : check_chain(layout, contacts, net, wiring)) faults.push_back(fault);
    }
    return faults;
}

}  // namespace weft::pcb::checking

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "place/assign/freedom.h"

namespace weft::placing {

/// The length of the nets while they change pads, at a cost for each change that does not grow with the net.
///
/// A large net's spanning tree is cut into pieces that overlap in single pads, and each piece is measured on its own.
/// The pieces always join the whole net, so their sum is exact at first and an upper bound afterwards.
class NetLengths {
public:
    explicit NetLengths(const Assembly& assembly);

    /// Whether a net on the slot has anywhere to go.
    bool is_used(const Slot& slot) const;
    /// How much the nets of `from` would grow if it changed places with `to`.
    Nanometres growth(const Slot& from, const Slot& to);
    /// Moves each slot's nets to the next, and the last one's to the first, if that is shorter and takes no net further
    /// beyond its limit. Returns the gain.
    Nanometres rotate_if_shorter(std::span<const Slot* const> cycle);

    Nanometres total() const;
    void write_nets(Assembly& assembly) const;

private:
    /// Where a net meets a pad. It takes its pieces along from pad to pad.
    struct End {
        Vec at;
        NetId net = no_net;
        std::vector<std::uint32_t> pieces{};
    };
    struct Piece {
        NetId net{};
        std::vector<std::uint32_t> ends;
        Nanometres length = 0;
    };

    std::uint32_t end_on(PinRef pad) const { return end_on_pad_[first_pad_[pad.part] + pad.pin]; }
    void add_net(NetId net, std::vector<std::uint32_t> ends);
    void add_piece(NetId net, std::vector<std::uint32_t> ends);
    void exchange(const Slot& a, const Slot& b);
    void list_pieces(std::span<const Slot* const> slots);
    std::span<const Vec> points_of(std::span<const std::uint32_t> ends);

    std::vector<std::size_t> first_pad_;  ///< by part
    std::vector<std::uint32_t> end_on_pad_;
    std::vector<End> ends_;
    std::vector<Piece> pieces_;
    std::vector<Nanometres> room_;  ///< by net: how much it may still grow, which may be below zero
    std::vector<std::uint32_t> listed_;
    std::vector<Vec> points_;
};

}  // namespace weft::placing

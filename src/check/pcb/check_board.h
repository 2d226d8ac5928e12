#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/pcb/board.h"

namespace weft::pcb {

/// Files round their coordinates, so copper this near counts as touching, and a rule may be missed by this much.
inline constexpr Nanometres check_tolerance = 2'000;

enum class BoardRule : std::uint8_t {
    short_circuit,
    clearance,
    keepout,
    edge,
    outside,
    layer,
    width,
    via_type,
    via_on_pad,
    protected_wiring,
    via_spacing,
    hole_clearance,
    hole_spacing,
    length,
    chain,
    main_path,
    stub,
};

/// A thing on a board, by its place in its list.
struct Item {
    enum class Kind : std::uint8_t { pad, plane, keepout, track, via, graphic, hole };

    Kind kind = Kind::track;
    std::uint32_t index = 0;
    bool added = false;  ///< in the added wiring, not in the board
    NetId net = no_net;

    friend bool operator==(const Item&, const Item&) = default;
};

/// There is one for each rule, track or via, and thing that it offends; for `length`, one for each net.
struct BoardFault {
    BoardRule rule{};
    Item culprit;  ///< of two that clash: the added one, else the via, else the later
    std::optional<Item> other = std::nullopt;
    Vec at;
    int layer = 0;
    Nanometres found = 0;  ///< the gap, width or length, where the rule is about one
    Nanometres needed = 0;

    friend bool operator==(const BoardFault&, const BoardFault&) = default;
};

/// Two of `Board::pads` that copper should join.
struct OpenPads {
    std::uint32_t from = 0;
    std::uint32_t to = 0;

    friend bool operator==(const OpenPads&, const OpenPads&) = default;
};

struct PairFigures {
    Nanometres skew = 0;
    double coupled = 0;  ///< the share of the longer net that runs beside the other at the pair's gap
};

/// One of `Board::groups` whose nets are complete, and differ by more than its tolerance.
struct UnmatchedGroup {
    std::uint32_t group = 0;
    Nanometres skew = 0;
};

struct BoardCheck {
    std::int64_t connections = 0;           ///< what pads and planes without a filling leave to be joined
    std::vector<OpenPads> open;             ///< the shortest links that would complete every net
    std::vector<OpenPads> skipped;          ///< the same for the nets that are to be left alone
    std::vector<BoardFault> faults;         ///< of the added wiring
    std::vector<BoardFault> design_faults;  ///< of the wiring that the board came with
    Nanometres length = 0;                  ///< of both wirings
    std::int64_t vias = 0;                  ///< of both wirings

    std::vector<Nanometres> net_lengths{};  ///< by net, of both wirings
    std::vector<PairFigures> pairs{};       ///< by the board's pairs
    std::vector<Nanometres> group_skews{};  ///< by the board's groups
    std::vector<UnmatchedGroup> unmatched{};

    bool complete_and_legal() const {
        return open.empty() && faults.empty() && design_faults.empty() && unmatched.empty();
    }
};

/// Shares nothing with the router but the model. Runs in the caller's task arena, with the same result in any.
BoardCheck check_board(const Board& board, const Wiring& added);

/// Checks wiring that replaces the board's, as a session's does. The board loses the unlocked wiring that the session
/// leaves out, and `added` becomes what the session does not repeat. Leaving out protected wiring is a fault.
BoardCheck check_session(Board& board, const Wiring& session, Wiring& added);

/// Takes the culprits of `BoardCheck::faults` out of the added wiring, which leaves it legal. A net that is too long,
/// or whose chain is wrong, loses all its added wiring.
void remove_culprits(Wiring& added, const std::vector<BoardFault>& faults);

std::string_view name_of(BoardRule rule);
std::string describe(const Board& board, const Item& item);
std::string describe(const Board& board, const BoardFault& fault);
std::string describe(const Board& board, const OpenPads& open);
std::string describe(const Board& board, const UnmatchedGroup& unmatched);

}  // namespace weft::pcb

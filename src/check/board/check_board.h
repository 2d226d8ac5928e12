#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/board/board.h"
#include "model/board/rules/rule_book.h"

namespace weft::pcb {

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
    hole_size,
    via_diameter,
    annular_width,
    disallowed,
    assertion,
    mask_bridge,
    starved_thermal,
    stale_fill,
    isolated_copper,
    connection_width,
    track_angle,
    segment_length,
    tuned_width,
    same_hole,
    dangling,
    off_centre,
    drilled_away,
    skew,
    via_count,
    pair_gap,
    uncoupled,
    creepage,
    slant,
};

/// There is one for each rule, track or via, and thing that it offends; for `length`, one for each net.
struct BoardFault {
    BoardRule rule{};
    Item culprit;  ///< of two that clash: the added one, else the via, else the later
    std::optional<Item> other = std::nullopt;
    Vec at;
    int layer = 0;
    Nanometres found = 0;                     ///< the gap, width or length, where the rule is about one
    Nanometres needed = 0;                    ///< at least, or at most where `found` is more
    const CustomRule* custom_rule = nullptr;  ///< in the board's rule book
    std::vector<std::string> ids{};           ///< of the two in a KiCad board
    bool is_among_pads = false;               ///< it is a warning only because no wiring could mend it

    friend bool operator==(const BoardFault&, const BoardFault&) = default;
};

/// Two of `Board::pads` that copper should join.
struct OpenPads {
    std::uint32_t from = 0;
    std::uint32_t to = 0;

    friend bool operator==(const OpenPads&, const OpenPads&) = default;
};

/// Copper of one net that hangs together and leads to no pad.
struct Stray {
    std::vector<Item> items;
    Vec at;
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
    std::vector<BoardFault> design_faults;  ///< of the wiring that the board came with, and of its pours
    /// Faults among pads and drawings, which no wiring could mend, and those that the design's rules do not count as
    /// errors.
    std::vector<BoardFault> warnings{};
    std::vector<Stray> strays{};  ///< which KiCad wants joined too
    bool is_certain = true;       ///< the design has nothing that Weft cannot model
    Nanometres length = 0;        ///< of both wirings
    std::int64_t vias = 0;        ///< of both wirings

    std::vector<Nanometres> net_lengths{};  ///< by net, of both wirings
    std::vector<std::int64_t> net_vias{};   ///< likewise
    std::vector<LayerSet> net_layers{};     ///< likewise, those with its tracks
    std::vector<PairFigures> pairs{};       ///< by the board's pairs
    std::vector<Nanometres> group_skews{};  ///< by the board's groups
    std::vector<UnmatchedGroup> unmatched{};

    bool complete_and_legal() const {
        return open.empty() && strays.empty() && faults.empty() && design_faults.empty() && unmatched.empty() &&
               is_certain;
    }
};

/// Shares nothing with the router but the model. Runs in the caller's task arena, with the same result in any.
/// Pours are judged as they will be filled. `saved_fills`, as a file has them, must keep their clearances too.
BoardCheck check_board(const Board& board, const Wiring& added, const std::vector<Plane>& saved_fills = {});

/// Checks wiring that replaces the board's, as a session's does. The board loses the unlocked wiring that the session
/// leaves out, and `added` becomes what the session does not repeat. Leaving out protected wiring is a fault.
BoardCheck check_session(Board& board, const Wiring& session, Wiring& added,
                         const std::vector<Plane>& saved_fills = {});

/// Whether the fault lies with all wiring of its net.
bool is_of_whole_net(BoardRule rule);

/// Takes the culprits of `BoardCheck::faults` out of the added wiring, which leaves it legal. A net that breaks a rule
/// as a whole loses all its added wiring.
void remove_culprits(Wiring& added, const std::vector<BoardFault>& faults);

/// Takes the added wiring of the strays out, and returns whether they had any.
bool remove_strays(Wiring& added, const std::vector<Stray>& strays);

std::string_view name_of(BoardRule rule);
/// KiCad's name of the check, by which a project sets its severity; empty if it has none.
std::string_view kicad_check_of(const BoardFault& fault);
std::string describe(const Board& board, const Item& item);
std::string describe(const Board& board, const BoardFault& fault);
std::string describe(const Board& board, const OpenPads& open);
std::string describe(const Board& board, const Stray& stray);
std::string describe(const Board& board, const UnmatchedGroup& unmatched);

}  // namespace weft::pcb

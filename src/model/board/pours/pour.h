#pragma once

#include <vector>

#include "geom/groups.h"
#include "model/board/layout/contacts.h"
#include "model/board/rules/rule_lookup.h"

namespace weft::pcb {

/// A connected part of a pour's copper.
struct PourPiece {
    std::uint32_t plane = 0;  ///< in `Board::planes`
    Figure figure;            ///< its first ring is its outline
    Body body;
    std::vector<std::uint32_t> items{};   ///< of the layout, that it joins
    std::vector<std::uint32_t> pieces{};  ///< earlier ones that it joins
    bool is_island = false;               ///< it leads to no pad
    bool is_removed = false;              ///< an island that is not made
};

/// A board's copper as it will be made: with its pours filled, and what joins what.
struct FilledBoard {
    /// `safety` is added to each gap in the pours.
    FilledBoard(const Board& board, const Wiring& added, Nanometres safety = 0);

    /// Over the items, and after them the pieces. Removed ones join nothing.
    Groups groups() const;

    Layout layout;
    RuleLookup rules;
    Contacts contacts;
    std::vector<PourPiece> pieces;  ///< in the order of their planes
};

/// Outweighs what Weft's chords and KiCad's differ by, so that a pour with it never gets through where KiCad's does
/// not.
inline constexpr Nanometres pour_safety = 8'000;

/// Whether any plane has a `filling`.
bool has_pours(const Board& board);

/// The copper of all planes: those without a `filling` as they are, and of the others each piece that is made.
std::vector<Plane> poured(const Board& board, const Wiring& added);

}  // namespace weft::pcb

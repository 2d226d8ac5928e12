#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/sexpr/source.h"
#include "io/specctra/design/geometry.h"
#include "io/specctra/specctra.h"
#include "model/board/rules/rule_book.h"

namespace weft::pcb::kicad {

using specctra::Node;
using specctra::Placement;
using specctra::Source;

/// Five times what KiCad can hold, and so far within `most_extent` that no sum of a few lengths leaves that.
inline constexpr Nanometres longest_length = 10'000 * millimetre;

/// The first word of a list, or nothing.
std::string_view first_word(const Node& node);
/// Its `uuid`, by whichever name its version has for that.
std::string_view id_of(const Node& item);
bool is_locked(const Node& item);
/// Whether a list has the bare word, or in later versions `(word yes)`.
bool has_flag(const Node& node, std::string_view flag);

/// A board as it is being read. Places come out with y upwards, where the file has it downwards.
class Reading {
public:
    /// Reads the version, the layers and the table of nets.
    Reading(Source& file, Design& into);

    Source& source;
    Design& design;
    Board& board;
    /// Made beyond the file's own, as a pad without a hole becomes one for each layer.
    std::size_t copied_pads = 0;
    RuleBook book{};
    std::vector<const Node*> entry_nodes{nullptr};  ///< by the book's entries
    std::map<std::string, std::string, std::less<>> variables{};
    std::vector<Nanometres> layer_depths{};  ///< below the top one
    LayerSet tented_sides = 0;               ///< of a via that does not say

    /// Notes what makes any verdict on the board uncertain.
    void cannot_model(const Node& node, std::string_view cause) const;
    /// Gives the item an entry in the rule book. `part` is its footprint's place there.
    Origin enter(const Node& item, ItemType type, std::uint32_t part);

    std::int64_t version() const { return design.dialect.kicad_version; }

    const Node& child(const Node& parent, std::string_view tag) const;
    Nanometres length(const Node& node, std::size_t position = 0) const;
    /// A length that may not be negative.
    Nanometres size(const Node& node, std::size_t position = 0) const;
    Nanometres size_or(const Node& node, Nanometres otherwise) const { return node ? size(node) : otherwise; }
    Vec point(const Node& node) const { return {length(node, 0), -length(node, 1)}; }
    Vec point(const Node& parent, std::string_view tag) const { return point(child(parent, tag)); }
    /// The angle in an item's `at`, anticlockwise.
    double degrees(const Node& item) const;

    LayerSet all_layers() const { return board.all_layers(); }
    /// The copper layers that a name such as "F.Cu" or "*.Cu" stands for.
    LayerSet layers_named(std::string_view name) const;
    /// The copper layers among an item's `layer` or `layers`.
    LayerSet layers_of(const Node& item) const;
    /// The outer layers whose solder mask is among them.
    LayerSet mask_sides_of(const Node& item) const;
    /// The layers whose own or standard names match, as a `Term` numbers them.
    std::vector<std::uint32_t> layers_matching(std::string_view pattern) const;
    /// The part of a pad or via that gives its shape on a layer: an entry of its `padstack`, or the item itself.
    const Node& shape_on(const Node& item, int layer) const;

    /// Adds the net if it comes by a name that is new.
    NetId net_of(const Node& item);

private:
    void read_version();
    void read_layers();
    NetId net_named(std::string_view name, std::string_view spelling);
    void read_layer_depths();

    std::unordered_map<std::string, LayerSet> layers_;
    std::vector<std::pair<std::string, std::uint32_t>> layer_names_;
    std::unordered_map<std::string_view, NetId> nets_by_name_;
    std::unordered_map<std::string_view, NetId> nets_by_number_;
};

}  // namespace weft::pcb::kicad

#pragma once

#include "io/package/description.h"
#include "model/board/rules/rule_book.h"

namespace weft::package {

/// All sizes for each class, layer and region.
class RuleTable {
public:
    using Resolved = std::array<Nanometres, size_count>;

    /// With `has_corners`, gaps leave room for the corners that DEF gives round ends.
    RuleTable(const Description& description, bool has_corners);

    /// The default class is 0, and the described ones follow.
    std::size_t classes() const { return description_.classes.size() + 1; }
    std::string name_of(std::size_t net_class) const {
        return net_class == 0 ? "default" : description_.classes[net_class - 1].name;
    }
    int layers() const { return static_cast<int>(description_.layers.size()); }
    const std::vector<pcb::RuleArea>& regions() const { return regions_; }
    /// Outside all regions, or in one.
    Resolved at(std::size_t net_class, int layer, std::optional<std::size_t> region = {}) const;

private:
    const Description& description_;
    bool has_corners_;
    std::vector<pcb::RuleArea> regions_;
};

/// Gives the board, which has its nets, pairs and padstacks, the rules by which it is routed and checked.
void add_rules(const Description& description, const RuleTable& table, pcb::Board& board);

}  // namespace weft::package

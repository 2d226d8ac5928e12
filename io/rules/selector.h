#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/rules/allowance.h"
#include "io/text/records.h"
#include "model/board/board.h"
#include "model/module/module.h"
#include "model/selection.h"

namespace weft::rules {

/// Version 2 gives places as the CAD tool shows them, and version 1 with y upwards.
inline constexpr int newest_version = 2;

/// A design's name as a rules file, which is read as UTF-8, would spell it.
std::string as_plain_text(const std::string& name);

pcb::Nanometres read_millimetres(Records& records, std::string_view what);
/// Its place in `Board::layers`.
int read_layer_name(Records& records, const pcb::Board& board);

/// Finds what the words of a selection stand for. Fails the record where a word stands for nothing.
class Selector {
public:
    explicit Selector(std::vector<std::string> nets);
    /// The design must outlive it.
    explicit Selector(const pcb::Board& board);
    explicit Selector(const Module& module);
    Selector(const Selector&) = delete;
    Selector& operator=(const Selector&) = delete;

    std::size_t size() const { return nets_.size(); }
    NetId read_one(Records& records) const;
    /// Reads to the end of the record. Regions and layers leave the nets that have a pin there.
    std::vector<NetId> read_list(Records& records) const;
    CopperSelection read_selection(Records& records) const;

private:
    struct Words {
        std::optional<std::vector<NetId>> nets{};  ///< that they name, if they name any nets or parts
        std::vector<std::uint32_t> part_pins{};
        std::vector<NetId> excepted{};
        Bounds bounds{};
    };

    Words read_words(Records& records) const;
    bool is_word(const Records::Name& word, std::string_view keyword) const;
    void add_nets(const Records::Name& word, Records& records, std::vector<NetId>& nets) const;
    std::vector<std::uint32_t> read_part(Records& records) const;
    pcb::Box read_region(Records& records) const;
    /// Places in `names`.
    std::vector<std::uint32_t> matches(const std::vector<std::string>& names, const Records::Name& wanted,
                                       const Records& records) const;
    std::size_t pin_count() const { return board_ != nullptr ? board_->pads.size() : module_->pins.size(); }
    NetId net_of(std::uint32_t pin) const { return board_ != nullptr ? board_->pads[pin].net : module_->pins[pin].net; }
    bool lies_within(std::uint32_t pin, const Bounds& bounds) const;
    /// Sorted, whatever the bounds.
    std::vector<NetId> nets_of(const Words& words) const;

    const pcb::Board* board_ = nullptr;
    const Module* module_ = nullptr;
    std::vector<std::string> nets_;
    std::vector<std::string> classes_;  ///< by net
    std::vector<std::string> parts_;    ///< by pad
    std::unordered_map<std::string_view, NetId> by_name_;
    mutable Allowance allowance_;
};

}  // namespace weft::rules

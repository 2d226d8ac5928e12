#pragma once

#include <cstdint>

#include "io/rules/selector.h"

namespace weft::rules {

enum class BoardKeyword : std::uint8_t {
    max_path,
    max_stub,
    match,
    pair,
    unpair,
    layer,
    allow_vias,
    width,
    teardrops,
    stitch,
    return_vias
};

/// A design as a rules file sees it. What differs between kinds of design, such as units and pins, it reads itself.
class Subject {
public:
    virtual ~Subject() = default;

    /// A length above zero.
    virtual std::int64_t read_length(Records& records) const = 0;

    virtual void skip(NetId net) = 0;
    virtual void set_priority(NetId net, int priority, const Records& records) = 0;
    virtual void set_most_length(NetId net, std::int64_t length, const Records& records) = 0;
    virtual void set_via_spacing(std::int64_t length, const Records& records) = 0;
    virtual void read_chain(NetId net, Records& records) = 0;
    virtual void read_region_without_vias(Records& records) = 0;
    /// Reads one of the rules that only a board can have.
    virtual void read_board_rule(BoardKeyword keyword, const Selector& names, Records& records) = 0;
};

void read_rules(const RecordFile& file, const Selector& names, Subject& subject);

}  // namespace weft::rules

#pragma once

#include <cstddef>

#include "io/text/records.h"

namespace weft::rules {

/// Bounds what a rules file costs, as a pattern of one character can stand for every net or pin.
class Allowance {
public:
    /// Before a word is compared with that many names.
    void compare(std::size_t names, const Records& records);
    /// When a word has stood for that many nets, parts or pins.
    void select(std::size_t items, const Records& records);

private:
    std::size_t compared_ = 0;
    std::size_t selected_ = 0;
};

}  // namespace weft::rules

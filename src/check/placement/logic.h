#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/assembly/assembly.h"

namespace weft::placing {

struct LogicProof {
    /// Each names a part. None if the logic is the same.
    std::vector<std::string> faults;
    /// For each of `Assembly::gates`, the one that had its nets before.
    std::vector<std::uint32_t> gate_was;
};

/// Proves that the two differ in their nets only as the gates and pools of `before` allow. It is told of no swap, and
/// shares nothing with what made them. Where the parts lie does not matter.
LogicProof prove_same_logic(const Assembly& before, const Assembly& after);

}  // namespace weft::placing

#pragma once

#include "engine/edit/state.h"

namespace weft::view {

/// The state after a check of the whole design. Throws `Refusal` if the edit has done harm that it may not.
State settled(const State& state);

/// The violations that `after` has and `before` has not.
std::vector<Finding> new_violations(const Scene& before, const Scene& after);

/// What has got worse, each part after "; ": nets but for `expected` that are open, and pairs and groups.
std::string losses_between(const Scene& before, const Scene& after, const std::set<std::int32_t>& expected = {});

}  // namespace weft::view

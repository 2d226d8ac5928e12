#pragma once

#include <string>

#include "engine/run.h"

// Text for a person. Long lists are cut short.
namespace weft::engine {

/// All that the checker has found, and its verdict.
std::string tell_of_check(const Design& design, const Verdict& verdict);
/// What is wrong or open after a run, and why.
std::string tell_of_problems(const Run& run);
/// The verdict and the figures of a run.
std::string summarise(const Run& run);

}  // namespace weft::engine

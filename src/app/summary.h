#pragma once

#include <span>
#include <string>
#include <string_view>

#include "check/check.h"
#include "check/pcb/check_board.h"
#include "route/board/diagnose/open_causes.h"

namespace weft {

// Text for a person. A list is empty if there is nothing to list, and is cut short if it is long.

std::string list_violations(const Module& module, std::span<const Violation> violations);
std::string list_open(const Module& module, std::span<const OpenConnection> open);
std::string list_skipped(const Module& module, std::span<const OpenConnection> skipped);
/// Two lines: the verdict and the figures.
std::string summarise(const CheckResult& check);

std::string list_faults(const pcb::Board& board, std::string_view label, std::span<const pcb::BoardFault> faults);
std::string list_open(const pcb::Board& board, std::span<const pcb::OpenPads> open,
                      std::span<const pcb::OpenCause> causes = {});
/// Never cut short, as each must be soldered.
std::string list_jumpers(const pcb::Board& board, std::span<const pcb::OpenPads> open);
std::string list_skipped(const pcb::Board& board, std::span<const pcb::OpenPads> skipped);
std::string list_strays(const pcb::Board& board, std::span<const pcb::Stray> strays);
/// One line, as they need no action and a board may have hundreds.
std::string list_warnings(const pcb::Board& board, std::span<const pcb::BoardFault> warnings);
std::string list_unmatched(const pcb::Board& board, std::span<const pcb::UnmatchedGroup> groups);
std::string list_pairs(const pcb::Board& board, const pcb::BoardCheck& check);
std::string summarise(const pcb::BoardCheck& check);

}  // namespace weft

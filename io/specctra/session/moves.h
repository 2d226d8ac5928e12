#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/specctra/specctra.h"

/// Moved parts and swapped pins in sessions. `design` is what `parse_design` makes of `text`.
namespace weft::pcb {

/// `format_session`, with a `placement` and a `was_is` if the design has changed since the CAD tool wrote it.
std::string format_session_with_moves(std::string_view text, std::string_view file_name, const Design& design,
                                      const Wiring& added);

/// If the session moves parts or swaps pins: the design with those changes, and without the unprotected wiring, which
/// the session replaces. A locked part stays. Adds a warning that says so. Throws InputError.
std::optional<std::string> follow_session(std::string_view text, std::string_view file_name, const Design& design,
                                          std::string_view session, std::string_view session_name,
                                          std::vector<std::string>& warnings);

}  // namespace weft::pcb

#pragma once

#include <string>

#include "engine/run.h"

// JSON, as docs/commands.md describes it.
namespace weft::engine {

std::string format_check_report(const Module& module, const CheckResult& check, double seconds);
std::string format_check_report(const pcb::Board& board, const pcb::BoardCheck& check, double seconds);
std::string format_check_report(const Design& design, const Verdict& verdict, double seconds);
std::string format_route_report(const Run& run);

/// An old report may be replaced. Any other file of that name is set aside when the new one is written.
void adopt_old_report(const std::string& path, FileGuard& guard);
void write_report(const std::string& path, std::string_view report, FileGuard& guard);

}  // namespace weft::engine

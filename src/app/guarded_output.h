#pragma once

#include <string>
#include <string_view>

#include "app/console.h"
#include "io/file_guard.h"

namespace weft {

/// A guard that speaks on the console, for a command that was asked to replace `output`.
FileGuard guard_output(const std::string& output, const Console& console);

/// A script must not take what lies under the output's name for the result, if that went elsewhere.
ExitStatus status_after(const FileGuard& guard, bool has_succeeded = true);

/// An old report may be replaced. Any other file of that name is set aside when the new one is written.
void adopt_old_report(const std::string& path, FileGuard& guard);
void write_report(const std::string& path, std::string_view report, FileGuard& guard);

}  // namespace weft

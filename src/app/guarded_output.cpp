#include "app/guarded_output.h"

namespace weft {

FileGuard guard_output(const std::string& output, const Console& console) {
    FileGuard guard([console](const std::string& warning) { print_warnings({warning}, console); });
    guard.adopt(output);
    return guard;
}

ExitStatus status_after(const FileGuard& guard, bool has_succeeded) {
    return has_succeeded && !guard.has_diverted() ? ExitStatus::success : ExitStatus::incomplete;
}

void adopt_old_report(const std::string& path, FileGuard& guard) { guard.adopt_if_marked(path, R"("violations":)"); }

void write_report(const std::string& path, std::string_view report, FileGuard& guard) {
    guard.make_room(path);
    guard.write(path, report);
}

}  // namespace weft

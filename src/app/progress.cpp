#include "app/progress.h"

#include <fmt/core.h>

#include <algorithm>
#include <string>

namespace weft {
namespace {

constexpr std::int64_t bar_width = 24;
constexpr const char* wipe_line = "\r\x1B[K";

}  // namespace

Progress::~Progress() {
    if (bar_is_shown_) console_.err << wipe_line << std::flush;
}

void Progress::show(const StageFigures& stage) {
    const std::string where = stage.pair < 0 ? "stack" : fmt::format("pair {}", stage.pair + 1);
    if (!console_.err_is_terminal) {
        const std::string yield = stage.unit.empty() ? "" : fmt::format("  {} {}", stage.yield, stage.unit);
        console_.err << fmt::format("{:<8} {:<12} {:8.3f} s {:+7} routed {:7} open{}\n", where, stage.stage,
                                    stage.seconds, stage.routed, stage.open, yield);
        return;
    }
    connections_ = std::max(connections_, stage.open + stage.routed);
    const std::int64_t done = std::clamp<std::int64_t>(connections_ - stage.open, 0, connections_);
    const auto filled = static_cast<std::size_t>(connections_ == 0 ? bar_width : bar_width * done / connections_);
    console_.err << fmt::format("{}[{:.<{}}] {}/{}  {}: {}", wipe_line, std::string(filled, '#'), bar_width, done,
                                connections_, where, stage.stage)
                 << std::flush;
    bar_is_shown_ = true;
}

}  // namespace weft

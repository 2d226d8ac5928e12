#pragma once

#include <string_view>
#include <vector>

#include "engine/generate/generate.h"

namespace weft {

struct SuiteModule {
    std::string_view suite;
    std::string_view name;
    GeneratorOptions options;
};

/// The modules of docs/figures.md.
inline std::vector<SuiteModule> suite_modules() {
    return {
        {"small", "300-nets", {.nets = 300}},
        {"small", "450-nets", {.nets = 450}},
        {"small", "600-nets", {.nets = 600}},
        {"small", "much-io", {.nets = 500, .power = 0.3, .io = 0.4}},
        {"medium", "near-nets", {.size = 400, .rim = 20, .chips = 6, .pitch = 4, .nets = 2200, .io = 0, .reach = 1.5}},
        {"medium", "far-nets", {.size = 400, .rim = 40, .chips = 5, .pitch = 4, .nets = 1400, .io = 0.1, .reach = 3}},
        {"large", "1180", {.size = 1180, .rim = 20, .chips = 19, .pitch = 4, .nets = 22'000, .io = 0, .reach = 1.5}},
        {"stress", "16384", {.size = 16'384, .rim = 128, .chips = 63, .pitch = 8, .nets = 200'000, .io = 0.005}},
        {"huge", "32768", {.size = 32'768, .rim = 128, .chips = 126, .pitch = 8, .nets = 800'000, .io = 0.0025}},
    };
}

}  // namespace weft

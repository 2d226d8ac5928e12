#pragma once

#include <cstdint>
#include <string>

#include "app/console.h"

namespace weft {

inline constexpr double default_module_pitch = 0.2;
/// In millimetres: about the finest that thin film is made with. A coarser process needs its own figure.
inline constexpr double default_module_spacing = 0.01;

struct ExportRequest {
    std::string input;
    std::string routes;  ///< empty for the wires stored in the input
    std::string rules;   ///< likewise
    std::string folder;
    // A module's sizes in millimetres; 0 where none is given.
    double pitch = 0;
    double width = 0;
    double via_size = 0;
    double via_drill = 0;
    double spacing = 0;
    bool omits_unknown_holes = false;
    bool checks_only = false;
    std::int32_t threads = 0;
};

ExitStatus run_export(const ExportRequest& request, const Console& console);

}  // namespace weft

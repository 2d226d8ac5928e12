#pragma once

#include <optional>

#include "io/artwork/make_artwork.h"
#include "io/file_guard.h"
#include "model/artwork.h"

namespace weft {

inline constexpr double default_module_pitch = 0.2;
/// In millimetres: about the finest that thin film is made with. A coarser process needs its own figure.
inline constexpr double default_module_spacing = 0.01;

struct ExportRequest {
    std::string input;
    std::string routes;  ///< empty for the wires stored in the input
    std::string rules;   ///< likewise
    std::string folder;  ///< for Gerber files
    std::string output;  ///< for a package as GDSII or DEF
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

struct ExportSource {
    artwork::Artwork artwork;
    std::optional<artwork::ModuleSizes> sizes{};  ///< of a module
};

/// Reads the design and its wires, and warns of what the artwork lacks. Throws InputError for what must not be made.
ExportSource load_artwork(const ExportRequest& request, const Warn& warn);

/// Writes `output`, and returns the name that the guard has given it. Throws as `load_artwork` does.
std::filesystem::path export_package(const ExportRequest& request, FileGuard& guard, const Warn& warn);

}  // namespace weft

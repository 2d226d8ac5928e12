#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "app/place_command.h"
#include "io/file_guard.h"
#include "model/assembly.h"

namespace weft {

/// A design of any format, as `weft place` needs it.
struct MovableDesign {
    placing::Assembly assembly;
    std::vector<std::string> warnings;
    /// Writes the request's output with the poses and the nets of a changed `assembly`, and returns its name.
    std::function<std::filesystem::path(const placing::Assembly&, FileGuard&)> save;
    /// The board that the router would read from that output. None for a module.
    std::function<pcb::Board(const placing::Assembly&)> board_with{};
};

/// Reads the request's input and rules, and refuses an output that does not suit them. Throws InputError.
MovableDesign load_movable(const PlaceRequest& request, const Console& console);

}  // namespace weft

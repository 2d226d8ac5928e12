#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "engine/placing/netlist_input.h"
#include "io/file_guard.h"
#include "model/assembly/assembly.h"
#include "place/placer.h"

namespace weft {

struct PlaceRequest {
    std::string input;
    std::string output;
    std::string rules;
    std::string swaps;
    std::string report;
    std::vector<std::string> freed;  ///< "chips" or "io", on a module
    NetlistRequest netlist;
    placing::PlaceOptions options;
    std::int32_t threads = 0;
    bool unroutes = false;
};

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
MovableDesign load_movable(const PlaceRequest& request, const Warn& warn);
/// The part of that for a module.
MovableDesign movable_module(const PlaceRequest& request, const Input& input);

}  // namespace weft

#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "app/console.h"
#include "app/netlist_input.h"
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
    bool quiet = false;
};

ExitStatus run_place(const PlaceRequest& request, const Console& console);

}  // namespace weft

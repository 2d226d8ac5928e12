#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/files.h"

namespace weft::pcb::kicad {

struct NetlistPin {
    std::size_t net = 0;  ///< in `Netlist::nets`
    std::string function;
    std::string type;
    std::size_t line = 0;
};

struct NetlistPart {
    std::string reference;
    std::string value;
    std::string footprint;  ///< "Library:Name"
    std::string path;       ///< by which KiCad finds its symbol
    std::size_t line = 0;
    bool is_fitted = true;
    bool is_in_bom = true;
    std::map<std::string, NetlistPin, std::less<>> pins{};
};

struct NetlistNet {
    std::string name;
    std::size_t pin_count = 0;
};

struct Netlist {
    std::vector<NetlistPart> parts;  ///< those that belong on the board; at least one
    std::vector<NetlistNet> nets;
};

/// Reads KiCad's export of version D or E. Throws InputError.
Netlist parse_netlist(const TextFile& file);

/// A file that is one list with one of these keywords, as UTF-8. `what` names its kind. Throws InputError.
std::string plain_list(const TextFile& file, std::initializer_list<std::string_view> keywords, std::string_view what);

}  // namespace weft::pcb::kicad

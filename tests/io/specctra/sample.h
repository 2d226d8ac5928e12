#pragma once

#include <ostream>
#include <string>

#include "io/specctra/specctra.h"

namespace weft::pcb {

inline void PrintTo(Vec point, std::ostream* out) { *out << '(' << point.x << ", " << point.y << ')'; }

/// A small design in micrometres. Each field adds to or replaces one line of it, whose number is given.
struct Sample {
    std::string header = "(resolution um 10) (unit um)";                   // 1
    std::string layers = "(layer Top (type signal)) (layer Bottom)";       // 2
    std::string boundary = "(boundary (rect pcb 0 0 20000 10000))";        // 3
    std::string rules = "(via V) (rule (width 250) (clearance 200))";      // 4
    std::string structure{};                                               // 5
    std::string placement = "(component R (place R1 5000 5000 front 0))";  // 6
    std::string image = "(pin Land 1 -1000 0) (pin Land 2 1000 0)";        // 7
    std::string land = "(shape (rect Top -400 -200 400 200))";             // 8
    std::string library{};                                                 // 9
    std::string network = "(net A (pins R1-1)) (net B (pins R1-2))";       // 10
    std::string wiring{};                                                  // 11

    std::string text() const {
        return "(pcb sample " + header + "\n(structure " + layers + "\n" + boundary + "\n" + rules + "\n" + structure +
               ")\n(placement " + placement + ")\n(library (image R " + image + ")\n(padstack Land " + land +
               ")\n(padstack V (shape (circle signal 600)) (attach off)) " + library + ")\n(network " + network +
               ")\n(wiring " + wiring + "))\n";
    }
    Design design() const { return parse_design(text(), "a.dsn"); }
    Board board() const { return design().board; }
};

inline constexpr Nanometres um = 1000;
inline Vec microns(Nanometres x, Nanometres y) { return {x * um, y * um}; }

}  // namespace weft::pcb

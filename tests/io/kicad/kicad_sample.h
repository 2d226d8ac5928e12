#pragma once

#include <cmath>
#include <string>

#include "io/kicad/kicad.h"

namespace weft::pcb {

/// A two-layer KiCad board of 20 by 10 mm with the nets A and B, whose parts a test replaces.
struct KicadSample {
    std::string items{};
    std::string project{};
    std::string version = "20211014";
    std::string layers = R"((0 "F.Cu" signal) (31 "B.Cu" signal) (44 "Edge.Cuts" user))";
    std::string nets = R"((net 0 "") (net 1 "A") (net 2 "B"))";
    std::string outline = R"((gr_rect (start 0 0) (end 20 10) (layer "Edge.Cuts") (width 0.1)))";
    std::string custom_rules{};

    /// The items are on line 5.
    std::string text() const {
        return "(kicad_pcb (version " + version + ")\n(layers " + layers + ")\n" + nets + "\n" + outline + "\n" +
               items + "\n)\n";
    }
    Design design() const {
        return parse_kicad_board(text(), "a.kicad_pcb", {{"a.kicad_pro", project}, {"a.kicad_dru", custom_rules}});
    }
    Board board() const { return design().board; }
};

/// A footprint U1 at the origin.
inline std::string footprint(const std::string& parts, const std::string& at = "0 0") {
    return R"((footprint "x" (layer "F.Cu") (at )" + at + R"() (fp_text reference "U1" (at 0 0) (layer "F.SilkS")) )" +
           parts + ")";
}

/// Two pads of net A, which a straight wire along y = 5 would join.
inline std::string two_pads() {
    return footprint(R"((pad "1" smd rect (at 2 5) (size 1 1) (layers "F.Cu") (net 1 "A"))
        (pad "2" smd rect (at 18 5) (size 1 1) (layers "F.Cu") (net 1 "A")))");
}

/// The place that KiCad calls (x, y).
inline Vec kicad_place(double x, double y) { return {std::llround(x * millimetre), std::llround(-y * millimetre)}; }

}  // namespace weft::pcb

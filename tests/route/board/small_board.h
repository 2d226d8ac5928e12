#pragma once

#include <string>

#include "io/specctra/specctra.h"

namespace weft::pcb {

/// A two-layer board of 20 by 10 mm, with wires and clearances of 0.2 mm, and one part U at its origin.
inline Board board_with(const std::string& pins, const std::string& network, const std::string& structure = "") {
    return parse_design(R"((pcb test (resolution um 10) (unit mm)
        (structure (layer top (type signal)) (layer bottom (type signal)) (boundary (rect pcb 0 0 20 10))
            (via via) (rule (width 0.2) (clearance 0.2)) )" +
                            structure + R"()
        (placement (component part (place U 0 0 front 0)))
        (library (image part )" +
                            pins + R"()
            (padstack via (shape (circle top 0.6)) (shape (circle bottom 0.6)))
            (padstack hole (shape (circle top 1.2)) (shape (circle bottom 1.2)))
            (padstack smd (shape (rect top -0.4 -0.4 0.4 0.4)))
            (padstack thin (shape (rect top -0.5 -0.1 0.5 0.1)))
            (padstack finger (shape (rect top -0.6 -0.135 0.6 0.135))))
        (network )" + network +
                            "))",
                        "test.dsn")
        .board;
}

}  // namespace weft::pcb

#pragma once

#include <fmt/core.h>

#include <array>
#include <numeric>
#include <string>
#include <vector>

#include "io/specctra/specctra.h"
#include "kernels/random.h"

namespace weft::pcb {

/// A small board with up to four layers, turned pads of three kinds off any grid, two classes, and perhaps a notch,
/// keep-outs and a plane. It need not have a complete routing.
inline Board random_board(Random& random) {
    const auto between = [&](double low, double high) { return low + (high - low) * random.below(1000) / 1000; };
    const std::uint32_t layer_count = 1 + random.below(4);
    const auto some_layer = [&] { return random.below(layer_count); };
    std::string structure;
    std::string via;
    std::string hole;
    for (std::uint32_t layer = 0; layer < layer_count; ++layer) {
        structure += fmt::format("(layer L{} (type signal))", layer);
        via += fmt::format("(shape (circle L{} 0.6))", layer);
        hole += fmt::format("(shape (circle L{} 1.1))", layer);
    }
    structure += random.below(2) == 0 ? "(boundary (rect pcb 0 0 18 12))"
                                      : "(boundary (path pcb 0 0 0 18 0 18 12 10 12 9 9.5 8 12 0 12 0 0))";
    for (std::uint32_t k = random.below(3); k > 0; --k) {
        const std::array at{between(0, 16), between(0, 10)};
        structure += fmt::format("(keepout (rect L{} {:.2f} {:.2f} {:.2f} {:.2f}))", some_layer(), at[0], at[1],
                                 at[0] + 0.7, at[1] + 2);
    }
    if (random.below(3) == 0) structure += fmt::format("(plane N0 (polygon L{} 0 0 0 18 0 18 7 0 7))", some_layer());

    std::vector<int> cells(45);
    std::iota(cells.begin(), cells.end(), 0);
    random.shuffle(cells);
    cells.resize(6 + random.below(24));
    std::vector<std::string> nets(2 + random.below(10));
    std::string pins;
    for (const int cell : cells) {
        const int row = cell / 9;
        const std::array drawn{between(0.8, 1.2), between(1.6, 2), between(0, 180)};
        pins += fmt::format("(pin {} (rotate {:.0f}) {} {:.3f} {:.3f})",
                            std::array{"hole", "top", "bottom"}[random.below(3)], drawn[2], cell,
                            2 * (cell % 9) + drawn[0], 2 * row + drawn[1]);
        nets[random.below(nets.size())] += fmt::format(" U-{}", cell);
    }
    std::string network;
    for (std::size_t k = 0; k < nets.size(); ++k) network += fmt::format("(net N{} (pins{}))", k, nets[k]);
    const std::array sizes{between(0.1, 0.3), between(0.1, 0.3), between(0.3, 0.6), between(0.1, 0.4)};
    return parse_design(fmt::format(R"((pcb random (resolution um 10) (unit mm)
        (structure {} (via via) (rule (width {:.3f}) (clearance {:.3f})))
        (placement (component part (place U 0 0 front 0)))
        (library (image part {}) (padstack via {}) (padstack hole {})
            (padstack top (shape (rect L0 -0.5 -0.3 0.5 0.3))) (padstack bottom (shape (path L{} 0.3 -0.4 0 0.4 0))))
        (network {} (class wide N1 (rule (width {:.3f}) (clearance {:.3f}))))))",
                                    structure, sizes[0], sizes[1], pins, via, hole, layer_count - 1, network, sizes[2],
                                    sizes[3]),
                        "random.dsn")
        .board;
}

}  // namespace weft::pcb

#pragma once

#include <bit>

#include "model/board/board.h"

namespace weft::pcb {

/// Nearer than this, two links of a daisy chain might be taken to touch.
inline constexpr Nanometres least_between_links = millimetre / 100;

/// A place in `BoardState`'s jobs.
using JobId = std::uint32_t;
inline constexpr JobId no_job = 0xffffffffU;
inline constexpr std::uint32_t no_padstack = 0xffffffffU;

/// A straight piece of wire, or a via. The router treats a via as one disc on all its layers, whatever its shape.
struct Stroke {
    Vec a;
    Vec b;
    Nanometres radius = 0;
    LayerSet layers = 0;
    NetId net{};
    Copper kind = Copper::wire;
    /// The links of a daisy chain are numbered, and keep apart like different nets but where they meet in a pad.
    std::uint16_t link = 0;
    std::uint32_t padstack = no_padstack;
    JobId job = no_job;  ///< that may still move it

    static Stroke wire(Vec a, Vec b, Nanometres radius, int layer, NetId net) {
        return {a, b, radius, only_layer(layer), net, Copper::wire};
    }
    static Stroke via(Vec at, Nanometres radius, LayerSet layers, NetId net, std::uint32_t padstack) {
        return {at, at, radius, layers, net, Copper::via, 0, padstack};
    }

    bool is_via() const { return kind == Copper::via; }
    /// That of a wire, or `any_layer` for a via.
    int layer() const { return is_via() ? any_layer : std::countr_zero(layers); }
    bool meets_layer(int other) const { return other == any_layer || has_layer(layers, other); }
    Box box() const { return Box{a, a}.including(b).grown(radius); }

    friend auto operator<=>(const Stroke&, const Stroke&) = default;
};

/// Those of the first sorted list that are not in the second.
std::vector<Stroke> without(const std::vector<Stroke>& these, const std::vector<Stroke>& those);

/// The disc that covers a padstack's copper, on every layer from its first to its last, as its hole passes them all.
Stroke stroke_of(const Board& board, const Via& via);

/// A track for each wire, and the vias.
Wiring wiring_of(const std::vector<Stroke>& strokes);

/// Sorted, and each once.
std::vector<Stroke> strokes_of(const Board& board, const Wiring& wiring);

}  // namespace weft::pcb

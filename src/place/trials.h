#pragma once

#include <optional>

#include "place/floor/legalise.h"
#include "place/placer.h"

/// Several layouts are made side by side, and the one with the best score wins.
namespace weft::placing {

/// A search floods about the square of its connection's length. This keeps a trial's time near that of placing.
bool is_quick_to_route(const Assembly& assembly);

/// Takes no notice of where the moving parts were. With `options.route`, the layouts are judged by their routings.
Legalised lay_out(const Problem& problem, const PlaceOptions& options);

/// A layout in which all moving pieces fit, if one is found whose spanning trees are no longer than `most_length`.
std::optional<Layout> refine(const Problem& problem, const PlaceOptions& options, Nanometres most_length);

/// Moves single pieces to places where they fit. Others stay, even if they overlap.
Layout ease(const Problem& problem, const PlaceOptions& options);

/// Moves the pieces a little, for a better score at any length. There may be no result if the board is full.
std::optional<Layout> loosen(const Problem& problem, const PlaceOptions& options);

}  // namespace weft::placing

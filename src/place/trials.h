#pragma once

#include <optional>

#include "place/floor/legalise.h"
#include "place/placer.h"

/// Several layouts are made side by side, and the one with the best score wins.
namespace weft::placing {

/// Takes no notice of where the moving parts were.
Legalised lay_out(const Problem& problem, const PlaceOptions& options);

/// No longer than the given layout. Only with `keeps_overlaps` may pieces that did not fit stay where they are, and
/// only then is there always a result.
std::optional<Layout> refine(const Problem& problem, const PlaceOptions& options, bool keeps_overlaps);

/// Moves the pieces a little, for a better score at any length. There may be no result if the board is full.
std::optional<Layout> loosen(const Problem& problem, const PlaceOptions& options);

}  // namespace weft::placing

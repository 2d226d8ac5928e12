#pragma once

#include <optional>

#include "app/export_command.h"
#include "io/artwork/make_artwork.h"
#include "model/artwork.h"

namespace weft {

struct ExportSource {
    artwork::Artwork artwork;
    std::optional<artwork::ModuleSizes> sizes{};  ///< of a module
};

/// Reads the design and its wires, and warns of what the artwork lacks. Throws InputError for what must not be made.
ExportSource load_artwork(const ExportRequest& request, const Console& console);

}  // namespace weft

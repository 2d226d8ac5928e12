#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "io/design_kind.h"

namespace weft::batch {

/// What a glance at a design tells. It is not parsed here, as only a job's own process may fail on it.
struct Survey {
    std::optional<DesignKind> kind;
    std::string result_extension = ".h5";
    double cost = 1;         ///< a guess at the time to route it, in no unit
    std::string fault = {};  ///< why it is no design at all
};

Survey survey_design(const std::filesystem::path& path);

}  // namespace weft::batch

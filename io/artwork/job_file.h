#pragma once

#include <string>
#include <vector>

#include "model/artwork.h"

namespace weft::artwork {

/// Near the start of a job file.
inline constexpr std::string_view job_file_mark = R"("Vendor": "Weft")";

struct ListedFile {
    std::string name;
    std::string function;  ///< the value of its attribute .FileFunction
};

/// A Gerber job file.
std::string format_job_file(const Artwork& artwork, const std::vector<ListedFile>& files);

}  // namespace weft::artwork

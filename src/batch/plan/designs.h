#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "batch/plan/settings.h"

namespace weft::batch {

/// A design as the user listed it. The file may be missing or damaged.
struct ListedDesign {
    std::filesystem::path path;
    std::string name;
    Choices choices = {};
    bool is_named_by_user = false;
};

/// The designs in files, folders and manifests. Throws InputError if an input is missing or lists none,
/// but for a batch's output folder beside other inputs.
std::vector<ListedDesign> list_designs(const std::vector<std::string>& inputs);

/// Reads a table with a row for each design. Paths in it start from its folder. Throws InputError.
std::vector<ListedDesign> read_manifest(const std::filesystem::path& path);

}  // namespace weft::batch

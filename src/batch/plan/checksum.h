#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace weft::batch {

/// Sixteen letters, so that no spreadsheet takes them for a number. They guard against accident, not against forgery.
std::string checksum_of_text(std::string_view text);

/// Of the files' contents and not their names. One that is missing or unreadable counts as such.
std::string checksum_of_files(const std::vector<std::filesystem::path>& files);

}  // namespace weft::batch

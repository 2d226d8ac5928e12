#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace weft::pcb::kicad {

/// The footprint libraries that a project can see.
class Libraries {
public:
    /// In the order of search: `folders`, the project's table, its folder, the user's table, KiCad's own folder.
    /// Throws InputError.
    Libraries(const std::filesystem::path& project, const std::vector<std::filesystem::path>& folders);

    /// The file of a footprint "Library:Name", or of a bare name in any library. Empty if there is none.
    std::filesystem::path find(std::string_view footprint) const;
    /// Why `find` gave nothing.
    std::string explain_absence(std::string_view footprint) const;

private:
    struct Library {
        std::string name;
        std::filesystem::path folder;
    };

    void add_folder(const std::filesystem::path& folder);
    void add_table(const std::filesystem::path& table);
    std::string expanded(std::string uri) const;
    /// The first of its name, or nothing.
    const Library* library(std::string_view name) const;

    std::filesystem::path project_;
    std::vector<Library> libraries_;
};

}  // namespace weft::pcb::kicad

#include "io/package/package.h"

#include <fmt/core.h>

#include <filesystem>
#include <numeric>

#include "io/error.h"
#include "io/package/board/make_board.h"
#include "io/text/csv.h"
#include "io/text/records.h"

namespace weft::package {
namespace {

namespace fs = std::filesystem;

ListFormat format_of_file(const TextFile& file) { return format_of_list(plain_text_of(file)); }

bool has_table(std::string_view text, std::string_view name) {
    return std::ranges::any_of(words_of(text, "\n"), [&](std::string_view row) {
        const std::vector<std::string_view> words = words_of(row.substr(0, row.find('#')), " \t[]");
        return words.size() == 1 && is_keyword(words[0], name) && row.find('[') != std::string_view::npos;
    });
}

bool is_description(std::string_view text) {
    return has_table(text, "package") && format_of_list(text) == ListFormat::table;
}

PinList read_list(const TextFile& file, double unit, std::span<const TextFile> libraries) {
    const ListFormat format = format_of_file(file);
    return format == ListFormat::def   ? read_def(file, libraries)
           : format == ListFormat::aif ? read_aif(file)
                                       : read_pin_table(file, unit);
}

/// The technology comes first, as cells may use its vias.
std::vector<TextFile> all_libraries(const Files& files) {
    std::vector<TextFile> libraries;
    for (const auto& [name, file] : files.by_name) libraries.push_back(file);
    std::stable_partition(libraries.begin(), libraries.end(),
                          [](const TextFile& file) { return file.text.find("MACRO") == std::string::npos; });
    return libraries;
}

std::string in_micrometres(Nanometres length) { return fmt::format("{}", static_cast<double>(length) / micrometre); }

}  // namespace

bool Files::has_same_texts(const Files& other) const {
    return std::ranges::equal(by_name, other.by_name, [](const auto& one, const auto& two) {
        return one.first == two.first && one.second.text == two.second.text;
    });
}

bool is_package(std::string_view bytes, std::string_view file_name) {
    const std::string text = plain_text_of({std::string(file_name), std::string(bytes)});
    return is_description(text) || format_of_list(text) != ListFormat::table;
}

bool names_pins(std::string_view bytes, std::string_view file_name) {
    const std::string text = plain_text_of({std::string(file_name), std::string(bytes)});
    return is_description(text) && (has_table(text, "die") || has_table(text, "balls"));
}

Files read_files(const TextFile& source) {
    Files files;
    const fs::path folder = fs::path(source.name).parent_path();
    const auto add = [&](const std::string& name) {
        if (!name.empty() && !files.by_name.contains(name))
            files.by_name[name] = {(folder / name).string(), read_file(folder / name)};
    };
    if (is_description(plain_text_of(source))) {
        for (const Part& part : read_description(source).parts) {
            try {
                add(part.list);
                std::ranges::for_each(part.libraries, add);
            } catch (const InputError& error) {
                part.source.fail(error.what());
            }
        }
    } else if (format_of_file(source) == ListFormat::def) {
        std::error_code error;
        for (const fs::directory_entry& entry : fs::directory_iterator(folder.empty() ? "." : folder, error))
            if (const std::string end = in_lower_case(entry.path().extension().string());
                end == ".lef" || end == ".tlef")
                add(entry.path().filename().string());
    }
    return files;
}

pcb::Design parse_package(const TextFile& source, const Files& files) {
    const auto file_named = [&](const std::string& name) -> const TextFile& {
        if (!files.by_name.contains(name)) throw InputError(source.name, in_quotes(name) + " is missing");
        return files.by_name.at(name);
    };
    std::vector<std::string> warnings;
    std::map<std::pair<std::string, double>, PinList> lists;
    std::vector<const PinList*> by_part;
    Description description;
    TextFile def;
    if (is_description(plain_text_of(source))) {
        description = read_description(source);
        for (const Part& part : description.parts) {
            std::vector<TextFile> libraries;
            std::ranges::transform(part.libraries, std::back_inserter(libraries), file_named);
            const std::pair key(part.list, part.unit);
            if (!part.list.empty() && !lists.contains(key))
                lists.emplace(key, read_list(file_named(part.list), part.unit, libraries));
            by_part.push_back(part.list.empty() ? nullptr : &lists.at(key));
        }
        // Only then do the wires belong into that file.
        if (const Part& part = description.parts[0]; by_part.size() == 1 && by_part[0] != nullptr &&
                                                     by_part[0]->is_def && !part.at && !part.degrees &&
                                                     !part.is_flipped)
            def = file_named(part.list);
    } else {
        by_part.push_back(&(lists[{}] = read_list(source, micrometre, all_libraries(files))));
        description = assume_description(*by_part[0], warnings);
        if (by_part[0]->is_def) def = source;
    }
    if (!def.text.empty()) description.grid = std::lcm(description.grid, by_part[0]->grid);
    pcb::Design design = make_design(description, place_pins(description, by_part), files, std::move(def));
    design.warnings = std::move(warnings);
    return design;
}

std::string format_ball_map(const pcb::Design& design) {
    std::string text = "part,pin,x (um),y (um),net\n";
    for (const std::uint32_t ball : design.package->balls) {
        const pcb::Pad& pad = design.board.pads[ball];
        text += fmt::format("{},{},{},{},{}\n", csv_cell(pad.part), csv_cell(pad.name.substr(pad.part.size() + 1)),
                            in_micrometres(pad.at.x), in_micrometres(pad.at.y),
                            pad.net == pcb::no_net ? "" : csv_cell(design.board.nets[index(pad.net)].name));
    }
    return text;
}

}  // namespace weft::package

#include "io/kicad/board/variables.h"

#include <fmt/core.h>

#include <filesystem>
#include <optional>

#include "io/error.h"

namespace weft::pcb::kicad {
namespace {

/// A value may hold variables in its turn.
constexpr int most_expansions = 6;
/// Values that hold each other many times must not fill the memory.
constexpr std::size_t most_bytes = std::size_t{16} << 20U;
constexpr std::size_t stand_in_letters = 40;

bool is_known_only_to_kicad(std::string_view name) {
    return name.find(':') != std::string_view::npos || name.starts_with("VCS") || name.starts_with("FILE") ||
           name.starts_with("CURRENT_") || name.starts_with("VARIANT") || name.starts_with("KIPRJ") ||
           name == "KICAD_VERSION" || name.starts_with("NET_") || name.starts_with("SHORT_NET") ||
           name.starts_with("PIN_NAME");
}

std::optional<std::string> value_of(const Reading& reading, const Node& item, const Owner& owner,
                                    std::string_view name) {
    if (name == "LAYER") return std::string(first_word(item.one("layer")));
    if (owner.node.is("footprint", "module")) {
        if (name == "REFERENCE") return owner.reference;
        if (name == "VALUE") return owner.value;
        const std::string_view link = first_word(owner.node);
        if (name == "FOOTPRINT_NAME") return std::string(link.substr(link.find(':') + 1));
        if (name == "FOOTPRINT_LIBRARY") return std::string(link.substr(0, link.find(':')));
        for (const Node* field : owner.node.all("property"))
            if (field->words.size() > 1 && first_word(*field) == name) return std::string(field->words[1].text);
    }
    if (const auto found = reading.variables.find(name); found != reading.variables.end()) return found->second;
    if (!is_known_only_to_kicad(name) || &item == &reading.source.root()) return std::nullopt;
    reading.source.warn(item, fmt::format("only KiCad knows the value of {}; room is left for {} letters",
                                          in_quotes(name), stand_in_letters));
    return std::string(stand_in_letters, 'W');
}

}  // namespace

bool has_stand_in(std::string_view text) {
    return text.find(std::string(stand_in_letters, 'W')) != std::string_view::npos;
}

void read_variables(Reading& reading, const TextFile& project, const std::map<std::string, std::string>& of_project) {
    const Node& root = reading.source.root();
    const Node& block = root.one("title_block");
    auto& variables = reading.variables;
    for (const auto& [name, tag] :
         {std::pair{"TITLE", "title"}, {"ISSUE_DATE", "date"}, {"REVISION", "rev"}, {"COMPANY", "company"}})
        variables[name] = first_word(block.one(tag));
    for (int k = 1; k <= 9; ++k) variables[fmt::format("COMMENT{}", k)];
    for (const Node* comment : block.all("comment"))
        if (comment->words.size() > 1)
            variables[fmt::format("COMMENT{}", first_word(*comment))] = comment->words[1].text;
    // All digits are as wide as each other.
    variables["CURRENT_DATE"] = "4444-44-44";
    variables["PROJECTNAME"] =
        std::filesystem::path(project.text.empty() ? reading.source.name() : project.name).stem().string();
    for (const Node* property : root.all("property"))
        if (property->words.size() > 1) variables[std::string(first_word(*property))] = property->words[1].text;
    for (const auto& [name, value] : of_project) variables[name] = value;
}

std::string with_variables(const Reading& reading, const Node& item, const Owner& owner, std::string text) {
    if (item.is("fp_text") && text == "%R") return owner.reference;
    if (item.is("fp_text") && text == "%V") return owner.value;
    for (int depth = 0; depth < most_expansions && text.find("${") != std::string::npos; ++depth) {
        std::string filled;
        std::size_t copied = 0;
        for (std::size_t at = text.find("${"); at != std::string::npos; at = text.find("${", at + 2)) {
            const std::size_t end = text.find_first_of("$}", at + 2);
            if (end == std::string::npos || text[end] == '$') continue;
            const std::optional<std::string> value =
                value_of(reading, item, owner, std::string_view(text).substr(at + 2, end - at - 2));
            if (!value) continue;
            filled.append(text, copied, at - copied).append(*value);
            copied = end + 1;
            if (filled.size() > most_bytes) reading.source.fail(item, "a text grows beyond 16 MiB with its variables");
        }
        if (copied == 0) break;
        text = filled.append(text, copied);
    }
    return text;
}

}  // namespace weft::pcb::kicad

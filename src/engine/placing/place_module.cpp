#include "engine/placing/place_files.h"

#include <algorithm>
#include <stdexcept>

#include "io/error.h"
#include "io/files.h"
#include "io/mcm/layout.h"
#include "io/mcm/mcm.h"
#include "io/rules/part_rules.h"
#include "io/rules/rules.h"
#include "io/text/records.h"
#include "place/module/find_chips.h"
#include "place/module/module_parts.h"

namespace weft {
namespace {

using placing::Assembly;

bool names(const PlaceRequest& request, std::string_view kind) { return std::ranges::count(request.freed, kind) != 0; }

void complete_layout(const PlaceRequest& request, LaidOutModule& design, std::vector<std::string>& warnings) {
    ChipLayout& layout = design.layout;
    if (request.freed.empty() && layout.chips.empty() && layout.io.empty())
        throw InputError(request.input, "nothing may move: add 'chip' or 'io' lines, or give --free chips,io");
    if (names(request, "chips") && layout.chips.empty()) {
        layout.chips = placing::find_chips(design.module);
        if (layout.chips.empty())
            throw InputError(
                request.input,
                "its top pins and fixed sites form no array of like chips: name the chips in 'chip' lines");
        warnings.push_back(request.input +
                           ": no 'chip' lines, so the chips are worked out from the pins: see those in " +
                           request.output);
    }
    if (names(request, "io") && layout.io.empty()) {
        layout.io = placing::find_io_sites(design.module);
        if (layout.io.empty()) warnings.push_back(request.input + ": there are no through pins to free");
    }
}

Assembly freed_parts(const PlaceRequest& request, const LaidOutModule& design, const TextFile& rules) {
    Assembly assembly = placing::ModuleParts(design).assembly();
    const std::size_t io_pools = assembly.pools.size();
    if (!rules.name.empty()) apply_part_rules(rules.text, rules.name, assembly);
    if (!assembly.gates.empty() || assembly.pools.size() != io_pools)
        throw InputError(rules.name, "gates and pools are for boards; a module frees pins with 'io' lines");
    if (request.freed.empty()) return assembly;
    if (!names(request, "io")) assembly.pools.clear();
    if (!names(request, "chips"))
        for (placing::Part& part : assembly.parts) part.hold = placing::Hold::locked;
    return assembly;
}

/// Reads the text back, as the reader refuses chips that overlap and pins that share a site or leave the grid.
std::string checked_text(const LaidOutModule& design, const std::string& name) {
    std::string text = format_module(design.module) + format_layout(design.layout);
    try {
        parse_module(text, name);
    } catch (const InputError& error) {
        throw std::logic_error(std::string("INTERNAL ERROR: the placed module is wrong, so it is not written: ") +
                               error.what());
    }
    return text;
}

}  // namespace

MovableDesign movable_module(const PlaceRequest& request, const Input& input) {
    if (const std::string extension = std::filesystem::path(request.output).extension();
        !extension.empty() && !is_keyword(extension, ".mcm"))
        throw InputError(request.output, "a placed module is written as .mcm");
    LaidOutModule design = parse_laid_out_module(*input.text, request.input);
    TextFile rules;
    if (choose_rules(request.rules, rules)) apply_rules(rules.text, rules.name, design.module);
    MovableDesign movable;
    complete_layout(request, design, movable.warnings);
    movable.assembly = freed_parts(request, design, rules);
    movable.save = [output = request.output, design = std::move(design)](const Assembly& after, FileGuard& guard) {
        return guard.write(output, checked_text(placing::ModuleParts(design).design_of(after), output));
    };
    return movable;
}

}  // namespace weft

#include "engine/design.h"

#include <algorithm>
#include <utility>

#include "io/error.h"

namespace weft::engine {

std::vector<std::string> Design::warnings() const {
    return board() == nullptr ? std::vector<std::string>{} : board()->design.warnings;
}

void Design::drop_wires() {
    if (module() != nullptr) module()->wiring.clear();
    if (board() != nullptr) board()->added = {};
    std::visit([](auto& stored) { stored.stages.clear(); }, content);
}

ResultFormat Design::format_of(const std::filesystem::path& output) const {
    return board() != nullptr ? board_format_of(output, *board()) : result_format_of(output);
}

Design read_design(const std::filesystem::path& path, const std::filesystem::path& rules) {
    Input input = read_input(path);
    if (input.is_board()) return {load_board(std::move(input), rules)};
    return {load_module(std::move(input), {}, rules)};
}

std::filesystem::path save(const Design& design, const std::filesystem::path& output, FileGuard& guard) {
    const ResultFormat format = design.format_of(output);
    if (const StoredModule* stored = design.module()) {
        const auto is_stray = [&](const Wire& wire) { return index(wire.net) >= stored->module.nets.size(); };
        if (std::ranges::any_of(stored->wiring, is_stray))
            throw InputError(output.string(), "cannot write a wire whose net is not in the design");
        return save_result(output, format, *stored, guard);
    }
    if (format == ResultFormat::store && !design.fits_source)
        throw InputError(output.string(), "cannot store a session that changes the design's wiring or padstacks");
    if (format == ResultFormat::kicad && !design.fits_source)
        throw InputError(output.string(), "cannot write routes that change the design's wiring or vias");
    return save_board(output, format, *design.board(), guard);
}

}  // namespace weft::engine

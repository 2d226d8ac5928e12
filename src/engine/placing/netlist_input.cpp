#include "engine/placing/netlist_input.h"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "io/error.h"
#include "io/kicad/netlist/netlist.h"

namespace weft {
namespace {

/// In millimetres. KiCad's own coordinates end at about two metres.
constexpr double least_side = 1;
constexpr double longest_side = 1000;

pcb::Vec outline_size(std::string_view word) {
    const auto side = [&](std::string_view number) -> pcb::Nanometres {
        double length = 0;
        const char* const end = number.data() + number.size();
        if (std::from_chars(number.data(), end, length).ptr != end || !(length >= least_side && length <= longest_side))
            throw InputError("--outline",
                             fmt::format("expected a width and a height of {} to {} mm, such as 50x37.5, found {}",
                                         least_side, longest_side, in_quotes(word)));
        return std::llround(length * pcb::millimetre);
    };
    const std::size_t cross = word.find_first_of("xX");
    return {side(word.substr(0, cross)), side(cross == std::string_view::npos ? "" : word.substr(cross + 1))};
}

pcb::NewBoardOptions options_of(const NetlistRequest& request) {
    pcb::NewBoardOptions options{{request.footprints.begin(), request.footprints.end()}};
    if (!request.outline.empty()) options.size = outline_size(request.outline);
    if (request.layers % 2 != 0)
        throw InputError("--layers", "a KiCad board has an even number of copper layers; for one, use --single-layer");
    if (request.layers != 0) options.layers = request.layers;
    return options;
}

void refuse_if(bool given, std::string_view option) {
    if (given) throw InputError(option, "this option is for a KiCad netlist; any other design says this itself");
}

}  // namespace

std::vector<std::size_t> make_board_of_netlist(Input& input, const NetlistRequest& request, const Warn& warn) {
    if (!input.text || !pcb::is_kicad_netlist(*input.text)) {
        refuse_if(!request.footprints.empty(), "--footprints");
        refuse_if(!request.outline.empty(), "--outline");
        refuse_if(request.layers != 0, "--layers");
        return {};
    }
    pcb::NewBoard board = pcb::board_from_netlist({input.path.string(), std::move(*input.text)}, options_of(request));
    for (const std::string& warning : board.warnings) warn(warning);
    input.text = std::move(board.text);
    return std::move(board.lines);
}

void mark_as_unplaced(placing::Assembly& assembly, const std::vector<std::size_t>& lines) {
    for (std::size_t k = 0; k < lines.size(); ++k) {
        placing::Part& part = assembly.parts[k];
        if (part.hold == placing::Hold::locked)
            throw InputError("--rules", "cannot lock " + in_quotes(part.name) + ": a netlist gives it no place");
        part.hold = placing::Hold::unplaced;
        part.line = lines[k];
    }
}

}  // namespace weft

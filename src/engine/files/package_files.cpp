#include "engine/files/package_files.h"

#include "io/error.h"
#include "io/gds/gds.h"
#include "io/text/records.h"
#include "place/assign/choose_pins.h"

namespace weft {
namespace {

constexpr const char* layer_map_extension = ".map";
constexpr const char* ball_map_extension = ".balls.csv";

}  // namespace

void load_package(StoredBoard& run) {
    run.package_files = package::read_files(run.source);
    run.design = run.parse_source();
    pcb::Board& board = run.design.board;
    for (const package::PinChoice& choice : run.design.package->choices) {
        if (!placing::choose_pins(board, choice.nets, choice.pins))
            throw InputError(run.source.name, "the sets of [[assign]] share pins, and have too few for all their nets");
        for (const std::uint32_t pin : choice.pins)
            if (const pcb::Pad& pad = board.pads[pin]; pad.net != pcb::no_net)
                run.package_files->chosen[pad.name] = board.nets[index(pad.net)].name;
    }
}

ResultFormat package_format_of(const std::filesystem::path& output, const StoredBoard& run) {
    const std::string extension = output.extension().string();
    const auto is = [&](auto... names) { return (is_keyword(extension, names) || ...); };
    if (is(".gds", ".gds2", ".gdsii")) return ResultFormat::gds;
    if (is("", ".ses", ".h5", ".hdf5")) return result_format_of(output, ResultFormat::session);
    if (!is(".def"))
        throw InputError(output.string(),
                         "a package's result is written as .gds, .def, .ses or .h5, not " + in_quotes(extension));
    package::require_def(run.design, output.string());
    return ResultFormat::def;
}

std::filesystem::path save_package(const std::filesystem::path& output, ResultFormat format, const StoredBoard& run,
                                   FileGuard& guard) {
    require_free_of_lists(output, run);
    const std::string layer_map = gds::format_layer_map(run.design);
    const std::string ball_map = package::format_ball_map(run.design);
    std::vector<Companion> maps;
    if (format == ResultFormat::gds) maps.push_back({Companion::Kind::rules, layer_map_extension, layer_map});
    if (output.has_extension() && !run.design.package->choices.empty())
        maps.push_back({Companion::Kind::rules, ball_map_extension, ball_map});
    return guard.write(output,
                       format == ResultFormat::gds   ? gds::format_gds(run.design, run.added)
                       : format == ResultFormat::def ? package::format_def(run.design, run.added)
                                                     : format_session(run.design, run.added),
                       Sync::no, maps);
}

std::vector<std::filesystem::path> maps_beside(const std::filesystem::path& output) {
    return {std::filesystem::path(output).replace_extension(layer_map_extension),
            std::filesystem::path(output).replace_extension(ball_map_extension)};
}

void require_free_of_lists(const std::filesystem::path& output, const StoredBoard& run) {
    std::vector<std::filesystem::path> lists;
    for (const auto& [name, file] : run.package_files->by_name) lists.emplace_back(file.name);
    require_free_output(output, lists);
    if (output.has_extension() && !run.design.package->choices.empty())
        require_free_output(maps_beside(output)[1], lists);
}

}  // namespace weft

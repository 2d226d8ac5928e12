#include "batch/plan/survey.h"

#include <algorithm>
#include <cmath>

#include "batch/run/process.h"
#include "engine/files/design_files.h"
#include "io/error.h"
#include "io/files.h"
#include "io/kicad/kicad.h"
#include "io/store/board_store.h"

namespace weft::batch {
namespace {

/// A module's pins lie on its grid, and are about this much quicker to wire than a board's.
constexpr double module_pins_per_board_pin = 30;
constexpr double module_bytes_per_pin = 12;
constexpr double package_bytes_per_pin = 40;
/// For a board whose pins cannot be counted.
constexpr double board_bytes_per_pin = 200;
/// Time grows faster than the number of pins, as wires get longer too.
constexpr double cost_exponent = 1.5;

double count_kicad_pads(std::string_view text) {
    double pads = 0;
    for (std::size_t at = text.find("(pad "); at != std::string_view::npos; at = text.find("(pad ", at + 1)) ++pads;
    return pads;
}

/// A pin of a net is written PART-PIN.
double count_specctra_pins(std::string_view text) {
    double pins = 0;
    for (std::size_t at = text.find("(pins"); at != std::string_view::npos;) {
        const std::size_t end = text.find(')', at);
        pins += static_cast<double>(std::ranges::count(text.substr(at, end - at), '-'));
        at = text.find("(pins", end);
    }
    return pins;
}

Survey survey_text(std::string_view text, const std::string& file_name) {
    const auto cost = [](double pins) { return std::pow(pins + 1, cost_exponent); };
    const auto bytes = static_cast<double>(text.size());
    const DesignKind kind = kind_of_design(text, file_name);
    if (kind == DesignKind::package) {
        double listed = bytes;
        for (const auto& [name, file] : package::read_files({file_name, std::string(text)}).by_name)
            listed += static_cast<double>(file.text.size());
        return {DesignKind::board, ".gds", cost(listed / package_bytes_per_pin)};
    }
    if (kind == DesignKind::module)
        return {DesignKind::module, ".wires", cost(bytes / module_bytes_per_pin / module_pins_per_board_pin)};
    const bool is_kicad = pcb::is_kicad_board(text);
    const double pins = is_kicad ? count_kicad_pads(text) : count_specctra_pins(text);
    return {DesignKind::board, is_kicad ? ".kicad_pcb" : ".ses", cost(pins > 0 ? pins : bytes / board_bytes_per_pin)};
}

/// A damaged store can crash the HDF5 library. Its job will tell what is wrong with it.
std::optional<DesignKind> kind_of_store(const std::filesystem::path& path) {
    const std::optional<bool> is_board = ask_in_isolation([&] { return holds_board(path); });
    if (!is_board) return std::nullopt;
    return *is_board ? DesignKind::board : DesignKind::module;
}

}  // namespace

Survey survey_design(const std::filesystem::path& path) {
    try {
        std::error_code error;
        if (std::filesystem::is_other(path, error)) throw InputError(path.string(), "a batch reads files, not pipes");
        if (!is_store(path)) return survey_text(read_file(path), path.string());
        const auto bytes = static_cast<double>(std::filesystem::file_size(path, error));
        return {kind_of_store(path), ".h5", std::pow(bytes / board_bytes_per_pin, cost_exponent)};
    } catch (const InputError& error) {
        return {std::nullopt, "", 0, error.what()};
    }
}

}  // namespace weft::batch

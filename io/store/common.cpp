#include "io/store/common.h"

#include <fmt/core.h>

#include <cstring>
#include <fstream>
#include <span>
#include <stdexcept>

#include "io/error.h"
#include "io/files.h"
#include "io/store/hdf5/hdf5_reading.h"
#include "io/store/hdf5/hdf5_writing.h"
#include "io/store/layout.h"
#include "io/text/encoding.h"

namespace weft::store {
namespace {

void require_regular_file(const std::filesystem::path& path) {
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error))
        throw h5::Failure(error ? error.message() : "it is not a regular file");
    require(std::ifstream(path).is_open(), "it may not be opened");
}

void require_known_format(hid_t file) {
    require(h5::checked(H5Aexists(file, "format")) > 0 && h5::read_text(file, "format") == format_name,
            "it is an HDF5 file, but not one of Weft's");
    const auto version = h5::read_number<std::int32_t>(file, "version");
    if (version < 1 || version > format_version)
        throw h5::Failure(
            fmt::format("it has format version {}, and this program reads up to version {}", version, format_version));
}

Label label_of(const std::string& text) {
    Label label{};
    if (text.copy(label.data(), label.size()) < text.size()) throw std::length_error("too long for a store: " + text);
    return label;
}

}  // namespace

void require(bool holds, const char* otherwise) {
    if (!holds) throw h5::Failure(otherwise);
}

void read_from(const std::filesystem::path& path, const std::function<void(hid_t, std::string_view)>& read) {
    try {
        require_regular_file(path);
        const h5::Handle file = h5::open_file(path);
        require_known_format(file);
        const std::string kind = h5::read_text(file, "kind");
        if (kind != module_kind && kind != board_kind)
            throw h5::Failure("it holds a design of the unknown kind " + in_quotes(kind));
        read(file, kind);
    } catch (const h5::Failure& failure) {
        throw InputError(path.string(), std::string("cannot read the store: ") + failure.what());
    }
}

RouteOptions read_options(hid_t file) {
    const h5::Handle group = h5::open_group(file, "options");
    const std::optional<Effort> effort = effort_named(h5::read_text(group, "effort"));
    require(effort.has_value(), "the effort is unknown");
    RouteOptions options;
    options.effort = *effort;
    options.threads = h5::read_number<std::int32_t>(group, "threads");
    options.seed = h5::read_number<std::uint64_t>(group, "seed");
    options.time_limit = h5::read_number<double>(group, "time_limit");
    options.most_pairs = h5::read_number<std::int32_t>(group, "most_pairs");
    if (h5::checked(H5Aexists(group, "via_cost")) > 0)
        options.via_cost = h5::read_number<std::int32_t>(group, "via_cost");
    options.only = h5::Table(group, "only").texts();
    options.with = h5::Table(group, "with").texts();
    options.skip = h5::Table(group, "skip").texts();
    require(options.threads >= 0 && options.time_limit >= 0 && options.most_pairs >= 0 &&
                options.most_pairs <= most_plane_pairs && options.via_cost >= 0 && options.via_cost <= most_via_cost,
            "an option is out of range");
    return options;
}

std::vector<StageFigures> read_stages(hid_t file) {
    const auto text_of = [](Label label) { return std::string(label.data(), strnlen(label.data(), label.size())); };
    std::vector<StageFigures> stages;
    for (const StageRow& row : h5::Table(file, "stages").rows<StageRow>(stage_type()))
        stages.push_back({text_of(row.stage), row.pair, row.seconds, row.routed, row.open, row.yield, text_of(row.unit),
                          row.work, row.critical_path, row.predicted_on_16_cores, row.predicted_on_64_cores});
    return stages;
}

TextFile read_text_file(hid_t parent, const char* name) {
    if (h5::checked(H5Lexists(parent, name, H5P_DEFAULT)) == 0) return {};
    const h5::Handle group = h5::open_group(parent, name);
    const std::vector<char> bytes = h5::Table(group, "text").rows<char>(H5T_NATIVE_UINT8);
    return {h5::read_text(group, "name"), {bytes.begin(), bytes.end()}};
}

TextFile read_users_file(hid_t parent, const char* name, Names names) {
    using namespace std::string_view_literals;
    TextFile file = read_text_file(parent, name);
    std::string& text = file.text;
    if (text.size() < 4 || text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF") ||
        text.starts_with("\0\0\xFE\xFF"sv))
        return file;
    // Its first letter is ASCII.
    if (text[0] == '\0')
        text.insert(0, text[1] == '\0' ? "\0\0\xFE\xFF"sv : "\xFE\xFF"sv);
    else if (text[1] == '\0')
        text.insert(0, text[2] == '\0' ? "\xFF\xFE\0\0"sv : "\xFF\xFE"sv);
    else if (names == Names::as_letters)
        text = in_utf8(text);
    return file;
}

void write_to(const std::filesystem::path& path, std::string_view kind, const std::function<void(hid_t)>& fill) {
    const auto fill_all = [&](hid_t file) {
        h5::write_text(file, "format", format_name);
        h5::write_number(file, "version", format_version);
        h5::write_text(file, "kind", kind);
        h5::write_text(file, "weft_version", WEFT_VERSION);
        fill(file);
    };
    try {
        write_file(path, h5::build_file(fill_all), Sync::yes);
    } catch (const h5::Failure& failure) {
        throw MachineError(path.string() + ": cannot write the store: " + failure.what());
    }
}

void write_options(hid_t file, const RouteOptions& options) {
    const h5::Handle group = h5::create_group(file, "options");
    h5::write_text(group, "effort", name_of(options.effort));
    h5::write_number(group, "threads", options.threads);
    h5::write_number(group, "seed", options.seed);
    h5::write_number(group, "time_limit", options.time_limit);
    h5::write_number(group, "most_pairs", options.most_pairs);
    h5::write_number(group, "via_cost", options.via_cost);
    h5::write_texts(group, "only", {options.only.begin(), options.only.end()});
    h5::write_texts(group, "with", {options.with.begin(), options.with.end()});
    h5::write_texts(group, "skip", {options.skip.begin(), options.skip.end()});
}

void write_totals(hid_t file, const Totals& totals) {
    const h5::Handle group = h5::create_group(file, "totals");
    for (const auto& [name, figure] : totals) h5::write_number(group, name, figure);
}

void write_stages(hid_t file, const std::vector<StageFigures>& stages) {
    std::vector<StageRow> rows;
    rows.reserve(stages.size());
    for (const StageFigures& stage : stages)
        rows.push_back({label_of(stage.stage), stage.pair, stage.seconds, stage.routed, stage.open, stage.yield,
                        label_of(stage.unit), stage.work, stage.critical_path, stage.predicted_on_16_cores,
                        stage.predicted_on_64_cores});
    h5::write_table(file, "stages", stage_type(), rows);
}

void write_text_file(hid_t parent, const char* name, const TextFile& file) {
    if (file.text.empty()) return;
    const h5::Handle group = h5::create_group(parent, name);
    h5::write_text(group, "name", std::filesystem::path(file.name).filename().string());
    h5::write_rows(group, "text", H5T_NATIVE_UINT8, std::as_bytes(std::span(file.text)));
}

}  // namespace weft::store

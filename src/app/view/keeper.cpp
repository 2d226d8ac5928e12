#include "app/view/keeper.h"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "app/design_files.h"
#include "app/view/json.h"
#include "check/logic.h"
#include "io/error.h"
#include "io/files.h"
#include "io/swaps/swaps.h"

namespace weft::view {
namespace {

namespace fs = std::filesystem;

Key fingerprint(const std::string& first, const std::string& second = {}) {
    const std::int64_t more = second.empty() ? 0 : static_cast<std::int64_t>(key_of(read_file(second)));
    return key_of(read_file(first), {&more, 1});
}

/// The rest of the file is CBOR.
std::string first_line(std::string_view rest) { return fmt::format("weft view 1 {}\n", key_of(rest)); }

Json read_kept(const std::string& path) {
    const std::string text = read_file(path);
    const std::string_view rest = std::string_view(text).substr(text.find('\n') + 1);
    if (!text.starts_with(first_line(rest)))
        throw InputError(path, "this is damaged, or was not written by `weft view`; move it away");
    return Json::from_cbor(rest);
}

}  // namespace

Keeper::Keeper(Files files, DocumentPtr opened)
    : files_(std::move(files)), opened_(std::move(opened)), start_{opened_}, saved_(opened_) {
    const std::string extension = opened_->extension();
    const bool holds_its_wires = extension == ".kicad_pcb" || is_store(files_.input);
    if (files_.output.empty()) files_.output = files_.routes.empty() && holds_its_wires ? files_.input : files_.routes;
    output_is_guessed_ = files_.output.empty();
    if (output_is_guessed_) files_.output = fs::path(files_.input).replace_extension(extension).string();
    const ResultFormat usual = extension == ".wires" ? ResultFormat::wires
                               : extension == ".ses" ? ResultFormat::session
                                                     : ResultFormat::kicad;
    const bool holds_the_design =
        result_format_of(files_.output, usual) == ResultFormat::store ? is_store(files_.input) : holds_its_wires;
    for (const std::string& other : {holds_the_design ? "" : files_.input, files_.rules})
        if (!other.empty() && same_file(files_.output, other))
            throw InputError(files_.output, "saving here would replace " + other + "; choose another name with -o");
    fingerprints_ = {fingerprint(files_.input, files_.routes)};
    if (!output_is_guessed_) last_output_ = fingerprint_of_output();
    recover();
}

Key Keeper::fingerprint_of_output() const {
    std::error_code error;
    return fs::is_regular_file(files_.output, error) ? fingerprint(files_.output) : 0;
}

/// Edits that were made to other files are set aside, until those are opened again.
void Keeper::recover() {
    std::error_code error;
    const auto belongs = [&](const Json& file) {
        return std::ranges::count(file.at("fingerprints").get<std::vector<Key>>(), fingerprints_[0]) > 0;
    };
    if (fs::exists(path(), error)) {
        const Json file = read_kept(path());
        if (belongs(file)) return go_on_from(file);
        // A lock names what it holds, so it is still right wherever that is unchanged.
        start_.locks = file.at("locks").get<Keys>();
        if (!file.at("saved")) {
            std::string aside = path();
            while (fs::exists(aside)) aside += ".old";
            fs::rename(path(), aside);
            warnings_.push_back("there are unsaved edits of other files, or of these as they were; they are now in " +
                                aside);
        }
    }
    for (std::string aside = path() + ".old"; fs::exists(aside, error); aside += ".old") {
        if (const Json file = read_kept(aside); belongs(file)) {
            fs::rename(aside, path());
            return go_on_from(file);
        }
    }
}

void Keeper::go_on_from(const Json& file) {
    frozen_ = file.at("document").get_binary();
    try {
        start_ = {opened_->thawed(Json::from_cbor(frozen_)), file.at("locks")};
    } catch (const Refusal& refusal) {
        throw InputError(path(), std::string("cannot go on from these edits: ") + refusal.what());
    }
    kept_ = start_;
    const Key written = file.at("output");
    saved_ = file.at("saved") && (written == 0 || written == fingerprint_of_output()) ? start_.document : nullptr;
    fingerprints_ = file.at("fingerprints").get<std::vector<Key>>();
    if (output_is_guessed_) last_output_ = written;
    view_ = file.at("view");
    if (!saved_) warnings_.push_back("going on with the unsaved edits in " + path());
}

void Keeper::write() {
    const Json file{{"fingerprints", fingerprints_},
                    {"saved", is_saved(*kept_)},
                    {"output", last_output_},
                    {"locks", std::set<Key>(kept_->locks.begin(), kept_->locks.end())},
                    {"view", view_},
                    {"document", Json::binary(frozen_)}};
    std::string rest;
    Json::to_cbor(file, rest);
    try {
        write_file(path(), first_line(rest) + rest);
    } catch (const std::runtime_error& error) {
        const std::string warning = std::string("unsaved edits would not outlast the server: ") + error.what();
        if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(warning);
    }
}

void Keeper::keep(const Version& version) {
    if (!kept_ || kept_->document != version.document) frozen_ = Json::to_cbor(version.document->freeze());
    kept_ = version;
    write();
}

void Keeper::keep_view(std::string view) {
    if (std::exchange(view_, std::move(view)) != view_ && kept_) write();
}

/// The list of an earlier run may not have reached the schematic yet, so it is never replaced.
std::string Keeper::write_swaps(const Document& document) {
    const placing::Assembly& before = opened_->assembly();
    const placing::Assembly& after = document.assembly();
    // A module's pins move instead, and its file tells where.
    if (document.extension() == ".wires" || (swaps_.empty() && count_changed_pins(before, after) == 0)) return {};
    for (int number = 1; swaps_.empty(); ++number)
        if (const std::string name = files_.output + (number > 1 ? fmt::format(".{}", number) : "") + ".swaps";
            !fs::exists(name))
            swaps_ = name;
    write_file(swaps_, format_swaps(before, after, prove_same_logic(before, after).gate_was));
    return swaps_;
}

std::vector<std::string> Keeper::save(const Version& version) {
    if (const Key found = fingerprint_of_output(); found != 0 && found != last_output_) {
        if (output_is_guessed_)
            throw InputError(
                files_.output,
                "this file exists and was not opened; to replace it, start again with -o, which keeps the edits");
        last_output_ = found;
        throw InputError(files_.output, "another program has changed this file; save again to replace it");
    }
    const std::string swaps = write_swaps(*version.document);
    std::vector<std::string> written = version.document->save(files_.output);
    if (!swaps.empty()) written.push_back(swaps);
    saved_ = version.document;
    last_output_ = fingerprint(files_.output);
    fingerprints_ = {fingerprint(files_.input, files_.routes), fingerprint(files_.input, files_.output), last_output_};
    keep(version);
    return written;
}

}  // namespace weft::view

#include "server/keeper.h"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "check/placement/logic.h"
#include "engine/edit/document.h"
#include "engine/files/board_files.h"
#include "engine/files/design_files.h"
#include "engine/scene/json.h"
#include "io/error.h"
#include "io/files.h"
#include "io/swaps/swaps.h"

namespace weft::view {
namespace {

namespace fs = std::filesystem;

Key fingerprint(const std::string& first, const std::string& second) {
    const std::int64_t more = second.empty() ? 0 : static_cast<std::int64_t>(key_of(read_file(second)));
    return key_of(read_file(first), {&more, 1});
}

/// 0 if there is no such file.
Key fingerprint_if_any(const std::string& first, const std::string& second = {}) {
    std::error_code error;
    const bool are_there = fs::is_regular_file(first, error) && (second.empty() || fs::is_regular_file(second, error));
    return are_there ? fingerprint(first, second) : 0;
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

Keeper::Keeper(Files files) : files_(std::move(files)), guard_([this](const std::string& warning) { warn(warning); }) {
    if (!files_.output.empty()) require_writable(files_.output);
    guard_.adopt(files_.input);
    guard_.adopt(files_.routes);
    adopt_project_of(files_.input, guard_);
    fingerprints_ = {fingerprint(files_.input, files_.routes)};
    saved_ = opened_ = open_document(files_.input, files_.routes, files_.rules);
    start_ = {opened_};
    choose_output();
    recover();
    if (saved_) saved_locks_ = start_.locks;
    destination_ = guard_.place_for(files_.output);
    if (destination_ != files_.output)
        warn(
            fmt::format("{} holds work that was not opened, so it stays as it is, and Save writes {}; to go on with "
                        "that work, give it as ROUTES",
                        files_.output, destination_));
}

void Keeper::warn(const std::string& warning) {
    if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(warning);
}

void Keeper::choose_output() {
    const std::string extension = opened_->extension();
    const bool holds_its_wires = extension == ".kicad_pcb" || is_store(files_.input);
    if (files_.output.empty()) files_.output = files_.routes.empty() && holds_its_wires ? files_.input : files_.routes;
    if (files_.output.empty()) files_.output = fs::path(files_.input).replace_extension(extension).string();
    const bool holds_the_design =
        opened_->format_of(files_.output) == ResultFormat::store ? is_store(files_.input) : holds_its_wires;
    for (const std::string& other : {holds_the_design ? "" : files_.input, files_.rules})
        if (!other.empty() && same_file(files_.output, other))
            throw InputError(files_.output, "saving here would replace " + other + "; choose another name with -o");
    // The wires that INPUT has are not among those that are shown.
    if (!files_.routes.empty() && !same_file(files_.output, files_.routes)) guard_.disown(files_.output);
}

/// Edits that were made to other files are set aside, until those are opened again.
void Keeper::recover() {
    std::error_code error;
    const auto belongs = [&](const Json& file) {
        return std::ranges::count(file.at("fingerprints").get<std::vector<Key>>(), fingerprints_[0]) > 0;
    };
    guard_.adopt(path());
    if (fs::exists(path(), error)) {
        const Json file = read_kept(path());
        if (belongs(file)) return go_on_from(file);
        // A lock names what it holds, so it is still right wherever that is unchanged.
        start_.locks = file.at("locks").get<Keys>();
        if (!file.at("saved"))
            warn("there are unsaved edits of other files, or of these as they were; they are now in " +
                 set_aside(path()).string());
    }
    for (const fs::path& aside : files_set_aside(path())) {
        if (const Json file = read_kept(aside); belongs(file)) {
            fs::rename(aside, path());
            guard_.adopt(path());
            return go_on_from(file);
        }
    }
}

/// What an earlier run has saved may be replaced, if it is still as it was left. Returns whether `saved_output` is.
bool Keeper::adopt_saved_files(Key saved_output) {
    const auto adopt_if_ours = [&](const std::string& name) {
        const Key found = fingerprint_if_any(name);
        if (std::ranges::count(fingerprints_, found) > 0) guard_.adopt(name);
        return found;
    };
    bool is_there = false;
    std::error_code error;
    for (int number = 0; number == 0 || fs::exists(spare_name(files_.output, number), error); ++number) {
        const std::string name = spare_name(files_.output, number);
        is_there |= adopt_if_ours(name) == saved_output;
        adopt_if_ours(name + moved_module_extension);
    }
    return is_there;
}

void Keeper::go_on_from(const Json& file) {
    frozen_ = file.at("document").get_binary();
    try {
        start_ = {opened_->thawed(Json::from_cbor(frozen_)), file.at("locks")};
    } catch (const Refusal& refusal) {
        throw InputError(path(), std::string("cannot go on from these edits: ") + refusal.what());
    }
    kept_ = start_;
    fingerprints_ = file.at("fingerprints").get<std::vector<Key>>();
    last_output_ = file.at("output");
    const bool is_output_there = adopt_saved_files(last_output_);
    saved_ = file.at("saved") && (last_output_ == 0 || is_output_there) ? start_.document : nullptr;
    saved_locks_ = file.value("saved_locks", start_.locks);
    if (last_output_ != 0 && is_output_there)
        saved_frozen_ = saved_ ? frozen_ : file.value("saved_document", Json::binary({})).get_binary();
    view_ = file.at("view");
    if (!saved_) warnings_.push_back("going on with the unsaved edits in " + path());
}

Version Keeper::without_unsaved_edits() {
    if (!saved_ && !saved_frozen_.empty()) saved_ = opened_->thawed(Json::from_cbor(saved_frozen_));
    if (!saved_ && (last_output_ == 0 || last_output_ == fingerprint_if_any(files_.input))) saved_ = opened_;
    return {saved_ ? saved_ : opened_, saved_locks_};
}

void Keeper::write() {
    Json file{{"fingerprints", fingerprints_},
              {"saved", is_saved(*kept_)},
              {"output", last_output_},
              {"locks", std::set<Key>(kept_->locks.begin(), kept_->locks.end())},
              {"view", view_},
              {"document", Json::binary(frozen_)}};
    if (!is_saved(*kept_)) {
        file["saved_locks"] = std::set<Key>(saved_locks_.begin(), saved_locks_.end());
        file["saved_document"] = Json::binary(saved_frozen_);
    }
    std::string rest;
    Json::to_cbor(file, rest);
    try {
        is_keeping_ = guard_.write(path(), first_line(rest) + rest) == path();
    } catch (const std::runtime_error& error) {
        is_keeping_ = false;
        warn(std::string("unsaved edits would not outlast the server: ") + error.what());
    }
}

void Keeper::keep(const Version& version) {
    if (!kept_ || kept_->document != version.document) frozen_ = Json::to_cbor(version.document->freeze());
    kept_ = version;
    if (is_saved(version)) saved_locks_ = version.locks;
    write();
}

void Keeper::keep_view(std::string view) {
    if (std::exchange(view_, std::move(view)) != view_ && kept_) write();
}

/// The list of an earlier run may not have reached the schematic yet, so it is never adopted.
std::string Keeper::write_swaps(const Document& document) {
    const placing::Assembly& before = opened_->assembly();
    const placing::Assembly& after = document.assembly();
    // A module's pins move instead, and its file tells where.
    if (document.extension() == ".wires" || (!has_written_swaps_ && count_changed_pins(before, after) == 0)) return {};
    has_written_swaps_ = true;
    return guard_.write(files_.output + ".swaps",
                        format_swaps(before, after, prove_same_logic(before, after).gate_was));
}

/// The kept state does not belong to a file that another program has changed, or it would hide that change.
void Keeper::note_saved_files(const std::vector<std::string>& written) {
    const auto is_ours = [&](const std::string& name) { return guard_.may_replace(name); };
    destination_ = written.front();
    last_output_ = fingerprint_if_any(destination_);
    fingerprints_.clear();
    for (const std::string& name : written) fingerprints_.push_back(fingerprint_if_any(name));
    if (is_ours(files_.input)) {
        fingerprints_.push_back(fingerprint_if_any(files_.input, destination_));
        if (is_ours(files_.routes)) fingerprints_.push_back(fingerprint_if_any(files_.input, files_.routes));
    }
    std::erase(fingerprints_, 0);
}

std::string Keeper::save(const Version& version) {
    const std::string swaps = write_swaps(*version.document);
    std::vector<std::string> written = version.document->save(files_.output, guard_);
    saved_ = version.document;
    note_saved_files(written);
    keep(version);
    saved_frozen_ = frozen_;
    if (!swaps.empty()) written.push_back(swaps);
    return fmt::format(
        "saved {}{}", fmt::join(written, " and "),
        destination_ == files_.output ? "" : "; " + files_.output + " holds other work, and stays as it is");
}

std::string Keeper::leave(const Version& version) {
    if (is_keeping_ && fs::exists(path()) && guard_.may_replace(path()) &&
        std::ranges::count(fingerprints_, fingerprint_if_any(files_.input, files_.routes)) > 0)
        return "the edits are not saved; the same command goes on with them";
    guard_.disown(files_.output);
    guard_.disown(destination_);
    return "the same command would not go on with the edits, so Weft has " + save(version);
}

}  // namespace weft::view

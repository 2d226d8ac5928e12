#pragma once

#include <string>
#include <vector>

#include "engine/edit/state.h"
#include "io/file_guard.h"

namespace weft::view {

/// An empty path stands for a file that was not given.
struct Files {
    std::string input;
    std::string routes{};
    std::string rules{};
    std::string output{};
};

/// All that the viewer writes: the result, and beside it a file from which a later run goes on.
class Keeper {
public:
    /// Opens the files. Throws InputError.
    explicit Keeper(Files files);
    Keeper(const Keeper&) = delete;
    Keeper& operator=(const Keeper&) = delete;

    const std::string& input() const { return files_.input; }
    /// Where a save would go, as far as is known.
    const std::string& output() const { return destination_; }
    const std::vector<std::string>& warnings() const { return warnings_; }
    /// What was opened, with the edits that were made to the same files before.
    const Version& start() const { return start_; }
    /// What was last saved, or else what was opened.
    Version without_unsaved_edits();
    /// Null if no document is what the files hold.
    const DocumentPtr& saved() const { return saved_; }
    bool is_saved(const Version& version) const { return version.document == saved_; }
    /// Whether the latest edits are where the same command will look for them.
    bool is_keeping() const { return is_keeping_; }
    /// As JSON.
    const std::string& view() const { return view_; }

    /// A failure becomes a warning, as the edit can still be saved.
    void keep(const Version& version);
    /// Merely looking makes no file.
    void keep_view(std::string view);
    /// Returns a message that names the files written. Throws InputError or MachineError.
    std::string save(const Version& version);
    /// For unsaved edits at the end. If the same command would not go on with them, they are saved where they replace
    /// nothing. Returns a message. Throws InputError or MachineError.
    std::string leave(const Version& version);

private:
    std::string path() const { return files_.output + ".view"; }
    void warn(const std::string& warning);
    void choose_output();
    bool adopt_saved_files(Key saved_output);
    void recover();
    void go_on_from(const nlohmann::json& file);
    void write();
    std::string write_swaps(const Document& document);
    void note_saved_files(const std::vector<std::string>& written);

    Files files_;
    std::vector<std::string> warnings_;
    FileGuard guard_;
    std::string destination_;
    DocumentPtr opened_;
    Version start_;
    DocumentPtr saved_;
    Keys saved_locks_;
    std::vector<std::uint8_t> saved_frozen_;  ///< of what the output holds, if that is known
    std::vector<Key> fingerprints_;           ///< of the sets of files that the kept state belongs to
    Key last_output_ = 0;                     ///< the fingerprint of what was last saved, or 0
    bool has_written_swaps_ = false;
    bool is_keeping_ = true;
    std::string view_ = "null";
    std::optional<Version> kept_;
    std::vector<std::uint8_t> frozen_;  ///< of `kept_`
};

}  // namespace weft::view

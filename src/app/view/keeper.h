#pragma once

#include <string>
#include <vector>

#include "app/view/state.h"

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
    /// Throws InputError.
    Keeper(Files files, DocumentPtr opened);

    const std::string& input() const { return files_.input; }
    const std::string& output() const { return files_.output; }
    const std::vector<std::string>& warnings() const { return warnings_; }
    /// What was opened, with the edits that were made to the same files before.
    const Version& start() const { return start_; }
    bool is_saved(const Version& version) const { return version.document == saved_; }
    /// As JSON.
    const std::string& view() const { return view_; }

    /// A failure becomes a warning, as the edit can still be saved.
    void keep(const Version& version);
    /// Merely looking makes no file.
    void keep_view(std::string view);
    /// Returns the files written. Throws InputError or MachineError.
    std::vector<std::string> save(const Version& version);

private:
    std::string path() const { return files_.output + ".view"; }
    /// 0 if there is none.
    Key fingerprint_of_output() const;
    void recover();
    void go_on_from(const nlohmann::json& file);
    void write();
    std::string write_swaps(const Document& document);

    Files files_;
    bool output_is_guessed_ = false;
    DocumentPtr opened_;
    Version start_;
    DocumentPtr saved_;
    std::vector<Key> fingerprints_;  ///< of the sets of files that the kept state belongs to
    Key last_output_ = 0;
    std::string swaps_;
    std::string view_ = "null";
    std::optional<Version> kept_;
    std::vector<std::uint8_t> frozen_;  ///< of `kept_`
    std::vector<std::string> warnings_;
};

}  // namespace weft::view

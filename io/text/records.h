#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace weft {

class RecordFile;

/// Whether `word` is `keyword`, which is given in lower case, in any case.
bool is_keyword(std::string_view word, std::string_view keyword);

/// A cursor over some of a file's records: the lines that hold more than white space and a comment.
class Records {
public:
    Records(const RecordFile& file, std::string_view lines)
        : file_(&file), at_(lines.data()), end_(lines.data() + lines.size()) {}

    /// Moves to the next record and returns its first word, or nothing at the end. Refuses words left unread.
    std::optional<std::string_view> next_keyword();

    /// Whether the record has another word.
    bool has_word() {
        while (at_ != end_ && is_blank(*at_)) ++at_;
        return at_ != end_ && !ends_word(*at_);
    }

    /// The next word. `what` names it in the message if it is missing or wrong.
    std::string_view word(std::string_view what);
    std::int32_t number(std::string_view what);
    /// A finite number, which may have a fraction.
    double decimal(std::string_view what);

    struct Name {
        std::string text;
        bool is_quoted = false;
    };
    /// A word that may have '#' inside, or any text in double quotes, within which two of them stand for one.
    Name name(std::string_view what);

    /// Passes over the rest of the record, and returns how many words that was. Stops early at `most`.
    std::size_t skip_words(std::size_t most);

    /// That of the file.
    int version() const;
    /// A place on the record's line, for `RecordFile::line_of`.
    const char* place() const { return at_; }
    [[noreturn]] void fail(std::string_view cause) const;
    /// Refuses words left unread.
    void finish_record();

private:
    static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\v' || c == '\f'; }
    static bool ends_word(char c) { return static_cast<unsigned char>(c) <= ' ' || c == '#'; }
    std::string_view take_word();

    const RecordFile* file_;
    const char* at_;
    const char* end_;
    bool in_record_ = false;
};

/// A text file that starts with the record "FORMAT 1", cut into pieces that can be parsed side by side.
/// Every fault is thrown as an InputError. The bytes must outlive this.
class RecordFile {
public:
    RecordFile(std::string_view bytes, std::string_view name, std::string_view format, int newest_version = 1);
    RecordFile(const RecordFile&) = delete;
    RecordFile& operator=(const RecordFile&) = delete;

    /// Runs `parse(Records&)` on every piece after the first record, in parallel, and returns the results in order.
    /// Of several faults, the earliest in the file is thrown.
    template <class Parse>
    auto parse_pieces(const Parse& parse) const {
        std::vector<std::invoke_result_t<Parse, Records&>> results(pieces_.size());
        for_each_piece([&](std::size_t piece, Records& records) { results[piece] = parse(records); });
        return results;
    }

    /// All that follows the first record, for a format that is read in order.
    Records records() const { return {*this, body_}; }

    int version() const { return version_; }
    std::size_t size() const { return text_.size(); }

    /// Lines are counted only when there is a fault to report.
    std::size_t line_of(const char* place) const;
    const char* last_place() const { return text_.data() + text_.find_last_not_of("\r\n"); }
    [[noreturn]] void fail(const char* place, std::string_view cause) const;

private:
    void for_each_piece(const std::function<void(std::size_t, Records&)>& visit) const;

    std::string_view name_;
    std::optional<std::string> recoded_;
    std::string_view text_;
    std::string_view body_;
    std::vector<std::string_view> pieces_;
    int version_ = 1;
};

}  // namespace weft

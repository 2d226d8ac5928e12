#include "io/text/records.h"

#include <fmt/core.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <atomic>
#include <charconv>
#include <cmath>
#include <exception>
#include <utility>

#include "io/error.h"
#include "io/text/encoding.h"

namespace weft {
namespace {

/// Smaller pieces spread better over threads; larger ones cost less to join.
constexpr std::size_t piece_bytes = std::size_t{32} << 10U;

bool ends_line(char c) { return c == '\n' || c == '\r'; }

}  // namespace

bool is_keyword(std::string_view word, std::string_view keyword) {
    return std::equal(word.begin(), word.end(), keyword.begin(), keyword.end(),
                      [](char c, char lower) { return (c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c) == lower; });
}

std::optional<std::string_view> Records::next_keyword() {
    if (std::exchange(in_record_, true)) finish_record();
    while (!has_word()) {
        at_ = std::find_if(at_, end_, ends_line);
        if (at_ == end_) return std::nullopt;
        ++at_;
    }
    return take_word();
}

void Records::finish_record() {
    if (has_word()) fail(fmt::format("expected the end of the line, found {}", in_quotes(take_word())));
}

std::size_t Records::skip_words(std::size_t most) {
    std::size_t words = 0;
    for (; words < most && has_word(); ++words) take_word();
    return words;
}

std::string_view Records::take_word() {
    const char* const start = at_;
    while (at_ != end_ && !ends_word(*at_)) ++at_;
    return {start, at_};
}

std::string_view Records::word(std::string_view what) {
    if (has_word()) return take_word();
    if (at_ > file_->last_place()) fail(fmt::format("expected {}, but the file ends; is it cut off?", what));
    fail(fmt::format("expected {}, but {}", what, *at_ == '#' ? "'#' starts a comment" : "the line ends"));
}

std::int32_t Records::number(std::string_view what) {
    const std::string_view whole = word(what);
    const std::string_view digits = whole.starts_with('+') && !whole.starts_with("+-") ? whole.substr(1) : whole;
    std::int32_t value = 0;
    const auto [stop, error] = std::from_chars(digits.data(), at_, value);
    if (stop != at_ || error == std::errc::invalid_argument)
        fail(fmt::format("expected {} as a whole number, found {}", what, in_quotes(whole)));
    if (error != std::errc{}) fail(fmt::format("{} is too large a number for {}", in_quotes(whole), what));
    return value;
}

double Records::decimal(std::string_view what) {
    const std::string_view whole = word(what);
    double value = 0;
    const auto [stop, error] =
        std::from_chars(whole.data() + (whole.starts_with('+') && !whole.starts_with("+-") ? 1 : 0), at_, value);
    if (stop != at_ || error != std::errc{} || !std::isfinite(value))
        fail(fmt::format("expected {} as a number such as 1.5, found {}", what, in_quotes(whole)));
    return value;
}

Records::Name Records::name(std::string_view what) {
    const char* const start = word(what).data();
    if (*start != '"') {
        while (at_ != end_ && (*at_ == '#' || !ends_word(*at_))) ++at_;
        return {{start, at_}};
    }
    Name quoted{{}, true};
    for (at_ = start + 1; at_ != end_ && !ends_line(*at_); ++at_) {
        if (*at_ == '"' && (++at_ == end_ || *at_ != '"')) return quoted;
        quoted.text += *at_;
    }
    fail("the closing quote is missing");
}

int Records::version() const { return file_->version(); }

void Records::fail(std::string_view cause) const { file_->fail(at_, cause); }

RecordFile::RecordFile(std::string_view bytes, std::string_view name, std::string_view format, int newest_version)
    : name_(name), recoded_(recode_as_plain_text(bytes, name)), text_(recoded_ ? *recoded_ : bytes) {
    Records header(*this, text_);
    const auto keyword = header.next_keyword();
    if (!keyword) throw InputError(name, 1, fmt::format("the file is empty; it should start with '{} 1'", format));
    if (!is_keyword(*keyword, format))
        header.fail(fmt::format("not a .{0} file: it starts with {1}, not '{0} 1'", format, in_quotes(*keyword)));
    const std::string_view version = header.word("the format's version");
    version_ = version.size() == 1 ? version[0] - '0' : 0;
    if (version_ < 1 || version_ > newest_version)
        header.fail(fmt::format("unknown version {}: only '{} 1'{} can be read", in_quotes(version), format,
                                newest_version > 1 ? fmt::format(" to {}", newest_version) : ""));
    header.finish_record();

    body_ = text_.substr(static_cast<std::size_t>(header.place() - text_.data()));
    for (std::string_view rest = body_; !rest.empty();) {
        // find_first_of would make a call for each byte of a long line.
        const auto* const end = std::find_if(rest.begin() + std::min(piece_bytes, rest.size()), rest.end(), ends_line);
        pieces_.emplace_back(rest.begin(), end);
        rest.remove_prefix(pieces_.back().size());
    }
}

void RecordFile::for_each_piece(const std::function<void(std::size_t, Records&)>& visit) const {
    std::vector<std::exception_ptr> faults(pieces_.size());
    // Each fault costs a count of the lines before it, so pieces after a faulty one are passed over.
    std::atomic<std::size_t> faulty_piece = pieces_.size();
    tbb::parallel_for(std::size_t{0}, pieces_.size(), [&](std::size_t piece) {
        if (piece > faulty_piece) return;
        try {
            Records records(*this, pieces_[piece]);
            visit(piece, records);
        } catch (const InputError&) {
            faults[piece] = std::current_exception();
            faulty_piece = std::min(piece, faulty_piece.load());
        }
    });
    for (const std::exception_ptr& fault : faults)
        if (fault) std::rethrow_exception(fault);
}

std::size_t RecordFile::line_of(const char* place) const {
    return line_at(text_, static_cast<std::size_t>(place - text_.data()));
}

void RecordFile::fail(const char* place, std::string_view cause) const {
    throw InputError(name_, line_of(place), cause);
}

}  // namespace weft

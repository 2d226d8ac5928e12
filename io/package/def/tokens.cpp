#include "io/package/def/tokens.h"

#include <fmt/core.h>

#include "io/error.h"
#include "io/text/records.h"

namespace weft::package {

void Tokens::advance() {
    constexpr std::string_view blanks = " \t\r\n\f\v";
    if (at_ == 0 && text_.starts_with("\xEF\xBB\xBF")) at_ = 3;
    for (; at_ < text_.size(); ++at_) {
        if (text_[at_] == '#')
            at_ = std::min(text_.find_first_of("\r\n", at_), text_.size() - 1);
        else if (blanks.find(text_[at_]) == std::string_view::npos)
            break;
        if (text_[at_] == '\n' || (text_[at_] == '\r' && text_.substr(at_ + 1, 1) != "\n")) ++line_;
    }
    const bool is_quoted = at_ < text_.size() && text_[at_] == '"';
    std::size_t end = std::min(is_quoted ? text_.find('"', at_ + 1) : text_.find_first_of(blanks, at_), text_.size());
    if (is_quoted && end < text_.size()) ++end;
    // Some writers leave out the space before a semicolon.
    if (end - at_ > 1 && text_[end - 1] == ';') --end;
    next_ = text_.substr(at_, end - at_);
    at_ = end;
}

bool Tokens::is(std::string_view keyword) const { return is_keyword(next_, keyword); }

std::string_view Tokens::take() {
    if (at_end()) source_.fail("the file is cut off");
    const std::string_view word = next_;
    source_.line = line_;
    line_ += std::ranges::count(word, '\n');
    advance();
    return word;
}

bool Tokens::take(std::string_view keyword) {
    if (!is(keyword)) return false;
    take();
    return true;
}

void Tokens::expect(std::string_view keyword) {
    if (const std::string_view word = take(); !is_keyword(word, keyword))
        source_.fail(fmt::format("expected '{}', found {}", keyword, in_quotes(word)));
}

double Tokens::number() {
    const std::string_view word = take();
    if (!number_in(word)) source_.fail("expected a number, found " + in_quotes(word));
    return *number_in(word);
}

void Tokens::skip_statement() {
    while (take() != ";") continue;
}

void Tokens::skip_to_end(std::string_view name) {
    while (!is_keyword(take(), "end") || !take(in_lower_case(name))) continue;
}

}  // namespace weft::package

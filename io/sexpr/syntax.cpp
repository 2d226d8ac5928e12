#include "io/sexpr/syntax.h"

#include <fmt/core.h>

#include <algorithm>

#include "io/error.h"
#include "io/text/encoding.h"

namespace weft::pcb::specctra {
namespace {

/// Real files nest less than ten deep.
constexpr int most_depth = 64;
/// Lists and words together. A KiCad board of 100 MB has about 12 million.
constexpr std::size_t most_items = 50'000'000;
/// Bounds the search for a closing quote.
constexpr std::size_t longest_quoted = 4096;
/// How much of a file may precede its first keyword, or its choice of quote.
constexpr std::size_t longest_header = 65536;
constexpr auto nowhere = std::string_view::npos;

bool ends_line(char c) { return c == '\n' || c == '\r'; }

std::string_view without_mark(std::string_view text) {
    while (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
    return text;
}

std::string unescaped(std::string_view text) {
    constexpr std::string_view codes = "\"\\nrt";
    constexpr std::string_view meanings = "\"\\\n\r\t";
    std::string plain;
    for (std::size_t k = 0; k < text.size(); ++k) {
        const std::size_t code = text[k] == '\\' && k + 1 < text.size() ? codes.find(text[k + 1]) : nowhere;
        plain += code == nowhere ? text[k] : meanings[code];
        if (code != nowhere) ++k;
    }
    return plain;
}

class Parser {
public:
    Parser(std::string_view text, std::string_view name, char quote, std::deque<std::string>& rewritten,
           bool has_escapes = false)
        : text_(without_mark(text)),
          mark_size_(text.size() - text_.size()),
          name_(name),
          quote_(quote),
          has_escapes_(has_escapes),
          rewritten_(rewritten) {}

    Node file() {
        refuse_too_many_items();
        skip_space(true);
        if (!next_is('(')) fail("expected '('");
        Node root = list(1);
        const std::size_t closed_on = line_;
        skip_space(true);
        if (at_ != text_.size())
            fail(fmt::format("unbalanced parentheses: text follows the ')' on line {} that ends the file's list",
                             closed_on));
        return root;
    }

    std::string opening_keyword() {
        skip_space(true);
        return next_is('(') ? keyword() : "";
    }

private:
    [[noreturn]] void fail(std::string_view cause) const { throw InputError(name_, line_, cause); }
    bool next_is(char c) const { return at_ < text_.size() && text_[at_] == c; }

    /// Counts before the tree is built, as that can be fifty times the size of the text. A keyword is one with its
    /// list.
    void refuse_too_many_items() const {
        if (text_.size() <= most_items) return;
        std::size_t items = 0;
        for (std::size_t k = 1; k < text_.size(); ++k) {
            const char before = text_[k - 1];
            if (text_[k] != '(' && (ends_word(text_[k]) || !ends_word(before) || before == '(')) continue;
            if (++items > most_items)
                throw InputError(name_, line_at(text_, k), fmt::format("more than {} lists and words", most_items));
        }
    }

    void skip_space(bool with_comments) {
        bool starts_line = at_ == 0;
        while (at_ < text_.size()) {
            const char c = text_[at_];
            if (c == '#' && starts_line && with_comments) {
                at_ = std::min(text_.find_first_of("\r\n", at_), text_.size());
                continue;
            }
            if (!is_space(c)) return;
            ++at_;
            starts_line |= ends_line(c);
            if (ends_line(c) && at_ < text_.size() && !(c == '\r' && next_is('\n'))) ++line_;
        }
    }

    std::string keyword() {
        ++at_;
        skip_space(true);
        const std::size_t start = at_;
        while (at_ < text_.size() && !ends_word(text_[at_])) ++at_;
        return lower_case(text_.substr(start, at_ - start));
    }

    Node list(int depth) {
        if (depth > most_depth) fail(fmt::format("lists are nested more than {} deep", most_depth));
        Node node;
        node.line = line_;
        node.tag = keyword();
        // It would make the keyword an unknown one, which is passed over.
        if (has_no_break_space(node.tag)) fail("a no-break space stands where a plain one must");
        const bool has_pins = node.is("pins", "order", "fromto");
        // A wrapped list of names may have one such as #RESET at the start of a line.
        const bool has_names = has_pins || node.is("class");
        if (node.is("string_quote")) {
            skip_space(false);
            if (next_is(quote_)) ++at_;
        }
        for (skip_space(!has_names); !next_is(')'); skip_space(!has_names || !node.children.empty())) {
            if (at_ == text_.size())
                fail(fmt::format("the file is cut off or unbalanced: {} of line {} is never closed",
                                 in_quotes("(" + node.tag), node.line));
            if (next_is('('))
                node.children.push_back(list(depth + 1));
            else
                node.words.push_back(has_escapes_ ? escaped_word() : word(has_pins));
        }
        node.end = mark_size_ + at_++;
        return node;
    }

    /// There are no escapes, so a quote within a name is told from the closing one by what follows it.
    std::size_t closing_quote(bool is_pin) const {
        const std::size_t end = std::min(text_.size(), at_ + longest_quoted);
        for (std::size_t k = at_ + 1; k < end && !ends_line(text_[k]); ++k)
            if (text_[k] == quote_ &&
                (k + 1 == text_.size() || ends_word(text_[k + 1]) || (is_pin && text_[k + 1] == '-')))
                return k;
        return nowhere;
    }

    /// A pin's reference may have either half in quotes: "U 1"-2, U1-"D-".
    Word word(bool is_pin) {
        const std::size_t start = at_;
        std::string unquoted;
        std::size_t copied = start;
        while (at_ < text_.size() && !ends_word(text_[at_])) {
            const bool opens = next_is(quote_) && (at_ == start || (is_pin && text_[at_ - 1] == '-'));
            const std::size_t close = opens ? closing_quote(is_pin) : nowhere;
            if (close == nowhere) {
                ++at_;
                continue;
            }
            unquoted.append(text_.substr(copied, at_ - copied)).append(text_.substr(at_ + 1, close - at_ - 1));
            copied = at_ = close + 1;
        }
        const std::string_view spelling = text_.substr(start, at_ - start);
        if (copied == start) return {spelling, spelling};
        unquoted.append(text_.substr(copied, at_ - copied));
        return {rewritten_.emplace_back(std::move(unquoted)), spelling};
    }

    Word escaped_word() {
        const std::size_t start = at_;
        if (!next_is(quote_)) {
            while (at_ < text_.size() && !ends_word(text_[at_])) ++at_;
            return {text_.substr(start, at_ - start), text_.substr(start, at_ - start)};
        }
        for (++at_; !next_is(quote_); ++at_) {
            if (next_is('\\')) ++at_;
            if (at_ >= text_.size()) fail("the file is cut off within a string");
            if (next_is('\n')) fail("a string is not closed on its line");
        }
        const std::string_view spelling = text_.substr(start, ++at_ - start);
        const std::string_view inner = spelling.substr(1, spelling.size() - 2);
        return {inner.find('\\') == nowhere ? inner : rewritten_.emplace_back(unescaped(inner)), spelling};
    }

    std::string_view text_;
    std::size_t mark_size_;
    std::string_view name_;
    char quote_;
    bool has_escapes_;
    std::deque<std::string>& rewritten_;
    std::size_t at_ = 0;
    std::size_t line_ = 1;
};

}  // namespace

bool has_no_break_space(std::string_view text) {
    // After any other byte beyond ASCII, it is a part of another character.
    for (std::size_t at = text.find('\xa0'); at != nowhere; at = text.find('\xa0', at + 1))
        if (at == 0 || text[at - 1] == '\xc2' || static_cast<unsigned char>(text[at - 1]) < 0x80) return true;
    return false;
}

std::string opening_keyword(std::string_view bytes) {
    // Without its zeros and its mark, ASCII in a wide encoding is plain ASCII.
    std::string start(bytes.substr(0, longest_header));
    std::erase_if(start, [](char c) { return c == '\0' || c == '\xff' || c == '\xfe'; });
    std::deque<std::string> unused;
    return Parser(start, "", '"', unused).opening_keyword();
}

std::optional<char> declared_quote(std::string_view text) {
    constexpr std::string_view keyword = "string_quote";
    constexpr std::string_view spaces = " \t\r\n";
    const std::string header = lower_case(text.substr(0, longest_header));
    for (std::size_t at = header.find(keyword); at != nowhere; at = header.find(keyword, at + 1)) {
        const std::size_t before = at == 0 ? nowhere : header.find_last_not_of(spaces, at - 1);
        const std::size_t after = header.find_first_not_of(spaces, at + keyword.size());
        if (before != nowhere && header[before] == '(' && after != nowhere && !ends_word(text[after]))
            return text[after];
    }
    return std::nullopt;
}

Node parse_list(std::string_view text, std::string_view file_name, char quote, std::deque<std::string>& rewritten) {
    return Parser(text, file_name, quote, rewritten).file();
}

Node parse_escaped_list(std::string_view text, std::string_view file_name, std::deque<std::string>& rewritten) {
    return Parser(text, file_name, '"', rewritten, true).file();
}

}  // namespace weft::pcb::specctra

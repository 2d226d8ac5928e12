#pragma once

#include "io/package/pins/pin_list.h"

namespace weft::package {

/// The words of a LEF or DEF file. All faults are thrown as an InputError.
class Tokens {
public:
    /// The text outlives this.
    Tokens(std::string_view text, std::string file) : text_(text), source_{std::move(file), 1} { advance(); }

    bool at_end() const { return next_.empty(); }
    /// Whether the next word is this one, which is given in lower case.
    bool is(std::string_view keyword) const;
    std::string_view peek() const { return next_; }
    std::string_view take();
    bool take(std::string_view keyword);
    void expect(std::string_view keyword);
    double number();
    Nanometres length(double unit) { return source_.length(number(), unit); }

    /// Up to and including the next semicolon.
    void skip_statement();
    /// Up to and including END and this name.
    void skip_to_end(std::string_view name);

    /// Of the word that was taken last.
    const Source& source() const { return source_; }
    /// Where the next word starts.
    std::size_t offset() const { return at_end() ? text_.size() : next_.data() - text_.data(); }

private:
    void advance();

    std::string_view text_;
    Source source_;
    std::string_view next_;
    std::size_t at_ = 0;
    std::size_t line_ = 1;
};

}  // namespace weft::package

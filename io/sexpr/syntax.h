#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>

#include "io/sexpr/source.h"

namespace weft::pcb::specctra {

inline bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
inline bool ends_word(char c) { return is_space(c) || c == '(' || c == ')'; }

/// In UTF-8 or in Windows-1252.
bool has_no_break_space(std::string_view text);

/// A text in a wide encoding as UTF-8. No other is recoded, as names must go back to the CAD tool byte for byte.
std::optional<std::string> narrowed(std::string_view bytes, std::string_view file_name);

/// The character of `(string_quote …)`, which also governs the words before it.
std::optional<char> declared_quote(std::string_view text);

/// Reads a text that is one list. Words point into it, or into `rewritten`.
Node parse_list(std::string_view text, std::string_view file_name, char quote, std::deque<std::string>& rewritten);
/// The same for KiCad's syntax, in which a string may hold backslash escapes.
Node parse_escaped_list(std::string_view text, std::string_view file_name, std::deque<std::string>& rewritten);

}  // namespace weft::pcb::specctra

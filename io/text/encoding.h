#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace weft {

/// Turns a file as an editor saved it into UTF-8 with ASCII white space, on the same lines; nothing if it is that
/// already. Reads UTF-16 and UTF-32 of either byte order, and takes a byte that is not UTF-8 for Windows-1252. Throws
/// InputError for a file that is not text.
std::optional<std::string> recode_as_plain_text(std::string_view bytes, std::string_view file_name);

/// Whether the bytes are UTF-8 with no white space or control character, so that they would be read back as one word.
bool is_plain_word(std::string_view bytes);

/// The same bytes, but with '?' for each control code that is no tab or line end, so that they can be read as text.
std::string without_control_codes(std::string_view bytes);

/// Printable ASCII in which every other character, the backslash and those in `reserved` stand as \uXXXX or \UXXXXXXXX.
std::string escaped_to_ascii(std::string_view text, std::string_view reserved);

/// The line, counted from 1, of the byte at `offset`. Lines end in LF, CRLF or CR.
std::size_t line_at(std::string_view text, std::size_t offset);

}  // namespace weft

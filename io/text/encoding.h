#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace weft {

/// Turns a file as an editor saved it into UTF-8 with ASCII white space, on the same lines; nothing if it is that
/// already. The file is UTF-8, or what its byte-order mark says. Throws InputError for one that is not such text.
std::optional<std::string> recode_as_plain_text(std::string_view bytes, std::string_view file_name);

/// Whether the bytes are UTF-8 with no white space or control character, so that they would be read back as one word.
bool is_plain_word(std::string_view bytes);

/// The names of files and in Specctra designs are kept as bytes. Where they are shown, one that is not UTF-8 stands for
/// its letter in Windows-1252.
std::string in_utf8(std::string_view name);
/// The same, with '?' for each control code that is no tab or line end.
std::string printable(std::string_view name);

/// `printable`, and safe within an element or an attribute of XML or HTML.
std::string as_xml_text(std::string_view name);

/// Printable ASCII in which every other character, the backslash and those in `reserved` stand as \uXXXX or \UXXXXXXXX.
std::string escaped_to_ascii(std::string_view name, std::string_view reserved);

/// The line, counted from 1, of the byte at `offset`. Lines end in LF, CRLF or CR.
std::size_t line_at(std::string_view text, std::size_t offset);

}  // namespace weft

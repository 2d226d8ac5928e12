#include "io/text/encoding.h"

#include <fmt/core.h>
#include <unicode/uchar.h>
#include <unicode/ucnv.h>
#include <unicode/unistr.h>

#include <array>

#include "io/error.h"

namespace weft {
namespace {

constexpr UChar32 dos_end_of_file = 0x1A;
/// What ICU makes of a broken wide character.
constexpr UChar32 replacement = 0xFFFD;

bool is_ascii_space(UChar32 c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
bool is_wide_space(UChar32 c) { return !is_ascii_space(c) && u_isUWhiteSpace(c) != 0; }
bool is_control_code(UChar32 c) { return u_charType(c) == U_CONTROL_CHAR || c == 0xFFFE || c == 0xFFFF; }
bool is_invisible(UChar32 c) { return c == 0xFEFF || c == 0x200B || c == 0x2060; }

/// Nearly every file passes this, so it has no branch and compiles to vector code.
bool is_plain_ascii(std::string_view bytes) {
    unsigned char strange = 0;
    for (const char byte : bytes) {
        const bool printable = static_cast<unsigned char>(byte - ' ') <= '~' - ' ';
        const bool space = static_cast<unsigned char>(byte - '\t') <= '\r' - '\t';
        strange |= static_cast<unsigned char>(printable == space);  // no byte is both
    }
    return strange == 0;
}

/// Negative, and nothing is taken, if the front is not UTF-8.
UChar32 take_letter(std::string_view& bytes) {
    std::size_t length = 0;
    UChar32 c = 0;
    U8_NEXT(bytes.data(), length, bytes.size(), c);
    if (c >= 0) bytes.remove_prefix(length);
    return c;
}

UChar32 take_letter_of_name(std::string_view& bytes) {
    if (const UChar32 c = take_letter(bytes); c >= 0) return c;
    const UChar32 c = icu::UnicodeString(bytes.data(), 1, "windows-1252").char32At(0);
    bytes.remove_prefix(1);
    return c;
}

void append_letter(std::string& text, UChar32 c) {
    std::array<char, U8_MAX_LENGTH> bytes{};
    std::size_t length = 0;
    U8_APPEND_UNSAFE(bytes, length, c);
    text.append(bytes.data(), length);
}

}  // namespace

std::optional<std::string> recode_as_plain_text(std::string_view bytes, std::string_view file_name) {
    if (is_plain_ascii(bytes)) return std::nullopt;

    UErrorCode status = U_ZERO_ERROR;
    const auto size = static_cast<std::int32_t>(bytes.size());
    const char* const marked = ucnv_detectUnicodeSignature(bytes.data(), size, nullptr, &status);
    const bool is_wide = marked != nullptr && std::string_view(marked) != "UTF-8";
    std::string narrow;
    if (is_wide) bytes = icu::UnicodeString(bytes.data(), size, marked).toUTF8String(narrow);

    std::string text;
    text.reserve(bytes.size());
    const auto refusal = [&](std::string_view cause) {
        return InputError(file_name, line_at(text, text.size()), cause);
    };
    while (!bytes.empty()) {
        const UChar32 c = take_letter(bytes);
        if (c < 0) throw refusal("this is not UTF-8 text; save the file as UTF-8");
        if (is_wide && c == replacement) throw refusal(fmt::format("broken {} text; is the file cut off?", marked));
        if (is_invisible(c) || (c == dos_end_of_file && bytes.empty())) continue;
        if (is_control_code(c) && u_isUWhiteSpace(c) == 0)
            throw refusal(fmt::format("not a text file: it holds the control code 0x{:02X}{}", c,
                                      c == 0 && !is_wide ? "; if it is UTF-16, save it as UTF-8" : ""));
        append_letter(text, is_wide_space(c) ? ' ' : c);
    }
    return text;
}

bool is_plain_word(std::string_view bytes) {
    if (bytes.empty()) return false;
    while (!bytes.empty())
        if (const UChar32 c = take_letter(bytes);
            c < 0 || is_control_code(c) || u_isUWhiteSpace(c) != 0 || is_invisible(c))
            return false;
    return true;
}

std::string in_utf8(std::string_view name) {
    std::string text;
    while (!name.empty()) append_letter(text, take_letter_of_name(name));
    return text;
}

std::string printable(std::string_view name) {
    std::string text;
    while (!name.empty()) {
        const UChar32 c = take_letter_of_name(name);
        append_letter(text, !is_control_code(c) || c == '\t' || c == '\r' || c == '\n' ? c : '?');
    }
    return text;
}

std::string as_xml_text(std::string_view name) {
    std::string safe;
    for (const char c : printable(name))
        safe += c == '<' || c == '>' || c == '&' || c == '"' ? fmt::format("&#{};", int{c}) : std::string{c};
    return safe;
}

std::string escaped_to_ascii(std::string_view name, std::string_view reserved) {
    std::string ascii;
    while (!name.empty()) {
        const UChar32 c = take_letter_of_name(name);
        if (c >= ' ' && c <= '~' && c != '\\' && reserved.find(static_cast<char>(c)) == std::string_view::npos)
            ascii += static_cast<char>(c);
        else
            ascii += c <= 0xFFFF ? fmt::format("\\u{:04X}", c) : fmt::format("\\U{:08X}", c);
    }
    return ascii;
}

std::size_t line_at(std::string_view text, std::size_t offset) {
    std::size_t line = 1;
    char before = 0;
    for (const char c : text.substr(0, offset)) {
        if (c == '\r' || (c == '\n' && before != '\r')) ++line;
        before = c;
    }
    return line;
}

}  // namespace weft

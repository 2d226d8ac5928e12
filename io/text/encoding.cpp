#include "io/text/encoding.h"

#include <fmt/core.h>

#include <array>
#include <bit>

#include "io/error.h"

namespace weft {
namespace {

constexpr char32_t byte_order_mark = 0xFEFF;
constexpr char32_t dos_end_of_file = 0x1A;

bool is_character(char32_t c) { return c <= 0x10FFFF && (c < 0xD800 || c > 0xDFFF); }
bool is_ascii_space(char32_t c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
bool is_control(char32_t c) { return c < ' ' || (c >= 0x7F && c < 0xA0) || c == 0xFFFE || c == 0xFFFF; }
bool is_invisible(char32_t c) { return c == byte_order_mark || c == 0x200B || c == 0x2060; }

/// Unicode's White_Space property, beyond ASCII.
bool is_wide_space(char32_t c) {
    return c == 0x85 || c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200A) || c == 0x2028 || c == 0x2029 ||
           c == 0x202F || c == 0x205F || c == 0x3000;
}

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

/// Takes one UTF-8 character from the front, if one is there.
std::optional<char32_t> take_utf8(std::string_view& bytes) {
    constexpr std::array<char32_t, 5> least_of_length{0, 0, 0x80, 0x800, 0x10000};
    const auto lead = static_cast<unsigned char>(bytes.front());
    const auto ones = static_cast<std::size_t>(std::countl_one(lead));
    if (ones == 1 || ones > 4 || ones > bytes.size()) return std::nullopt;
    char32_t c = lead & (0x7FU >> ones);
    for (std::size_t k = 1; k < ones; ++k) {
        const auto next = static_cast<unsigned char>(bytes[k]);
        if ((next & 0xC0U) != 0x80U) return std::nullopt;
        c = c << 6U | (next & 0x3FU);
    }
    if (c < least_of_length[ones] || !is_character(c)) return std::nullopt;
    bytes.remove_prefix(ones == 0 ? 1 : ones);
    return c;
}

char32_t take_windows_1252(std::string_view& bytes) {
    // The code page differs from Latin-1 only from 0x80 to 0x9F.
    constexpr std::u16string_view differing = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
    static_assert(differing.size() == 32);
    const auto byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    return byte >= 0x80 && byte < 0xA0 ? differing[byte - 0x80U] : byte;
}

void append_utf8(std::string& text, char32_t c) {
    const unsigned following = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
    constexpr std::array<unsigned, 4> lead{0x00, 0xC0, 0xE0, 0xF0};
    text += static_cast<char>(lead[following] | c >> (6 * following));
    for (unsigned k = following; k > 0; --k) text += static_cast<char>(0x80U | (c >> (6 * (k - 1)) & 0x3FU));
}

struct Encoding {
    std::size_t unit_bytes = 1;
    bool big_endian = false;

    std::optional<char32_t> take_unit(std::string_view& bytes) const {
        if (bytes.size() < unit_bytes) return std::nullopt;
        char32_t unit = 0;
        for (std::size_t k = 0; k < unit_bytes; ++k)
            unit = unit << 8U | static_cast<unsigned char>(bytes[big_endian ? k : unit_bytes - 1 - k]);
        bytes.remove_prefix(unit_bytes);
        return unit;
    }

    std::optional<char32_t> take_character(std::string_view& bytes) const {
        if (unit_bytes == 1) {
            const auto c = take_utf8(bytes);
            return c ? *c : take_windows_1252(bytes);
        }
        const auto unit = take_unit(bytes);
        if (!unit || is_character(*unit)) return unit;
        const auto low = take_unit(bytes);
        if (*unit > 0xDBFF || !low || *low < 0xDC00 || *low > 0xDFFF) return std::nullopt;
        return 0x10000 + ((*unit - 0xD800) << 10U) + (*low - 0xDC00);
    }
};

/// Our formats start with an ASCII character, which gives a wide encoding away even without a byte-order mark.
Encoding detect_encoding(std::string_view bytes) {
    for (const Encoding wide : {Encoding{4, false}, Encoding{4, true}, Encoding{2, false}, Encoding{2, true}}) {
        std::string_view rest = bytes;
        const char32_t first = wide.take_unit(rest).value_or(0);
        if (first == byte_order_mark || is_ascii_space(first) || (first > ' ' && first <= '~')) return wide;
    }
    return {};
}

}  // namespace

std::optional<std::string> recode_as_plain_text(std::string_view bytes, std::string_view file_name) {
    if (is_plain_ascii(bytes)) return std::nullopt;
    const Encoding encoding = detect_encoding(bytes);
    std::string text;
    text.reserve(bytes.size() / encoding.unit_bytes);
    const auto refusal = [&](std::string_view cause) {
        return InputError(file_name, line_at(text, text.size()), cause);
    };
    while (!bytes.empty()) {
        const auto c = encoding.take_character(bytes);
        if (!c) throw refusal(fmt::format("broken UTF-{} text; is the file cut off?", 8 * encoding.unit_bytes));
        if (is_invisible(*c) || (*c == dos_end_of_file && bytes.empty())) continue;
        if (is_wide_space(*c))
            text += ' ';
        else if (is_control(*c) && !is_ascii_space(*c))
            throw refusal(fmt::format("not a text file: it holds the control code 0x{:02X}", unsigned{*c}));
        else
            append_utf8(text, *c);
    }
    return text;
}

bool is_plain_word(std::string_view bytes) {
    if (bytes.empty()) return false;
    while (!bytes.empty()) {
        const auto c = take_utf8(bytes);
        if (!c || *c == ' ' || is_control(*c) || is_wide_space(*c) || is_invisible(*c)) return false;
    }
    return true;
}

std::string without_control_codes(std::string_view bytes) {
    std::string text;
    while (!bytes.empty()) {
        const std::string_view before = bytes;
        const char32_t c = Encoding{}.take_character(bytes).value_or(0);
        const bool is_kept = !is_control(c) || c == '\t' || c == '\r' || c == '\n';
        text += is_kept ? before.substr(0, before.size() - bytes.size()) : "?";
    }
    return text;
}

std::string escaped_to_ascii(std::string_view text, std::string_view reserved) {
    std::string ascii;
    while (!text.empty()) {
        const std::uint32_t c = Encoding{}.take_character(text).value_or('?');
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

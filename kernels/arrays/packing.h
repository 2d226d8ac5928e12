#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

/// Whole numbers as bytes: seven bits in each, so that those near 0 take one.
namespace weft {

inline void pack(std::string& bytes, std::int64_t number) {
    auto rest = static_cast<std::uint64_t>(number) << 1U ^ (number < 0 ? ~std::uint64_t{0} : 0);
    for (; rest >= 0x80; rest >>= 7U) bytes += static_cast<char>(rest | 0x80U);
    bytes += static_cast<char>(rest);
}

inline void pack_text(std::string& bytes, std::string_view text) {
    pack(bytes, static_cast<std::int64_t>(text.size()));
    bytes += text;
}

/// The bytes are not what the reader expects.
class BadPacking : public std::runtime_error {
public:
    BadPacking() : std::runtime_error("it is damaged") {}
};

class Unpacker {
public:
    explicit Unpacker(std::string_view bytes) : rest_(bytes) {}

    std::string_view rest() const { return rest_; }

    std::int64_t next() {
        std::uint64_t bits = 0;
        for (unsigned shift = 0; shift < 64 && !rest_.empty(); shift += 7) {
            const auto byte = static_cast<std::uint8_t>(rest_.front());
            rest_.remove_prefix(1);
            bits |= std::uint64_t{byte & 0x7fU} << shift;
            if (byte < 0x80) return static_cast<std::int64_t>(bits >> 1U ^ (0 - (bits & 1U)));
        }
        throw BadPacking();
    }

    /// A number from 0 up to `bound`, which was packed less `base`.
    template <class Number = std::uint32_t>
    Number below(std::uint64_t bound, std::int64_t base = 0) {
        const std::uint64_t number = static_cast<std::uint64_t>(next()) + static_cast<std::uint64_t>(base);
        if (number >= bound) throw BadPacking();
        return static_cast<Number>(number);
    }
    /// Of things that follow, and take a byte or more each.
    std::size_t count() { return below<std::size_t>(rest_.size()); }
    std::string_view text() {
        const std::size_t size = count();
        const std::string_view own = rest_.substr(0, size);
        rest_.remove_prefix(own.size());
        return own;
    }

private:
    std::string_view rest_;
};

}  // namespace weft

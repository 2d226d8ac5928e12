#include "batch/plan/checksum.h"

#include <cstdint>
#include <fstream>

#include "io/files.h"
#include "io/text/hash.h"

namespace weft::batch {
namespace {

std::string in_letters(std::uint64_t sum) {
    std::string letters(16, 'a');
    for (char& letter : letters) {
        letter = static_cast<char>('a' + (sum & 15U));
        sum >>= 4U;
    }
    return letters;
}

}  // namespace

std::string checksum_of_text(std::string_view text) { return in_letters(hash_of(text)); }

std::string checksum_of_files(const std::vector<std::filesystem::path>& files) {
    std::uint64_t sum = 0;
    std::string block(std::size_t{1} << 16U, '\0');
    for (const std::filesystem::path& path : files) {
        std::error_code error;
        sum = hash_of("file", sum);
        if (std::filesystem::file_size(path, error) > 2 * most_file_bytes) continue;  // also where it is no file
        for (std::ifstream file(path, std::ios::binary); file;) {
            file.read(block.data(), std::ssize(block));
            sum = hash_of({block.data(), static_cast<std::size_t>(file.gcount())}, sum);
        }
    }
    return in_letters(sum);
}

}  // namespace weft::batch

#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>

#include "kernels/arrays/packing.h"

namespace weft {

/// What the searches of a run have found, batch after batch. All else that the router does follows from these and
/// takes little time, so a run that reads them back comes quickly to the very state in which an earlier one ended,
/// in whatever stage or round that was.
class SearchLog {
public:
    /// Later searches are not kept, and would be made again.
    static constexpr std::size_t most_bytes = std::size_t{128} << 20U;

    explicit SearchLog(std::string bytes = {}) : bytes_(std::move(bytes)) {}

    const std::string& bytes() const { return bytes_; }
    bool has_more() const { return !is_closed_ && next_ < bytes_.size(); }
    /// A run that is stopping goes other ways than one that is not, and those must not be kept.
    void close() { is_closed_ = true; }

    /// Calls `read(unpacker)` for the next batch and returns true, if that is the one that `mark` stands for. If it is
    /// another, the rest of the log is dropped.
    bool recall(std::int64_t mark, const auto& read) {
        if (!has_more()) return false;
        try {
            Unpacker unpacker(std::string_view(bytes_).substr(next_));
            if (unpacker.next() != mark) throw BadPacking();
            read(unpacker);
            next_ = bytes_.size() - unpacker.rest().size();
            return true;
        } catch (const BadPacking&) {
            bytes_.resize(next_);
            return false;
        }
    }

    /// The same for a run of batches with one mark, as many as there are.
    void recall_all(std::int64_t mark, const auto& read) {
        std::string own;
        pack(own, mark);
        while (recall(mark, read) && std::string_view(bytes_).substr(next_).starts_with(own)) {
        }
    }

    /// Calls `write(bytes)` to append a batch that could not be recalled.
    void note(std::int64_t mark, const auto& write) {
        if (is_closed_ || bytes_.size() >= most_bytes) return;
        pack(bytes_, mark);
        write(bytes_);
        next_ = bytes_.size();
    }

private:
    std::string bytes_;
    std::size_t next_ = 0;
    bool is_closed_ = false;
};

}  // namespace weft

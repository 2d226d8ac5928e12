#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace weft {

/// Priority queue for small keys that stay near the last one popped, so that a bucket per key makes push and pop
/// constant time. Keys may fall. Among equal keys the newest item comes first, which drives a search on to its goal.
template <class Item>
class BucketQueue {
public:
    void clear() {
        if (size_ > 0) std::fill(heads_.begin() + lowest_, heads_.begin() + highest_ + 1, none);
        entries_.clear();
        spare_ = none;
        size_ = 0;
        lowest_ = std::numeric_limits<int>::max();
        highest_ = 0;
    }

    /// `key` is not negative.
    void push(int key, const Item& item) {
        if (static_cast<std::size_t>(key) >= heads_.size()) heads_.resize(2 * static_cast<std::size_t>(key) + 1, none);
        if (spare_ == none) {
            spare_ = static_cast<std::uint32_t>(entries_.size());
            entries_.emplace_back();
        }
        const std::uint32_t slot = spare_;
        spare_ = entries_[slot].next;
        entries_[slot] = {item, heads_[key]};
        heads_[key] = slot;
        lowest_ = std::min(lowest_, key);
        highest_ = std::max(highest_, key);
        ++size_;
    }

    Item pop() {
        while (heads_[lowest_] == none) ++lowest_;
        const std::uint32_t slot = heads_[lowest_];
        heads_[lowest_] = entries_[slot].next;
        entries_[slot].next = spare_;
        spare_ = slot;
        --size_;
        return entries_[slot].item;
    }

    /// Of the item that was just popped.
    int last_key() const { return lowest_; }
    bool empty() const { return size_ == 0; }

private:
    static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

    struct Entry {
        Item item{};
        std::uint32_t next = none;
    };

    std::vector<std::uint32_t> heads_;
    std::vector<Entry> entries_;
    std::uint32_t spare_ = none;
    std::size_t size_ = 0;
    int lowest_ = std::numeric_limits<int>::max();
    int highest_ = 0;
};

}  // namespace weft

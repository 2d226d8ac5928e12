#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>

namespace weft {

/// Unwritten memory. A large block asks for huge pages: faults on small ones can cost more than filling them.
class RawBlock {
public:
    RawBlock() = default;
    explicit RawBlock(std::size_t bytes);

    void* data() const { return data_.get(); }

private:
    struct Release {
        std::size_t alignment;
        void operator()(void* data) const;
    };
    std::unique_ptr<void, Release> data_{nullptr, Release{0}};
};

/// An array that starts unwritten, so that the threads that fill it also share the cost of its first touch.
template <class Item>
class RawArray {
    static_assert(std::is_trivial_v<Item> && alignof(Item) <= alignof(std::max_align_t));

public:
    RawArray() = default;
    explicit RawArray(std::size_t size) : block_(size * sizeof(Item)) {}

    Item& operator[](std::size_t index) { return items()[index]; }
    const Item& operator[](std::size_t index) const { return items()[index]; }
    std::span<Item> slice(std::size_t begin, std::size_t end) { return {items() + begin, end - begin}; }

private:
    Item* items() const { return static_cast<Item*>(block_.data()); }

    RawBlock block_;
};

}  // namespace weft

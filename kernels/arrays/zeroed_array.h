#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <type_traits>

namespace weft {

/// Zeroed memory whose pages cost nothing until they are written, so that a sparse use of a huge block is cheap.
class ZeroedBlock {
public:
    ZeroedBlock() = default;
    /// Throws std::bad_alloc.
    explicit ZeroedBlock(std::size_t bytes);

    void* data() const { return data_.get(); }

private:
    struct Release {
        std::size_t bytes;
        void operator()(void* data) const;
    };
    std::unique_ptr<void, Release> data_{nullptr, Release{0}};
};

template <class Item>
requires std::is_trivial_v<Item>
class ZeroedArray {
public:
    ZeroedArray() = default;
    explicit ZeroedArray(std::size_t size) : block_(size * sizeof(std::array<Item, 1>)), size_(size) {}

    std::size_t size() const { return size_; }
    Item* data() { return static_cast<Item*>(block_.data()); }
    const Item* data() const { return static_cast<const Item*>(block_.data()); }
    Item& operator[](std::size_t at) { return data()[at]; }
    const Item& operator[](std::size_t at) const { return data()[at]; }

private:
    ZeroedBlock block_;
    std::size_t size_ = 0;
};

}  // namespace weft

#pragma once

#include <mutex>
#include <optional>

namespace weft::view {

/// A value that the first of any threads to ask for it makes.
template <class Value>
class Lazy {
public:
    const Value& get(const auto& make) const {
        const std::lock_guard lock(mutex_);
        return value_ ? *value_ : value_.emplace(make());
    }

private:
    mutable std::mutex mutex_;
    mutable std::optional<Value> value_;
};

}  // namespace weft::view

#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <utility>

#include "geom/polygons.h"
#include "geom/region.h"

namespace weft::pcb {

/// Where the pen that draws a pour may be, in one strip of it and a margin round that.
struct PourStrip {
    Box box;
    Polygons shape;
    Polygons room;  ///< by the edge and other copper
    Polygons centres;
    std::optional<Region> reached;  ///< by spokes
};

/// Results by a hash of all that they depend on. Any threads may use it at once.
template <class Value>
class Memo {
public:
    std::shared_ptr<const Value> recall(std::uint64_t key, const auto& work) {
        {
            const std::lock_guard lock(mutex_);
            if (const auto found = recent_.find(key); found != recent_.end()) return found->second;
            if (auto found = older_.extract(key)) return recent_.insert(std::move(found)).position->second;
        }
        auto value = std::make_shared<const Value>(work());
        const std::lock_guard lock(mutex_);
        if (recent_.size() >= generation) older_ = std::exchange(recent_, {});
        return recent_[key] = std::move(value);
    }

private:
    /// Enough for the strips of the largest boards, at some hundred megabytes.
    static constexpr std::size_t generation = 1500;

    std::mutex mutex_;
    std::unordered_map<std::uint64_t, std::shared_ptr<const Value>> recent_, older_;
};

/// With it, a board that has changed in one place is filled again only there.
struct FillMemo {
    Memo<PourStrip> strips;
    Memo<std::vector<Figure>> copper;
};

}  // namespace weft::pcb

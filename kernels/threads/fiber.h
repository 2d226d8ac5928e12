#pragma once

#include <functional>
#include <memory>

namespace weft {

/// Runs one piece of work at a time on a stack of its own, so that the work can pause and go on later on any thread.
class Fiber {
public:
    Fiber();
    /// Work that has paused is unwound.
    ~Fiber();
    Fiber(const Fiber&) = delete;
    Fiber& operator=(const Fiber&) = delete;

    /// Each runs the work until it pauses or ends, and returns whether it has ended. They throw what it throws.
    bool start(std::function<void()> work);
    bool resume();
    /// For the work to call.
    void pause();

private:
    struct Stacks;
    std::unique_ptr<Stacks> stacks_;
};

}  // namespace weft

#include "kernels/threads/fiber.h"

#include <boost/context/fiber.hpp>
#include <boost/context/protected_fixedsize_stack.hpp>
#include <exception>
#include <utility>

#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#endif

namespace weft {
namespace {

/// Only what is used of it takes memory.
constexpr std::size_t stack_bytes = std::size_t{1} << 20U;

/// The thread sanitizer must hear of each change of stacks.
#ifdef __SANITIZE_THREAD__
struct Shadow {
    ~Shadow() { __tsan_destroy_fiber(own); }
    void enter() {
        outer = __tsan_get_current_fiber();
        __tsan_switch_to_fiber(own, 0);
    }
    void leave() const { __tsan_switch_to_fiber(outer, 0); }

    void* own = __tsan_create_fiber(0);
    void* outer = nullptr;
};
#else
struct Shadow {
    void enter() const {}
    void leave() const {}
};
#endif

}  // namespace

struct Fiber::Stacks {
    void enter() {
        shadow.enter();
        own = std::move(own).resume();
        shadow.leave();
    }

    std::function<void()> work;
    std::exception_ptr failure;
    Shadow shadow;
    boost::context::fiber caller;
    boost::context::fiber own;
};

Fiber::Fiber() : stacks_(std::make_unique<Stacks>()) {
    const auto serve = [this, &stacks = *stacks_](boost::context::fiber&& caller) -> boost::context::fiber {
        for (stacks.caller = std::move(caller); stacks.work; pause()) {
            try {
                stacks.work();
            } catch (const std::exception&) {
                stacks.failure = std::current_exception();
            }
            stacks.work = nullptr;
        }
        return std::move(stacks.caller);
    };
    stacks_->own = {std::allocator_arg, boost::context::protected_fixedsize_stack(stack_bytes), serve};
}

Fiber::~Fiber() {
    // Without work it ends by itself, which is quicker than being unwound.
    if (!stacks_->work) stacks_->enter();
}

bool Fiber::start(std::function<void()> work) {
    stacks_->work = std::move(work);
    return resume();
}

bool Fiber::resume() {
    stacks_->enter();
    if (stacks_->failure) std::rethrow_exception(std::exchange(stacks_->failure, nullptr));
    return !stacks_->work;
}

void Fiber::pause() { stacks_->caller = std::move(stacks_->caller).resume(); }

}  // namespace weft

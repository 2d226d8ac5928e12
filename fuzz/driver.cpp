#include <oneapi/tbb/global_control.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "io/error.h"
#include "targets.h"

namespace {

weft::fuzz::Target chosen_target() {
    const char* const name = std::getenv("WEFT_FUZZ_TARGET");  // NOLINT(concurrency-mt-unsafe): nothing sets any
    if (const weft::fuzz::Target target = weft::fuzz::target_named(name == nullptr ? "" : name)) return target;
    std::fputs("WEFT_FUZZ_TARGET must name a target; tools/fuzz lists them\n", stderr);
    std::_Exit(2);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    // Coverage would otherwise depend on timing.
    static const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
    static const weft::fuzz::Target target = chosen_target();
    try {
        target({reinterpret_cast<const char*>(data), size});
    } catch (const weft::InputError&) {
        return 0;  // any other exception ends the program, as a finding
    }
    return 0;
}

#pragma once

#include <sys/types.h>

namespace weft {

/// What a process has in RAM or swap. Address space would be a poor measure, as each thread reserves far more than it
/// uses.
double mebibytes_held_by(pid_t process);

/// The most that this program has had in RAM. `getrusage` would count that of the process that started it too.
double own_peak_mebibytes();

}  // namespace weft

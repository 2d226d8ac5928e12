#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <iostream>
#include <string_view>

#include "program/command_line.h"

int main(int argc, char** argv) {
    // A closed pipe or a size quota must be a failed write that we can report and clean up after, not a sudden death.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);

    const char* const terminal = std::getenv("TERM");
    const bool can_redraw = isatty(STDERR_FILENO) == 1 && terminal != nullptr && std::string_view(terminal) != "dumb";
    return static_cast<int>(weft::run_command_line({argv + 1, argv + argc}, {std::cout, std::cerr, can_redraw}));
}

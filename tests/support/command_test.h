#pragma once

#include <gmock/gmock.h>

#include <sstream>
#include <string>
#include <vector>

#include "program/command_line.h"
#include "support/scratch_folder.h"

namespace weft {

/// Runs whole command lines on files in a scratch folder.
class CommandTest : public testing::Test {
public:
    /// Returns the exit status, and keeps what was printed in `out` and `err`.
    int weft(const std::vector<std::string>& arguments, bool on_terminal = false) {
        std::ostringstream out_stream;
        std::ostringstream err_stream;
        const ExitStatus status = run_command_line(arguments, {out_stream, err_stream, on_terminal});
        out = out_stream.str();
        err = err_stream.str();
        return static_cast<int>(status);
    }

    /// The message of a command line that ends with status 2.
    std::string refusal(const std::vector<std::string>& arguments) {
        const int status = weft(arguments);
        return status == 2 ? err : "status " + std::to_string(status);
    }

    ScratchFolder folder;
    std::string out;
    std::string err;
};

}  // namespace weft

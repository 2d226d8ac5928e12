#pragma once

#include <string>
#include <string_view>

#include "model/module/module.h"

namespace weft {

/// Reads the bytes of a .mcm file into a valid module, or throws InputError. `file_name` is only for messages.
Module parse_module(std::string_view text, std::string_view file_name);

std::string format_module(const Module& module);

}  // namespace weft

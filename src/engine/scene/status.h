#pragma once

#include "engine/edit/state.h"

namespace weft::view {

struct Round {
    std::int64_t open = 0;
    std::int64_t contested = 0;
};

struct RunStatus {
    bool is_active = false;
    bool was_stopped = false;
    std::string message{};
    std::vector<Round> rounds{};
};

/// What the check of a whole large design has to add, once its edit has been answered.
struct Afterword {
    std::uint64_t number = 0;
    std::string text{};
    bool is_refusal = false;
    std::optional<Place> at{};
};

/// All that the page shows at one moment.
struct Status {
    State state;
    std::shared_ptr<const Scene> shown;  ///< the state's, or during a run that of the wires so far
    std::uint64_t revision = 0;
    RunStatus run{};
    std::string title{};
    std::string output{};
    std::string undo{};
    std::string redo{};
    std::string view = "null";
    bool is_saved = true;
    bool is_keeping = true;
    std::vector<std::string> warnings{};
    bool is_checking = false;
    Afterword afterword{};
};

}  // namespace weft::view

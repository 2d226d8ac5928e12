#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/design_kind.h"

namespace weft::batch {

enum class ValueKind : std::uint8_t { effort, seed, seconds, pairs, steps, mebibytes, stages, file, word, flag };

/// What a job may be given, on the command line or in a manifest. All but the memory limit and the stores are options
/// of `route`.
struct Setting {
    const char* name;
    ValueKind kind;
    const char* value_name;
    const char* help;
    bool can_sweep = false;
    std::optional<DesignKind> only_for = {};
};

inline constexpr std::array known_settings{
    Setting{"effort", ValueKind::effort, "fast|normal|best", "How hard to try (default: normal)", true},
    Setting{"seed", ValueKind::seed, "N", "Seed of the random choices (default: 1)", true},
    Setting{"time-limit", ValueKind::seconds, "SECONDS", "Stop a job then, with its best legal result", true},
    Setting{"memory-limit", ValueKind::mebibytes, "MIB", "End a job that holds more memory"},
    Setting{"rules", ValueKind::file, "FILE", "Priorities, nets to skip, chains, lengths and via rules", true},
    Setting{"task", ValueKind::word, "TASK", "What to do with the selection (default: route)"},
    Setting{"select", ValueKind::word, "WORDS", "The nets, parts, regions and layers to work on"},
    Setting{"stores", ValueKind::flag, "", "Keep a store, run.h5, in each job's folder"},
    Setting{"via-cost", ValueKind::steps, "STEPS", "The length that a module's via is worth", true, DesignKind::module},
    Setting{"pairs", ValueKind::pairs, "N", "The most plane pairs of a module", true, DesignKind::module},
    Setting{"only", ValueKind::stages, "STAGE,...", "Run these stages instead of the effort's", true},
    Setting{"with", ValueKind::stages, "STAGE,...", "Run these stages too", true},
    Setting{"skip", ValueKind::stages, "STAGE,...", "Leave these stages out", true},
    Setting{"skip-classes", ValueKind::word, "CLASS,...", "Leave these classes of a board alone", false,
            DesignKind::board},
    Setting{"allow-vias", ValueKind::word, "blind,micro,in-pad", "Use these dearer vias where a board needs them",
            false, DesignKind::board},
    Setting{"layers", ValueKind::word, "N|fewest", "Use so many signal layers of a board or package", false,
            DesignKind::board},
    Setting{"single-layer", ValueKind::flag, "", "Use one copper layer of a board", false, DesignKind::board},
    Setting{"layer", ValueKind::word, "NAME", "That layer", false, DesignKind::board},
};

const Setting* setting_named(std::string_view name);

/// Values by the setting's name. An empty value stands for the default.
using Settings = std::map<std::string, std::string>;

/// The values that each setting is to take: one, or several in a sweep. Faults are thrown as InputError, with the
/// setting's name for the file.
class Choices {
public:
    void set(const Setting& setting, std::string_view value);
    /// Takes "NAME=VALUE,…", where a seed may be "FIRST..LAST" and '+' joins stages. Files are sought from `folder`.
    void sweep(std::string_view text, const std::filesystem::path& folder = {});
    /// Adds what `defaults` says of other settings, unless it is for another kind of design.
    void fall_back_on(const Choices& defaults, std::optional<DesignKind> kind);

    /// Of the combinations, or some number past the limit on jobs.
    std::size_t count() const;
    /// Every combination, with no empty value.
    std::vector<Settings> combinations() const;

    friend bool operator<(const Choices& a, const Choices& b) { return a.values_ < b.values_; }

private:
    std::map<std::string, std::vector<std::string>> values_;
};

/// Throws InputError, with `source` for the file, if these are more jobs than a batch may have.
void require_few_jobs(std::size_t count, std::string_view source);

/// Such as "effort=fast seed=2".
std::string describe(const Settings& settings);
/// 0 if it is not set.
double number_in(const Settings& settings, const std::string& name);

}  // namespace weft::batch

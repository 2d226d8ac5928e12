#include "batch/plan/settings.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <limits>

#include "engine/settings.h"
#include "io/error.h"
#include "io/summary/summary.h"
#include "io/text/records.h"
#include "model/module/module.h"
#include "route/common/hooks.h"
#include "shell/number_option.h"

namespace weft::batch {
namespace {

constexpr std::int64_t most_mebibytes = std::int64_t{1} << 30U;

[[noreturn]] void refuse(const Setting& setting, std::string_view expected, std::string_view found) {
    throw InputError(setting.name, fmt::format("expected {}, found {}", expected, in_quotes(found)));
}

std::vector<std::string_view> parts_of(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> parts;
    for (std::size_t start = 0; start <= text.size(); start += parts.back().size() + 1)
        parts.push_back(text.substr(start, text.find_first_of(separators, start) - start));
    return parts;
}

std::uint64_t seed_of(const Setting& setting, std::string_view word) {
    return number_option<std::uint64_t>(setting.name, word, 0, std::numeric_limits<std::uint64_t>::max());
}

std::string one_of(const Setting& setting, std::string_view word, const std::vector<std::string_view>& known) {
    for (const std::string_view name : known)
        if (is_keyword(word, name)) return std::string(name);
    refuse(setting, fmt::format("one of {}", fmt::join(known, ", ")), word);
}

std::string stages_of(const Setting& setting, std::string_view list) {
    std::vector<std::string> stages;
    for (const std::string_view stage : parts_of(list, ",+ "))
        if (!stage.empty()) stages.push_back(one_of(setting, stage, stage_names()));
    return fmt::to_string(fmt::join(stages, ","));
}

/// One spelling for each value, so that another spelling is not taken for another job.
std::string checked_value(const Setting& setting, std::string_view word) {
    if (word.empty()) return {};
    const auto unless_zero = [](auto number) { return number == 0 ? "" : fmt::to_string(number); };
    switch (setting.kind) {
        case ValueKind::effort:
            return one_of(setting, word, {name_of(Effort::fast), name_of(Effort::normal), name_of(Effort::best)});
        case ValueKind::seed:
            return fmt::to_string(seed_of(setting, word));
        case ValueKind::seconds:
            return unless_zero(number_option<double>(setting.name, word, 0, engine::longest_time_limit));
        case ValueKind::pairs:
            return fmt::to_string(number_option(setting.name, word, 1, most_plane_pairs));
        case ValueKind::steps:
            return fmt::to_string(number_option(setting.name, word, 1, most_via_cost));
        case ValueKind::mebibytes:
            return unless_zero(number_option<std::int64_t>(setting.name, word, 0, most_mebibytes));
        case ValueKind::stages:
            return stages_of(setting, word);
        case ValueKind::flag: {
            const std::string answer = one_of(setting, word, {"yes", "no", "true", "false", "1", "0"});
            return answer == "yes" || answer == "true" || answer == "1" ? "yes" : "";
        }
        case ValueKind::file:
        case ValueKind::word:
            break;
    }
    return std::string(word);
}

std::vector<std::string> swept_values(const Setting& setting, std::string_view list) {
    require_few_jobs(std::ranges::count(list, ','), "sweep");
    std::vector<std::string> values;
    for (const std::string_view word : parts_of(list, ",")) {
        const std::size_t dots = word.find("..");
        if (setting.kind != ValueKind::seed || dots == std::string_view::npos) {
            values.push_back(checked_value(setting, word));
            continue;
        }
        const std::uint64_t first = seed_of(setting, word.substr(0, dots));
        const std::uint64_t last = seed_of(setting, word.substr(dots + 2));
        if (last < first) refuse(setting, "a range that rises", word);
        for (std::uint64_t step = 0; step <= last - first; ++step) {
            values.push_back(fmt::to_string(first + step));
            require_few_jobs(values.size(), "sweep");
        }
    }
    return values;
}

}  // namespace

const Setting* setting_named(std::string_view name) {
    for (const Setting& setting : known_settings)
        if (is_keyword(name, setting.name)) return &setting;
    return nullptr;
}

void Choices::set(const Setting& setting, std::string_view value) {
    values_[setting.name] = {checked_value(setting, value)};
}

void Choices::sweep(std::string_view text, const std::filesystem::path& folder) {
    const std::size_t equals = text.find('=');
    const Setting* const setting = setting_named(text.substr(0, equals));
    if (equals == std::string_view::npos || setting == nullptr || !setting->can_sweep) {
        std::vector<std::string_view> names;
        for (const Setting& known : known_settings)
            if (known.can_sweep) names.emplace_back(known.name);
        throw InputError("sweep", fmt::format("expected NAME=VALUE,... with a NAME among {}, found {}",
                                              fmt::join(names, ", "), in_quotes(text)));
    }
    std::vector<std::string> values = swept_values(*setting, text.substr(equals + 1));
    for (std::string& value : values)
        if (setting->kind == ValueKind::file && !value.empty()) value = (folder / value).string();
    if (!values_.emplace(setting->name, std::move(values)).second)
        throw InputError("sweep", fmt::format("{} is given twice", setting->name));
}

void Choices::fall_back_on(const Choices& defaults, std::optional<DesignKind> kind) {
    for (const auto& [name, values] : defaults.values_)
        if (const auto only_for = setting_named(name)->only_for; !only_for || !kind || only_for == kind)
            values_.emplace(name, values);
}

std::size_t Choices::count() const {
    std::size_t product = 1;
    for (const auto& [name, values] : values_) product = std::min(product * values.size(), most_jobs + 1);
    return product;
}

std::vector<Settings> Choices::combinations() const {
    require_few_jobs(count(), "sweep");
    std::vector<Settings> all(1);
    for (const auto& [name, values] : values_) {
        std::vector<Settings> longer;
        for (const Settings& start : all) {
            for (const std::string& value : values) {
                longer.push_back(start);
                if (!value.empty()) longer.back()[name] = value;
            }
        }
        all = std::move(longer);
    }
    return all;
}

void require_few_jobs(std::size_t count, std::string_view source) {
    if (count > most_jobs) throw InputError(source, fmt::format("more than the limit of {} jobs", most_jobs));
}

std::string describe(const Settings& settings) {
    std::string text;
    for (const auto& [name, value] : settings) text += fmt::format("{}{}={}", text.empty() ? "" : " ", name, value);
    return text;
}

double number_in(const Settings& settings, const std::string& name) {
    double number = 0;
    if (const auto found = settings.find(name); found != settings.end())
        std::from_chars(found->second.data(), found->second.data() + found->second.size(), number);
    return number;
}

}  // namespace weft::batch

#include "route/common/plan.h"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>

#include "route/common/search_log.h"

namespace weft {
namespace {

/// The efforts that run a stage unasked, as a bit for each.
enum Efforts : unsigned { none = 0, fast = 1, best = 4, normal_and_best = 6, all = 7 };

enum Designs : unsigned { modules = 1, boards = 2, both = 3 };

struct StageEntry {
    std::string_view name;
    Efforts efforts;
    Designs designs = modules;
};

// In the order of `Stage`. docs/figures.md has the measurements behind these defaults.
constexpr std::array stage_table{
    StageEntry{"patterns", all, both},
    StageEntry{"local-search", all},
    StageEntry{"junctions", all},
    StageEntry{"escape", none},
    StageEntry{"inner", none},
    StageEntry{"outer", none},
    StageEntry{"waves", all, both},
    StageEntry{"restarts", none},
    StageEntry{"exchange", none},
    StageEntry{"close", none},
    StageEntry{"other-ends", all},
    StageEntry{"exact", all},
    StageEntry{"corridors", normal_and_best},
    StageEntry{"complete", all, both},
    StageEntry{"absorb", fast},
    StageEntry{"negotiate", normal_and_best, both},
    StageEntry{"redraw", best},
    StageEntry{"polish", normal_and_best, both},
    StageEntry{"straighten", all, both},
    StageEntry{"clear-pins", all},
    StageEntry{"single-row", fast, boards},
    StageEntry{"fan-out", all, boards},
    StageEntry{"global-plan", all, boards},
    StageEntry{"couple", all, boards},
    StageEntry{"regular", all, boards},
};

std::size_t stage_number(const std::string& name) {
    for (std::size_t k = 0; k < stage_table.size(); ++k)
        if (stage_table[k].name == name) return k;
    throw std::invalid_argument("there is no stage called '" + name + "'");
}

std::vector<std::string_view> stages_for(Designs designs) {
    std::vector<std::string_view> names;
    for (const StageEntry& entry : stage_table)
        if ((entry.designs & designs) != 0) names.push_back(entry.name);
    return names;
}

}  // namespace

std::vector<std::string_view> stage_names() { return stages_for(both); }
std::vector<std::string_view> module_stage_names() { return stages_for(modules); }
std::vector<std::string_view> board_stage_names() { return stages_for(boards); }

std::string_view Plan::name_of(Stage stage) { return stage_table[index(stage)].name; }

Plan::Plan(const RouteOptions& options, const RouteHooks& hooks, std::function<std::int64_t()> count_open)
    : options_(&options), hooks_(&hooks), count_open_(std::move(count_open)) {
    for (std::size_t k = 0; k < stage_table.size() && options.only.empty(); ++k)
        chosen_[k] = (stage_table[k].efforts >> index(options.effort) & 1U) != 0;
    // Negotiation undoes what restarts and exchange gain, so they stand in for it only where it is left out.
    const bool skips_negotiation =
        std::find(options.skip.begin(), options.skip.end(), name_of(Stage::negotiate)) != options.skip.end();
    if (has(Stage::negotiate) && skips_negotiation)
        for (const Stage stage : {Stage::restarts, Stage::exchange, Stage::close}) chosen_.set(index(stage));
    for (const std::string& name : options.only) chosen_[stage_number(name)] = true;
    for (const std::string& name : options.with) chosen_[stage_number(name)] = true;
    for (const std::string& name : options.skip) chosen_[stage_number(name)] = false;
}

bool Plan::is_overdue() const {
    const bool late =
        options_->time_limit > 0 && elapsed() >= options_->time_limit * (1 - reserved_) * (1 - held_back_);
    return late || (hooks_->stop != nullptr && hooks_->stop->load());
}

bool Plan::must_stop() {
    if (log() != nullptr && log()->has_more()) start_ = Clock::now();
    const bool stop = is_overdue();
    stopped_ = stopped_ || stop;
    if (stop && log() != nullptr) log()->close();
    return stop;
}

void Plan::record(std::string_view step, Yield yield) {
    const std::int64_t open = count_open_();
    const std::int64_t routed = open_ < 0 ? 0 : open_ - open;
    const Clock::time_point now = Clock::now();
    const double seconds = std::chrono::duration<double>(now - std::exchange(last_record_, now)).count();
    open_ = open;
    const WorkMeter::Reading load = meter_.read();
    figures_.push_back({std::string(step), pair_, seconds, routed, open, yield.count, std::move(yield.unit), load.work,
                        load.critical_path, load.predicted[0], load.predicted[1]});
    if (hooks_->on_stage) hooks_->on_stage(figures_.back());
}

}  // namespace weft

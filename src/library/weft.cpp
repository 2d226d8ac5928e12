#include "weft/weft.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <utility>
#include <variant>

#include "app/board_files.h"
#include "app/route_command.h"
#include "app/screening.h"
#include "app/threads.h"
#include "check/check.h"
#include "io/error.h"
#include "route/board/board_router.h"
#include "route/router.h"

namespace weft {

namespace {

/// A board's verdict is kept, as it may hold what only the reading of a session shows.
struct BoardRun {
    StoredBoard stored;
    pcb::BoardCheck check{};
    bool fits_store = true;  ///< false once a session has changed the design's wiring or padstacks
};

using AnyRun = std::variant<StoredRun, BoardRun>;

/// Guards one file that was read. All that is made from it shares this, so that Weft's own writes are no change.
struct Source {
    std::mutex mutex;
    std::vector<std::string> warnings;
    FileGuard guard{[this](const std::string& warning) { warnings.push_back(warning); }};
};

using Sources = std::vector<std::shared_ptr<Source>>;

}  // namespace

struct Design::Data {
    AnyRun run;  ///< its wires, if any, are never used
    Sources sources;
};

struct Routing::Data {
    AnyRun run;
    Sources sources;
};

/// The one way into the opaque types.
struct Access {
    template <class Handle>
    static Handle wrap(auto run, const Sources& sources) {
        const auto data = std::make_shared<typename Handle::Data>();
        data->run = std::move(run);
        data->sources = sources;
        Handle handle;
        handle.data_ = data;
        return handle;
    }
    static const AnyRun& open(const auto& handle) { return handle.data_->run; }
    static const Sources& sources_of(const auto& handle) { return handle.data_->sources; }
};

namespace {

template <class Work>
auto with_public_errors(const Work& work) {
    try {
        return work();
    } catch (const InputError& error) {
        throw Error(Error::Cause::input, error.what());
    } catch (const std::runtime_error& error) {
        throw Error(Error::Cause::machine, error.what());
    }
}

template <class Number>
Number within(std::string_view setting, Number value, Number most) {
    if (value >= 0 && value <= most) return value;
    throw InputError(setting, fmt::format("expected a number from 0 to {}, found {}", most, value));
}

RouteOptions options_from(const Settings& settings) {
    const auto effort = effort_named(settings.effort);
    if (!effort) throw InputError("effort", "expected fast, normal or best, found " + in_quotes(settings.effort));
    RouteOptions options;
    options.effort = *effort;
    options.threads = within("threads", settings.threads, most_threads);
    options.seed = settings.seed;
    options.time_limit = within("time_limit", settings.time_limit, longest_time_limit);
    options.most_pairs = within("pairs", settings.pairs, most_plane_pairs);
    return options;
}

void read_wires(StoredRun& run, const std::filesystem::path& path) { load_routes(path, run); }

void read_wires(BoardRun& run, const std::filesystem::path& path) {
    const pcb::Board& board = run.stored.design.board;
    const pcb::Wiring own = board.wiring;
    const std::size_t padstacks = board.padstacks.size();
    run.check = load_board_routes(path, run.stored);
    run.fits_store = board.wiring == own && board.padstacks.size() == padstacks;
}

void add_wires(StoredRun& run, const RouteOptions& options) {
    RouteOutcome outcome = route_module(run.module, options);
    drop_illegal_wires(run.module, outcome.wiring);
    run.wiring = std::move(outcome.wiring);
    run.options = options;
    run.stages = std::move(outcome.stages);
}

void add_wires(BoardRun& run, const RouteOptions& options) {
    if (options.most_pairs != 0) throw InputError("pairs", "this setting is for modules, not for printed boards");
    StoredBoard& stored = run.stored;
    pcb::BoardOutcome outcome = route_board(stored.design.board, options);
    run.check = drop_illegal_wires(stored.design.board, outcome.added).check;
    stored.added = std::move(outcome.added);
    stored.options = options;
    stored.stages = std::move(outcome.stages);
}

std::vector<std::string> lines_for(const auto& design, const auto& items) {
    std::vector<std::string> lines;
    lines.reserve(items.size());
    for (const auto& item : items) lines.push_back(describe(design, item));
    return lines;
}

Verdict verdict_on(const StoredRun& run) {
    const CheckResult check = check_module(run.module, run.wiring);
    return {check.connections,
            lines_for(run.module, check.open),
            lines_for(run.module, check.skipped),
            lines_for(run.module, check.violations),
            check.pairs,
            static_cast<double>(check.length),
            check.vias};
}

Verdict verdict_on(const BoardRun& run) {
    const pcb::Board& board = run.stored.design.board;
    const pcb::BoardCheck& check = run.check;
    std::vector<std::string> violations = lines_for(board, check.faults);
    for (std::string& line : lines_for(board, check.design_faults)) violations.push_back(std::move(line));
    for (std::string& line : lines_for(board, check.unmatched)) violations.push_back(std::move(line));
    if (board.unmodelled) violations.push_back(board.unmodelled->cause);
    std::vector<std::string> open = lines_for(board, check.open);
    for (std::string& line : lines_for(board, check.strays)) open.push_back(std::move(line));
    return {check.connections,        std::move(open), lines_for(board, check.skipped), std::move(violations), 0,
            pcb::in_mm(check.length), check.vias};
}

std::shared_ptr<Source> source_at(const std::filesystem::path& path) {
    auto source = std::make_shared<Source>();
    source->guard.adopt(path);
    return source;
}

/// A file that was not read is replaced as asked.
std::shared_ptr<Source> source_for(const std::filesystem::path& output, const Sources& sources) {
    for (const std::shared_ptr<Source>& source : sources)
        if (const std::lock_guard lock(source->mutex); source->guard.knows(output)) return source;
    return source_at(output);
}

std::filesystem::path save(const StoredRun& run, const std::filesystem::path& path, FileGuard& guard) {
    const auto is_stray = [&](const Wire& wire) { return index(wire.net) >= run.module.nets.size(); };
    if (std::any_of(run.wiring.begin(), run.wiring.end(), is_stray))
        throw InputError(path.string(), "cannot write a wire whose net is not in the design");
    return save_result(path, result_format_of(path), run, guard);
}

std::filesystem::path save(const BoardRun& run, const std::filesystem::path& path, FileGuard& guard) {
    const ResultFormat format = board_format_of(path, run.stored);
    if (format == ResultFormat::store && !run.fits_store)
        throw InputError(path.string(), "cannot store a session that changes the design's wiring or padstacks");
    if (format == ResultFormat::kicad && !run.fits_store)
        throw InputError(path.string(), "cannot write routes that change the design's wiring or vias");
    return save_board(path, format, run.stored, guard);
}

}  // namespace

Design read_design(const std::filesystem::path& path, const std::filesystem::path& rules) {
    return with_public_errors([&] {
        const Sources sources{source_at(path)};
        if (!is_store(path)) adopt_project_of(path, sources[0]->guard);
        Input input = read_input(path);
        if (!input.is_board()) return Access::wrap<Design>(load_design(std::move(input), {}, rules), sources);
        StoredBoard stored = load_board(std::move(input), rules);
        stored.skipped_classes.clear();
        return Access::wrap<Design>(BoardRun{std::move(stored)}, sources);
    });
}

std::vector<std::string> warnings(const Design& design) {
    const auto* board = std::get_if<BoardRun>(&Access::open(design));
    return board == nullptr ? std::vector<std::string>{} : board->stored.design.warnings;
}

Routing read_routing(const Design& design, const std::filesystem::path& path) {
    return with_public_errors([&] {
        AnyRun run = Access::open(design);
        Sources sources = Access::sources_of(design);
        sources.push_back(source_at(path));
        std::visit([&](auto& each) { read_wires(each, path); }, run);
        return Access::wrap<Routing>(std::move(run), sources);
    });
}

Routing route(const Design& design, const Settings& settings) {
    return with_public_errors([&] {
        const RouteOptions options = options_from(settings);
        AnyRun run = Access::open(design);
        run_on_threads(options.threads, [&] { std::visit([&](auto& each) { add_wires(each, options); }, run); });
        return Access::wrap<Routing>(std::move(run), Access::sources_of(design));
    });
}

Verdict check(const Routing& routing) {
    return std::visit([](const auto& run) { return verdict_on(run); }, Access::open(routing));
}

std::vector<std::string> write(const Routing& routing, const std::filesystem::path& path) {
    return with_public_errors([&] {
        const std::shared_ptr<Source> source = source_for(path, Access::sources_of(routing));
        const std::lock_guard lock(source->mutex);
        source->warnings.clear();
        const std::filesystem::path written =
            std::visit([&](const auto& run) { return save(run, path, source->guard); }, Access::open(routing));
        if (written != path)
            throw InputError(
                path.string(),
                "this or its project has changed since it was read, so it stays as it is, and the result is in " +
                    written.string());
        return source->warnings;
    });
}

}  // namespace weft

#include "batch/commands.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "batch/folder/ledger.h"
#include "batch/run/dispatch.h"
#include "batch/run/ranks.h"
#include "engine/threads.h"
#include "io/error.h"
#include "io/files.h"
#include "io/text/counted.h"
#include "shell/options.h"
#include "shell/stop_signals.h"

namespace weft {
namespace batch {
namespace {

/// Between two summaries: at least so long, and so many times as long as the last one took. Less keeps it fresher for
/// those who watch, and more leaves more time for the jobs.
constexpr double least_seconds_between_summaries = 2;
constexpr double pause_per_summary = 100;

struct BatchRequest {
    std::vector<std::string> inputs;
    std::string folder;
    Settings settings;  ///< as typed
    std::vector<std::string> sweeps;
    std::int32_t threads = 0;  ///< of all jobs together, on each rank
    bool quiet = false;
};

Choices choices_of(const BatchRequest& request) {
    Choices choices;
    try {
        for (const auto& [name, value] : request.settings) choices.set(*setting_named(name), value);
        for (const std::string& sweep : request.sweeps) choices.sweep(sweep);
    } catch (const InputError& error) {
        throw InputError("--" + error.file(), error.cause());
    }
    std::set<std::string> rules;
    for (const Settings& settings : choices.combinations())
        if (settings.contains("rules") && rules.insert(settings.at("rules")).second)
            read_file(settings.at("rules"));  // rather than fail every job
    return choices;
}

std::string line_about(const JobRow& row) {
    std::string line =
        fmt::format("{}{}: {}", row.design, row.options.empty() ? "" : " (" + row.options + ')', row.status);
    const auto count = [](double figure, std::string_view noun) { return counted(std::llround(figure), noun); };
    if (row.has_result())
        line += fmt::format(", {} of {} open, {}{}, length {}, {:.2f} s", row.unrouted, row.connections,
                            std::isnan(row.pairs) ? "" : count(row.pairs, "pair") + ", ", count(row.vias, "via"),
                            row.length, row.seconds);
    return line + (row.message.empty() ? "" : ": " + row.message) + '\n';
}

ExitStatus status_of(const JobRow& row) {
    // An incomplete job is no loss where the sweep has a better one.
    if (row.status == status::complete || (row.is_finished() && row.result.empty())) return ExitStatus::success;
    if (row.status == status::bad_input) return ExitStatus::bad_input;
    const bool is_sound = row.is_finished() || row.status == status::not_run || row.status == status::interrupted;
    return is_sound ? ExitStatus::incomplete : ExitStatus::machine_failure;
}

/// Once for each design, as the jobs of a sweep mostly have the same.
void print_job_warnings(const std::vector<JobRow>& rows, std::ostream& err) {
    std::set<std::string> told;
    for (const JobRow& row : rows) {
        for (std::size_t start = 0; start < row.warnings.size();) {
            const std::size_t end = std::min(row.warnings.find(warning_separator, start), row.warnings.size());
            const auto [line, is_new] = told.insert(row.design + ": " + row.warnings.substr(start, end - start));
            if (is_new) print_warnings({*line}, {err, err});
            start = end + warning_separator.size();
        }
    }
}

ExitStatus conclude(const BatchRequest& request, const std::vector<JobRow>& rows, std::ostream& err) {
    print_job_warnings(rows, err);
    ExitStatus worst = ExitStatus::success;
    bool is_cut_short = false;
    for (const JobRow& row : rows) {
        worst = std::max(worst, status_of(row));
        is_cut_short |= row.status == status::not_run || row.status == status::interrupted;
        if (status_of(row) != ExitStatus::success && row.status != status::not_run) err << line_about(row);
    }
    if (is_cut_short) err << "stopped early; the same command goes on from here\n";
    if (!request.quiet)
        err << fmt::format("{}\nwrote {}, .h5 and .html\n", count_statuses(best_of_each_design(rows), "design"),
                           (std::filesystem::path(request.folder) / summary_file).string());
    return worst;
}

/// Keeps the summary up to date, as the batch may be killed at any time.
void run_waiting_jobs(const Plan& plan, Ledger& ledger, OutputFolder& folder, const Machines& machines,
                      const StopSignals& signals, std::ostream* progress) {
    const std::vector<std::size_t> waiting = ledger.waiting_jobs();
    std::size_t ended = 0;
    bool is_stale = false;
    bool is_stopping = false;
    double pause = 0;
    Stopwatch stopwatch;
    const auto write_summary = [&] {
        stopwatch.lap();
        folder.write_summary(ledger.rows());
        pause = std::max(least_seconds_between_summaries, pause_per_summary * stopwatch.lap());
        is_stale = false;
    };
    DispatchHooks hooks;
    hooks.on_end = [&](EndedJob job) {
        is_stale = true;
        ledger.enter(job.number, std::move(job.row));
        if (progress != nullptr)
            *progress << fmt::format("[{}/{}] {}", ++ended, waiting.size(), line_about(ledger.rows()[job.number]));
    };
    hooks.on_stop = [&](const std::vector<std::size_t>& running) {
        for (const std::size_t job : running) ledger.mark_interrupted(job);
        is_stopping = true;
        write_summary();
    };
    hooks.on_look = [&] {
        pause -= stopwatch.lap();
        if (is_stale && (is_stopping || pause <= 0)) write_summary();
    };
    write_summary();
    try {
        dispatch(plan.jobs, waiting, machines, signals.flag(), hooks);
    } catch (...) {
        if (is_stale) write_summary();
        throw;
    }
    if (is_stale) write_summary();
}

ExitStatus lead(const BatchRequest& request, const Machines& machines, std::ostream& err) {
    const Choices choices = choices_of(request);
    const Plan plan = make_plan(list_designs(request.inputs), choices, request.folder);
    const StopSignals signals;  // until now nothing was written, so a signal could simply end the process
    OutputFolder folder(request.folder, [&](const std::string& warning) { print_warnings({warning}, {err, err}); });
    Ledger ledger(plan, folder);
    if (!request.quiet)
        err << fmt::format("jobs: {} to run, {} finished before\n", ledger.waiting_jobs().size(),
                           std::ranges::count_if(ledger.rows(), &JobRow::is_finished));
    run_waiting_jobs(plan, ledger, folder, machines, signals, request.quiet ? nullptr : &err);
    return conclude(request, ledger.rows(), err);
}

ExitStatus run_as_rank(const BatchRequest& request, std::optional<Mpi>& mpi, std::ostream& err) {
    const int ranks = mpi ? mpi->size() : 1;
    Machines machines;
    // Ranks may share a machine, so none can take all its cores unasked.
    machines.push_back(
        std::make_unique<LocalMachine>(ranks > 1 ? std::max(request.threads, 1) : thread_count(request.threads)));
    if (mpi && mpi->rank() != 0) {
        const StopSignals signals;
        serve_first_rank(*mpi, *machines[0], signals.flag());
        return ExitStatus::success;
    }
    for (int rank = 1; rank < ranks; ++rank) machines.push_back(std::make_unique<RemoteMachine>(*mpi, rank));
    return lead(request, machines, err);
}

ExitStatus run_batch(const BatchRequest& request, const Console& console) {
    const Launch launch = how_launched();
    if (launch == Launch::as_spare_copy) {
        console.warn(
            "this launcher speaks PMI and Weft's MPI needs PMIx, so rank 0 runs all jobs; use mpirun, or srun "
            "--mpi=pmix");
        return ExitStatus::success;
    }
    std::optional<Mpi> mpi;
    if (launch == Launch::as_rank) mpi.emplace();
    ExitStatus status{};
    // The cores are the jobs'. One thread also makes it safe to fork.
    run_on_threads(1, [&] { status = run_as_rank(request, mpi, console.err); });
    return status;
}

}  // namespace
}  // namespace batch

Action declare_batch(CLI::App& command) {
    const auto request = std::make_shared<batch::BatchRequest>();
    command
        .add_option("INPUT", request->inputs, "Designs, folders of designs, or a .csv manifest with options per job")
        ->type_name("FILE")
        ->required();
    add_path(command, "-o,--output", request->folder, "Where the results and the summary go")
        ->type_name("FOLDER")
        ->required();
    command.add_option("--sweep", request->sweeps, "Try each value and keep the best: seed=1..8 or effort=fast,normal")
        ->allow_extra_args(false)
        ->type_name("NAME=VALUE,...");
    add_number(command, "--threads", request->threads, 0, most_threads,
               "Cores for all jobs together (default: 0, all, or under mpirun one a rank)");
    for (const batch::Setting& setting : batch::known_settings) {
        const auto set = [request, &setting](const std::string& value) { request->settings[setting.name] = value; };
        const std::string name = std::string("--") + setting.name;
        if (setting.kind == batch::ValueKind::flag)
            command.add_flag_callback(name, std::bind_front(set, "yes"), setting.help);
        else
            command.add_option_function<std::string>(name, set, setting.help)->type_name(setting.value_name);
    }
    command.add_flag("-q,--quiet", request->quiet, "Print only warnings, and what failed or is incomplete");
    return [request](const Console& console) { return run_batch(*request, console); };
}

}  // namespace weft

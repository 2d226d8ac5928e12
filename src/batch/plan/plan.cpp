#include "batch/plan/plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "batch/folder/output_folder.h"
#include "batch/plan/checksum.h"
#include "batch/plan/survey.h"
#include "batch/run/process.h"
#include "io/error.h"
#include "io/text/records.h"

namespace weft::batch {
namespace {

namespace fs = std::filesystem;

/// About how much longer each step of effort takes.
constexpr double cost_per_effort = 5;

struct SurveyedDesign : ListedDesign {
    Survey survey;

    std::string result_name() const {
        fs::path result = name;
        for (const std::string_view usual : {".dsn", ".kicad_pcb", ".mcm", ".h5", ".toml", ".aif", ".def"})
            if (!survey.result_extension.empty() && is_keyword(fs::path(name).extension().string(), usual))
                result.replace_extension();
        return result.string() + survey.result_extension;
    }

    /// What no other design may have. Some file systems do not tell capitals apart.
    std::array<std::string, 2> claims() const {
        std::array<std::string, 2> both{"name " + name, "result " + result_name()};
        for (std::string& claim : both)
            for (char& c : claim) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
        return both;
    }
};

fs::path whole_path(const fs::path& path) { return fs::absolute(path).lexically_normal(); }

/// Puts one more of its folders before each name that clashes with that of a design elsewhere.
bool lengthen_clashing_names(std::vector<SurveyedDesign>& designs) {
    std::map<std::string, std::set<fs::path>> claimants;
    for (const SurveyedDesign& design : designs)
        for (const std::string& claim : design.claims()) claimants[claim].insert(whole_path(design.path).parent_path());
    bool has_changed = false;
    for (SurveyedDesign& design : designs) {
        const auto is_shared = [&](const std::string& claim) { return claimants[claim].size() > 1; };
        if (design.is_named_by_user || !std::ranges::any_of(design.claims(), is_shared)) continue;
        fs::path above = whole_path(design.path).parent_path();
        for (auto depth = std::ranges::count(design.name, '/'); depth > 0; --depth) above = above.parent_path();
        if (!above.has_filename()) continue;
        design.name = (above.filename() / design.name).string();
        has_changed = true;
    }
    return has_changed;
}

void number_clashing_names(std::vector<SurveyedDesign>& designs) {
    std::set<std::string> taken;
    std::map<std::string, int> copies;
    const auto is_taken = [&](const std::string& claim) { return taken.contains(claim); };
    for (const bool named_by_user : {true, false}) {
        for (SurveyedDesign& design : designs) {
            if (design.is_named_by_user != named_by_user) continue;
            for (const fs::path first = design.name; std::ranges::any_of(design.claims(), is_taken);)
                design.name = fmt::format("{}~{}{}", fs::path(first).replace_extension().string(),
                                          ++copies[first.string()] + 1, first.extension().string());
            for (const std::string& claim : design.claims()) taken.insert(claim);
        }
    }
}

/// Leaves out what does not change a result. The rules count by their content.
std::string key_of(const Job& job, const std::string& name, const std::string& program) {
    Settings settings = job.settings;
    settings.erase("memory-limit");
    settings.erase("rules");
    settings.emplace("effort", "normal");
    settings.emplace("seed", "1");
    return checksum_of_text(program + job.sources + name + '\0' + describe(settings));
}

/// Such as "cpu.mcm_effort=fast_seed=2_" and the key, which alone tells jobs apart.
std::string folder_name_of(Settings settings, const std::string& name, const std::string& key) {
    constexpr std::size_t most_bytes = 120;
    std::erase_if(settings, [](const auto& each) {
        return each.first == "memory-limit" || each.first == "stores" || each.second == "normal" ||
               (each.first == "seed" && each.second == "1");
    });
    if (settings.contains("rules")) settings["rules"] = fs::path(settings["rules"]).stem().string();
    std::string text = (name + (settings.empty() ? "" : ' ' + describe(settings))).substr(0, most_bytes);
    for (char& c : text)
        if (std::isalnum(static_cast<unsigned char>(c)) == 0 &&
            (&c == text.data() || (c != '.' && c != '-' && c != '=')))
            c = '_';
    return text + '_' + key;
}

double cost_factor(const Settings& settings) {
    const auto effort = settings.find("effort");
    if (effort == settings.end() || effort->second == "normal") return 1;
    return effort->second == "best" ? cost_per_effort : 1 / cost_per_effort;
}

/// `Job::checksum_of_sources` by the paths of design and rules, as many rows of a manifest may name the same.
using KnownSources = std::map<std::pair<std::string, std::string>, std::string>;

const std::string& sources_of(const Job& job, KnownSources& known) {
    std::string& sources = known[{job.input, job.settings.contains("rules") ? job.settings.at("rules") : ""}];
    if (sources.empty()) sources = job.checksum_of_sources();
    return sources;
}

void add_jobs(Plan& plan, const SurveyedDesign& design, const fs::path& folder, const std::string& program,
              KnownSources& sources) {
    const Survey& survey = design.survey;
    plan.results.push_back((fs::path(results_folder) / design.result_name()).string());
    const fs::path output = "result" + survey.result_extension;
    std::set<std::string> keys;
    for (const Settings& settings : design.choices.combinations()) {
        Job job{fs::absolute(design.path), output, {}, settings};
        if (settings.contains("rules")) job.settings["rules"] = fs::absolute(settings.at("rules")).string();
        job.sources = sources_of(job, sources);
        const std::string key = key_of(job, design.name, program);
        if (!keys.insert(key).second) continue;

        JobRow& row = plan.rows.emplace_back();
        row.design = design.name;
        row.options = describe(settings);
        row.job = (fs::path(jobs_folder) / folder_name_of(settings, design.name, key)).string();
        job.output = fs::absolute(folder) / row.job / output;
        plan.jobs.push_back({std::move(job), plan.results.size() - 1, survey.cost * cost_factor(settings)});
        if (survey.fault.empty()) continue;
        row.status = status::bad_input;
        row.message = survey.fault;
        row.options.clear();
        row.job.clear();
        break;
    }
}

void require_apart_from_results(const fs::path& design, const fs::path& folder) {
    std::error_code error;
    const std::string results = fs::weakly_canonical(fs::absolute(folder) / results_folder, error).string() + '/';
    if (!error && fs::weakly_canonical(fs::absolute(design), error).string().starts_with(results))
        throw InputError(design.string(), "this lies among the batch's own results; choose another folder with -o");
}

/// Before any design is read. Each is taken for a board, which has no more settings to sweep than a module.
void require_few_jobs_of_any_kind(const std::vector<ListedDesign>& designs, const Choices& defaults) {
    std::size_t jobs = 0;
    for (const ListedDesign& design : designs) {
        Choices choices = design.choices;
        choices.fall_back_on(defaults, DesignKind::board);
        require_few_jobs(jobs += choices.count(), "batch");
    }
}

std::vector<SurveyedDesign> survey_all(std::vector<ListedDesign> designs, const Choices& defaults,
                                       const fs::path& folder) {
    std::vector<SurveyedDesign> surveyed;
    std::map<std::string, Survey> surveys;
    std::size_t jobs = 0;
    for (ListedDesign& design : designs) {
        const auto [known, is_new] = surveys.try_emplace(design.path);
        if (is_new) {
            require_apart_from_results(design.path, folder);
            known->second = survey_design(design.path);
        }
        design.choices.fall_back_on(defaults, known->second.kind);
        require_few_jobs(jobs += design.choices.count(), "batch");
        surveyed.push_back({std::move(design), known->second});
    }
    return surveyed;
}

}  // namespace

Plan make_plan(std::vector<ListedDesign> designs, const Choices& defaults, const fs::path& folder) {
    require_few_jobs_of_any_kind(designs, defaults);
    std::vector<SurveyedDesign> surveyed = survey_all(std::move(designs), defaults, folder);
    while (lengthen_clashing_names(surveyed)) continue;
    number_clashing_names(surveyed);

    // Two builds of one version may route differently, so it is the program's bytes that count.
    const std::string program = checksum_of_files({this_program});
    Plan plan;
    KnownSources sources;
    for (const SurveyedDesign& design : surveyed) add_jobs(plan, design, folder, program, sources);
    return plan;
}

}  // namespace weft::batch

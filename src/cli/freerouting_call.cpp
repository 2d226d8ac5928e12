#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string_view>

#include "cli/commands.h"
#include "cli/route_command.h"
#include "engine/report/kicad_report.h"
#include "engine/report/report.h"
#include "engine/threads.h"
#include "io/error.h"
#include "io/text/records.h"
#include "shell/options.h"

namespace weft {
namespace {

using Words = std::vector<std::string>;

/// Freerouting's passes have no like here, so few of them ask for a quick run.
std::string effort_for(const std::string& option, const std::string& passes) {
    constexpr long most_in_a_quick_run = 5;
    if (passes.empty() || passes.find_first_not_of("0123456789") != std::string::npos)
        throw InputError(option, "'" + passes + "' is not a number of passes");
    const long count = std::strtol(passes.c_str(), nullptr, 10);
    return count > 0 && count <= most_in_a_quick_run ? "fast" : "normal";
}

bool truth_of(const std::string& option, const std::string& word) {
    if (is_keyword(word, "true") || word == "1") return true;
    if (is_keyword(word, "false") || word == "0") return false;
    throw InputError(option, "expected true or false, found " + in_quotes(word));
}

/// Of a time such as 01:30:00.
std::string seconds_in(const std::string& option, const std::string& time) {
    double seconds = 0;
    for (const std::string& part : CLI::detail::split(time, ':'))
        seconds = 60 * seconds + number_option<double>(option, part, 0, 1e6);
    return fmt::to_string(seconds);
}

bool has_extension(const std::string& file, std::string_view extension) {
    return is_keyword(std::filesystem::path(file).extension().string(), extension);
}

/// What a call to Freerouting asks for.
class FreeroutingCall {
public:
    FreeroutingCall(const Words& arguments, const Console& console) : arguments_(arguments), console_(console) {
        for (; next_ < arguments.size();) read_option(arguments[next_++]);
        if (design_.empty()) throw InputError("-de", "name the design, as in -de FILE.dsn");
        if (outputs_.empty() && report_.empty()) throw InputError("-de", "name the session to write with -do FILE.ses");
    }

    ExitStatus run() {
        Words words{design_, "--output", outputs_.empty() ? report_ : outputs_[0]};
        if (!session_.empty()) words.push_back(session_);
        words.insert(words.end(), options_.begin(), options_.end());
        std::ranges::reverse(words);  // CLI11 takes them from the back
        RouteCall call;
        CLI::App parser("", "weft");
        add_route_options(parser, call);
        // Freerouting has two names for each of these.
        for (const char* name : {"--effort", "--threads"}) parser.get_option(name)->take_last();
        try {
            parser.parse(words);
        } catch (const CLI::ParseError& stop) {
            return parser.exit(stop, console_.out, console_.err) == 0 ? ExitStatus::success : ExitStatus::bad_input;
        }

        FileGuard guard(console_.warner());
        require_free_output(report_, {design_, session_, call.rules, outputs_.empty() ? "" : outputs_[0]});
        engine::adopt_old_report(report_, guard);
        for (std::size_t k = 1; k < outputs_.size(); ++k) {
            require_free_output(outputs_[k], {design_, call.rules, report_, outputs_[0]});
            guard.adopt(outputs_[k]);
        }
        const auto write_the_rest = [&](const engine::Design& design, const engine::Verdict& verdict) {
            for (std::size_t k = 1; k < outputs_.size(); ++k) save(design, outputs_[k], guard);
            if (!report_.empty())
                engine::write_report(report_,
                                     engine::format_kicad_report(design.board()->design.board, verdict.of_board(),
                                                                 std::filesystem::path(design_).filename()),
                                     guard);
            return !guard.has_diverted();
        };
        if (!outputs_.empty())
            return run_route(call, console_,
                             {[&](engine::Design& design) { prepare(design); },
                              [&](const engine::Run& run) { return write_the_rest(run.design, run.verdict); }});
        for (const CLI::Option* option : parser.parse_order())
            if (const std::string name = option->get_name();
                option->nonpositional() && name != "--output" && name != "--rules" && name != "--threads")
                console_.warn(name + " has no effect without -do");
        engine::CheckedDesign checked;
        run_on_threads(call.settings.options.threads,
                       [&] { checked = engine::read_and_check(design_, session_, call.rules); });
        print_warnings(checked.design.warnings(), console_);
        prepare(checked.design);
        return status_after(guard, write_the_rest(checked.design, checked.verdict));
    }

private:
    bool has_value() const { return next_ < arguments_.size() && !arguments_[next_].starts_with('-'); }
    const std::string& value_of(const std::string& option) {
        if (!has_value()) throw InputError(option, "expected a value");
        return arguments_[next_++];
    }

    /// Several are parted by blanks or by `+`.
    Words files_of(const std::string& option) {
        Words files;
        do {
            const std::string& word = value_of(option);
            const Words parts = CLI::detail::split(word, '+');
            const bool is_list = std::ranges::all_of(
                parts, [](const std::string& part) { return std::filesystem::path(part).has_extension(); });
            if (std::error_code error; !is_list || std::filesystem::exists(word, error))
                files.push_back(word);
            else
                files.insert(files.end(), parts.begin(), parts.end());
        } while (has_value());
        return files;
    }

    [[noreturn]] static void refuse_rules(const std::string& option) {
        throw InputError(option,
                         "Freerouting's rules files cannot be read; state the rules in the design, or with --rules");
    }

    void read_option(const std::string& word) {
        // Those for its window, its log and its optimiser.
        constexpr std::array<std::string_view, 12> idle{"-da", "-dct", "-di", "-dl", "-host", "-hr",
                                                        "-im", "-is",  "-l",  "-ll", "-oit",  "-us"};
        if (word == "-de") {
            for (const std::string& file : files_of(word)) {
                if (has_extension(file, ".rules")) refuse_rules(word);
                (has_extension(file, ".ses") ? session_ : design_) = file;
            }
        } else if (word == "-do") {
            std::ranges::copy(files_of(word), std::back_inserter(outputs_));
        } else if (word == "-drc") {
            report_ = value_of(word);
        } else if (word == "-dr") {
            refuse_rules(word);
        } else if (word == "-mp") {
            options_.insert(options_.end(), {"--effort", effort_for(word, value_of(word))});
        } else if (word == "-mt" || word == "-inc") {
            options_.insert(options_.end(), {word == "-mt" ? "--threads" : "--skip-classes", value_of(word)});
        } else if (word == "-random_seed" && next_ < arguments_.size()) {
            // Freerouting's may be negative.
            const std::string& seed = arguments_[next_++];
            options_.insert(options_.end(), {"--seed", seed.substr(seed.starts_with('-') ? 1 : 0)});
        } else if (std::ranges::count(idle, word) > 0) {
            std::string whole = word;
            while (has_value()) whole += ' ' + value_of(word);
            console_.warn(whole + " has no effect");
        } else if (const std::string name = word.substr(0, word.find('='));
                   name.starts_with("--") && name.find_first_of("._") != std::string::npos) {
            // No option of `route` has a dot or an underscore in its name.
            const bool is_joined = name != word;
            const std::string value = is_joined ? word.substr(name.size() + 1) : has_value() ? value_of(word) : "";
            if (!read_setting(name, value))
                console_.warn((is_joined || value.empty() ? word : word + ' ' + value) + " has no effect");
        } else {
            options_.push_back(word);
        }
    }

    /// Returns false for one that means nothing here.
    bool read_setting(const std::string& name, const std::string& value) {
        const auto is = [&](std::string_view key) {
            return name == fmt::format("--router.{}", key) || name == fmt::format("--router.autorouter.{}", key);
        };
        const auto truths = [&] {
            std::vector<bool> all;
            for (const std::string& word : CLI::detail::split(value, ','))
                all.push_back(truth_of(name, CLI::detail::trim_copy(word)));
            return all;
        };
        if (is("layers.routable"))
            routable_ = truths();
        else if (is("layers.preferred_direction_horizontal"))
            horizontal_ = truths();
        else if (is("enabled"))
            routes_ = truth_of(name, value);
        else if (is("max_passes"))
            options_.insert(options_.end(), {"--effort", effort_for(name, value)});
        else if (is("max_threads") || is("ignore_net_classes"))
            options_.insert(options_.end(), {is("max_threads") ? "--threads" : "--skip-classes", value});
        else if (is("job_timeout"))
            options_.insert(options_.end(), {"--time-limit", seconds_in(name, value)});
        else if ((is("vias_allowed") || is("allowed_via_types")) && !truth_of(name, value))
            throw InputError(name, "for a board without vias, give --single-layer, or no_vias in --rules");
        else
            return false;
        return true;
    }

    void prepare(engine::Design& design) const {
        if (design.board() == nullptr)
            throw InputError(design_, "Freerouting's call is for boards; give a module to weft route");
        for (const std::string& output : outputs_) design.format_of(output);
        pcb::Board& board = design.board()->design.board;
        for (const auto* list : {&routable_, &horizontal_})
            if (list->size() > board.layers.size())
                throw InputError("--router.layers", fmt::format("{} values are given, but the design has {} layers",
                                                                list->size(), board.layers.size()));
        for (std::size_t k = 0; k < routable_.size(); ++k)
            if (!routable_[k]) board.layers[k].role = pcb::LayerRole::off;
        for (std::size_t k = 0; k < horizontal_.size(); ++k)
            board.layers[k].direction = horizontal_[k] ? pcb::Direction::horizontal : pcb::Direction::vertical;
        for (pcb::Net& net : board.nets) net.is_skipped |= !routes_;
    }

    const Words& arguments_;
    const Console& console_;
    std::size_t next_ = 0;
    std::string design_;
    std::string session_;
    Words outputs_;
    std::string report_;
    Words options_;  ///< of `route`
    std::vector<bool> routable_;
    std::vector<bool> horizontal_;
    bool routes_ = true;
};

}  // namespace

bool is_freerouting_call(const std::vector<std::string>& arguments) {
    return std::count(arguments.begin(), arguments.end(), "-de") > 0 && arguments.front().starts_with('-');
}

ExitStatus run_freerouting_call(const std::vector<std::string>& arguments, const Console& console) {
    return FreeroutingCall(arguments, console).run();
}

}  // namespace weft

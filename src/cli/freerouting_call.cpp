#include "cli/commands.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string_view>

#include "io/error.h"

namespace weft {
namespace {

/// Freerouting's passes have no like here, so few of them ask for a quick run.
std::string effort_for(const std::string& passes) {
    constexpr long most_in_a_quick_run = 5;
    if (passes.empty() || passes.find_first_not_of("0123456789") != std::string::npos)
        throw InputError("-mp", "'" + passes + "' is not a number of passes");
    const long count = std::strtol(passes.c_str(), nullptr, 10);
    return count > 0 && count <= most_in_a_quick_run ? "fast" : "normal";
}

/// Freerouting's options for its window, its log and its optimiser, and settings such as --gui.enabled=false. No option
/// of `route` has a dot in its name.
bool has_no_effect(std::string_view word) {
    constexpr std::array<std::string_view, 12> options{"-da", "-dct", "-di", "-dl", "-host", "-hr",
                                                       "-im", "-is",  "-l",  "-ll", "-oit",  "-us"};
    return std::find(options.begin(), options.end(), word) != options.end() ||
           (word.starts_with("--") && word.find('.') < word.find('='));
}

}  // namespace

bool is_freerouting_call(const std::vector<std::string>& arguments) {
    return std::count(arguments.begin(), arguments.end(), "-de") > 0 && arguments.front().starts_with('-');
}

std::vector<std::string> as_route_command(const std::vector<std::string>& arguments, std::ostream& err) {
    if (std::count(arguments.begin(), arguments.end(), "-do") == 0)
        throw InputError("-de", "name the session to write with -do FILE.ses");
    std::vector<std::string> command{"route"};
    for (std::size_t k = 0; k < arguments.size(); ++k) {
        const std::string& word = arguments[k];
        const auto take_value = [&]() -> const std::string& {
            if (++k == arguments.size() || arguments[k].starts_with('-')) throw InputError(word, "expected a value");
            return arguments[k];
        };
        const auto take_all_values = [&] {
            std::string values;
            while (k + 1 < arguments.size() && !arguments[k + 1].starts_with('-')) values += ' ' + arguments[++k];
            return values;
        };
        if (word == "-de")
            command.push_back(take_value());
        else if (word == "-do")
            command.insert(command.end(), {"--output", take_value()});
        else if (word == "-mt")
            command.insert(command.end(), {"--threads", take_value()});
        else if (word == "-inc")
            command.insert(command.end(), {"--skip-classes", take_value()});
        else if (word == "-mp")
            command.insert(command.end(), {"--effort", effort_for(take_value())});
        else if (word == "-random_seed")
            command.insert(command.end(), {"--seed", take_value()});
        else if (word == "-dr")
            throw InputError(
                word, "Freerouting's rules files cannot be read; state the rules in the design, or with --rules");
        else if (has_no_effect(word))
            err << "warning: " << word << take_all_values() << " has no effect\n";
        else
            command.push_back(word);
    }
    return command;
}

}  // namespace weft

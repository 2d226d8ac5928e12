#include "shell/options.h"

#include <limits>

#include "engine/threads.h"

namespace weft {

CLI::Option* add_path(CLI::App& command, const std::string& name, std::string& target, const std::string& help) {
    const auto objection = [](const std::string& word) {
        if (word == "-") return "write /dev/stdin or /dev/stdout instead of -";
        return word.empty() ? "the file name is empty" : "";
    };
    return command.add_option(name, target, help)->type_name("FILE")->check(objection);
}

void add_design(CLI::App& command, std::string& input) {
    add_path(command, "INPUT", input,
             "The design: a .kicad_pcb or .dsn board, a .toml, .aif or .def package, a .mcm module or a .h5 store")
        ->required();
}

void add_threads(CLI::App& command, std::int32_t& threads) {
    add_number(command, "--threads", threads, 0, most_threads, "Threads to use (default: 0, one for each core)");
}

void add_seed(CLI::App& command, std::uint64_t& seed) {
    add_number(command, "--seed", seed, 0, std::numeric_limits<std::uint64_t>::max(),
               "Seed of the random choices (default: 1)");
}

void add_effort(CLI::App& command, Effort& target) {
    const auto convert = [&target](const std::string& word) {
        const auto effort = effort_named(word);
        if (!effort) throw InputError("--effort", "expected fast, normal or best, found " + in_quotes(word));
        target = *effort;
    };
    command.add_option_function<std::string>("--effort", convert, "How hard to try (default: normal)")
        ->type_name("fast|normal|best");
}

void add_rules(CLI::App& command, std::string& rules) {
    add_path(command, "--rules", rules,
             "Priorities, nets to skip, chains, lengths and via rules (default: those stored in INPUT)");
}

void add_selection(CLI::App& command, std::string& words) {
    const auto take = [&words](const std::string& text) {
        if (text.find_first_not_of(" \t") == std::string::npos) throw InputError("--select", "the selection is empty");
        words = text;
    };
    command
        .add_option_function<std::string>(
            "--select", take,
            "Nets, patterns, class NAME, part NAME, region X Y X Y, layer NAME and except, in one argument")
        ->type_name("WORDS");
}

void add_design_and_routes(CLI::App& command, std::string& input, std::string& routes) {
    add_design(command, input);
    add_path(command, "ROUTES", routes, "The wires: .kicad_pcb, .ses, .wires or .h5 (default: those in INPUT)");
}

CLI::Option* add_list(CLI::App& command, const std::string& name, std::vector<std::string>& words,
                      const std::string& type, const std::string& help) {
    return command.add_option(name, words, help)->delimiter(',')->allow_extra_args(false)->type_name(type);
}

}  // namespace weft

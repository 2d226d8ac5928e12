#pragma once

#include <CLI/App.hpp>
#include <memory>

#include "model/run.h"
#include "shell/console.h"
#include "shell/number_option.h"

// Options that several commands have.
namespace weft {

/// CLI11's own conversion would take 010 for eight, wrap -1 round and let "nan" through.
template <class Number>
CLI::Option* add_number(CLI::App& command, const std::string& name, Number& target, std::type_identity_t<Number> least,
                        std::type_identity_t<Number> most, const std::string& help) {
    const auto convert = [name, &target, least, most](const std::string& word) {
        target = number_option(name, word, least, most);
    };
    return command.add_option_function<std::string>(name, convert, help)->type_name("N");
}

CLI::Option* add_path(CLI::App& command, const std::string& name, std::string& target, const std::string& help);
void add_design(CLI::App& command, std::string& input);
void add_threads(CLI::App& command, std::int32_t& threads);
void add_seed(CLI::App& command, std::uint64_t& seed);
void add_effort(CLI::App& command, Effort& target);
void add_rules(CLI::App& command, std::string& rules);
void add_selection(CLI::App& command, std::string& words);
void add_design_and_routes(CLI::App& command, std::string& input, std::string& routes);
CLI::Option* add_list(CLI::App& command, const std::string& name, std::vector<std::string>& words,
                      const std::string& type, const std::string& help);

}  // namespace weft

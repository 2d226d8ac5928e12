"""Writes the completions for bash, fish and zsh."""

import re
from pathlib import Path
from shlex import quote

from help_text import Argument, Command


def spellings(command: Command) -> list[str]:
    return [name for option in command.options for name in option.names]


def for_bash(weft: Command) -> str:
    def action(option: Argument) -> str:
        if option.takes_file or option.takes_folder:
            return f"compopt -o {'default' if option.takes_file else 'dirnames'}; return"
        return "words=" + quote(" ".join(option.choices))

    values = [
        f"    {' | '.join(quote(f'{command.name} {name}') for name in option.names)}) {action(option)} ;;"
        for command in weft.commands
        for option in command.options
        if option.value
    ]
    offers = {"": [command.name for command in weft.commands] + spellings(weft)}
    offers |= {command.name: spellings(command) for command in weft.commands}
    words = [f"        {quote(name)}) words={quote(' '.join(offer))} ;;" for name, offer in offers.items()]
    script = Path(__file__).with_name("weft.bash.in").read_text()
    return script.replace("@VALUES@", "\n".join(values)).replace("@WORDS@", "\n".join(words))


def for_fish(weft: Command) -> str:
    def quoted(text: str) -> str:
        return "'" + re.sub(r"['\\]", r"\\\g<0>", text) + "'"

    def line(condition: str, option: Argument) -> str:
        words = [f"-l {name[2:]}" if name.startswith("--") else f"-s {name[1:]}" for name in option.names]
        if option.takes_file:
            words.append("-r -F")
        elif option.value:
            offer = "(__fish_complete_directories)" if option.takes_folder else " ".join(option.choices)
            words.append(f"-x -a {quoted(offer)}")
        return f"complete -c weft -n {quoted(condition)} {' '.join(words)} -d {quoted(option.help)}"

    lines = [line("__fish_use_subcommand", option) for option in weft.options]
    for command in weft.commands:
        lines.append(f"complete -c weft -n __fish_use_subcommand -f -a {command.name} -d {quoted(command.summary)}")
        lines += [line(f"__fish_seen_subcommand_from {command.name}", option) for option in command.options]
    return "\n".join(lines) + "\n"


def for_zsh(weft: Command) -> str:
    def escaped(text: str) -> str:
        return re.sub(r"[][:\\]", r"\\\g<0>", text)

    def specification(name: str, option: Argument) -> str:
        start = "*" * option.repeats + name
        if not option.value:
            return quote(f"{start}[{escaped(option.help)}]")
        action = f"({' '.join(option.choices)})" if option.choices else " "
        if option.takes_file or option.takes_folder:
            action = "_files" if option.takes_file else "_files -/"
        joint = "=" if name.startswith("--") else "+"
        return quote(f"{start}{joint}[{escaped(option.help)}]:{escaped(option.value)}:{action}")

    def call(command: Command, *rest: str) -> str:
        options = [specification(name, option) for option in command.options for name in option.names]
        return " \\\n        ".join(["    _arguments", *options, *rest])

    summaries = " ".join(quote(f"{command.name}:{command.summary}") for command in weft.commands)
    lines = ["#compdef weft", f"local -a weft_commands=({summaries})", "if ((CURRENT == 2)); then"]
    lines += [call(weft, "'1:command:{_describe command weft_commands}'"), "    return", "fi"]
    lines += ["shift words", "((CURRENT--))", "case $words[1] in"]
    for command in weft.commands:
        files = ["'*:file:_files'"] if command.positionals else []
        lines += [f"{command.name})", call(command, *files), "    ;;"]
    return "\n".join([*lines, "esac", ""])

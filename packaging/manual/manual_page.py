"""Writes the manual page."""

from pathlib import Path

from help_text import Argument, Command


def roff(text: str) -> str:
    for plain, escaped in ("\\", r"\e"), ("-", r"\-"), ("'", r"\(aq"), ("`", r"\(ga"), ('"', r"\(dq"):
        text = text.replace(plain, escaped)
    return r"\&" + "".join(letter if letter.isascii() else rf"\[u{ord(letter):04X}]" for letter in text)


def entry(argument: Argument) -> list[str]:
    if argument.names[0].startswith("-"):
        tag = ", ".join(rf"\fB{roff(name)}\fR" for name in argument.names)
        tag += rf" \fI{roff(argument.value)}\fR" if argument.value else ""
    else:
        tag = rf"\fI{roff(argument.names[0])}\fR"
    sentences = [argument.help.rstrip(".")]
    if argument.required:
        sentences.append("Required")
    if argument.needs:
        sentences.append("Needs " + ", ".join(argument.needs))
    if argument.excludes:
        sentences.append("Not with " + ", ".join(sorted(argument.excludes)))
    return [".TP", tag, *(roff(sentence + ".") for sentence in sentences)]


def synopsis(command: Command) -> str:
    required = [f"{option.names[0]} {option.value}" for option in command.options if option.required]
    return roff(" ".join([command.usage, *required]))


def body(arguments: list[Argument], notes: list[str]) -> list[str]:
    lines = [line for argument in arguments for line in entry(argument)]
    for note in notes:
        lines += [".PP", "\n.br\n".join(map(roff, note.split("\n")))]
    return lines


def manual_page(weft: Command, version: str) -> str:
    commands = []
    for command in weft.commands:
        # A command inherits --help and the notes.
        own_notes = [note for note in command.notes if note not in weft.notes]
        own_options = [option for option in command.options if option not in weft.options]
        commands += [f".SS {synopsis(command)}", roff(command.summary.rstrip(".") + ".")]
        commands += body(command.positionals + own_options, own_notes)
    parts = {
        "VERSION": version,
        "SYNOPSIS": "\n.br\n".join(synopsis(command) for command in weft.commands),
        "OPTIONS": "\n".join(body(weft.options, weft.notes)),
        "COMMANDS": "\n".join(commands),
    }
    page = Path(__file__).with_name("weft.1.in").read_text()
    for name, part in parts.items():
        page = page.replace(f"@{name}@", part)
    return page

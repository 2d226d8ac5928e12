"""Reads weft's commands and options from its --help, as CLI11 lays that out."""

import re
import subprocess
from dataclasses import dataclass

COLUMN = 30  # where the descriptions start


@dataclass
class Argument:
    names: list[str]  # an option's spellings, or the name of a positional argument
    value: str  # what stands for its value; empty for a flag
    help: str
    required: bool
    repeats: bool
    needs: list[str]
    excludes: list[str]

    @property
    def choices(self) -> list[str]:
        return self.value.split("|") if re.fullmatch(r"[a-z0-9-]+(\|[a-z0-9-]+)+", self.value) else []

    @property
    def takes_folder(self) -> bool:
        return self.value == "FOLDER"

    @property
    def takes_file(self) -> bool:
        return self.value in ("FILE", "PATH")


@dataclass
class Command:
    name: str
    summary: str
    usage: str
    positionals: list[Argument]
    options: list[Argument]
    notes: list[str]
    commands: list["Command"]


def rows_of(lines: list[str]) -> list[tuple[str, str]]:
    """The two columns of a table. A left side that is too wide has its description on the next line."""
    rows = []
    for first, *more in (row.split("\n") for row in re.split(r"\n(?=  \S)", "\n".join(lines))):
        cut = len(first) if more and first[COLUMN - 2 : COLUMN].strip() else COLUMN
        rows.append((first[:cut].strip(), " ".join(" ".join([first[cut:], *more]).split())))
    return rows


def argument_from(left: str, description: str) -> Argument:
    names, _, rest = left.partition(" ")

    def listed(label: str) -> list[str]:
        found = re.search(label + r":((?: -\S+)+)", rest)
        return found[1].split() if found else []

    words = re.split(r"Needs:|Excludes:", rest)[0].split()
    value = words[0] if words and words[0] not in ("REQUIRED", "...") else ""
    if members := re.fullmatch(r"\w+:\{(.*)\}", value):
        value = members[1].replace(",", "|")
    required, repeats = "REQUIRED" in words, "..." in words
    return Argument(names.split(","), value, description, required, repeats, listed("Needs"), listed("Excludes"))


def read_command(call: list[str]) -> Command:
    """The command that the words start, with all that are below it."""
    head, *blocks = subprocess.check_output([*call, "--help"], encoding="utf-8").strip().split("\n\n")
    summary, usage = head.split("\nUsage: ")
    command = Command(call[-1] if len(call) > 1 else "weft", " ".join(summary.split()), usage, [], [], [], [])
    for block in blocks:
        title, *lines = block.strip("\n").split("\n")
        if title == "Subcommands:":
            command.commands = [read_command([*call, name]) for name, _ in rows_of(lines)]
        elif title == "Positionals:":
            command.positionals = [argument_from(*row) for row in rows_of(lines)]
        elif title.endswith(":") and lines and lines[0].startswith("  -"):
            command.options += [argument_from(*row) for row in rows_of(lines)]
        else:
            command.notes.append(block.strip("\n"))
    return command

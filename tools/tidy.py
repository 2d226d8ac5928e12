"""tidy.py BUILD-FOLDER FILE…: runs clang-tidy on the files, in parallel. tools/lint calls it.

Nearly all of clang-tidy's time goes into the library headers, again for every file. So files that are
compiled with the same options are joined into units.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# Larger units save time, but share the cores less evenly.
MOST_SOURCES_PER_UNIT = 54

CONFIG = Path(__file__).resolve().parent.parent / ".clang-tidy"

Options = tuple[str, ...]
Unit = tuple[Options, list[Path]]


def sources_in(compiled: Path) -> list[Path]:
    """The project's sources behind a file that the build compiles, which may be one that CMake wrote."""
    if compiled.parent.name == "Unity":
        return [Path(name) for name in re.findall(r'^#include "(.+)"', compiled.read_text(), re.MULTILINE)]
    return [compiled]


def compile_options(build: Path) -> dict[Path, Options]:
    """The compiler's options for each source of the build, without the names of its input and output."""
    options = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        for source in sources_in(Path(entry["file"])):
            options[source.resolve()] = tuple(words[1 : words.index("-o")])
    return options


def nearest_source(file: Path, options: dict[Path, Options]) -> Path:
    """The source whose options suit the file: itself, or for a header the one that sees most in the closest folder."""

    def fitness(source: Path) -> tuple[int, int]:
        layers = sum("/layers/" in word for word in options[source])
        return len(Path(os.path.commonpath([file, source])).parts), layers

    return max(options, key=fitness)


def sets_macros(file: Path) -> bool:
    """Such a file may configure a header, which works only if no other file has included it before."""
    return re.search(r"^#\s*(define|undef)\b", file.read_text(), re.MULTILINE) is not None


def plan_units(files: list[Path], options: dict[Path, Options]) -> list[Unit]:
    units: list[Unit] = []
    groups: dict[Options, list[Path]] = defaultdict(list)
    for file in sorted(files):
        shared = options[nearest_source(file, options)]
        if file.suffix == ".cpp" and sets_macros(file):
            units.append((shared, [file]))
        else:
            groups[shared].append(file)
    for shared, group in groups.items():
        sources = [file for file in group if file.suffix == ".cpp"]
        count = max(1, -(-len(sources) // MOST_SOURCES_PER_UNIT))
        parts = [sources[k * len(sources) // count : (k + 1) * len(sources) // count] for k in range(count)]
        parts[0] += [file for file in group if file.suffix != ".cpp"]
        units += [(shared, part) for part in parts]
    return sorted(units, key=lambda unit: -sum(file.suffix == ".cpp" for file in unit[1]))


def run_tidy(unit: Unit) -> subprocess.CompletedProcess[str]:
    options, files = unit
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as joined:
        joined.writelines(f'#include "{file}"  // NOLINT(bugprone-suspicious-include)\n' for file in files)
        joined.flush()
        command = ["clang-tidy", "--quiet", f"--config-file={CONFIG}", joined.name, "--", *options]
        return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def lint(unit: Unit) -> bool:
    result = run_tidy(unit)
    if result.returncode != 0:
        print(re.sub(r"^\d+ warnings? generated\.\n", "", result.stdout, flags=re.MULTILINE), end="", flush=True)
    return result.returncode == 0


def main() -> int:
    build, *files = (Path(argument).resolve() for argument in sys.argv[1:])
    jobs = int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or len(os.sched_getaffinity(0)))
    with ThreadPoolExecutor(jobs) as pool:
        return 0 if all(list(pool.map(lint, plan_units(files, compile_options(build))))) else 1


if __name__ == "__main__":
    sys.exit(main())

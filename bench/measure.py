"""Runs programs, and lets Weft's checker judge what they wrote."""
import json
import subprocess
import time
from pathlib import Path
from typing import Any

Figures = dict[str, Any]


def seconds_of(*command: object) -> float:
    """Status 1 stands for an incomplete result, which the check will tell."""
    start = time.perf_counter()
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, errors="replace")
    if done.returncode not in (0, 1):
        raise SystemExit(done.stderr)
    return time.perf_counter() - start


def check(weft: Path, *files: Path) -> Figures:
    done = subprocess.run([weft, "check", *files, "--json"], capture_output=True, text=True, errors="replace")
    if done.returncode not in (0, 1):
        raise SystemExit(done.stderr)
    figures: Figures = json.loads(done.stdout)
    return figures | {"passes": figures["unrouted"] == figures["violations"] == 0}


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print_row(*["---"] * len(cells))

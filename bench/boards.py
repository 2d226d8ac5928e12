"""Takes the tracks and vias off each KiCad board in a folder, routes it, and sets that beside the designers' wiring.

bench/boards.tsv lists public boards. The status is 1 if a result fails Weft's check.
"""
import argparse
import re
import shutil
import tempfile
from pathlib import Path

from measure import check, print_header, print_row, seconds_of


def without_wiring(board: bytes) -> bytes:
    kept, depth, start, done = [], 0, 0, 0
    for token in re.finditer(rb'"(?:\\.|[^"\\])*"|[()]', board):
        depth += {b"(": 1, b")": -1}.get(token[0], 0)
        if depth == 2 and token[0] == b"(":
            start = token.start()
        if depth == 1 and token[0] == b")" and re.match(rb"\((segment|arc|via)\s", board[start : start + 9]):
            kept.append(board[done:start])
            done = token.end()
    return b"".join(kept) + board[done:]


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench-boards", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--effort", default="normal")
    parser.add_argument("--threads", default=2)
    parser.add_argument("--programs", type=Path, required=True, help=argparse.SUPPRESS)
    args = parser.parse_args()
    weft = args.programs / "weft"
    if not (boards := sorted(args.folder.rglob("*.kicad_pcb"))):
        parser.error(f"{args.folder} holds no .kicad_pcb file")

    passes = True
    print_header("Board", "Connections", "Open", "Faults", "Vias; designers'", "Length; designers'", "Seconds")
    for board in boards:
        with tempfile.TemporaryDirectory() as scratch:
            bare, routed, text = Path(scratch, "bare.kicad_pcb"), Path(scratch, "routed.kicad_pcb"), board.read_bytes()
            bare.write_bytes(without_wiring(text))
            for suffix in ".kicad_pro", ".kicad_dru":
                if board.with_suffix(suffix).exists():
                    shutil.copy(board.with_suffix(suffix), bare.with_suffix(suffix))
            dear = [f"--allow-vias={kind}" for kind in ("blind", "micro") if f"(via {kind}".encode() in text]
            time = seconds_of(
                weft, "route", bare, "-o", routed, "--effort", args.effort, "--threads", args.threads, *dear
            )
            ours, theirs = check(weft, routed), check(weft, board)
        passes &= ours["passes"]
        both = [f"{ours[key]:,.0f}; {theirs[key]:,.0f}" for key in ("vias", "length")]
        print_row(board.stem, ours["connections"], ours["unrouted"], ours["violations"], *both, f"{time:.1f}")
    return int(not passes)


if __name__ == "__main__":
    raise SystemExit(main())

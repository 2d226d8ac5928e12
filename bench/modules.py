"""Routes suites of `weft generate` with the baseline and at each effort. The status is 1 if a check fails."""
import argparse
import json
import tempfile
from pathlib import Path
from statistics import geometric_mean

from measure import Figures, check, print_header, print_row, seconds_of

BASELINE = "A*"


def measure(args: argparse.Namespace, module: Path, router: str, scratch: Path) -> Figures:
    weft, wires, report = args.programs / "weft", scratch / "out.wires", scratch / "report.json"
    if router == BASELINE:
        return {"time": seconds_of(args.programs / "weft_baseline", module, wires)} | check(weft, module, wires)
    time = seconds_of(
        weft, "route", module, "-o", wires, "--effort", router, "--threads", args.threads, "--report", report
    )
    figures: Figures = json.loads(report.read_text())
    return figures | {"time": time} | check(weft, module, wires)


def cell_of(result: Figures) -> str:
    if not result["passes"]:
        return "failed"
    excess = result["length"] / result["spanning_length"]
    return f"{result['pairs']}, {excess:.3f}, {result['vias']:,}, {result['time']:.2f}"


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench-modules", description=__doc__)
    parser.add_argument("suites", nargs="*", default=["small", "medium"], help="their names, or .mcm files")
    parser.add_argument("--efforts", default="fast,normal,best")
    parser.add_argument("--seed", default=1, help="of the modules")
    parser.add_argument("--threads", default=2)
    parser.add_argument("--no-baseline", action="store_true", help="it would take hours on the large suites")
    parser.add_argument("--programs", type=Path, required=True, help=argparse.SUPPRESS)
    args = parser.parse_args()
    routers = [BASELINE] * (not args.no_baseline) + args.efforts.split(",")

    rows = []
    print_header("Module", "Connections", "Bound", *routers)
    with tempfile.TemporaryDirectory() as scratch:
        for suite in args.suites:
            modules = [Path(suite)]
            if not suite.endswith(".mcm"):
                seconds_of(
                    args.programs / "weft",
                    "generate",
                    "--suite",
                    suite,
                    "--seed",
                    args.seed,
                    "-o",
                    Path(scratch, suite),
                )
                modules = sorted(Path(scratch, suite).iterdir())
            for module in modules:
                rows.append(row := [measure(args, module, router, Path(scratch)) for router in routers])
                print_row(module.stem, f"{row[-1]['connections']:,}", row[-1]["pairs_lower_bound"], *map(cell_of, row))
    if not all(result["passes"] for row in rows for result in row):
        return 1
    totals = [
        f"{sum(row[k]['pairs'] for row in rows)}; {geometric_mean(row[0]['time'] / row[k]['time'] for row in rows):.3g}"
        for k in range(len(routers))
    ]
    print_row("**Pairs; speed, geometric mean**", "", sum(row[-1]["pairs_lower_bound"] for row in rows), *totals)
    return 0


if __name__ == "__main__":
    raise SystemExit(main())

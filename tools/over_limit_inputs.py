"""Inputs that are past each limit of docs/limits.md. Each function writes its files and returns weft's arguments."""

import json
import shutil
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy

ROOT = Path(__file__).resolve().parent.parent
MIB = 1 << 20

Maker = Callable[[], list[str]]


@dataclass
class Case:
    name: str
    message: str  # a part of the refusal
    make: Maker
    is_large: bool  # it takes hundreds of megabytes, or a second


CASES: list[Case] = []


def case(name: str, message: str, make: Maker, is_large: bool = False) -> None:
    CASES.append(Case(name, message, make, is_large))


def write(name: str, text: str) -> str:
    Path(name).write_text(text)
    return name


def route(name: str, *options: str) -> list[str]:
    return ["route", name, "-o", "out.h5", *options]


def place(name: str, *options: str) -> list[str]:
    return ["place", name, "-o", "out", *options]


def numbered(pattern: str, count: int) -> str:
    return "".join(pattern.replace("@", str(k)) for k in range(count))


def oversized(name: str) -> str:
    with open(name, "wb") as file:
        file.truncate(512 * MIB + 1)
    return name


def module(lines: str = "", grid: str = "9 9") -> str:
    return write("a.mcm", f"mcm 1\ngrid {grid}\n{lines}")


for kind in ("mcm", "dsn", "kicad_pcb", "net"):

    def too_large(name: str = f"a.{kind}") -> list[str]:
        return place(oversized(name))

    case(f"size of .{kind}", "limit of 512 MiB", too_large)
case("size of .wires", "limit of 512 MiB", lambda: ["check", module(), oversized("a.wires")])
case("size of .ses", "limit of 512 MiB", lambda: ["check", design(), oversized("a.ses")])
case("size of .rules", "limit of 512 MiB", lambda: route(module(), "--rules", oversized("a.rules")))
case("size of a stream", "limit of 512 MiB", lambda: route("/dev/zero"), True)

case("mcm: grid", "1 to 65536 points", lambda: route(module("net a 0 0 top 2 2 top", "2000000000 2000000000")))
case("mcm: pairs", "1 to 512", lambda: route(module("pairs 513")))
case("mcm: number", "too large a number", lambda: route(module("fixed 4294967296 0")))
case("mcm: name", "limit of 1024 bytes", lambda: route(module(f"net {'n' * 1025} 0 0 top")))
case("mcm: pins in many nets", "16777216 pins", lambda: route(module("net a 0 0 top\n" * 30_000_000)), True)
case("mcm: pins in one net", "16777216 pins", lambda: route(module("net a" + " 0 0 top" * 60_000_000)), True)
case("mcm: fixed sites", "16777216 fixed sites", lambda: route(module("fixed 0 0\n" * 50_000_000)), True)
case("mcm: chips", "65536 chips", lambda: route(module("chip a 0 0 0 0\n" * 1_200_000)))
case("mcm: I/O sites", "1048576 I/O sites", lambda: route(module("io 0 0 65534 65534", "65536 65536")))
case(
    "wires: corners",
    "33554432 corners",
    lambda: ["check", module(), write("a.wires", "wires 1\n" + "wire a 0 0 0\n" * 40_000_000)],
    True,
)


def design(
    layers: int = 2,
    structure: str = "",
    places: str = "(place R1 0 0 front 0)",
    image: str = "(pin Land 1 0 0)",
    land: str = "(circle L0 600)",
    network: str = "",
    more: str = "",
) -> str:
    return write(
        "a.dsn",
        f"(pcb a (resolution um 10) (structure {numbered('(layer L@)', layers)}\n"
        f"(boundary (rect pcb -9000 -9000 9000 9000)) (rule (width 200) (clearance 200)) {structure})\n"
        f"(placement (component R {places}))\n(library (image R {image}) (padstack Land (shape {land})))\n"
        f"(network {network})\n{more})",
    )


def session(wires: str) -> list[str]:
    routes = f"(session a (routes (resolution um 1) (network_out (net A {wires}))))"
    return ["check", design(), write("a.ses", routes)]


MANY_PLACES = numbered("(place R@ 0 0 front 0)", 3000)
WIDE_ARC = "(qarc L0 9 9000000 0 0 9000000 0 0)"
LARGE_POLYGON = f"(polygon L0 0 {numbered('@ 0 @ 9 ', 5000)})"
CLASS_NAMES = numbered("c@ ", 2000)

case("dsn: nesting", "more than 64 deep", lambda: route(design(structure="(a " * 100_000)))
case("dsn: lists", "50000000 lists and words", lambda: route(design(structure="()" * 60_000_000)), True)
case("dsn: layers", "more than 32 layers", lambda: route(design(layers=33)))
case("dsn: extent", "limit of 100000 mm", lambda: route(design(structure="(keepout (circle L0 1e9))")))
case("dsn: name", "limit of 1024 bytes", lambda: route(design(network=f"(class {'n' * 1025})")))
case(
    "dsn: placed pins",
    "4000000 shapes",
    lambda: route(design(places=MANY_PLACES, image=numbered("(pin Land @ 0 0)", 3000))),
)
case("dsn: placed corners", "30000000 corners", lambda: route(design(places=MANY_PLACES * 2, land=LARGE_POLYGON)))
case(
    "dsn: placed outlines",
    "30000000 corners",
    lambda: place(design(places=MANY_PLACES * 2, image=f"(outline {LARGE_POLYGON})")),
    True,
)
case("dsn: arcs", "30000000 corners", lambda: route(design(more=f"(wiring {f'(wire {WIDE_ARC})' * 40_000})")), True)
case(
    "dsn: shapes on every layer",
    "4000000 shapes",
    lambda: route(design(layers=32, structure="(keepout (circle signal 9))" * 130_000)),
    True,
)
case(
    "dsn: corners of vias",
    "30000000 corners",
    lambda: route(design(land=LARGE_POLYGON, more=f"(wiring (via Land {'0 0 ' * 4000}))")),
)
case("dsn: classes", "500000 sets of rules", lambda: route(design(layers=32, network="(class a)" * 100_000)), True)
case("dsn: pairs of classes", "500000 sets of rules", lambda: route(design(network=f"(class_class {CLASS_NAMES})")))
case(
    "dsn: pins in an order",
    "more pads than the board has",
    lambda: route(design(image="(pin Land 1 0 0)" * 2000, network=f"(net A (order {'R1-1 ' * 2000}))")),
)
case(
    "dsn: part library",
    "maps more than 4000000 parts",
    lambda: place(design(places=MANY_PLACES, more=f"(part_library (logical_part_mapping L (image {'R ' * 200_000})))")),
)
case("ses: nesting", "more than 64 deep", lambda: session("(a " * 100_000))
case("ses: arcs", "30000000 corners", lambda: session(f"(wire {WIDE_ARC})" * 40_000), True)
case("ses: vias", "4000000 shapes", lambda: session(f"(via Land {'0 0 ' * 4_000_001})"), True)


def board(items: str = "", layers: int = 2, project: str = "{}") -> list[str]:
    inner = "".join(f"({k} In{k}.Cu signal)" for k in range(1, min(layers - 1, 31)))
    extra = "(32 In31.Cu signal)" if layers > 32 else ""
    write("a.kicad_pro", project)
    text = (
        f"(kicad_pcb (version 20211014) (layers (0 F.Cu signal) {inner} (31 B.Cu signal) {extra})\n"
        f"(gr_rect (start 0 0) (end 20 20) (layer Edge.Cuts))\n{items})"
    )
    return route(write("a.kicad_pcb", text))


def custom_rules(text: str) -> list[str]:
    write("a.kicad_dru", "(version 1)" + text)
    return board()


def net_settings(key: str, entries: list[dict[str, str]]) -> list[str]:
    return board(project=json.dumps({"net_settings": {key: entries}}))


def netlist(footprint: str = "(pad 1 smd rect (at 0 0) (size 1 1) (layers F.Cu))", parts: int = 1) -> list[str]:
    Path("a.pretty").mkdir()
    write("a.pretty/F.kicad_mod", f"(footprint F {footprint})")
    parts_text = numbered("(comp (ref U@) (footprint a:F))", parts)
    return place(write("a.net", f"(export (components {parts_text}) (nets))"))


THROUGH_PAD = "(pad 1 thru_hole circle (at 0 0) (size 1 1) (drill 0.5) (layers *.Cu))"
SURFACE_PAD = "(pad 1 smd circle (at 0 0) (size 1 1) (layers *.Cu))"
CIRCLE = "(gr_circle (center 0 0) (end 900 0) (width 1) (layer @))"
ZIGZAG = "(xy 0 0) (xy 9000 0) (xy 9000 9000) (xy 0 9000) "

case("kicad: nesting", "more than 64 deep", lambda: board("(a " * 100_000))
case("kicad: words", "50000000 lists and words", lambda: board("a " * 250_000_000), True)
case("kicad: layers", "32 copper layers", lambda: board(layers=33))
case("kicad: extent", "limit of 10000 mm", lambda: board("(via (at 10001 0) (size 1))"))
case("kicad: name", "limit of 1024 bytes", lambda: board(f"(footprint a (property Reference {'n' * 1025}))"))
case("kicad: text", "limit of 65536 bytes", lambda: board(f"(gr_text {'n' * 65537} (at 0 0) (layer F.Cu))"))
case("kicad: pads of a footprint", "65536 pads", lambda: board(f"(footprint a {'(pad)' * 65537})"))
case(
    "kicad: pads on every layer",
    "4000000 shapes",
    lambda: board(f"(footprint a {THROUGH_PAD * 10})" * 13_000, 32),
    True,
)
case("kicad: hole-less pads", "65536 further layers", lambda: board(f"(footprint a {SURFACE_PAD * 10})" * 13_000, 32))
case("kicad: arcs", "30000000 corners", lambda: board(CIRCLE.replace("@", "F.Cu") * 40_000), True)
case("kicad: arcs on every layer", "30000000 corners", lambda: board(CIRCLE.replace("@", "*.Cu") * 4000, 32), True)
case("kicad: margins", "30000000 corners", lambda: board(CIRCLE.replace("@", "Margin") * 40_000), True)
case(
    "kicad: rounded zone",
    "30000000 corners",
    lambda: board(f"(zone (layer F.Cu) (fill (smoothing fillet) (radius 4000)) (polygon (pts {ZIGZAG * 30_000})))"),
    True,
)
case("kicad: kinds of via", "4096 kinds of via", lambda: board(numbered("(via (at 0 0) (size @))", 4097)))
case("kicad: classes", "4096 net classes", lambda: board(numbered("(net_class c@)", 4097)))
case("dru: rules", "4096 rules", lambda: custom_rules("(rule a)" * 4097))
case("dru: terms", "4096", lambda: custom_rules(f'(rule a (condition "{"1 + " * 100_000}1"))'))
case("dru: nesting", "64", lambda: custom_rules(f'(rule a (condition "{"(" * 100_000}"))'))
case("project: size", "limit of 16 MiB", lambda: board(project=" " * (16 * MIB + 1)))
case("project: nesting", "more than 64 deep", lambda: board(project="[" * (16 * MIB)))
case("project: name", "limit of 1024 bytes", lambda: net_settings("classes", [{"name": "n" * 1025}]))
case("project: classes", "4096 net classes", lambda: net_settings("classes", [{"name": "a"}] * 4097))
case("project: patterns", "65536 patterns", lambda: net_settings("netclass_patterns", [{}] * 65537))
case("netlist: nesting", "more than 64 deep", lambda: place(write("a.net", "(export " + "(a " * 100_000)))
case(
    "netlist: name",
    "limit of 1024 bytes",
    lambda: place(write("a.net", f"(export (components (comp (ref {'n' * 1025}))))")),
)
case("netlist: placed footprints", "limit of 512 MiB", lambda: netlist(f"(descr {'n' * MIB})", 600))
case("footprint: nesting", "more than 64 deep", lambda: netlist("(a " * 100_000))


def rules(lines: str, nets: int = 1) -> list[str]:
    pins = "".join(f"net n{k} {2 * k} 0 top\n" for k in range(nets))
    return route(module(pins, "65536 3"), "--rules", write("a.rules", "rules 1\n" + lines))


def part_rules(lines: str) -> list[str]:
    parts = design(places=MANY_PLACES, image=numbered("(pin Land @ 0 0)", 8))
    return place(parts, "--rules", write("a.rules", "rules 1\n" + lines))


case("rules: regions", "10000 regions", lambda: rules("no_vias 0 0 2 2\n" * 10_001))
case("rules: nets selected", "more than 4000000 nets", lambda: rules("skip" + " *" * 100_000, 30_000))
case("rules: names tried", "more than 100000000 names", lambda: rules("skip" + " n0*" * 100_000, 30_000), True)
case("rules: pins selected", "more than 4000000 nets", lambda: part_rules("parts *\n" + "swap *\n" * 10_000), True)
case("rules: family", "limit of 1024 bytes", lambda: part_rules(f"parts *\ngate {'n' * 1025} 1 2"))


def manifest(text: str, *options: str) -> list[str]:
    return ["batch", write("a.csv", text), "-o", "out", *options]


case("csv: columns", "16384 columns", lambda: manifest("design" + "," * 10_000_000))
case("csv: cells", "4194304 cells", lambda: manifest("design\n" + "a\n" * 50_000_000), True)
case("batch: rows", "a.csv: more than the limit of 100000", lambda: manifest("design\n" + numbered("@\n", 10**6)))
case("batch: sweeps in rows", "100000 jobs", lambda: manifest("design,sweep\n" + numbered("@,seed=1..99999\n", 1000)))
case("batch: swept rows", "100000 jobs", lambda: manifest("design\n" + numbered("@\n", 999), "--sweep=seed=1..99999"))


def store(table: str, rows: int, chunk_rows: int, is_filled: bool = False, kind: str = "module") -> list[str]:
    """A store of the tests' in which a compressed table has been replaced."""
    shutil.copyfile(ROOT / f"tests/io/store/version-2-{kind}.h5", "a.h5")
    with h5py.File("a.h5", "r+") as file:
        row = file[table].dtype
        del file[table]
        data = file.create_dataset(table, (rows,), row, maxshape=(None,), chunks=(chunk_rows,), compression="gzip")
        if is_filled:
            chunk = zlib.compress(numpy.zeros(chunk_rows, row).tobytes())
            for first in range(0, rows, chunk_rows):
                data.id.write_direct_chunk((first,), chunk)
    return ["check", "a.h5"]


def store_with_swollen_chunk() -> list[str]:
    arguments = store("routing/corners", 10, MIB)
    with h5py.File("a.h5", "r+") as file:
        packer = zlib.compressobj(1)
        chunk = b"".join(packer.compress(bytes(MIB)) for _ in range(1200)) + packer.flush()
        file["routing/corners"].id.write_direct_chunk((0,), chunk)
    return arguments


def store_with_wide_grid() -> list[str]:
    arguments = store("routing/corners", 0, 1)
    with h5py.File("a.h5", "r+") as file:
        file["design"].attrs.modify("width", 65537)
    return arguments


case("store: rows claimed", "limit of 256 MiB", lambda: store("routing/corners", 10**12, 1000))
case("store: rows compressed", "limit of 256 MiB", lambda: store("routing/corners", 200 * MIB, MIB, True))
case("store: a board's rows", "limit of 256 MiB", lambda: store("routing/corners", 200 * MIB, MIB, True, "board"))
case("store: rows missing", "does not hold", lambda: store("routing/corners", 20_000_000, 1000))
case("store: chunk claimed", "chunks past the limit", lambda: store("routing/corners", 10, 300_000_000))
case("store: chunk inflated", "is damaged", store_with_swollen_chunk, True)
case("store: fixed sites", "16777216 fixed sites", lambda: store("design/fixed", 31 * MIB, MIB, True), True)
case("store: grid", "1 to 65536 points", store_with_wide_grid)

"""A board of six scenes, each with wiring that is legal or nearly so, under random rules and pours."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from random import Random

from . import obstacles
from .board_text import BoardText, corners, quoted, rectangle, uuid_of
from .obstacles import SURFACE, THROUGH, sometimes
from .random_rules import random_rules

CELL = 9
COLUMNS, ROWS = 3, 2
CORNER = complex(CELL * COLUMNS, CELL * ROWS)
# KiCad forgives half a micrometre.
MISSES = [-0.0313, -0.0021, -0.0008, -0.0002, 0.0003, 0.0011, 0.0207, 0.1013]


@dataclass
class RandomBoard:
    board: str
    project: str
    custom_rules: str

    def write(self, path: Path) -> None:
        for suffix, text in (
            (".kicad_pcb", self.board),
            (".kicad_pro", self.project),
            (".kicad_dru", self.custom_rules),
        ):
            path.with_suffix(suffix).write_text(text)


class _Scenes:
    def __init__(self, board: BoardText, random: Random, gaps: list[float]) -> None:
        self.board, self.random, self.gaps = board, random, gaps
        self.nets = 0

    def net(self) -> str:
        self.nets += 1
        return f"{self.random.choice(['N', 'N', 'HV', '/D', 'F'])}{self.nets}"

    def gap(self) -> float:
        return max(self.random.choice(self.gaps), 0.01) + self.random.choice(MISSES)

    def terminal(self, at: complex, layer: str, net: str) -> None:
        if layer in ("F.Cu", "B.Cu"):
            pad = self.board.pad("1", "smd rect", 0j, 0.6 + 0.6j, [layer, layer[0] + ".Mask"], net)
        else:
            pad = self.board.pad("1", "thru_hole circle", 0j, 0.8 + 0.8j, THROUGH, net, "(drill 0.4)")
        self.board.footprint(at, [pad], "J")

    def pass_by(self, heights: list[float]) -> None:
        board, random, net = self.board, self.random, self.net()
        layer = random.choice(["F.Cu", "F.Cu", *board.layers])
        width = random.choice([0.15, 0.2, 0.2, 0.25, 0.199])
        side = random.choice(heights) + self.gap()
        # KiCad holds an open via against such a part in some runs, and not in others.
        if random.random() < 0.35 and not any("allow_soldermask_bridges" in item for item in board.items[-1:]):
            size, drill = random.choice([(0.6, 0.3), (0.5, 0.25)])
            at = -1j * (side + random.choice([size, size, drill]) / 2)
            board.via(at, size, drill, net, obstacles.unused_lands(random))
            for end, on in ((-1.8 - 1.2j, layer), (1.8 - 1.2j, "B.Cu")):
                board.track([at, at + end], width, on, net)
                self.terminal(at + end, on, net)
            return
        level = -1j * (side + width / 2)
        way = [level - 2.6 - 0.6j, level - 2, level + 2, level + 2.6 - 0.6j]
        board.track(way, width, layer, net)
        for end in (way[0], way[-1]):
            self.terminal(end, layer, net)

    def obstacle(self) -> None:
        net = self.random.choice([self.net(), self.net(), "GND"])
        self.pass_by(self.random.choice(obstacles.OBSTACLES)(self.board, self.random, net))

    def loose_ends(self) -> None:
        """A track that ends on or near a pad, a ring, a via or another track."""
        board, random, net = self.board, self.random, self.net()
        layer = "F.Cu"
        roll = random.random()
        if roll < 0.25:
            ring = "(options (clearance outline) (anchor circle)) "
            ring += "(primitives (gr_circle (center 0 -0.7) (end 0 0) (width 0.3) (fill no)))"
            board.footprint(0j, [board.pad("1", "smd custom", 0.7j, 0.3 + 0.3j, SURFACE, net, ring)])
            heights = [0.7, 0.85]
        else:
            makers: list[Callable[[BoardText, Random, str], list[float]]]
            makers = [obstacles.surface_pad, obstacles.plated_pad, obstacles.via, obstacles.track]
            heights = random.choice(makers)(board, random, net)
            layer = random.choice(["F.Cu", *board.layers])
        end = -1j * (random.choice(heights) + 0.1 + random.choice([-0.307, -0.053, -0.004, 0.004]))
        way = [end, end - 1j, random.choice([1.5, 1.5 + 0.7j, 1 - 1j]) + end - 1j]
        other = random.choice([net] * 6 + [self.net()])
        # KiCad measures the clearance of a ring from its middle line, and so misses real shorts.
        board.track(way, 0.2, layer, net if roll < 0.25 else other)
        if random.random() < 0.85:
            self.terminal(way[-1], layer, net)

    def thermals(self) -> None:
        """A pad of the pour, with tracks that may take its spokes."""
        board, random = self.board, self.random
        random.choice([obstacles.surface_pad, obstacles.plated_pad])(board, random, "GND")
        net, layer = self.net(), random.choice(["F.Cu", "F.Cu", *board.layers])
        x, y = random.uniform(1.15, 2), random.uniform(0.9, 1.9)
        way = [complex(-x, 2), complex(-x, -y), complex(x, -y), complex(x, 2), complex(random.uniform(-0.6, 1), 2)][
            : random.randint(3, 5)
        ]
        board.track(way, 0.2, layer, net)
        for end in (way[0], way[-1]):
            self.terminal(end, layer, net)
        if random.random() < 0.3:
            board.track([0j, complex(random.uniform(-0.4, 0.4), random.uniform(0.9, 1.5))], 0.2, layer, "GND")
        if random.random() < 0.3:
            obstacles.via(board, random, "GND", complex(random.uniform(-2.5, 2.5), -2.7))

    def pair(self) -> None:
        board, random = self.board, self.random
        name, layer = self.net(), random.choice(["F.Cu", "B.Cu"])
        half = (0.2 + random.choice([0.12, 0.15, 0.18, 0.25]) + random.choice(MISSES)) / 2
        for sign, side in zip(random.choice(["PN", "+-"]), (-1j, 1j)):
            net = f"{name}_{sign}"
            way = [-2.2 + 0.8 * side, -1.5 + half * side, 1.5 + half * side, random.uniform(2, 2.8) + 0.8 * side]
            board.track(way, 0.2, layer, net)
            for end in (way[0], way[-1]):
                self.terminal(end, layer, net)

    def linked_pads(self) -> None:
        """A net tie, or a part whose pads are joined inside it."""
        board, random = self.board, self.random
        first = self.net()
        if random.random() < 0.35:
            link, names = random.choice(
                [("(duplicate_pad_numbers_are_jumpers yes)", "11"), ('(jumper_pad_groups ("1" "2"))', "12"), ("", "11")]
            )
            board.footprint(
                0j,
                [
                    link,
                    *(board.pad(name, "smd rect", at, 0.8 + 0.8j, SURFACE, first) for name, at in zip(names, (-1, 1))),
                ],
            )
            return
        nets = [first, random.choice([self.net(), "GND"])]
        bar = board.tagged(
            f"fp_poly {corners(rectangle(-0.6 - 0.25j, 0.6 + 0.25j))} "
            '(stroke (width 0) (type solid)) (fill yes) (layer "F.Cu")'
        )
        layers = random.choice([["F.Cu"], SURFACE])
        pads = [
            board.pad(name, "smd circle", at, 0.5 + 0.5j, layers, net) for name, at, net in zip("12", (-0.6, 0.6), nets)
        ]
        board.footprint(0j, [sometimes(random, 0.85, '(net_tie_pad_groups "1, 2")'), bar, *pads], "NT")
        for side, net in zip((-1, 1), nets):
            end = complex(side * random.choice([0.6, 2]), 2)
            board.track([0.6 * side, end], 0.2, "F.Cu", net)
            self.terminal(end, "F.Cu", net)
        if random.random() < 0.5:
            self.pass_by([0.25])

    def castellation(self) -> None:
        net = self.net()
        pad = self.board.pad(
            "1",
            "thru_hole circle",
            0j,
            0.9 + 0.9j,
            THROUGH,
            net,
            f"(drill 0.6) {sometimes(self.random, 0.8, '(property pad_prop_castellated)')}",
        )
        self.board.footprint(0j, [pad], "J")
        self.board.track([self.random.choice([0, 0.2, 0.4]), 1.6], 0.2, "F.Cu", net)
        self.terminal(1.6, "F.Cu", net)


def _pour(board: BoardText, random: Random, net: str, outline: list[complex], priority: int) -> None:
    pick = random.choice
    hatch = sometimes(
        random,
        0.15,
        f"(mode hatch) (hatch_thickness 0.4) (hatch_gap {pick([0.8, 1.7])}) "
        f"(hatch_orientation {pick([0, 45])}) (hatch_min_hole_area 0.3)",
    )
    islands = sometimes(random, 0.2, "(island_removal_mode 1)", "(island_removal_mode 2) (island_area_min 2)")
    contact = pick(["", "", "", "", "yes", "thru_hole_only", "no"])
    board.zone(
        outline,
        pick([["F.Cu"], ["F.Cu", "B.Cu"], board.layers]),
        f'(net "{net}") (priority {priority}) (connect_pads {contact} (clearance {pick([0.1, 0.2, 0.35])})) '
        f"(min_thickness {pick([0.15, 0.25])}) "
        f"(fill yes {hatch} (thermal_gap {pick([0.25, 0.4])}) (thermal_bridge_width {pick([0.3, 0.5])}) {islands})",
    )


def _random_box(random: Random) -> list[complex]:
    low = complex(random.uniform(-1, CORNER.real - 6), random.uniform(-1, CORNER.imag - 6))
    return rectangle(low, low + complex(random.uniform(4, 14), random.uniform(4, 12)))


def random_board(seed: int) -> RandomBoard:
    random = Random(seed)
    rules = random_rules(random)
    board = BoardText(random.choice([["F.Cu", "B.Cu"], ["F.Cu", "In1.Cu", "In2.Cu", "B.Cu"]]))
    board.polygon(rectangle(0j, CORNER), '(layer "Edge.Cuts")', 0.05, filled=False)
    scenes = _Scenes(board, random, rules.gaps)
    is_poured = random.random() < 0.6
    kinds = [
        *[scenes.obstacle] * 9,
        *[scenes.loose_ends] * 2,
        *[scenes.thermals] * (4 * is_poured),
        scenes.pair,
        scenes.linked_pads,
    ]
    for cell in range(COLUMNS * ROWS):
        board.origin = CELL * complex(cell % COLUMNS + 0.5, cell // COLUMNS + 0.5)
        board.degrees = random.choice([0, 0, 90, 180, 45, 17])
        random.choice(kinds)()
        if cell == 1:
            members = quoted(
                uuid_of(k)
                for k in range(2, board.count + 1)
                if any(item.endswith(f'{uuid_of(k)}"))') for item in board.items)
            )
            board.add(f'group "first" (members {members})')
    board.origin, board.degrees = complex(0, CELL), 0
    if random.random() < 0.25:
        scenes.castellation()
    board.origin = 0j
    for name in ("near1", "near2"):
        allowed = " ".join(f"({what} allowed)" for what in ("tracks", "vias", "pads", "copperpour", "footprints"))
        board.zone(_random_box(random), random.choice([["F.Cu"], board.layers]), f'(name "{name}") (keepout {allowed})')
    if is_poured:
        _pour(board, random, "GND", rectangle(-1 - 1j, CORNER + 1 + 1j), 0)
        if random.random() < 0.4:
            net, box, priority = random.choice(["GND", "N1", "N2", "HV3"]), _random_box(random), random.choice([0, 1])
            # KiCad wants zones of one net that overlap to differ in priority.
            _pour(board, random, net, box, 1 if net == "GND" else priority)
    return RandomBoard(board.text(rules.setup), rules.project, rules.custom)

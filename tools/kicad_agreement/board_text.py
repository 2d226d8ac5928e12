"""Writes the items of a KiCad 10 board. Places are complex numbers in millimetres, with y downwards."""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass, field

OTHER_LAYERS = '(1 "F.Mask" user) (3 "B.Mask" user) (5 "F.SilkS" user) (25 "Edge.Cuts" user) (27 "Margin" user)'
COURTYARDS = '(29 "B.CrtYd" user) (31 "F.CrtYd" user)'


def number(value: float) -> str:
    return f"{round(value, 6) + 0.0:.6f}".rstrip("0").rstrip(".")


def xy(at: complex) -> str:
    return f"{number(at.real)} {number(at.imag)}"


def corners(places: Iterable[complex]) -> str:
    return "(pts " + " ".join(f"(xy {xy(at)})" for at in places) + ")"


def rectangle(low: complex, high: complex) -> list[complex]:
    return [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]


def quoted(names: Iterable[str]) -> str:
    return " ".join(f'"{name}"' for name in names)


def uuid_of(count: int) -> str:
    return f"00000000-0000-4000-8000-{count:012d}"


@dataclass
class BoardText:
    """Items are numbered in their ids. `origin` and `degrees` place those that follow."""

    layers: list[str]
    items: list[str] = field(default_factory=list)
    count: int = 0
    parts: int = 0
    origin: complex = 0j
    degrees: float = 0

    def place(self, at: complex) -> complex:
        return self.origin + at * cmath.rect(1, -math.radians(self.degrees))

    def tagged(self, text: str) -> str:
        self.count += 1
        return f'({text} (uuid "{uuid_of(self.count)}"))'

    def add(self, text: str) -> str:
        self.items.append(self.tagged(text))
        return uuid_of(self.count)

    def pad(self, name: str, kind: str, at: complex, size: complex, layers: list[str], net: str, more: str = "") -> str:
        """For a footprint. `kind` is its type and shape."""
        own_net = f'(net "{net}")' if net else ""
        return self.tagged(
            f'pad "{name}" {kind} (at {xy(at)} {number(self.degrees)}) (size {xy(size)}) (layers {quoted(layers)}) '
            f"{own_net} {more}"
        )

    def footprint(self, at: complex, children: Iterable[str], prefix: str = "U") -> str:
        self.parts += 1
        reference = f'(property "Reference" "{prefix}{self.parts}" (at 0 0) (layer "F.SilkS") (hide yes))'
        place = f"(at {xy(self.place(at))} {number(self.degrees)})"
        return self.add(f'footprint "own:{prefix}" (layer "F.Cu") {place} {reference} {" ".join(children)}')

    def track(self, places: list[complex], width: float, layer: str, net: str, more: str = "") -> None:
        on = more if more.startswith("(layers") else f'(layer "{layer}") {more}'
        for start, end in zip(places, places[1:]):
            ends = f"(start {xy(self.place(start))}) (end {xy(self.place(end))})"
            self.add(f'segment {ends} (width {number(width)}) {on} (net "{net}")')

    def arc(self, start: complex, middle: complex, end: complex, width: float, layer: str, net: str) -> None:
        ends = f"(start {xy(self.place(start))}) (mid {xy(self.place(middle))}) (end {xy(self.place(end))})"
        self.add(f'arc {ends} (width {number(width)}) (layer "{layer}") (net "{net}")')

    def via(
        self,
        at: complex,
        size: float,
        drill: float,
        net: str,
        more: str = "",
        kind: str = "",
        span: tuple[str, str] = ("F.Cu", "B.Cu"),
    ) -> None:
        sizes = f"(size {number(size)}) (drill {number(drill)})"
        self.add(f'via {kind} (at {xy(self.place(at))}) {sizes} (layers {quoted(span)}) {more} (net "{net}")')

    def polygon(self, places: list[complex], on: str, width: float = 0, filled: bool = True) -> None:
        stroke = f"(stroke (width {number(width)}) (type solid)) (fill {'yes' if filled else 'no'})"
        self.add(f"gr_poly {corners(map(self.place, places))} {stroke} {on}")

    def zone(self, places: list[complex], layers: list[str], settings: str) -> None:
        self.add(
            f"zone (layers {quoted(layers)}) (hatch edge 0.5) {settings} (polygon {corners(map(self.place, places))})"
        )

    def text(self, setup: str) -> str:
        numbers = [0, *range(4, 2 * len(self.layers), 2), 2]
        copper = " ".join(f'({own} "{name}" signal)' for own, name in zip(numbers, self.layers))
        head = '(kicad_pcb (version 20260206) (generator "weft") (general (thickness 1.6))'
        return "\n".join(
            [head, f"(layers {copper} {OTHER_LAYERS} {COURTYARDS})", f"(setup {setup})", *self.items, ")\n"]
        )

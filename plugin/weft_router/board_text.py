"""The tracks, vias and zones in the text of a board, as KiCad 9 and later and Weft lay it out."""
from __future__ import annotations

import re
from typing import Any

from messages import packed

STRING = r'"(?:[^"\\]|\\.)*"'
ITEM = re.compile(r"\n\t\((segment|arc|via|zone)\b.*?\n\t\)", re.DOTALL)
FILL = re.compile(r"\n\t\t\(filled_polygon\b.*?\n\t\t\)|(?<=\(fill) yes", re.DOTALL)
# The API's numbers.
FRONT, BACK, BACK_MASK, FRONT_MASK = 3, 34, 41, 42
THROUGH, BLIND_OR_BURIED, MICRO = 1, 2, 3
PLAIN = ROUND = KEEP_LANDS = SOLID = 1
TEARDROP_ZONE, PAD_TEARDROP, FULL_CONTACT, KEEP_ISLANDS = 4, 3, 4, 2


def words_of(item: str, field: str) -> list[str]:
    """Those of its first such field, without their quotes."""
    found = re.search(rf"\({field}((?:\s+(?:{STRING}|[^\s()]+))*)\s*\)", item)
    words = re.findall(rf"{STRING}|\S+", found[1]) if found else []
    return [re.sub(r"\\(.)", r"\1", word[1:-1]) if word.startswith('"') else word for word in words]


def nanometres(word: str) -> int:
    return round(float(word) * 1e6)


def place_of(words: list[str]) -> dict[str, int]:
    return {"x_nm": nanometres(words[0]), "y_nm": nanometres(words[-1])}


def layer_of(name: str) -> int:
    return {"F.Cu": FRONT, "B.Cu": BACK, "F.Mask": FRONT_MASK, "B.Mask": BACK_MASK}.get(name) or FRONT + int(
        name.removeprefix("In").removesuffix(".Cu")
    )


def corners_of(zone: str) -> list[dict[str, int]]:
    return [place_of(list(corner)) for corner in re.findall(r"\(xy (\S+) ([^\s)]+)\)", FILL.sub("", zone))]


def teardrop_key(layer: int, corners: list[dict[str, int]]) -> str:
    return f"teardrop {layer} {[(corner['x_nm'], corner['y_nm']) for corner in corners]}"


def key_of(item: str) -> str:
    """Its id, but KiCad 10 saves none for a teardrop."""
    if re.search(r"\(attr\s+\(teardrop", item):
        return teardrop_key(layer_of(words_of(item, "layer")[0]), corners_of(item))
    return words_of(item, "uuid")[0]


class BoardText:
    def __init__(self, text: str) -> None:
        self.items = {key_of(found[0]): found[0] for found in ITEM.finditer(text)}
        self.kicad_makes_teardrops = bool(re.search(r"\(teardrops\s(?:\s*\([^()]*\))*?\s*\(enabled yes", text))
        # Up to KiCad 9, an item has only the number of its net.
        self._nets = dict(words_of(line, "net") for line in re.findall(rf"\n\t\(net \d+ {STRING}\)", text))

    def zone_settings(self) -> dict[str, str]:
        zones = {key: item for key, item in self.items.items() if item.startswith("\n\t(zone")}
        return {key: FILL.sub("", item) for key, item in zones.items() if not key.startswith("teardrop")}

    def message_of(self, key: str) -> dict[str, Any]:
        """For an item that Weft has drawn."""
        item = self.items[key]
        word = words_of(item, "net")[0]
        net = {"name": self._nets.get(word, word)}
        if item.startswith("\n\t(segment"):
            start, end = (place_of(words_of(item, field)) for field in ("start", "end"))
            width = {"value_nm": nanometres(words_of(item, "width")[0])}
            return packed(
                "Track", start=start, end=end, width=width, layer=layer_of(words_of(item, "layer")[0]), net=net
            )
        return via_of(item, net) if item.startswith("\n\t(via") else teardrop_of(item, net)


def via_of(item: str, net: dict[str, str]) -> dict[str, Any]:
    top, bottom = map(layer_of, words_of(item, "layers"))
    stack = {
        "type": PLAIN,
        "drill": {
            "start_layer": top,
            "end_layer": bottom,
            "diameter": place_of(words_of(item, "drill")),
            "shape": ROUND,
        },
        "unconnected_layer_removal": KEEP_LANDS,
        "copper_layers": [{"layer": FRONT, "shape": ROUND, "size": place_of(words_of(item, "size"))}],
    }
    kind = {"micro": MICRO, "blind": BLIND_OR_BURIED, "buried": BLIND_OR_BURIED}.get(item.split()[1], THROUGH)
    return packed("Via", position=place_of(words_of(item, "at")), pad_stack=stack, net=net, type=kind)


def teardrop_of(item: str, net: dict[str, str]) -> dict[str, Any]:
    outline = {"nodes": [{"point": corner} for corner in corners_of(item)], "closed": True}
    settings = {
        "connection": {"zone_connection": FULL_CONTACT},
        "clearance": {},
        "min_thickness": {"value_nm": nanometres(words_of(item, "min_thickness")[0])},
        "island_mode": KEEP_ISLANDS,
        "fill_mode": SOLID,
        "net": net,
        "teardrop": {"type": PAD_TEARDROP},
    }
    return packed(
        "Zone",
        type=TEARDROP_ZONE,
        layers=[layer_of(words_of(item, "layer")[0])],
        outline={"polygons": [{"outline": outline}]},
        copper_settings=settings,
        priority=int(words_of(item, "priority")[0]),
    )

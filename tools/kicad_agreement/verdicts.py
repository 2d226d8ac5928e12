"""Brings the reports of KiCad and of Weft into one form: a sorted list of lines, one for each finding.

A line is a kind of error and what it lies with: the ids of its items, or the nets where it is one of whole nets. Both
tools may name a short as a want of clearance. Each unconnected item is a line with its net.
"""

import re
from collections.abc import Iterable
from typing import Any

KICAD_KINDS = {
    "shorting_items": "clearance",
    "tracks_crossing": "clearance",
    "copper_edge_clearance": "edge",
    "track_width": "width",
    "items_not_allowed": "disallowed",
    "hole_to_hole": "hole_spacing",
    "holes_co_located": "same_hole",
    "drill_out_of_range": "hole_size",
    "microvia_drill_out_of_range": "hole_size",
    "assertion_failure": "assertion",
    "solder_mask_bridge": "mask_bridge",
    "track_segment_length": "segment_length",
    "track_dangling": "dangling",
    "via_dangling": "dangling",
    "length_out_of_range": "length",
    "skew_out_of_range": "skew",
    "too_many_vias": "via_count",
    "diff_pair_gap_out_of_range": "pair_gap",
    "diff_pair_uncoupled_length_too_long": "uncoupled",
    "track_not_centered_on_via": "off_centre",
    "track_on_post_machined_layer": "drilled_away",
}
WEFT_KINDS = {"short": "clearance", "keepout": "disallowed", "tuned_width": "width"}
OF_NETS = {"length", "skew", "via_count", "uncoupled", "creepage"}
# KiCad names the drawing or the rule area too, and Weft does not.
OF_WIRING_ALONE = {"edge", "disallowed", "dangling"}
ID = re.compile(r'\(uuid "[-0-9]*-0*(\d+)"\)\)$', re.MULTILINE)


class Items:
    """What the ids of a random board stand for."""

    def __init__(self, board: str) -> None:
        self.wiring: set[int] = set()
        self.openings: set[int] = set()
        for line in board.splitlines():
            found = ID.search(line)
            if found and line.startswith(("(segment", "(arc", "(via")):
                self.wiring.add(int(found[1]))
            for opening in re.finditer(r'\(layers? "F.Mask"\)\s*(?:\(drill[^)]*\)\s*)?\(uuid "[-0-9]*-0*(\d+)"', line):
                self.openings.add(int(opening[1]))

    def line(self, kind: str, ids: Iterable[str], nets: Iterable[str]) -> str | None:
        """Nothing for an error that has nothing to do with wiring."""
        numbers = {int(each[-12:]) for each in ids if each.startswith("00000000-0000-4000")}
        if kind == "mask_bridge" and numbers & self.openings:
            # Which of the nets in an opening is the second depends on the order in which they are met.
            return f"{kind} {min(numbers & self.openings)}"
        if kind in OF_NETS:
            return " ".join(
                [kind, *sorted({re.sub(r"_[-+PN]$", "", net) if kind == "uncoupled" else net for net in nets})]
            )
        if kind != "starved_thermal" and not numbers & self.wiring:
            return None
        return " ".join([kind, *map(str, sorted(numbers & self.wiring if kind in OF_WIRING_ALONE else numbers))])


def _nets_in(error: dict[str, Any]) -> list[str]:
    return [found[1] for item in error["items"] if (found := re.search(r"\[([^<].*?)\]", item["description"]))]


def kicad_verdict(report: dict[str, Any], items: Items) -> list[str]:
    lines = {
        items.line(
            KICAD_KINDS.get(error["type"], error["type"]), [item["uuid"] for item in error["items"]], _nets_in(error)
        )
        for error in report["violations"]
        if error["severity"] == "error"
    }
    return sorted([*filter(None, lines), *(f"open {_nets_in(link)[0]}" for link in report["unconnected_items"])])


def weft_verdict(report: dict[str, Any], items: Items) -> list[str]:
    def line_of(fault: dict[str, Any]) -> str | None:
        nets = [fault["net"], *([fault["other_net"]] if fault["rule"] == "creepage" else [])]
        return items.line(WEFT_KINDS.get(fault["rule"], fault["rule"]), fault["ids"], filter(None, nets))

    lines = {line_of(fault) for fault in report["design_faults"]}
    # What no wiring could mend is only a warning to Weft.
    lines |= {line_of(fault) for fault in report["warnings"] if fault["among_pads"] and fault["rule"] != "outside"}
    return sorted([*filter(None, lines), *(f"open {link['net']}" for link in report["open"] + report["strays"])])

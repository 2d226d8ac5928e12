"""Random net classes, minimums and custom rules, and the gaps that they make worth probing."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Any

CONDITIONS = [
    "A.NetClass == 'HV'",
    "A.NetClass != 'Default'",
    "A.NetClass == 'H*' && B.NetClass != 'HV'",
    "A.hasNetclass('Fine')",
    "A.hasExactNetclass('Default')",
    "A.NetName == 'n*'",
    "A.NetName == '/D?' || A.NetName == 'HV*' && B.Type == 'Pad'",
    "A.Net != B.Net",
    "A.Type == 'Via'",
    "A.Type == 'track' && B.Type == 'pad'",
    "A.Type == 'Via' && B.Type != 'Via'",
    "A.Type == 'Zone'",
    "A.Type == 'Graphic'",
    "A.Pad_Type == 'SMD'",
    "A.Pad_Type == 'Through-hole' && B.Type == 'Track'",
    "A.Pad_Type == 'NPTH, mechanical'",
    "A.Pad_Type != 'SMD'",
    "A.Pad_Number == '1'",
    "A.Pad_Shape == 'Circle'",
    "A.Size_X > 1mm",
    "A.Layer == 'F.Cu'",
    "A.Layer == B.Layer",
    "A.Layer != 'In*'",
    "A.Layer_Top == 'F.Cu'",
    "A.existsOnLayer('B.Cu')",
    "A.Width > 0.22mm",
    "A.Width + 2mil <= 0.26mm",
    "A.Diameter >= 0.6mm",
    "A.Hole < 0.3mm",
    "A.Via_Type == 'Micro'",
    "A.Via_Type != 'Through'",
    "A.isMicroVia() || A.isBlindVia() || A.isBuriedVia()",
    "A.isPlated()",
    "!A.isPlated() && B.Type == 'Via'",
    "A.inDiffPair('*')",
    "AB.isCoupledDiffPair()",
    "A.intersectsArea('near*')",
    "A.insideArea('near1') && A.Type == 'Track'",
    "A.enclosedByArea('near*')",
    "!A.intersectsArea('near*') && A.Type != 'Zone'",
    "A.intersectsCourtyard('U*')",
    "A.intersectsFrontCourtyard('U*') && A.Type == 'Via'",
    "A.intersectsBackCourtyard('U*')",
    "A.memberOfFootprint('U*')",
    "A.memberOfFootprint('own:J')",
    "A.memberOfGroup('first')",
    "A.memberOfSheet('/power/')",
    "A.memberOfFootprint('${Class:Hot}')",
    "A.Position_X < 14mm",
    "A.NetName == '${WATCHED}'",
]
NET_CONDITIONS = [
    "A.NetClass == 'HV'",
    "A.NetName == 'N*'",
    "A.inDiffPair('*')",
    "A.NetName == '/D*'",
    "A.fromTo('J*-1', 'J*')",
]
LAYERS = ["outer", "inner", '"F.Cu"', '"B.Cu"', '"In*"']
SEVERITIES = ["hole_to_hole", "holes_co_located", "track_dangling", "via_dangling", "tuning_profile_track_geometries"]


@dataclass
class Rules:
    project: str
    custom: str
    setup: str
    gaps: list[float]


def _custom_rule(random: Random, name: int, gaps: list[float]) -> str:
    def gap(*choices: float) -> str:
        gaps.extend([random.choice(choices)] * 2)
        return f"(min {gaps[-1]}mm)"

    pick = random.choice
    anywhere: list[Callable[[], str]] = [
        *[lambda: f"clearance {gap(0.08, 0.13, 0.33, 0.45)}"] * 6,
        *[lambda: f"hole_clearance {gap(0.12, 0.42, 0.55)}"] * 2,
        lambda: f"edge_clearance {gap(0.15, 0.7)}",
        lambda: f"hole_to_hole {gap(0.2, 0.75)}",
        lambda: f"track_width {pick(['(min 0.22mm)', '(max 0.24mm)', '(min 4mil) (opt 0.3mm)'])}",
        lambda: f"via_diameter {pick(['(min 0.65mm)', '(min 0.3mm) (max 0.6mm)'])}",
        lambda: f"hole_size {pick(['(min 0.32mm)', '(min 0.1mm) (max 0.3mm)'])}",
        lambda: f"annular_width {pick(['(min 0.16mm)', '(min 0.05mm) (max 0.16mm)'])}",
        lambda: f"disallow {pick(['track', 'via', 'through_via', 'micro_via blind_via', 'buried_via', 'hole'])}",
        lambda: f"track_segment_length {pick(['(min 0.9mm)', '(max 4.2mm)'])}",
        lambda: f"track_angle {pick(['(min 100)', '(min 60) (max 170)'])}",
        lambda: f"zone_connection {pick(['solid', 'none', 'thermal_reliefs'])}",
        lambda: f"min_resolved_spokes {pick([1, 3, 4])}",
        lambda: "thermal_relief_gap (min 0.42mm)",
        lambda: "thermal_spoke_width (opt 0.36mm)",
        lambda: "solder_mask_expansion (opt 0.28mm)",
        lambda: "assertion \"A.Type != 'Via' || A.Diameter > 0.55mm\"",
        lambda: "silk_clearance (min 0.1mm)",
    ]
    of_nets = [
        "length (max 5.3mm)",
        "length (min 4.6mm) (max 7.7mm)",
        "skew (max 0.45mm)",
        "skew (max 0.13mm) (within_diff_pairs)",
        "via_count (max 1)",
        "diff_pair_gap (min 0.14mm) (max 0.22mm)",
        "diff_pair_uncoupled (max 1.9mm)",
    ]
    roll = random.random()
    if roll < 0.17:
        constraint, condition = pick(of_nets), pick(NET_CONDITIONS)
    elif roll < 0.23:
        constraint = f"{pick(['physical_clearance', 'physical_hole_clearance'])} {gap(0.17, 0.38)}"
        condition = pick(
            ["A.Type == 'Via' && B.Type == 'Pad'", "A.Type == 'Track' && B.Type == 'Via' && A.Net != B.Net"]
        )
    elif roll < 0.26:
        constraint, condition = f"creepage {gap(0.36, 0.62)}", "A.NetName == 'HV*'"
    elif roll < 0.28:
        return f"(rule r{name} (constraint bridged_mask) (severity ignore) (condition \"A.Type != 'Pad'\"))"
    else:
        constraint, condition = pick(anywhere)(), pick(CONDITIONS)
    clauses = [f"(constraint {constraint})", f'(condition "{condition}")']
    if random.random() < 0.2:
        clauses.append(f"(layer {pick(LAYERS)})")
    if random.random() < 0.12:
        clauses.append(f"(severity {pick(['ignore', 'warning', 'error'])})")
    random.shuffle(clauses)
    return f"(rule r{name} {' '.join(clauses)})"


def _net_settings(random: Random, gaps: list[float]) -> dict[str, Any]:
    pick = random.choice
    default: dict[str, Any] = {
        "name": "Default",
        "clearance": pick([0.15, 0.2]),
        "track_width": 0.2,
        "via_diameter": 0.6,
        "via_drill": 0.3,
        "diff_pair_gap": pick([0.12, 0.18, 0.25]),
        "diff_pair_width": 0.2,
        "priority": 2147483647,
    }
    classes: list[dict[str, Any]] = [
        {"name": "HV", "clearance": pick([0.3, 0.4])},
        {"name": "Fine", "clearance": 0.1, "track_width": 0.15, "diff_pair_gap": 0.15},
        {"name": "RF", "track_width": 0.3, "tuning_profile": "Z50"},
    ]
    for priority, each in enumerate(random.sample(classes, len(classes))):
        each["priority"] = priority
    gaps += [default["clearance"]] * 5 + [default["diff_pair_gap"], classes[0]["clearance"], 0.1]
    patterns = [
        ("HV*", "HV"),
        ("/D[0..3]", "Fine"),
        ("N1|F", "Fine"),
        ("^/D[25]$", "HV"),
        ("hv*", "Fine"),
        ("N?", "RF"),
        ("HV2", "Fine"),
    ]
    return {
        "meta": {"version": 5},
        "classes": [default, *classes],
        "netclass_patterns": [{"pattern": pattern, "netclass": name} for pattern, name in random.sample(patterns, 4)],
    }


def random_rules(random: Random) -> Rules:
    pick = random.choice
    minimums = {
        "min_clearance": pick([0, 0, 0.125]),
        "min_track_width": pick([0.1, 0.15, 0.2]),
        "min_via_diameter": pick([0.4, 0.5]),
        "min_through_hole_diameter": pick([0.2, 0.3]),
        "min_via_annular_width": pick([0.05, 0.1, 0.13]),
        "min_microvia_diameter": pick([0.2, 0.35]),
        "min_microvia_drill": pick([0.1, 0.12]),
        "min_copper_edge_clearance": pick([0, 0.3, 0.5]),
        "min_hole_clearance": pick([0, 0.25, 0.35]),
        "min_hole_to_hole": pick([0.25, 0.5]),
        "solder_mask_to_copper_clearance": pick([0, 0, 0.06]),
        "min_resolved_spokes": pick([1, 2, 2]),
        "use_height_for_length_calcs": pick([True, False]),
    }
    expansion, web = pick([0, 0, 0.05, 0.21]), pick([0, 0.1, 0.25])
    gaps = [
        minimums[key]
        for key in ("min_clearance", "min_copper_edge_clearance", "min_hole_clearance", "min_hole_to_hole")
    ]
    gaps += [expansion + minimums["solder_mask_to_copper_clearance"], 2 * expansion + web, 0.28, 0.6, 0.8]
    layer = {
        "signal_layer": "F.Cu",
        "top_reference_layer": "UNDEFINED",
        "bottom_reference_layer": "B.Cu",
        "width": 250000,
        "diff_pair_gap": 0,
        "delay": 0,
    }
    profile = {
        "profile_name": "Z50",
        "type": 0,
        "target_impedance": 50,
        "enable_time_domain_tuning": False,
        "via_prop_delay": 0,
        "via_overrides": [],
        "layer_entries": [layer],
    }
    severities = {
        check: "error" for check in SEVERITIES if random.random() < (0.6 if check == "hole_to_hole" else 0.15)
    }
    project = {
        "meta": {"version": 3},
        "board": {"design_settings": {"meta": {"version": 2}, "rules": minimums, "rule_severities": severities}},
        "net_settings": _net_settings(random, gaps),
        "text_variables": {"WATCHED": "N2", "LABEL": "TTTTTT"},
        "tuning_profiles": {"meta": {"version": 0}, "tuning_profiles_impedance_geometric": [profile]},
    }
    rules = [_custom_rule(random, name, gaps) for name in range(pick([0, 1, 2, 3, 5]))]
    sides = ["yes", "yes", "no"]
    setup = (
        f"(pad_to_mask_clearance {expansion}) (solder_mask_min_width {web}) "
        f"(tenting (front {pick(sides)}) (back {pick(sides)})) "
        f"(allow_soldermask_bridges_in_footprints {pick(['yes', 'no'])})"
    )
    return Rules(
        json.dumps(project, indent=1), "\n".join(["(version 1)", "# Made at random.", *rules, ""]), setup, gaps
    )

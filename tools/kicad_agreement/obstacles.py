"""Things for a wire to pass. Each lies at the origin, and returns the heights that a rule may count from."""

from collections.abc import Callable
from random import Random

from .board_text import BoardText, corners, number, rectangle, xy

SURFACE = ["F.Cu", "F.Mask"]
THROUGH = ["*.Cu", "*.Mask"]
Obstacle = Callable[[BoardText, Random, str], list[float]]


def sometimes(random: Random, chance: float, *texts: str) -> str:
    return random.choice(texts) if random.random() < chance else ""


def part_settings(board: BoardText, random: Random) -> list[str]:
    courtyard = "fp_rect (start -1.1 -1.1) (end 1.1 1.1) (stroke (width 0.05) (type solid)) (fill no) "
    courtyard += f'(layer "{random.choice("FFB")}.CrtYd")'
    return [
        sometimes(random, 0.15, "(clearance 0.1)", "(clearance 0.28)"),
        sometimes(random, 0.1, "(solder_mask_margin 0.28)"),
        sometimes(random, 0.1, "(attr allow_soldermask_bridges)"),
        sometimes(random, 0.1, "(zone_connect 2)", "(zone_connect 0)"),
        sometimes(random, 0.3, '(sheetname "/power/")', '(component_classes (class "Hot"))'),
        board.tagged(courtyard) if random.random() < 0.4 else "",
    ]


def pad_settings(random: Random) -> str:
    return " ".join(
        [
            sometimes(random, 0.15, "(clearance 0)", "(clearance 0.1)", "(clearance 0.28)"),
            sometimes(
                random, 0.15, "(solder_mask_margin 0)", "(solder_mask_margin 0.28)", "(solder_mask_margin -0.05)"
            ),
            sometimes(
                random, 0.2, "(thermal_bridge_angle 45)", "(thermal_bridge_angle 90)", "(thermal_bridge_angle 20)"
            ),
            sometimes(
                random, 0.1, "(thermal_gap 0.2)", "(thermal_bridge_width 0.45)", "(zone_connect 2)", "(zone_connect 1)"
            ),
        ]
    )


def unused_lands(random: Random) -> str:
    return sometimes(
        random,
        0.4,
        "(remove_unused_layers yes) (keep_end_layers yes)",
        "(remove_unused_layers yes) (keep_end_layers no)",
    )


def surface_pad(board: BoardText, random: Random, net: str) -> list[float]:
    wing = f"(gr_poly {corners(rectangle(-0.7 - 0.45j, 0.7 + 0.2j))} (width 0) (fill yes))"
    template = sometimes(random, 0.5, "(gr_vector (start 0 0) (end 0 1.8)) (gr_vector (start 0 -0.1) (end 2 -0.1))")
    shape, size, more = random.choice(
        [
            ("rect", 1.2 + 0.9j, ""),
            ("circle", 0.9 + 0.9j, ""),
            ("oval", 1.4 + 0.9j, ""),
            ("roundrect", 1.1 + 0.9j, "(roundrect_rratio 0.25)"),
            ("roundrect", 1.1 + 0.9j, "(roundrect_rratio 0) (chamfer_ratio 0.2) (chamfer top_left)"),
            ("trapezoid", 1 + 0.9j, "(rect_delta 0 0.3)"),
            ("custom", 0.6 + 0.6j, f"(options (clearance outline) (anchor rect)) (primitives {wing} {template})"),
        ]
    )
    layers = random.choice([SURFACE, SURFACE, SURFACE, ["F.Cu"], ["B.Cu", "B.Mask"]])
    pad = board.pad(random.choice("12"), f"smd {shape}", 0j, size, layers, net, f"{more} {pad_settings(random)}")
    board.footprint(0j, [*part_settings(board, random), pad])
    return [0.45]


def plated_pad(board: BoardText, random: Random, net: str) -> list[float]:
    shape, size, drill = random.choice(
        [("circle", 1.2 + 1.2j, "0.7"), ("rect", 1.2 + 1.2j, "0.7"), ("oval", 1.9 + 1.2j, "oval 1.3 0.7")]
    )
    layers = random.choice([THROUGH, THROUGH, ["F&B.Cu", "*.Mask"]])
    pad = board.pad(
        "1",
        f"thru_hole {shape}",
        0j,
        size,
        layers,
        net,
        f"(drill {drill}) {unused_lands(random)} {pad_settings(random)}",
    )
    board.footprint(0j, [*part_settings(board, random), pad])
    return [0.6, 0.6, 0.35]


def bare_hole(board: BoardText, random: Random, _: str) -> list[float]:
    shape, size, drill = random.choice(
        [("circle", 1 + 1j, "1"), ("oval", 1.8 + 1j, "oval 1.8 1"), ("circle", 1.3 + 1.3j, "1")]
    )
    layers = random.choice([THROUGH, ["*.Mask"], ["F&B.Cu", "*.Mask"]])
    more = f"(drill {drill}) {sometimes(random, 0.15, '(clearance 0.28)')}"
    board.footprint(0j, [board.pad("", f"np_thru_hole {shape}", 0j, size, layers, "", more)], "H")
    return [0.5, size.imag / 2]


def via(board: BoardText, random: Random, net: str, at: complex = 0j) -> list[float]:
    size, drill = random.choice([(0.6, 0.3), (0.6, 0.3), (0.5, 0.3), (0.7, 0.35), (0.45, 0.2)])
    more = [
        unused_lands(random),
        sometimes(random, 0.2, "(tenting (front no) (back yes))", "(tenting (front yes) (back none))"),
    ]
    heights = [size / 2, size / 2, drill / 2]
    kind, span = "", ("F.Cu", "B.Cu")
    if len(board.layers) > 2 and random.random() < 0.4:
        kind, span = random.choice(
            [("blind", ("F.Cu", "In2.Cu")), ("buried", ("In1.Cu", "In2.Cu")), ("micro", ("F.Cu", "In1.Cu"))]
        )
        if kind == "micro":
            size, drill = 0.3, random.choice([0.1, 0.15])
            heights = [size / 2, drill / 2]
    elif len(board.layers) > 2 and random.random() < 0.2:
        more = ['(backdrill (size 0.9) (layers "B.Cu" "In2.Cu"))']
        heights.append(0.45)
    board.via(at, size, drill, net, " ".join(more), kind, span)
    return heights


def track(board: BoardText, random: Random, net: str) -> list[float]:
    layer = random.choice(["F.Cu", *board.layers])
    if random.random() < 0.3:
        board.arc(-0.8 + 0.8j, 0j, 0.8 + 0.8j, 0.3, layer, net)
    else:
        board.track(
            [-0.8 + 0j, 0.8 + 0j],
            0.3,
            layer,
            net,
            sometimes(random, 0.2 * (layer == "F.Cu"), '(layers "F.Cu" "F.Mask")'),
        )
    return [0.15]


def drawing(board: BoardText, random: Random, net: str) -> list[float]:
    on = random.choice(
        ['(layer "F.Cu")', '(layer "B.Cu")', f'(layer "F.Cu") (net "{net}")', '(layers "F.Cu" "F.Mask")']
    )
    width = random.choice([0, 0.2])
    board.polygon(rectangle(-0.7 - 0.4j, 0.7 + 0.4j), on, width)
    return [0.4 + width / 2]


def mask_opening(board: BoardText, random: Random, net: str) -> list[float]:
    if random.random() < 0.3:
        board.footprint(0j, [*part_settings(board, random), board.pad("", "smd rect", 0j, 1.6 + 1.4j, ["F.Mask"], "")])
    else:
        board.polygon(rectangle(-0.8 - 0.7j, 0.8 + 0.7j), '(layer "F.Mask")')
    if random.random() < 0.7:
        board.footprint(0.3j, [board.pad("1", "smd rect", 0j, 0.5 + 0.3j, ["F.Cu"], net)])
    return [0.7, 0.7, 0.3]


def keepout(board: BoardText, random: Random, _: str) -> list[float]:
    barred = " ".join(
        f"({what} {random.choice(['allowed', 'not_allowed', 'not_allowed'])})"
        for what in ("tracks", "vias", "copperpour")
    )
    board.zone(
        rectangle(-0.9 - 0.6j, 0.9 + 0.6j),
        random.choice([["F.Cu"], board.layers]),
        f"(keepout {barred} (pads allowed) (footprints allowed))",
    )
    return [0.6, 0.4, 0.3]


def cut(board: BoardText, random: Random, _: str) -> list[float]:
    layer = random.choice(["Edge.Cuts", "Margin"])
    board.polygon(rectangle(-0.8 - 0.4j, 0.8 + 0.4j), f'(layer "{layer}")', 0.1, filled=False)
    return [0.45 if layer == "Margin" else 0.4]


def barcode(board: BoardText, _: Random, __: str) -> list[float]:
    place = f"(at {xy(board.place(0.8j))} {number(board.degrees)})"
    board.add(
        f'barcode {place} (layer "F.Cu") (size 1.5 1.5) (text "weft") (text_height 1) '
        "(type qr) (ecc_level L) (hide yes) (knockout no)"
    )
    # Towards the end of its quiet zone, as Weft knows only its bounds and not its bars.
    return [0.751]


def lettering(board: BoardText, random: Random, _: str) -> list[float]:
    """Letters that fill the top of their boxes, as Weft knows no more of them than those."""
    place = f"(at {xy(board.place(0j))} {number(board.degrees)})"
    text = random.choice(["TTT", "${LABEL}"])
    board.add(
        f'gr_text "{text}" {place} (layer "F.Cu") (effects (font (size 0.63 0.42) (thickness 0.1)) '
        f'{sometimes(random, 0.3, "(hide yes)")})'
    )
    # The top of its strokes.
    return [0.39375]


OBSTACLES: list[Obstacle] = [
    *[surface_pad] * 4,
    *[plated_pad] * 3,
    *[via] * 4,
    *[bare_hole] * 2,
    track,
    track,
    drawing,
    mask_opening,
    mask_opening,
    keepout,
    cut,
    barcode,
    lettering,
]

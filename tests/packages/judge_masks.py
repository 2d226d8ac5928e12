"""Run by KLayout: klayout -b -r judge_masks.py -rd masks=FILE.gds -rd line=MICROMETRES -rd space=MICROMETRES

Prints as JSON the width and space errors on each layer of metal, and the pins and labels of each piece of copper. The
layers are those of the map beside the masks.
"""
import json
from pathlib import Path
from typing import Any

import pya


def judge(masks: Path, line: float, space: float) -> dict[str, Any]:
    options = pya.LoadLayoutOptions()
    options.set_layer_map(pya.LayerMap.from_string(masks.with_suffix(".map").read_text()), False)
    layout = pya.Layout()
    layout.read(str(masks), options)
    top = layout.top_cell()
    *stack, _, pin_names = layout.layer_indexes()
    metals = stack[::2]

    errors = []
    for metal in metals:
        copper = pya.Region(top.shapes(metal)).merged()
        for kind, found in (
            ("width", copper.width_check(round(line / layout.dbu))),
            ("space", copper.space_check(round(space / layout.dbu))),
        ):
            errors += [f"{kind} on {layout.get_info(metal).name}: {edges}" for edges in found.each()]

    extraction = pya.LayoutToNetlist(pya.RecursiveShapeIterator(layout, top, []))
    regions = [extraction.make_polygon_layer(layer) for layer in stack]
    for upper, lower in zip(regions, [*regions[1:], regions[-1]]):
        extraction.connect(upper)
        extraction.connect(upper, lower)
    extraction.extract_netlist()

    pieces: dict[int, list[tuple[str, pya.Point]]] = {}
    for metal, region in zip(metals, regions[::2]):
        for label in top.shapes(metal).each(pya.Shapes.STexts):
            at = pya.Point(label.text.x, label.text.y)
            pieces.setdefault(extraction.probe_net(region, at).cluster_id, []).append((label.text_string, at))
    return {
        "errors": errors,
        "pieces": sorted(sorted(net for net, _ in labels) for labels in pieces.values()),
        "pins": {label.text_string: [label.text.x, label.text.y] for label in top.shapes(pin_names).each()},
        "layers": [layout.get_info(layer).name for layer in stack],
    }


given = globals()
print(json.dumps(judge(Path(given["masks"]), float(given["line"]), float(given["space"]))))

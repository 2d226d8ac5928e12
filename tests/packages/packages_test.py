"""Routes packages from their own files, and lets KLayout judge the masks. WEFT names the program."""
import csv
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

import weft

HERE = Path(__file__).resolve().parent
SAMPLE = HERE.parents[1] / "datasets/two-dies"

STACK = """[package]
outline = [-500, -500, 500, 500]
line = 10
space = 10
[[layer]]
name = "M1"
[[layer]]
name = "M2"
[[via]]
size = 30
"""
DIE = '[[die]]\nname = "U1"\npins = "pins.csv"\npad = 40\n'
PINS = "pin,x,y,net\n1,-200.005,100,A\n2,200,-100.25,A\n3,-200,-100,B\n4,200,100,B\n"
PLACES = {"U1-1": [-200005, 100000], "U1-2": [200000, -100250], "U1-3": [-200000, -100000], "U1-4": [200000, 100000]}


class PackageCase(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text)

    def weft(self, *words: Any, status: int = 0) -> str:
        done = subprocess.run([os.environ["WEFT"], *words], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def route(self, design: Any, *options: str, line: float = 10, space: float = 10) -> tuple[Any, Any]:
        """The report, and what KLayout finds in masks that it passes."""
        self.weft("route", design, "-o", "out.gds", "--report", "report.json", *options)
        given = [f"masks={self.folder / 'out.gds'}", f"line={line}", f"space={space}"]
        command = ["klayout", "-b", "-r", str(HERE / "judge_masks.py"), *(w for each in given for w in ("-rd", each))]
        masks = json.loads(subprocess.check_output(command))
        self.assertEqual(masks["errors"], [])
        nets = [set(labels) for labels in masks["pieces"]]
        self.assertEqual(len(nets), sum(map(len, nets)), "a short")
        self.assertEqual(len(nets), len(set().union(*nets)), "an open net")
        return json.loads((self.folder / "report.json").read_text()), masks


class Masks(PackageCase):
    def test_the_sample_passes_at_each_kind_of_angle(self) -> None:
        shutil.copytree(SAMPLE, self.folder, dirs_exist_ok=True)
        lengths = []
        for angles in "90", "45", "any":
            self.write(
                "p.toml", (SAMPLE / "two-dies.toml").read_text().replace("space =", f'angles="{angles}"\nspace =')
            )
            report, masks = self.route("p.toml", line=15, space=15)
            self.assertEqual(len(masks["pieces"]), 24 + 24 + 2 + 2)
            self.assertGreater(report["differential_pairs"][0]["coupled"], 0.3)
            lengths.append(report["length"])
        self.assertGreater(lengths[0], max(lengths[1:]))

    def test_klayout_finds_lines_and_spaces_that_are_too_fine(self) -> None:
        self.write("pins.csv", PINS)
        self.write("p.toml", STACK + DIE)
        for sizes in {"line": 11, "space": 10}, {"line": 10, "space": 170}:
            with self.assertRaises(AssertionError):
                self.route("p.toml", line=sizes["line"], space=sizes["space"])

    def test_lines_of_400_nanometres_reach_masks_and_drill_files(self) -> None:
        self.write(
            "pins.csv", "pin,x,y,net\n" + "".join(f"{k},{k * 3},0,N{k}\n1{k},{k * 3},30,N{7 - k}\n" for k in range(8))
        )
        fine = STACK.replace("= 10", "= 0.4").replace("= 30", "= 0.4").replace("-500, -500, 500, 500", "-9, -9, 30, 39")
        self.write("p.toml", fine + DIE.replace("40", "2"))
        report, _ = self.route("p.toml", "--store", "run.h5", line=0.4, space=0.4)
        self.assertEqual(report["least_sizes"]["track"], 0.0004)
        self.weft("export", "run.h5", "--gerber", "factory")
        self.assertIn("C0.0002\n", (self.folder / "factory/plated-1-2.drl").read_text())

    def test_a_region_lets_a_finer_line_through(self) -> None:
        walls = "".join(f"{layer}{y},0,{y},,{layer},40,490\n" for layer in ("M1", "M2") for y in (-249, 249))
        self.write("pins.csv", "pin,x,y,net,layer,width,height\n1,-300,0,A,,,\n2,300,0,A,,,\n" + walls)
        self.write("p.toml", STACK + DIE)
        self.weft("route", "p.toml", "-o", "closed.gds", status=1)
        self.write("p.toml", STACK + DIE + "[[rule]]\nregion = [-100, -500, 100, 500]\nline = 2\nspace = 2\n")
        report, _ = self.route("p.toml", line=2, space=2)
        self.assertLess(report["least_sizes"]["track"], 0.008)


class PinLists(PackageCase):
    def test_each_form_keeps_the_pins_where_they_are(self) -> None:
        rows = list(csv.reader(PINS.splitlines()))[1:]
        in_mm = "".join(f"{n};{float(y) / 1000};{p};{float(x) / 1000}\r\n" for p, x, y, n in rows).replace(".", ",")
        moved = "".join(f"{p}\tBUMP\t{float(x) - 50:.3f}\t{y}\t0.000\tBI\t{n}\n" for p, x, y, n in rows)
        aif = "[DATABASE]\nTYPE=AIF\nVERSION=2.0\nUNITS=UM\n[DIE]\nNAME=U1\n[PADS]\nB=CIRCLE 40\n[NETLIST]\n"
        for text in (
            PINS,
            "Net;Y;Bump;X\r\n;(mm);;(mm)\r\n" + in_mm,
            "Bumps of U1\r\n\r\nNet Name;Y [mm];Bump;X [mm]\r\n" + in_mm,
            "Units: microns, 3 decimal places\nRefDes: U1\nOrigin: (50.00 0.00)\n\n"
            "Pin Number\tPadstack\tX Coord\tY Coord\tRotation\tPin Use\tNet Name\n" + moved,
            aif + "".join(f"{n} {p} B {x} {y}\n" for p, x, y, n in rows),
        ):
            with self.subTest(text):
                self.write("pins.csv", text)
                self.write("p.toml", STACK + DIE)
                _, masks = self.route("p.toml")
                self.assertEqual(masks["pins"], PLACES)
                self.assertEqual(masks["pieces"], [["A", "A"], ["B", "B"]])

    def test_a_die_is_flipped_then_turned_then_moved(self) -> None:
        self.write("pins.csv", PINS)
        self.write("p.toml", STACK + DIE + "flip = true\nturn = 90\nat = [10, 20]\n")
        self.assertEqual(self.route("p.toml")[1]["pins"]["U1-2"], [110250, -180000])

    def test_an_aif_file_with_two_dies_is_a_design(self) -> None:
        _, masks = self.route(HERE / "two-dies.aif")
        self.assertEqual(masks["pieces"], [["BUS", "BUS"], ["IN", "IN"], ["OUT", "OUT"]])
        self.assertEqual(masks["pins"]["MEM-1"], [500000, 0])

    def test_a_def_file_is_a_design_and_gets_its_wires(self) -> None:
        _, masks = self.route(HERE / "ring.def", line=4, space=4)
        self.assertEqual(masks["pieces"], [["a", "a"], ["b[0]", "b[0]"]])
        shutil.copy(HERE / "ring.lef", self.folder)
        self.weft("route", HERE / "ring.def", "-o", "routed.def")
        self.assertIn("+ ROUTED top 800", (self.folder / "routed.def").read_text())
        self.assertIn("complete and legal", self.weft("check", "routed.def"))

    def test_stray_words_in_a_def_file_hide_no_net(self) -> None:
        shutil.copy(HERE / "ring.lef", self.folder)
        self.write("a.def", (HERE / "ring.def").read_text().replace("SIGNAL ;", "SIGNAL ; see below", 1))
        self.assertRegex(self.weft("check", "a.def", status=2), r"a.def:12: expected .*'see'")

    def test_bad_input_is_named_with_file_line_and_cause(self) -> None:
        second_die = DIE.replace("U1", "U2") + "at = [50, 50]\n"
        for description, pins, message in (
            (STACK + DIE, PINS + "2,0,0,C\n", "pins.csv:6: the pin '2' is listed twice, first on line 3"),
            (STACK + DIE, PINS + "5,left,0,C\n", "pins.csv:6: expected a number"),
            (STACK + DIE, PINS + "5,900,0,C\n", "pins.csv:6: the pin U1-5 lies at (900, 0) um, outside the outline"),
            (STACK + DIE, PINS + "5,210,100,C\n", "pins.csv:6: the pin U1-5 at (210, 100) um touches U1-4"),
            (STACK + DIE, "pin,x,net\n1,0,A\n", "pins.csv:1: there is a column 'x', but none 'y'"),
            (STACK + DIE + second_die, PINS, "p.toml:15: the die 'U2' overlaps 'U1'"),
            (STACK.split("[[via]]")[0] + DIE, PINS, "p.toml:7: no [[via]] joins M2 to M1"),
            (STACK.replace('"M2"', '"M2"\nplane = "GND"') + DIE, PINS, "p.toml:7: no pin is on a net 'GND'"),
            (STACK.replace("= 30", "= 5") + DIE, PINS, "p.toml:9: the via is narrower than a line on M1"),
            (STACK + DIE + 'layer = "M3"\n', PINS, "p.toml:15: there is no layer 'M3'"),
            (STACK + DIE + "trun = 90\n", PINS, "p.toml:15: "),
        ):
            with self.subTest(message):
                self.write("p.toml", description)
                self.write("pins.csv", pins)
                self.assertIn(message, self.weft("route", "p.toml", "-o", "out.gds", status=2))
                self.assertFalse((self.folder / "out.gds").exists())


class Choices(PackageCase):
    def test_free_nets_take_the_nearest_balls_and_the_map_reads_again(self) -> None:
        self.write("pins.csv", "pin,x,y,net\n1,-100,50,A\n2,100,-50,B\n")
        balls = STACK + DIE + "[balls]\ngrid = [2, 2]\npitch = 600\npad = 200\n"
        self.write("p.toml", balls + '[[assign]]\nnets = "*"\npins = "BGA"\n')
        report, _ = self.route("p.toml")
        with (self.folder / "out.balls.csv").open() as table:
            self.assertEqual(
                [row[1:2] + row[-1:] for row in csv.reader(table) if row[-1]][1:], [["A1", "A"], ["B2", "B"]]
            )
        self.write("p.toml", balls + 'pins = "out.balls.csv"\n')
        self.assertEqual(self.route("p.toml")[0]["nets"], report["nets"])
        self.assertEqual([net["vias"] for net in report["nets"]], [1, 1])

    def test_fewest_finds_that_a_crossing_needs_two_layers(self) -> None:
        self.write("pins.csv", "pin,x,y,net\n1,-465,0,A\n2,465,0,A\n3,0,-465,B\n4,0,465,B\n")
        self.write("p.toml", STACK.replace("[[via]]", '[[layer]]\nname = "M3"\n[[via]]') + DIE)
        report, _ = self.route("p.toml", "--layers", "fewest")
        self.assertEqual(report["signal_layers"], {"lower_bound": 1, "used": 2, "names": ["M1", "M2"]})
        self.weft("route", "p.toml", "-o", "one.gds", "--layers", "1", status=1)


class Fronts(PackageCase):
    def test_all_give_the_same_masks(self) -> None:
        design = SAMPLE / "two-dies.toml"
        self.weft("route", design, "-o", "direct.gds", "--store", "run.h5", "--threads", "1")
        self.weft("export", "run.h5", "-o", "stored.gds")
        self.weft("batch", design, "-o", "batch")
        weft.load(design).route(threads=3).save(self.folder / "python.gds")
        for name in "stored.gds", "batch/results/two-dies.gds", "python.gds":
            self.assertEqual((self.folder / name).read_bytes(), (self.folder / "direct.gds").read_bytes(), name)

    def test_a_store_holds_its_pin_lists(self) -> None:
        self.assertIn("complete and legal: 2 of 2", self.weft("check", HERE / "version-2.h5"))
        self.weft("draw", HERE / "version-2.h5", "-o", "picture.svg")


class Backplanes(PackageCase):
    def test_crossed_nets_between_connectors_off_the_grid_are_completed(self) -> None:
        rows = [
            f"J{side},{k},{side * 14000 + k % 2 * 2600},{k // 2 * 400 + side * 7},200,N{(k * (1 + 36 * side)) % 120}"
            for side in (0, 1)
            for k in range(120)
        ]
        self.write("pins.csv", "refdes,pin,x,y,height,net,width\n" + "".join(f"{row},1150\n" for row in rows))
        text = "[package]\nline = 200\nspace = 100\noutline = [-5000, -3000, 22000, 27000]\n"
        text += "".join(f'[[layer]]\nname = "L{k}"\n' for k in range(10))
        text += "".join(f'[[via]]\nlayers = ["L{a}", "L{b}"]\nsize = 400\n' for b in range(10) for a in range(b))
        self.write("p.toml", text + '[[die]]\npins = "pins.csv"\nvia_in_pad = false\n')
        report, _ = self.route("p.toml", line=200, space=100)
        self.assertEqual([stage["yield"] for stage in report["stages"] if stage["stage"] == "regular"], [120])


if __name__ == "__main__":
    unittest.main()

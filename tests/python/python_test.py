"""Uses the module that PYTHONPATH leads to. WEFT names the program."""
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
from pathlib import Path

import numpy as np
import weft

ROOT = Path(__file__).resolve().parents[2]
MODULE = ROOT / "datasets/four-chips.mcm"
BOARD = """(kicad_pcb (version 20211014) (layers (0 F.Cu signal) (31 B.Cu signal)) (net 1 A) (net 2 B)
  (gr_rect (start 0 0) (end 20 10) (layer Edge.Cuts))
  (footprint x (pad 1 smd rect (at 2 3) (size 1 1) (layers F.Cu) (net 1))
    (pad 2 smd rect (at 18 3) (size 1 1) (layers B.Cu) (net 1))
    (pad 3 smd rect (at 2 7) (size 1 1) (layers F.Cu) (net 2))
    (pad 4 smd rect (at 12 7) (size 1 1) (layers F.Cu) (net 2))))"""
CLASSES = {"net_settings": {"classes": [{"name": "Default"}, {"name": "late", "nets": ["B"]}]}}


def long_job() -> weft.Design:
    return weft.generate(size=1180, rim=20, chips=19, pitch=4, nets=22000, io=0, reach=1)


class Scratch(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.board = self.folder / "a.kicad_pcb"
        self.board.write_text(BOARD)
        self.board.with_suffix(".kicad_pro").write_text(json.dumps(CLASSES))


class Arrays(Scratch):
    def test_a_modules_rows_add_up_to_its_report(self) -> None:
        design = weft.load(MODULE)
        routed = design.route()
        report = routed.check().report
        self.assertEqual(design.net_figures["open"].sum(), report["connections"])
        self.assertEqual(len(design.tracks), 0)
        tracks = routed.tracks
        self.assertEqual(np.sum(abs(tracks["x2"] - tracks["x1"]) + abs(tracks["y2"] - tracks["y1"])), report["length"])
        totals = [routed.net_figures[name].sum() for name in ("length", "vias", "open")]
        self.assertEqual(totals, [report["length"], report["vias"], 0])

    def test_a_boards_rows_have_kicads_places(self) -> None:
        routed = weft.load(self.board).route()
        self.assertEqual((routed.kind, routed.nets, routed.layers), ("board", ["A", "B"], ["F.Cu", "B.Cu"]))
        self.assertEqual(routed.pins.tolist(), [(0, 2, 3), (0, 18, 3), (1, 2, 7), (1, 12, 7)])
        self.assertEqual(routed.vias[["net", "first_layer", "last_layer"]].tolist(), [(0, 0, 1)])
        self.assertEqual(routed.net_figures[1].tolist(), (10, 0, 0))
        self.assertEqual(set(routed.tracks["y1"][routed.tracks["net"] == 1]), {7})


class Files(Scratch):
    def test_a_store_keeps_wires_options_and_stages(self) -> None:
        routed = weft.load(MODULE).route(effort="fast", seed=5, skip=["straighten"])
        routed.save(self.folder / "run.h5")
        stored = weft.load(self.folder / "run.h5")
        self.assertTrue(stored.check())
        np.testing.assert_array_equal(stored.tracks, routed.tracks)
        self.assertEqual([stored.options[name] for name in ("effort", "seed", "skip")], ["fast", 5, ["straighten"]])
        self.assertIn("waves", [stage["stage"] for stage in stored.stages])

    def test_opens_the_stores_of_the_release(self) -> None:
        for name in "1", "2-module", "2-board", "2-kicad":
            self.assertGreater(len(weft.load(ROOT / f"tests/io/store/version-{name}.h5").tracks), 0)

    def test_generates_what_the_program_does(self) -> None:
        weft.generate(nets=40, seed=3).save(self.folder / "a.mcm")
        command = [os.environ["WEFT"], "generate", "--nets", "40", "--seed", "3", "-o", "/dev/stdout"]
        text = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        self.assertEqual((self.folder / "a.mcm").read_text(), text.split("\n", 1)[1])

    def test_another_module_is_set_aside(self) -> None:
        (self.folder / "a.mcm").write_text("my work")
        with self.assertWarnsRegex(UserWarning, r"a\.mcm\.old"):
            weft.generate(nets=4).save(self.folder / "a.mcm")
        self.assertEqual((self.folder / "a.mcm.old").read_text(), "my work")

    def test_a_board_that_was_saved_meanwhile_stays(self) -> None:
        routed = weft.load(self.board).route()
        self.board.write_text(BOARD + "\n")
        with self.assertRaisesRegex(weft.InputError, "a-new.kicad_pcb"):
            routed.save(self.board)
        self.assertEqual(self.board.read_text(), BOARD + "\n")
        self.assertTrue(weft.load(self.board, routes=self.folder / "a-new.kicad_pcb").check())

    def test_draws(self) -> None:
        weft.load(self.board).draw(self.folder / "a.png", size=300)
        self.assertEqual((self.folder / "a.png").read_bytes()[16:20], (300).to_bytes(4, "big"))
        with self.assertRaisesRegex(weft.InputError, "size"):
            weft.load(self.board).draw(self.folder / "a.png", size=-1)

    def test_an_error_names_the_file_and_the_line(self) -> None:
        (self.folder / "a.mcm").write_text("mcm 1\ngrid 9 9\nnet a 1 2 top\n")
        with self.assertRaisesRegex(weft.InputError, r"a\.mcm:3: .*not on a site") as caught:
            weft.load(self.folder / "a.mcm")
        self.assertEqual((caught.exception.file, caught.exception.line), (str(self.folder / "a.mcm"), 3))
        self.assertRaisesRegex(weft.InputError, "unknown stage", weft.load(MODULE).route, skip=["none"])
        self.assertRaisesRegex(ValueError, "even", weft.generate, pitch=3)


class Runs(Scratch):
    def test_goes_on_from_a_part(self) -> None:
        first = weft.load(self.board).route(skip_classes=["late"])
        self.assertEqual(len(first.check().skipped), 1)
        both = first.route(keep_wires=True)
        self.assertEqual((both.check().skipped, both.check().open), ([], []))
        self.assertLess(set(first.tracks.tolist()), set(both.tracks.tolist()))

    def test_progress_comes_on_the_callers_thread(self) -> None:
        seen = []
        weft.load(MODULE).route(progress=lambda step: seen.append((threading.current_thread(), step.open)))
        self.assertEqual({thread for thread, _ in seen}, {threading.current_thread()})
        self.assertGreater(seen[0][1], 0)
        self.assertEqual(seen[-1][1], 0)

    def test_another_thread_runs_meanwhile_and_cancels(self) -> None:
        begun, cancel = threading.Event(), threading.Event()

        def stop_it() -> None:
            begun.wait()
            cancel.set()

        threading.Thread(target=stop_it).start()
        routed = long_job().route(effort="best", progress=lambda _: begun.set(), cancel=cancel)
        self.assertTrue(routed.report and routed.report["interrupted"])
        self.assertEqual(routed.check().violations, [])

    def test_ctrl_c_ends_a_run(self) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with self.assertRaises(KeyboardInterrupt):
            long_job().route(effort="best", progress=lambda _: os.kill(os.getpid(), signal.SIGINT))


class Stubs(Scratch):
    def test_name_all_that_the_module_has_and_that_has_docstrings(self) -> None:
        allowed = self.folder / "allowed"
        allowed.write_text(r"weft\.(Design|Progress|Verdict)(\.__init__)?" + "\n")
        command = [sys.executable, "-m", "mypy.stubtest", "weft", "--allowlist", str(allowed)]
        done = subprocess.run(command, cwd=self.folder, env={**os.environ, "MYPYPATH": str(ROOT / "python")})
        self.assertEqual(done.returncode, 0)
        for owner in weft, weft.Design, weft.Verdict, weft.Progress:
            for name in dir(owner):
                self.assertTrue(name.startswith("_") or getattr(owner, name).__doc__, name)


if __name__ == "__main__":
    unittest.main()

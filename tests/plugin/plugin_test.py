"""Packs the plug-in, and runs it against a mock of KiCad's IPC API. WEFT names the program."""
import json
import os
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path
from unittest import mock

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "plugin/weft_router"))

from connection import Failure  # noqa: E402
from editor import Editor  # noqa: E402
from job import Job  # noqa: E402
from messages import packed  # noqa: E402
from mock_kicad import MockKicad  # noqa: E402
from window import Window  # noqa: E402

ODD_NAME = 'a "b", $(c); *% Ж'
OUTLINE = '(gr_rect (start 0 0) (end 20 10) (layer "Edge.Cuts") (width 0.1))'
BOARD = rf"""(kicad_pcb (version 20260206) (generator "test") (general)
  (layers (0 "F.Cu" signal) (2 "B.Cu" signal) (25 "Edge.Cuts" user))
  (footprint "x" (layer "F.Cu") (at 0 0) (property "Reference" "U1")
    (pad "1" smd rect (at 2 3) (size 1 1) (layers "F.Cu") (net "A"))
    (pad "2" smd rect (at 18 3) (size 1 1) (layers "B.Cu") (net "A"))
    (pad "3" smd rect (at 2 7) (size 1 1) (layers "F.Cu") (net "a \"b\", $(c); *% Ж"))
    (pad "4" smd rect (at 18 7) (size 1 1) (layers "F.Cu") (net "a \"b\", $(c); *% Ж")))
  {OUTLINE}"""
PROJECT = json.dumps({"net_settings": {"classes": [{"name": "Default", "track_width": 0.33}]}})


class Archive(unittest.TestCase):
    def test_has_the_entry_point_and_the_version(self) -> None:
        path = Path(self.enterContext(tempfile.TemporaryDirectory()), "weft.zip")
        subprocess.run([sys.executable, ROOT / "plugin/package.py", path], check=True)
        with zipfile.ZipFile(path) as archive:
            action = json.loads(archive.read("plugins/plugin.json"))["actions"][0]
            self.assertTrue(archive.read("plugins/" + action["entrypoint"]).startswith(b"#!"))
            version = json.loads(archive.read("metadata.json"))["versions"][0]["version"]
        self.assertIn(version, subprocess.check_output([os.environ["WEFT"], "--version"], text=True))


class InTheEditor(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(suffix=" it's; here")))
        self.kicad = MockKicad(self.folder, BOARD, PROJECT)
        self.addCleanup(self.kicad.close)
        self.enterContext(mock.patch.dict(os.environ, KICAD_API_SOCKET=self.kicad.address, KICAD_API_TOKEN="key"))

    def start(self, task: str = "route") -> Job:
        editor = Editor()
        return Job(editor, Path(tempfile.mkdtemp(dir=self.folder)), task, editor.selection())

    def check(self) -> int:
        board = self.folder / "now.kicad_pcb"
        board.write_text(self.kicad.text(), encoding="utf-8")
        return subprocess.run([os.environ["WEFT"], "check", board], capture_output=True, check=False).returncode

    def test_routes_by_the_projects_rules_in_one_step_and_refills(self) -> None:
        self.kicad.busy_answers = 2
        self.assertTrue(self.start().apply())
        self.assertEqual(self.check(), 0)
        self.assertEqual(len(self.kicad.steps), 2)
        self.assertIn("(width 0.33)", self.kicad.text())
        self.assertEqual(self.kicad.actions, ["pcbnew.ZoneFiller.zoneFillDirty"])

    def test_the_window_starts_a_run_and_tells_how_it_went(self) -> None:
        window = Window(self.folder)
        self.addCleanup(window.root.destroy)
        window._start.invoke()
        while window._job:
            window.root.update()
        self.assertRegex(window._log.get("1.0", "end"), r"(?s)2 of 2 connections routed.*Done\.")
        self.assertEqual(self.check(), 0)

    def test_a_second_run_changes_nothing(self) -> None:
        self.assertTrue(self.start().apply() and self.start().apply())
        self.assertEqual(len(self.kicad.steps), 2)

    def test_routes_only_the_selected_nets(self) -> None:
        self.kicad.selection = [packed("Pad", net={"name": ODD_NAME})]
        self.assertTrue(self.start().apply())
        self.assertEqual(["Ж" in item for item in self.kicad.steps[-1].values()], [True])

    def test_a_selected_part_stands_for_its_nets(self) -> None:
        self.kicad.selection = [packed("FootprintInstance", reference_field={"text": {"text": {"text": "U1"}}})]
        self.assertEqual(Editor().selection(), 'part "U1"')

    def test_repair_takes_wiring_away(self) -> None:
        self.start().apply()
        self.kicad.board = BOARD.replace("(at 18 7)", "(at 12 8.5)")
        self.assertEqual(self.check(), 1)
        self.assertTrue(self.start("repair").apply())
        self.assertEqual(self.check(), 0)
        self.assertNotIn("18.0 7.0", self.kicad.text())

    def test_a_board_that_was_edited_meanwhile_stays_as_it_is(self) -> None:
        job = self.start()
        self.kicad.board = BOARD.replace("(at 18 7)", "(at 17 7)")
        self.assertRaisesRegex(Failure, "edited while Weft ran", job.apply)
        self.assertEqual(self.kicad.steps, [{}])

    def test_an_item_that_kicad_refuses_drops_the_whole_step(self) -> None:
        self.kicad.refuses_items = True
        self.assertRaisesRegex(Failure, "nothing has changed", self.start().apply)
        self.assertEqual(self.kicad.steps, [{}])

    def test_a_run_that_is_cancelled_before_it_has_a_result_changes_nothing(self) -> None:
        slow = self.folder / "slow"
        slow.write_text("#!/bin/sh\nexec sleep 60\n")
        slow.chmod(0o755)
        with mock.patch.dict(os.environ, WEFT=str(slow)):
            job = self.start()
        job.stop()
        self.assertRaisesRegex(Failure, "stopped", job.apply)
        self.assertEqual(self.kicad.steps, [{}])

    def test_passes_a_refusal_on(self) -> None:
        self.kicad.board = BOARD.replace(OUTLINE, "")
        self.assertRaisesRegex(Failure, "no outline", self.start().apply)


if __name__ == "__main__":
    unittest.main()

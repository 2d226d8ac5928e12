"""Uses the viewer as a person does, with pointer and keys."""

import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from browser import Browser, Server, weft
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

MARKUP = "<script>window.hit=1</script><img/src=x>"

MODULE = f"""mcm 1
grid 21 17
fixed 10 8
net {MARKUP} 2 4 top 18 4 top
net other 2 12 top 18 12 top
"""

# Net B is routed, and lies across net A's straight way.
BOARD = """(pcb crossing (resolution um 10) (unit um)
  (structure (layer top (type signal)) (layer bottom (type signal))
    (boundary (rect pcb 0 0 20000 16000)) (via round) (rule (width 300) (clearance 200)))
  (placement (component part (place U1 3000 8000 front 0) (place U2 17000 8000 front 0)
    (place U3 10000 5000 front 0) (place U4 10000 11000 front 0)))
  (library (image part (outline (rect signal -1200 -1200 1200 1200)) (pin pad 1 0 0))
    (padstack pad (shape (circle top 1400)))
    (padstack round (shape (circle top 600)) (shape (circle bottom 600))))
  (network (net A (pins U1-1 U2-1)) (net B (pins U3-1 U4-1)))
  (wiring (wire (path top 300 10000 5000 10000 11000) (net B))))
"""

# A differential pair from left to right, and a part on the back.
PAIR = """(kicad_pcb (version 20211014) (layers (0 "F.Cu" signal) (31 "B.Cu" signal) (44 "Edge.Cuts" user))
  (net 0 "") (net 1 "D+") (net 2 "D-") (gr_rect (start 0 0) (end 20 12) (layer "Edge.Cuts") (width 0.1))
  (footprint "x" (layer "F.Cu") (at 2 4) (fp_text reference "J1" (at 0 0) (layer "F.SilkS"))
    (pad "1" smd rect (at 0 0) (size 1 1) (layers "F.Cu") (net 1))
    (pad "2" smd rect (at 0 2) (size 1 1) (layers "F.Cu") (net 2)))
  (footprint "x" (layer "F.Cu") (at 18 4) (fp_text reference "J2" (at 0 0) (layer "F.SilkS"))
    (pad "1" smd rect (at 0 0) (size 1 1) (layers "F.Cu") (net 1))
    (pad "2" smd rect (at 0 2) (size 1 1) (layers "F.Cu") (net 2)))
  (footprint "x" (layer "B.Cu") (at 10 9) (fp_text reference "R1" (at 0 0) (layer "B.SilkS"))
    (pad "1" smd rect (at 0 0) (size 2 2) (layers "B.Cu"))))
"""
SAMPLES = Path(__file__).resolve().parents[2] / "datasets"


class ViewerTest(unittest.TestCase):
    page: Browser
    downloads: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.downloads = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.page = Browser(cls.downloads)
        cls.addClassCleanup(cls.page.driver.quit)

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def tearDown(self) -> None:
        self.assertEqual(self.page.script_errors(), [])
        self.page.driver.get("about:blank")

    def serve(self, *options: object) -> None:
        self.server = Server(self.design, "-o", self.output, *options)
        self.addCleanup(self.server.kill)
        self.page.open(self.server.url)

    def open_design(self, name: str, text: str, output: str, *options: object) -> None:
        self.design, self.output = self.folder / name, self.folder / output
        self.design.write_text(text)
        self.serve(*options)

    def open_module(self) -> None:
        self.open_design("two.mcm", MODULE, "two.wires")

    def open_board(self) -> None:
        self.open_design("crossing.dsn", BOARD, "crossing.ses")

    def assert_open(self, count: int) -> None:
        self.assertEqual(self.page.text("#tab-open"), f"Open {count}", self.page.text("#message"))

    def saved(self) -> bytes:
        self.page.type("s", Keys.CONTROL)
        return self.output.read_bytes()

    def assert_passes_check(self) -> None:
        self.saved()
        self.assertEqual(weft("check", self.design, self.output), 0)

    def take_offer(self) -> None:
        self.page.type("n")
        self.assertNotEqual(self.page.text("#cause div"), "")
        self.page.press("#draw-it")
        self.page.type(Keys.ENTER)

    def run_router(self, selector: str = "#start") -> None:
        self.page.press(selector)
        self.page.until("!viewer.state.run.active && viewer.settled")

    def find(self, name: str) -> None:
        self.page.type("/")
        self.page.type(name + Keys.ENTER)

    def test_module_is_finished_by_hand_and_by_offer(self) -> None:
        self.open_module()
        self.page.type("w")
        self.page.click((2, 12), (18, 12))
        self.assert_open(1)
        self.take_offer()
        self.assert_open(0)
        self.assert_passes_check()

    def test_board_is_finished_through_vias(self) -> None:
        self.open_board()
        self.page.type("n")
        self.assertIn("A", self.page.text("#selection .name"))
        self.page.type("fw")
        self.page.click((3, 8), (5, 10))
        self.page.type(Keys.BACKSPACE)
        for place in (7, 8), (13, 8):
            self.page.point(place)
            self.page.type("v")
        self.page.click((17, 8))
        self.assert_open(0)
        self.assertIn("2 vias", self.page.text("#figures"))
        self.assert_passes_check()

    def test_illegal_wire_is_refused_with_its_reason(self) -> None:
        self.open_board()
        self.page.type("w")
        self.page.click((3, 8))
        self.page.point((17, 8))
        self.assertRegex(self.page.text("#message.refusal"), r"\bB\b")
        self.page.click((17, 8))
        self.assertRegex(self.page.text("#message.refusal"), r"\bB\b")
        self.assert_open(1)

    def test_undo_and_redo_restore_the_same_bytes(self) -> None:
        for start in self.open_module, self.open_board:
            start()
            before = self.saved()
            self.take_offer()
            after = self.saved()
            self.assertNotEqual(after, before)
            self.page.type("z", Keys.CONTROL)
            self.assertEqual(self.saved(), before)
            self.page.press("#redo")
            self.assertEqual(self.saved(), after)

    def test_edits_and_view_survive_a_reload_and_a_killed_server(self) -> None:
        self.open_module()
        self.take_offer()
        self.page.type("+" + Keys.ARROW_LEFT)
        self.page.press(".layer:last-child input")
        view = "[viewer.camera.box, [...viewer.hidden]]"
        before = self.page.value(view)
        self.page.open(self.server.url)
        self.assert_open(1)
        self.assertEqual(self.page.value(view), before)
        self.server.kill()
        self.page.until("!document.getElementById('banner').hidden")
        self.serve()
        self.assert_open(1)
        self.assertEqual(self.page.value(view), before)
        self.assertIn("unsaved", self.page.text(".title"))

    def test_router_runs_on_a_net_a_region_and_everything(self) -> None:
        self.open_module()
        self.find("other")
        self.run_router("#reroute")
        self.assert_open(1)
        self.page.type("fg")
        self.page.drag((0, 10), (20, 15))
        self.run_router()
        self.assert_open(1)
        self.page.press("#scope option")
        self.run_router()
        self.assert_open(0)
        self.assertIn("open 0", self.page.text("#plot"))
        self.assert_passes_check()

    def test_locked_wire_stays_until_it_is_unlocked(self) -> None:
        self.open_board()
        self.page.click((10, 7))
        self.page.type("l" + Keys.DELETE)
        self.assert_open(1)
        self.page.type(Keys.ESCAPE)
        self.page.click((10, 7))
        self.page.type("l", Keys.SHIFT)
        self.page.type(Keys.DELETE)
        self.assert_open(2)

    def test_dragged_part_takes_its_pad_along(self) -> None:
        self.open_board()
        self.page.type("m")
        self.page.drag((3, 8), (4, 12))
        self.page.type("rs")
        self.page.point((4, 12))
        self.assertIn("U1", self.page.text("#card"))

    def test_drawing_pushes_a_track_aside_unless_that_is_switched_off(self) -> None:
        self.open_board()
        self.page.type("w")
        self.page.click((3, 8))
        self.page.point((11, 8))
        self.assertIn("pushes 1 net aside", self.page.text("#message"))
        self.assertEqual(self.page.value("viewer.wireTool.probe.clearance"), 0.2)
        self.page.type(Keys.ENTER, Keys.SHIFT)
        self.assertIn("push net B aside", self.page.text("#message"))
        self.page.type("z", Keys.CONTROL)
        self.page.press("#shove")
        self.page.click((3, 8))
        self.page.point((11, 8))
        self.assertRegex(self.page.text("#message.refusal"), r"\bB\b")

    def test_dragged_track_stays_connected(self) -> None:
        self.open_board()
        self.page.type("m")
        self.page.drag((10, 8), (12, 8))
        self.assertEqual(self.page.text("#message"), "drag the wiring of net B")
        self.assert_open(1)
        self.page.point((12, 8))
        self.assertEqual(self.page.text("#card .name"), "B")

    def test_backspace_never_deletes_the_net(self) -> None:
        self.open_board()
        self.page.type("w")
        self.page.click((10, 7), (13, 7))
        for _ in range(4):
            self.page.type(Keys.BACKSPACE)
        self.assert_open(1)

    def test_pair_is_drawn_as_one_and_follows_its_connector(self) -> None:
        self.open_design("pair.kicad_pcb", PAIR, "out.kicad_pcb")
        self.page.press("#tab-matches")
        self.assertIn("open", self.page.text("#matches"))
        self.page.type("d")
        self.page.click((2, -4), (18, -4))
        self.assertRegex(self.page.text("#matches"), r"[89]\d% coupled\s+skew 0.000 mm")
        self.page.type("m")
        self.page.drag((18, -5), (17, -6))
        self.assertRegex(self.page.text("#message"), "^move J2")
        self.assertRegex(self.page.text("#matches"), r"[789]\d% coupled")
        self.assert_open(0)

    def test_part_turns_during_a_drag_and_one_on_a_hidden_side_is_not_grabbed(self) -> None:
        self.open_design("pair.kicad_pcb", PAIR, "out.kicad_pcb")
        self.page.type("m")
        self.page.drag((18, -5), (15, -5), "h")
        self.assertRegex(self.saved().decode(), r"\(at 1[45][.\d]* [56][.\d]* 180\)")
        self.page.press(".layer:last-child input")
        self.page.drag((10, -9), (6, -9))
        self.assertNotIn("unsaved", self.page.text(".title"))

    def test_pad_is_found_and_copper_bears_its_nets_name(self) -> None:
        self.open_board()
        self.page.value(
            "(window.written = []) && (CanvasRenderingContext2D.prototype.fillText = text => written.push(text)) && 0"
        )
        self.find("U3-1")
        self.assertEqual(self.page.value("viewer.selection.mark"), [10, 5])
        # On the pad and on its track, in the picture and in the highlight.
        self.assertGreaterEqual(self.page.value("written").count("B"), 4)

    def test_restored_edits_are_discarded(self) -> None:
        self.open_module()
        self.take_offer()
        self.server.kill()
        self.serve()
        self.page.press("#discard")
        self.assert_open(2)
        self.assertNotIn("unsaved", self.page.text(".title"))

    def test_empty_io_site_is_chosen_in_a_swap_and_a_module_without_chips_says_so(self) -> None:
        self.open_design("io.mcm", "mcm 1\ngrid 21 17\nio 18 2 18 14 4\nnet a 2 4 top 18 2 through\n", "io.wires")
        self.page.type("x")
        self.page.click((18, 2), (18, 10))
        self.assertIn("swap the site (18,2) and the site (18,10)", self.page.text("#message"))
        self.page.type("m")
        self.page.drag((2, 4), (6, 4))
        self.assertIn("no chip lines", self.page.text("#message.refusal"))

    def test_congestion_has_a_scale_beyond_full_by_layer_and_the_bound(self) -> None:
        self.open_design("nine.mcm", (SAMPLES / "nine-chips.mcm").read_text(), "nine.wires")
        self.page.type("c")
        self.assertRegex(self.page.text(".legend"), r"(?s)Fullest tile\s+[1-9]\d\d%.*at least \d pair")
        self.page.press("#by-layer")
        self.assertIn("on layer 0", self.page.text(".legend"))

    def test_shared_page_fits_a_phone_and_says_which_causes_it_lacks(self) -> None:
        shared = self.folder / "nine.html"
        weft("draw", SAMPLES / "nine-chips.mcm", "-o", shared)
        self.page.resize(390, 800)
        self.addCleanup(self.page.resize, 1440, 900)
        self.page.open(shared.as_uri())
        self.assertEqual(self.page.value("viewer.stage.canvas.clientWidth"), 390)
        self.page.type("p")
        self.assertIn("only the first 200", self.page.text("#cause"))

    def test_batch_and_compare_pages_fit_the_window_and_lead_on(self) -> None:
        designs = self.folder / "in"
        designs.mkdir()
        (designs / f"{'long name #' * 6}.mcm").write_text(MODULE)
        weft("batch", designs, "-o", self.folder / "good")
        (designs / "bad.mcm").write_text("mcm 1\ngrid 9 9\nnet a 1 1 top 2 2 top\n")
        weft("batch", designs, "-o", self.folder / "bad")
        weft("compare", self.folder / "good", self.folder / "bad", "-o", self.folder / "change.html")
        self.page.resize(1280, 800)
        self.addCleanup(self.page.resize, 1440, 900)
        for page in "change.html", "bad/summary.html":
            self.page.driver.get((self.folder / page).as_uri())
            self.assertLessEqual(self.page.value("document.documentElement.scrollWidth"), 1280)
            self.assertIn("is not on a site", self.page.text("body"))
        links = self.page.value("[...document.links].map(link => decodeURIComponent(link.pathname))")
        self.assertTrue(any("/results/" in link for link in links))
        self.assertEqual([link for link in links if not Path(link).exists()], [])

    def test_via_is_added_on_a_track(self) -> None:
        self.open_board()
        self.page.type("v")
        self.page.click((10, 7))
        self.assertRegex(self.page.text("#figures"), r"1 via\b")

    def test_equivalent_pins_are_shown_and_swapped(self) -> None:
        rules = self.folder / "pool.rules"
        rules.write_text("rules 1\nparts U2 U3\npool edge 1\n")
        self.open_design("crossing.dsn", BOARD, "crossing.ses", "--rules", rules)
        self.page.type("x")
        self.page.click((3, 8))
        self.assertIn("no equivalent", self.page.text("#message.refusal"))
        self.page.click((17, 8))
        self.assertIn([10, 5], self.page.value("viewer.tool.partners"))
        self.page.click((10, 5))
        self.page.point((17, 8))
        self.assertEqual(self.page.text("#card .name"), "B")

    def test_congestion_counts_what_crosses_the_cuts(self) -> None:
        self.open_module()
        self.page.type("c")
        self.assertRegex(self.page.text(".legend"), r"upright cut\s+2")

    def assert_markup_is_text(self) -> None:
        self.find("<script")
        self.page.point((2, 4))
        for selector in "#selection", "#card", "#findings":
            self.assertIn(MARKUP, self.page.text(selector))
        self.assertEqual(self.page.value("[window.hit, document.images.length]"), [None, 0])
        self.page.press("#print")
        (file,) = WebDriverWait(self.downloads, 20, 0.05).until(lambda folder: list(folder.glob("*.svg")))
        picture = ElementTree.parse(file).getroot()
        file.unlink()
        self.assertIn(MARKUP, "".join(picture.itertext()))
        self.assertEqual(picture.findall(".//{*}script"), [])

    def test_markup_in_a_name_is_text_in_the_page(self) -> None:
        self.open_module()
        self.assert_markup_is_text()

    def test_shared_page_is_read_only_and_needs_no_network(self) -> None:
        design, shared = self.folder / "two.mcm", self.folder / "two.html"
        design.write_text(MODULE)
        weft("draw", design, "-o", shared)
        self.page.open(shared.as_uri())
        self.assert_markup_is_text()
        self.page.press("#tab-notes")
        self.assertIn("connections", self.page.text("#report"))
        self.assertEqual(self.page.value("document.querySelectorAll('#save, #wire, #start').length"), 0)
        self.assertEqual(self.page.value("performance.getEntriesByType('resource').length"), 0)


if __name__ == "__main__":
    unittest.main()

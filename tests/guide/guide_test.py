"""Follows the walk-throughs of the manual in a scratch folder. WEFT names the program, and PYTHONPATH the module."""
import os
import re
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *(ROOT / "docs").glob("*.md")]


def blocks_of(page: str, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.MULTILINE | re.DOTALL)


class Manual(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "datasets").symlink_to(ROOT / "datasets")

    def test_each_command_of_the_walk_throughs_succeeds(self) -> None:
        for line in "".join(blocks_of("guide.md", "sh")).splitlines():
            program, *words = shlex.split(line, comments=True)
            self.assertEqual(program, "tools/weft")
            with subprocess.Popen([os.environ["WEFT"], *words], cwd=self.folder, stdout=subprocess.PIPE) as process:
                if words[0] == "view" and process.stdout:
                    self.assertIn(b"http://", process.stdout.readline())
                    process.terminate()
                process.communicate()
            self.assertEqual(process.returncode, 0, line)
        for result in "factory/copper-1.gbr", "nine-chips.png", "night/summary.html":
            self.assertTrue((self.folder / result).is_file(), result)

    def test_the_python_example_runs(self) -> None:
        (example,) = blocks_of("programs.md", "python")
        subprocess.run([sys.executable, "-c", example], cwd=self.folder, check=True)

    def test_every_link_leads_somewhere(self) -> None:
        for page in PAGES:
            for file, place in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", page.read_text()):
                target = page.parent / file if file else page
                self.assertTrue(target.exists(), f"{page.name}: {file}")
                if place:
                    headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                    anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
                    self.assertIn(place, anchors, f"{page.name}: {file}")

    def test_the_reference_has_every_option(self) -> None:
        def help_of(*command: str) -> str:
            return subprocess.check_output([os.environ["WEFT"], *command, "--help"], text=True)

        reference = (ROOT / "docs/commands.md").read_text()
        for command in re.findall(r"^  ([a-z]+) ", help_of(), re.MULTILINE):
            for option in re.findall(r"^  (?:-\w,)?(--[\w-]+)", help_of(command), re.MULTILINE):
                self.assertRegex(reference, rf"{option}\b", command)


if __name__ == "__main__":
    unittest.main()

"""Routes through each front. WEFT names the program, WEFT_EXAMPLE a user of the library, and PYTHONPATH the module."""
import http.client
import json
import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import weft

ROOT = Path(__file__).resolve().parents[2]
WEFT = os.environ["WEFT"]


def by_command_line(design: Path, result: Path) -> None:
    subprocess.run([WEFT, "route", design, "-o", result, "-q"], check=True)


def by_batch(design: Path, result: Path) -> None:
    subprocess.run([WEFT, "batch", design, "-o", result.parent / "out", "-q"], check=True)
    next((result.parent / "out/results").glob(f"*{result.suffix}")).rename(result)


def by_server(design: Path, result: Path) -> None:
    with subprocess.Popen([WEFT, "view", design, "-o", result], stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            address = urlsplit(server.stdout.readline().strip())

            def call(name: str) -> Any:
                link = http.client.HTTPConnection(address.netloc)
                link.request("POST", f"/api/{name}", "{}", {"X-Weft-Token": address.query.removeprefix("token=")})
                answer = json.load(link.getresponse())
                link.close()
                return answer

            call("run")
            while call("state")["run"]["active"]:
                time.sleep(0.02)
            call("save")
        finally:
            server.terminate()


def by_library(design: Path, result: Path) -> None:
    subprocess.run([os.environ["WEFT_EXAMPLE"], design, result], check=True)


def by_python(design: Path, result: Path) -> None:
    weft.load(design).route().save(result)


class Fronts(unittest.TestCase):
    def test_give_the_same_bytes(self) -> None:
        for name, suffix in ("nine-chips.mcm", ".wires"), ("pairs-and-bus.kicad_pcb", ".kicad_pcb"):
            results = {}
            for front in by_command_line, by_batch, by_server, by_library, by_python:
                with tempfile.TemporaryDirectory() as folder:
                    front(ROOT / "datasets" / name, Path(folder, "result" + suffix))
                    results[front.__name__] = Path(folder, "result" + suffix).read_bytes()
            self.assertEqual([front for front in results if results[front] != results["by_command_line"]], [], name)


if __name__ == "__main__":
    unittest.main()

"""Runs `weft batch` and `weft compare` as a user does, as their jobs are processes. WEFT names the program."""
import csv
import json
import os
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable
from html.parser import HTMLParser
from pathlib import Path

import h5py

DATASETS = Path(__file__).resolve().parents[2] / "datasets"
WEFT = os.path.abspath(os.environ["WEFT"])
# Local ranks only, which talk through shared memory.
MPIRUN = "mpirun --oversubscribe --host localhost:3 --mca pml ob1 --mca btl self,vader".split()
MPIRUN += "--mca oob_tcp_if_include lo".split()
BOARD = """(pcb two (resolution um 10) (unit um)
  (structure (layer top (type signal)) (layer bottom (type signal))
    (boundary (rect pcb 0 0 20000 10000)) (rule (width 200) (clearance 200)))
  (placement (component pin (place A 2000 5000 front 0) (place B 18000 5000 front 0)))
  (library (image pin (pin round 1 0 0)) (padstack round (shape (circle top 1000))))
  (network (net n (pins A-1 B-1))))
"""
# A module whose job is still at work when a test comes to stop it.
LONG = "--size 1180 --rim 20 --chips 19 --pitch 4 --nets 22000 --io 0 --reach 1".split()

Row = dict[str, str]


def tangled_board(nets: int = 40) -> str:
    """It has too little room for its crossings, so the router negotiates for long."""
    places = "".join(
        f"(place L{k} 1000 {1000 + 700 * k} front 0) (place R{k} 9000 {1000 + 700 * k} front 0)" for k in range(nets)
    )
    network = "".join(f"(net n{k} (pins L{k}-1 R{k * 17 % nets}-1))" for k in range(nets))
    return f"""(pcb tangled (resolution um 10) (unit um)
      (structure (layer top (type signal)) (layer bottom (type signal))
        (boundary (rect pcb 0 0 10000 {2000 + 700 * nets})) (via via) (rule (width 200) (clearance 200)))
      (placement (component pin {places})) (network {network})
      (library (image pin (pin round 1 0 0)) (padstack round (shape (circle top 400)))
        (padstack via (shape (circle top 600)) (shape (circle bottom 600)))))"""


def bytes_read() -> int:
    """By this process and the children that it has waited for."""
    return int(Path("/proc/self/io").read_text().split()[1])


def children_of(process: int) -> list[int]:
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            if int(stat.read_text().rpartition(")")[2].split()[1]) == process:
                found.append(int(stat.parent.name))
        except OSError:
            continue
    return found


def is_alive(process: int) -> bool:
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


class Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.tags: list[str] = []
        self.texts: list[str] = []
        self.feed(path.read_text())

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self.tags.append(tag)

    def handle_data(self, data: str) -> None:
        self.texts.append(data)


class Scratch(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(suffix=" it's; here")))
        self.said = ""
        self.program = [WEFT]

    def write(self, name: str, text: str, encoding: str = "utf-8") -> None:
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(text.encode(encoding))

    def copy(self, name: str, dataset: str = "four-chips.mcm") -> None:
        self.write(name, (DATASETS / dataset).read_text())

    def weft(self, *words: str, status: int = 0) -> str:
        command = [*self.program, *words]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, errors="replace", timeout=200)
        self.said = done.stdout + done.stderr
        self.assertEqual(done.returncode, status, self.said)
        return self.said

    def rows(self, out: str = "out") -> list[Row]:
        with open(self.folder / out / "summary.csv", newline="") as file:
            return list(csv.DictReader(file))

    def batch(self, *words: str, status: int = 0, out: str = "out") -> list[Row]:
        self.weft("batch", *words, "-o", out, status=status)
        return self.rows(out)

    def results(self, out: str = "out") -> dict[str, bytes]:
        top = self.folder / out / "results"
        return {str(path.relative_to(top)): path.read_bytes() for path in top.rglob("*") if path.is_file()}

    def statuses(self) -> dict[str, str]:
        return {row["design"]: row["status"] for row in self.rows()}

    def start(self, *words: str) -> "subprocess.Popen[bytes]":
        command = [*self.program, "batch", *words, "-o", "out"]
        process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.addCleanup(process.wait)
        self.addCleanup(process.terminate)
        return process

    def wait_for(self, condition: Callable[[], object]) -> None:
        for _ in range(20000):
            if condition():
                return
            time.sleep(0.005)
        self.fail("it never happened")

    def list_jobs_that_wait(self, quick: int, waiting: int) -> None:
        """Writes jobs.csv. Its last jobs never end, as their rules are a pipe that nothing writes to."""
        self.copy("a.mcm")
        os.mkfifo(self.folder / "gate.rules")
        rules = [""] * quick + ["gate.rules"] * waiting
        self.write("jobs.csv", "design,seed,rules\n" + "".join(f"a.mcm,{k},{file}\n" for k, file in enumerate(rules)))

    def wait_for_summary(self, *statuses: str) -> None:
        self.wait_for((self.folder / "out/summary.csv").exists)
        self.wait_for(lambda: tuple(row["status"] for row in self.rows()) == statuses)

    def records(self) -> dict[Path, int]:
        return {path: path.stat().st_mtime_ns for path in self.folder.glob("out/jobs/*/record.csv")}


class Jobs(Scratch):
    def test_bad_jobs_are_named_and_harm_no_other(self) -> None:
        self.copy("good.mcm")
        self.write("good.dsn", BOARD)
        self.write("cut.dsn", BOARD[:200])
        self.write("noise.mcm", "\0\1\2")
        self.weft("generate", "-o", "hungry.mcm", *LONG)
        self.write("jobs.csv", "design,memory-limit\ngood.mcm\ncut.dsn\nnoise.mcm\ngone.dsn\nhungry.mcm,20\ngood.dsn\n")
        rows = self.batch("jobs.csv", "--memory-limit", "4000", "--quiet", status=3)
        expected = ["complete", "bad-input", "bad-input", "bad-input", "out-of-memory", "complete"]
        self.assertEqual([row["status"] for row in rows], expected)
        self.assertRegex(rows[1]["message"], r"cut\.dsn:\d+: ")
        self.assertEqual([line.split()[0].strip(":") for line in self.said.splitlines()], [*self.statuses()][1:5])
        self.assertEqual(sorted(self.results()), ["good.ses", "good.wires"])
        self.weft("check", "good.dsn", "out/results/good.ses")

    def test_the_status_is_that_of_the_worst_design(self) -> None:
        self.copy("a.mcm", "nine-chips.mcm")
        self.write("b.dsn", BOARD)
        self.batch(".", "--pairs", "1", "--effort", "fast", status=1)
        self.assertEqual(self.statuses(), {"a.mcm": "incomplete", "b.dsn": "complete"})
        self.write("b.dsn", "(pcb")
        self.batch(".", "--pairs", "1", "--effort", "fast", status=2)
        self.assertEqual(list(self.results()), ["a.wires"])

    def test_a_fault_of_the_designs_own_wiring_fails_the_batch(self) -> None:
        self.write("a.dsn", BOARD.rstrip()[:-1] + "(wiring (wire (path top 100 2000 5000 18000 5000) (net n))))")
        (row,) = self.batch("a.dsn", "--quiet", status=1)
        self.assertEqual((row["status"], row["unrouted"], row["violations"]), ("incomplete", "0", "1"))
        self.assertIn("1 violation in the design's own wiring, such as width", self.said)

    def test_a_class_that_matches_nothing_is_bad_input(self) -> None:
        self.write("a.dsn", BOARD)
        self.write("jobs.csv", "design,skip-classes\na.dsn,Defalt\n")
        for words in ["jobs.csv"], ["a.dsn", "--skip-classes", "Defalt"]:
            self.batch(*words, status=2)
            self.assertIn("no net is in class 'Defalt'; the nearest is 'default'", self.said)

    def test_a_time_limit_leaves_a_legal_result_and_counts_as_finished(self) -> None:
        self.weft("generate", "-o", "long.mcm", *LONG)
        (row,) = self.batch("long.mcm", "--time-limit", "0.001", status=1)
        self.assertEqual((row["status"], row["message"]), ("incomplete", "stopped at its time limit"))
        self.assertEqual(
            json.loads(self.weft("check", "long.mcm", "out/" + row["result"], "--json", status=1))["faults"], []
        )
        self.batch("long.mcm", "--time-limit", "0.001", status=1)
        self.assertIn("0 to run", self.said)

    def test_a_board_that_stops_short_of_its_time_limit_counts_as_finished(self) -> None:
        self.write("a.dsn", tangled_board())
        words = "a.dsn --effort best --time-limit 1 --skip polish,straighten --threads 1".split()
        self.assertEqual(self.batch(*words, status=1)[0]["status"], "incomplete")
        self.batch(*words, status=1)
        self.assertIn("0 to run", self.said)

    def test_a_store_ignores_the_options_for_the_other_kind(self) -> None:
        self.write("board.dsn", BOARD)
        self.copy("module.mcm")
        self.weft("route", "board.dsn", "-o", "board.h5")
        self.weft("route", "module.mcm", "-o", "module.h5")
        (self.folder / "cut.h5").write_bytes((self.folder / "board.h5").read_bytes()[:999])
        rows = self.batch("board.h5", "module.h5", "cut.h5", "--pairs", "3", status=2)
        expected = [("complete", ""), ("complete", "pairs=3"), ("bad-input", "pairs=3")]
        self.assertEqual([(row["status"], row["options"]) for row in rows], expected)

    def test_a_jobs_memory_is_not_that_of_the_batch(self) -> None:
        self.copy("a.mcm")
        self.write("jobs.csv", "design\na.mcm\n" + "".join(f"gone-{k}.mcm\n" for k in range(20000)))
        alone = float(self.batch("a.mcm", "--threads", "1", out="alone")[0]["memory"])
        among_many = float(self.batch("jobs.csv", "--threads", "1", status=2)[0]["memory"])
        self.assertTrue(0 < among_many < 1.5 * alone, (among_many, alone))

    def test_a_design_is_not_read_again_for_each_row(self) -> None:
        size = 1 << 20
        self.write("a.dsn", BOARD.ljust(size))
        self.write("out/results/mine", "")  # ends the batch once it has its plan
        counts = []
        for rows in 1, 100:
            self.write("jobs.csv", "design,seed\n" + "".join(f"a.dsn,{k}\n" for k in range(rows)))
            before = bytes_read()
            self.assertIn("no batch made this", self.weft("batch", "jobs.csv", "-o", "out", status=2))
            counts.append(bytes_read() - before)
        self.assertLess(counts[1], counts[0] + size)

    def test_designs_of_one_name_stay_apart(self) -> None:
        self.write("a/x.dsn", BOARD)
        self.write("b/x.dsn", BOARD)
        self.copy("a/x.kicad_pcb", "pairs-and-bus.kicad_pcb")
        self.copy("a/x.kicad_pro", "pairs-and-bus.kicad_pro")
        self.copy("a/y.mcm")
        self.copy("a/Y.MCM")
        self.batch("a", "b", "a/x.dsn")
        expected = ["Y.wires", "a/x.ses", "b/x.ses", "x.kicad_pcb", "x.kicad_pro", "y~2.wires"]
        self.assertEqual(sorted(self.results()), expected)

    def test_the_largest_goes_first_and_a_lone_job_has_all_threads(self) -> None:
        self.copy("a.mcm")
        self.copy("b.mcm", "nine-chips.mcm")
        self.batch(".", "--threads", "1", "--effort", "fast")
        self.assertIn("[1/2] b.mcm", self.said)
        for seeds, threads in ("seed=4", [3]), ("seed=5..7", [1, 1, 1]):
            reports = [
                self.folder / "out" / row["job"] / "report.json"
                for row in self.batch("a.mcm", "--threads", "3", "--sweep", seeds)
            ]
            self.assertEqual([json.loads(path.read_text())["options"]["threads"] for path in reports], threads)

    def test_a_sweep_keeps_the_best(self) -> None:
        self.copy("a.mcm")
        rows = self.batch("a.mcm", "--sweep", "seed=1..3,2", "--sweep", "effort=fast,normal")
        self.assertEqual(len({row["options"] for row in rows}), 6)
        best = min(rows, key=lambda row: [float(row[key]) for key in ("unrouted", "pairs", "length", "vias")])
        self.assertEqual([row for row in rows if row["result"]], [best])
        self.assertNotEqual(best, rows[0])
        self.weft("route", "a.mcm", "-o", "a.wires", *("--" + option for option in best["options"].split()))
        self.assertEqual(self.results(), {"a.wires": (self.folder / "a.wires").read_bytes()})

    def test_bad_usage_writes_nothing(self) -> None:
        self.copy("a.mcm")
        self.write("typo.csv", "design,efort\na.mcm,fast\n")
        self.write("value.csv", "design,seed\na.mcm,1\na.mcm,x\n")
        self.write("point.csv", "design;time-limit\na.mcm;1.000\n")
        self.write("name.csv", "design,name\na.mcm,../../b\n")
        for words, message in [
            ("a.mcm gone.mcm", "gone.mcm: cannot read"),
            ("a.mcm --sweep layer=a,b", "--sweep: expected NAME="),
            ("a.mcm --sweep rules=a,b", "a: cannot read"),
            ("a.mcm --sweep seed=0..18446744073709551615", "limit of 100000 jobs"),
            ("a.mcm --skip nothing", "--skip: expected one of"),
            ("typo.csv", "typo.csv:1: unknown column 'efort'"),
            ("value.csv", "value.csv:3: seed: expected a whole number"),
            ("point.csv", "point.csv:2: time-limit: '1.000' can be read in two ways"),
            ("name.csv", "name.csv:2: name: "),
        ]:
            self.assertIn(message, self.weft("batch", *words.split(), "-o", "out", status=2))
            self.assertFalse((self.folder / "out").exists())
        self.write("out/results/a.wires", "mine")
        self.assertIn("no batch made this", self.weft("batch", "a.mcm", "-o", "out", status=2))

    def test_a_manifest_reads_as_a_spreadsheet_saves_it(self) -> None:
        self.copy("list/in/ä.mcm")
        text = 'Tonight;;\r\nDesign;Time limit;Name;Sweep\r\n;;\r\nin\\ä.mcm;99,5;"a;b";seed=2,3\r\nin/ä.mcm;;;\r\n'
        for encoding in "utf-8-sig", "utf-16":
            self.write("list/jobs.csv", text, encoding)
            rows = self.batch("list/jobs.csv", "--seed", "7")
            expected = [("a;b", "seed=2 time-limit=99.5"), ("a;b", "seed=3 time-limit=99.5"), ("ä.mcm", "seed=7")]
            self.assertEqual([(row["design"], row["options"]) for row in rows], expected)
        self.write("list/jobs.csv", text, "cp1252")
        self.assertIn("jobs.csv:4: this is not UTF-8", self.weft("batch", "list/jobs.csv", "-o", "out", status=2))


class Again(Scratch):
    def count_run(self, *words: str) -> int:
        self.batch(".", "--rules", "all.rules", *words)
        return self.said.count("\n[")

    def test_only_what_changed_runs_again(self) -> None:
        self.copy("a.mcm")
        self.copy("b.kicad_pcb", "pairs-and-bus.kicad_pcb")
        self.copy("b.kicad_pro", "pairs-and-bus.kicad_pro")
        self.write("all.rules", "rules 1\n")
        self.assertEqual(self.count_run(), 2)
        rows, results = self.rows(), self.results()
        self.copy("a.mcm")
        shutil.rmtree(self.folder / "out/results")
        self.assertEqual(self.count_run(), 0)
        self.assertEqual((self.rows(), self.results()), (rows, results))
        self.assertEqual(self.count_run("--seed", "01", "--threads", "1", "--memory-limit", "999"), 0)
        for damaged in "result.wires", "record.csv":
            path = self.folder / "out" / rows[0]["job"] / damaged
            path.write_bytes(path.read_bytes()[:-5])
            self.assertEqual(self.count_run(), 1)
            self.assertEqual(self.results(), results)
        for changed, count in ("a.mcm", 1), ("b.kicad_pro", 1), ("all.rules", 2):
            self.write(changed, (self.folder / changed).read_text() + "\n")
            self.assertEqual(self.count_run(), count)
        self.assertEqual(self.count_run("--seed", "2"), 2)

    def test_an_edited_result_is_moved_and_not_lost(self) -> None:
        self.copy("a.mcm")
        self.batch("a.mcm")
        results = self.results()
        self.write("out/results/a.wires", "edited")
        self.write("out/results/mine.wires", "mine")
        self.batch("a.mcm")
        self.assertEqual(self.results(), results | {"mine.wires": b"mine"})
        self.assertEqual([path.read_text() for path in self.folder.glob("out/changed/*/a.wires")], ["edited"])

    def test_a_result_that_is_edited_in_its_jobs_folder_is_moved_too(self) -> None:
        self.copy("a.mcm")
        (row,) = self.batch("a.mcm")
        self.write(f"out/{row['job']}/result.wires", "edited")
        self.batch("a.mcm")
        self.assertEqual([path.read_text() for path in self.folder.glob("out/changed/*/result.wires")], ["edited"])

    def test_what_is_saved_while_the_batch_runs_is_not_lost(self) -> None:
        self.list_jobs_that_wait(quick=0, waiting=1)
        batch = self.start("jobs.csv")
        with open(self.folder / "gate.rules", "w") as gate:
            self.write("out/results/a.wires", "edited")
            self.write("out/summary.csv", "notes")
            gate.write("rules 1\n")
        self.assertEqual(batch.wait(), 0)
        self.assertEqual([path.read_text() for path in self.folder.glob("out/changed/*/a.wires")], ["edited"])
        self.assertEqual((self.folder / "out/summary.csv.old").read_text(), "notes")
        self.weft("check", "a.mcm", "out/results/a.wires")

    def test_a_users_copy_of_a_result_stays(self) -> None:
        self.copy("a.mcm")
        self.write("b.dsn", BOARD)
        self.batch("a.mcm")
        shutil.copy(self.folder / "out/results/a.wires", self.folder / "out/results/sent.wires")
        self.batch("b.dsn")
        self.assertEqual(sorted(self.results()), ["b.ses", "sent.wires"])

    def test_the_output_may_be_among_the_folders(self) -> None:
        self.copy("in/a.mcm")
        rows = self.batch("in/")
        self.assertEqual(self.batch("in/", "out/"), rows)
        self.assertIn("there is no .dsn", self.weft("batch", "out/", "-o", "out", status=2))

    def start_long_job(self) -> "subprocess.Popen[bytes]":
        self.weft("generate", "-o", "long.mcm", *LONG)
        self.copy("short.mcm")
        batch = self.start(".", "--effort", "best", "--threads", "1")
        self.wait_for(lambda: any(log.stat().st_size for log in self.folder.glob("out/jobs/*/log.txt")))
        return batch

    def test_a_signal_leaves_the_best_so_far_and_a_summary(self) -> None:
        for number in signal.SIGINT, signal.SIGTERM:
            batch = self.start_long_job()
            self.assertIn("another batch", self.weft("batch", "short.mcm", "-o", "out", status=2))
            batch.send_signal(number)
            self.assertEqual(batch.wait(), 1)
            self.assertEqual(self.statuses(), {"long.mcm": "interrupted", "short.mcm": "not-run"})
            self.assertEqual(list(self.results()), ["long.wires"])
            (self.folder / "out" / self.rows()[0]["job"] / "log.txt").unlink()

    def test_an_interrupted_result_stays_until_there_is_another(self) -> None:
        self.write("a.dsn", tangled_board())
        words = ["a.dsn", "--effort", "best", "--threads", "1"]

        def run_until(number: int, status: int) -> None:
            for log in self.folder.glob("out/jobs/*/log.txt"):
                log.unlink()
            batch = self.start(*words)
            self.wait_for(lambda: any(log.stat().st_size for log in self.folder.glob("out/jobs/*/log.txt")))
            os.kill(children_of(batch.pid)[0], number)
            self.assertEqual(batch.wait(), status)

        run_until(signal.SIGTERM, 1)
        self.assertEqual(self.statuses(), {"a.dsn": "interrupted"})
        first, results = self.rows()[0], self.results()
        run_until(signal.SIGKILL, 3)
        self.assertEqual((self.statuses(), self.results()), ({"a.dsn": "failed"}, results))
        run_until(signal.SIGTERM, 1)
        (last,) = self.rows()
        self.assertLessEqual(int(last["unrouted"]), int(first["unrouted"]))
        self.assertEqual(self.results(), {"a.ses": (self.folder / "out" / last["job"] / "result.ses").read_bytes()})

    def test_a_finished_result_replaces_an_interrupted_one(self) -> None:
        self.copy("a.mcm")
        (row,) = self.batch("a.mcm")
        results = self.results()
        record = self.folder / "out" / row["job"] / "record.csv"
        record.write_text(record.read_text().replace("complete", "interrupted"))
        self.assertEqual(self.batch("a.mcm")[0]["result"], row["result"])
        self.assertIn("1 to run", self.said)
        self.batch("a.mcm")
        self.assertIn("0 to run", self.said)
        self.assertEqual(self.results(), results)

    def test_a_signal_ends_the_planning(self) -> None:
        os.mkfifo(self.folder / "jobs.csv")
        batch = self.start("jobs.csv")
        with open(self.folder / "jobs.csv", "w"):
            batch.terminate()
        self.assertEqual(batch.wait(), -signal.SIGTERM)

    def test_jobs_die_with_the_batch(self) -> None:
        batch = self.start_long_job()
        (job,) = children_of(batch.pid)
        batch.kill()
        self.wait_for(lambda: not is_alive(job))
        self.assertEqual(list(self.folder.glob("out/jobs/*/result.*")), [])

    def test_a_crash_costs_one_job(self) -> None:
        batch = self.start_long_job()
        os.kill(children_of(batch.pid)[0], signal.SIGKILL)
        self.assertEqual(batch.wait(), 3)
        self.assertEqual(self.statuses(), {"long.mcm": "failed", "short.mcm": "complete"})


class Summaries(Scratch):
    def test_names_stay_text(self) -> None:
        formulas = [start + "1.mcm" for start in ("=", "+", "-", "@", "\t", "\r", " =", "'")]
        others = ['a,"b";c.mcm', "<script>&amp;.mcm"]
        for name in formulas + others:
            self.copy(name)
        rows = self.batch(".", "--effort", "fast")
        self.assertCountEqual([row["design"] for row in rows], ["'" + name for name in formulas] + others)
        with h5py.File(self.folder / "out/summary.h5") as file:
            self.assertCountEqual([name.decode() for name in file["design"]], formulas + others)
            self.assertEqual(list(file["length"]), [float(row["length"]) for row in rows])
        self.assertIn("0 better, 10 same", self.weft("compare", "out", "out/summary.h5", "-o", "both.html"))
        for page in Page(self.folder / "out/summary.html"), Page(self.folder / "both.html"):
            self.assertIn(others[1], page.texts)
            self.assertNotIn("script", page.tags)
            self.assertIn("circle", page.tags)

    def test_warnings_reach_the_terminal_and_every_summary_also_of_finished_jobs(self) -> None:
        self.copy("bare.kicad_pcb", "pairs-and-bus.kicad_pcb")
        for _ in range(2):
            rows = self.batch(".", "--quiet", "--sweep", "seed=1,2")
            warning = rows[0]["warnings"]
            self.assertIn(".kicad_pro", warning)
            self.assertEqual(self.said, f"warning: bare.kicad_pcb: {warning}\n")
        self.assertIn(warning, Page(self.folder / "out/summary.html").texts)
        with h5py.File(self.folder / "out/summary.h5") as file:
            self.assertEqual([text.decode() for text in file["warnings"]], [warning, warning])

    def test_summaries_without_the_column_of_warnings_can_be_compared(self) -> None:
        old = Path(__file__).with_name("summary-0.1")
        self.assertIn("1 same", self.weft("compare", f"{old}.csv", f"{old}.h5"))

    def test_a_name_of_any_bytes_can_be_read_back(self) -> None:
        self.copy(os.fsdecode(b"Pr\x81fung.mcm"))
        self.assertEqual(self.batch(".")[0]["design"], "Pr?fung.mcm")
        self.assertIn("1 same", self.weft("compare", "out", "out"))

    def test_it_is_brought_up_to_date_while_jobs_run_and_at_a_stop(self) -> None:
        self.list_jobs_that_wait(quick=1, waiting=2)
        batch = self.start("jobs.csv", "--threads", "1")
        self.wait_for_summary("complete", "not-run", "not-run")
        self.wait_for(lambda: children_of(batch.pid))
        self.addCleanup(batch.kill)
        job = children_of(batch.pid)[0]
        self.wait_for(lambda: b"route" in Path(f"/proc/{job}/cmdline").read_bytes().split(b"\0"))
        os.kill(job, signal.SIGSTOP)
        self.wait_for(lambda: ") T " in Path(f"/proc/{job}/stat").read_text())
        batch.terminate()
        self.wait_for_summary("complete", "interrupted", "not-run")
        self.assertNotEqual(children_of(batch.pid), [])

    def test_it_is_written_when_the_batch_fails(self) -> None:
        self.copy("a.mcm")
        self.write("out/.weft-batch", "")
        self.write("out/results", "no folder")
        self.assertEqual(self.batch("a.mcm", status=2)[0]["status"], "complete")

    def test_compare_ranks_by_open_connections_and_then_by_kind(self) -> None:
        header = "design,unrouted,pairs,vias,length\n"
        self.write("a.csv", header + "open,1,,1,1\nboard,0,,4,10\nmodule,0,2,4,10\ngone,0,,1,1\nlost,0,,1,1\n")
        self.write("b.csv", header + "open,0,,9,9\nboard,0,,2,20\nmodule,0,2,2,20\nlost,,,,\nnew,0,,1,1\n")
        lines = self.weft("compare", "a.csv", "b.csv", status=1).splitlines()
        verdicts = [" ".join(line.split(":")[0].split()) for line in lines[:6]]
        self.assertEqual(
            verdicts, ["worse lost", "worse module", "missing gone", "better board", "better open", "new new"]
        )
        self.assertIn("vias 0.500 (of 2), length 2.000 (of 2)", lines[7])
        self.write("b.csv", header + 'board,0,,"1,000",2\n')
        self.assertIn(
            "b.csv:2: vias: '1,000' can be read in two ways", self.weft("compare", "a.csv", "b.csv", status=2)
        )

    def test_compare_takes_the_median_of_seeds_within_a_tolerance(self) -> None:
        header = "design,options,unrouted,pairs,vias,length\n"
        self.write("a.csv", header + "m.mcm,,0,2,100,24601\n")
        self.write("step.csv", header + "m,,0,2,100,24602\n")
        self.write("seeds.csv", header + "".join(f"m.mcm,seed={k},0,{n},100,20000\n" for k, n in enumerate((2, 3, 3))))
        self.write("rival.csv", header + "m.wires,,0,,50,20000\n")
        self.assertIn("1 same", self.weft("compare", "a.csv", "step.csv"))
        self.weft("compare", "a.csv", "step.csv", "--tolerance", "0", status=1)
        said = self.weft("compare", "a.csv", "step.csv", "seeds.csv", "rival.csv", "-o", "c.csv", status=1)
        self.assertIn("pairs 2 -> 3 [2..3]", said)
        with open(self.folder / "c.csv") as table:
            found = [(row["verdict"], row["seeds"], row["pairs_least"]) for row in csv.DictReader(table)]
        self.assertEqual(found, [("", "1", "2"), ("same", "1", "2"), ("worse", "3", "2"), ("unranked", "1", "")])
        self.assertIn(".html or .csv", self.weft("compare", "a.csv", "a.csv", "-o", "c.png", status=2))

    def test_a_sweep_over_rules_keeps_stores_in_named_folders_and_gives_reasons(self) -> None:
        self.copy("a.mcm")
        self.write("free.rules", "rules 2\n")
        self.write("short.rules", "rules 2\nmax_length 2 *\n")
        free, short = self.batch("a.mcm", "--stores", "--effort", "fast", "--sweep", "rules=free.rules,short.rules")
        self.assertRegex(free["job"], r"^jobs/a.mcm_effort=fast_rules=free_\w+$")
        self.assertIn("no way within the rules", short["message"])
        self.assertLessEqual(
            {short["message"], "Pairs by size", "Vias by size"}, set(Page(self.folder / "out/summary.html").texts)
        )
        with h5py.File(self.folder / "out" / free["job"] / "run.h5") as run:
            for key in "connections", "unrouted", "pairs", "vias", "length":
                self.assertEqual(run["totals"].attrs[key], float(free[key]))
            self.assertEqual(run["totals"].attrs["pairs_lower_bound"], 1)
            self.assertIn(run.attrs["weft_version"].decode(), self.weft("--version"))

    def test_dearer_vias_are_fewer_and_make_longer_wires(self) -> None:
        self.copy("a.mcm", "nine-chips.mcm")
        for effort in "fast", "normal":
            cheap, dear = self.batch("a.mcm", "--effort", effort, "--sweep", "via-cost=1,12")
            self.assertLess(int(dear["vias"]), 0.9 * int(cheap["vias"]))
        self.assertGreater(int(dear["length"]), int(cheap["length"]))


class Ranks(Scratch):
    def use_ranks(self, count: int) -> None:
        launcher = [*MPIRUN, "-n", str(count)]
        self.program = [*launcher, WEFT]
        if os.geteuid() == 0:  # Open MPI is not to be run as root
            shutil.chown(self.folder, "nobody")
            drop = ["setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups", "--reset-env"]
            self.program = [*drop, *launcher, shutil.copy(WEFT, str(self.folder))]

    def test_two_ranks_give_the_results_of_one(self) -> None:
        self.copy("a.mcm")
        self.write("b.dsn", BOARD)
        self.write("c.dsn", "(pcb")
        one = self.batch(".", "--sweep", "seed=1..4", status=2, out="one")
        self.use_ranks(2)
        two = self.batch(".", "--sweep", "seed=1..4", status=2, out="two")
        for row in one + two:
            del row["seconds"], row["memory"]
        self.assertEqual(two, one)
        self.assertEqual(self.results("two"), self.results("one"))

    def test_a_stray_number_of_a_rank_changes_nothing(self) -> None:
        self.copy("a.mcm")
        self.program = ["env", "PMIX_RANK=1", WEFT]
        self.assertEqual([row["status"] for row in self.batch(".")], ["complete"])

    def test_under_a_launcher_of_another_mpi_the_first_rank_does_all(self) -> None:
        self.list_jobs_that_wait(quick=1, waiting=1)
        self.program = ["env", "PMI_RANK=0", WEFT]
        self.start("jobs.csv")
        self.wait_for(self.records)
        self.program = ["env", "PMI_RANK=1", WEFT]
        self.assertIn("rank 0 runs all jobs", self.weft("batch", "jobs.csv", "-o", "out"))

    def test_bad_jobs_of_any_name_harm_no_other(self) -> None:
        self.copy("a.mcm")
        for k in range(3):
            self.write(os.fsdecode(b"\x81%d.dsn" % k), "(pcb")
        self.use_ranks(3)
        self.assertEqual([row["status"] for row in self.batch(".", status=2)], ["complete"] + 3 * ["bad-input"])

    def test_every_rank_works_and_a_killed_one_loses_nothing_finished(self) -> None:
        self.list_jobs_that_wait(quick=6, waiting=3)
        self.use_ranks(3)
        launcher = self.start("jobs.csv")
        self.wait_for(lambda: len(self.records()) == 6)
        finished = self.records()
        ranks = children_of(launcher.pid)
        self.wait_for(lambda: [len(children_of(rank)) for rank in ranks] == [1, 1, 1])
        os.kill(max(ranks), signal.SIGKILL)
        self.assertNotEqual(launcher.wait(), 0)
        self.wait_for(lambda: not any(map(is_alive, ranks)))
        (self.folder / "gate.rules").unlink()
        self.write("gate.rules", "rules 1\n")
        rows = self.batch("jobs.csv")
        self.assertIn("3 to run, 6 finished before", self.said)
        self.assertLessEqual(finished.items(), self.records().items())
        self.assertEqual({row["status"] for row in rows}, {"complete"})


if __name__ == "__main__":
    unittest.main()

"""Installs the build that WEFT_BUILD names into scratch folders, and uses it as a newcomer would."""

import gzip
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["WEFT_BUILD"])
EXAMPLE = ROOT / "examples/route"
MODULE = ROOT / "datasets/four-chips.mcm"
BOARD = ROOT / "datasets/pairs-and-bus.kicad_pcb"


def run(*words: str | Path) -> str:
    result = subprocess.run(words, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    if result.returncode != 0:
        raise AssertionError(f"{words} ended with {result.returncode}:\n{result.stdout}{result.stderr}")
    return result.stdout


def use_python_module(folder: Path) -> None:
    """Imports it from there alone, in a folder outside the checkout."""
    script = """import sys, weft
assert weft.__file__.startswith(sys.argv[1]), weft.__file__
routed = weft.generate(nets=20).route()
routed.save("run.h5")
assert weft.load("run.h5").check() and len(routed.tracks) > 20"""
    with tempfile.TemporaryDirectory() as scratch:
        run("env", "--chdir", scratch, f"PYTHONPATH={folder}", sys.executable, "-c", script, folder)
    assert {"__init__.pyi", "py.typed"} <= {path.name for path in (folder / "weft").iterdir()}


def cache_of(build: Path) -> dict[str, str]:
    return dict(re.findall(r"^(\w+):\w+=(.*)$", (build / "CMakeCache.txt").read_text(), re.MULTILINE))


class InScratch(unittest.TestCase):
    folder: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))


class Installed(InScratch):
    prefix: Path
    options: dict[str, set[str]]

    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        run("cmake", "--install", BUILD, "--prefix", cls.folder / "first")
        cls.prefix = (cls.folder / "first").rename(cls.folder / "moved prefix")

        def help_of(*command: str) -> str:
            return run(cls.prefix / "bin/weft", *command, "--help")

        cls.options = {
            command: set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", help_of(command), re.MULTILINE))
            for command in re.findall(r"^  ([a-z]+) ", help_of(), re.MULTILINE)
        }
        assert "--effort" in cls.options["route"]

    def test_shows_one_header_and_one_version(self) -> None:
        self.assertEqual(list(self.prefix.rglob("*.h")), [self.prefix / "include/weft/weft.h"])
        version = cache_of(BUILD)["CMAKE_PROJECT_VERSION"]
        self.assertEqual(run(self.prefix / "bin/weft", "--version"), f"weft {version}\n")

    def test_example_routes_a_module_and_a_board_as_the_program_does(self) -> None:
        build = self.folder / "example"
        # An instrumented library links only into a program with the same flags.
        same = [f"-D{name}={cache_of(BUILD)[name]}" for name in ("CMAKE_CXX_COMPILER", "CMAKE_CXX_FLAGS")]
        run("cmake", "-G", "Ninja", "-S", EXAMPLE, "-B", build, f"-DCMAKE_PREFIX_PATH={self.prefix}", *same)
        self.assertIn(self.prefix, Path(cache_of(build)["weft_DIR"]).parents)
        run("cmake", "--build", build)
        weft = self.prefix / "bin/weft"
        for design, suffix in (MODULE, ".wires"), (BOARD, ".kicad_pcb"):
            ours, theirs = self.folder / f"example{suffix}", self.folder / f"program{suffix}"
            run(build / "route", design, ours)
            run(weft, "route", design, "-o", theirs)
            self.assertEqual(ours.read_bytes(), theirs.read_bytes())
        run(build / "route", MODULE, self.folder / "run.h5")
        self.assertEqual(json.loads(run(weft, "check", self.folder / "run.h5", "--json"))["unrouted"], 0)
        with self.assertRaisesRegex(AssertionError, r"ended with 2:\n.*absent\.mcm"):
            run(build / "route", self.folder / "absent.mcm", self.folder / "absent.wires")

    def test_python_imports_the_module(self) -> None:
        use_python_module(next(self.prefix.glob("lib/python3.*/site-packages")))

    def test_library_keeps_its_c_libraries_to_itself(self) -> None:
        symbols = run("nm", "--defined-only", *self.prefix.rglob("libweft.a"))
        for name in "H5Fcreate", "inflate":
            self.assertIn(f" t {name}\n", symbols)

    def test_manual_page_has_every_option_under_its_command(self) -> None:
        page = gzip.decompress((self.prefix / "share/man/man1/weft.1.gz").read_bytes())
        shown = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou"], input=page, capture_output=True)
        self.assertEqual(shown.stderr, b"")
        _, *parts = re.split(r"^   weft (\w+)", shown.stdout.decode(), flags=re.MULTILINE)
        sections = dict(zip(parts[::2], parts[1::2]))
        for command, options in self.options.items():
            listed = set(re.findall(r"^ {7}(?:-\w, )?(--[\w-]+)", sections[command], re.MULTILINE))
            self.assertLessEqual(options - {"--help"}, listed)
        self.assertRegex(sections["route"], r"--layer NAME\s+That layer[^-]*Needs --single-layer")

    def bash_offers(self, *words: str) -> set[str]:
        script = """source "$1"; shift; compopt() { echo "<$2>"; }
            COMP_WORDS=(weft "$@") COMP_CWORD=$#
            _weft weft "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}" """
        return set(
            run("bash", "-c", script, "-", self.prefix / "share/bash-completion/completions/weft", *words).split()
        )

    def test_bash_completes_commands_options_and_values(self) -> None:
        self.assertEqual(self.bash_offers(""), {*self.options, "-h", "--help", "--version"})
        for command, options in self.options.items():
            self.assertEqual(self.bash_offers(command, "--"), options)
        self.assertEqual(self.bash_offers("route", "--effort", "f"), {"fast"})
        self.assertEqual(self.bash_offers("route", "--effort", "=", "b"), {"best"})
        self.assertEqual(self.bash_offers("place", "--free", ""), {"chips", "io"})
        self.assertEqual(self.bash_offers("route", "--seed", ""), set())
        self.assertEqual(self.bash_offers("route", "--quiet", ""), {"<default>"})
        self.assertEqual(self.bash_offers("route", "-o", ""), {"<default>"})
        self.assertEqual(self.bash_offers("export", "--gerber", ""), {"<dirnames>"})

    @unittest.skipUnless(shutil.which("fish"), "fish is not installed")
    def test_fish_completes_options_and_values(self) -> None:
        def offers(line: str) -> set[str]:
            script = self.prefix / "share/fish/vendor_completions.d/weft.fish"
            found = run("fish", "--no-config", "-c", "source $argv[1]; complete -C $argv[2]", script, line)
            return {offer.split("\t")[0] for offer in found.splitlines()}

        self.assertEqual(offers("weft route --"), self.options["route"])
        self.assertEqual(offers("weft route --effort "), {"fast", "normal", "best"})

    @unittest.skipUnless(shutil.which("zsh"), "zsh is not installed")
    def test_zsh_is_told_the_options_of_the_command(self) -> None:
        script = '_arguments() { print -rl -- "$@" }; words=(weft route --) CURRENT=3; source $1'
        told = run("zsh", "-fc", script, "-", self.prefix / "share/zsh/site-functions/_weft")
        self.assertEqual(set(re.findall(r"^\*?(--[\w-]+)", told, re.MULTILINE)), self.options["route"])


class Fetched(InScratch):
    def test_leaves_the_parent_project_alone(self) -> None:
        build = self.folder / "build"
        from_here = ["-DWEFT_GIT_URL=unused", f"-DFETCHCONTENT_SOURCE_DIR_WEFT={ROOT}"]
        run("cmake", "-G", "Ninja", "-S", EXAMPLE, "-B", build, "-DCMAKE_BUILD_TYPE=", *from_here)
        self.assertEqual(cache_of(build)["CMAKE_BUILD_TYPE"], "")
        self.assertFalse((build / "compile_commands.json").exists())
        self.assertFalse((build / "CPackConfig.cmake").exists())
        self.assertNotRegex(run("ninja", "-C", build, "-t", "targets", "all"), r"weft-build/(tests|bench)/")
        commands = run("ninja", "-C", build, "-t", "commands").splitlines()
        self.assertIn("libweft.a", commands[-1])
        self.assertFalse([line for line in commands if "src/program/" in line])
        (own,) = (line for line in commands if line.endswith(str(EXAMPLE / "route.cpp")))
        self.assertNotRegex(own, r" -W|\+\+20|/layers/")
        run("cmake", "--install", build, "--prefix", self.folder / "prefix")
        self.assertFalse((self.folder / "prefix").exists())


@unittest.skipUnless((BUILD / "CPackConfig.cmake").exists(), "this is not Debian")
class Deb(InScratch):
    def test_names_its_libraries_holds_their_licences_and_routes(self) -> None:
        quickly = "CPACK_DEBIAN_COMPRESSION_TYPE=none"
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder, "-D", quickly)
        (deb,) = self.folder.glob("weft_*.deb")
        depends = run("dpkg-deb", "--field", deb, "Depends")
        for library in (
            "libtbb",
            "libhwy",
            "libfmt",
            "libpolyclipping",
            "libcpp-httplib",
            "libopenmpi",
            "libhdf5",
            "numpy",
        ):
            self.assertIn(library, depends)
        run("dpkg-deb", "--extract", deb, self.folder / "root")
        usr = self.folder / "root/usr"
        self.assertEqual(list(usr.rglob("_weft")), [usr / "share/zsh/vendor-completions/_weft"])
        licences = (usr / "share/doc/weft/copyright").read_text()
        for holder in "The Weft authors", "The HDF Group", "Yann Collet", "Mark Adler":
            self.assertIn(holder, licences)
        run(usr / "bin/weft", "route", MODULE, "-o", self.folder / "module.wires")
        use_python_module(usr / "lib/python3/dist-packages")


class Pip(InScratch):
    def test_builds_the_module_from_a_git_url(self) -> None:
        source = self.folder / "source"
        shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".git", "build"))
        for words in "init -q", "add .", "-c user.name=Weft -c user.email= commit -qm All":
            run("git", "-C", source, *words.split())
        unoptimised = "CMAKE_ARGS=-DCMAKE_BUILD_TYPE=None"
        offline = "--no-build-isolation --no-deps --no-index --no-cache-dir".split()
        install = [sys.executable, "-m", "pip", "install", *offline, "--target", str(self.folder / "site")]
        run("env", unoptimised, *install, f"git+{source.as_uri()}")
        use_python_module(self.folder / "site")


if __name__ == "__main__":
    unittest.main()

"""Lets pip build the Python module with CMake. CMAKE_ARGS adds options."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCmake(build_ext):  # type: ignore[misc]
    def run(self) -> None:
        options = [f"-DPython_EXECUTABLE={sys.executable}", *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
        for words in (
            ["-S", str(ROOT), "-B", self.build_temp, "-G", "Ninja", *options],
            ["--build", self.build_temp, "--target", "weft_python"],
            ["--install", self.build_temp, "--component", "wheel", "--prefix", self.build_lib, "--strip"],
        ):
            subprocess.run(["cmake", *words], check=True)


setup(
    version=re.findall(r"project\(weft VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    packages=[],
    ext_modules=[Extension("weft.__init__", [])],
    cmdclass={"build_ext": BuildWithCmake},
)

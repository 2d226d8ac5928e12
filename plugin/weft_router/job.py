"""Runs weft on a copy of the open board, and brings the changes back. Shows nothing on the screen."""
from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path

from board_text import BoardText
from connection import Failure
from editor import Editor

UNFINISHED = 1  # weft's exit status when it has written a result that is not complete and legal


class Job:
    """One run of weft, with its files in `folder`. A rules file that is named after the board holds for it."""

    def __init__(self, editor: Editor, folder: Path, task: str, selection: str) -> None:
        weft = shutil.which(os.environ.get("WEFT") or "weft")
        if weft is None:
            raise Failure("The program weft was not found. Put it on the PATH, or set the variable WEFT to it.")
        self._editor = editor
        self._folder = folder
        self._task = task
        # A text on the board may show the project's name.
        self._copy = folder / (editor.path.name or "board.kicad_pcb")
        self._result = folder / "result" / self._copy.name
        self._result.parent.mkdir()
        self._log = folder / "log.txt"
        self._text = editor.save_copy(self._copy)
        command = [weft, "route", str(self._copy), "-o", str(self._result), "--task", task]
        if selection.strip():
            command.append(f"--select={selection}")
        if editor.path.name and editor.path.with_suffix(".rules").is_file():
            command += ["--rules", str(editor.path.with_suffix(".rules"))]
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)

    def has_ended(self) -> bool:
        return self._process.poll() is not None

    def stop(self) -> None:
        """Asks weft to end with the best that it has."""
        self._process.terminate()

    def abandon(self) -> None:
        self._process.kill()
        self._process.wait()

    def log(self) -> str:
        lines = self._log.read_text(encoding="utf-8", errors="replace").splitlines()
        text = "\n".join(line for line in lines if not line.startswith(("wrote ", "next: ")))
        return text.replace(f"{self._folder}{os.sep}", "")

    def apply(self) -> bool:
        """Waits for weft, and changes the board. Returns whether the result is complete and legal."""
        status = self._process.wait()
        if status not in (0, UNFINISHED) or not self._result.exists():
            raise Failure(self.log() or "Weft was stopped before it had a result.")
        if self._editor.save_copy(self._copy) != self._text:
            raise Failure("The board was edited while Weft ran, so the result might not fit. Nothing has changed.")
        after = BoardText(self._result.read_text(encoding="utf-8"))
        self._editor.change(f"Weft: {self._task}", BoardText(self._text), after, self._copy)
        return status == 0

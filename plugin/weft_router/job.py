"""Runs weft on a copy of an open board, and brings the new copper back. Shows nothing on the screen."""
from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path
from typing import Iterable

import pcbnew

UNFINISHED = 1  # weft's exit status when it has written a result that is not complete and legal


class RoutingFailed(Exception):
    """Its text is for the user."""


def find_weft() -> str | None:
    return shutil.which(os.environ.get("WEFT") or "weft")


def selected_nets(board: pcbnew.BOARD) -> set[str] | None:
    """The nets of the selected pads, footprints, tracks, vias and zones. None if no such thing is selected."""
    items = [item for item in (*board.GetTracks(), *board.Zones()) if item.IsSelected()]
    for footprint in board.GetFootprints():
        items += [pad for pad in footprint.Pads() if pad.IsSelected() or footprint.IsSelected()]
    return {item.GetNetname() for item in items if item.GetNetCode() > 0} if items else None


def rules_for_only(nets: Iterable[str]) -> str:
    return "rules 1\n" + "".join('only "' + net.replace('"', '""') + '"\n' for net in sorted(nets))


def board_files() -> pcbnew.IO_MGR:
    """Unlike LoadBoard and SaveBoard, this leaves the editor's project alone. KiCad 8 renamed it."""
    return getattr(pcbnew, "PCB_IO_MGR", None) or pcbnew.IO_MGR


def copy_onto(board: pcbnew.BOARD, item: pcbnew.PCB_TRACK) -> None:
    copy = item.Duplicate()
    copy.SetParent(board)
    copy.SetNet(board.FindNet(item.GetNetname()))  # saving has renumbered the nets
    board.Add(copy)


class Job:
    """One run of weft, with its files in `folder`."""

    def __init__(self, board: pcbnew.BOARD, weft: str, folder: Path, nets: set[str] | None = None) -> None:
        if nets is not None and not nets:
            raise RoutingFailed("Nothing that is selected has a net.")
        self._board = board
        self._folder = folder
        self._result = folder / "routed.kicad_pcb"
        self._log = folder / "log.txt"
        command = [weft, "route", str(self._save_copy()), "-o", str(self._result)]
        if nets:
            rules = folder / "selection.rules"
            rules.write_text(rules_for_only(nets), encoding="utf-8")
            command += ["--rules", str(rules)]
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)

    def _save_copy(self) -> Path:
        copy = self._folder / "board.kicad_pcb"
        board_files().Save(board_files().KICAD_SEXP, str(copy), self._board)
        pcbnew.GetSettingsManager().SaveProjectCopy(str(copy.with_suffix(".kicad_pro")), self._board.GetProject())
        if self._board.GetFileName():
            custom_rules = Path(self._board.GetFileName()).with_suffix(".kicad_dru")
            if custom_rules.is_file():
                shutil.copyfile(custom_rules, copy.with_suffix(".kicad_dru"))
        return copy

    def wait(self, seconds: float | None = None) -> bool:
        """Returns whether weft has ended."""
        try:
            self._process.wait(seconds)
        except subprocess.TimeoutExpired:
            return False
        return True

    def stop(self) -> None:
        """Asks weft to end with the best that it has."""
        self._process.terminate()

    def log(self) -> str:
        return self._log.read_text(encoding="utf-8", errors="replace").replace(f"{self._folder}{os.sep}", "")

    def apply(self) -> bool:
        """Adds the new tracks and vias to the board and refills its zones. Returns whether it is complete and legal."""
        status = self._process.wait()
        if status not in (0, UNFINISHED) or not self._result.exists():
            raise RoutingFailed(self.log() or f"weft ended with status {status}.")
        known = {item.m_Uuid.AsString() for item in self._board.GetTracks()}
        routed = board_files().Load(board_files().KICAD_SEXP, str(self._result))
        for item in routed.GetTracks():
            if item.m_Uuid.AsString() not in known:
                copy_onto(self._board, item)
        self._board.BuildConnectivity()
        if len(self._board.Zones()):
            pcbnew.ZONE_FILLER(self._board).Fill(self._board.Zones())
        return status == 0

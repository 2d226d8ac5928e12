"""The entry in the board editor's menu, and its dialogs."""
from __future__ import annotations

import tempfile
from pathlib import Path

import pcbnew
import wx
import wx.lib.dialogs

from .job import Job, RoutingFailed, find_weft, selected_nets

TITLE = "Weft"
SECONDS_BETWEEN_UPDATES = 0.1


def wait_with_progress(job: Job) -> None:
    dialog = wx.ProgressDialog(TITLE, "Routing. Cancel keeps what is done.", style=wx.PD_APP_MODAL | wx.PD_CAN_ABORT)
    try:
        is_stopping = False
        while not job.wait(SECONDS_BETWEEN_UPDATES):
            goes_on, _ = dialog.Pulse()
            if not goes_on and not is_stopping:
                is_stopping = True
                job.stop()
    finally:
        dialog.Destroy()


def show(heading: str, text: str) -> None:
    dialog = wx.lib.dialogs.ScrolledMessageDialog(None, text, f"{TITLE}: {heading}", size=(800, 400))
    dialog.ShowModal()
    dialog.Destroy()


def route(board: pcbnew.BOARD) -> None:
    weft = find_weft()
    if weft is None:
        raise RoutingFailed("The program weft was not found. Put it on the PATH, or set the variable WEFT to it.")
    with tempfile.TemporaryDirectory(prefix="weft-") as folder:
        job = Job(board, weft, Path(folder), selected_nets(board))
        wait_with_progress(job)
        is_complete = job.apply()
        pcbnew.Refresh()
        if not is_complete or "warning: " in job.log():
            show("routed, with warnings" if is_complete else "connections are open, or rules are broken", job.log())


class RouteWithWeft(pcbnew.ActionPlugin):  # type: ignore[misc]
    def defaults(self) -> None:
        self.name = "Route with Weft"
        self.category = "Routing"
        self.description = "Routes the nets of the selected items, or else the whole board"

    def Run(self) -> None:
        try:
            route(pcbnew.GetBoard())
        except (RoutingFailed, OSError) as error:
            show("nothing was routed", str(error))

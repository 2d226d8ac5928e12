#!/usr/bin/python3 -B
"""What KiCad starts: a window that asks for the task, and shows how it goes."""
from __future__ import annotations

import tempfile
import tkinter
import traceback
from pathlib import Path
from tkinter import scrolledtext, ttk

from connection import Failure
from editor import Editor
from job import Job

TASKS = {
    "route": "Route what is open",
    "repair": "Repair after a change",
    "reroute": "Rip up and route again, if that is better",
    "fan-out": "Fan out only",
    "tune": "Tune lengths and skew",
    "tidy": "Tidy: fewer vias, shorter, wider",
}
MILLISECONDS_BETWEEN_LOOKS = 100


class Window:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._job: Job | None = None
        self.root = tkinter.Tk(className="weft")
        self.root.title("Weft")
        # KiCad shows what a plug-in prints only once it has ended.
        self.root.report_callback_exception = lambda *error: self._show("".join(traceback.format_exception(*error)))
        frame = ttk.Frame(self.root, padding=12)
        frame.pack(fill="both", expand=True)
        self._task = tkinter.StringVar(value="route")
        for task, words in TASKS.items():
            ttk.Radiobutton(frame, text=words, value=task, variable=self._task).pack(anchor="w")
        hint = "Only on: nets, patterns, class NAME, part NAME, region X Y X Y, layer NAME"
        ttk.Label(frame, text=hint).pack(anchor="w", pady=(10, 0))
        self._selection = tkinter.StringVar()
        ttk.Entry(frame, textvariable=self._selection).pack(fill="x")
        self._bar = ttk.Progressbar(frame, mode="indeterminate")
        self._bar.pack(fill="x", pady=10)
        self._log = scrolledtext.ScrolledText(frame, width=110, height=14, state="disabled")
        self._log.pack(fill="both", expand=True)
        self._close = ttk.Button(frame, text="Close", command=self._cancel)
        self._start = ttk.Button(frame, text="Start", default="active", command=self._begin)
        for button in (self._close, self._start):
            button.pack(side="right", padx=(8, 0), pady=(10, 0))
        self.root.bind("<Return>", lambda _: self._start.invoke())
        self.root.bind("<Escape>", lambda _: self._cancel())
        self.root.protocol("WM_DELETE_WINDOW", self._leave)
        try:
            self._editor = Editor()
            self._selection.set(self._editor.selection())
        except Failure as failure:
            self._show(str(failure))
            self._start["state"] = "disabled"

    def _show(self, text: str) -> None:
        self._log["state"] = "normal"
        self._log.replace("1.0", "end", text)
        self._log.see("end")
        self._log["state"] = "disabled"

    def _follow(self, job: Job | None) -> None:
        self._job = job
        self._start["state"] = "disabled" if job else "normal"
        self._close["text"] = "Cancel, and keep what is done" if job else "Close"
        if job:
            self._bar.start()
            self._look(job)
        else:
            self._bar.stop()

    def _begin(self) -> None:
        folder = Path(tempfile.mkdtemp(dir=self._folder))
        try:
            self._follow(Job(self._editor, folder, self._task.get(), self._selection.get()))
        except (Failure, OSError) as failure:
            self._show(str(failure))

    def _look(self, job: Job) -> None:
        self._show(job.log())
        if not job.has_ended():
            self.root.after(MILLISECONDS_BETWEEN_LOOKS, self._look, job)
            return
        self._follow(None)
        try:
            verdict = "Done." if job.apply() else "Done, but connections are open or rules are broken."
            self._show(f"{job.log()}\n\n{verdict} Undo in KiCad takes it back.")
        except (Failure, OSError) as failure:
            self._show(str(failure))

    def _cancel(self) -> None:
        if self._job:
            self._job.stop()
        else:
            self.root.destroy()

    def _leave(self) -> None:
        if self._job:
            self._job.abandon()
        self.root.destroy()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="weft-") as scratch:
        Window(Path(scratch)).root.mainloop()

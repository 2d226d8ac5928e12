"""Stands in for KiCad's board editor: it answers the plug-in's requests on a socket of its own."""
import re
import threading
import uuid
from pathlib import Path
from typing import Any

from connection import BUSY, OK, Failure, Socket
from messages import CLASSES, packed, unpacked

BAD_REQUEST, INVALID_ITEM, COMMIT = 3, 7, 1
LAYERS = {3: "F.Cu", 34: "B.Cu"}


def place(vector: Any) -> str:
    return f"{vector.x_nm / 1e6} {vector.y_nm / 1e6}"


def text_of(item: Any) -> str:
    net = '(net "' + re.sub(r'["\\]', r"\\\g<0>", item.net.name) + '")'
    if item.DESCRIPTOR.name == "Track":
        ends = f"(start {place(item.start)}) (end {place(item.end)})"
        return f'segment {ends} (width {item.width.value_nm / 1e6}) (layer "{LAYERS[item.layer]}") {net}'
    size, drill = item.pad_stack.copper_layers[0].size, item.pad_stack.drill
    layers = f'(layers "{LAYERS[drill.start_layer]}" "{LAYERS[drill.end_layer]}")'
    return (
        f"via (at {place(item.position)}) (size {size.x_nm / 1e6}) (drill {drill.diameter.x_nm / 1e6}) {layers} {net}"
    )


class MockKicad:
    """`board` is the text without wiring and without its last bracket. `steps` is the undo list."""

    def __init__(self, folder: Path, board: str, project: str) -> None:
        self.board, self.project, self.folder = board, project, folder
        self.steps: list[dict[str, str]] = [{}]
        self.selection: list[dict[str, Any]] = []
        self.actions: list[str] = []
        self.refuses_items = False
        self.busy_answers = 0
        self._pending: dict[str, str] | None = None
        self.address = f"ipc://{folder}/api.sock"
        self._socket = Socket("rep0")
        self._socket.call("listen", self.address.encode(), None, 0)
        self._thread = threading.Thread(target=self._serve)
        self._thread.start()

    def close(self) -> None:
        self._socket.call("close")
        self._thread.join()

    def text(self) -> str:
        items = (f'\n\t({item}\n\t\t(uuid "{key}")\n\t)' for key, item in self.steps[-1].items())
        return self.board + "".join(items) + "\n)\n"

    def _serve(self) -> None:
        try:
            while True:
                request = CLASSES["ApiRequest"].FromString(self._socket.receive())
                self.busy_answers -= 1
                status = BUSY if self.busy_answers >= 0 else OK if request.header.kicad_token == "key" else BAD_REQUEST
                answer = self._answer(unpacked(request.message)) if status == OK else None
                self._socket.send(CLASSES["ApiResponse"](status={"status": status}, message=answer).SerializeToString())
        except Failure:
            return  # the socket is closed

    def _answer(self, request: Any) -> dict[str, Any]:
        kind = request.DESCRIPTOR.name
        if kind == "GetOpenDocuments":
            document = {"board_filename": "a.kicad_pcb", "project": {"path": str(self.folder)}}
            return packed("GetOpenDocumentsResponse", documents=[document])
        if kind == "GetSelection":
            return packed("SelectionResponse", items=self.selection)
        if kind == "GetItems":
            return packed("GetItemsResponse")
        if kind == "BeginCommit":
            self._pending = dict(self.steps[-1])
            return packed("BeginCommitResponse")
        if kind == "SaveCopyOfDocument":
            Path(request.path).write_text(self.text(), encoding="utf-8")
            Path(request.path).with_suffix(".kicad_pro").write_text(self.project)
        elif kind == "RunAction":
            self.actions.append(request.action)
        elif self._pending is not None:
            return self._change(kind, request, self._pending)
        return packed("Empty")

    def _change(self, kind: str, request: Any, pending: dict[str, str]) -> dict[str, Any]:
        if kind == "CreateItems":
            pending.update({str(uuid.uuid4()): text_of(unpacked(item)) for item in request.items})
            result = {"status": {"code": INVALID_ITEM if self.refuses_items else OK}}
            return packed("CreateItemsResponse", items=[result] * len(request.items))
        if kind == "DeleteItems":
            for key in request.item_ids:
                del pending[key.value]
        if kind == "EndCommit":
            self.steps += [pending] * (request.action == COMMIT)
            self._pending = None
        return packed("Empty")

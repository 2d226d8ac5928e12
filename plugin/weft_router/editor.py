"""The board that is open in KiCad's editor."""
from __future__ import annotations

from pathlib import Path
from typing import Any

from board_text import TEARDROP_ZONE, BoardText, teardrop_key
from connection import OK, Connection, Failure
from messages import repacked, unpacked

# The API's numbers.
BOARD_DOCUMENT = 3
COMMIT, DROP = 1, 2
ZONE_OBJECT = 16
RULE_AREA = 3


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def key_of_teardrop(zone: Any) -> str:
    points = [node.point for polygon in zone.outline.polygons for node in polygon.outline.nodes]
    return teardrop_key(zone.layers[0], [{"x_nm": point.x_nm, "y_nm": point.y_nm} for point in points])


def emptied(zone: Any) -> dict[str, Any]:
    zone.filled = False
    del zone.filled_polygons[:]
    return repacked(zone)


class Editor:
    def __init__(self) -> None:
        self._ask = Connection().ask
        documents = self._ask("GetOpenDocuments", type=BOARD_DOCUMENT).documents
        if not documents:
            raise Failure("No board is open.")
        self._document = documents[0]
        self._header = {"document": self._document}
        self.path = Path(self._document.project.path, self._document.board_filename)

    def selection(self) -> str:
        """The selected parts, and the nets of the other selected items, in the words of `weft route --select`."""
        words = set()
        for item in map(unpacked, self._ask("GetSelection", header=self._header).items):
            if hasattr(item, "reference_field"):
                words.add("part " + quoted(item.reference_field.text.text.text))
            elif net := getattr(getattr(item, "copper_settings", item), "net", None):
                words.add(quoted(net.name))
        return " ".join(sorted(words - {'""'}))

    def save_copy(self, path: Path) -> str:
        """With the project's rules beside it, as they are in the editor. Returns its text."""
        options = {"overwrite": True, "include_project": True}
        self._ask("SaveCopyOfDocument", document=self._document, path=str(path), options=options)
        return path.read_text(encoding="utf-8")

    def change(self, label: str, before: BoardText, after: BoardText, scratch: Path) -> None:
        """Makes the board like `after`, and fills its zones again, as one step that Undo takes back."""
        if before.items.keys() == after.items.keys():
            return
        kept = before.items.keys() & after.items.keys()
        if not before.kicad_makes_teardrops:
            # It would drop those near a change, and not make them again.
            kept = {key for key in kept if not key.startswith("teardrop")}
        gone = [key for key in before.items if key not in kept]
        new = [after.message_of(key) for key in after.items if key not in kept]
        known = [unpacked(item) for item in self._ask("GetItems", header=self._header, types=[ZONE_OBJECT]).items]
        ids = {key_of_teardrop(zone): zone.id.value for zone in known if zone.type == TEARDROP_ZONE}
        gone = [ids.get(key, key) for key in gone]
        # Only the filling of empty zones joins the step before it, so the zones are emptied in that step.
        zones = [emptied(zone) for zone in known if zone.filled and zone.type not in (RULE_AREA, TEARDROP_ZONE)]
        self._commit(label, gone, new, zones)
        if zones:
            was, now = before.zone_settings(), BoardText(self.save_copy(scratch)).zone_settings()
            if any(now[key] != was[key] for key in now.keys() & was.keys()):
                # This KiCad's API loses some setting of a zone, and that is worse than a second step.
                self._ask("RunAction", action="common.Interactive.undo")
                self._commit(label, gone, new, [])
                self._ask("RefillZones", board=self._document)
        self._ask("RunAction", action="pcbnew.ZoneFiller.zoneFillDirty")

    def _commit(self, label: str, gone: list[str], new: list[dict[str, Any]], zones: list[dict[str, Any]]) -> None:
        commit = self._ask("BeginCommit", header=self._header).id
        action = DROP
        try:
            if gone:
                self._ask("DeleteItems", header=self._header, item_ids=[{"value": key} for key in gone])
            for request, items in (("CreateItems", new), ("UpdateItems", zones)):
                for result in self._ask(request, header=self._header, items=items).items if items else []:
                    if result.status.code != OK:
                        raise Failure(f"KiCad refuses an item, so nothing has changed: {result.status.error_message}")
            action = COMMIT
        finally:
            self._ask("EndCommit", id=commit, action=action, message=label, header=self._header)

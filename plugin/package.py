#!/usr/bin/env python3
"""Packs the plug-in into an archive for "Install from File" in KiCad's Plugin and Content Manager."""
import argparse
import json
import re
import sys
import zipfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
SCHEMA = Path("/usr/share/kicad/schemas/pcm.v1.schema.json")


def read_metadata() -> dict[str, Any]:
    metadata: dict[str, Any] = json.loads((HERE / "metadata.json").read_text(encoding="utf-8"))
    version = re.findall(r"project\(weft VERSION ([\d.]+)", (HERE.parent / "CMakeLists.txt").read_text())[0]
    release = {"version": version, "status": "testing", "kicad_version": "9.0", "runtime": "ipc"}
    return metadata | {"versions": [release]}


def validate(metadata: dict[str, Any]) -> None:
    try:
        import jsonschema

        schema = json.loads(SCHEMA.read_text(encoding="utf-8"))
    except (ImportError, FileNotFoundError):
        print("warning: the metadata is not validated, which needs KiCad and python3-jsonschema", file=sys.stderr)
        return
    jsonschema.validate(metadata, schema)


def write_archive(path: Path, metadata: dict[str, Any]) -> None:
    files = {f"plugins/{source.name}": source.read_bytes() for source in sorted(HERE.glob("weft_router/*.*"))}
    files["plugins/LICENSE"] = (HERE.parent / "LICENSE").read_bytes()
    files["metadata.json"] = json.dumps(metadata, indent=2).encode()
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # with no date, so that the same sources give the same bytes
            entry.external_attr = (0o100755 if content.startswith(b"#!") else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", metavar="ARCHIVE.zip", type=Path)
    archive = parser.parse_args().archive
    metadata = read_metadata()
    validate(metadata)
    try:
        write_archive(archive, metadata)
    except OSError as error:
        parser.error(f"{archive}: {error.strerror}")


if __name__ == "__main__":
    main()

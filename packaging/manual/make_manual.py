"""make_manual.py PROGRAM FOLDER: writes the manual page and the shells' completions from the program's help."""

import gzip
import subprocess
import sys
from pathlib import Path

from completions import for_bash, for_fish, for_zsh
from help_text import read_command
from manual_page import manual_page


def main(program: str, folder: Path) -> None:
    weft = read_command([program])
    version = subprocess.check_output([program, "--version"], text=True).strip()
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "weft.1.gz").write_bytes(gzip.compress(manual_page(weft, version).encode(), mtime=0))
    for name, script_for in ("weft.bash", for_bash), ("weft.fish", for_fish), ("_weft", for_zsh):
        (folder / name).write_text(script_for(weft), encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))

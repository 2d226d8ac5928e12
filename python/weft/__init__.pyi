import os
import threading
from collections.abc import Callable, Sequence
from typing import Any, Literal, Union, final

import numpy as np
import numpy.typing as npt

_Path = Union[str, os.PathLike[str]]
_Rows = npt.NDArray[np.void]

__version__: str

class InputError(ValueError):
    file: str
    line: int | None
    cause: str

@final
class Progress:
    @property
    def stage(self) -> str: ...
    @property
    def seconds(self) -> float: ...
    @property
    def open(self) -> int: ...
    @property
    def overlaps(self) -> int: ...

@final
class Verdict:
    @property
    def complete_and_legal(self) -> bool: ...
    @property
    def open(self) -> list[str]: ...
    @property
    def skipped(self) -> list[str]: ...
    @property
    def violations(self) -> list[str]: ...
    @property
    def report(self) -> dict[str, Any]: ...
    def __bool__(self) -> bool: ...

@final
class Design:
    @property
    def kind(self) -> Literal["board", "module"]: ...
    @property
    def nets(self) -> list[str]: ...
    @property
    def layers(self) -> list[str]: ...
    @property
    def pins(self) -> _Rows: ...
    @property
    def tracks(self) -> _Rows: ...
    @property
    def vias(self) -> _Rows: ...
    @property
    def net_figures(self) -> _Rows: ...
    @property
    def warnings(self) -> list[str]: ...
    @property
    def options(self) -> dict[str, Any]: ...
    @property
    def stages(self) -> list[dict[str, Any]]: ...
    @property
    def report(self) -> dict[str, Any] | None: ...
    def route(
        self,
        *,
        task: Literal["route", "fan-out", "reroute", "repair", "tune", "tidy"] = ...,
        select: str = ...,
        effort: Literal["fast", "normal", "best"] = ...,
        threads: int = ...,
        seed: int = ...,
        time_limit: float = ...,
        pairs: int = ...,
        via_cost: int = ...,
        only: Sequence[str] = ...,
        also: Sequence[str] = ...,
        skip: Sequence[str] = ...,
        skip_classes: Sequence[str] = ...,
        allow_vias: Sequence[Literal["blind", "micro", "in-pad"]] = ...,
        single_layer: bool = ...,
        layer: str = ...,
        layers: int | Literal["fewest"] | None = ...,
        keep_wires: bool = ...,
        progress: Callable[[Progress], object] | None = ...,
        cancel: threading.Event | None = ...,
    ) -> Design: ...
    def check(self) -> Verdict: ...
    def save(self, path: _Path) -> None: ...
    def draw(
        self,
        path: _Path,
        *,
        size: int = ...,
        pair: int = ...,
        congestion: bool = ...,
        bottleneck: bool = ...,
        select: str = ...,
        panels: bool = ...,
        diff: Design | None = ...,
    ) -> None: ...

def load(path: _Path, routes: _Path | None = ..., rules: _Path | None = ...) -> Design: ...
def generate(
    *,
    size: int = ...,
    rim: int = ...,
    chips: int = ...,
    street: int = ...,
    pitch: int = ...,
    nets: int = ...,
    power: float = ...,
    io: float = ...,
    buses: float = ...,
    branched: float = ...,
    reach: float = ...,
    seed: int = ...,
) -> Design: ...

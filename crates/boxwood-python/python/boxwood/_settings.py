"""The limits and options of a search."""

import numbers
import os
from dataclasses import dataclass

_MAX_COUNT = 2**63


@dataclass(frozen=True)
class Settings:
    """What `search.rs` reads. `None` leaves the solver's default."""

    precision: float | None = None
    timeout: float | None = None
    threads: int | None = None
    max_boxes: int | None = None
    max_nodes: int | None = None
    first: bool = False
    checkpoint: str | os.PathLike[str] | None = None
    gap: float | None = None
    absolute_gap: float | None = None
    equality_tolerance: float | None = None

    def __post_init__(self) -> None:
        for name in ("precision", "timeout", "gap", "absolute_gap", "equality_tolerance"):
            self._check(name, numbers.Real, "a number", 0, float("inf"))
        if self.precision == 0:
            raise ValueError("`precision` must be a positive number, but is 0")
        self._check("threads", numbers.Integral, "a whole number", 1, _MAX_COUNT)
        self._check("max_boxes", numbers.Integral, "a whole number", 0, _MAX_COUNT)
        self._check("max_nodes", numbers.Integral, "a whole number", 0, _MAX_COUNT)
        if not isinstance(self.checkpoint, str | os.PathLike | None):
            raise TypeError(f"`checkpoint` must be a path, but is {self.checkpoint!r}")

    def _check(self, name: str, kind: type, described: str, least: float, most: float) -> None:
        value = getattr(self, name)
        if value is None:
            return
        if not isinstance(value, kind):
            raise TypeError(f"`{name}` must be {described}, but is {value!r}")
        if not least <= getattr(self, name) <= most:
            raise ValueError(f"`{name}` must be {described} of at least {least}, but is {value!r}")

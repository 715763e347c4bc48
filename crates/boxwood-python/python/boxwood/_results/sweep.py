"""The result of `sweep`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import starmap
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from .batch import Batch, Pieces
from .plots import axes, position
from .roots import Roots
from .tables import MOST_SHOWN, columns_of, frame, html

_ENDINGS = {
    "timeout": "Stopped by the time limit.",
    "limit": "Stopped by the limit on boxes or nodes.",
    "first": "Stopped at the first proven box.",
}


class Sweep(Sequence[Roots]):
    """The `Roots` of each row, in the order of the rows."""

    __module__ = "boxwood"

    def __init__(self, rows: list[tuple[Batch, int]], args: Mapping[str, Any]) -> None:
        self._rows, self._args = rows, args

    @property
    def counts(self) -> NDArray[np.int_]:
        """The number of proven roots in each row."""
        return np.array([batch.count(row) for batch, row in self._rows], dtype=np.int_)

    @property
    def complete(self) -> bool:
        """Whether every row has nothing undecided."""
        return all(batch.is_complete(row) for batch, row in self._rows)

    @property
    def status(self) -> str:
        """That of the first row whose search stopped early, or `complete`."""
        statuses = (batch.statuses[row] for batch, row in self._rows)
        return next((status for status in statuses if status != "complete"), "complete")

    def to_pandas(self) -> Any:
        """A `DataFrame` with a line for each box: its row, that row's arguments, and the box."""
        pieces = [batch.pieces(row) for batch, row in self._rows]
        rows = np.repeat(np.arange(len(self)), [len(each.kinds) for each in pieces])
        args = [(name, [column[row] for row in rows]) for name, column in self._args.items()]
        if not pieces:
            return frame([("row", rows), *args])
        joined = Pieces(*map(np.concatenate, zip(*pieces, strict=True)))
        return frame([("row", rows), *args, *columns_of(self[0].variables, joined)])

    def plot(self, x: Any = 0, y: Any = 0, *, ax: Any = None) -> Any:
        """Draws the variable `y` of each proven root against the argument `x`. Gives the axes."""
        names, variables = list(self._args), self[0].variables
        across, up = names[position(x, names)], position(y, variables)
        values = np.asarray(self._args[across], dtype=np.float64)
        if values.ndim != 1:
            raise ValueError(f"{across} is not one number in each row")
        ax = axes(ax, across, variables[up])
        points = np.concatenate([roots.points[:, up] for roots in self])
        ax.plot(np.repeat(values, self.counts), points, ".")
        return ax

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[Roots]:
        return starmap(Roots, self._rows)

    @overload
    def __getitem__(self, index: int) -> Roots: ...

    @overload
    def __getitem__(self, index: slice) -> Sweep: ...

    def __getitem__(self, index: int | slice) -> Roots | Sweep:
        if isinstance(index, slice):
            return Sweep(self._rows[index], {name: c[index] for name, c in self._args.items()})
        return Roots(*self._rows[index])

    def __repr__(self) -> str:
        sizes, rows = np.unique(self.counts, return_counts=True)
        lines = [f"Rows: {len(self):,}. Proven roots: {self.counts.sum():,}."]
        lines += [f"  rows with {size}: {count:,}" for size, count in zip(sizes, rows, strict=True)]
        regions = sum(len(roots.inner) > 0 for roots in self)
        undecided = sum(not roots.complete for roots in self)
        if regions:
            lines.append(f"Rows with boxes of solutions only: {regions:,}.")
        if undecided:
            lines.append(f"Rows with undecided boxes: {undecided:,}.")
        elif not regions:
            lines.append("No row has any other solution.")
        if self.status != "complete":
            lines.append(_ENDINGS.get(self.status, "Interrupted."))
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        rows = (
            [at, *(column[at] for column in self._args.values()), len(roots), roots.complete]
            for at, roots in enumerate(self[:MOST_SHOWN])
        )
        return html(["row", *self._args, "roots", "complete"], rows, len(self), repr(self))

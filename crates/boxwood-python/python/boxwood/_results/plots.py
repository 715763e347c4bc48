"""Results as Matplotlib's pictures."""

import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np

from .batch import BOUNDARY, INNER, KINDS, PENDING, UNKNOWN, Floats, Pieces, middles
from .tables import optional

_COLOURS = {INNER: "tab:blue", UNKNOWN: "tab:orange", PENDING: "tab:gray"}

# The most variables that an error names.
_MOST_NAMED = 8


def position(variable: Any, names: Sequence[str]) -> int:
    """Of a variable that is given by its position, name or symbol."""
    if isinstance(variable, numbers.Integral) and -len(names) <= int(variable) < len(names):
        return int(variable) % len(names)
    if str(variable) in names:
        return names.index(str(variable))
    known = ", ".join([*names[:_MOST_NAMED], *["…"] * (len(names) > _MOST_NAMED)])
    raise ValueError(f"the model has no variable {variable!r}, only {known}")


def axes(ax: Any, across: str, up: str) -> Any:
    """The axes, or new ones, with these labels as plain text."""
    if ax is None:
        ax = optional("matplotlib.pyplot", "`plot`").subplots()[1]
    ax.set_xlabel(across, parse_math=False)
    ax.set_ylabel(up, parse_math=False)
    return ax


class View:
    """Two variables on a pair of axes. A single variable lies along the line of height 0."""

    def __init__(self, names: Sequence[str], x: Any, y: Any, ax: Any) -> None:
        across = 0 if x is None else position(x, names)
        others = [at for at in range(len(names)) if at != across]
        self._shown = [across, *(others[:1] if y is None else [position(y, names)])]
        self.ax = axes(ax, names[across], names[self._shown[1]] if self._shown[1:] else "")

    def line(self, points: Floats, *style: str, **options: Any) -> None:
        """Draws points of shape (k, n)."""
        if len(points):
            self.ax.plot(*self._projected(points).T, *style, **options)

    def pieces(self, pieces: Pieces) -> Any:
        """Draws roots as dots and other boxes as they are, and gives the axes."""
        boxes = self._projected(pieces.boxes)
        finite = boxes[np.isfinite(boxes)]
        # An unbounded side is drawn a little beyond all else.
        reach = 1.1 * min(float(abs(finite).max(initial=1.0)), 1e300)
        boxes = boxes.clip(-reach, reach)
        for kind, colour in _COLOURS.items():
            chosen = boxes[pieces.kinds == kind]
            if len(chosen):
                corners = np.stack(
                    [chosen[:, 0, [0, 1, 1, 0]], chosen[:, 1, [0, 0, 1, 1]]], axis=-1
                )
                shapes = optional("matplotlib.collections", "`plot`").PolyCollection
                self.ax.add_collection(shapes(corners, color=colour, label=KINDS[kind], alpha=0.6))
        self.line(middles(pieces.boxes[pieces.kinds <= BOUNDARY]), "ko", label="root")
        return self.finished()

    def finished(self) -> Any:
        """The axes, scaled to what is drawn and with its legend."""
        self.ax.autoscale_view()
        if self.ax.get_legend_handles_labels()[0]:
            self.ax.legend(loc="upper right")
        return self.ax

    def _projected(self, values: Floats) -> Floats:
        shown = values[:, self._shown]
        return shown if len(self._shown) == 2 else np.hstack([shown, np.zeros_like(shown)])

"""The result of `trace`."""

import json
from dataclasses import dataclass
from typing import Any

import numpy as np

from .batch import KINDS, Floats, Pieces, middles
from .plots import View
from .tables import MOST_SHOWN, frame, html, summary_of


@dataclass(frozen=True, eq=False)
class Branch:
    """One smooth, connected piece of the solutions, which meets no other."""

    #: Shape (k, n): points along it, in order. A loop repeats its first.
    points: Floats
    #: Whether it is a loop.
    closed: bool


class Curve:
    """Every solution is within `precision` of a branch's line, or in one of `undecided`."""

    __module__ = "boxwood"

    def __init__(self, report: str, text: str) -> None:
        fields = json.loads(report)
        self._text = text.rstrip()

        def boxes(name: str) -> Floats:
            bounds = np.array([each["bounds"] for each in fields[name]], dtype=np.float64)
            return bounds.reshape(-1, len(fields["variables"]), 2)

        self._kinds = np.array(
            [KINDS.index(box["kind"]) for box in fields["boxes"]], dtype=np.uint8
        )
        #: The name of each column.
        self.variables: tuple[str, ...] = tuple(fields["variables"])
        #: The name of the variable in which folds were sought, if they were.
        self.parameter: str | None = fields["parameter"]
        #: How the search ended: `complete`, `timeout`, `limit` or `interrupted`.
        self.status: str = fields["status"]
        #: How near the lines keep to the solutions, in each variable.
        self.precision: float = float(fields["precision"])
        #: The branches.
        self.branches: list[Branch] = [
            Branch(np.array(branch["points"], dtype=np.float64), branch["closed"])
            for branch in fields["branches"]
        ]
        #: Shape (k, n, 2): boxes that each hold exactly one point where a branch turns back.
        self.fold_bounds: Floats = boxes("folds")
        #: Shape (k, n, 2): boxes in which a fold is neither proven nor ruled out.
        self.possible_folds: Floats = boxes("possible_folds")
        #: Ranges of the parameter, each with the proven number of solutions at every value in it.
        self.counts: list[tuple[tuple[float, float], int]] = [
            ((float(each["range"][0]), float(each["range"][1])), each["solutions"])
            for each in fields["counts"]
        ]
        #: Shape (m, n, 2): the boxes around singular points, and those that were not reached.
        self.undecided: Floats = boxes("boxes")
        #: How many boxes the search looked at.
        self.nodes: int = fields["stats"]["nodes"]
        #: How long it took.
        self.seconds: float = fields["stats"]["seconds"]

    @property
    def folds(self) -> Floats:
        """Shape (k, n): the middle of each of `fold_bounds`."""
        return middles(self.fold_bounds)

    @property
    def complete(self) -> bool:
        """Whether nothing is undecided, so that the branches are all the solutions."""
        return not len(self.undecided)

    def to_pandas(self) -> Any:
        """A `DataFrame` with a row for each point of each branch."""
        lines = [branch.points for branch in self.branches]
        points = np.concatenate([np.empty((0, len(self.variables))), *lines])
        numbers = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
        return frame([("branch", numbers), *zip(self.variables, points.T, strict=True)])

    def plot(self, x: Any = None, y: Any = None, *, ax: Any = None) -> Any:
        """Draws two variables with Matplotlib, by default the parameter across. Gives the axes."""
        view = View(self.variables, self.parameter if x is None else x, y, ax)
        for branch in self.branches:
            view.line(branch.points)
        view.line(self.folds, "ko", label="fold")
        return view.pieces(Pieces(self._kinds, self.undecided))

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        def ranges(points: Floats) -> list[str]:
            return [f"{column.min():.6g} to {column.max():.6g}" for column in points.T]

        rows = [["loop" if each.closed else "arc", *ranges(each.points)] for each in self.branches]
        rows += [["fold", *(f"{x:.12g}" for x in fold)] for fold in self.folds]
        return html(["", *self.variables], rows[:MOST_SHOWN], len(rows), summary_of(self._text))

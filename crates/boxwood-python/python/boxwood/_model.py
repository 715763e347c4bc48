"""Model files."""

import os
from pathlib import Path

from . import _native
from ._errors import ModelWarning, warn
from ._recipe import Written


class Model:
    """A model file, from `read`. Every function takes one in place of a function and its bounds."""

    __module__ = "boxwood"

    def __init__(self, recipe: Written) -> None:
        model = recipe.build()
        self._recipe = recipe
        #: The names of its variables, in the order of the columns of a result.
        self.variables: tuple[str, ...] = tuple(model.names)
        for message in model.warnings:
            warn(message, ModelWarning)

    def __repr__(self) -> str:
        count = len(self.variables)
        return f"<boxwood.Model {self._recipe.name!r} with {count} variable{'s' * (count != 1)}>"


def read(path: str | os.PathLike[str]) -> Model:
    """Reads a model file in any language that the command line reads.

    Raises `OSError` if it cannot be read, and `ValueError`, with the line, if it is no model.
    """
    file = Path(path)
    columns = file.with_suffix(".col") if file.suffix == ".nl" else None
    names = _bytes(columns) if columns and columns.is_file() else None
    return Model(Written(_bytes(file), str(file).encode(errors="replace").decode(), columns=names))


def _bytes(path: Path) -> bytes:
    with path.open("rb") as file:
        # One byte too many gets the reader's refusal, even from an endless source.
        return file.read(_native.MAX_FILE_SIZE + 1)

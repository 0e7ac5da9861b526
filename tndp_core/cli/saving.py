"""Writing what a search has found."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from ..errors import InputError
from ..formats.files import PathLike, write_somewhere


def write_found(path: PathLike, write: Callable[[Path], object]) -> None:
    """If `path` cannot be written, the command still fails, but only after saving the result elsewhere."""
    if notice := write_somewhere(path, write)[1]:
        raise InputError(notice)

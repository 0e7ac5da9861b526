"""Opening users' files within limits on size, and writing files whole or not at all."""

from __future__ import annotations

import codecs
import os
import uuid
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Union

from ..errors import InputError
from ..language import listed, tr
from ..limits import MAX_BYTES, check_size

PathLike = Union[str, os.PathLike[str]]
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
FALLBACK_ENCODING = "cp1252"


@contextmanager
def reading(path: PathLike) -> Iterator[None]:
    """Turns the system's refusal to read into a message."""
    try:
        yield
    except FileNotFoundError:
        raise InputError(tr("{file} does not exist. Check its name and folder.", file=path)) from None
    except OSError as error:
        raise InputError(
            tr(
                "{file} cannot be read: {cause}. Check that it is a file, and close it in other programs.",
                file=path,
                cause=error.strerror or error,
            )
        ) from None


def read_bytes(path: PathLike) -> bytes:
    with reading(path), open(path, "rb") as file:
        check_size(Path(path).name, os.fstat(file.fileno()).st_size)
        content = file.read(MAX_BYTES + 1)  # A pipe has no size.
    check_size(Path(path).name, len(content))
    return content


def decode(content: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """The text and the encoding that it was read in."""
    marked = [marked_as for mark, marked_as in _MARKS if content.startswith(mark)]
    start = content[:2000]
    if marked or encoding:
        candidates = marked[:1] or [encoding or ""]
    elif start.count(0) > len(start) / 5:
        candidates = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    else:
        candidates = ["utf-8", FALLBACK_ENCODING]
    for candidate in candidates:
        with suppress(UnicodeError, LookupError):
            text = content.decode(candidate).rstrip("\x1a\0")
            if "\0" not in text:
                return text.replace("\ufeff", ""), candidate
    raise InputError(
        tr(
            "{file} is not text in {encoding}. Save it as CSV in UTF-8, or give its encoding (--encoding).",
            file=name,
            encoding=" / ".join(candidates),
        )
    )


def read_text(path: PathLike) -> str:
    return decode(read_bytes(path), Path(path).name)[0]


def choose_sheet(name: str, sheets: list[str], wanted: str | None) -> str:
    """The workbook's sheet or the file's layer that is meant, or else its first."""
    if wanted is None or wanted in sheets:
        return wanted or sheets[0]
    for sheet in sheets:
        if sheet.strip().casefold() == wanted.strip().casefold():
            return sheet
    raise InputError(
        tr(
            '{file} has no sheet or layer "{sheet}". Choose one of {sheets}.',
            file=name,
            sheet=wanted,
            sheets=listed(sheets, 20),
        )
    )


@contextmanager
def open_archive(path: PathLike) -> Iterator[zipfile.ZipFile]:
    """A zip file that unpacks to no more than the limit. `zipfile` reads no further than a member's declared size."""
    name = Path(path).name
    try:
        with reading(path), zipfile.ZipFile(path) as archive:
            check_size(name, sum(member.file_size for member in archive.infolist()))
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError) as error:
        raise InputError(
            tr("{file} is damaged or locked with a password ({cause}). Save it again.", file=name, cause=error)
        ) from None


@contextmanager
def replacing_all(paths: Sequence[PathLike]) -> Iterator[list[Path]]:
    """Gives paths to write to, which take the places of `paths` only when all have been written."""
    targets = [Path(path) for path in paths]
    token = uuid.uuid4().hex[:8]
    drafts = [target.with_name(f".{target.stem}.{token}{target.suffix}") for target in targets]
    try:
        for target in targets:
            check_writable(target)
        yield drafts
        for draft, target in zip(drafts, targets):
            os.replace(draft, target)
    except OSError as error:
        raise _unwritable(targets[0], error) from None
    finally:
        for draft in drafts:
            with suppress(OSError):
                draft.unlink()


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    with replacing_all([path]) as drafts:
        yield drafts[0]


def write_text(path: PathLike, text: str) -> None:
    with replacing(path) as draft:
        draft.write_bytes(text.encode())


def check_writable(path: PathLike) -> None:
    """Fails now rather than after a long run. Makes the file's folder."""
    target = Path(path)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        if target.exists():
            target.open("r+b").close()  # Windows refuses this while a spreadsheet has the file open.
        probe = target.with_name(f".{uuid.uuid4().hex}")
        probe.touch()
        probe.unlink()
    except OSError as error:
        raise _unwritable(target, error) from None


def _unwritable(path: Path, error: OSError) -> InputError:
    return InputError(
        tr(
            "{file} cannot be written: {cause}. Close it in other programs, or choose another place.",
            file=path,
            cause=error.strerror or error,
        )
    )

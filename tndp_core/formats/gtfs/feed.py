"""The tables of a GTFS feed, in a zip file or a folder."""

from __future__ import annotations

import datetime
import io
import warnings
import zipfile
from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError
from ...language import listed, tr
from ..files import PathLike, decode, open_archive, read_bytes, reading

CODES = {"location_type", "direction_id", "pickup_type", "drop_off_type", "exact_times", "transfer_type"}
"""These columns hold a digit. Programs that take it for a number write it as "1.0" where other cells are empty."""
_WITH_A_POINT = {f"{digit}.0": str(digit) for digit in range(6)}


def parse_date(text: str) -> datetime.date | None:
    """20250318 or 2025-03-18."""
    digits = text.strip().replace("-", "")
    try:
        return datetime.date(int(digits[:4]), int(digits[4:6]), int(digits[6:])) if len(digits) == 8 else None
    except ValueError:
        return None


def is_feed(path: PathLike) -> bool:
    if Path(path).is_dir():
        return any(Path(path).glob("stops.txt")) or any(Path(path).glob("*/stops.txt"))
    if Path(path).name.lower() == "stops.txt":
        return Path(path).with_name("stop_times.txt").exists()
    return zipfile.is_zipfile(path) and "stops" in FeedFiles(path).members


class FeedFiles:
    """A feed's files, read as tables. `notes` tell of the rows that were left out."""

    def __init__(self, path: PathLike, files: Mapping[str, bytes] | None = None) -> None:
        """With `files`, the feed is the one that a study holds, and `path` is only its name."""
        self._files = files
        self.notes: list[str] = []
        self.path = Path(path).parent if Path(path).suffix == ".txt" else Path(path)
        self.name = self.path.name
        self._faults: list[tuple[str, pd.Series, pd.Series, Callable[[str], str]]] = []
        if files is not None:
            names = list(files)
        elif self.path.is_dir():
            with reading(path):
                names = [
                    file.relative_to(self.path).as_posix()
                    for pattern in ("*", "*/*")
                    for file in self.path.glob(pattern)
                ]
        else:
            with open_archive(path) as archive:
                names = [name.replace("\\", "/") for name in archive.namelist()]
        paths = [PurePosixPath(name) for name in names if "__MACOSX" not in name and not name.endswith("/")]
        tables = [file for file in paths if file.suffix.lower() == ".txt"]
        folder = min(
            (file.parent for file in tables if file.stem.lower() == "stops"),
            key=lambda path: len(path.parts),
            default=None,
        )
        self.members = {file.stem.lower(): str(file) for file in tables if file.parent == folder}
        self._others = [file for file in paths if file.parent == folder and file not in tables]

    def error(self, table: str, row: int | None, message: str) -> InputError:
        """`row` is a label in the table's index."""
        place = f"{self.name}/{table}.txt"
        return InputError(f"{place if row is None else tr('{file}, row {row}', file=place, row=row + 2)}: {message}")

    def _content(self, member: str) -> bytes:
        if self._files is not None:
            return self._files[member]
        if self.path.is_dir():
            return read_bytes(self.path / member)
        with open_archive(self.path) as archive:
            return archive.read(next(name for name in archive.namelist() if name.replace("\\", "/") == member))

    def contents(self) -> dict[str, bytes]:
        """Returns every file by its name. In a folder, only the files that GTFS could name belong to the feed."""
        files = {f"{table}.txt": self._content(member) for table, member in self.members.items()}
        is_folder = self._files is None and self.path.is_dir()
        others = [file for file in self._others if not is_folder or file.name == "locations.geojson"]
        return files | {file.name: self._content(str(file)) for file in others}

    def table(
        self, table: str, required: Sequence[str], optional: Sequence[str] = (), *, needed: bool = True
    ) -> pd.DataFrame:
        """The columns as trimmed text. Absent optional ones are empty, and so is an absent table not `needed`."""
        wanted = [*required, *optional]
        text = ""
        if table in self.members:
            text = decode(self._content(self.members[table]), f"{self.name}/{table}.txt")[0].strip()
        if not text and needed:
            raise InputError(
                tr(
                    "{file} has no {table}.txt, so it is not a whole GTFS feed. Choose the feed's zip file or folder.",
                    file=self.name,
                    table=table,
                )
            )
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", pd.errors.ParserWarning)  # About commas that trail every row.
                frame = pd.read_csv(
                    io.StringIO(text or ",".join(wanted)),
                    dtype=object,
                    keep_default_na=False,
                    index_col=False,
                    skipinitialspace=True,
                    usecols=lambda column: column.strip().lower() in wanted,
                )
        except ValueError as error:
            raise self.error(
                table,
                None,
                tr("it is not comma-separated text ({cause}). Export the feed again.", cause=str(error).strip()),
            ) from None
        frame.columns = [column.strip().lower() for column in frame.columns]
        frame = frame.loc[:, ~frame.columns.duplicated()]
        if missing := [column for column in required if column not in frame]:
            raise self.error(
                table,
                None,
                tr(
                    "it lacks the column {column}, which GTFS requires. Add it, with commas between the columns.",
                    column=missing[0],
                ),
            )
        frame = (
            frame.reindex(columns=wanted).astype(object).fillna("").apply(lambda column: column.str.strip())
            if len(frame)
            else pd.DataFrame(columns=wanted, dtype=object)
        )
        for column in CODES.intersection(wanted):
            frame[column] = frame[column].replace(_WITH_A_POINT)
        return frame[(frame != "").any(axis=1)]

    def first_of_each(self, table: str, rows: pd.DataFrame, column: str) -> pd.DataFrame:
        """Returns the first row that has each id. Later ones that say something else are noted."""
        distinct = rows.drop_duplicates()
        repeated = distinct.duplicated(column)
        if repeated.any():
            text = tr(
                "{file}/{table}.txt: several rows have the ids {ids}. Only the first of each is read.",
                file=self.name,
                table=table,
                ids=listed(distinct[column][repeated].unique()),
            )
            self.notes.append(text)
        return distinct[~repeated]

    def fault(self, table: str, texts: pd.Series, owners: pd.Series, message: Callable[[str], str]) -> None:
        """Keeps the cells that cannot be read for `check`. `owners` says, row by row, whose use each would spoil."""
        if len(texts):
            self._faults.append((table, texts, owners[texts.index], message))

    def check(self, used: Collection[object] | None, tables: Collection[str] = ()) -> None:
        """Raises the first fault of these tables whose owner is used, or with None the first of all."""
        for table, texts, owners, message in self._faults:
            spoiling = texts if used is None else texts[owners.isin(list(used)) & (table in tables)]
            if len(spoiling):
                raise self.error(table, spoiling.index[0], message(spoiling.iloc[0]))

    def spoiled(self, table: str) -> set[object]:
        """Returns the owners of the cells of a table that cannot be read."""
        return {owner for name, _, owners, _ in self._faults if name == table for owner in owners}

    def _noted(
        self, table: str, texts: pd.Series, values: pd.Series, owners: pd.Series, example: str, blank: bool
    ) -> pd.Series:
        def message(value: str) -> str:
            return tr('{column} is "{value}". Write it as {example}.', column=texts.name, value=value, example=example)

        self.fault(table, texts[values.isna() & ((texts != "") | (not blank))], owners, message)
        return values

    def numbers(
        self, table: str, texts: pd.Series, low: float, high: float, owners: pd.Series, *, blank: bool = False
    ) -> pd.Series:
        """NaN where there is a fault, as with `hours` and `dates`."""
        values = pd.to_numeric(texts, errors="coerce").astype(float)
        example = tr("a number from {low:g} to {high:g}", low=low, high=high)
        return self._noted(table, texts, values.where(values.between(low, high)), owners, example, blank)

    def hours(self, table: str, texts: pd.Series, owners: pd.Series, *, blank: bool = False) -> pd.Series:
        """Times since the service day began, which may pass 24."""
        codes, distinct = pd.factorize(texts)
        clock = (
            pd.Series(distinct, dtype=object)
            .str.extract(r"^([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?$")
            .astype(float)
        )
        hours = (clock[0] + clock[1] / 60 + clock[2].fillna(0) / 3600).to_numpy()
        return self._noted(table, texts, pd.Series(hours[codes], texts.index), owners, "07:30:00", blank)

    def dates(self, table: str, texts: pd.Series, owners: pd.Series) -> pd.Series:
        """As day numbers, of which Monday leaves 1 when divided by 7."""
        days = {text: day.toordinal() if (day := parse_date(text)) else np.nan for text in texts.unique()}
        return self._noted(table, texts, texts.map(days).astype(float), owners, "20250318", False)

    def stops(self) -> pd.DataFrame:
        """By id: `x`, `y`, `stop_name`, `stop_code` and `boards`. A platform with no place takes its station's.

        A stop at 0, 0 has none, and nor has one whose coordinates cannot be read, unless that is so for most.
        """
        stops = self.table(
            "stops", ["stop_id", "stop_lat", "stop_lon"], ["stop_name", "stop_code", "location_type", "parent_station"]
        )
        stops["x"] = self.numbers("stops", stops["stop_lon"], -180, 180, stops["stop_id"], blank=True)
        stops["y"] = self.numbers("stops", stops["stop_lat"], -90, 90, stops["stop_id"], blank=True)
        placeless = stops["x"].isna() | stops["y"].isna() | ((stops["x"].abs() < 1e-3) & (stops["y"].abs() < 1e-3))
        if placeless.mean() > 0.5:
            self.check(stops["stop_id"], ("stops",))
        stops.loc[placeless, ["x", "y"]] = np.nan
        stops = self.first_of_each("stops", stops, "stop_id").set_index("stop_id")
        for axis in "xy":
            stops[axis] = stops[axis].fillna(stops["parent_station"].map(stops[axis]).astype(float))
        stops["boards"] = stops["location_type"].isin(("", "0"))
        return stops


def read_feed_stops(path: PathLike) -> Any:
    """Reads a GTFS feed's boarding places. Stations and their entrances are not among them.

    Args:
        path: A zip file, a folder, or the `stops.txt` in one.

    Returns:
        A GeoDataFrame of points, to give as the stops.

    Raises:
        InputError: The feed or its stops cannot be read.
    """
    import geopandas

    feed = FeedFiles(path)
    stops = feed.stops().query("boards").reset_index()
    points = geopandas.points_from_xy(stops["x"], stops["y"], crs="EPSG:4326")
    points[(stops["x"].isna() | stops["y"].isna()).to_numpy()] = None
    layer = geopandas.GeoDataFrame(stops[["stop_id", "stop_code", "stop_name"]], geometry=points)
    layer.attrs |= {"name": f"{feed.name}/stops.txt", "of_a_feed": True}
    return layer

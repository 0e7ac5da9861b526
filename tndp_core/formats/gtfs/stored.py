"""Today's feed as a study stores it: its files, zipped, with the day and the hours that are studied."""

from __future__ import annotations

import base64
import datetime
import io
import zipfile
import zlib
from typing import Any
from weakref import WeakKeyDictionary

from ...limits import check_size
from ...model.feed import Feed
from .feed import FeedFiles
from .service import FeedService
from .writing import zipped

_ZIPPED: WeakKeyDictionary[Feed, str] = WeakKeyDictionary()
"""Every save compares a study's entries with those in its file, and a feed is slow to zip."""


def feed_object(feed: Feed) -> dict[str, Any]:
    if feed not in _ZIPPED:
        _ZIPPED[feed] = base64.b64encode(zipped(feed.files)).decode()
    days = {kind: datetime.date.fromordinal(date).isoformat() for kind, date in feed.calendar.typical.items()}
    window = feed.window
    return {"name": feed.name, "days": days, "window": [window.days, window.start, window.end], "zip": _ZIPPED[feed]}


def feed_from(item: dict[str, Any]) -> Feed:
    """Raises ValueError if the entry is damaged."""
    try:
        with zipfile.ZipFile(io.BytesIO(base64.b64decode(item["zip"]))) as archive:
            check_size(item["name"], sum(member.file_size for member in archive.infolist()))
            files = {name: archive.read(name) for name in archive.namelist()}
    except (zipfile.BadZipFile, zlib.error, EOFError) as error:
        raise ValueError(error) from None
    typical = {kind: datetime.date.fromisoformat(date).toordinal() for kind, date in item["days"].items()}
    kind, start, end = item["window"]
    feed = FeedService(FeedFiles(item["name"], files)).whole(typical[kind], start, end, typical)
    _ZIPPED[feed] = item["zip"]
    return feed

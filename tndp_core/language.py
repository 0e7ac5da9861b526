"""Every text that a user reads passes through `tr`."""

from collections.abc import Iterable


def tr(text: str, /, **values: object) -> str:
    """Returns `text` in the user's language, with `values` put into its `{fields}`."""
    return text.format(**values) if values else text


def listed(items: Iterable[object], most: int = 5) -> str:
    """The first few items, and how many more there are."""
    texts = [str(item) for item in items]
    shown = ", ".join(texts[:most])
    return shown if len(texts) <= most else tr("{items} and {count:,} more", items=shown, count=len(texts) - most)

"""The report's HTML as a tree. The plugin repository's security scan refuses Python's own ElementTree."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape
from html.parser import HTMLParser


@dataclass
class Element:
    """`text` comes before its first child, and `tail` after its own end. Names are in lower case."""

    tag: str
    attributes: dict[str, str] = field(default_factory=dict)
    children: list[Element] = field(default_factory=list)
    text: str = ""
    tail: str = ""

    @property
    def classes(self) -> list[str]:
        return self.attributes.get("class", "").split()

    def all_text(self) -> str:
        return self.text + "".join(child.all_text() + child.tail for child in self.children)

    def within(self, tag: str) -> Iterator[Element]:
        """Yields the elements of a kind at any depth below this one, in order."""
        for child in self.children:
            if child.tag == tag:
                yield child
            yield from child.within(tag)

    def markup(self) -> str:
        """Returns it with its children, and without any text."""
        attributes = "".join(f' {name}="{escape(value)}"' for name, value in self.attributes.items())
        return f"<{self.tag}{attributes}>{''.join(child.markup() for child in self.children)}</{self.tag}>"


class _Builder(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [Element("")]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        element = Element(tag, {name: value or "" for name, value in attrs})
        self.open[-1].children.append(element)
        self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        self.open.pop()

    def handle_data(self, data: str) -> None:
        parent = self.open[-1]
        if parent.children:
            parent.children[-1].tail += data
        else:
            parent.text += data


def body_of(html: str) -> Element:
    """Takes a report as `markup.document` returns it, in whose body every element is closed."""
    builder = _Builder()
    builder.feed(html[html.index("<body>") : html.rindex("</html>")])
    return builder.open[0].children[0]

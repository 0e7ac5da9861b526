import re
from dataclasses import replace
from html.parser import HTMLParser

import pytest

from tndp_core import set_language
from tndp_core.report.page import report_html


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        self.text += data + "|"


@pytest.fixture
def study(sample):
    return replace(sample, today=sample.designed.solutions[0].routes)


def test_the_report_has_every_part_and_needs_nothing_outside(study):
    html, solution = report_html(study), study.solution
    page = Page(html)
    assert not re.search(r"https?:|src=|href=|url\(|\bnan\b", html) and page.tags.count("svg") == 4 + len(
        solution.routes
    )
    for text in (
        f"{solution.fleet:g}|buses",
        f"{solution.minutes_per_trip:.1f}|minutes a trip",
        f"Read|{study.summary['trips_read']:,.0f}",
        "Seats per bus|40",
        "Limits of the model",
        "Today|Proposal|Change",
    ):
        assert text in page.text
    assert "estimated" not in page.text


def test_users_text_stays_text_and_estimates_are_marked(study):
    name = "<script>alert(1)</script>"
    solution = replace(
        study.solution, name=name, routes=tuple(replace(route, name=name) for route in study.solution.routes)
    )
    estimated = replace(study.instance, demand=replace(study.instance.demand, estimated=True))
    page = Page(report_html(replace(study, instance=estimated, summary={**study.summary, "notes": [name]}), solution))
    assert "script" not in page.tags and name in page.text and "The demand is estimated" in page.text


def test_in_spanish(study):
    set_language("es_UY")
    text = Page(report_html(study)).text
    assert (
        f"{study.solution.minutes_per_trip:.1f}|minutos por viaje".replace(".", ",") in text
        and "Límites del modelo" in text
    )

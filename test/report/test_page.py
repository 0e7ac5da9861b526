import datetime
import re
from dataclasses import replace
from html.parser import HTMLParser

import pytest

from tndp_core import Parameters, evaluate, set_language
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
    assert not re.search(r'https?:|src=|href="[^#]|url\(|\bnan\b', html)
    diagrams = html.count('aria-label="The line&#x27;s main stops"')
    assert len(solution.routes) <= diagrams <= 2 * len(solution.routes)
    assert page.tags.count("svg") == 9 + 2 * len(solution.routes) + diagrams
    for text in (
        f"{solution.fleet:g}|buses",
        "Proposed bus network around Centre",
        f"{datetime.date.today()}.",
        "Who loses",
        "Line by line",
        f"Read|{study.summary['trips_read']:,.0f}",
        "Seats per bus|40",
        "Limits of the model",
        "Today|Proposal|Change",
    ):
        assert text in page.text
    assert "estimated" not in page.text


def test_with_no_lines_of_today_each_route_has_a_sheet_with_a_diagram(sample):
    html = report_html(sample)
    routes = sample.solution.routes
    assert all(f"{place}: {sample.names.title(route)}" in Page(html).text for place, route in enumerate(routes, 1))
    assert html.count('aria-label="The line&#x27;s main stops"') == len(routes)


def test_users_text_stays_text_and_estimates_are_marked(study):
    name = "<script>alert(1)</script>"
    solution = replace(
        study.solution, name=name, routes=tuple(replace(route, name=name) for route in study.solution.routes)
    )
    estimated = replace(study.instance, demand=replace(study.instance.demand, estimated=True))
    page = Page(
        report_html(
            replace(study, instance=estimated, summary={**study.summary, "notes": [name]}).named(name), solution
        )
    )
    assert "script" not in page.tags and name in page.text and "The demand is estimated" in page.text


def test_in_spanish(study):
    set_language("es_UY")
    text = Page(report_html(study)).text
    assert f"{abs(study.verdict().gain):.1%}".replace(".", ",") in text and "Límites del modelo" in text


def test_an_assumed_speed_is_listed_only_until_a_feed_replaces_it(study):
    assert "Bus speed (km/h)|18" in Page(report_html(study)).text
    summary = {**study.summary, "inputs": {"feed": "gtfs.zip"}, "round_trip_errors": [0.07, 0.2]}
    text = Page(report_html(replace(study, summary=summary))).text
    assert "Bus speed" not in text and "typically 7% off" in text and "Mean speed" in text


def test_the_first_page_says_that_lines_are_overloaded(study):
    small_buses = evaluate(study.instance, {"Today": study.today}, Parameters(seats=1))
    for each, overloaded in ((study, False), (replace(study, front=small_buses, chosen=1), True)):
        assert ("are overloaded" in report_html(each).partition("</section>")[0]) == overloaded

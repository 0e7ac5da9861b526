"""A dozen routes of a proposal, each alone over the streets, for a person to judge."""

import numpy as np
import shapely
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure


def draw_a_dozen(study, solution, path):
    """They are spread evenly over the list. Out is blue and back is red; today's bus streets are the thick ones."""
    links, figure = study.layers["street_links"], Figure(figsize=(24, 18), layout="tight")
    streets, widths = list(map(shapely.get_coordinates, links.geometry)), np.where(links["today"] > 0, 1.2, 0.35)
    for axes, number in zip(figure.subplots(3, 4).ravel(), np.linspace(0, len(solution.routes) - 1, 12).astype(int)):
        route, figures = solution.routes[number], solution.figures[number]
        axes.add_collection(LineCollection(streets, color="0.75", linewidths=widths), autolim=False)
        for way, colour in zip(study.drawing.ways(route), "br"):
            calls = way.points[list(way.calls)]
            axes.plot(way.points.real, way.points.imag, colour, calls.real, calls.imag, f"{colour}.", alpha=0.7)
        axes.set_aspect("equal", "datalim")
        title = f"{number + 1}: {figures.round_trip:.0f} min, {figures.boardings:.0f} boardings an hour"
        axes.set(xticks=[], yticks=[], title=title)
    figure.savefig(path, dpi=80)

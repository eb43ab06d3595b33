"""The figures of the report: a module for each study, with a function `plots`."""

import warnings
from collections import Counter
from collections.abc import Sequence
from itertools import chain

import matplotlib.style

from guardband.figures import altimeter, coordination, gso_arc, monte_carlo, separation, solve
from guardband.figures.canvas import STYLE, Picture, render
from guardband.figures.overlay import Overlay
from guardband.result import Result

PLOTS_OF_STUDY = {
    "monte-carlo": monte_carlo.plots,
    "coordination": coordination.plots,
    "gso-arc": gso_arc.plots,
    "separation": separation.plots,
    "altimeter": altimeter.plots,
}


def draw_figures(results: Sequence[Result]) -> list[Picture]:
    """Results of the same study share their figures."""
    pictures = []
    uses: Counter[str] = Counter()
    with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
        # A name in another script shows as boxes in a figure, and in full in the page's text.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        for study, plots in PLOTS_OF_STUDY.items():
            own = [result for result in results if result.study == study]
            if not own:
                continue
            overlay = Overlay(own)
            for plot in chain(solve.plots(overlay), plots(overlay)):
                uses[plot.name] += 1
                suffix = f"-{uses[plot.name]}" if uses[plot.name] > 1 else ""
                pictures.append(render(plot, plot.name + suffix))
    return pictures

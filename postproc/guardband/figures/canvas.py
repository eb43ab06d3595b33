"""What all figures share: a style that reads in grey, legends, axes, and the three file formats."""

import io
import math
import textwrap
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, NullFormatter

STYLE: dict[str, Any] = {
    "text.parse_math": False,  # Users' text may hold dollar signs.
    "font.size": 9,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "legend.handlelength": 3.5,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "0.88",
    "lines.linewidth": 1.4,
    "lines.markersize": 4.5,
    "image.cmap": "cividis",
    "pdf.fonttype": 42,
    "svg.hashsalt": "guardband",
}
COLOURS = ["#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#a07800"]
DASHES = ["-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5))]
MARKERS = "os^vDPX<>*ph"
MAX_CURVES = len(MARKERS)
HALO = [withStroke(linewidth=2.5, foreground="white")]


@dataclass(frozen=True)
class Plot:
    name: str
    caption: str
    axes: Axes


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    files: dict[str, bytes]  # By their ending.


def new_axes(x_label: str, y_label: str, height_in: float = 4.2, polar: bool = False) -> Axes:
    axes = Figure((7.0, height_in), layout="constrained").add_subplot(polar=polar)
    axes.set(xlabel=x_label, ylabel=y_label)
    return axes


def pen(index: int, label: str = "") -> dict[str, Any]:
    """Curves differ in dashes and markers too, so that they can be told apart without colour."""
    return {
        "color": COLOURS[index % len(COLOURS)],
        "linestyle": DASHES[index % len(DASHES)],
        "marker": MARKERS[index % len(MARKERS)],
        "markerfacecolor": "white",
        "markevery": (0.02 * (index % 5), 0.12),
        "label": legible(label),
    }


def legible(text: str) -> str:
    """Users' text, fit for a figure. A legend would hide a label that starts with an underscore."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    wrapped = textwrap.fill(printable, 90, max_lines=3, placeholder="…")
    return f" {wrapped}" if wrapped.startswith("_") else wrapped


def use_log_x(axes: Axes) -> None:
    axes.set_xscale("log")
    _label_plainly(axes.xaxis)


def use_log_y(axes: Axes) -> None:
    axes.set_yscale("log")
    _label_plainly(axes.yaxis)


def _label_plainly(axis: Axis) -> None:
    """The usual labels of a logarithmic axis need maths in text."""
    plain = FuncFormatter(lambda value, _: f"{value:g}")
    low, high = axis.get_view_interval()
    axis.set_major_formatter(plain)
    axis.set_minor_formatter(plain if high < 10 * low else NullFormatter())


def mark_limit(axes: Axes, level: float, share: float, label: str) -> None:
    """A criterion on a CCDF: the curve must pass below and to the left of the star."""
    axes.axvline(level, color="0.35", linewidth=0.8)
    axes.plot(level, share, "k*", markersize=12, label=legible(label), zorder=5)


def add_scale_bar(axes: Axes, km_per_unit: float) -> None:
    left, right = axes.get_xlim()
    width_km = (right - left) * km_per_unit
    decade_km = 10 ** math.floor(math.log10(width_km / 4))
    bar_km = max(digit * decade_km for digit in (1, 2, 5) if digit * decade_km <= width_km / 3.99)
    on_frame: dict[str, Any] = {"transform": axes.transAxes, "path_effects": HALO, "zorder": 9}
    ends = [0.04, 0.04 + bar_km / width_km]
    axes.plot(ends, [0.04, 0.04], "k-|", linewidth=1.6, markersize=7, **on_frame)
    text = f"{bar_km:g} km" if bar_km >= 1 else f"{1000 * bar_km:g} m"
    axes.text(sum(ends) / 2, 0.055, text, horizontalalignment="center", **on_frame)


def render(plot: Plot, name: str) -> Picture:
    figure = plot.axes.get_figure(root=True)
    assert figure is not None
    for line in plot.axes.lines:
        points = np.asarray(line.get_transform().transform(line.get_xydata()))
        if np.isfinite(points).all(axis=1).sum() < 2:
            line.set_markevery(None)  # Markers cannot be spaced along a curve of no length.
    handles, labels = plot.axes.get_legend_handles_labels()
    entries = dict(zip(labels, handles, strict=True))
    if entries:
        for columns in range(min(len(entries), 4), 0, -1):
            legend = figure.legend(
                entries.values(), entries, loc="outside lower center", ncols=columns
            )
            if columns == 1 or legend.get_window_extent().width < 0.98 * figure.bbox.width:
                break
            legend.remove()
        lines = math.ceil(sum(1 + label.count("\n") for label in entries) / columns)
        figure.set_figheight(figure.get_figheight() + 0.17 * lines)
    # The layout is the slow part, and is the same for all formats.
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    files = {}
    for ending, date in {"png": "Creation Time", "svg": "Date", "pdf": "CreationDate"}.items():
        stream = io.BytesIO()
        figure.savefig(stream, format=ending, dpi=170, metadata={date: None})
        files[ending] = stream.getvalue()
    return Picture(name, plot.caption, files)

"""Distributions on a logarithmic axis, with their confidence bands."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from guardband.distribution import Distribution
from guardband.figures.canvas import use_log_y
from guardband.figures.overlay import Curves

BAND_NOTE = " Shading is the 95 % confidence band, where the samples are plain ones."
RAREST_SHARE = 1e-6  # No rarer one can be shown to be met.


def confidence_band(share: NDArray[np.float64], count: int) -> tuple[NDArray[np.float64], ...]:
    """Wilson's score interval at 95 %, for a share seen among `count` independent samples."""
    weight = 1.96**2 / count
    centre = (share + weight / 2) / (1 + weight)
    reach = np.sqrt(weight * share * (1 - share) + weight**2 / 4) / (1 + weight)
    return centre - reach, centre + reach


def draw_ccdfs(axes: Axes, curves: Curves) -> None:
    """Each curve is a row of Overlay.objects("distributions")."""
    for style, rows in curves:
        one: Distribution = rows["object"].iloc[0]
        values = one.values[1:][one.counts[1:] > 0]
        # The share at or above each value, so that the largest sample is on the curve too.
        share = one.ccdf(values) + one.counts[1:][one.counts[1:] > 0] / one.total
        axes.plot(values, 100 * share, **style | ({"markevery": 1} if len(values) < 3 else {}))
        if one.is_worked_out:
            continue
        # The samples of one item, such as the users of a snapshot, are not independent.
        low, high = confidence_band(share, min(one.total, int(rows["items"].iloc[0])))
        shade = {"color": style["color"], "alpha": 0.18, "linewidth": 0, "rasterized": True}
        axes.fill_between(values, 100 * low, 100 * high, **shade)
    drawn = [rows["object"].iloc[0] for _, rows in curves]
    totals = [1 / RAREST_SHARE if one.is_worked_out else one.total for one in drawn]
    marked = [np.min(line.get_ydata()) for line in axes.lines if line.get_marker() == "*"]
    axes.set_ylim(min([50 / max(totals), *(0.5 * share for share in marked)]), 130)
    use_log_y(axes)

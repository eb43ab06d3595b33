"""Figures of the altimeter study."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from guardband.figures.canvas import Plot, new_axes, pen, use_log_y
from guardband.figures.ccdf import BAND_NOTE, draw_ccdfs
from guardband.figures.overlay import Overlay

ALTITUDE = "Altitude (m)"
DESENSITISATION = "Desensitisation (dB)"
DETECTED = "Sweeps that give an altitude (%)"


def plots(overlay: Overlay) -> Iterator[Plot]:
    for words, rows in overlay.panels(overlay.table("verdicts"), limit=2):
        yield _verdicts(rows, words)
    if not (approach := overlay.table("approach")).empty:
        yield from _approach(overlay, approach)
    if not (landing := overlay.table("landing")).empty:
        yield from _landing(overlay, landing)
    for words, rows in overlay.panels(overlay.table("profile"), limit=1):
        for _, level in rows.groupby("desensitisation_db"):
            yield _profile(level, words)
    if (limits := overlay.table("limits"))["distance_m"].max() > 0:
        axes = new_axes("Limit", "Separation (m)", 3.2)
        curves = overlay.curves(limits)
        for style, rows in curves:
            axes.plot(
                rows["limit"], rows["distance_m"], **style | {"markevery": 1, "linestyle": ""}
            )
        axes.margins(x=0.2)
        use_log_y(axes)
        yield Plot("limits", f"The distance at which each limit is met.{curves.note}", axes)


def _verdicts(verdicts: pd.DataFrame, words: str) -> Plot:
    names = list(verdicts["altimeter"].unique())
    axes = new_axes("Landings that exceed the limit (%)", "", 1.6 + 0.4 * len(names))
    without_rule = verdicts[verdicts["airport_rule"] == "off"]
    for i, (limit, rows) in enumerate(without_rule.groupby("limit", sort=False)):
        places = np.array([names.index(name) for name in rows["altimeter"]]) + 0.25 * (i - 1)
        style = pen(i, str(limit)) | {"linestyle": "", "markevery": 1}
        axes.plot(rows["failing_pct"], places, **style)
        axes.hlines(places, rows["failing_low_pct"], rows["failing_high_pct"], style["color"])
    axes.set_yticks(range(len(names)), names)
    axes.set(xlim=(-2, 102), ylim=(len(names) - 0.5, -0.5))
    caption = "Each limit without the airport rule, and the 95 % interval of its share."
    return Plot("verdicts", caption + words, axes)


def _some(rows: pd.DataFrame, column: str, count: int) -> pd.DataFrame:
    """The rows at a few values of a column, evenly spread from its least to its most."""
    values = np.sort(rows[column].unique())
    places = np.linspace(0, len(values) - 1, count).round().astype(int)
    return rows[rows[column].isin(values[places])]


def _landing(overlay: Overlay, landing: pd.DataFrame) -> Iterator[Plot]:
    for words, rows in overlay.panels(_some(landing, "desensitisation_db", 3), limit=1):
        yield _track(rows, words)
    for name, x, y, labels, by, caption in [
        ("detection-altitude", "altitude_m", "detected_pct", (ALTITUDE, DETECTED),
         "desensitisation_db", "Detection against altitude."),
        ("detection-desensitisation", "desensitisation_db", "detected_pct",
         (DESENSITISATION, DETECTED), "altitude_m", "Detection against desensitisation."),
        ("error", "altitude_m", "rms_error_m", (ALTITUDE, "RMS error (m)"),
         "desensitisation_db", "The error of the altitudes that were given."),
    ]:  # fmt: skip
        axes = new_axes(*labels, 3.6)
        cases = len(landing.drop_duplicates(overlay.case_keys))
        curves = overlay.curves(_some(landing, by, max(6 // cases, 2)), by)
        curves.draw(axes, x, y)
        yield Plot(name, caption + curves.note, axes)


def _track(rows: pd.DataFrame, words: str) -> Plot:
    axes = new_axes("Sweep, in the order of the landing", ALTITUDE)
    altitudes_m = np.sort(rows["altitude_m"].unique())[::-1]
    axes.plot(1 + np.arange(len(altitudes_m)), altitudes_m, color="0.5", label="true")
    for i, (level_db, own) in enumerate(rows.groupby("desensitisation_db")):
        sweeps = 1 + np.searchsorted(-altitudes_m, -own["altitude_m"])
        style = pen(i, f"estimated at {level_db:g} dB") | {"linestyle": "", "markevery": 1}
        axes.plot(sweeps, own["first_estimate_m"], **style | {"markersize": 10 - 3 * i})
        missed = sweeps[own["first_estimate_m"].isna()]
        if len(missed) > 0:
            label = f"missed at {level_db:g} dB"
            floor_m = np.full(len(missed), -0.03 * i * altitudes_m[0])
            axes.plot(missed, floor_m, "1+x"[i], color=style["color"], markersize=7, label=label)
    axes.locator_params(axis="x", integer=True)
    return Plot("landing", f"True and estimated altitude over one landing.{words}", axes)


def _profile(rows: pd.DataFrame, words: str) -> Plot:
    axes = new_axes("Range (m)", "Power behind the gain control (dB)", 3.4)
    up = rows[rows["ramp"] == "up"]
    altitude_m, level_db = up["altitude_m"].iloc[0], up["desensitisation_db"].iloc[0]
    axes.plot(up["range_m"], up["power_db"], color="0.55", linewidth=0.6, label="echo and noise")
    axes.plot(up["range_m"], up["threshold_db"], "k", linewidth=1, label="CFAR threshold")
    found = up[up["power_db"] > up["threshold_db"]]
    axes.plot(found["range_m"], found["power_db"], "kv", label="detections")
    axes.axvline(altitude_m, color="k", linestyle=":", linewidth=0.8, label="true altitude")
    axes.set_ylim(bottom=float(up["power_db"].quantile(0.03)))
    caption = f"One up ramp from {altitude_m:g} m, with {level_db:g} dB of desensitisation.{words}"
    return Plot("range-profile", caption, axes)


def _approach(overlay: Overlay, approach: pd.DataFrame) -> Iterator[Plot]:
    if approach["lost_pct"].notna().any():
        axes = new_axes(ALTITUDE, "Lost sweeps (%)", 3.6)
        curves = overlay.curves(approach, "airport_rule")
        curves.draw(axes, "altitude_m", "lost_pct")
        caption = "Sweeps that are missed or overloaded, without the airport rule and with it."
        yield Plot("lost-sweeps", caption + curves.note, axes)

    names = {f"desensitisation_{pct}_pct_db": f"{pct} %" for pct in (1, 10, 50)}
    keys = [*overlay.case_keys, "altitude_m", "airport_rule"]
    levels = approach.rename(columns=names).melt(keys, list(names.values()), "exceeded", "level_db")
    axes = new_axes(ALTITUDE, DESENSITISATION)
    curves = overlay.curves(levels, "exceeded", "airport_rule")
    curves.draw(axes, "altitude_m", "level_db")
    yield Plot("desensitisation", f"Desensitisation along the approach.{curves.note}", axes)

    worst_m = approach["altitude_m"].iloc[int(approach["desensitisation_1_pct_db"].argmax())]
    shown_m = {worst_m, approach["altitude_m"].max()}
    distributions = overlay.objects("distributions", "subject")
    altitudes_m = distributions["subject"].str.split().str[0].astype(float)
    axes = new_axes(DESENSITISATION, "Exceeded (%)")
    curves = overlay.curves(distributions[altitudes_m.isin(shown_m)], "subject")
    draw_ccdfs(axes, curves)
    caption = f"Its distribution at the worst altitude and at the highest.{BAND_NOTE}{curves.note}"
    yield Plot("ccdf-desensitisation", caption, axes)

"""Figures of the Monte Carlo study."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from guardband.figures.canvas import (
    COLOURS,
    MARKERS,
    Plot,
    legible,
    mark_limit,
    new_axes,
)
from guardband.figures.ccdf import BAND_NOTE, draw_ccdfs
from guardband.figures.overlay import Overlay

QUANTITY_NAMES = {
    "interference_dbw": "Interference",
    "inr_db": "I/N",
    "pfd_dbw_m2": "Power flux density",
    "sinr_db": "SINR",
    "snr_db": "SNR",
    "throughput_bps_hz": "Throughput",
    "tx_power_dbm": "Transmit power",
    "path_loss_db": "Path loss",
    "coupling_loss_db": "Coupling loss",
    "bs_gain_dbi": "Base station gain",
    "ue_gain_dbi": "User gain",
    "gain_to_victim_dbi": "Gain towards the victim",
    "victim_gain_dbi": "Gain of the victim",
    "victim_path_loss_db": "Path loss to the victim",
    "interfered_sinr_db": "SINR with interferers",
    "interfered_throughput_bps_hz": "Throughput with interferers",
    "throughput_loss_pct": "Throughput loss",
}
LAYOUT_KINDS = {"bs": "base station", "ue": "user", "victim": "victim", "interferer": "interferer"}


def plots(overlay: Overlay) -> Iterator[Plot]:
    for words, rows in overlay.panels(overlay.table("contributors"), limit=2):
        yield _contributors(rows, words)
    yield from _ccdfs(overlay)
    yield from _margins(overlay)
    yield from _patterns(overlay)
    for words, rows in overlay.panels(overlay.table("layout"), limit=1):
        yield _layout(rows, words)


def _contributors(all_rows: pd.DataFrame, words: str) -> Plot:
    over_limit = all_rows.dropna(subset="over_limit_pct")
    victim = (all_rows if over_limit.empty else over_limit)["victim"].iloc[0]
    rows = all_rows[all_rows["victim"] == victim].head(15)
    axes = new_axes("Share (%)", "", 1.2 + 0.3 * len(rows))
    places = np.arange(len(rows))
    axes.barh(places - 0.2, rows["share_pct"], 0.4, color="0.2", label="of the mean interference")
    if not over_limit.empty:
        label = "of the snapshots over the limit"
        axes.barh(places + 0.2, rows["over_limit_pct"], 0.4, color="0.7", label=label)
    axes.set_yticks(places, [legible(name)[:40] for name in rows["name"]])
    axes.invert_yaxis()
    return Plot("contributors", f"The sites that put most into {victim}.{words}", axes)


def _ccdfs(overlay: Overlay) -> Iterator[Plot]:
    criteria = overlay.table("criteria").drop_duplicates(["quantity", "limit", "exceeded_pct"])
    distributions = overlay.objects("distributions", "quantity", "subject", "unit")
    for _, rows in distributions.groupby("quantity", sort=False):
        quantity, unit = rows[["quantity", "unit"]].iloc[0]
        name = QUANTITY_NAMES.get(quantity, quantity)
        axes = new_axes(f"{name} ({unit})", "Exceeded (%)")
        for limit in criteria[criteria["quantity"] == quantity].head(8).to_dict("records"):
            label = f"{limit['name']}: {limit['limit']:g} {unit} at {limit['exceeded_pct']:g} %"
            mark_limit(axes, limit["limit"], limit["exceeded_pct"], label)
        curves = overlay.curves(rows, "subject")
        draw_ccdfs(axes, curves)
        caption = f"{name}: how often each level is reached.{BAND_NOTE}{curves.note}"
        yield Plot(f"ccdf-{quantity}", caption, axes)


def _margins(overlay: Overlay) -> Iterator[Plot]:
    criteria = overlay.table("criteria")
    for key in overlay.case_keys[1:]:
        if pd.api.types.is_numeric_dtype(criteria[key]) and criteria[key].nunique() > 1:
            axes = new_axes(legible(key), "Margin (dB)")
            curves = overlay.curves(criteria.dropna(subset=key), "name", "victim", across=key)
            curves.draw(axes, key, "margin_db")
            for style, rows in curves:
                axes.vlines(
                    rows[key], rows["margin_low_db"], rows["margin_high_db"], style["color"]
                )
            axes.axhline(0, color="0.35", linewidth=0.8)
            caption = "The margin and its 95 % interval. Below zero the criterion is exceeded."
            yield Plot("margin", caption + curves.note, axes)
            return


def _patterns(overlay: Overlay) -> Iterator[Plot]:
    patterns = overlay.table("patterns")
    for plane, rows in patterns.groupby("plane", sort=False):
        axes = new_axes(f"Angle from the boresight, {plane} (°)", "Gain (dBi)", 3.4)
        # A sweep of other keys repeats the same cuts.
        cuts = rows.groupby([*overlay.case_keys, "antenna"], sort=False, dropna=False)
        distinct = {(cut["antenna"].iloc[0], *cut["gain_dbi"]): cut for _, cut in list(cuts)[::-1]}
        curves = overlay.curves(pd.concat(distinct.values()).sort_index(), "antenna")
        curves.draw(axes, "angle_deg", "gain_dbi")
        axes.set_ylim(bottom=max(axes.get_ylim()[0], -40))
        caption = f"Antenna patterns in the {plane} plane, with arrays steered straight ahead."
        yield Plot(f"patterns-{plane}", caption + curves.note, axes)


def _layout(rows: pd.DataFrame, words: str) -> Plot:
    axes = new_axes("East (km)", "North (km)", 5.6)
    for i, (kind, name) in enumerate(LAYOUT_KINDS.items()):
        own = rows[rows["kind"] == kind]
        if not own.empty:
            style = {"color": COLOURS[i], "marker": ("^", ".", *MARKERS)[i], "rasterized": True}
            size = 3 if kind == "ue" else 7 if len(own) < 60 else 4
            east_km, north_km = own["x_m"] / 1000, own["y_m"] / 1000
            axes.plot(east_km, north_km, linestyle="", markersize=size, label=name, **style)
    axes.set_aspect("equal", adjustable="datalim")
    return Plot(
        "layout", f"The active stations of the first snapshot, and their users.{words}", axes
    )

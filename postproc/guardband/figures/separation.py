"""Figures of the separation study."""

from collections.abc import Iterator

import pandas as pd

from guardband.figures.canvas import Plot, legible, new_axes, use_log_y
from guardband.figures.overlay import Overlay

AXIS_NAMES = {
    "interferer.guard_mhz": "Guard band (MHz)",
    "interferer.emission_dbm_mhz": "Unwanted emission (dBm/MHz)",
}
OFFSET = "Below the pass band (MHz)"


def plots(overlay: Overlay) -> Iterator[Plot]:
    distances = overlay.table("distances")
    if not distances.empty and (distances["distance_km"] > 0).any():
        yield from _distances(overlay.by_criterion(), distances)
    if not (residual := overlay.table("residual")).empty:
        yield from _residual(overlay, residual)


def _distances(overlay: Overlay, distances: pd.DataFrame) -> Iterator[Plot]:
    across = next((key for key in AXIS_NAMES if key in distances), "")
    if not across:
        axes = new_axes("Path loss needed (dB)", "Separation (km)")
        paths = distances.drop(columns=[k for k in overlay.case_keys[2:] if "path." not in k])
        curves = overlay.curves(paths)
        curves.draw(axes, "path_loss_db", "distance_km")
        use_log_y(axes)
        yield Plot("distance", f"The distance for the loss of each case.{curves.note}", axes)
        return

    axes = new_axes(legible(AXIS_NAMES[across]), "Separation (km)")
    swept = distances.dropna(subset=across)
    curves = overlay.curves(swept, across=across, limit=9)
    curves.draw(axes, across, "distance_km")
    use_log_y(axes)
    yield Plot("distance", f"The separation that is needed.{curves.note}", axes)

    if "irf_db" in swept and swept["irf_db"].max() > 0:
        axes = new_axes(AXIS_NAMES[across], "IRF (dB)")
        shaping = (
            overlay.case_keys[0],
            across,
            "case",
            "interferer.bandwidth_mhz",
            "victim.filter",
        )
        keys = [key for key in shaping if key in swept]
        curves = overlay.curves(swept.drop_duplicates(keys), across=across, limit=9)
        curves.draw(axes, across, "irf_db")
        yield Plot("irf", f"How much of the carriers the filter rejects.{curves.note}", axes)


def _residual(overlay: Overlay, residual: pd.DataFrame) -> Iterator[Plot]:
    curves = overlay.curves(residual, limit=6)
    axes = new_axes(OFFSET, "e.i.r.p. density (dBm/MHz)")
    for _, rows in curves:
        radiated = (rows["offset_mhz"], rows["radiated_dbm_mhz"])
        axes.plot(*radiated, color="0.65", linewidth=0.8, label="before the filter")
    curves.draw(axes, "offset_mhz", "residual_dbm_mhz")
    axes.invert_xaxis()
    yield Plot("residual", f"The spectrum behind the filter.{curves.note}", axes)

    axes = new_axes(OFFSET, "Residual power within this offset (%)", 3.4)
    curves.draw(axes, "offset_mhz", "cumulative_pct")
    axes.axhline(99, color="0.35", linewidth=0.8, label="99 %")
    yield Plot("residual-cumulative", f"Where that power lies.{curves.note}", axes)

"""Figures of the study of the geostationary arc, after those of Rocha and Fortes."""

from collections.abc import Iterator
from typing import cast

import numpy as np
import pandas as pd
from matplotlib.projections import PolarAxes
from matplotlib.ticker import MaxNLocator

from guardband.figures.canvas import HALO, Plot, mark_limit, new_axes, pen, use_log_y
from guardband.figures.overlay import Overlay

METHODS = {"inr_deterministic_db": "deterministic", "inr_at_probability_db": "probabilistic"}


def plots(overlay: Overlay) -> Iterator[Plot]:
    overlay = overlay.by_criterion()
    grid, freed, cells = map(overlay.table, ("grid", "freed", "cell_ccdf"))
    grid = grid.replace(-np.inf, np.nan)
    # The latitudes of the cells that the job singles out, where the grid has them.
    latitudes_deg = [lat for lat in cells["lat_deg"].unique() if (grid["lat_deg"] == lat).any()]
    for lat_deg in latitudes_deg[:4] or [grid["lat_deg"].iloc[0]]:
        rows = grid[grid["lat_deg"] == lat_deg]
        if rows["inr_deterministic_db"].notna().any():
            yield _against_azimuth(overlay, rows, freed)
    if not cells.empty:
        yield _cell_ccdfs(overlay, cells, freed)
    for words, rows in overlay.panels(grid):
        if rows["lat_deg"].nunique() > 1 and rows["azimuth_deg"].nunique() > 1:
            yield _map(rows, overlay.same_case(freed, rows), words)
    if freed["lat_deg"].nunique() > 1 and freed["freed_pct"].notna().any():
        axes = new_axes("Latitude (°)", "Freed (% of the forbidden azimuths)", 3.2)
        curves = overlay.curves(freed)
        curves.draw(axes, "lat_deg", "freed_pct")
        yield Plot("freed", f"What the probabilistic method frees.{curves.note}", axes)


def _against_azimuth(overlay: Overlay, rows: pd.DataFrame, freed: pd.DataFrame) -> Plot:
    azimuths_deg = np.sort(rows["azimuth_deg"].unique())
    is_round = np.ptp(azimuths_deg) + np.diff(azimuths_deg).max(initial=0) >= 360
    axes = new_axes("Azimuth (°)", "I/N (dB)")
    if is_round:
        axes = cast(PolarAxes, new_axes("", "", 4.8, polar=True))
        axes.set(theta_zero_location="N", theta_direction=-1, rlabel_position=180)
        axes.yaxis.set_major_formatter("{x:g} dB")
        axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    keys = [*overlay.case_keys, "azimuth_deg"]
    both = rows.rename(columns=METHODS).melt(keys, list(METHODS.values()), "method", "inr_db")
    if is_round:
        first = both[both["azimuth_deg"] == azimuths_deg[0]]
        both = pd.concat([both, first.assign(azimuth_deg=azimuths_deg[0] + 360)])
    both["x"] = np.radians(both["azimuth_deg"]) if is_round else both["azimuth_deg"]
    curves = overlay.curves(both, "method")
    curves.draw(axes, "x", "inr_db")
    for limit_db in freed["criterion_inr_db"].unique()[:4]:
        x = np.linspace(both["x"].min(), both["x"].max(), 200)
        axes.plot(
            x, 0 * x + limit_db, color="#d55e00", linestyle=":", linewidth=1.2, label="criterion"
        )
    axes.set_ylim(bottom=min(both["inr_db"].min(), freed["criterion_inr_db"].min()) - 3)
    caption = (
        f"I/N against azimuth at latitude {rows['lat_deg'].iloc[0]:g}°. The probabilistic level is "
        f"that exceeded with the criterion's probability.{curves.note}"
    )
    return Plot("inr-against-azimuth", caption, axes)


def _cell_ccdfs(overlay: Overlay, cells: pd.DataFrame, freed: pd.DataFrame) -> Plot:
    axes = new_axes("I/N (dB)", "Probability of exceeding it")
    places = zip(cells["lat_deg"], cells["azimuth_deg"], strict=True)
    named = cells.assign(subject=[f"latitude {lat:g}°, azimuth {az:g}°" for lat, az in places])
    curves = overlay.curves(named, "subject")
    for style, rows in curves:
        label = style["label"] or rows["subject"].iloc[0]
        axes.plot(rows["inr_db"], rows["exceedance_probability"], **style | {"label": label})
    criteria = freed[["criterion_inr_db", "criterion_probability"]].drop_duplicates()
    for limit_db, probability in criteria.to_numpy()[:8]:
        mark_limit(axes, limit_db, probability, "criterion")
    use_log_y(axes)
    return Plot("cell-ccdf", f"The distribution of I/N in single cells.{curves.note}", axes)


def _map(rows: pd.DataFrame, freed: pd.DataFrame, words: str) -> Plot:
    cells = rows.drop_duplicates(["lat_deg", "azimuth_deg"]).set_index(["lat_deg", "azimuth_deg"])
    axes = new_axes("Azimuth (°)", "Latitude (°)")
    limit_db = freed["criterion_inr_db"].iloc[0]
    for i, (column, method) in enumerate(METHODS.items()):
        levels = cells[column].unstack().sort_index().sort_index(axis=1)
        surface = (levels.columns, levels.index, levels.to_numpy())
        if method == "probabilistic":
            mesh = axes.pcolormesh(*surface, cmap="cividis_r", rasterized=True, zorder=0)
            axes.figure.colorbar(mesh, label="I/N at the criterion's probability (dB)")
        if cells[column].min() < limit_db < cells[column].max():
            dashes = pen(1 - i)["linestyle"]
            edge = axes.contour(*surface, [limit_db], colors="k", linestyles=dashes, linewidths=1)
            edge.set_path_effects([*HALO])
            axes.plot([], [], "k", linestyle=dashes, label=f"edge of the forbidden, {method}")
    axes.grid(False)
    return Plot("latitude-azimuth-map", f"I/N and the forbidden azimuths.{words}", axes)

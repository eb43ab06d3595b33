"""Figures of the coordination study."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes
from matplotlib.colors import LightSource
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from numpy.typing import NDArray

from guardband.figures.canvas import HALO, Plot, add_scale_bar, new_axes, pen
from guardband.figures.overlay import Overlay
from guardband.raster import Map

KM_PER_DEGREE = 111.2
MAP_SIDE = 1200


def plots(overlay: Overlay) -> Iterator[Plot]:
    maps = overlay.objects("maps", "name")
    roc = overlay.table("roc")
    receivers, all_areas = overlay.table("receivers"), overlay.table("areas")
    for words, rows in [] if receivers.empty else overlay.panels(receivers):
        yield _receivers(rows, overlay.same_case(overlay.table("service_area"), rows), words)
    for words, areas in [] if all_areas.empty else overlay.panels(all_areas):
        rasters = {
            row["name"]: row["object"] for _, row in overlay.same_case(maps, areas).iterrows()
        }
        service_area = overlay.same_case(overlay.table("service_area"), areas)
        own_roc = roc if roc.empty else overlay.same_case(roc, areas)
        yield _areas(areas, rasters, service_area, own_roc, words)
        yield _margin(rasters["margin"], service_area, words)
        if "max_power" in rasters:
            yield _max_power(rasters["max_power"], service_area, words)
    if not roc.empty:
        yield _roc(overlay, roc)
    if not (power := overlay.table("power")).empty:
        yield from _power(overlay, power)


def _map_axes(extent: tuple[float, float, float, float]) -> Axes:
    left, right, bottom, top = extent
    narrowing = math.cos(math.radians((bottom + top) / 2))
    height_in = 6.2 * (top - bottom) / ((right - left) * narrowing) + 0.6
    axes = new_axes("Longitude (°)", "Latitude (°)", min(max(height_in, 3), 7))
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect=1 / narrowing)
    axes.set_autoscale_on(False)
    add_scale_bar(axes, KM_PER_DEGREE * narrowing)
    return axes


def _lines_of(wkt: str, axes: Axes) -> list[NDArray[np.float64]]:
    """The points, lines or rings of a geometry, on the map's side of the antimeridian."""
    centre_deg = sum(axes.get_xlim()) / 2
    lines = []
    for part in shapely.get_parts(shapely.from_wkt(wkt)) if wkt else []:
        is_polygon = isinstance(part, shapely.Polygon)
        for line in shapely.get_rings(shapely.normalize(part)) if is_polygon else [part]:
            points = shapely.get_coordinates(line)
            points[:, 0] -= 360 * np.round((points[:, 0] - centre_deg) / 360)
            lines.append(points)
    return lines


def _draw_service_area(axes: Axes, service_area: pd.DataFrame) -> None:
    style: dict[str, Any] = {"label": "service area", "path_effects": HALO, "zorder": 6}
    for wkt in service_area["geometry"]:
        for line in _lines_of(wkt, axes):
            axes.plot(line[:, 0], line[:, 1], "k^" if len(line) == 1 else "k-", **style)


def _draw_relief(axes: Axes, relief: Map) -> None:
    heights_m = relief.read(MAP_SIDE)
    if min(heights_m.shape) < 2 or np.isnan(heights_m).all():
        return
    cell_m = 1000 * KM_PER_DEGREE * (relief.extent[3] - relief.extent[2]) / heights_m.shape[0]
    south, east = np.gradient(3 * heights_m, cell_m)
    normals = np.dstack([-east, south, np.ones_like(east)])
    light = normals @ LightSource().direction / np.linalg.norm(normals, axis=2)
    axes.imshow(light, "gray", extent=relief.extent, vmin=-0.3, vmax=1, aspect=axes.get_aspect())
    axes.grid(False)


def _draw_fixed_distance(axes: Axes, distances: Map, distance_km: float) -> None:
    cells_km = distances.read(MAP_SIDE)
    if min(cells_km.shape) < 2 or not np.nanmin(cells_km) < distance_km < np.nanmax(cells_km):
        return
    style: dict[str, Any] = {"colors": "k", "linestyles": "--", "linewidths": 0.9}
    axes.contour(cells_km, [distance_km], extent=distances.extent, origin="upper", **style)
    axes.plot([], [], "k--", linewidth=0.9, label=f"{distance_km:g} km from it")


def _areas(
    areas: pd.DataFrame,
    rasters: dict[str, Map],
    service_area: pd.DataFrame,
    roc: pd.DataFrame,
    words: str,
) -> Plot:
    axes = _map_axes(rasters["margin"].extent)
    if "relief" in rasters:
        _draw_relief(axes, rasters["relief"])
    for i, area in enumerate(areas.sort_values("area_km2", ascending=False).to_dict("records")):
        rings = [Path(ring, closed=True) for ring in _lines_of(area["geometry"], axes)]
        style = pen(i + 1, f"{area['criterion']}: {area['area_km2']:,.6g} km²")
        patch = PathPatch(
            Path.make_compound_path(*rings) if rings else Path([(np.nan, np.nan)]),
            facecolor=(style["color"], 0.25 if i == 0 else 0.5),
            edgecolor=style["color"],
            hatch=("", "////", "....", "xxxx")[i % 4],
            linewidth=0.7,
            label=style["label"],
            rasterized=sum(map(len, rings)) > 50_000,
        )
        axes.add_artist(patch)
    _draw_service_area(axes, service_area)
    largest = areas["criterion"].iloc[int(areas["area_km2"].argmax())]
    if not roc.empty and (knee := _knee(roc[roc["criterion"] == largest])) is not None:
        _draw_fixed_distance(axes, rasters["service_distance"], knee["distance_km"])
    ground = "over shaded relief" if "relief" in rasters else "on a smooth Earth"
    subject = "protection zones" if "max_power" in rasters else "coordination areas"
    return Plot("areas", f"The {subject}, {ground}.{words}", axes)


def _level_axes(levels: Map, label: str, service_area: pd.DataFrame, **limits: Any) -> Axes:
    axes = _map_axes(levels.extent)
    cells = levels.read(MAP_SIDE)
    image = axes.imshow(cells, extent=levels.extent, aspect=axes.get_aspect(), **limits)
    axes.grid(False)
    axes.figure.colorbar(image, label=label, extend="both", shrink=0.7)
    _draw_service_area(axes, service_area)
    return axes


def _margin(margin: Map, service_area: pd.DataFrame, words: str) -> Plot:
    axes = _level_axes(margin, "Margin (dB)", service_area, vmin=-40, vmax=40)
    caption = "The least margin at each place. Below zero a criterion is exceeded."
    return Plot("margin-map", caption + words, axes)


def _max_power(power: Map, service_area: pd.DataFrame, words: str) -> Plot:
    axes = _level_axes(power, "Highest density (dBW/MHz)", service_area)
    caption = "The most that a transmitter may send at each place."
    return Plot("max-power-map", caption + words, axes)


def _extent_about(points: NDArray[np.float64]) -> tuple[float, float, float, float]:
    """With a rim, and on the side of the antimeridian where the first point is."""
    lon_deg = points[:, 0] - 360 * np.round((points[:, 0] - points[0, 0]) / 360)
    rim_deg = 0.1 * max(np.ptp(lon_deg), np.ptp(points[:, 1]), 0.1)
    south_deg, north_deg = points[:, 1].min() - rim_deg, points[:, 1].max() + rim_deg
    return lon_deg.min() - rim_deg, lon_deg.max() + rim_deg, south_deg, north_deg


def _receivers(receivers: pd.DataFrame, service_area: pd.DataFrame, words: str) -> Plot:
    # The worst are drawn last, and so on top.
    worst = receivers.sort_values("margin_db").drop_duplicates("name").iloc[::-1]
    shapes = shapely.from_wkt([*service_area["geometry"], *worst["geometry"]])
    axes = _map_axes(_extent_about(shapely.get_coordinates(shapes)))
    _draw_service_area(axes, service_area)
    centre_deg = sum(axes.get_xlim()) / 2
    lon_deg = worst["lon_deg"] - 360 * np.round((worst["lon_deg"] - centre_deg) / 360)
    worst = worst.assign(lon_deg=lon_deg, shade_db=worst["margin_db"].clip(-40, 40))
    for verdict, marker, size in (("met", "o", 14), ("exceeded", "X", 70)):
        own = worst[worst["verdict"] == verdict]
        style: dict[str, Any] = {
            "marker": marker,
            "edgecolors": "k",
            "linewidths": 0.4,
            "zorder": 7,
        }
        style |= {"vmin": -40, "vmax": 40, "label": f"{verdict}: {len(own)}"}
        dots = axes.scatter(own["lon_deg"], own["lat_deg"], size, own["shade_db"], **style)
    axes.figure.colorbar(dots, label="Margin (dB)", extend="both", shrink=0.7)
    return Plot("receivers", "Each listed receiver, with its least margin." + words, axes)


def _roc(overlay: Overlay, roc: pd.DataFrame) -> Plot:
    axes = new_axes("False alarm: share of the rest of the region", "Detection: share of the area")
    curves = overlay.curves(roc, "criterion")
    for style, rows in curves:
        axes.plot(rows["false_alarm"], rows["detection"], **style)
        if (knee := _knee(rows)) is not None:
            place = (knee["false_alarm"], knee["detection"])
            axes.plot(*place, "o", color=style["color"])
            text = f"{knee['distance_km']:g} km"
            axes.annotate(text, place, (6, -12), textcoords="offset points", path_effects=HALO)
    caption = "What a fixed distance from the service area covers, with the best one marked."
    return Plot("roc", caption + curves.note, axes)


def _knee(roc: pd.DataFrame) -> "pd.Series[Any] | None":
    """Where detection most exceeds false alarm, as in the summary."""
    lead = roc["detection"] - roc["false_alarm"]
    return None if lead.isna().all() else roc.iloc[int(lead.argmax())]


def _power(overlay: Overlay, power: pd.DataFrame) -> Iterator[Plot]:
    for words, rows in overlay.panels(power):
        along_km = overlay.same_case(overlay.table("positions"), rows)["along_km"]
        is_one_route = len(along_km) > 1 and along_km.is_monotonic_increasing and along_km.is_unique
        roc = overlay.same_case(overlay.table("roc"), rows)
        for criterion, own in rows.groupby("criterion", sort=False):
            # The best distance, and a few others for comparison.
            distances_km = own["distance_km"].unique()
            shown = set(distances_km[len(distances_km) // 5 :: max(len(distances_km) // 4, 1)])
            if (knee := _knee(roc[roc["criterion"] == criterion])) is not None:
                shown.add(knee["distance_km"])
            x_label = "Along the route (km)" if is_one_route else "Position"
            axes = new_axes(x_label, "Highest density (dBW/MHz)")
            own = own[own["distance_km"].isin(shown)]
            x = along_km.to_numpy()[own["position"]] if is_one_route else own["position"]
            overlay.curves(own.assign(x=x), "distance_km").draw(axes, "x", "max_power_dbw_mhz")
            caption = f"The power that meets {criterion} everywhere beyond a fixed distance."
            yield Plot("power", caption + words, axes)

"""The HTML report."""

import base64
import math
import os
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import resources
from pathlib import Path

import jinja2
import pandas as pd

from guardband.figures import draw_figures
from guardband.figures.canvas import Picture
from guardband.result import Result, ResultError

RUN_TABLES = ("models", "inputs", "timings")
FIRST_TABLES = (
    "solution",
    "verdicts",
    "criteria",
    "remedies",
    "switch_off",
    "contributors",
    "receivers",
    "quantiles",
    "areas",
    "freed",
    "forbidden",
    "distances",
    "approach",
)
# Sweeps of these are shown as papers print them, with the last swept key across the top.
MAIN_COLUMNS = {"distances": "distance_km"}
MAX_ROWS = 1000
MAX_OPEN_ROWS = 130


@dataclass(frozen=True)
class TableView:
    name: str
    headings: list[str]
    is_text: list[bool]
    rows: list[list[str]]
    row_count: int


def write_report(results: Sequence[Result], output: Path) -> None:
    """Writes the report, and its figures in the folder beside it."""
    for result in results:
        if "cases" not in result.tables:
            raise ResultError(f"{result.path}: is a shard; join the shards with guardband merge")
    pictures = draw_figures(results)
    template = resources.files("guardband").joinpath("report.html.jinja").read_text("utf-8")
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.globals.update(
        data_uri=_data_uri,
        view=_view,
        study_tables=_study_tables,
        rerun=_rerun_commands,
        verdict=_verdict_lines,
    )
    page = environment.from_string(template).render(
        results=results, pictures=pictures, max_open_rows=MAX_OPEN_ROWS
    )
    folder = output.with_name(f"{output.stem}-figures")
    for picture in pictures:
        folder.mkdir(exist_ok=True)
        for ending, content in picture.files.items():
            _write_whole(folder / f"{picture.name}.{ending}", content)
    _write_whole(output, page.encode(errors="replace"))


def _write_whole(path: Path, content: bytes) -> None:
    staged = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        staged.write_bytes(content)
        staged.replace(path)
    finally:
        staged.unlink(missing_ok=True)


def _data_uri(picture: Picture, ending: str) -> str:
    kind = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf"}[ending]
    return f"data:{kind};base64,{base64.b64encode(picture.files[ending]).decode()}"


def _cell_text(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    if math.isnan(value):
        return "–"
    return f"{value:.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:.6g}"


def _view(name: str, frame: pd.DataFrame) -> TableView:
    shown = frame.drop(columns=frame.attrs.get("geometry", []))
    shown = shown.head(MAX_ROWS if len(frame) <= MAX_ROWS else 50)
    return TableView(
        name,
        [str(column) for column in shown.columns],
        [not pd.api.types.is_numeric_dtype(kind) for kind in shown.dtypes],
        [[_cell_text(value) for value in row] for row in shown.itertuples(index=False)],
        len(frame),
    )


def _cross_table(frame: pd.DataFrame, value: str) -> TableView:
    *down, across = frame.attrs["swept"]
    if "criterion" in frame:
        down.append("criterion")
    cells = frame.assign(cell=[_cell_text(round(number, 3)) for number in frame[value]])
    cells["cell"] = cells["cell"].where(cells["note"] == "", cells["note"])
    wide = cells.pivot_table("cell", down, across, aggfunc="first", sort=False)
    wide.columns = pd.Index([_cell_text(key) for key in wide.columns])
    view = _view(f"{value} by {across}", wide.reset_index())
    view.is_text[len(down) :] = [False] * len(wide.columns)
    return view


def _study_tables(result: Result) -> list[TableView]:
    names = [name for name in result.tables if name not in RUN_TABLES]
    names.sort(key=lambda name: (*FIRST_TABLES, name).index(name))
    views = []
    for name in names:
        frame = result.tables[name]
        swept = frame.attrs["swept"]
        if name in MAIN_COLUMNS and len(swept) > 1 and frame[swept[-1]].nunique() <= 20:
            views.append(_cross_table(frame, MAIN_COLUMNS[name]))
        if not frame.empty and (name != "cases" or swept):
            views.append(_view(name, frame))
    return views


def _verdict_lines(result: Result) -> list[str]:
    """The summary, which goes case by case; for a sweep, under a line on all cases together."""
    case_count = len(result["cases"])
    if case_count == 1:
        return result.summary
    headline = f"{case_count} cases"
    if "criteria" in result.tables and not result["criteria"].empty:
        counts = result["criteria"]["verdict"].value_counts()
        headline += "; criteria: " + ", ".join(f"{n} {verdict}" for verdict, n in counts.items())
    if "distances" in result.tables and result["distances"]["distance_km"].notna().any():
        distances_km = result["distances"]["distance_km"]
        headline += f", which need from {distances_km.min():.3f} to {distances_km.max():.3f} km"
    return [headline, *result.summary]


def _rerun_commands(result: Result) -> str:
    name = shlex.quote(os.path.join(".", result.path.name))
    kernel = " --kernel scalar" if result.attributes["kernel"] == "scalar" else ""
    return f"guardband run job.toml -o {name}{kernel}\nguardband-report {name}"

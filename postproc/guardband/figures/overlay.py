"""Several results of one study, and the cases of their sweeps, as the curves of one figure."""

import copy
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from guardband.figures.canvas import MAX_CURVES, pen
from guardband.result import Result

FILE = "result file"


@dataclass(frozen=True)
class Curves:
    """Rows by their label, and a sentence on what was left out, if anything was."""

    rows: dict[str, pd.DataFrame]
    note: str

    def __iter__(self) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
        """The pen and the rows of each curve."""
        return ((pen(i, label), rows) for i, (label, rows) in enumerate(self.rows.items()))

    def draw(self, axes: Axes, x: str, y: str) -> None:
        for style, rows in self:
            ordered = rows.sort_values(x)
            marks = {"markevery": 1} if len(rows) <= 25 else {}
            axes.plot(ordered[x], ordered[y], **style | marks)


class Overlay:
    def __init__(self, results: Sequence[Result]) -> None:
        common = os.path.commonpath([result.path.parent for result in results])
        self.results = {os.path.relpath(result.path, common): result for result in results}
        swept = (key for result in results for key in result["cases"].attrs["swept"])
        self.case_keys = [FILE, *dict.fromkeys(swept)]

    def by_criterion(self) -> "Overlay":
        """For a study whose tables may have a column `criterion`: each is then like a case."""
        overlay = copy.copy(self)
        overlay.case_keys = [FILE, "criterion", *self.case_keys[1:]]
        return overlay

    def table(self, name: str) -> pd.DataFrame:
        """The rows of all results, with a column for the file and for every swept key."""
        return self._joined({file: one.tables.get(name) for file, one in self.results.items()})

    def _joined(self, frames: dict[str, pd.DataFrame | None]) -> pd.DataFrame:
        parts = [rows.assign(**{FILE: file}) for file, rows in frames.items() if rows is not None]
        joined = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()
        joined.attrs = {}
        return joined.reindex(columns=list(dict.fromkeys([*self.case_keys, *joined.columns])))

    def objects(self, kind: str, *attributes: str) -> pd.DataFrame:
        """A row for each of the "distributions" or "maps", which is in the column `object`."""
        frames: dict[str, pd.DataFrame | None] = {}
        for file, result in self.results.items():
            names = ["case_index", *attributes]
            rows = [[one, *(getattr(one, name) for name in names)] for one in getattr(result, kind)]
            listed = pd.DataFrame(rows, columns=["object", *names]).astype({"case_index": int})
            frames[file] = listed.merge(result["cases"], on="case_index")
        return self._joined(frames)

    def same_case(self, frame: pd.DataFrame, like: pd.DataFrame) -> pd.DataFrame:
        """The rows of `frame` that belong to the case of the first row of `like`."""
        for key in self.case_keys:
            if not pd.isna(value := like[key].iloc[0]):
                frame = frame[frame[key] == value]
        return frame

    def curves(
        self, frame: pd.DataFrame, *by: str, across: str = "", limit: int = MAX_CURVES
    ) -> Curves:
        """A curve for each case and each value of `by`. A swept key `across` runs along them.

        Where that makes too many, the last swept keys are held at their first values.
        """
        swept = [key for key in self.case_keys[1:] if key != across]
        keys = [
            key
            for key in dict.fromkeys([FILE, *by, *swept])
            if key in frame and frame[key].nunique(dropna=False) > 1
        ]
        held = []
        while len(keys) > 1 and len(frame.drop_duplicates(keys)) > limit:
            key = keys.pop()
            value = frame[key].dropna().iloc[:1].tolist()
            held += [_setting(key, one) for one in value]
            frame = frame[frame[key].isin(value) | frame[key].isna()]
        groups = frame.groupby(keys, sort=False, dropna=False) if keys else [((), frame)]
        rows = {_label(keys, values): group for values, group in groups if not group.empty}
        note = f" With {', '.join(reversed(held))}." if held else ""
        if len(rows) > limit:
            shown = next(iter(rows)) if limit == 1 else f"the first {limit}"
            note += f" Of {len(rows)}, this shows {shown}."
        return Curves(dict(list(rows.items())[:limit]), note)

    def panels(self, frame: pd.DataFrame, limit: int = 3) -> Iterator[tuple[str, pd.DataFrame]]:
        """For figures that cannot be overlaid: the first cases, each with words for its caption."""
        cases = self.curves(frame, limit=limit)
        for label, rows in cases.rows.items():
            yield (f" For {label}." if label and limit > 1 else "") + cases.note, rows


def _label(keys: list[str], values: Any) -> str:
    pairs = zip(keys, values, strict=True)
    return ", ".join(_setting(key, value) for key, value in pairs if not pd.isna(value))


def _setting(key: str, value: object) -> str:
    if key in (FILE, "case", "subject", "criterion", "antenna", "method"):
        return str(value)
    return f"{key} = {value:g}" if isinstance(value, float) else f"{key} = {value}"

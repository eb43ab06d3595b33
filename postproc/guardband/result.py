"""The reader of result files, whose format is in docs/result-format.md."""

import re
import tomllib
from os import PathLike
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pandas as pd

from guardband.distribution import Distribution
from guardband.raster import Map

NEWEST_FORMAT_VERSION = 1
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")


class ResultError(ValueError):
    """The file is missing, cut off, or not a result."""


class Result:
    """One result file: its tables as pandas frames, its distributions and its maps.

    A frame's `attrs` hold its `units` by column, and which columns are `swept` keys.
    """

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = Path(path).absolute()
        if not self.path.is_file():
            raise ResultError(f"{path}: no such file")
        try:
            with h5py.File(self.path, "r") as file:
                self._read(file)
        except ResultError:
            raise
        except (OSError, KeyError, ValueError, TypeError, RuntimeError, MemoryError) as error:
            raise ResultError(f"{path}: is not a whole Guardband result ({error})") from error

    def _read(self, file: h5py.File) -> None:
        self.attributes = _attributes_of(file)
        if self.attributes.get("format") != "guardband-result":
            raise ResultError(f"{self.path}: is an HDF5 file, but not a Guardband result")
        if self.attributes["format_version"] > NEWEST_FORMAT_VERSION:
            raise ResultError(
                f"{self.path}: has format version {self.attributes['format_version']}, and this "
                f"package reads up to {NEWEST_FORMAT_VERSION}; install a newer one"
            )
        self.study: str = self.attributes["study"]
        self.title: str = self.attributes["title"]
        self.job_toml = "".join(_texts_of(file["job"]))
        self.job = tomllib.loads(self.job_toml)
        self.summary = _texts_of(file["summary"])
        self.warnings = _texts_of(file["warnings"])
        self.tables = {name: _frame_of(group) for name, group in file["tables"].items()}
        self.distributions = [_distribution_of(node) for node in _numbered(file, "distributions")]
        self.maps = [_map_of(node, self.path) for node in _numbered(file, "maps")]

    def __repr__(self) -> str:
        return f"<{self.study} result {self.path.name} with {', '.join(self.tables)}>"

    def table(self, name: str) -> pd.DataFrame:
        if name not in self.tables:
            raise KeyError(f"no table {name}; there are {', '.join(self.tables)}")
        return self.tables[name]

    __getitem__ = table

    def distribution(
        self, quantity: str, *, subject: str | None = None, case_index: int | None = None
    ) -> Distribution:
        """Where there are several, give `subject` or `case_index`, a row of the table `cases`."""
        found = [
            one
            for one in self.distributions
            if one.quantity == quantity
            and subject in (None, one.subject)
            and case_index in (None, one.case_index)
        ]
        if len(found) > 1:
            raise KeyError(f"{len(found)} distributions of {quantity}: give subject or case_index")
        if not found:
            known = dict.fromkeys(one.quantity for one in self.distributions)
            raise KeyError(f"no such distribution of {quantity}; the quantities are {list(known)}")
        return found[0]


def _decoded(text: bytes) -> str:
    """Results of revision 1 may hold bytes that are not UTF-8. Like the program, take Latin-1."""
    escaped = text.decode(errors="surrogateescape")
    return _ESCAPED_BYTE.sub(lambda found: chr(ord(found[0]) - 0xDC00), escaped)


def _texts_of(dataset: h5py.Dataset) -> list[str]:
    return [_decoded(text) for text in np.ravel(dataset[()])]


def _attributes_of(node: h5py.HLObject) -> dict[str, Any]:
    values = {name: np.ravel(value).tolist()[0] for name, value in node.attrs.items()}
    return {
        name: _decoded(value) if isinstance(value, bytes) else value
        for name, value in values.items()
    }


def _numbered(file: h5py.File, group: str) -> list[Any]:
    names = filter(str.isdigit, file.get(group, []))
    return [file[group][name] for name in sorted(names, key=int)]


def _frame_of(group: h5py.Group) -> pd.DataFrame:
    about_table = _attributes_of(group)
    names = about_table["columns"].split("\n")
    columns: dict[str, Any] = {}
    units: dict[str, str] = {}
    geometry: list[str] = []
    for name in names:
        dataset = group[name.replace("/", "|")]
        about = _attributes_of(dataset)
        units[name] = about.get("unit", "")
        values = _texts_of(dataset) if dataset.dtype.kind == "S" else dataset[()]
        is_whole = about["type"] == "integer" and np.all(np.abs(values) < 2**63)
        columns[name] = np.asarray(values, dtype=np.int64) if is_whole else values
        if about["type"] == "geometry":
            geometry.append(name)
    frame = pd.DataFrame(columns)
    frame.attrs = {
        "units": units,
        "swept": names[: int(about_table["swept_columns"])],
        "geometry": geometry,
    }
    return frame


def _distribution_of(group: h5py.Group) -> Distribution:
    about = _attributes_of(group)
    counts = group["counts"][()]
    # Dividing gives the very numbers that the exports print; multiplying by 0.01 does not.
    values = (about["first_bin"] + np.arange(len(counts))) / round(1 / about["bin_width"])
    return Distribution(
        about["quantity"],
        about["unit"],
        about["subject"],
        int(about["case_index"]),
        np.append(-np.inf, values),
        np.append(int(about["minus_infinity_count"]), counts.astype(np.int64)),
    )


def _map_of(dataset: h5py.Dataset, path: Path) -> Map:
    about = _attributes_of(dataset)
    names = ("name", "layer", "unit", "crs", "left", "top", "cell_width", "cell_height")
    return Map(
        **{name: about[name] for name in names},
        case_index=int(about["case_index"]),
        shape=dataset.shape,
        file=path,
        dataset=dataset.name,
    )

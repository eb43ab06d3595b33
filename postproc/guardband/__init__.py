"""Reads the results of Guardband's studies, and runs its jobs."""

from os import PathLike

from guardband.distribution import Distribution
from guardband.raster import Map
from guardband.result import Result, ResultError
from guardband.running import RunError, run

__all__ = ["Distribution", "Map", "Result", "ResultError", "RunError", "open", "run"]


def open(path: str | PathLike[str]) -> Result:
    """Reads a result file. Raises ResultError if it is not a whole one."""
    return Result(path)

"""A map in a result file, which is read only when asked for."""

import math
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np
from numpy.typing import NDArray

TILE_SIDE = 256


@dataclass(frozen=True)
class Map:
    """A north-up raster. Its edges are in the units of `crs`."""

    name: str
    layer: str
    unit: str
    case_index: int
    crs: str
    left: float
    top: float
    cell_width: float
    cell_height: float
    shape: tuple[int, int]
    file: Path
    dataset: str

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """Left, right, bottom and top."""
        right = self.left + self.shape[1] * self.cell_width
        return self.left, right, self.top - self.shape[0] * self.cell_height, self.top

    def read(self, max_side: int | None = None) -> NDArray[np.float32]:
        """The cells, NaN where there is no value; thinned out to `max_side` if it is given."""
        step = math.ceil(max(self.shape) / max_side) if max_side else 1
        cells = np.full([math.ceil(side / step) for side in self.shape], np.nan, dtype=np.float32)
        with h5py.File(self.file, "r") as file:
            for corner in TILE_SIDE * file[f"{self.dataset}_tiles"][()].reshape(-1, 2).astype(int):
                top, left = corner
                tile = file[self.dataset][top : top + TILE_SIDE, left : left + TILE_SIDE]
                kept = tile[-top % step :: step, -left % step :: step]
                row, column = -(-corner // step)
                cells[row : row + kept.shape[0], column : column + kept.shape[1]] = kept
        return cells

"""The distribution of one quantity."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

WORKED_OUT_TOTAL = 10**12


@dataclass(frozen=True, eq=False)
class Distribution:
    """Counts of samples at rising `values`, the first of which is minus infinity."""

    quantity: str
    unit: str
    subject: str
    case_index: int
    values: NDArray[np.float64] = field(repr=False)
    counts: NDArray[np.int64] = field(repr=False)

    @property
    def total(self) -> int:
        return int(self.counts.sum())

    @property
    def is_worked_out(self) -> bool:
        """Whether the counts are shares from strata or a convolution, and not plain samples."""
        return self.total == WORKED_OUT_TOTAL

    def quantile(self, share: ArrayLike) -> Any:
        """The value that this share of the samples, from 0 to 1, does not exceed."""
        shares = np.asarray(share, dtype=float)
        if not np.all((shares >= 0) & (shares <= 1)):
            raise ValueError("a quantile takes a share from 0 to 1; exceeded() takes a percentage")
        # The nudge keeps 99.99 % of a million at 999,900 despite rounding.
        ranks = np.clip(np.ceil(self.total * shares - 1e-6), 1, self.total)
        return self.values[np.searchsorted(np.cumsum(self.counts), ranks)]

    def exceeded(self, exceeded_pct: ArrayLike) -> Any:
        """The value that this percentage of the samples exceeds, as in the `quantiles` table."""
        return self.quantile(1 - np.asarray(exceeded_pct, dtype=float) / 100)

    def ccdf(self, value: ArrayLike) -> Any:
        """The share of the samples, from 0 to 1, above this value."""
        levels = np.asarray(value, dtype=float)
        above = self.total - np.cumsum(self.counts)
        shares = above[np.searchsorted(self.values, levels, side="right") - 1] / self.total
        return np.where(np.isnan(levels), np.nan, shares)[()]

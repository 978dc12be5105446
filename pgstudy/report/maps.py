"""A map of a design space as plain arrays and text, so that a process with neither xarray nor dask can draw it."""

import gc
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pgstudy.report.garbage import uncollected

if TYPE_CHECKING:
    from matplotlib.figure import Figure

EXTRAPOLATED = "distribution factors extrapolated"


class Scale(NamedTuple):
    """One of a map's two axes. With few `centres`, each has one of the `names`."""

    label: str
    centres: np.ndarray
    names: list[str]


@dataclass(frozen=True)
class Map:
    """Each array is over the column and the row of a facet, then y and x. `headings` is over the first two.

    `values` index the `categories`, if there are any. `blocked` indexes the `causes`, or is −1. `weights` are NaN
    unless one girder stands at a point, and `doubtful` marks those that rest on extrapolated distribution factors.
    """

    title: str
    subtitle: str
    label: str
    x: Scale
    y: Scale
    headings: list[list[str]]
    values: np.ndarray
    categories: list[str]
    is_ratio: bool
    blocked: np.ndarray
    causes: list[str]
    weights: np.ndarray
    weight_unit: str
    doubtful: np.ndarray

    def figure(self) -> "Figure":
        from pgstudy.report.map_drawing import map_figure

        return map_figure(self)

    @uncollected()
    def png(self) -> bytes:
        from pgstudy.report.style import rendered

        return rendered(self.figure)


@uncollected()
def get_ready() -> None:
    """Load what drawing needs. A helper does this while the girders are sized."""
    from pgstudy.report import map_drawing, style  # noqa: F401

    style.warm_up()
    gc.freeze()  # all of it lasts as long as the helper

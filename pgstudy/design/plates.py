"""Choosing the lightest stock plates for stiffeners, on one girder."""

from collections.abc import Iterator
from functools import cached_property, lru_cache

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design.member import Member, worst
from pgstudy.design.stock import Stock
from pgstudy.mechanics.actions import highest
from pgstudy.mechanics.section import Plate, pair_inertia
from pgstudy.mechanics.stepped import SteppedPanels
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules.base import ROUNDING, within_limit

NONE = -1
"""The index that stands for "no plate will do"."""


@lru_cache(maxsize=16)
def _table(stock: Stock) -> tuple[Plate, np.ndarray, np.ndarray]:
    """Every plate, lightest first and the wider of equals first, and which may be intermediate or bearing."""
    thicknesses = np.union1d(stock.stiffener_thickness, stock.bearing_thickness)
    plates = Plate(*(grid.ravel() for grid in np.meshgrid(stock.stiffener_width, thicknesses)))
    plates = plates.take(np.lexsort((-plates.width, plates.area.round(9))))
    thickness = plates.thickness
    return plates, np.isin(thickness, stock.stiffener_thickness), np.isin(thickness, stock.bearing_thickness)


def stiffener_needs(member: Member, panels: list[Panels], neighbour: Real = np.inf) -> tuple[Real, Real]:
    """The area and the second moment of area that each panel asks of a pair of stiffeners at its edge.

    `neighbour` is the length of the panel beyond that edge.
    """
    checks = member.stiffener_checks(panels, Plate(1.0, 1.0), neighbour=neighbour)
    nothing = np.zeros(np.shape(panels[0].start))
    area, inertia = (
        highest([nothing, *(check.demand for check in checks if check.name == name)])
        for name in ("stiffener_area", "stiffener_rigidity")
    )
    if isinstance(panels[0], SteppedPanels):  # of each panel's sections, the one that asks most
        area, inertia = (need.max(axis=0) if need.ndim > nothing.ndim else need for need in (area, inertia))
    return area, inertia


def panel_edges(member: Member, x: np.ndarray) -> Iterator[tuple[np.ndarray, list[Panels], np.ndarray]]:
    """For stiffeners at `x`, supports included: which one serves each edge of a panel, the panel, and its neighbour.

    Nothing is given where no stiffener serves a panel.
    """
    panel = np.tile(np.arange(len(x) - 1), 2)
    which = panel + np.repeat([1, 0], len(x) - 1)
    if not member.problem.rules.supports_stiffen:
        inner = (which > 0) & (which < len(x) - 1)
        panel, which = panel[inner], which[inner]
    if len(which):
        lengths = np.pad(np.diff(x), 1, constant_values=np.inf)
        yield which, member.panels(x[panel], x[panel + 1]), lengths[2 * which - panel]


def needs_in_place(member: Member, x: np.ndarray) -> np.ndarray:
    """The area (first row) and the second moment of area that each of the stiffeners at `x` must have."""
    needs = np.zeros((2, len(x)))
    for which, panels, neighbour in panel_edges(member, x):
        for row, need in zip(needs, stiffener_needs(member, panels, neighbour), strict=True):
            np.maximum.at(row, which, need)
    return needs


class PlateChooser:
    """Plates are named by their index in `plates`, which rises with their weight."""

    def __init__(self, member: Member) -> None:
        self.member = member
        self.plates, self._intermediate, self._bearing = _table(member.problem.stock)
        self._web = np.min(member.pieces.sections.thickness)  # a pair is least rigid on the thinnest
        self._usable: dict[float | None, np.ndarray] = {}

    @cached_property
    def _shape(self) -> np.ndarray:
        return worst(self.member.stiffener_shape(self.plates), 1)

    @cached_property
    def _areas(self) -> np.ndarray:
        return self.member.stiffener_area(self.plates)

    def _under_load(self, position: float | None) -> Real:
        """The area that a load on a stiffener adds to its panels' need."""
        problem = self.member.problem
        return (
            0.0 if position is None else problem.extras.area_for(self.member.stiffener_load(position), problem.material)
        )

    def _rigidity(self, plates: Plate) -> np.ndarray:
        return pair_inertia(plates, self._web) * self.member.stiffener_efficiency(plates)

    def utilizations(self, bearing_position: float | None = None) -> np.ndarray:
        """Of each plate as an intermediate stiffener, or as the bearing stiffener at a position, panels aside."""
        if bearing_position is None:
            width = worst(self.member.stiffener_width(self.plates), 1)
            return np.where(self._intermediate, np.maximum(self._shape, width), np.nan)
        bearing = worst(self.member.bearing_checks(bearing_position, self.plates), 1)
        return np.where(self._bearing, np.maximum(self._shape, bearing), np.nan)

    def lightest(self, area: Real, inertia: Real, bearing_position: float | None = None) -> np.ndarray:
        """The lightest plate that passes and meets each need, or `NONE`."""
        if bearing_position not in self._usable:
            self._usable[bearing_position] = np.flatnonzero(within_limit(self.utilizations(bearing_position)))
        usable = self._usable[bearing_position]
        plates = self.plates.take(usable)
        # A last entry that meets every need ends each search.
        areas = np.append(self._areas[usable] * (1 + ROUNDING / 2), np.inf)
        area = area + self._under_load(bearing_position)
        inertias = np.append(self._rigidity(plates) * (1 + ROUNDING / 2), np.inf)
        choice = np.maximum(
            np.searchsorted(np.maximum.accumulate(areas), area),
            np.searchsorted(np.maximum.accumulate(inertias), inertia),
        ).clip(max=len(usable))
        while (weak := (inertias[choice] < inertia) | (areas[choice] < area)).any():
            choice = choice + weak
        return np.append(usable, NONE)[choice]

    def best(self, area: float, inertia: float, bearing_position: float | None = None) -> Plate:
        """The lightest plate that passes or, failing that, the one that comes nearest."""
        index = int(self.lightest(area, inertia, bearing_position))
        if index == NONE:
            rigidity = self._rigidity(self.plates)
            shortfall = highest(
                [
                    self.utilizations(bearing_position),
                    np.fmin(area + self._under_load(bearing_position), np.inf) / self._areas,  # none meets a NaN
                    np.fmin(inertia, np.inf) / rigidity,
                ]
            )
            index = int(np.nanargmin(shortfall.clip(max=1e300)))
        return Plate(float(self.plates.width[index]), float(self.plates.thickness[index]))

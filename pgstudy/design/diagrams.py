"""What runs along a checked girder: its forces, reactions and camber, and the resistances over its envelopes."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design.member import Member, worst
from pgstudy.mechanics.actions import Actions, Combination, Forces, highest, moment_knots
from pgstudy.mechanics.deflection import dead_deflection
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.stretches import Panels, Segments

_TENTHS = np.linspace(0, 1, 11)
_DRAWN_CELLS = 200


class Extremes(NamedTuple):
    """Along a girder. Sagging is positive, and shear is the slope of the moment diagram."""

    moment_max: np.ndarray
    moment_min: np.ndarray
    shear_max: np.ndarray
    shear_min: np.ndarray

    @classmethod
    def of(cls, cases: list[Actions], x: np.ndarray, *sides: Real) -> "Extremes":
        return cls.among([actions.at(x, side) for actions in cases for side in sides], x)

    @classmethod
    def among(cls, forces: list[Forces], x: np.ndarray) -> "Extremes":
        rows = np.array([[getattr(one, name) + 0 * x for one in forces] for name in cls._fields])
        moments, shears = (clean(np.array([most.max(axis=0), least.min(axis=0)])) for most, least in np.split(rows, 2))
        return cls(*moments, *shears)

    @property
    def moment(self) -> np.ndarray:
        """Whichever extreme is the larger in size, with its sign."""
        return _larger(self.moment_max, self.moment_min)

    @property
    def shear(self) -> np.ndarray:
        return _larger(self.shear_max, self.shear_min)


def _larger(most: Real, least: Real) -> Real:
    return np.where(most >= -least, most, least)


def clean(values: np.ndarray) -> np.ndarray:
    """With zero for what rounding leaves of it, as at a pinned end."""
    return np.where(np.abs(values) <= 1e-11 * np.abs(values).max(), 0.0, values)


class Reaction(NamedTuple):
    """Upwards, and unfactored. `tables` holds the greatest and the least of any "total" and "factored" tables.

    On a bridge, `traffic` holds the vehicles' part of the greatest live reaction, and the lane load's. `stages`
    splits the dead load into what bears on the bare steel and what comes later.
    """

    position: float
    dead: float
    live_max: float
    live_min: float
    tables: dict[str, tuple[float, float]]
    surfacing: float = 0.0
    traffic: tuple[float, float] | None = None
    stages: tuple[float, float] | None = None


class Envelopes(NamedTuple):
    """The forces for strength at `x`, which is repeated wherever something may jump, and the resistances there.

    A resistance is the force at which its stretch of girder or its panel would reach a utilisation of 1. All three are
    magnitudes, and NaN where there is no such force.
    """

    x: np.ndarray
    forces: Extremes
    sagging: np.ndarray
    hogging: np.ndarray
    shear: np.ndarray


@dataclass(frozen=True)
class _OneCase(Combination):
    def factor(self, case: str) -> float:
        return float(case == self.name)


class Stations(NamedTuple):
    """Both ends of each short stretch, so that jumps are drawn upright; the side to read; and the stretch's middle."""

    x: np.ndarray
    side: np.ndarray
    middle: np.ndarray

    @classmethod
    def of(cls, member: Member, *places: np.ndarray) -> "Stations":
        loading = member.problem.loading
        even = loading.stations(max(_DRAWN_CELLS // len(loading.spans), 40))
        cuts = np.concatenate([even, *places, loading.braces, moment_knots(loading), member.pieces.cuts])
        cuts = np.unique(cuts.round(9))
        x, middle = np.repeat(cuts, 2)[1:-1], np.repeat((cuts[:-1] + cuts[1:]) / 2, 2)
        return cls(x, np.sign(middle - x), middle)

    def between(self, limits: np.ndarray) -> np.ndarray:
        """The index of the two limits that each lies between."""
        return np.searchsorted(limits[1:-1], self.middle)


class Peaks(NamedTuple):
    """The greatest `force` and `utilization` between each two `limits`, and `places` that a drawing must pass."""

    limits: np.ndarray
    force: np.ndarray
    utilization: np.ndarray
    places: np.ndarray

    def resistance(self, stations: Stations) -> np.ndarray:
        with np.errstate(all="ignore"):
            found = np.where(self.force > 1e-9 * self.force.max(), self.force / self.utilization, np.nan)
        return found[stations.between(self.limits)]


def bending_at_peaks(member: Member, case: tuple[Section, Segments]) -> np.ndarray:
    """The utilisation in bending at each stretch's largest moment.

    With a step in a segment, one piece's resistance to lateral buckling may meet a stress in another. That utilisation
    is put where the stress is, as the check reports it.
    """
    (moment, place), (raised, _) = case[1].local, case[1].lateral
    found = np.zeros(len(moment))
    for check in member.bending([case]):
        utilization, position = (np.broadcast_to(values, found.shape) for values in (check.utilization, check.position))
        moved = position != place
        with np.errstate(all="ignore"):
            found = np.fmax(found, np.where(moved, utilization * moment / raised, utilization))
        first, last = np.searchsorted(place, position), np.searchsorted(place, position, side="right") - 1
        np.maximum.at(found, np.where(position > place, first, last)[moved], utilization[moved])
    return found


def shear_at_peaks(member: Member, panels: list[Panels]) -> np.ndarray:
    """The utilisation in shear of each panel."""
    return worst((check for check in member.panel_checks(panels) if check.name == "shear"), 1)


class Diagrams:
    """For one girder with `stiffeners` at these places, supports included. Each is worked out when first asked for."""

    def __init__(self, member: Member, stiffeners: np.ndarray) -> None:
        self._member, self._stiffeners, self._loading = member, stiffeners, member.problem.loading

    @cached_property
    def x(self) -> np.ndarray:
        """The tenth points of each span. A pier is there twice, once for each side."""
        return (np.array(self._loading.supports[:-1])[:, None] + np.outer(self._loading.spans, _TENTHS)).ravel()

    @property
    def tenths(self) -> np.ndarray:
        """The same with each pier once."""
        return self._loading.stations(len(_TENTHS) - 1)

    @property
    def incomplete(self) -> tuple[str, ...]:
        """Which of "dead" and "live" leave out some load, since a total or a factored table cannot be split."""
        cases = self._loading.cases
        return tuple(
            case for case in ("dead", "live") if "total" in cases or ("factored" in cases and case not in cases)
        )

    @property
    def has_camber(self) -> bool:
        """Whether the whole dead load is known."""
        return "dead" not in self.incomplete

    @cached_property
    def _cases(self) -> dict[str, list[Actions]]:
        names = ["dead", "live", *(case for case in ("total", "factored") if case in self._loading.cases)]
        return {name: [self._member.actions(_OneCase(name, dead=float(name == "dead")))] for name in names}

    @cached_property
    def _sides(self) -> tuple[np.ndarray, np.ndarray]:
        shares = np.tile(_TENTHS, len(self._loading.spans))
        return np.where(shares == 1, -1, 1), np.where(shares == 0, 1, -1)

    @cached_property
    def forces(self) -> dict[str, Extremes]:
        """At `x`, unfactored, by case: "dead", "live", and those of any other tables. Under a load, of both sides."""
        return {name: Extremes.of(cases, self.x, *self._sides) for name, cases in self._cases.items()}

    @cached_property
    def reactions(self) -> list[Reaction]:
        found = []
        for support, position in enumerate(self._loading.supports):
            extremes = {name: np.array([one.reaction(support) for one in own]) for name, own in self._cases.items()}
            cases = {name: (float(both[:, 0].max()), float(both[:, 1].min())) for name, both in extremes.items()}
            dead, surfacing = (float(_larger(*cases.pop(name, (0.0, 0.0)))) for name in ("dead", "surfacing"))
            found.append(Reaction(position, dead, *cases.pop("live"), cases, surfacing))
        return found

    def camber(self, x: np.ndarray) -> np.ndarray:
        """The deflection under dead load at these places, downwards."""
        member = self._member
        return clean(dead_deflection(self._loading, member.self_weight, member.rigidities, x, member.beam))

    @cached_property
    def camber_line(self) -> tuple[np.ndarray, np.ndarray]:
        """Places close enough to draw it through, and the camber at each."""
        x = self._loading.stations(100)
        return x, self.camber(x)

    def _bending(self) -> list[Peaks]:
        """In sagging and, where a moment can reverse, in hogging."""
        member, cases = self._member, self._member.segments()
        by_sign = ([case for case in cases if case[1].sign == sign] for sign in (1, -1))
        return [
            Peaks(
                own[0][1].limits,
                highest([segments.local[0] for _, segments in own]),
                highest([bending_at_peaks(member, case) for case in own]),
                np.concatenate([segments.local[1] for _, segments in own]),
            )
            for own in by_sign
            if own
        ]

    @cached_property
    def envelopes(self) -> Envelopes:
        member, edges, bending = self._member, self._stiffeners, self._bending()
        stations = Stations.of(member, edges, *(peaks.places for peaks in bending))
        panels = member.panels(edges[:-1], edges[1:])[: len(member.strength)]
        shear = Peaks(edges, highest([case.shear for case in panels]), shear_at_peaks(member, panels), edges)
        sagging, hogging, *_ = *(peaks.resistance(stations) for peaks in bending), np.nan * stations.x
        return Envelopes(stations.x, self._for_strength(stations), sagging, hogging, shear.resistance(stations))

    def _for_strength(self, stations: Stations) -> Extremes:
        return Extremes.of(self._member.strength, stations.x, stations.side)

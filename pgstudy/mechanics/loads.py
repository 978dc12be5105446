"""Loads, and the spans that carry them. They act downwards; positions are from the girder's left end."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from pgstudy.errors import InputError
from pgstudy.mechanics.bracing import NEARBY, Bracing, is_near
from pgstudy.mechanics.table_fit import fitted
from pgstudy.mechanics.table_shape import SLIGHT, Shape, table_shape
from pgstudy.mechanics.table_spans import continuous_shape, joined
from pgstudy.units import INCH, KIP

SAME_PLACE = 1e-6
"""Positions closer than this, in inches, are one place: it absorbs the rounding of unit conversions."""


@dataclass(frozen=True)
class Pulsation:
    """The load swings between `min_value` and its value. `frequency` is circular, rad/s; 0 means slowly."""

    min_value: float
    frequency: float = 0.0
    damping: float = 0.0  # ratio to critical damping


@dataclass(frozen=True, kw_only=True)
class Load:
    """`factor` is the girder's share of the load; an `impact` of 0.3 adds 30%.

    Two cases are for an `Envelope` alone: "total" is dead and live load together, and "factored" is a load
    combination for strength, which takes the place of all other loads there.

    `Axles` of the case "fatigue" act in the fatigue cycle alone, and there take the place of the live loads that do
    not pulsate.

    Two more are for rules that build a girder in stages: "surfacing" stays on the finished deck, and "construction"
    comes and goes while the deck is wet. Under those rules a dead load bears on the bare steel, or at a later `stage`.
    """

    case: Literal["dead", "live", "total", "factored", "surfacing", "construction", "fatigue"] = "live"
    factor: float = 1.0
    impact: float = 0.0
    stage: Literal["steel", "composite"] = "steel"

    @property
    def scale(self) -> float:
        return self.factor * (1 + self.impact)


@dataclass(frozen=True)
class Uniform(Load):
    """`value` kip/in over the whole girder, or from `start` to `end`."""

    value: float
    pulsation: Pulsation | None = None
    start: float = 0.0
    end: float = math.inf

    @property
    def is_partial(self) -> bool:
        return self.start > 0 or self.end < math.inf


@dataclass(frozen=True)
class Point(Load):
    """`value` kips that stay at `position`, over a bearing stiffener or, with a `bearing_length`, on the bare web."""

    value: float
    position: float
    pulsation: Pulsation | None = None
    bearing_length: float | None = None


@dataclass(frozen=True)
class Lane(Load):
    """`value` kip/in over whichever parts of the girder do the most harm."""

    value: float


@dataclass(frozen=True)
class Train:
    """Axle `weights` in kips, and the `spacings` between them.

    With `longest`, each spacing may be anything up to that. On a simple span only the shortest is taken.
    """

    weights: tuple[float, ...]
    spacings: tuple[float, ...] = ()
    longest: tuple[float, ...] = ()


@dataclass(frozen=True)
class Rail:
    """A crane rail that is clamped to the top flange: its height, the width of its foot, and its own I."""

    height: float
    foot: float
    inertia: float


@dataclass(frozen=True)
class Axles(Load):
    """The worst one of `trains`, crossing in either direction.

    With a `bearing_length` or a `rail` they are wheels that bear on the web. Otherwise a deck spreads them.
    """

    trains: tuple[Train, ...]
    name: str = ""
    bearing_length: float | None = None
    rail: Rail | None = None

    @property
    def are_wheels(self) -> bool:
        return self.bearing_length is not None or self.rail is not None


@dataclass(frozen=True)
class Envelope(Load):
    """Moments (sagging positive) and shears from the user's own analysis. `shape` fills in between the rows.

    `x` runs from end to end and never falls; a repeated `x` marks a jump, and each of the `piers` has one.
    Without `moment_min` and `shear_min` the table is one state of load. Shear is the slope of the moment diagram:
    positive at the left support, negative at the right one.
    """

    x: tuple[float, ...]
    moment_max: tuple[float, ...]
    shear_max: tuple[float, ...]
    moment_min: tuple[float, ...] | None = None
    shear_min: tuple[float, ...] | None = None
    name: str = field(default="", compare=False)
    piers: tuple[float, ...] = ()

    @cached_property
    def shape(self) -> Shape:
        return joined(self.span_shapes)

    @cached_property
    def span_shapes(self) -> list[Shape]:
        """Of each span, measured from its own left support."""
        moments, shears = (
            np.array([most, least] if least and least != most else [most], float)
            for most, least in ((self.moment_max, self.moment_min), (self.shear_max, self.shear_min))
        )
        x = np.array(self.x, float)
        if not self.piers:
            return [table_shape(x, *fitted(x, moments, shears))]
        cuts = np.searchsorted(x, np.array(self.piers) + SAME_PLACE) - 1
        spans = zip(*(np.split(rows, cuts, axis=-1) for rows in (x, moments, shears)), strict=True)
        return [continuous_shape(x - x[0], *fitted(x - x[0], *forces)) for x, *forces in spans]

    @cached_property
    def has_range(self) -> bool:
        """Whether the table gives its least moments and shears too, and they are not just its greatest again."""
        if not (self.moment_min and self.shear_min):
            return False
        return bool(np.subtract(self.moment_max, self.moment_min).max() > SLIGHT * np.abs(self.moment_max).max())

    @property
    def stays(self) -> bool:
        """Whether a fatigue cycle runs within the table's own range. Any other also reaches no load at all."""
        return self.case == "dead" or (self.case == "total" and self.has_range)


# AASHTO's design vehicles. The truck's rear spacing is 14 to 30 ft.
_TRUCK = Train((8.0, 32.0, 32.0), (168.0, 168.0), (168.0, 360.0))
_TANDEM = Train((25.0, 25.0), (48.0,))
VEHICLES: dict[str, tuple[Train, ...]] = {
    "HS20": (_TRUCK,),
    "HL-93 truck": (_TRUCK,),
    "HL-93 tandem": (_TANDEM,),
    "HL-93": (_TRUCK, _TANDEM),
}
"""Axles by name. "HL-93" is the worse of its truck and its tandem; its lane load is a load of its own."""

EUROCODE_VEHICLES: dict[str, tuple[Train, ...]] = {
    "LM1": (Train((300 / KIP,) * 2, (1200 / INCH,)),),
    "FLM3": (Train((120 / KIP,) * 4, (1200 / INCH, 6000 / INCH, 1200 / INCH)),),
}
"""EN 1991-2's tandem in lane 1, whose 27 kN/m is a load of its own, and its third model for fatigue."""
AASHTO_VEHICLES = dict(VEHICLES)
VEHICLES |= EUROCODE_VEHICLES


def _with_others(places: Sequence[float], others: Sequence[float]) -> np.ndarray:
    """In rising order, with each of the `others` that is at a place of its own."""
    found = list(places)
    for position in sorted(others):
        if min(abs(position - place) for place in found) > SAME_PLACE:
            found.append(position)
    return np.sort(found)


@dataclass(frozen=True)
class Loading:
    """A girder's supports, braces and loads. `span` is its whole length, and it is continuous over any `piers`.

    `unbraced_length` is 0 where a deck holds the top flange all along. Any other length takes the place of
    `brace_positions`; see `Bracing`. `flange_rotation` is that of the loaded flange: by default a deck restrains
    it, and otherwise it is free. With `self_weight`, the weight of web and flanges is added to the dead load.
    Each of the `pours` lists the stretches of a deck that are cast together; whatever they leave is cast last.
    """

    span: float
    loads: tuple[Load, ...] = ()
    unbraced_length: float | None = None
    self_weight: bool = True
    brace_positions: tuple[float, ...] = ()
    flange_rotation: Literal["free", "restrained"] | None = None
    piers: tuple[float, ...] = ()
    pours: tuple[tuple[tuple[float, float], ...], ...] = ()

    def __post_init__(self) -> None:
        if not 0 < self.span < math.inf:
            raise InputError(f"the span must be a positive length, not {self.span:g} in")
        if not all(length > 2 * SAME_PLACE for length in self.spans):
            raise InputError(f"the piers must stand apart, in rising order, between 0 and {self.span:g} in")
        for load in self.loads:
            self._check_extent(load)
        if not all(-SAME_PLACE <= x <= self.span + SAME_PLACE for x in self.brace_positions):
            raise InputError(f"a brace is off the span: give positions from 0 to {self.span:g} in")
        stretches = sorted(stretch for pour in self.pours for stretch in pour)
        edges = np.array([0.0, *(x for stretch in stretches for x in stretch), self.span])
        if not (np.all(np.diff(edges) >= -SAME_PLACE) and all(start < end for start, end in stretches)):
            raise InputError(f"pours must start before they end, not overlap, and lie between 0 and {self.span:g} in")
        if self.brace_positions and self.unbraced_length:
            raise InputError("give the positions of the braces or an unbraced length, not both")
        if any(isinstance(load, Envelope) and load.piers != self.piers for load in self.loads):
            loads = (replace(load, piers=self.piers) if isinstance(load, Envelope) else load for load in self.loads)
            object.__setattr__(self, "loads", tuple(loads))

    def _check_extent(self, load: Load) -> None:
        if load.case == "fatigue" and not isinstance(load, Axles):
            raise InputError('only axles can be of the case "fatigue"')
        if isinstance(load, Point) and not -SAME_PLACE <= load.position <= self.span + SAME_PLACE:
            raise InputError(f"a point load at {load.position:g} in is off the span of {self.span:g} in: move it")
        if isinstance(load, Uniform):
            end = self.span if load.end == math.inf else load.end
            if not 0 <= load.start < end <= self.span + SAME_PLACE:
                raise InputError(f"a uniform load must start before it ends, between 0 and {self.span:g} in")
        if isinstance(load, Envelope) and self.piers:
            rows = (np.abs(np.array(load.x)[:, None] - self.piers) <= SAME_PLACE).sum(axis=0)
            if (rows < 2).any():
                raise InputError("a table over several spans needs a row on each side of each pier")

    @cached_property
    def supports(self) -> tuple[float, ...]:
        return (0.0, *self.piers, self.span)

    @cached_property
    def spans(self) -> tuple[float, ...]:
        """The length of each."""
        return tuple(end - start for start, end in pairwise(self.supports))

    def stations(self, cells: int) -> np.ndarray:
        """The places that cut each span into so many equal parts."""
        return np.unique([np.linspace(*ends, cells + 1) for ends in pairwise(self.supports)])

    @property
    def nearby(self) -> float:
        """Places this close differ only by the digits that were typed or exported."""
        return NEARBY * min(self.spans)

    @cached_property
    def bracing(self) -> Bracing:
        return Bracing.of(self.span, self.unbraced_length, self.brace_positions, self.piers)

    @property
    def braces(self) -> np.ndarray:
        """The places that are known to be braced, supports included."""
        return self.bracing.points

    @property
    def segment_length(self) -> float:
        """The longest length over which the top flange can buckle sideways."""
        return float(np.max(self.bracing.lengths(top=True)))

    @property
    def flange_rotates(self) -> bool:
        return self.flange_rotation == "free" if self.flange_rotation else not self.bracing.continuous

    @cached_property
    def bearings(self) -> np.ndarray:
        """Where bearing stiffeners stand: at the supports, and under each point load that has one."""
        return _with_others(self.supports, [load.position for load in self.points if load.bearing_length is None])

    @cached_property
    def points(self) -> list[Point]:
        return [load for load in self.loads if isinstance(load, Point)]

    @cached_property
    def load_places(self) -> np.ndarray:
        """The supports and every point load."""
        return _with_others(self.bearings.tolist(), [load.position for load in self.points])

    @cached_property
    def bare_points(self) -> list[Point]:
        """Those with no bearing stiffener under them, from left to right."""
        bare = (load for load in self.points if np.abs(self.bearings - load.position).min() > SAME_PLACE)
        return sorted(bare, key=lambda load: load.position)

    @cached_property
    def has_traffic(self) -> bool:
        return any(isinstance(load, Lane | Axles) for load in self.loads)

    @cached_property
    def wheels(self) -> list[Axles]:
        return [load for load in self.loads if isinstance(load, Axles) and load.are_wheels]

    @cached_property
    def concentrated(self) -> np.ndarray:
        """Where concentrated loads stand inside the spans: point loads, and those that the tables show."""
        shown = np.sort([place for table in self.envelopes for place, _ in table.shape.loads])
        shown = shown[np.diff(shown, prepend=-np.inf) > self.nearby]
        inside = np.setdiff1d(self.load_places, self.supports)
        return np.sort(np.concatenate([inside, shown[~is_near(shown, self.load_places, self.nearby)]]))

    @cached_property
    def symmetric(self) -> bool:
        """Whether the mirror image of the supports and loads is the same. The braces may differ."""

        def described(mirror: bool) -> list[tuple[list[float], str]]:
            extents = [([pier], "") for pier in self.piers]
            extents += [([load.position], repr(replace(load, position=0))) for load in self.points]
            extents += [(list(ends), str(order)) for order, pour in enumerate(self.pours) for ends in pour]
            for load in self.loads:
                if isinstance(load, Uniform) and load.is_partial:
                    extents.append(([load.start, min(load.end, self.span)], repr(replace(load, start=0, end=0))))
            return sorted((sorted(round(self.span - x if mirror else x, 5) for x in xs), rest) for xs, rest in extents)

        return described(True) == described(False) and all(self._mirrors(table.shape) for table in self.envelopes)

    def _mirrors(self, shape: Shape) -> bool:
        def same(one: np.ndarray, other: np.ndarray) -> bool:
            return np.allclose(one, other[..., ::-1], rtol=1e-9, atol=SAME_PLACE)

        return (
            same(shape.x, self.span - shape.x)
            and same(shape.moments, shape.moments[:, [1, 0, 2]])
            and same(shape.shears, -shape.shears[::-1, ::-1])
        )

    @cached_property
    def envelopes(self) -> list[Envelope]:
        return [load for load in self.loads if isinstance(load, Envelope)]

    @cached_property
    def cases(self) -> set[str]:
        """Those that carry some load. A point load of zero only places a stiffener."""

        def is_nothing(load: Load) -> bool:
            idle = isinstance(load, Uniform | Point | Lane) and not (load.value or getattr(load, "pulsation", None))
            return idle or (load.scale == 0 and load.case != "factored")

        return {load.case for load in self.loads if not is_nothing(load)}

    @property
    def has_several_factored(self) -> bool:
        return sum(table.case == "factored" for table in self.envelopes) > 1

    @property
    def has_live_envelope(self) -> bool:
        """Whether some live load is known only by its effects."""
        return any(table.case in ("live", "total") for table in self.envelopes)

    @property
    def has_cycle(self) -> bool:
        """Whether the least effect of every service load is given."""
        return all(table.has_range for table in self.envelopes if table.case in ("live", "total"))

    @cached_property
    def can_hog(self) -> bool:
        """Whether any load can put the bottom flange in compression."""
        swings = (load.pulsation for load in self.loads if isinstance(load, Uniform | Point))
        reverses = any(swing and (swing.frequency or swing.min_value < 0) for swing in swings)
        return bool(self.piers) or reverses or any(table.shape.hogs for table in self.envelopes)

    @property
    def sides(self) -> tuple[int, ...]:
        """The sides of a section on which a moment must be read: only a table can make it jump."""
        return (1, -1) if self.envelopes else (1,)

    @property
    def pulsations(self) -> list[Pulsation]:
        """Those of the loads that are fast enough to have a dynamic load factor."""
        swings = (load.pulsation for load in self.loads if isinstance(load, Uniform | Point))
        return [swing for swing in swings if swing and swing.frequency]

    def with_live_factor(self, factor: float) -> "Loading":
        """The same loading with every live load multiplied by `factor`."""
        loads = (replace(x, factor=x.factor * factor) if x.case == "live" else x for x in self.loads)
        return replace(self, loads=tuple(loads))

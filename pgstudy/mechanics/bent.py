"""A staged girder's stresses at stations along it, as the design rules need them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pgstudy.arrays import Real, take
from pgstudy.mechanics.actions import along, shear_knots
from pgstudy.mechanics.bracing import is_near
from pgstudy.mechanics.composite import Composite, Elastic
from pgstudy.mechanics.loads import SAME_PLACE, Loading, Uniform
from pgstudy.mechanics.pieces import Pieces
from pgstudy.mechanics.piers import are_piers as are_piers
from pgstudy.mechanics.piers import is_continuous as is_continuous
from pgstudy.mechanics.piers import near_pier as near_pier
from pgstudy.mechanics.staged import StagedActions, StagedForces

CELLS = 40
"""Between the stations of a span. A peak between two of them is missed by less than 0.1%."""
_PATCH_CELLS = 8
_NEARLY = 1 - 1e-6


def _under_patches(loading: Loading) -> np.ndarray:
    """Further stations under the loads that are so short that the moment turns sharply there."""
    ends = ((x.start, min(x.end, loading.span)) for x in loading.loads if isinstance(x, Uniform) and x.is_partial)
    short = ((start, end) for start, end in ends if end - start < max(loading.spans) * _PATCH_CELLS / CELLS)
    return np.ravel([np.linspace(start, end, _PATCH_CELLS + 1)[1:-1] for start, end in short])


@dataclass(frozen=True)
class Spots:
    """Rising `places` along a girder, each with its `sides`. They go on a first axis, ahead of `ndim` of girders."""

    loading: Loading
    pieces: Pieces
    places: np.ndarray
    sides: np.ndarray
    ndim: int

    @classmethod
    def along(cls, loading: Loading, pieces: Pieces, ndim: int) -> "Spots":
        """Equal steps along each span and each short load, and both sides of each brace, step and load."""
        breaks, knots = pieces.limits(loading.braces), shear_knots(loading)
        breaks = np.union1d(breaks, knots[~is_near(knots, breaks, SAME_PLACE)])
        even = np.union1d(loading.stations(CELLS), _under_patches(loading))
        even = even[~is_near(even, breaks, SAME_PLACE)]
        places = np.concatenate([breaks[1:], breaks[:-1], even])
        sides = np.repeat([-1, 1], [len(breaks) - 1, len(breaks) - 1 + len(even)])
        order = np.argsort(places, kind="stable")
        return cls(loading, pieces, places[order], sides[order], ndim)

    def only(self, which: np.ndarray) -> "Spots":
        return Spots(self.loading, self.pieces, self.places[which], self.sides[which], self.ndim)

    @cached_property
    def x(self) -> np.ndarray:
        return along(self.places, self.ndim)

    @cached_property
    def side(self) -> np.ndarray:
        return along(self.sides, self.ndim)

    @cached_property
    def piece(self) -> Real:
        return self.pieces.at(self.places, self.sides)

    def among(self, limits: np.ndarray) -> np.ndarray:
        """The index of the two `limits` that each lies between."""
        return np.searchsorted(limits[1:-1], self.places + self.sides * SAME_PLACE)

    @cached_property
    def segment(self) -> np.ndarray:
        return self.among(self.loading.braces)

    @cached_property
    def _segments(self) -> tuple[np.ndarray, np.ndarray]:
        _, firsts, rank = np.unique(self.segment, return_index=True, return_inverse=True)
        return firsts, rank

    def over_segment(self, values: np.ndarray) -> np.ndarray:
        """For each, the greatest value in its unbraced segment."""
        firsts, rank = self._segments
        return np.maximum.reduceat(values, firsts)[rank]

    def by_segment(self, values: Real) -> Real:
        """From a value for each segment, or one for all."""
        return along(values[self.segment], self.ndim) if np.ndim(values) else values

    @cached_property
    def are_neighbours(self) -> np.ndarray:
        """Whether each but the last has the next station of its piece after it."""
        piece = np.broadcast_to(self.piece, self.places.shape)
        return (np.diff(self.places) <= max(self.loading.spans) / CELLS + SAME_PLACE) & (np.diff(piece) == 0)

    def or_beside(self, holds: np.ndarray) -> np.ndarray:
        """Whether something `holds` at each, or at the next station on its piece: it ends between the two."""
        found, is_next = np.array(holds), along(self.are_neighbours, np.ndim(holds) - 1)
        found[1:] |= holds[:-1] & is_next
        found[:-1] |= holds[1:] & is_next
        return found


def crests(loading: Loading, moment: Callable[[np.ndarray], Real], ndim: int) -> np.ndarray:
    """Where a `moment` is greatest in each span, along a first axis: under a point load, or at a parabola's top."""
    found = []
    for start, end in pairwise(loading.supports):
        x = np.linspace(start, end, 2 * CELLS + 1)
        loads = loading.concentrated[(start < loading.concentrated) & (loading.concentrated < end)]
        places = along(np.append(x, loads), ndim)
        values = moment(places) + 1e-9 * (places - start) * (end - places)  # the middle, with no moment
        peak = values[1 : len(x) - 1].argmax(axis=0) + 1
        before, top, after = (np.take_along_axis(values, np.array([peak + i]), axis=0)[0] for i in (-1, 0, 1))
        shift = np.clip((after - before) / np.maximum(4 * top - 2 * before - 2 * after, 1e-300), -0.5, 0.5)
        crest = x[peak] + shift * (x[1] - x[0])
        if len(loads):
            under = values[len(x) :]
            crest = np.where(under.max(axis=0) >= top, loads[under.argmax(axis=0)], crest)
        found.append(crest)
    return np.array(found)


class Stress(NamedTuple):
    """The sum of each stage's moment over its modulus."""

    value: Real
    moments: list[Real]
    moduli: list[Real]

    @classmethod
    def of(cls, moments: list[Real], moduli: list[Real]) -> "Stress":
        return cls(sum(moment / modulus for moment, modulus in zip(moments, moduli, strict=True)), moments, moduli)


class Unbraced(NamedTuple):
    """For each spot: whether its section `counts` against lateral buckling, and whether its segment has a gradient."""

    counts: Real
    has_gradient: Real


@dataclass(frozen=True)
class Bent:
    """The `composite` sections at `spots`, under the greatest moments (`sign` = 1) or the least (−1).

    Moments are positive where they compress the flange in question: the top one, or for −1 the bottom one. That
    flange is `unbraced` between the braces, or None where a deck holds it.
    """

    composite: Composite
    actions: StagedActions
    spots: Spots
    sign: int
    unbraced: Unbraced | None

    @property
    def sags(self) -> bool:
        return self.sign > 0

    @cached_property
    def forces(self) -> StagedForces:
        return self.actions.at(self.spots.x, self.spots.side)

    @cached_property
    def moments(self) -> list[Real]:
        """By stage."""
        return [self.sign * moment for moment in self.forces.by_stage(self.sags)]

    @cached_property
    def moment(self) -> Real:
        return sum(self.moments)

    @cached_property
    def on_deck(self) -> Real:
        """The sagging moment that comes once the deck is hard."""
        return self.sign * (self.moments[1] + self.moments[2])

    def stress(self, top: bool, cracked: Real) -> Stress:
        """At a flange's outer face: compression in the flange in question, and tension in the other."""
        composite = self.composite
        if composite.slab is None:
            return Stress.of([self.moment], [composite.steel.flange_modulus(top)])
        moduli = [stage.flange_modulus(top) for stage in composite.stages]
        if np.any(cracked):
            moduli[1:] = (np.where(cracked, composite.cracked.flange_modulus(top), one) for one in moduli[1:])
        moments = self.moments
        if top and self.sags and np.any(relieves := moduli[2] < 0):  # the axis is above the steel, and live load may go
            moments = [*moments[:2], np.where(relieves, np.minimum(moments[2], 0.0), moments[2])]
        return Stress.of(moments, moduli)

    @cached_property
    def _cracked(self) -> Real:
        return self.composite.slab is not None and self.on_deck < 0

    @cached_property
    def compression(self) -> Stress:
        """With no concrete in tension, as is `tension`."""
        return self.stress(self.sags, self._cracked)

    @cached_property
    def tension(self) -> Stress:
        return self.stress(not self.sags, self._cracked)

    @property
    def elastic(self) -> Elastic:
        """The section that takes further moment of this sign."""
        return self.composite.short_term if self.sags else self.composite.cracked

    @cached_property
    def length(self) -> Real:
        """Between the braces."""
        return self.spots.by_segment(self.spots.loading.bracing.lengths(top=False))

    @cached_property
    def largest_compression(self) -> Real:
        """In each spot's segment."""
        return self.spots.over_segment(np.maximum(self.compression.value, 0.0))

    @property
    def largest_at(self) -> np.ndarray:
        """The first place of that, on one girder."""
        is_largest = np.maximum(self.compression.value, 0.0) >= (1 - 1e-10) * self.largest_compression
        return -self.spots.over_segment(np.where(is_largest, -self.spots.places, -np.inf))

    @cached_property
    def gradient_moments(self) -> list[Real]:
        """Each segment's greatest moment, and the sizes of those at its quarter points."""
        spots, braces = self.spots, self.spots.loading.braces
        x = along(braces[:-1] + np.array([[0.25], [0.5], [0.75]]) * np.diff(braces), spots.ndim)
        forces = self.actions.at(x)
        sizes = np.abs(forces.moment_max if self.sags else forces.moment_min)
        quarters = sizes.reshape(3, len(braces) - 1, *sizes.shape[1:])[:, spots.segment]
        return [spots.over_segment(np.maximum(self.moment, 0.0)), *quarters]

    def by_segment(self, unbraced: Unbraced | None = None) -> "Bent":
        """At the first spot of each segment, with what holds for the whole segment. The section must not step."""
        firsts = np.flatnonzero(np.diff(self.spots.segment, prepend=-1))
        own = self.unbraced and Unbraced(*(take(one, firsts) for one in self.unbraced))
        found = replace(self, spots=self.spots.only(firsts), unbraced=unbraced or own)
        vars(found).update(
            largest_compression=self.largest_compression[firsts],
            gradient_moments=[moment[firsts] for moment in self.gradient_moments],
            reverses=self.reverses[firsts],
        )
        return found

    def at_zeros(self, margin: np.ndarray, composite_of: Callable[[Real], Composite]) -> "Bent | None":
        """Just on either side of each place between two spots where a `margin` changes its sign, if there is one.

        The moments run straight between the spots. In a girder that has no such place there, the two stay where they
        are. `composite_of` gives the sections of some pieces. Only what follows from `moments` holds.
        """
        spots, is_over = self.spots, margin > 0
        crosses = (is_over[1:] != is_over[:-1]) & along(spots.are_neighbours & (np.diff(spots.places) > 0), spots.ndim)
        if not len(gaps := np.flatnonzero(crosses.reshape(len(crosses), -1).any(axis=1))):
            return None
        own, other = (np.add.outer(gaps, ends).ravel() for ends in ([0, 1], [1, 0]))
        with np.errstate(all="ignore"):
            share = np.where(crosses[gaps.repeat(2)], _NEARLY * margin[own] / (margin[own] - margin[other]), 0.0)
        x, *moments = (
            one[own] + share * (one[other] - one[own]) for one in np.broadcast_arrays(spots.x, *self.moments)
        )
        moved = spots.only(own)
        found = replace(self, composite=composite_of(moved.piece), spots=moved, unbraced=None)
        vars(moved)["x"], vars(found)["moments"] = x, moments
        return found

    @cached_property
    def reverses(self) -> Real:
        """Whether the other flange can be compressed somewhere in each spot's segment."""
        opposite = -self.forces.moment_min if self.sags else self.forces.moment_max
        return self.spots.over_segment(opposite) > 1e-9 * self.gradient_moments[0]


@dataclass(frozen=True)
class Cycle:
    """The `composite` sections at places, with their forces for `infinite` life and for `finite` life.

    The permanent loads in those are unfactored. A finite life has so many `passes` of the load. `checked_where`
    leads from the places in tension to those at which a detail is checked.
    """

    composite: Composite
    x: Real
    infinite: StagedForces
    finite: StagedForces
    passes: float
    near_pier: Real = False
    checked_where: Callable[[Real], Real] = np.asarray

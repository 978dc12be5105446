"""Sections within web panels, for rules that need more of a panel's forces than one critical section."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from operator import attrgetter

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.actions import Forces
from pgstudy.mechanics.loads import SAME_PLACE, Loading, Uniform
from pgstudy.mechanics.pieces import Pieces
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.stretches import Panels, sides_within

_SAGGING = attrgetter("moment_max")
_LONG = 0.25
"""A part that is longer than this share of its span has more places."""
_MOST_ROWS = 12
_MANY = 500


@lru_cache(maxsize=64)
def _load_edges(loading: Loading) -> np.ndarray:
    """Where a spread load starts or ends, so that M and V can be high together; in a table, its sharpest such rows."""
    edges = [[x.start, x.end] for x in loading.loads if isinstance(x, Uniform) and x.is_partial]
    for shape in (table.shape for table in loading.envelopes):
        lengths = np.diff(shape.x)
        slopes = (shape.shears[:, 1] - shape.shears[:, 0])[:, lengths > 0] / lengths[lengths > 0]
        turns = np.abs(np.diff(slopes)).max(axis=0) * max(loading.spans)
        rows = np.argsort(-turns, kind="stable")[: _MOST_ROWS * len(loading.spans)]
        edges.append(shape.x[:-1][lengths > 0][1:][rows[turns[rows] > np.abs(shape.shears).max()]].tolist())
    places = np.unique(np.concatenate([[], *edges]))
    return places[(places > 0) & (places < loading.span)]


@dataclass(frozen=True)
class Samples:
    """The part of each panel that lies on one piece, with places in it along a new first axis.

    On a girder with steps the parts have an axis of their own, ahead of the panels'; a panel with fewer parts than
    others repeats its last. `usual` is the section of any other girder. The places keep `inset` from the stiffeners,
    and include those that are `from_piers` away from a pier. Under traffic or a table, a long part has so many `cells`.
    """

    panels: Panels
    usual: Section
    inset: Real = 0.0
    from_piers: Real = None
    cells: int = 8

    @property
    def _pieces(self) -> Pieces | None:
        pieces = getattr(self.panels, "pieces", None)
        return pieces if pieces is not None and len(pieces) > 1 else None

    @cached_property
    def piece(self) -> Real:
        if (pieces := self._pieces) is None:
            return 0
        first, last = np.broadcast_arrays(pieces.at(self.panels.start, 1), pieces.at(self.panels.end, -1))
        return np.array([np.minimum(first + more, last) for more in range(1 + np.max(last - first, initial=0))])

    @cached_property
    def section(self) -> Section:
        return self.usual if self._pieces is None else self._pieces.section(self.piece)

    @cached_property
    def extent(self) -> tuple[Real, Real]:
        """Where each part starts and ends."""
        start, end = self.panels.start, self.panels.end
        if (pieces := self._pieces) is None:
            return start, end
        return np.maximum(start, pieces.cuts[self.piece]), np.minimum(end, pieces.cuts[self.piece + 1])

    @cached_property
    def span(self) -> Real:
        """The index of each panel's."""
        return np.searchsorted(self.panels.actions.loading.piers, self.panels.middle)

    @cached_property
    def supports(self) -> tuple[Real, Real]:
        """The two of that span."""
        supports: Real = np.array(self.panels.actions.loading.supports)
        return supports[self.span], supports[self.span + 1]

    @property
    def _crests(self) -> list[Real]:
        """Where that span sags the most; under traffic, which can give it two humps, in each of its halves."""
        actions = self.panels.actions
        count = 1 + actions.loading.has_traffic
        places = actions.peak(_SAGGING, actions.loading.stations(count), np.ndim(actions.self_weight))[1]
        crests = list(places[:count])
        for index in range(count, len(places)):
            crests[index % count] = np.where(self.span == index // count, places[index], crests[index % count])
        return crests

    @cached_property
    def _places(self) -> tuple[np.ndarray, np.ndarray]:
        panels, loading = self.panels, self.panels.actions.loading
        start, end = (np.clip(x, *self.extent) for x in (panels.start + self.inset, panels.end - self.inset))
        start, end = np.minimum(start, end), np.maximum(start, end)
        shares: list[Real] = [0.0, 1.0, 0.5]
        if loading.has_traffic or loading.envelopes:  # M and V together can then peak anywhere
            is_long = end - start > _LONG * (self.supports[1] - self.supports[0]) + SAME_PLACE
            more = (k / self.cells for k in range(self.cells) if 4 * k % self.cells)
            shares += [0.25, 0.75, *(is_long * share for share in more if np.any(is_long))]
        places = [*(start + share * (end - start) for share in shares), *self._crests]
        if loading.can_hog and not loading.piers:
            ends, ndim = np.array(loading.supports), np.ndim(panels.actions.self_weight)
            places.append(panels.actions.peak(lambda forces: -forces.moment_min, ends, ndim)[1][0])
        places += [x for x, side, _ in sides_within(_load_edges(loading), panels.start, panels.end) if side > 0]
        if loading.piers and self.from_piers is not None:
            places += [self.supports[0] + self.from_piers, self.supports[1] - self.from_piers]
        found: list[tuple[Real, Real]] = [(x, 1) for x in places]
        bare = np.setdiff1d(loading.concentrated, loading.bearings)
        found += [(x, side) for x, side, _ in sides_within(bare, panels.start, panels.end)]
        x = np.array(np.broadcast_arrays(*(np.clip(place, start, end) for place, _ in found)))
        sides = np.reshape([side for _, side in found], (-1,) + (1,) * (x.ndim - 1))
        return x, np.where(x <= start + SAME_PLACE, 1, np.where(x >= end - SAME_PLACE, -1, sides))

    @property
    def x(self) -> np.ndarray:
        return self._places[0]

    @cached_property
    def forces(self) -> Forces:
        """Only their extremes hold. Among many panels of one girder, most places recur."""
        actions, (x, side) = self.panels.actions, self._places
        if x.size < _MANY or np.ndim(actions.self_weight):
            return actions.at(x, side)
        keys, index = np.unique((x + SAME_PLACE) * side, return_inverse=True)
        first = np.zeros(len(keys), int)
        first[index.ravel()] = np.arange(x.size)
        found, index = actions.at(x.ravel()[first], np.sign(keys)), index.reshape(x.shape)
        extremes = (found.moment_max, found.shear_max), (found.moment_min, found.shear_min)
        return Forces([[(moment[index], shear[index]) for moment, shear in extremes]], found.on_continuous_girder)

    def moments(self, sign: int) -> Real:
        """At each place, the greatest sagging moment or for −1 the greatest hogging one; zero if there is none."""
        return np.maximum(self.forces.moment_max if sign > 0 else -self.forces.moment_min, 0.0)

    def peak(self, sign: int) -> tuple[Real, Real]:
        """The greatest of those in each part, and its place."""
        moments, x = np.broadcast_arrays(self.moments(sign), self.x)
        return moments.max(axis=0), np.take_along_axis(x, moments.argmax(axis=0)[None], axis=0)[0]

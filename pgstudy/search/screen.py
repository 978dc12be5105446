"""Which of a catalogue's sections pass every check that needs no stiffeners.

Sections of like cost fail in like ways. So the few checks that rejected the most of late go first, and only what
passes those has them all. Each is one of the full set, so the order changes the time and never the answer.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from pgstudy.arrays import Real, take
from pgstudy.design.member import Member, worst
from pgstudy.mechanics.actions import Actions, Combination, Forces
from pgstudy.mechanics.stretches import Segments
from pgstudy.rules.base import Check, within_limit
from pgstudy.search.catalogue import Catalogue

Stage = Callable[[Member], list[Check]]

_CHUNK = 8192
"""Sections checked in one call along one span: small enough for the processor's cache."""
_SIEVED = 4 * _CHUNK
"""The same in one segment."""
_STAGED_CHUNK = 1024
"""Along one span that is built in stages, where each section is checked at some fifty places."""
_MOST_SIEVES = 8
_LEAST_REJECTED = 0.05
"""A check that rejects a smaller share is not worth doing twice."""


@dataclass(frozen=True)
class _ByWeight(Actions):
    """Unless a load vibrates, forces depend on a section by its weight alone, and sections of like cost share a few."""

    @cached_property
    def _distinct(self) -> tuple[Actions, np.ndarray]:
        weights, which = np.unique(self.self_weight, return_inverse=True)
        return replace(Actions.like(self), self_weight=weights), which

    def peak(self, effect: Callable[[Forces], Real], limits: np.ndarray, ndim: int) -> tuple[Real, Real]:
        if self.loading.pulsations:
            return super().peak(effect, limits, ndim)
        actions, which = self._distinct
        value, place = actions.peak(effect, limits, ndim)
        return value[:, which], place[:, which]


class _Screened(Member):
    def actions(self, combination: Combination, cycling: bool = False) -> Actions:
        return _ByWeight.like(super().actions(combination, cycling))


@dataclass(frozen=True)
class _OneSegment(Segments):
    index: int = 0
    only_rejects: ClassVar[bool] = True

    @property
    def _row(self) -> slice:
        return slice(self.index, self.index + 1)

    @property
    def length(self) -> Real:
        return take(super().length, self._row)

    @property
    def has_gradient(self) -> Real:
        return take(super().has_gradient, self._row)

    @property
    def limits(self) -> np.ndarray:
        return super().limits[self.index : self.index + 2]

    @property
    def may_peak_inside(self) -> Real:
        return take(Segments(self.actions, self.ndim, self.sign).may_peak_inside, self._row)

    def moment_at(self, share: float) -> Real:
        return self.moment_between(self.limits, share)


@dataclass(frozen=True)
class _Bending:
    """The bending checks of one segment, in one of `Member.segments`."""

    case: int
    segment: int

    def __call__(self, member: Member) -> list[Check]:
        section, whole = member.segments()[self.case]
        return member.bending([(section, _OneSegment(whole.actions, whole.ndim, whole.sign, self.segment))])


class Screen:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        chunk, least = (_STAGED_CHUNK, 32) if catalogue.problem.stages else (_CHUNK, 256)
        self._size = max(chunk // len(catalogue.problem.loading.spans), least)
        self._sieves: dict[Stage, float] = {}  # each with the share that it last rejected

    def passing(self, numbers: np.ndarray, below: float) -> tuple[np.ndarray, np.ndarray]:
        """Those whose plates cost less than `below` and pass, in the order given, with those costs."""
        kept, waiting, done = [numbers[:0]], numbers[:0], 0
        while done < len(numbers):
            chunk = numbers[done : done + (_SIEVED if self._sieves else self._size)]
            done += len(chunk)
            waiting = np.append(waiting, self._sieve(chunk, below))
            while len(waiting) >= (self._size if done < len(numbers) else 1):
                kept.append(self._check(waiting[: self._size]))
                waiting = waiting[self._size :]
        found = np.concatenate(kept)
        return found, self._catalogue.plate_cost(found, self._member(found).section.area)

    def _member(self, numbers: np.ndarray) -> Member:
        member = self._catalogue.member(numbers)
        return member if member.problem.stages else _Screened(member.problem, member.section)

    def _sieve(self, numbers: np.ndarray, below: float) -> np.ndarray:
        member, vibrates = self._member(numbers), self._catalogue.problem.loading.pulsations
        passes = self._catalogue.plate_cost(numbers, member.section.area) < below
        for stage in sorted(self._sieves, key=self._sieves.__getitem__, reverse=True):
            if not passes.any():
                break
            if not passes.all():
                numbers, member = numbers[passes], member.take(passes)
            size = len(numbers) if isinstance(stage, _Bending) and not vibrates else self._size
            size = _CHUNK if stage in member.sieves[:1] else size  # the first looks at only a place or two
            parts = (member.take(slice(first, first + size)) for first in range(0, len(numbers), size))
            passes = np.concatenate([_passes(stage, part) for part in parts])
            self._note(stage, passes)
        return numbers[passes]

    def _check(self, numbers: np.ndarray) -> np.ndarray:
        member = self._member(numbers)
        for stage in (member.section_stages[0], *member.sieves, *member.section_stages[1:]):
            if stage is Member.bending:
                sieve, passes = _bending(member)
            else:
                sieve, passes = stage, _passes(stage, member)
            if not passes.all():
                self._note(sieve, passes)
                numbers, member = numbers[passes], member.take(passes)
            if not len(numbers):
                break
        return numbers

    def _note(self, stage: Stage, passes: np.ndarray) -> None:
        self._sieves[stage] = 1 - float(passes.mean())
        if self._sieves[stage] < _LEAST_REJECTED:
            del self._sieves[stage]
        elif len(self._sieves) > _MOST_SIEVES:
            del self._sieves[min(self._sieves, key=self._sieves.__getitem__)]


def _passes(stage: Stage, member: Member) -> np.ndarray:
    return np.broadcast_to(within_limit(worst(stage(member), 1)), member.self_weight.shape)


def _bending(member: Member) -> tuple[Stage, np.ndarray]:
    """The segment that rejects the most sections, and which pass in every segment."""
    shape = len(member.problem.loading.braces) - 1, len(member.self_weight)
    passes = np.array(
        [np.broadcast_to(within_limit(worst(member.bending([case]), 2)), shape) for case in member.segments()]
    )
    case, segment = np.unravel_index(passes.sum(axis=-1).argmin(), passes.shape[:2])
    return _Bending(int(case), int(segment)), np.asarray(passes.all(axis=(0, 1)))

"""What the published bridges share: their tolerances, and a section under the moments that a source prints."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design.problem import Problem
from pgstudy.design.staged import StagedMember
from pgstudy.mechanics.bent import Bent, Unbraced
from pgstudy.mechanics.bridge import Bridge, Deck
from pgstudy.mechanics.composite import Composite
from pgstudy.mechanics.loads import Load, Loading
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.staged import LimitState
from pgstudy.rules.aashto import LRFD
from pgstudy.rules.aashto.flange import Flanges
from pgstudy.validation.rows import Row, compare

FOOT = 12.0
STEEL = Material(50.0)
OF_SECTION, OF_FORCE = 0.005, 0.01
"""The tolerances, as shares of the printed value. Its last digit gives no further room."""


def compared(
    source: str, prefix: str, unit: str, values: Mapping[str, tuple[float, Real]], share: float = OF_SECTION
) -> Iterator[Row]:
    """`values` gives each item's (printed, computed)."""
    for item, (printed, computed) in values.items():
        name, tolerance = f"{prefix} {item}".strip(), share * abs(printed)
        yield compare(source, name, str(printed), float(computed), unit, tolerance=tolerance)


def member(
    feet: Sequence[float],
    section: Section,
    bridge: Bridge,
    deck: Deck,
    loads: tuple[Load, ...] = (),
    steps: tuple[Step, ...] = (),
) -> StagedMember:
    """On spans of so many `feet`."""
    *piers, length = (FOOT * np.cumsum(feet)).tolist()
    problem = Problem(STEEL, Loading(length, loads, piers=tuple(piers)), LRFD, deck=deck, bridge=bridge)
    return StagedMember(problem, section, steps=steps)


@dataclass(frozen=True)
class _Given(Bent):
    """One section, whose moments are given and not analysed."""

    by_stage: Sequence[Real]
    between_braces: Real
    at_quarters: Sequence[Real]

    @cached_property
    def moments(self) -> list[Real]:
        return list(self.by_stage)

    @cached_property
    def length(self) -> Real:
        return self.between_braces

    @cached_property
    def largest_compression(self) -> Real:
        return self.compression.value

    @cached_property
    def gradient_moments(self) -> list[Real]:
        return [self.moment, *(self.at_quarters or [self.moment] * 3)]

    @property
    def reverses(self) -> Real:
        return False


def flanges(
    girder: StagedMember,
    composite: Composite,
    state: LimitState,
    sign: int,
    moments: Sequence[Real] = (1.0, 0.0, 0.0),
    length: Real = 1.0,
    quarters: Sequence[Real] = (),
) -> Flanges:
    """Of a section in the outer `girder`, under factored `moments` by stage, as the rules meet it in a check.

    Those are the greatest in an unbraced `length`, and `quarters` are the moments at its quarter points.
    """
    actions, unbraced = girder.under(state)[-1], Unbraced(True, True)
    return Flanges(STEEL, _Given(composite, actions, girder.spots, sign, unbraced, moments, length, quarters))

"""Members that take their forces from another girder, so that the rules can be applied with no new analysis."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design.member import Member, worst
from pgstudy.mechanics.actions import Actions, Combination, Forces
from pgstudy.mechanics.pieces import Pieces
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.stretches import Segments
from pgstudy.rules.base import Check


@dataclass(frozen=True)
class Remembering(Actions):
    """Every frame asks for the forces at the same few sets of places."""

    @cached_property
    def _known(self) -> dict[tuple[Any, ...], Any]:
        return {}

    def _recall(self, method: Callable[..., Any], *arguments: Any) -> Any:
        key = (method, *(x.tobytes() if isinstance(x, np.ndarray) else x for x in arguments))
        if key not in self._known:
            if len(self._known) > 400:
                self._known.clear()
            self._known[key] = method(self, *arguments)
        return self._known[key]

    def at(self, x: Real, side: Real = 1) -> Forces:
        return self._recall(Actions.at, x, side) if np.shape(x)[1:] == (1,) else super().at(x, side)

    def peak(self, effect: Callable[[Forces], Real], limits: np.ndarray, ndim: int) -> tuple[Real, Real]:
        return self._recall(Actions.peak, effect, limits, ndim)

    def bearing_force(self, position: float) -> Real:
        return self._recall(Actions.bearing_force, position)


@dataclass(frozen=True)
class Borrowing(Member):
    lent: Callable[[Combination, bool], Actions] = field(kw_only=True)

    def actions(self, combination: Combination, cycling: bool = False) -> Actions:
        return self.lent(combination, cycling)


class Alike(Pieces):
    def section(self, piece: Real) -> Section:
        return self.sections


@dataclass(frozen=True)
class Cells(Borrowing):
    """Each cell is a piece, and each pair of flanges a girder."""

    cuts: np.ndarray = field(kw_only=True)

    @cached_property
    def pieces(self) -> Pieces:
        return Alike(self.cuts, self.section)

    def by_cell(self, checks: Iterable[Check]) -> np.ndarray:
        return by_piece(self, checks)


def by_piece(cells: Member, checks: Iterable[Check]) -> np.ndarray:
    """The worst utilisation in each piece (rows) of each girder."""
    table = np.zeros((len(cells.pieces), np.size(cells.self_weight)))
    alike: dict[int, list[Check]] = {}
    for check in checks:
        alike.setdefault(id(check.piece), []).append(check)
    for group in alike.values():
        piece = group[0].piece
        order, rows = np.argsort(piece, kind="stable"), np.broadcast_to(worst(group, 2), (len(piece), table.shape[1]))
        found, firsts = np.unique(piece[order], return_index=True)
        table[found] = np.maximum(table[found], np.maximum.reduceat(rows[order], firsts))
    return table


@dataclass(frozen=True)
class Probe(Segments):
    """A unit moment: on the cross section or, where the flange `is_free`, against lateral buckling."""

    is_free: bool = False
    is_whole: bool = False

    @property
    def length(self) -> Real:
        return super().length if self.is_free else 0.0

    @property
    def has_gradient(self) -> Real:
        return super().has_gradient & self.is_whole

    @property
    def local(self) -> tuple[Real, Real]:
        return float(not self.is_free), None

    @property
    def lateral(self) -> tuple[Real, Real]:
        return 1.0, None

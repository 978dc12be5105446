"""`frozen.Frozen` for a girder that is built in stages: the pilot lends its forces at each stage, in each position."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pgstudy.design.member import Member, worst
from pgstudy.design.staged import StagedMember
from pgstudy.design.staging import Position
from pgstudy.mechanics.actions import along, highest
from pgstudy.mechanics.bent import Bent, Spots, Unbraced
from pgstudy.mechanics.pieces import Pieces
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.stepped import SteppedSegments
from pgstudy.rules.base import Check
from pgstudy.search.steps.frames import Frame, Frames
from pgstudy.search.steps.frozen import Frozen
from pgstudy.search.steps.grid import StepGrid
from pgstudy.search.steps.lending import Alike
from pgstudy.search.steps.table import Lateral


@dataclass(frozen=True)
class _Borrowing(StagedMember):
    lent: dict[str, Position] = field(kw_only=True)

    @cached_property
    def positions(self) -> dict[str, Position]:
        return self.lent


@dataclass(frozen=True)
class _Cells(_Borrowing):
    """Each cell is a piece, and each pair of flanges a girder."""

    stations: Spots = field(kw_only=True)

    @cached_property
    def pieces(self) -> Pieces:
        return Alike(self.stations.pieces.cuts, self.section)

    @cached_property
    def spots(self) -> Spots:
        return self.stations


def _by_flange(cells: StagedMember) -> list[list[Bent]]:
    """For each flange, in strength and while wet."""
    groups: dict[tuple[str, int], list[Bent]] = {}
    for bent in cells.bents(cells.supported):
        groups.setdefault((bent.actions.state.kind, bent.sign), []).append(bent)
    return list(groups.values())


class StagedFrozen(Frozen):
    pilot: StagedMember

    def lent_to(self, member: Member) -> Member:
        return _Borrowing(member.problem, member.section, steps=member.steps, lent=self.pilot.positions)

    @cached_property
    def _spots(self) -> Spots:
        """Up to the end of the last cell's segment."""
        spots = Spots.along(self.pilot.problem.loading, Alike(self.grid.cuts, self.pilot.section), 1)
        return spots.only(spots.segment <= self.segment[-1])

    def cells(self, frame: Frame, section: Section) -> _Cells:
        return _Cells(self.frames.problem(frame), section, lent=self.pilot.positions, stations=self._spots)

    def _flexure(self, cells: Member) -> tuple[np.ndarray, list[Lateral]]:
        assert isinstance(cells, _Cells)
        groups, deck = _by_flange(cells), cells.problem.deck
        checks = [*cells.connection_fatigue(), *cells.serviceability()]
        checks += [check for bents in groups for bent in bents for check in cells.local_checks(bent)]
        checks += cells.studs() if deck and (deck.studs.pitch or deck.studs.per_row) else []
        return self._by_cell(cells, checks), [self._lateral(cells, bents) for bents in groups if bents[0].unbraced]

    def _lateral(self, cells: _Cells, bents: list[Bent]) -> Lateral:
        def per_stress(unbraced: Unbraced | None) -> np.ndarray:
            utilization = worst((one for bent in bents for one in cells.lateral_checks(bent.by_segment(unbraced))), 2)
            return utilization.clip(max=1e3)[self._spots.segment[firsts]] / np.maximum(largest[firsts], 1e-9)

        firsts = np.flatnonzero(np.diff(self._spots.piece, prepend=-1))
        largest = highest(bent.largest_compression for bent in bents)
        stress = np.maximum.reduceat(highest([0.0, *(bent.compression.value for bent in bents)]), firsts)
        whole, stepped = per_stress(None), per_stress(Unbraced(True, False))
        return Lateral(*(rows[: len(self.grid)] for rows in (stress, whole, stepped)))

    @cached_property
    def cores(self) -> list[tuple[np.ndarray, np.ndarray]]:
        pieces, found = Alike(self.grid.cuts, self.pilot.section), []
        for bents in (bents for bents in _by_flange(self.pilot) if bents[0].unbraced):
            cores = [SteppedSegments(bent.actions, 0, bent.sign, pieces=pieces).core for bent in bents]
            first, last = np.array(cores)[..., : len(self.grid)].swapaxes(0, 1)
            found.append((first.min(axis=0), last.max(axis=0)))
        return found

    def _splices(self, cells: Member, welded: tuple[bool, bool]) -> list[Check]:
        assert isinstance(cells, _Cells)
        x = along(self.grid.x, 1)
        return [one for side in cells.problem.loading.sides for one in cells.details(x, side, 0, ["splice"], welded)]


def freeze(pilot: Member, frames: Frames, grid: StepGrid) -> Frozen:
    return (StagedFrozen if pilot.problem.stages else Frozen)(pilot, frames, grid)

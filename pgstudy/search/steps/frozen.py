"""One girder's forces, lent to other girders: what each pair of flanges would then make of each cell."""

from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from pgstudy.design.member import Member, worst
from pgstudy.mechanics.actions import along, highest
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.stepped import SteppedSegments
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules.base import Check, within_limit
from pgstudy.search.steps.frames import Frame, Frames, Part
from pgstudy.search.steps.grid import StepGrid
from pgstudy.search.steps.lending import Alike, Borrowing, Cells, Probe, Remembering, by_piece
from pgstudy.search.steps.sagging import Sagging
from pgstudy.search.steps.table import Lateral, Table

_KEPT_VALUES = 600_000
_FAR = 1e3


class _Flange(NamedTuple):
    """The compression of one flange, over all combinations.

    `wholes` pairs each combination's probe with its share of each segment's greatest moment.
    """

    moment: np.ndarray
    core: tuple[np.ndarray, np.ndarray]
    local: Probe
    stepped: Probe
    wholes: list[tuple[Probe, np.ndarray]]


class Frozen:
    """The forces and deflections of the `pilot`, over a grid's cells."""

    def __init__(self, pilot: Member, frames: Frames, grid: StepGrid) -> None:
        self.pilot, self.frames, self.grid = pilot, frames, grid
        self._lent = cache(lambda *case: Remembering.like(pilot.actions(*case)))
        self.segment = pilot.problem.loading.bracing.segment_at(grid.middles)
        kept = max(_KEPT_VALUES // (len(grid) * int(np.prod(frames.shape))), 2 * len(set(grid.groups)))
        self._of_part = lru_cache(maxsize=kept)(self._tabulated)

    def lent_to(self, member: Member) -> Member:
        return Borrowing(member.problem, member.section, steps=member.steps, lent=self._lent)

    def table(self, frame: Frame, room: float | None = None) -> Table:
        """With `room`, every cell must also suit a stiffener, and a panel of that many depths or the least length."""
        parts = list(dict.fromkeys(frame.parts))
        tables = [self._of_part(frame._replace(parts=()), part, room) for part in parts]
        return Table.joined(tables, np.array([parts.index(part) for part in frame.parts])[self.grid.field_piece])

    def cells(self, frame: Frame, section: Section) -> Member:
        """With each cell as a piece, and each pair of flanges as a girder."""
        return Cells(self.frames.problem(frame), section, lent=self._lent, cuts=self.grid.cuts)

    def _by_cell(self, cells: Member, checks: list[Check]) -> np.ndarray:
        return by_piece(cells, checks)[: len(self.grid)]

    def _flexure(self, cells: Member) -> tuple[np.ndarray, list[Lateral]]:
        """The utilisation of each cell's cross section, and what it would be between braces."""
        section, utilization, laterals = cells.section, np.zeros(1), []
        for flange in self._flanges:
            compressed = section if flange.local.sign > 0 else section.flipped()

            def per_moment(probe: Probe, compressed: Section = compressed) -> np.ndarray:
                values = worst(cells.bending([(compressed, probe)]), 2)
                return np.broadcast_to(values, (len(probe.limits) - 1, len(section.area)))[self.segment].clip(0, 1)

            utilization = np.maximum(utilization, flange.moment * per_moment(flange.local))
            if np.any(flange.stepped.length):
                modulus, stepped = compressed.top_modulus, per_moment(flange.stepped)
                whole = highest(share * per_moment(probe) for probe, share in flange.wholes)
                laterals.append(Lateral(flange.moment / modulus, whole * modulus, stepped * modulus))
        return utilization, laterals

    def _tabulated(self, frame: Frame, part: Part, room: float | None) -> Table:
        grid, catalogue, section = self.grid, self.frames.catalogue, self.frames.section(frame, part)
        cells = self.cells(frame, section)
        if room is not None:
            table = self._of_part(frame, part, None)
            return table._replace(utilization=np.maximum(table.utilization, self._of_panels(cells, room)))
        checks = [*cells.peak_detail_fatigue(), *cells.peak_stress(), *cells.sidesway(), *cells.in_service()]
        checks += [*cells.web_bearing(), *(cells.welds() if cells.problem.welds_can_govern else ())]
        utilization, laterals = self._flexure(cells)
        utilization = np.maximum(utilization, self._by_cell(cells, checks))
        rows, price = np.ones((len(grid), 1)), catalogue.steel_prices[frame.grade]
        return Table(
            grid.copies * price * np.diff(grid.x)[:, None] * cells.self_weight,
            rows * worst(cells.proportions(), 1),
            utilization.clip(max=_FAR),
            rows / cells.inertia(section),
            rows / section.web_area,
            rows * section.overall_depth,
            self._butt_welds(cells),
            np.array(laterals).reshape(-1, 3, *utilization.shape).clip(max=_FAR),
        )

    @cached_property
    def _flanges(self) -> list[_Flange]:
        pilot, count, found = self.pilot, len(self.grid), []
        cases = [self._lent(combination, False) for combination in pilot.problem.combinations]
        for sign in (1, -1)[: 1 + pilot.problem.loading.can_hog]:
            cut = [SteppedSegments(case, 0, sign, pieces=Alike(self.grid.cuts, pilot.section)) for case in cases]
            peaks = np.array([one.moment[:count, None] for one in cut])
            shares = peaks / np.maximum(peaks.max(axis=0), 1e-300)
            wholes = [(Probe(case, 1, sign, True, True), share) for case, share in zip(cases, shares, strict=True)]
            first, last = np.array([one.core for one in cut])[..., :count].swapaxes(0, 1)
            moment = highest(one.local[0][:count, None] for one in cut)
            core = first.min(axis=0), last.max(axis=0)
            found.append(_Flange(moment, core, Probe(cases[0], 1, sign), Probe(cases[0], 1, sign, True), wholes))
        return found

    @cached_property
    def cores(self) -> list[tuple[np.ndarray, np.ndarray]]:
        """For each of a table's `lateral` rows, the part of each cell's segment in which a step counts."""
        return [flange.core for flange in self._flanges if np.any(flange.stepped.length)]

    def _butt_welds(self, cells: Member) -> np.ndarray:
        """For each flange that is chosen on its own, at the start of each cell and at its end."""
        if cells.fatigue is None:
            return np.zeros((0, 2, len(self.grid), np.size(cells.self_weight)))
        lines = [(True, False), (False, True)] if len(self.frames.lines) > 1 else [(True, True)]
        nothing = np.zeros((len(self.grid.x), np.size(cells.self_weight)))
        values = np.array([nothing + worst(self._splices(cells, welded), 2) for welded in lines])
        return np.stack([values[:, :-1], values[:, 1:]], axis=1)

    def _splices(self, cells: Member, welded: tuple[bool, bool]) -> list[Check]:
        """At each node."""
        assert cells.fatigue is not None
        x, sides = along(self.grid.x, 1), cells.problem.loading.sides
        return cells.label(
            cells.fatigue.butt_weld(cells.section, cells.cycling.at(x, side), x, welded) for side in sides
        )

    def _of_panels(self, cells: Member, room: float) -> np.ndarray:
        """Only where some pair passes, since elsewhere it is for the stiffeners to stand otherwise."""
        stock, bearings, middles = cells.problem.stock, cells.problem.loading.bearings, self.grid.middles
        length = max(stock.min_spacing, stock.stiffener_grid, room * cells.section.depth)
        bay = np.searchsorted(bearings, middles)
        start = np.maximum(np.minimum(middles - length / 2, bearings[bay] - length), bearings[bay - 1])
        ends = along(start, 1), along(np.minimum(start + length, bearings[bay]), 1)
        panels = worst(cells.panel_checks([Panels(case, *ends, cells.section.depth) for case in cells.shearing]), 2)
        details = self._by_cell(cells, cells.peak_detail_fatigue(at_stiffener=True))
        return highest(np.where(within_limit(u).any(axis=1, keepdims=True), u, 0.0) for u in (panels, details)).clip(
            max=_FAR
        )

    @cached_property
    def sagging(self) -> Sagging:
        return Sagging.of(self.pilot, self.grid)

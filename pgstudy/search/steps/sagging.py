"""How a girder's deflections would change with the stiffness of each cell."""

from typing import NamedTuple

import numpy as np

from pgstudy.design.member import Member
from pgstudy.mechanics.loads import Axles, Point
from pgstudy.mechanics.standing import Spread, Standing
from pgstudy.search.steps.grid import StepGrid


class Sagging(NamedTuple):
    """A row for each deflection that is limited: its span, and each cell's weight on 1/I and on 1/A_w."""

    span: np.ndarray
    bending: np.ndarray
    shear: np.ndarray

    @classmethod
    def of(cls, pilot: Member, grid: StepGrid) -> "Sagging":
        """Each cell's share of the pilot's deflections, from the shape of a load on the span.

        The level is the pilot's own, so it is exact for the pilot, whatever the loads.
        """
        loading, beam = pilot.problem.loading, pilot.beam
        x = np.array([grid.middles, grid.length - grid.middles][: grid.copies])
        place, lengths, section = beam.place(x), np.diff(grid.x), pilot.pieces.section(pilot.pieces.at(x))
        inertia = pilot.inertia(section)
        concentrated = bool(pilot.problem.bridge) or any(isinstance(load, Axles | Point) for load in loading.loads)
        rows = []
        for index, check in enumerate(pilot.deflection()):
            if (span := index % beam.spans) > grid.span[-1] or not check.demand > 0:
                continue
            unit = Standing(beam, points=((1.0, float(check.position)),)).effect(place)[0]
            loaded = (np.arange(beam.spans) == span) | (check.name == "total_deflection")
            moments = [Standing(beam, spread=Spread(beam.ends, loaded * 1.0)).effect(place)[0], *[unit] * concentrated]
            works = [(unit * moment).clip(min=0) * lengths for moment in moments]
            bending = sum(work / max((work / inertia).sum(), 1e-300) for work in works) / len(works)
            shear = np.broadcast_to((place.span == span) * lengths, x.shape)
            parts = np.array([check.terms["length"][part] for part in ("δ_M", "δ_V")], float)
            of_bending, of_shear = check.utilization * parts / parts.sum()
            shear = of_shear * shear / (shear / section.web_area).sum()
            rows.append((span, (of_bending * bending).sum(axis=0), shear.sum(axis=0)))
        of_cells = np.reshape([row[1:] for row in rows], (len(rows), 2, len(grid)))
        return cls(np.array([row[0] for row in rows], int), of_cells[:, 0], of_cells[:, 1])

"""Girders of given proportions, and the ladder of depths on which they are sized."""

from dataclasses import dataclass, replace

import numpy as np

from pgstudy.arrays import Real, take
from pgstudy.design.member import Member
from pgstudy.design.problem import Problem
from pgstudy.mechanics.section import Plate, Section

DEPTH_STEP = 1.0005
"""Depths are tried on a ladder with this ratio between its rungs, from 1/2000 of the longest span up to that span."""

_LEAST_DEPTH = 1 / 2000
TOP_RUNG = int(np.log(1 / _LEAST_DEPTH) / np.log(DEPTH_STEP))
USUAL_RUNG = int(np.log(1 / 15 / _LEAST_DEPTH) / np.log(DEPTH_STEP))


@dataclass(frozen=True)
class Shapes:
    """A one-dimensional set of girders without their size. The problem's steel may vary among them too.

    `area_ratio` is for the top flange, and `flange_ratio` is its area over the bottom one's. Both are equally slender.
    """

    problem: Problem
    alpha: np.ndarray
    beta: np.ndarray
    area_ratio: np.ndarray
    flange_slenderness: np.ndarray
    flange_ratio: Real = 1.0

    def take(self, index: Real) -> "Shapes":
        problem = replace(self.problem, material=self.problem.material.take(index))
        return Shapes(problem, *(take(value, index) for value in list(vars(self).values())[1:]))

    def member(self, depth: Real) -> Member:
        thickness = depth / self.beta
        flange_thickness = np.sqrt(depth * thickness / (2 * self.area_ratio * self.flange_slenderness))
        top = bottom = Plate(2 * self.flange_slenderness * flange_thickness, flange_thickness)
        if np.any(self.flange_ratio != 1):
            scale = np.sqrt(self.flange_ratio)
            bottom = Plate(top.width / scale, top.thickness / scale)
        return Member(self.problem, Section(depth, thickness, top, bottom).graded(self.problem.material))

    def on_rung(self, rung: np.ndarray) -> Member:
        return self.member(max(self.problem.loading.spans) * _LEAST_DEPTH * np.exp(np.log(DEPTH_STEP) * rung))

"""Girders per second under Eurocode 3: pgstudy's vectorised checks against a loop over metku.

Both sides start from plate sizes and end with each girder's worst utilisation in bending and in shear: its class and
effective section, lateral buckling of every unbraced segment, and every web panel with its flanges' share. A test
holds that the two agree outside metku's faults.
"""

import math
from itertools import pairwise

import numpy as np
from metku.eurocodes.en1993.en1993_1_1 import buckling_reduction_factor
from metku.sections.steel.wi import WISection
from metku.structures.steel.steel_member import SteelMember

from pgstudy.design.member import worst
from pgstudy.mechanics.actions import Actions, along
from pgstudy.mechanics.loads import Loading, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.mechanics.stretches import Panels, Segments
from pgstudy.rules.en1993 import Eurocode, Settings, steel
from pgstudy.rules.en1993.web import Web
from pgstudy.units import INCH, KIP, KSI

SPAN, UNBRACED, LOAD = 30_000.0, 6000.0, 50.0
"""In millimetres and newtons."""
STIFFENERS = (0.0, 1200.0, 3000.0, 6000.0, 10_000.0, 15_000.0, 20_000.0, 24_000.0, 27_000.0, 28_800.0, 30_000.0)
RULES = Eurocode(Settings(load_height="shear centre"))
"""Which is where metku takes a load on unequal flanges, whatever it is told."""
CHUNK = 8192
"""Girders in one call, as in the optimiser's screening."""


def random_girders(count: int, seed: int) -> np.ndarray:
    """Rows of f_y, h_w, t_w, b_fc, t_fc, b_ft, t_ft, in MPa and mm: of every class, half with equal flanges."""
    rng = np.random.default_rng(seed)
    depth = rng.uniform(600, 2500, count)
    thickness = depth / np.exp(rng.uniform(np.log(40), np.log(250), count))
    top = depth * rng.uniform(0.15, 0.45, count), 1 / rng.uniform(8, 32, count)
    unequal = rng.random(count) < 0.5
    bottom = (np.where(unequal, size * rng.uniform(0.8, 1.4, count), size) for size in (top[0], top[0] * top[1]))
    return np.column_stack([rng.choice([235, 275, 355], count), depth, thickness, top[0], top[0] * top[1], *bottom])


def section_of(girders: np.ndarray) -> tuple[Section, Material]:
    depth, thickness, *flanges = np.ascontiguousarray(girders.T[1:]) / INCH
    material = Material(girders[:, 0] / KSI, steel.ELASTIC_MODULUS)
    return Section(depth, thickness, Plate(*flanges[:2]), Plate(*flanges[2:])), material


def looped(girders: np.ndarray) -> np.ndarray:
    """By metku. The forces and C_1 are the same for all girders, so they are found once, as each M_c,Rd is."""

    def moment(x: float) -> float:
        return LOAD * x * (SPAN - x) / 2

    def peak(start: float, end: float) -> float:
        return moment(min(max(SPAN / 2, start), end))

    segments = []
    for start in np.arange(0, SPAN, UNBRACED).tolist():
        most = peak(start, start + UNBRACED)
        squares = (weight * moment(start + k * UNBRACED / 4) ** 2 for k, weight in ((1, 4), (2, 7), (3, 4)))
        segments.append((most, 4 * most / math.sqrt(most**2 + sum(squares))))
    panels = [
        (
            LOAD * max(abs(SPAN / 2 - start), abs(SPAN / 2 - end)),
            peak(start, end),
            end - start,
            "non-rigid" if start == 0 or end == SPAN else "rigid",
        )
        for start, end in pairwise(STIFFENERS)
    ]
    results = []
    for fy, h, tw, bfc, tfc, bft, tft in girders.tolist():
        section = WISection(h + tfc + tft, tw, [bfc, bft], [tfc, tft], fy, weld_throat=0)
        section.Med = [moment(SPAN / 2), 0.0]
        strength, flanges, plastic = section.MRd, section.MfRd, section.VRd
        member = SteelMember(section, UNBRACED, symmetry="dual" if (bfc, tfc) == (bft, tft) else "mono")
        bending = shear = 0.0
        for most, gradient in segments:
            slenderness = member.LT_slenderness(member.mcrit([gradient, 0.0, 1.0]), MRd=strength)
            bending = max(bending, most / strength / buckling_reduction_factor(slenderness, section.imp_factor_LT_gen))
        for force, most, length, end_post in panels:
            section.Med = [min(most, (1 - 1e-12) * flanges), 0.0]  # it refuses M_f,Rd and more
            shear = max(shear, force / min(section.shear_buckling_resistance(length, end_post), plastic))
        results.append((bending, shear))
    return np.array(results)


def vectorised(girders: np.ndarray) -> np.ndarray:
    """By pgstudy's rule set."""
    loading = Loading(SPAN / INCH, (Uniform(LOAD * INCH / (1000 * KIP), case="dead"),), UNBRACED / INCH)
    actions, x = Actions(loading, self_weight=np.zeros(1)), along(STIFFENERS, 1) / INCH
    segments, results = Segments(actions, ndim=1), []
    for first in range(0, len(girders), CHUNK):
        section, material = section_of(girders[first : first + CHUNK])
        shear = Web(section, material, Panels(actions, x[:-1], x[1:], section.depth), RULES.settings).shear()
        results.append(np.column_stack([worst(RULES.bending(section, material, segments), 1), worst(shear, 1)]))
    return np.concatenate(results)


def measure() -> list[tuple[str, str, str]]:
    from rates import side_by_side  # only here, since the tests load this file on its own

    girders = random_girders(16 * CHUNK, seed=1)
    return side_by_side("Eurocode bending and shear", "metku", vectorised, looped, girders, 300)


if __name__ == "__main__":
    for row in measure():
        print("{:<42}{:>22}   {}".format(*row))

"""Girders per second under AISC 360: pgstudy's vectorised checks against a loop over pyaisc360.

Both sides start from plate sizes and end with each girder's worst utilisation in flexure and in shear, over every
unbraced segment and web panel. The tests compare the strengths from the same pyaisc360 calls, one by one.
"""

import math
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
from pyaisc360 import chapter_b, chapter_f, chapter_g
from pyaisc360.core.enums import FlexuralSlenderness
from pyaisc360.core.result import StrengthResult
from pyaisc360.materials import Steel
from pyaisc360.sections.base import derive_rts
from pyaisc360.utils import lateral_torsional_modification_factor

from pgstudy.design.member import worst
from pgstudy.mechanics.actions import Actions, along
from pgstudy.mechanics.loads import Loading, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.mechanics.stretches import Panels, Segments
from pgstudy.rules import RULE_SETS

SPAN, UNBRACED, LOAD = 1200.0, 240.0, 0.3
STIFFENERS = (0.0, 48.0, 120.0, 240.0, 400.0, 600.0, 800.0, 960.0, 1080.0, 1152.0, 1200.0)
CHUNK = 8192
"""Girders in one call, as in the optimiser's screening."""


def random_girders(count: int, seed: int) -> np.ndarray:
    """Rows of F_y, h, t_w, b_fc, t_fc, b_ft, t_ft: compact to slender webs and flanges, half with equal flanges."""
    rng = np.random.default_rng(seed)
    depth = rng.uniform(24, 100, count)
    thickness = depth / np.exp(rng.uniform(np.log(40), np.log(280), count))
    top = depth * rng.uniform(0.13, 0.45, count), 1 / rng.uniform(8, 50, count)
    unequal = rng.random(count) < 0.5
    bottom = (np.where(unequal, size * rng.uniform(0.6, 1.6, count), size) for size in (top[0], top[0] * top[1]))
    return np.column_stack([rng.choice([36.0, 50.0, 70.0], count), depth, thickness, top[0], top[0] * top[1], *bottom])


def section_of(girders: np.ndarray) -> tuple[Section, Material]:
    """Of one row, or of many."""
    yield_stress, depth, thickness, *flanges = np.ascontiguousarray(girders.T)
    return Section(depth, thickness, Plate(*flanges[:2]), Plate(*flanges[2:])), Material(yield_stress)


class Reference:
    """One girder in pyaisc360, which leaves section constants and the choice among F2 to F5 to its caller."""

    def __init__(self, fy: float, h: float, tw: float, bfc: float, tfc: float, bft: float, tft: float) -> None:
        self.steel = steel = Steel("plate", fy, 1.3 * fy, "")
        d, top, bottom = h + tfc + tft, bfc * tfc, bft * tft
        area = top + h * tw + bottom
        # Each plate as its width, and the depths of its two faces below the top of the girder.
        plates = ((bfc, 0.0, tfc), (tw, tfc, tfc + h), (bft, tfc + h, d))
        elastic = sum(b * (z2**2 - z1**2) for b, z1, z2 in plates) / (2 * area)
        ix = sum(b * ((z2 - elastic) ** 3 - (z1 - elastic) ** 3) for b, z1, z2 in plates) / 3
        if top >= area / 2:
            plastic = area / (2 * bfc)
        else:
            plastic = d - area / (2 * bft) if bottom >= area / 2 else tfc + (area / 2 - top) / tw
        zx = (
            sum(b * ((z2 - plastic) * abs(z2 - plastic) - (z1 - plastic) * abs(z1 - plastic)) for b, z1, z2 in plates)
            / 2
        )
        iyc = tfc * bfc**3 / 12
        iy, ho = iyc + (h * tw**3 + tft * bft**3) / 12, d - (tfc + tft) / 2
        sxc, sxt, hc, hp = ix / elastic, ix / (d - elastic), 2 * (elastic - tfc), 2 * (plastic - tfc)
        torsion = (bfc * tfc**3 + h * tw**3 + bft * tft**3) / 3
        rts = derive_rts(iy, iy * ho**2 / 4, sxc)
        self.section = SimpleNamespace(Zx=zx, Sx=sxc, ry=math.sqrt(iy / area), rts=rts, J=torsion, ho=ho, d=d, tw=tw)
        self.geometry = {"Afc": top, "Aft": bottom, "h": h, "bfc": bfc, "bft": bft}

        equal = (bfc, tfc) == (bft, tft)
        if equal:
            sxt = sxc  # or rounding decides whether the tension flange is checked
            element, shape = chapter_b.FlexuralElement.I_WEB, {}
        else:
            element = chapter_b.FlexuralElement.SINGLY_SYMMETRIC_I_WEB
            shape = {"Mp_over_My": zx / min(sxc, sxt), "hc_over_hp": hc / hp if hp > 0 else math.inf}
        # Not by classify_flexural, which refuses λ_pw = λ_rw although Table B4.1b, case 16, allows it.
        lam_pw, lam_rw = chapter_b.flexural_limits(element, steel.E, fy, **shape)
        slender, lam = hc / tw > lam_rw, bfc / (2 * tfc)
        onset = 0.7 * fy if slender else chapter_f.FL_stress(fy, sxt, sxc)
        flange, lam_pf, lam_rf = chapter_b.classify_flexural(
            chapter_b.FlexuralElement.BUILT_UP_I_FLANGE, lam, steel.E, fy, h_over_tw=h / tw, FL=onset
        )
        self.inputs = {"flange_class": flange, "web_class": FlexuralSlenderness.SLENDER}
        self.inputs |= {"lam_pf": lam_pf, "lam_rf": lam_rf}
        if equal and hc / tw <= lam_pw:
            self.inputs |= {"web_class": FlexuralSlenderness.COMPACT, "lam": lam, "h_over_tw": h / tw}
            return
        self.inputs |= {
            "Sxc": sxc,
            "Sxt": sxt,
            "hc": hc,
            "bfc": bfc,
            "tfc": tfc,
            "tw": tw,
            "lam_f": lam,
            "lam_w": hc / tw,
        }
        if not slender:  # pyaisc360 reaches F4 only by a noncompact web, though F4 covers compact ones too
            self.inputs |= {"web_class": FlexuralSlenderness.NONCOMPACT, "Iyc_over_Iy": iyc / iy, "ho": ho}
            self.inputs |= {"lam_pw": lam_pw, "lam_rw": lam_rw}

    def flexure(self, length: float, gradient: float) -> StrengthResult:
        member = chapter_f.FlexuralMember(self.section, self.steel, chapter_f.ShapeType.BUILT_UP_I, length, gradient)
        return chapter_f.flexural_strength(member, **self.inputs)

    def shear(self, length: float, is_end: bool) -> StrengthResult:
        h = self.geometry["h"]
        member = chapter_g.ShearMember(
            self.section, self.steel, h_over_tw=h / self.section.tw, rolled=False, a_over_h=length / h
        )
        return chapter_g.shear_strength(member, consider_tension_field=not is_end, tension_field_geometry=self.geometry)


def looped(girders: np.ndarray) -> np.ndarray:
    """By pyaisc360. The forces and C_b are the same for all girders, so they are found once."""

    def moment(x: float) -> float:
        return LOAD * x * (SPAN - x) / 2

    segments = []
    for start in np.arange(0, SPAN, UNBRACED).tolist():
        peak = moment(min(max(SPAN / 2, start), start + UNBRACED))
        quarters = (moment(start + share * UNBRACED) for share in (0.25, 0.5, 0.75))
        segments.append((peak, lateral_torsional_modification_factor(peak, *quarters)))
    panels = [
        (LOAD * max(abs(SPAN / 2 - start), abs(SPAN / 2 - end)), end - start, start == 0 or end == SPAN)
        for start, end in pairwise(STIFFENERS)
    ]
    results = []
    for row in girders.tolist():
        girder = Reference(*row)
        bending = max(girder.flexure(UNBRACED, gradient).utilization(peak) for peak, gradient in segments)
        results.append((bending, max(girder.shear(*panel).utilization(shear) for shear, *panel in panels)))
    return np.array(results)


def vectorised(girders: np.ndarray) -> np.ndarray:
    """By pgstudy's rule set, which also checks each panel's limit on h/t_w."""
    rules, x = RULE_SETS["aisc360-lrfd"], along(STIFFENERS, 1)
    actions = Actions(Loading(SPAN, (Uniform(LOAD, case="dead"),), unbraced_length=UNBRACED), self_weight=0.0)
    segments, results = Segments(actions, ndim=1), []
    for first in range(0, len(girders), CHUNK):
        section, material = section_of(girders[first : first + CHUNK])
        panel_checks = rules.panel(section, material, Panels(actions, x[:-1], x[1:], section.depth))
        shear = worst((check for check in panel_checks if check.name == "shear"), 1)
        results.append(np.column_stack([worst(rules.bending(section, material, segments), 1), shear]))
    return np.concatenate(results)


def measure() -> list[tuple[str, str, str]]:
    from rates import side_by_side  # only here, since the tests load this file on its own

    girders = random_girders(16 * CHUNK, seed=1)
    return side_by_side("AISC 360 flexure and shear", "pyaisc360", vectorised, looped, girders, 1000)


if __name__ == "__main__":
    for row in measure():
        print("{:<42}{:>22}   {}".format(*row))

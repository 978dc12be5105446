"""Fatigue of the web's edges and of the welded details by AISC 360-22 Appendix 3, unless a code has its own."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pgstudy.arrays import Real, take
from pgstudy.mechanics.actions import Forces
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.rules import wheels
from pgstudy.rules.base import Check, Clause
from pgstudy.rules.welds import Flow, Weld
from pgstudy.web import TOLERANCE, flatness_tolerance

CATEGORIES = {
    "A": (250e8, 24.0),
    "B": (120e8, 16.0),
    "B'": (61e8, 12.0),
    "C": (44e8, 10.0),
    "C'": (44e8, 12.0),
    "D": (22e8, 7.0),
    "E": (11e8, 4.5),
    "E'": (3.9e8, 2.6),
}
"""Table A-3.1's categories: the constant A in ksi³, which is 10⁹·C_f, and the threshold in ksi.

C' is not Appendix 3's category of that name. It is C with a higher threshold, for a study that chooses it.
"""

WELD_CATEGORY = "B"  # Table, item 3.1
STIFFENER_CATEGORY = "C"  # item 5.8
SPLICE_CATEGORY = "B"  # items 5.1 and 5.2
SPLICE_STEEL_LIMIT = 90.0  # ksi, from which item 5.2 gives B'; from memory
PEAK_STRESS_SHARE = 0.66
_APPENDIX = "AISC 360-22 Appendix 3"
_PEAK = Clause(
    "peak_stress",
    f"{_APPENDIX}.1, stress at the peak cyclic load",
    "stress",
    ("σ", "σ_max"),
    ("σ = {M}/{S} | at the extreme fibre of the plate that is nearest yield", f"σ_max = {PEAK_STRESS_SHARE}·{{F_y}}"),
)
_RESISTANCE = "ΔF = max({A^⅓}/{N}^⅓, {ΔF_th})"


Signs = tuple[Real, Real]
"""Whether the moment can sag, and whether it can hog."""


def resistance(category: str, cycles: Real) -> Real:
    """Eq. A-3-1: the stress range, ksi, that a detail bears for so many cycles. Its exponent 0.333 is taken as ⅓."""
    constant, threshold = CATEGORIES[category]
    return np.maximum(np.cbrt(constant / cycles), threshold)


@dataclass(frozen=True)
class Fatigue:
    """The fatigue settings.

    The papers give no fatigue strength for a breathing web, so category C is this project's assumption;
    `web_stress_range` (ksi) replaces it. The web starts min(a, b)/`imperfection` out of flat, or as far as the
    fabrication "tolerance" allows, in the `imperfection_shape` of `solve_panel`. Without the `solver`, the
    web's edges are not checked.
    """

    cycles: float = 2e6
    live_fraction: float = 1.0
    web_category: str = "C"
    web_stress_range: float | None = None
    imperfection: float | str = 200.0
    imperfection_shape: str = "first-mode"
    solver: bool = True
    checks_throats: ClassVar[bool] = False
    checks_attachments: ClassVar[bool] = False

    def out_of_flat(self, beta: Real) -> Real:
        """n in min(a, b)/n, for a web of this slenderness."""
        return flatness_tolerance(beta) if self.imperfection == TOLERANCE else self.imperfection

    def _terms(self, category: str) -> dict[str, dict[str, Real]]:
        constant, threshold = CATEGORIES[category]
        return {"stress": {"A^⅓": np.cbrt(constant), "ΔF_th": threshold}, "ratio": {"N": self.cycles}}

    def web(self, stress_range: Real, position: Real | None = None) -> Check:
        """The largest range of plate bending stress on a panel's edges, from the solver or its surface."""
        solved = "Weissberg Eq. 11 by large-deflection finite differences"
        if self.web_stress_range is not None:
            clause = Clause("web_fatigue", f"{solved}; the study's limit", "stress", ("Δσ_b", "ΔF"))
            return Check(clause, stress_range, self.web_stress_range, position)
        curve = (
            "the study's category C'" if self.web_category == "C'" else f"category {self.web_category} of {_APPENDIX}"
        )
        source = f"{solved}; {curve}, assumed"
        clause = Clause("web_fatigue", source, "stress", ("Δσ_b", "ΔF"), (_RESISTANCE,))
        capacity = resistance(self.web_category, self.cycles)
        return Check(clause, stress_range, capacity, position, self._terms(self.web_category))

    def detail(
        self, section: Section, forces: Forces, position: Real, at_stiffener: bool, signs: Signs | None = None
    ) -> Check:
        """The beam-theory stress range at whichever edge of the web sees tension: here, or under these `signs`.

        On a simple span the bottom edge always counts: where the range peaks it may hog, and sag a little way off.
        """
        category = STIFFENER_CATEGORY if at_stiffener else WELD_CATEGORY
        where = "tension end of a stiffener" if at_stiffener else "web-to-flange weld"
        sags, hogs = signs or moment_signs(forces)
        bottom = sags | ~hogs | (not forces.on_continuous_girder)
        lever = np.maximum(np.where(bottom, section.web_below, 0.0), np.where(hogs, section.web_above, 0.0))
        return self._detail(category, where, section, forces, lever, position)

    def butt_weld(self, section: Section, forces: Forces, position: Real, welded: tuple[Real, Real]) -> Check:
        """The same at the outer face of the top flange and of the bottom one, where each is `welded` and in tension."""
        sags, hogs = moment_signs(forces)
        lever = np.maximum(
            (welded[0] & hogs) * (section.web_above + section.top.thickness),
            (welded[1] & sags) * (section.web_below + section.bottom.thickness),
        )
        return self._detail(SPLICE_CATEGORY, "flange butt weld, ground and tapered", section, forces, lever, position)

    def peak(self, section: Section, material: Material, moment: Real, position: Real) -> list[Check]:
        """Under the cycle's greatest moment."""
        return [peak_stress(section, material, moment, position)]

    def wheel(self, section: Section, weld: Weld, leg: Real, force: Real, length: Real, per_crossing: float) -> Check:
        return wheels.wheel_fatigue(section, weld, leg, force, length, self.cycles, per_crossing)

    def attachment_factor(self, plate: Plate) -> Real:
        """What the `attachment` of such a stiffener multiplies the utilisation of its `detail` by."""
        return 1.0

    def attachment(self, section: Section, forces: Forces, position: Real, plate: Plate) -> list[Check]:
        """What a stiffener's `plate` adds to `detail`."""
        return []

    def along(self, section: Section, forces: Forces, position: Real, local: Real) -> list[Check]:
        """At places all along the girder, if the rules have any `Extras.in_service`. `local` is a wheel's stress."""
        return []

    def least_leg(self, flow: Flow, position: Real) -> Real:
        """Of fillets that pass `throats`."""
        return 0.0

    def throats(self, flow: Flow, position: Real, leg: Real) -> list[Check]:
        """Of the fillets between web and flange, under a range of shear."""
        return []

    def _detail(self, category: str, where: str, section: Section, forces: Forces, lever: Real, x: Real) -> Check:
        working = (f"Δσ = {{ΔM}}·{{y}}/{{I}} | {where}", _RESISTANCE)
        clause = Clause("detail_fatigue", f"{_APPENDIX}, category {category}, {where}", "stress", ("Δσ", "ΔF"), working)
        swing = moment_range(forces)
        terms = self._terms(category) | {
            "moment": {"ΔM": swing},
            "length": {"y": lever},
            "inertia": {"I": section.inertia},
        }
        return Check(clause, swing * lever / section.inertia, resistance(category, self.cycles), x, terms)


def peak_stress(section: Section, material: Material, moment: Real, position: Real) -> Check:
    """The bending stress under the cycle's greatest `moment`, dead load included, in the plate nearest yield."""
    modulus, stress = section.least_modulus, material.yield_stress
    if section.steels:
        web = section.inertia / np.maximum(section.web_above, section.web_below)
        values = np.array(np.broadcast_arrays(section.top_modulus, web, section.bottom_modulus, *section.steels))
        moduli, stresses = values[:3], values[3:]
        first = (moduli * stresses).argmin(axis=0)
        modulus, stress = (np.choose(first, one) for one in (moduli, stresses))
    terms = {"moment": {"M": moment}, "modulus": {"S": modulus}, "stress": {"F_y": stress}}
    return Check(_PEAK, moment / modulus, PEAK_STRESS_SHARE * stress, position, terms)


def moment_signs(forces: Forces) -> Signs:
    return np.greater(forces.moment_max, 0), np.less(forces.moment_min, 0)


def moment_range(forces: Forces) -> Real:
    return forces.moment_max - forces.moment_min


def least_shear(forces: Forces) -> Real:
    """At the cycle's other end from the largest shear, and negative where it has reversed."""
    return np.where(forces.shear_max >= -forces.shear_min, forces.shear_min, -forces.shear_max)


@dataclass(frozen=True)
class WebCycle:
    """Panels, with the greatest and the least stresses of their cycle.

    Each is turned so that `sigma_max` compresses its top edge and `tau_max` is positive; a negative `tau_min`
    is a shear that reverses. `psi` is the stress at the bottom edge over that at the top.
    """

    depth: Real
    length: Real
    thickness: Real
    sigma_max: Real
    tau_max: Real
    sigma_min: Real
    tau_min: Real
    psi: Real

    @classmethod
    def of(cls, section: Section, length: Real, forces: Forces, lesser: Real = False) -> "WebCycle":
        """The maximum is the moment of the larger size or, where `lesser`, the one at the cycle's other end."""
        sagging = (forces.moment_max >= -forces.moment_min) ^ lesser
        compressed = np.where(sagging, section.web_above, section.web_below)
        lever = compressed / section.inertia
        return cls(
            *np.broadcast_arrays(
                section.depth,
                length,
                section.thickness,
                np.abs(np.where(sagging, forces.moment_max, forces.moment_min)) * lever,
                forces.shear / section.web_area,
                np.where(sagging, forces.moment_min, -forces.moment_max) * lever,
                least_shear(forces) / section.web_area,
                1 - section.depth / compressed,
            )
        )

    def take(self, index: Real) -> "WebCycle":
        return WebCycle(*(take(value, index) for value in vars(self).values()))

"""Fatigue by EN 1993-1-9, with γ_Ff = 1. A welded detail takes its whole range, in compression too."""

from dataclasses import dataclass, field, replace
from typing import ClassVar

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.actions import Forces
from pgstudy.mechanics.loads import Loading
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.rules import wheels
from pgstudy.rules.base import Check, at_most, only_where
from pgstudy.rules.en1993 import formulas, lag
from pgstudy.rules.en1993.service import LOCAL_SHEAR, METRE
from pgstudy.rules.en1993.settings import REFERENCE_LORRY, Settings
from pgstudy.rules.fatigue import Fatigue, Signs, moment_range
from pgstudy.rules.welds import THROATS, Flow, Weld
from pgstudy.rules.working import Working
from pgstudy.units import INCH, KSI

_NAME = "detail_fatigue"
_STIFFENER, _BUTT_WELD, _WEB_SHEAR, _THROAT = 80, 112, 100, 80
_ATTACHMENTS = ((34 / INCH, 64 / INCH, 71), (64 / INCH, 84 / INCH, 63), (84 / INCH, np.inf, 56))
"""Table 8.4, for stiffeners between these thicknesses, with a weld of 8 mm on each side."""
_PLAIN_THICKNESS = 25 / INCH
_SUPPORT_ZONE = 0.15
_BESIDE = 1e-4


def _source(category: float, subject: str) -> str:
    return f"EN 1993-1-9, category {category:g}, {subject}"


def _shear_flow(flow: Flow) -> Real:
    """Its range, with the local shear that reverses as a wheel passes."""
    return flow.along + 2 * LOCAL_SHEAR * flow.wheel


@dataclass(frozen=True)
class EurocodeFatigue(Fatigue):
    code: Settings = field(kw_only=True)
    loading: Loading = field(kw_only=True)
    checks_throats: ClassVar[bool] = True
    checks_attachments: ClassVar[bool] = True

    def _damage_factor(self, x: Real, in_shear: bool, anywhere: bool) -> Working:
        """λ at these places or, if the detail may be `anywhere` in their spans, the greatest that it can meet.

        It jumps at a pier and at each end of a pier's zone, where the worse side counts.
        """
        if not self.loading.piers:
            return self._damage_factor_at(x, in_shear, anywhere)
        left, right = (self._damage_factor_at(x + way * _BESIDE, in_shear, anywhere) for way in (-1, 1))
        is_left = left["λ"] > right["λ"]
        values = {name: (np.where(is_left, left[name], one), kind) for name, (one, kind) in right.values.items()}
        return Working(right.lines, values)

    def _damage_factor_at(self, x: Real, in_shear: bool, anywhere: bool) -> Working:
        code, supports = self.code, np.array(self.loading.supports)
        assert code.lorries is not None
        traffic = (
            code.lorry_weight / REFERENCE_LORRY * (code.lorries / 5e5 * code.design_life / 100) ** 0.2 * code.lambda_4
        )
        spans, span = np.diff(supports) / METRE, np.searchsorted(supports[1:-1], x)
        first, most = formulas.damage_factors(spans[span] * (0.4 if in_shear else 1.0), False)
        if self.loading.piers:
            pier = np.clip(span + (x - supports[span] > supports[span + 1] - x), 1, len(spans) - 1)
            other = formulas.damage_factors(spans[span] if in_shear else (spans[pier - 1] + spans[pier]) / 2, True)
            is_worse = np.minimum(other[0] * traffic, other[1]) > np.minimum(first * traffic, most)
            at_pier = is_worse if anywhere else lag.near_pier(self.loading, x, _SUPPORT_ZONE)
            first, most = np.where(at_pier, other[0], first), np.where(at_pier, other[1], most)
        given = Working.of(ratio={"λ_1": first, "λ_234": traffic, "λ_max": most})
        line = "λ = min({λ_1}·{λ_234}, {λ_max}) | EN 1993-2 9.5.2; λ_234 is for the lorries, the life and other lanes"
        return given.then(line, np.minimum(first * traffic, most))

    def strength(self, category: Real, x: Real, in_shear: bool = False, anywhere: bool = False) -> Working:
        """Δσ_Rd or Δτ_Rd: the range that a detail of this `category`, in MPa, may have."""
        s, factor, category = "Δτ" if in_shear else "Δσ", self.code.gamma_mf, category / KSI
        known = Working.of(stress={f"{s}_C": category}, ratio={"γ_Mf": factor, "N": self.cycles})
        if self.code.lorries is not None:
            known = known + self._damage_factor(x, in_shear, anywhere)
            return known.then(f"{s}_Rd = {{{s}_C}}/({{λ}}·{{γ_Mf}})", category / (known["λ"] * factor), "stress")
        curve, strength = "(2000000/min({N}, 100000000))^0.2", formulas.shear_fatigue_strength(category, self.cycles)
        if not in_shear:
            varies = self.code.variable_amplitude
            curve = "(2000000/min({N}, 5000000))^⅓" + "·(5000000/min(max({N}, 5000000), 100000000))^0.2" * varies
            strength = formulas.fatigue_strength(category, self.cycles, varies)
        return known.then(f"{s}_Rd = {{{s}_C}}·{curve}/{{γ_Mf}}", strength / factor, "stress")

    def _range(self, section: Section, forces: Forces, lever: Real) -> Working:
        given = Working.of(moment={"ΔM": moment_range(forces)}, length={"z": lever}, inertia={"I": section.inertia})
        return given.then("Δσ = {ΔM}·{z}/{I}", given["ΔM"] * lever / section.inertia, "stress")

    def _at_edge(self, section: Section, forces: Forces, x: Real) -> Working:
        section = lag.elastic(section, self.loading, x)
        return self._range(section, forces, np.maximum(section.web_above, section.web_below))

    def detail(
        self, section: Section, forces: Forces, position: Real, at_stiffener: bool, signs: Signs | None = None
    ) -> Check:
        """With `signs`, the place is that of the greatest range in a stretch, and stands for all of it."""
        category, subject = (
            (_STIFFENER, "a stiffener's weld") if at_stiffener else (self.code.weld_category, "the web-to-flange weld")
        )
        working = self._at_edge(section, forces, position) + self.strength(
            category, position, anywhere=signs is not None
        )
        return working.check(_NAME, _source(category, subject), "Δσ", "Δσ_Rd", position)

    def attachment(self, section: Section, forces: Forces, position: Real, plate: Plate) -> list[Check]:
        found = []
        for least, most, category in _ATTACHMENTS:
            if np.any(thick := ~at_most(plate.thickness, least) & at_most(plate.thickness, most)):
                working = self._at_edge(section, forces, position) + self.strength(category, position)
                check = working.check(_NAME, _source(category, "a thick stiffener's weld"), "Δσ", "Δσ_Rd", position)
                found += only_where(thick, replace(check, capacity=check.capacity + 0 * thick))
        return found

    def attachment_factor(self, plate: Plate) -> Real:
        factor: Real = 1.0
        for least, _, category in _ATTACHMENTS:
            factor = np.where(at_most(plate.thickness, least), factor, _STIFFENER / category)
        return factor

    def butt_weld(self, section: Section, forces: Forces, position: Real, welded: tuple[Real, Real]) -> Check:
        section, options = lag.elastic(section, self.loading, position), []
        for flange, reach, is_welded in zip(
            (section.top, section.bottom), (section.web_above, section.web_below), welded, strict=True
        ):
            options.append(
                (is_welded * (reach + flange.thickness), np.minimum(_PLAIN_THICKNESS / flange.thickness, 1.0) ** 0.2)
            )
        is_top = options[0][0] / options[0][1] > options[1][0] / options[1][1]
        lever, size = (np.where(is_top, *pair) for pair in zip(*options, strict=True))
        working = self._range(section, forces, lever) + self.strength(_BUTT_WELD * size, position)
        subject = "times (25 mm/t)^0.2, a flange's butt weld, ground flush"
        return working.check(_NAME, _source(_BUTT_WELD, subject), "Δσ", "Δσ_Rd", position)

    def peak(self, section: Section, material: Material, moment: Real, position: Real) -> list[Check]:
        """The code limits the range instead, in service."""
        return []

    def along(self, section: Section, forces: Forces, position: Real, local: Real) -> list[Check]:
        swing = forces.shear_max - forces.shear_min
        known = Working.of(force={"ΔV": swing}, area={"A_w": section.web_area}, stress={"σ_z": local}).then(
            "Δτ = {ΔV}/{A_w} + 0.4·{σ_z} | σ_z is under a wheel, whose local shear reverses as it passes",
            swing / section.web_area + 2 * LOCAL_SHEAR * local,
            "stress",
        )
        shear = known + self.strength(_WEB_SHEAR, position, in_shear=True)
        direct = self._at_edge(section, forces, position) + self.strength(self.code.weld_category, position)
        ratios = direct["Δσ"] / direct["Δσ_Rd"], shear["Δτ"] / shear["Δτ_Rd"]
        both = Working.of(
            stress={name: one[name] for one, s in ((direct, "Δσ"), (shear, "Δτ")) for name in (s, f"{s}_Rd")},
            ratio={"limit": 1.0},
        )
        line = "D = (({Δσ}/{Δσ_Rd})³ + ({Δτ}/{Δτ_Rd})^5)^⅓ | the cube root of Eq. 8.3, which then grows as a stress"
        both = both.then(line, np.cbrt(ratios[0] ** 3 + ratios[1] ** 5))
        return [
            shear.check(_NAME, _source(_WEB_SHEAR, "the web in shear"), "Δτ", "Δτ_Rd", position),
            both.check(_NAME, "EN 1993-1-9 8(3), the web-to-flange weld in bending and shear", "D", "limit", position),
        ]

    def wheel(self, section: Section, weld: Weld, leg: Real, force: Real, length: Real, per_crossing: float) -> Check:
        check = wheels.wheel_fatigue(section, weld, leg, force, length, self.cycles, per_crossing)
        known = Working(
            check.clause.working[:2], {s: (v, kind) for kind, group in check.terms.items() for s, v in group.items()}
        )
        counted = replace(self, cycles=known["N"], code=replace(self.code, lorries=None))
        known = known.given(stress={"Δσ_z": check.demand}) + counted.strength(known["Δσ_C"] * KSI, None)
        return known.check(check.name, check.clause.source, "Δσ_z", "Δσ_Rd")

    def least_leg(self, flow: Flow, position: Real) -> Real:
        return _shear_flow(flow) / (THROATS * self.strength(_THROAT, position, in_shear=True, anywhere=True)["Δτ_Rd"])

    def throats(self, flow: Flow, position: Real, leg: Real) -> list[Check]:
        given = Working.of(
            force={"ΔV": flow.shear}, modulus={"Q": flow.first_moment}, inertia={"I": flow.inertia}, length={"w": leg}
        )
        working = given.given(flow={"p": flow.wheel}).then(
            "Δτ = ({ΔV}·{Q}/{I} + 0.4·{p})/(√2·{w}) | w is the fillets' leg, and p is under a wheel",
            _shear_flow(flow) / (THROATS * leg),
            "stress",
        )
        working = working + self.strength(_THROAT, position, in_shear=True, anywhere=True)
        return [working.check("weld", _source(_THROAT, "the fillets' throats in shear"), "Δτ", "Δτ_Rd")]

"""Eurocode 3 as a rule set. See `base.RuleSet` and `extras.Extras` for what each method returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import ClassVar

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.actions import Actions, Combination, Forces
from pgstudy.mechanics.loads import Loading
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.mechanics.stretches import Panels, Segments
from pgstudy.rules.base import Check, only_where
from pgstudy.rules.details import Details
from pgstudy.rules.en1993 import formulas, inputs, lateral, notes, service, steel, stiffeners
from pgstudy.rules.en1993.details import EurocodeDetails
from pgstudy.rules.en1993.fatigue import EurocodeFatigue
from pgstudy.rules.en1993.section import Bending
from pgstudy.rules.en1993.settings import InService, Settings
from pgstudy.rules.en1993.web import SIGNS, Web, web_shear
from pgstudy.rules.extras import Extras, Quantity
from pgstudy.rules.fatigue import Fatigue
from pgstudy.rules.sidesway import sidesway
from pgstudy.rules.welds import Weld
from pgstudy.rules.working import Working


@dataclass(frozen=True)
class _Extras(Extras):
    code: Settings

    by_flange: ClassVar[bool] = True
    has_hybrids: ClassVar[bool] = True
    has_web_rule: ClassVar[bool] = True
    itemized: ClassVar[bool] = True
    sliding: ClassVar[tuple[str, ...]] = ("shear", "bending", "web_breathing")
    elastic_modulus: ClassVar[float] = steel.ELASTIC_MODULUS
    grades: ClassVar[Mapping[str, float]] = steel.GRADES
    usual_stock: ClassVar[str] = "metric"
    why_no_stages: ClassVar[str] = inputs.NO_STAGES
    why_no_electrode: ClassVar[str] = inputs.NO_ELECTRODE
    symbols: ClassVar[str] = inputs.SYMBOLS

    def plain_grade(self, name: str) -> str:
        return steel.plain_grade(name)

    def graded(self, material: Material) -> Material:
        return replace(material, grading=steel.yield_stress)

    def in_panels(self) -> tuple[Combination, ...]:
        return () if self.code.use == "building" else (self.code.frequent,)

    def in_service(self, has_fatigue: bool) -> tuple[Combination, ...]:
        return self.code.in_service(has_fatigue)

    def service(
        self, section: Section, material: Material, actions: Actions, forces: Forces, x: Real, local: Real
    ) -> list[Check]:
        if getattr(actions.combination, "is_frequent", False):
            return service.stress_range(section, material, actions, forces, x)
        return service.stresses(section, material, actions, forces, x, local, self.code)

    def fatigue(self, settings: Fatigue, loading: Loading) -> Fatigue:
        return EurocodeFatigue(**vars(settings), code=self.code, loading=loading)

    def strut(
        self, section: Section, material: Material, panels: Panels, plate: Plate, neighbour: Real, load: Real
    ) -> list[Check]:
        if isinstance(panels.actions.combination, InService):
            return []
        return [stiffeners.strut(section, material, panels, plate, neighbour, load, self.code)]

    def strut_area(self, section: Section, material: Material, plate: Plate) -> Real:
        return stiffeners.column(section, material, plate)["N_b,Rk"] / material.yield_stress

    def area_for(self, force: Real, material: Material) -> Real:
        return force * self.code.buckling_factor / material.yield_stress

    def not_checked(self, loading: Loading) -> dict[str, str]:
        return notes.not_checked(self.code, loading)

    def assumptions(self, fatigue: Fatigue | None) -> Iterable[str]:
        return notes.of_fatigue(self.code, fatigue) if fatigue else ()

    def described(self, material: Material, weld: Weld, fatigue: Fatigue | None, quantity: Quantity) -> dict[str, str]:
        return inputs.described(self.code, material, weld, fatigue, quantity)

    def fatigue_life(self, quantity: Quantity) -> str:
        return inputs.fatigue_life(self.code, quantity)

    def warnings(self, loading: Loading, fatigue: Fatigue | None) -> Iterable[str]:
        return notes.warnings(self.code, loading, fatigue)

    def plate_warnings(self, sections: Section, material: Material) -> Iterable[str]:
        return notes.of_plates(sections, material)


@dataclass(frozen=True)
class Eurocode:
    """For another use or other factors, `dataclasses.replace` its `settings`."""

    settings: Settings = field(default_factory=Settings)
    name: str = "en1993"
    title: str = notes.TITLE
    supports_stiffen: bool = False
    couples_panels: bool = True

    @property
    def combinations(self) -> tuple[Combination, ...]:
        return self.settings.strength

    @property
    def assumptions(self) -> tuple[str, ...]:
        return tuple(notes.assumptions(self.settings))

    @property
    def details(self) -> Details:
        return EurocodeDetails(code=self.settings)

    @property
    def extras(self) -> Extras:
        return _Extras(self.settings)

    def flange_limit(self, material: Material) -> Real:
        """That of class 3."""
        return formulas.OUTSTAND_LIMITS[-1] * formulas.epsilon(material.yield_stress)

    def stiffener_limit(self, material: Material) -> Real:
        return formulas.stiffener_outstand_limit(material.elastic_modulus / material.yield_stress)

    def proportions(self, section: Section, material: Material) -> list[Check]:
        """Section 8, and the limit on a hybrid."""
        bending = Bending(section, material)
        steels, area = bending.steels, bending.with_whole_web.top.area
        known = Working((), bending.flange.values).given(stress={"E": material.elastic_modulus}, area={"A_fc": area})
        factor = formulas.flange_induced_factor(bending.section_class)
        limit = formulas.flange_induced_limit(factor, material.elastic_modulus / steels.top, section.web_area / area)
        web = (
            known.then("β = {h_w}/{t_w}", section.slenderness)
            .then("k = (0.4 if {class} ≤ 2, else 0.55)", factor)
            .then("β_max = {k}·{E}/{f_yc}·√({h_w}·{t_w}/{A_fc}) | A_fc is the effective compressed flange", limit)
        )
        found = [web.check("web_slenderness", "EN 1993-1-5 8, flange-induced buckling", "β", "β_max")]
        stiff = Working(bending.flange.lines[:1] + bending.flange.lines[2:3], known.values)
        stiff = stiff.given(ratio={"s_max": formulas.HALF_EFFECTIVE_OUTSTAND})
        source = "EN 1993-1-5 2.2(5), a flange that keeps half its area, so that its gross stiffness holds"
        found.append(stiff.check("flange_slenderness", source, "s_f", "s_max"))
        if section.steels:
            hybrid = known.then("f_yf = max({f_yc}, {f_yt})", np.maximum(steels.top, steels.bottom), "stress")
            hybrid = hybrid.then("f_max = 2·{f_yw}", 2 * steels.web, "stress")
            found.append(hybrid.check("flange_proportions", "EN 1993-1-5 4.3(6), a hybrid", "f_yf", "f_max"))
        return found

    def bending(self, section: Section, material: Material, segments: Segments) -> list[Check]:
        bending, factor = (
            Bending(section, material, segments.actions.loading, segments.sign < 0),
            self.settings.gamma_m0,
        )
        (moment, position), found = segments.local, []
        for where, kind, known in bending.by_class():
            known = known.given(moment={"M_Ed": moment}, ratio={"γ_M0": factor})
            known = known.then("M_c,Rd = {M_Rk}/{γ_M0}", known["M_Rk"] / factor, "moment")
            source = f"EN 1993-1-1 6.2.5, {SIGNS[segments.sign]} in {kind}"
            found += only_where(where, known.check("bending", source, "M_Ed", "M_c,Rd", position))
        return found + lateral.checks(bending, segments, self.settings)

    def panel(self, section: Section, material: Material, panels: Panels) -> list[Check]:
        if isinstance(panels.actions.combination, InService):
            return service.breathing(section, material, panels, self.settings)
        web = Web(section, material, panels, self.settings)
        return [*web.shear(), *web.interaction(), *web.short_panels()]

    def stiffener(
        self, section: Section, material: Material, panels: Panels, plate: Plate, neighbour: Real = np.inf
    ) -> list[Check]:
        if isinstance(panels.actions.combination, InService):
            return []
        return stiffeners.rigidity(section, material, panels, plate, neighbour, self.settings)

    def stiffener_shape(self, material: Material, plate: Plate) -> Check:
        return stiffeners.outstand(material, plate)

    def bearing(self, section: Section, material: Material, plate: Plate, force: Real, at_support: bool) -> list[Check]:
        return stiffeners.bearing(section, material, plate, force, at_support, self.settings)

    def sidesway(
        self, section: Section, material: Material, force: Real, moment: Real, unbraced_length: Real
    ) -> list[Check]:
        """The Eurocode has no such rule, so it is AISC 360's."""
        return sidesway(section, material, force, moment, unbraced_length, lrfd=True)

    def design_space(self, alpha: Real, beta: Real, area_ratio: Real, material: Material) -> dict[str, Real]:
        """For an inner panel, with the web's share of the shear alone, between thin flanges of class 1."""
        material, code = Material(material.yield_stress, material.elastic_modulus), self.settings
        thickness, stress = 1 / beta, material.yield_stress
        flange = Plate(thickness / area_ratio / 1e-6, 1e-6)
        bending = Bending(Section(1.0, thickness, flange, flange), material, stocky_flanges=True)
        ratio = bending.moment / (stress * bending.section.top_modulus)
        web = web_shear(Section(1.0, thickness, Plate(1.0, 1.0), Plate(1.0, 1.0)), material, alpha, False, code)
        shear = np.where(beta <= web["β_0"], web["V_pl,Rd"], np.minimum(web["V_bw,Rd"], web["V_pl,Rd"]))
        factor = formulas.flange_induced_factor(bending.section_class)
        return {
            "allowable_bending": ratio * stress / code.gamma_m0,
            "allowable_shear": shear / thickness,
            "ultimate_bending_ratio": ratio,
            "ultimate_shear_ratio": web["χ_w"],
            "stiffener_area_ratio": 0.0,
            "slenderness_limit": formulas.flange_induced_limit(factor, material.elastic_modulus / stress, area_ratio),
            "aspect_limit": np.inf,
        }


EN1993 = Eurocode()

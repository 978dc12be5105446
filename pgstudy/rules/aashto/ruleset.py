"""AASHTO LRFD as a rule set. See `base.RuleSet` and `staged.Stages` for what each method returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.bent import Bent, Cycle
from pgstudy.mechanics.bridge import Bridge, Deck
from pgstudy.mechanics.composite import Composite, Slab
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.mechanics.staged import Factors, Lanes, LimitState
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules import american
from pgstudy.rules.aashto import construction, distribution, formulas, loads, notes, service, strength, studs, web
from pgstudy.rules.aashto.distribution_working import written
from pgstudy.rules.aashto.fatigue import detail
from pgstudy.rules.aashto.flange import Flanges
from pgstudy.rules.aashto.welds import BridgeDetails
from pgstudy.rules.base import Check
from pgstudy.rules.details import Details
from pgstudy.rules.sidesway import sidesway
from pgstudy.rules.staged import Stages


def _kind(panels: Panels) -> str:
    return getattr(panels.actions.combination, "kind", "strength")


@dataclass(frozen=True)
class _Stages:
    service: LimitState = loads.SERVICE
    construction: tuple[LimitState, ...] = loads.CONSTRUCTION
    fatigue: tuple[LimitState, LimitState] = loads.FATIGUE
    years: float = formulas.YEARS
    deflection_source: str = formulas.article("2.5.2.6.2 and 3.6.1.3.2", "by virtual work with shear")

    words: ClassVar[Mapping[str, str]] = notes.WORDS

    detail = staticmethod(detail)
    distribution_working = staticmethod(written)
    stiffener_width = staticmethod(web.width)
    not_checked = staticmethod(notes.not_checked)
    assumptions = staticmethod(notes.assumptions)

    def slab(self, deck: Deck, width: float, material: Material) -> Slab:
        ratio = deck.modular_ratio or material.elastic_modulus / float(formulas.concrete_modulus(deck.strength))
        bars = deck.reinforcement * width * deck.thickness if deck.bar_area is None else deck.bar_area
        height = deck.thickness / 2 if deck.bar_height is None else deck.bar_height
        return Slab(width, deck.thickness, deck.haunch, ratio, deck.strength, bars, height)

    def lanes(self, bridge: Bridge, slab: Slab | None, position: str, spans: Sequence[float], stiffness: Real) -> Lanes:
        factors, working = distribution.factors(bridge, slab.thickness if slab else None, position, spans, stiffness)
        scale = bridge.live_factor
        scaled = Factors(*(scale * factor for factor in factors))
        sag = scale * distribution.for_deflection(bridge)
        return Lanes(loads.HL_93, loads.FATIGUE_TRUCK, loads.sagging(spans), scaled, sag, working)

    def yield_moment(self, composite: Composite, lasting: list[Real]) -> Real:
        return strength.yield_working(composite, lasting)["M_y"]

    def serviceability(self, material: Material, bent: Bent) -> list[Check]:
        return service.checks(Flanges(material, bent))

    def service_jumps(self, bent: Bent) -> list[Real]:
        return service.jumps(bent)

    def lateral(self, material: Material, bent: Bent) -> list[Check]:
        flanges = Flanges(material, bent)
        return [(construction if flanges.is_wet else strength).lateral(flanges)]

    def studs(self, composite: Composite, deck: Deck, cycle: Cycle | None, anchorage: Sequence[Real]) -> list[Check]:
        return studs.checks(composite, deck.studs, cycle, anchorage)

    def stiffener_efficiency(self, material: Material, plate: Plate) -> Real:
        outstand, stress = plate.width / plate.thickness, material.yield_stress
        return (formulas.stiffener_buckling_stress(outstand, material.elastic_modulus, stress) / stress) ** 1.3

    def warnings(self, bridge: Bridge, deck: Deck | None, spans: Sequence[float], stiffness: Real = None) -> list[str]:
        return list(distribution.warnings(bridge, deck.thickness if deck else None, spans, stiffness))

    def is_extrapolated(self, bridge: Bridge, deck: Deck | None, spans: Sequence[float], stiffness: Real) -> Real:
        return distribution.is_extrapolated(bridge, deck.thickness if deck else None, spans, stiffness)


@dataclass(frozen=True)
class Aashto:
    name: str = "aashto-lrfd"
    title: str = "AASHTO LRFD Bridge Design Specifications, 10th edition"
    combinations: tuple[LimitState, ...] = loads.STRENGTH
    assumptions: tuple[str, ...] = notes.ASSUMPTIONS
    supports_stiffen: bool = False
    couples_panels: bool = True

    stages: ClassVar[Stages] = _Stages()
    details: ClassVar[Details] = BridgeDetails()
    least_plates: ClassVar[Mapping[str, float]] = {
        "web_thickness": 0.5,
        "flange_width": 12.0,
        "flange_thickness": 0.75,
        "stiffener_thickness": 0.5,
        "bearing_thickness": 0.5,
    }

    def flange_limit(self, material: Material) -> Real:
        compact = american.compact_flange_limit(material.elastic_modulus / material.yield_stress)
        return np.minimum(compact, formulas.FLANGE_LIMIT)

    def stiffener_limit(self, material: Material) -> Real:
        """Of a stocky plate. One up to 16 passes too, if it is the more rigid for it."""
        return formulas.stocky_outstand(material.elastic_modulus / material.yield_stress)

    def proportions(self, section: Section, material: Material) -> list[Check]:
        return web.proportions(section)

    def bending(self, section: Section, material: Material, segments: Any) -> list[Check]:
        flanges = Flanges(material, segments)
        return (construction if flanges.is_wet else strength).checks(flanges)

    def panel(self, section: Section, material: Material, panels: Panels) -> list[Check]:
        return [web.panel(section, material, panels, _kind(panels))]

    def stiffener(
        self, section: Section, material: Material, panels: Panels, plate: Plate, neighbour: Real = np.inf
    ) -> list[Check]:
        if _kind(panels) != "strength":
            return []
        known = web.with_tension_field(web.shear_working(section, material, panels.length, panels.is_end), section)
        return [web.rigidity(known.given(force={"V_u": panels.shear}), section, material, plate, neighbour)]

    def stiffener_shape(self, material: Material, plate: Plate) -> Check:
        return web.outstand(plate)

    def bearing(self, section: Section, material: Material, plate: Plate, force: Real, at_support: bool) -> list[Check]:
        return web.bearing(section, material, plate, force)

    def sidesway(
        self, section: Section, material: Material, force: Real, moment: Real, unbraced_length: Real
    ) -> list[Check]:
        """AASHTO has no such rule, so it is AISC 360's."""
        return sidesway(section, material, force, moment, unbraced_length, lrfd=True)

    def design_space(self, alpha: Real, beta: Real, area_ratio: Real, material: Material) -> dict[str, Real]:
        """For an inner panel with no deck, between compact flanges that are thin beside the depth."""
        modulus_ratio, stiffened = material.elastic_modulus / material.yield_stress, formulas.is_stiffened(alpha, False)
        bending = american.shedding(area_ratio, beta - formulas.noncompact_web_limit(area_ratio, modulus_ratio))
        slenderness = formulas.shear_slenderness(formulas.shear_coefficient(alpha, stiffened), beta, modulus_ratio)
        buckling = formulas.shear_buckling_ratio(slenderness)
        shear = np.where(stiffened, formulas.tension_field_ratio(buckling, alpha, area_ratio), buckling)
        return {
            "allowable_bending": material.yield_stress * bending,
            "allowable_shear": formulas.plastic_shear(material.yield_stress, 1.0) * shear,
            "ultimate_bending_ratio": bending,
            "ultimate_shear_ratio": shear,
            "stiffener_area_ratio": 0.0,
            "slenderness_limit": formulas.WEB_LIMIT,
            "aspect_limit": np.inf,
        }


LRFD = Aashto()

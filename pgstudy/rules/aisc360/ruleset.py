"""AISC 360-22 as a rule set, by LRFD or ASD. The formulas are in `formulas` and `flexure`."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.actions import SERVICE, Combination
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section, pair_inertia, stiffener_column
from pgstudy.mechanics.stretches import Panels, Segments
from pgstudy.rules import hybrid
from pgstudy.rules.aisc360 import clauses, formulas
from pgstudy.rules.aisc360.flexure import LATERAL, Flexure
from pgstudy.rules.base import ROUNDING, Check, Terms, only_where, with_terms
from pgstudy.rules.details import Details
from pgstudy.rules.extras import Extras
from pgstudy.rules.sidesway import sidesway
from pgstudy.rules.steels import of_flanges, of_web, weakest, web_over_stiffener
from pgstudy.rules.stiffener_fit import CORNER_CLIP, contact_area, fits_flange


class _Extras(Extras):
    symbols: ClassVar[str] = (
        "The web's depth is h, its thickness t_w and a panel's length a. The subscripts c and t mark the compressed "
        "flange and the other, and s a stiffener."
    )
    uses_residual_stress: ClassVar[bool] = False


def _modulus_ratio(material: Material) -> Real:
    return material.elastic_modulus / material.yield_stress


def _steel(material: Material) -> dict[str, Real]:
    return {"F_y": material.yield_stress, "E": material.elastic_modulus}


def _web_terms(section: Section, material: Material) -> dict[str, dict[str, Real]]:
    return {"stress": _steel(material), "length": {"h": section.depth, "t_w": section.thickness}}


class _WebShear(NamedTuple):
    """Strengths over 0.6·F_y·A_w. `ratio` is the larger of those by G2.1 and, where it is allowed, G2.2."""

    coefficient: Real
    stockiness: Real
    plain: Real
    buckling: Real
    ratio: Real

    @classmethod
    def of(cls, alpha: Real, beta: Real, material: Material, is_end: Real, full_field: Real) -> "_WebShear":
        coefficient = formulas.shear_coefficient(alpha)
        stockiness = formulas.shear_stockiness(coefficient, beta, _modulus_ratio(material))
        plain, buckling = formulas.web_shear_ratio(stockiness), formulas.shear_buckling_ratio(stockiness)
        allowed = formulas.is_stiffened(alpha) & np.logical_not(is_end)
        field = allowed * formulas.tension_field_ratio(buckling, alpha, full_field)
        return cls(coefficient, stockiness, plain, buckling, np.maximum(plain, field))


def _panel_shear(section: Section, material: Material, panels: Panels) -> tuple[_WebShear, Real, Real, Terms]:
    """Also 0.6·F_y·A_w, whether the flanges anchor the full tension field, and the terms of the working."""
    top, bottom, overall = section.top, section.bottom, section.overall_depth
    area = overall * section.thickness
    flanges = 2 * area / section.flange_area, section.depth / np.minimum(top.width, bottom.width)
    full_field = formulas.anchors_full_field(*flanges)
    web = _WebShear.of(panels.aspect, section.slenderness, material, panels.is_end, full_field)
    terms = with_terms(
        _web_terms(section, material),
        length={"a": panels.length, "d": overall, "b_fc": top.width, "b_ft": bottom.width},
        area={"A_w": area, "A_fc": top.area, "A_ft": bottom.area},
        ratio={
            "α": panels.aspect,
            "k_v": web.coefficient,
            "s": web.stockiness,
            "C_v1": web.plain,
            "C_v2": web.buckling,
            "ρ": flanges[0],
            "ω": flanges[1],
        },
    )
    return web, formulas.shear_yield_force(material.yield_stress, area), full_field, terms


def _moment_gradient(segments: Segments, equal_flanges: Real) -> tuple[Real, Real, list[Real]]:
    """C_b, where it is held at 1, and the three moments of Eq. F1-1: the largest of either sign at each place."""
    shares = (0.25, 0.5, 0.75)
    moments = [np.abs(segments.moment_at(share)) for share in shares]
    held = np.logical_not(segments.has_gradient)
    if segments.actions.loading.can_hog:
        opposite = segments.opposite
        moments = [np.maximum(moment, opposite.moment_at(share)) for moment, share in zip(moments, shares, strict=True)]
        held = held | (~equal_flanges & (opposite.moment > ROUNDING * segments.moment))
    return np.where(held, 1.0, formulas.moment_gradient_factor(segments.moment, *moments)), held, moments


@dataclass(frozen=True)
class Aisc360:
    """See `base.RuleSet` for what each method returns."""

    name: str
    title: str
    combinations: tuple[Combination, ...]
    lrfd: bool
    assumptions: tuple[str, ...] = clauses.ASSUMPTIONS
    supports_stiffen: bool = True
    couples_panels: bool = True

    @property
    def extras(self) -> Extras:
        return _Extras()

    @property
    def details(self) -> Details:
        return Details(self.lrfd)

    def _available(self, nominal: Real, factors: clauses.Factors = clauses.MEMBER_FACTORS) -> Real:
        """Eq. B3-1 or B3-2."""
        return factors.available(nominal, self.lrfd)

    def _strength(
        self, equation: str, applies: Real, required: Real, nominal: Real, position: Real | None, terms: Terms
    ) -> list[Check]:
        if np.size(applies) and not np.any(applies):
            return []
        clause = clauses.strength(equation, self.lrfd)
        terms = with_terms(terms, **{clause.dimension: {clause.criterion[0].replace("_r", "_n"): nominal}})
        available = self._available(nominal, clauses.factors(equation))
        return only_where(applies, Check(clause, required, available, position, terms))

    def flange_limit(self, material: Material) -> Real:
        return formulas.compact_flange_limit(_modulus_ratio(material))

    def stiffener_limit(self, material: Material) -> Real:
        return formulas.stiffener_outstand_limit(_modulus_ratio(material))

    def proportions(self, section: Section, material: Material) -> list[Check]:
        """F13.2, with either flange as the compressed one."""
        material = of_flanges(section, material)
        web, inertia = _web_terms(section, material), section.lateral_inertia
        top, bottom = section.top.lateral_inertia, section.bottom.lateral_inertia
        checks = [
            Check(
                clauses.CLOSE_WEB, section.slenderness, formulas.close_web_limit(_modulus_ratio(material)), terms=web
            ),
            Check(
                clauses.FLANGE_SHARE,
                formulas.LEAST_FLANGE_SHARE,
                np.minimum(top, bottom) / inertia,
                terms={"inertia": {"I_yc": top, "I_yt": bottom, "I_y": inertia}},
            ),
        ]
        for flange, to_axis in ((section.top, section.web_above), (section.bottom, section.web_below)):
            depth = formulas.compressed_depth(to_axis)
            ratio = formulas.area_ratio(depth, section.thickness, flange.area)
            terms = with_terms(web, length={"h_c": depth, "b_fc": flange.width, "t_fc": flange.thickness})
            checks.append(Check(clauses.FLANGE_AREA, ratio, formulas.AREA_RATIO_LIMIT, terms=terms))
        return checks

    def bending(self, section: Section, material: Material, segments: Segments) -> list[Check]:
        """F2 to F5."""
        flexure = Flexure(section, material.yielding_at(section.yield_stresses(material.yield_stress).top))
        gradient, held, moments = 1.0, True, [segments.moment] * 3
        if np.any(segments.has_gradient) and np.any(segments.length):
            gradient, held, moments = _moment_gradient(segments, flexure.equal_flanges)
        states, known = flexure.limit_states(segments.length, gradient)
        known_moments = dict(zip(("M_max", "M_A", "M_B", "M_C"), (segments.moment, *moments), strict=True))
        terms, checks = with_terms(known, moment=known_moments, ratio={"U": held}), []
        for equation, applies, nominal in states:
            moment, position = segments.lateral if equation in LATERAL else segments.local
            checks += self._strength(equation, applies, moment, nominal, position, terms)
        return hybrid.reduced(checks, section, material)

    def panel(self, section: Section, material: Material, panels: Panels) -> list[Check]:
        """G2.1, G2.2, and the limits of F13.2 that depend on a/h."""
        web, plastic, full_field, terms = _panel_shear(section, of_web(section, material), panels)
        field, nominal = web.ratio > web.plain, plastic * web.ratio
        checks = []
        for equation, applies in (("G2-1", ~field), ("G2-7", field & full_field), ("G2-8", field & ~full_field)):
            checks += self._strength(equation, applies, panels.shear, nominal, panels.shear_position, terms)
        flanges = of_flanges(section, material)
        close, modulus_ratio = formulas.is_close(panels.aspect), _modulus_ratio(flanges)
        terms = with_terms(terms, stress=_steel(flanges))
        for clause, applies, limit in (
            (clauses.CLOSE_WEB, close, formulas.close_web_limit(modulus_ratio)),
            (clauses.OPEN_WEB, ~close, formulas.open_web_limit(modulus_ratio)),
            (clauses.UNSTIFFENED_WEB, ~formulas.is_stiffened(panels.aspect), formulas.UNSTIFFENED_LIMIT),
        ):
            checks += only_where(applies, Check(clause, section.slenderness, limit, panels.middle, terms))
        return checks

    def stiffener(
        self, section: Section, material: Material, panels: Panels, plate: Plate, neighbour: Real = np.inf
    ) -> list[Check]:
        """G2.4, with this panel's ρ_w and the I_st2 of the shorter panel, which is the larger of the two.

        So the worse of the checks on a pair's two sides has the larger ρ_w too. Larger flanges raise V_c1 and V_c2,
        which can only lower the need.
        """
        steel = of_web(section, material)
        steel_ratio = web_over_stiffener(section, material)
        web, plastic, _, terms = _panel_shear(section, steel, panels)
        strength, buckling = self._available(plastic * web.ratio), self._available(plastic * web.buckling)
        share = formulas.postbuckling_share(panels.shear, buckling, strength)
        most = formulas.postbuckling_inertia(section.depth, _modulus_ratio(steel), steel_ratio)
        shorter = np.minimum(panels.length, neighbour)
        least = formulas.buckling_inertia(shorter / section.depth, section.depth, section.thickness)
        terms = with_terms(
            terms,
            length={"b_s": plate.width, "t_s": plate.thickness, "a_min": shorter},
            force={"V_r": panels.shear, "V_c1": strength, "V_c2": buckling},
            inertia={"I_st1": most, "I_st2": least},
            ratio={"ρ_w": share, "ρ_st": steel_ratio},
        )
        need = formulas.stiffener_inertia(most, least, share)
        return [Check(clauses.stiffener_rigidity(self.lrfd), need, pair_inertia(plate, section.thickness), terms=terms)]

    def stiffener_shape(self, material: Material, plate: Plate) -> Check:
        terms = {"stress": _steel(material), "length": {"b_s": plate.width, "t_s": plate.thickness}}
        slenderness = plate.width / plate.thickness
        return Check(clauses.STIFFENER_SLENDERNESS, slenderness, self.stiffener_limit(material), terms=terms)

    def bearing(self, section: Section, material: Material, plate: Plate, force: Real, at_support: bool) -> list[Check]:
        """J10.8 with J4.4 and E3, and J7."""
        material = weakest(section, material)
        strip, yield_stress = 12 if at_support else 25, material.yield_stress
        area, radius = stiffener_column(plate, section.thickness, strip * section.thickness)
        slenderness = 0.75 * section.depth / radius
        euler = formulas.euler_stress(slenderness, material.elastic_modulus)
        stress, stub = formulas.column_stress(yield_stress, euler), formulas.is_stub(slenderness)
        contact = contact_area(plate)
        terms = with_terms(
            _web_terms(section, material),
            stress={"F_e": euler, "F_n": stress},
            length={"b_s": plate.width, "t_s": plate.thickness, "r": radius, "c": CORNER_CLIP},
            area={"A": area, "A_pb": contact},
            ratio={"n": strip, "λ": slenderness},
        )
        outstand, limit = plate.width / plate.thickness, formulas.BEARING_OUTSTAND_LIMIT
        return [
            *self._strength("J4-6", stub, force, yield_stress * area, None, terms),
            *self._strength("E3-1", ~stub, force, stress * area, None, terms),
            *self._strength("J7-1", True, force, formulas.bearing_strength(yield_stress, contact), None, terms),
            *only_where(
                ~formulas.at_most(outstand, limit), Check(clauses.BEARING_OUTSTAND, outstand, limit, terms=terms)
            ),
            fits_flange(section, plate),
        ]

    def sidesway(
        self, section: Section, material: Material, force: Real, moment: Real, unbraced_length: Real
    ) -> list[Check]:
        return sidesway(section, material, force, moment, unbraced_length, self.lrfd)

    def design_space(self, alpha: Real, beta: Real, area_ratio: Real, material: Material) -> dict[str, Real]:
        """For an inner panel, with compact flanges that are thin beside the depth and at least h/6 wide."""
        modulus_ratio = _modulus_ratio(material)
        web_limits = formulas.compact_web_limit(modulus_ratio), formulas.noncompact_web_limit(modulus_ratio)
        shape = (1 + area_ratio / 4) / (1 + area_ratio / 6)
        bending = (
            formulas.at_most(area_ratio, formulas.AREA_RATIO_LIMIT)
            * formulas.plastification_factor(shape, beta, *web_limits)
            * formulas.shedding_factor(area_ratio, beta, modulus_ratio)
        )
        shear = _WebShear.of(alpha, beta, material, False, formulas.anchors_full_field(area_ratio, 0.0)).ratio
        return {
            "allowable_bending": self._available(material.yield_stress) * bending,
            "allowable_shear": self._available(formulas.shear_yield_force(material.yield_stress, 1.0)) * shear,
            "ultimate_bending_ratio": bending,
            "ultimate_shear_ratio": shear,
            "stiffener_area_ratio": 0.0,
            "slenderness_limit": formulas.web_limit(alpha, modulus_ratio),
            "aspect_limit": np.inf,
        }


LRFD = Aisc360(
    "aisc360-lrfd",
    "AISC 360-22, load and resistance factor design",
    (Combination("1.4D", dead=1.4, live=0.0), Combination("1.2D + 1.6L", dead=1.2, live=1.6)),
    lrfd=True,
)
ASD = Aisc360("aisc360-asd", "AISC 360-22, allowable strength design", (SERVICE,), lrfd=False)

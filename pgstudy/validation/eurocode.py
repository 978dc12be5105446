"""Worked examples of Eurocode 3, in their own millimetres, megapascals and kilonewtons. Every γ is 1."""

from collections.abc import Iterator, Mapping

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.rules.en1993 import Settings, formulas, lateral, patch, steel, stiffeners, web
from pgstudy.rules.en1993.section import Bending
from pgstudy.rules.working import Working
from pgstudy.units import INCH, KIP, KSI
from pgstudy.validation.rows import Erratum, Row, compare

TOLERANCE = 0.005
"""As a share of the printed value. Its last digit gives no further room."""

ELLOBODY = "Ellobody, steel bridges"
JRC_COMMENTARY = "JRC, EUR 22898"
JRC_BRIDGE = "JRC, Bridge Design to Eurocodes"
COURSE = "NUS, course CE3166"
SCI = "SCI, AD 368 and Blue Book"
BUILDINGS = "Steel Buildings in Europe, part 8"
PROGRAM = "Tests of DEV_Etudes_structure"

_MM, _MPA, _KN = 1 / INCH, 1 / KSI, 1 / KIP
_UNITS = {"": 1.0, "mm": _MM, "cm³": (10 * _MM) ** 3, "mm⁶": _MM**6, "MPa": _MPA, "kN": _KN, "kN·m": 1000 * _KN * _MM}
_CODE = Settings()
_UNSTIFFENED = np.inf

_ERRATA = {
    "PG bearing pair N_b,Rd": Erratum(
        "2660",
        "Not reproduced, and the cause is unknown: the print may be right for inputs that were not quoted. By hand, "
        "the 9,832 mm² behind the printed bearing resistance has λ = 0.232 over 0.75·h_w, and χ = 0.984 on curve c.",
    )
}


def _compared(source: str, prefix: str, values: Mapping[str, tuple[str, Real, str]]) -> Iterator[Row]:
    """`values` gives each item's printed figure, its computed one in kips and inches, and the print's unit."""
    for name, (printed, computed, unit) in values.items():
        item = f"{prefix} {name}"
        erratum = _ERRATA.get(item)
        tolerance = TOLERANCE * float(erratum.expected if erratum else printed)
        yield compare(source, item, printed, float(computed) / _UNITS[unit], unit, erratum, tolerance)


def _steel(megapascals: float, graded: bool = False) -> Material:
    return Material(megapascals * _MPA, steel.ELASTIC_MODULUS, grading=steel.yield_stress if graded else None)


def _plate(width: float, thickness: float) -> Plate:
    return Plate(width * _MM, thickness * _MM)


def _section(depth: float, thickness: float, top: Plate, bottom: Plate | None = None) -> Section:
    return Section(depth * _MM, thickness * _MM, top, bottom or top)


def _ellobody() -> Iterator[Row]:
    """One plate of 520 × 60 stands for each flange's 540 × 30 and 500 × 30."""
    bending = Bending(_section(2700, 16, _plate(520, 60)), _steel(275))
    known = bending.effective
    values = {
        "λ_p": ("1.315", known["λ_p"], ""),
        "ρ": ("0.697", known["ρ_w"], ""),
        "b_e1": ("376", known["b_e1"], "mm"),
        "hole": ("410", known["b_0"], "mm"),
        "b_e2": ("564", known["h_w"] / (1 - known["ψ"]) - known["b_e1"] - known["b_0"], "mm"),
        "W_eff": ("96418", min(known["W_c"], known["W_t"]), "cm³"),
        "M_c,Rd": ("26515", bending.moment, "kN·m"),
    }
    yield from _compared(ELLOBODY, "Fig. 4.142", values)
    known = Bending(_section(1464, 14, _plate(2 * 165 + 14, 24)), _steel(275)).classified
    values = {
        "flange's class": ("1", known["class_f"], ""),
        "web's class": ("3", known["class_w"], ""),
        "web's limit": ("114.58", known["s_3"] * known["ε_w"], ""),
    }
    yield from _compared(ELLOBODY, "Web 1464 × 14,", values)


def _plates() -> Iterator[Row]:
    coefficient = formulas.bending_coefficient(0.406)
    slenderness = formulas.plate_slenderness(492 / 8, formulas.epsilon(235 * _MPA), coefficient)
    values = {
        "k_σ": ("5.632", coefficient, ""),
        "λ_p": ("0.912", slenderness, ""),
        "ρ": ("0.871", formulas.internal_reduction(slenderness, 0.406), ""),
    }
    yield from _compared(JRC_COMMENTARY, "Plate 492 × 8", values)
    coefficient = web.shear_coefficient(8000 * _MM, 2720 * _MM)["k_τ"]
    critical = coefficient * formulas.euler_stress(2720 / 18, steel.ELASTIC_MODULUS)
    values = {"k_τ": ("5.802", coefficient, ""), "τ_cr": ("48.22", critical, "MPa")}
    yield from _compared(JRC_BRIDGE, "Web 2720 × 18", values)
    slenderness = formulas.plate_slenderness(15.6, formulas.epsilon(355 * _MPA), formulas.OUTSTAND_COEFFICIENT)
    yield from _compared(COURSE, "Outstand", {"ρ": ("0.795", formulas.outstand_reduction(slenderness), "")})


def _course_girder() -> Iterator[Row]:
    """The grade gives its flanges their 265 MPa. The patch load's k_F of 6 and the copes of 40 mm are inferred."""
    section, material = _section(1920, 13, _plate(700, 40)), _steel(275, graded=True)
    bare, stiffened = (web.web_shear(section, material, a, True, _CODE) for a in (_UNSTIFFENED, 3000 * _MM))
    load = patch.resistance(section, material, 79.5 * _MM, _UNSTIFFENED, 1.0)
    column, end = stiffeners.bearing_working(section, material, _plate(165, 15), 2, _CODE, 40 * _MM)
    values = {
        "M_f,Rd": ("14543", Bending(section, material).flange_moment, "kN·m"),
        "V_bw,Rd, unstiffened": ("1782", bare["V_bw,Rd"], "kN"),
        "V_bw,Rd, a = 3000": ("2034", stiffened["V_bw,Rd"], "kN"),
        "patch load l_y": ("951", load["l_y"], "mm"),
        "patch load λ_F": ("1.62", load["λ_F"], ""),
        "patch load F_Rd": ("1050", load["F_Rd"], "kN"),
        "bearing pair N_c,Rd": ("2373", end["N_c,Rd"], "kN"),
        "bearing pair N_b,Rd": ("2630", column["N_b,Rd"], "kN"),
    }
    yield from _compared(COURSE, "PG", values)


def _rolled_webs() -> Iterator[Row]:
    """No check meets a load of type c, since every support has stiffeners. Its formulas are put together here."""
    any_flange = _plate(140, 10)
    known = web.web_shear(_section(380.8, 6.4, any_flange), _steel(355), _UNSTIFFENED, True, Settings(eta=1.0))
    yield from _compared(SCI, "Web 380.8 × 6.4", {"V_b,Rd": ("488", known["V_bw,Rd"], "kN")})

    depth, thickness, flange, bearing, stress = 428 * _MM, 9 * _MM, _plate(190.4, 14.5), 100 * _MM, 355 * _MPA
    coefficient = formulas.end_patch_coefficient(depth, bearing)
    effective = formulas.end_bearing_length(coefficient, steel.ELASTIC_MODULUS / stress, thickness, depth, bearing)
    terms = flange.width / thickness, formulas.slender_patch_term(depth, flange.thickness)
    force = formulas.end_loaded_length(bearing, effective, flange.thickness, *terms) * thickness * stress
    critical = formulas.patch_critical_force(coefficient, steel.ELASTIC_MODULUS, thickness, depth)
    force = force * formulas.patch_reduction(formulas.patch_slenderness(force, critical))
    yield from _compared(SCI, "Web 428 × 9, type c", {"F_Rd": ("408", force, "kN")})


def _critical(
    constants: Working, length: float, first: float = 1.0, second: float = 0.0, third: float = 1.0, height: Real = 0.0
) -> Working:
    known = constants.given(ratio={"C_1": first, "C_2": second, "C_3": third}, length={"z_g": height})
    return lateral.critical(known, _steel(355), length * _MM)


def _rolled(lateral_inertia: float, torsion: float, warping: float) -> Working:
    return Working.of(
        inertia={"I_z": lateral_inertia * _MM**4, "I_t": torsion * _MM**4},
        area={"r_w": warping / lateral_inertia * _MM**2},
        length={"z_j": 0.0},
    )


def _lateral_buckling() -> Iterator[Row]:
    """I_t, C_1 to C_3 and a rolled section's other constants are inputs, as the sources have them."""
    known = _critical(_rolled(1676e4, 66.9e4, 791e9), 1700)
    yield from _compared(BUILDINGS, "Example 2", {"M_cr": ("2733", known["M_cr"], "kN·m")})

    known = _critical(_rolled(1870e4, 69.2e4, 0.922e12), 3000, 1.10)
    known = lateral.reduced(known.given(moment={"M_Rk": 1830e3 * _MM**3 * 275 * _MPA}, ratio={"α_LT": 0.34}), 1.0)
    printed = {"M_cr": ("1182", "kN·m"), "λ_LT": ("0.653", ""), "χ_LT": ("0.810", ""), "M_b,Rd": ("408", "kN·m")}
    yield from _compared(COURSE, "Beam", {name: (text, known[name], unit) for name, (text, unit) in printed.items()})

    section, torsion = _section(540, 15, _plate(300, 30), _plate(200, 30)), {"I_t": 4.757e6 * _MM**4}
    upright, turned = (lateral.constants(one).given(inertia=torsion) for one in (section, section.flipped()))
    face = section.web_above + section.top.thickness - upright["z_s"]
    values = {
        "I_w": ("5.0127e12", upright["r_w"] * upright["I_z"], "mm⁶"),
        "z_j": ("144.78", upright["z_j"], "mm"),
        "M_cr, uniform moment": ("1241.73", _critical(upright, 10_000)["M_cr"], "kN·m"),
        "M_cr, upside down": ("715.69", _critical(turned, 10_000)["M_cr"], "kN·m"),
        "M_cr, load on top": ("1077.68", _critical(upright, 10_000, 1.12, 0.45, 0.525, face)["M_cr"], "kN·m"),
    }
    yield from _compared(PROGRAM, "Unequal flanges", values)


def rows() -> Iterator[Row]:
    for part in (_ellobody, _plates, _course_girder, _rolled_webs, _lateral_buckling):
        yield from part()

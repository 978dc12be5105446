"""The service checks of bridges and crane runways: stresses, and the web's breathing. EN 1993-2 7 and EN 1993-6 7."""

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.actions import Actions, Forces, highest
from pgstudy.mechanics.material import Material, shear_yield
from pgstudy.mechanics.samples import Samples
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules.base import Check, at_most, only_where
from pgstudy.rules.en1993 import formulas, lag
from pgstudy.rules.en1993.section import buckling_working, stress_ratio
from pgstudy.rules.en1993.settings import Settings
from pgstudy.rules.en1993.web import SIGNS, shear_coefficient
from pgstudy.rules.fatigue import moment_range
from pgstudy.rules.working import Working
from pgstudy.units import INCH

METRE = 1000 / INCH
LOCAL_SHEAR = 0.2
"""EN 1993-6 5.7.2: the shear stress beside a wheel, over the stress under it."""
_EXEMPT = {"road": (30, 4.0, 300), "rail": (55, 3.3, 250)}


def _source(code: Settings, of_bridges: str, of_cranes: str, subject: str) -> str:
    return f"EN 1993-6 {of_cranes}, {subject}" if code.use == "crane" else f"EN 1993-2 {of_bridges}, {subject}"


def stresses(
    section: Section, material: Material, actions: Actions, forces: Forces, x: Real, local: Real, code: Settings
) -> list[Check]:
    """Under the characteristic combination, with γ_M,ser = 1. `local` is the stress under a load on the bare web."""
    steels, area, found = section.steels_of(material), section.web_area, []
    section = lag.elastic(section, actions.loading, x)
    given = Working.of(
        moment={"M": forces.moment},
        force={"V": forces.shear},
        inertia={"I": section.inertia},
        area={"A_w": area},
        stress={"f_yw": steels.web},
    )

    def add(working: Working, subject: str, demand: str, capacity: str) -> None:
        found.append(working.check("service", _source(code, "7.3", "7.5", subject), demand, capacity, x))

    given = given.then("τ = {V}/{A_w}", forces.shear / area, "stress")
    add(given.then("τ_y = {f_yw}/√3", shear_yield(steels.web), "stress"), "shear stress", "τ", "τ_y")
    for name, modulus, steel, reach in (
        ("top", section.top_modulus, steels.top, section.web_above),
        ("bottom", section.bottom_modulus, steels.bottom, section.web_below),
    ):
        flange = Working((), given.values).given(modulus={"W": modulus}, stress={"f_y": steel})
        add(flange.then("σ = {M}/{W}", forces.moment / modulus, "stress"), f"the {name} flange", "σ", "f_y")
        share = np.minimum(steels.web / steel, 1.0)
        across, lever = local if name == "top" else 0.0, share * reach / section.inertia
        tension, compression = -forces.moment_min * lever, forces.moment_max * lever
        # Of the two extremes, the worse is the farther from half the stress across.
        along = np.where(np.abs(compression - across / 2) >= np.abs(tension + across / 2), compression, -tension)
        value = formulas.equivalent_stress(along, across, given["τ"] + LOCAL_SHEAR * across)
        edge = given.given(stress={"σ_M": along / share, "σ_z": across, "f_yf": steel}).then(
            "σ_x = {σ_M}·min({f_yw}/{f_yf}, 1) | σ_M is from bending, in which a hybrid's web may yield",
            along,
            "stress",
        )
        edge = edge.then(
            "σ_eq = √({σ_x}² + {σ_z}² − {σ_x}·{σ_z} + 3·({τ} + 0.2·{σ_z})²) | σ_z is under a load on the bare web",
            value,
            "stress",
        )
        add(edge, f"the web's {name} edge", "σ_eq", "f_yw")
    return found


def stress_range(section: Section, material: Material, actions: Actions, forces: Forces, x: Real) -> list[Check]:
    """Under the frequent combination."""
    steels, section = section.steels_of(material), lag.elastic(section, actions.loading, x)
    is_top = section.top_modulus * steels.top < section.bottom_modulus * steels.bottom
    modulus: Real = np.where(is_top, section.top_modulus, section.bottom_modulus)
    steel: Real = np.where(is_top, steels.top, steels.bottom)
    swing = moment_range(forces)
    working = (
        Working.of(moment={"ΔM": swing}, modulus={"W": modulus}, stress={"f_y": steel})
        .then("Δσ = {ΔM}/{W}", swing / modulus, "stress")
        .then("Δσ_max = 1.5·{f_y}", 1.5 * steel, "stress")
    )
    return [working.check("service", "EN 1993-1-9 8(1), the range of stress", "Δσ", "Δσ_max", x)]


def _exemption(samples: Samples, code: Settings) -> tuple[Real, Working]:
    """Whether each panel needs no check, and β_max."""
    section = samples.section
    known = Working.of(length={"h_w": section.depth, "t_w": section.thickness}).then(
        "β = {h_w}/{t_w}", section.slenderness
    )
    if code.use == "crane":
        return ~at_most(120.0, section.slenderness), known.given(ratio={"β_max": 120.0})
    (base, rate, most), metres = _EXEMPT[code.use], (samples.supports[1] - samples.supports[0]) / METRE
    limit = np.minimum(base + rate * np.maximum(metres, 20.0), most)
    line = f"β_max = min({base} + {rate:g}·max({{L}}, 20), {most}) | L is the span in metres"
    return at_most(section.slenderness, limit), known.given(ratio={"L": metres}).then(line, limit)


def breathing(section: Section, material: Material, panels: Panels, code: Settings) -> list[Check]:
    """Under the frequent combination, min(0.4a, 0.5h_w) or more from the stiffeners. b is the web's depth."""
    samples = Samples(panels, section, inset=np.minimum(0.4 * panels.length, panels.depth / 2), cells=16)
    gross, loading, found = samples.section, panels.actions.loading, []
    section, (exempt, waiver) = lag.elastic(gross, loading, samples.x), _exemption(samples, code)
    euler, shear = formulas.euler_stress(gross.slenderness, material.elastic_modulus), samples.forces.shear
    shared = (
        shear_coefficient(panels.length, gross.depth)
        .given(
            length={"t_w": gross.thickness},
            stress={"E": material.elastic_modulus},
            force={"V": shear},
            ratio={"limit": 1.1},
        )
        .then("σ_E = 19/21·{E}·({t_w}/{h_w})² | 190,000 MPa at the usual E", euler, "stress")
        .then("τ = {V}/({h_w}·{t_w})", shear / gross.web_area, "stress")
    )
    for sign, turned in ((1, section), (-1, section.flipped()))[: 1 + loading.can_hog]:
        moment, reach = samples.moments(sign), np.maximum(turned.web_above, 0.0)
        known = (shared + buckling_working(stress_ratio(turned))).given(
            moment={"M": moment}, length={"z": reach}, inertia={"I": turned.inertia}
        )
        known = known.then("σ = {M}·{z}/{I} | at the web's compressed edge", moment * reach / turned.inertia, "stress")
        value = formulas.breathing(known["σ"] / (known["k_σ"] * euler), known["τ"] / (known["k_τ"] * euler))
        known = known.then("B = √(({σ}/({k_σ}·{σ_E}))² + (1.1·{τ}/({k_τ}·{σ_E}))²)", value)
        source = _source(code, "7.4(3)", "7.4(2)", f"breathing in {SIGNS[sign]}")
        found.append(known.check("web_breathing", source, "B", "limit", samples.x))
    waived = waiver.check(
        "web_breathing", _source(code, "7.4(2)", "7.4(3)", "a web that needs no check"), "β", "β_max", panels.middle
    )
    is_easier = exempt & (highest(check.utilization.max(axis=0) for check in found) > waived.utilization)
    return [*only_where(is_easier, waived), *(one for check in found for one in only_where(~is_easier, check))]

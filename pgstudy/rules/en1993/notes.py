"""What a check to the Eurocode says in words."""

from collections.abc import Iterator

import numpy as np

from pgstudy.mechanics.loads import EUROCODE_VEHICLES, Axles, Loading
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Section
from pgstudy.rules.en1993 import formulas, steel
from pgstudy.rules.en1993.service import METRE
from pgstudy.rules.en1993.settings import USES, Settings
from pgstudy.rules.fatigue import Fatigue

TITLE = "Eurocode 3, first generation: EN 1993-1-1:2005 and EN 1993-1-5:2006"


def assumptions(code: Settings) -> Iterator[str]:
    factors = f"γ_M0 = {code.gamma_m0:g}, γ_M1 = {code.buckling_factor:g} and γ_M2 = {code.gamma_m2:g}"
    yield (
        f"The girder is in {USES[code.use].title}, with {factors}. The standards are those of 2005 to 2007, and "
        "factors that the study does not give have their recommended values."
    )
    yield "All live loads lead together, and one factor holds for all dead load in each combination."
    yield "Classes and effective widths ignore the welds. The effective section is found in one step, at first yield."
    yield f"Unbraced segments have fork ends, and their loads act at the {code.load_height}."
    yield "Stiffeners are pairs. Each plate of a bearing stiffener loses 1 in (25.4 mm) to its corner clip."
    if code.end_post == "rigid":
        yield (
            "Each end post is rigid: a second pair like the bearing stiffener stands beyond it. That pair and the "
            "length of girder that carries it are not in the weight."
        )
    else:
        yield "The end posts are not rigid. Inner panels are anchored by their neighbours, and take the rigid curve."


def of_fatigue(code: Settings, fatigue: Fatigue) -> Iterator[str]:
    life = f"{fatigue.cycles:,.0f} cycles of one range" if code.lorries is None else "the factor λ of EN 1993-2"
    welds = f"The web-to-flange welds are of category {code.weld_category:g}. Stiffeners reach both flanges."
    yield f"Fatigue is for {life}, with γ_Mf = {code.gamma_mf:g}. {welds}"


def not_checked(code: Settings, loading: Loading) -> dict[str, str]:
    found = {}
    if code.use == "building":
        reason = (
            'The Eurocode asks it of bridges and crane runways: set use in [eurocode] to "road", "rail" or "crane".'
        )
        found = {
            "service_stresses": f"The level of stress in service. {reason}",
            "web_breathing": f"The web's breathing. {reason}",
        }
    if loading.wheels:
        found["eccentric_wheels"] = "Bending of the web under a wheel that is off its centre, EN 1993-6 5.7.3."
    if code.use == "rail":
        found["rail_dynamics"] = "The dynamic factor Φ, unless a load's impact gives it, and the deck's acceleration."
    if code.end_post == "rigid":
        found["end_post"] = "The outer pair of each rigid end post, which must be at least as large as the inner one."
    return found | {"brittle_fracture": "The steel's toughness and its greatest thickness, EN 1993-1-10."}


def _has(loading: Loading, vehicle: str, *cases: str) -> bool:
    trains = EUROCODE_VEHICLES[vehicle]
    return any(isinstance(load, Axles) and load.trains == trains and load.case in cases for load in loading.loads)


def warnings(code: Settings, loading: Loading, fatigue: Fatigue | None) -> Iterator[str]:
    if code.use == "building" and loading.wheels:
        yield 'There are wheels, yet the use is "building". For a runway, write use = "crane" in [eurocode].'
    elif code.use != "road" and any(_has(loading, name, "live", "fatigue") for name in EUROCODE_VEHICLES):
        yield f'There is road traffic, yet the use is "{code.use}". For a bridge, write use = "road" in [eurocode].'
    if fatigue is None:
        return
    cycle = "fatigue" if "fatigue" in loading.cases else "live"
    if code.lorries is None and _has(loading, "FLM3", cycle):
        yield (
            "FLM3 is meant to go with the factor λ, which is about 2. It is taken as it stands, for the study's "
            "cycles: for λ, give lorries in [eurocode]."
        )
    if code.lorries is not None:
        if not _has(loading, "FLM3", cycle):
            yield 'The factor λ is made for FLM3, which is not in the cycle. Add it, with case = "fatigue".'
        if not all(10 <= round(span / METRE, 6) <= 80 for span in loading.spans):
            yield "The factor λ is given for spans of 10 to 80 m. Beyond them it is extrapolated, on the safe side."


def of_plates(sections: Section, material: Material) -> Iterator[str]:
    if (
        material.grading
        and np.max(np.maximum(sections.top.thickness, sections.bottom.thickness)) > steel.THICKNESSES[-1] + 1e-9
    ):
        yield "A plate is over 150 mm thick, where the grade's table ends. Its yield stress is a low estimate."
    if max(np.max(stress) for stress in sections.steels_of(material)) > formulas.STRONGEST_STEEL:
        yield "A steel is stronger than S460. EN 1993-1-12 has further rules for that, which are not checked."

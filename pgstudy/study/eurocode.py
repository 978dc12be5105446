"""The [eurocode] of a study, which is all that the study package knows of any one code."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pgstudy.design.problem import Problem
from pgstudy.mechanics.loads import VEHICLES, Axles, Load
from pgstudy.rules import RuleSet
from pgstudy.rules.en1993 import EN1993, Eurocode, Settings
from pgstudy.rules.en1993.settings import USES
from pgstudy.rules.en1993.steel import THICKNESSES as THICKNESSES
from pgstudy.rules.extras import Quantity, extras_of
from pgstudy.study import codes as study_codes
from pgstudy.study.codes import refuse_electrode as refuse_electrode
from pgstudy.study.grades import Grades
from pgstudy.study.keys import Keys, spelling
from pgstudy.study.measures import Measure
from pgstudy.study.quantity import write_quantity
from pgstudy.units import INCH, KIP

TABLE = "eurocode"
UNLIMITED = "unlimited"

_CHOICES: dict[str, tuple[tuple[str, ...], dict[str, str]]] = {
    "use": (tuple(USES), {"road bridge": "road", "rail bridge": "rail", "railway": "rail", "crane runway": "crane"}),
    "end_post": (("non-rigid", "rigid"), {}),
    "load_height": (("top flange", "shear centre"), {"shear center": "shear centre"}),
    "combination": (("6.10", "6.10ab"), {"6.10a/b": "6.10ab"}),
}
_DIVIDES = "It is a partial factor, which divides a resistance."
_MULTIPLIES = "It is a partial factor, which multiplies a load."
_NUMBERS = {
    "end_post_spacing": Measure("length", (10 / INCH, 5000 / INCH), (50 / INCH, 1000 / INCH)),
    "gamma_g": Measure("ratio", (1, 3), (1.1, 1.5), _MULTIPLIES),
    "gamma_g_inf": Measure("ratio", (0.5, 1.35), (0.8, 1), "It multiplies dead load where that relieves."),
    "gamma_q": Measure("ratio", (1, 3), (1.2, 1.7), _MULTIPLIES),
    "xi": Measure("ratio", (0.5, 1), (0.8, 1), "It lowers gamma_g in (6.10b), and 0.85 is recommended."),
    "psi_0": Measure("ratio", (0, 1)),
    "psi_1": Measure("ratio", (0, 1)),
    "gamma_m0": Measure("ratio", (1, 3), (1, 1.25), _DIVIDES),
    "gamma_m1": Measure("ratio", (1, 3), (1, 1.35), _DIVIDES),
    "gamma_m2": Measure("ratio", (1, 3), (1.1, 1.5), _DIVIDES),
    "gamma_mf": Measure("ratio", (1, 3), (1, 2), _DIVIDES),
    "eta": Measure("ratio", (1, 1.2), mend="EN 1993-1-5 recommends 1.2 up to S460, and some annexes take 1."),
    "weld_category": Measure("ratio", (36, 160), (71, 125), "It is a detail category of EN 1993-1-9, such as 112."),
    "lorry_weight": Measure("force", (10 / KIP, 5000 / KIP), (100 / KIP, 700 / KIP)),
    "design_life": Measure("ratio", (1, 1000), (25, 200), "It is in years."),
    "lambda_4": Measure("ratio", (1, 3), (1, 1.5), "It is 1 where only one lane has lorries."),
}
_LORRIES = Measure("ratio", (1, 1e9), (2e4, 1e7), f'Give a year\'s lorries in the slow lane, or "{UNLIMITED}".')
_OF_TRAFFIC = ("lorry_weight", "design_life", "lambda_4")
_OF_THE_WEB_ALONE = ("use", "gamma_m0", "gamma_m1", "eta")


class Codes(study_codes.Codes):
    """With what this table must know of them."""

    @property
    def any_eurocode(self) -> bool:
        return any(isinstance(each, Eurocode) for each in self.every)

    @property
    def only_eurocode(self) -> bool:
        return isinstance(self.rules, Eurocode) and self.compare is None


def implied_rules(root: Keys) -> str:
    """The name of the rules that a study's tables point to, if they are these."""
    return EN1993.name if TABLE in root.data else ""


def read_settings(
    root: Keys, codes: study_codes.Codes, loads: tuple[Load, ...] | None = None, held_all_along: bool = False
) -> Codes:
    """The same rules, with the study's settings. It follows [fatigue]. `loads` is None where no girder is sized.

    A factor whose default depends on the use is not resolved, so that it follows a change of use in a written study.
    """
    if not (codes := Codes(*codes)).any_eurocode:
        root.refuse(TABLE, f'this table is for rules = "{EN1993.name}". Remove it, or change the rules.')
        return codes
    keys, usual = root.table(TABLE), Settings()
    given: dict[str, Any] = {
        key: keys.choice(key, choices, getattr(usual, key), aliases) for key, (choices, aliases) in _CHOICES.items()
    }
    for key, measure in _NUMBERS.items():
        default = getattr(usual, key)
        given[key] = keys.optional(key, measure) if default is None else keys.number(key, measure, default)
    if "lorry_weight" not in keys.data:
        keys.resolved["lorry_weight"] = write_quantity(usual.lorry_weight, "kN", "force")
    given["variable_amplitude"] = keys.flag("variable_amplitude", usual.variable_amplitude)
    given["lorries"] = _read_lorries(root, keys, codes, given["use"], loads or ())
    settings = usual
    with keys.at(""):
        settings = Settings(**{k: v for k, v in given.items() if not (isinstance(v, float) and math.isnan(v))})
    if loads is None:
        for key in [key for key in given if key not in _OF_THE_WEB_ALONE]:
            keys.idle(key, "it has no effect on a sweep that sizes no girders. Add [[loads]], or remove it.")
    elif keys.sound:
        has_wheels = any(isinstance(load, Axles) and (load.rail or load.bearing_length is not None) for load in loads)
        _warn_of_idle_keys(keys, settings, "fatigue" in root.data, held_all_along, has_wheels)
    rules, *others = (replace(each, settings=settings) if isinstance(each, Eurocode) else each for each in codes.every)
    return Codes(rules, others[0] if others else None, tuple(others[1:]))


def _read_lorries(root: Keys, keys: Keys, codes: Codes, use: str, loads: tuple[Load, ...]) -> float | None:
    """Where λ_max is taken unasked, the resolved study leaves out the same keys, and so reads the same."""
    fatigue = root.get("fatigue") if isinstance(root.get("fatigue"), Mapping) else {}
    resolved = root.resolved.get("fatigue", {})
    if not keys.has("lorries"):
        case = "fatigue" if any(load.case == "fatigue" for load in loads) else "live"
        in_cycle = any(isinstance(x, Axles) and x.case == case and x.trains == VEHICLES["FLM3"] for x in loads)
        if use != "road" or not in_cycle or "fatigue" not in root.data or fatigue.keys() & {"cycles", "live_fraction"}:
            return None
        keys.warn(
            "lorries",
            "it is not given, so FLM3 goes with λ_max, which holds for any traffic. Give a year's lorries in the slow "
            f'lane, such as 500_000, or "{UNLIMITED}".',
        )
        for key in ("cycles", "live_fraction"):
            resolved.pop(key, None)
        return math.inf
    if use != "road" and keys.resolved["use"]:
        keys.fail("lorries", f'they are for a road bridge, and the use is "{use}". Write use = "road", or remove it.')
    if "fatigue" not in root.data:
        keys.fail("lorries", "they are for fatigue, which is not checked. Add [fatigue], or remove it.")
    elif codes.only_eurocode and "cycles" in fatigue:
        root.fail("fatigue.cycles", f"the lorries in [{TABLE}] set the life. Keep one of the two.")
    elif codes.only_eurocode:
        resolved.pop("cycles", None)
    raw = keys.get("lorries")
    if raw == math.inf or (isinstance(raw, str) and spelling(raw) in (UNLIMITED, "inf", "infinite")):
        keys.resolved["lorries"] = UNLIMITED
        return math.inf
    return keys.number("lorries", _LORRIES)


def _warn_of_idle_keys(keys: Keys, code: Settings, has_fatigue: bool, held_all_along: bool, has_wheels: bool) -> None:
    by_lambda = code.lorries is not None
    reasons = (
        (("end_post_spacing",), code.end_post != "rigid", 'unless end_post = "rigid"'),
        (("load_height",), held_all_along, "on a girder that is braced all along"),
        (("xi", "psi_0"), code.combination == "6.10", 'unless combination = "6.10ab"'),
        (("psi_1",), code.use == "building" and not has_fatigue, "on a building's girder without [fatigue]"),
        (("gamma_mf", "weld_category", "variable_amplitude"), not has_fatigue, "without [fatigue]"),
        (("variable_amplitude",), has_fatigue and by_lambda and not has_wheels, "where fatigue goes by the factor λ"),
        (_OF_TRAFFIC, code.lorries in (None, math.inf), "without a number of lorries"),
    )
    for names, is_idle, reason in reasons:
        for key in names if is_idle else ():
            keys.idle(key, f"it has no effect {reason}.")


def usual_stock(rules: RuleSet | None) -> str:
    return extras_of(rules).usual_stock


def why_no_stages(rules: RuleSet) -> str:
    return extras_of(rules).why_no_stages


def plain_grade(text: str) -> str:
    return Grades.of(EN1993).plain(text)


def symbols(rules: RuleSet) -> str:
    return extras_of(rules).symbols


def described(problem: Problem, quantity: Quantity) -> dict[str, str]:
    return problem.extras.described(problem.material, problem.weld, problem.fatigue, quantity)


def fatigue_life(rules: RuleSet, quantity: Quantity) -> str:
    return extras_of(rules).fatigue_life(quantity)
